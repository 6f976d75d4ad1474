"""The relative efficiency of S⁰ and S̄, as a contour map or a surface."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from plotly.graph_objects import Figure

from nestdash.core.arrays import Floats
from nestdash.core.power import break_even_lambda2, relative_efficiency
from nestdash.core.statistics import Tuning
from nestdash.figures.style import (
    GOLD,
    INK,
    LEGEND,
    MARGIN,
    Spec,
    Updates,
    axis,
    coarse,
    colour,
    figure,
    line,
    you_are_here,
)
from nestdash.sliders.track import Track

_TOP = 1.0  # of log₁₀ ARE, which is unbounded as λ₂ nears λ₁
_TICKS = {"tickvals": [-3, -2, -1, 0, 1], "ticktext": ["0.001", "0.01", "0.1", "1", "10+"]}
_BANDS = ["#0F4C8A", "#1C66AE", colour("sbar"), "#7FB0E0", "#CFE1F3", "#E8833A"]
_FRONTIER = "#667085"
_LEVELS = np.logspace(-2, 0, 5)  # where the bands meet
_LIFT = 0.06  # of the frontier above the surface
_PIN = _TOP + 0.5  # the head of the user's pin stands above the highest ridge, which would otherwise bury it
_BEYOND = 1.01  # just off the map


def _low(across: ArrayLike, upward: ArrayLike) -> Floats:
    """Where the axes start: at a half, unless the user's point lies below that."""
    return np.where(np.minimum(across, upward) >= 0.5, 0.5, 0.05)


@dataclass(frozen=True, eq=False)
class Plane:
    """ARE through the user's settings, with `name` (τ₀ or λ₁) across and S⁰'s λ₂ upward."""

    name: str
    tuning: Tuning

    @property
    def point(self) -> tuple[float, float]:
        return self.tuning.tau0 if self.name == "τ₀" else self.tuning.lambda1, self.tuning.lambda2

    @property
    def low(self) -> float:
        return float(_low(*self.point))

    def steps(self, top: float = 1.0) -> Floats:
        """Over τ₀, ARE changes fastest near 1. Over λ₁ it has a ridge along λ₂ = λ₁, which needs even steps."""
        shares = np.linspace(1, 0, 25) ** 1.6 if self.name == "τ₀" else np.linspace(1, 0, 36)
        return top - (top - self.low) * shares

    @property
    def across(self) -> Floats:
        return self.steps(0.99 if self.name == "τ₀" else 1.0)

    def _inputs(self, across: ArrayLike) -> dict:
        inputs = {name: getattr(self.tuning, name) for name in ("tau0", "lambda1", "lambda2_bar")}
        return inputs | {"tau0" if self.name == "τ₀" else "lambda1": across}

    def efficiency(self, across: ArrayLike, lambda2: ArrayLike) -> Floats:
        ratio = relative_efficiency(lambda2=lambda2, **self._inputs(across))
        return np.where(np.isnan(ratio), np.inf, ratio)

    def height(self, across: ArrayLike, lambda2: ArrayLike) -> Floats:
        return np.minimum(np.log10(self.efficiency(across, lambda2)), _TOP)

    def level_curves(self, level: ArrayLike) -> tuple[Floats, Floats]:
        """The λ₂ below and above λ₁ at which ARE takes this level."""
        return break_even_lambda2(level=level, **self._inputs(self.across))

    def frontier(self, width: float, **more: object) -> Spec:
        below, above = self.level_curves(1.0)
        upward = np.concatenate([below, [np.nan], above])
        across = np.concatenate([self.across, [np.nan], self.across])
        trace = line(across, np.where(upward >= self.low, upward, np.nan), "ARE = 1", _FRONTIER, width)
        return trace | {"hoverinfo": "skip", **more}

    @property
    def hover(self) -> str:
        return self.name + " = %{x:.3f}<br>λ₂ = %{y:.3f}<br>ARE = %{customdata:.3g}<extra></extra>"

    def trace(self, kind: str, across: Floats, lambda2: Floats) -> Spec:
        return {
            "type": kind,
            "z": self.height(across, lambda2).astype(np.float32),
            "customdata": self.efficiency(across, lambda2).astype(np.float32),
            "hovertemplate": self.hover,
        }


def _point_updates(name: str, track: Track, trace: int) -> tuple[Floats, Floats, Updates]:
    across, upward = track["tau0" if name == "τ₀" else "lambda1"], track["lambda2"]
    return across, upward, {(trace, "x"): across[:, None].tolist(), (trace, "y"): upward[:, None].tolist()}


def _outline(name: str, across: Floats, below: Floats, lambda1: Floats) -> tuple[Floats, Floats]:
    """Out along the lower level curve, and back along the upper one, which may run off the map."""
    if name == "τ₀":  # the two are equally far from λ₁, in 1/λ₂
        above = 1 / np.maximum(2 / lambda1 - 1 / below, 0.6)
        return np.hstack([across, across[:, ::-1]]), np.hstack([below, above[:, ::-1]])
    corner = np.full((len(across), 1), _BEYOND)  # ARE is symmetric in λ₁ and λ₂, so the upper mirrors the lower
    x = np.hstack([across, corner, corner, below[:, -1:], below[:, ::-1]])
    return x, x[:, ::-1]


def _hover(plane: Plane) -> Updates:
    """What the unseen heat map tells the pointer, which is elsewhere while a slider moves."""
    across = np.linspace(plane.low, plane.across[-1], 50 if plane.name == "τ₀" else 51)
    upward = np.linspace(plane.low, 1, 51)
    ratios = plane.efficiency(across, upward[:, None])
    cells = [[None if math.isinf(ratio) else ratio for ratio in row] for row in np.round(ratios, 7).tolist()]
    return {(0, "x"): [across.tolist()], (0, "y"): [upward.tolist()], (0, "customdata"): [cells]}


def map_updates(name: str, track: Track) -> Updates:
    """The outline of each band, from its level curves; the user's point; and the axes."""
    x, y, updates = _point_updates(name, track, len(_LEVELS) + 1)
    low, top = _low(x, y)[:, None], 0.99 if name == "τ₀" else 1.0
    across = top - (top - low) * np.linspace(1, 0, 24) ** 1.6 if name == "τ₀" else low ** np.linspace(1, 0, 14)
    own = None if track.tuning.lambda2_bar is None else track["lambda2_bar"][:, None]
    tau0, lambda1 = (across, track["lambda1"][:, None]) if name == "τ₀" else (track["tau0"][:, None], across)
    for trace, below in enumerate(break_even_lambda2(tau0, lambda1, own, _LEVELS[:, None, None])[0], 1):
        updates[trace, "x"], updates[trace, "y"] = map(coarse, _outline(name, across, below, lambda1))
    for key, end in (("xaxis", top), ("yaxis", 1.0)):
        updates["layout", f"{key}.range"] = [[each, end] for each in low[:, 0].tolist()]
    return updates if track.slider else updates | _hover(Plane(name, track.tuning))


def contour_map(plane: Plane) -> Figure:
    """The bands are exact outlines, which redraw far sooner than contours. An unseen heat map answers the pointer."""
    at = {key: rows[0] for key, rows in map_updates(plane.name, Track(0.5, 0.05, plane.tuning)).items()}
    hover = {key: at[0, key] for key in ("x", "y", "customdata")} | {"z": np.zeros((51, len(at[0, "x"])), np.int8)}
    traces = [
        hover | {"type": "heatmap", "hovertemplate": plane.hover, "opacity": 0, "showscale": False, "zsmooth": "fast"}
    ]
    for trace, (level, ink) in enumerate(zip(_LEVELS.tolist(), _BANDS[1:], strict=True), 1):
        outline = line(at[trace, "x"], at[trace, "y"], f"{level:.1g}", _FRONTIER, 1.5 * (level == 1))
        traces.append(outline | {"fill": "toself", "fillcolor": ink, "hoverinfo": "skip"})
    legend = {"title": {"text": "ARE over", "side": "left"}, "traceorder": "normal", "font": {"size": 12}}
    return figure(
        [*traces, you_are_here(*plane.point, showlegend=False)],
        f"contour {plane.name} {plane.low}",
        350,
        xaxis=axis(plane.name, range=at["layout", "xaxis.range"], showgrid=False),
        yaxis=axis("λ₂ of S⁰", range=at["layout", "yaxis.range"], showgrid=False, ticksuffix=" "),
        plot_bgcolor=_BANDS[0],
        margin=MARGIN | {"pad": 0},
        legend=LEGEND | legend | {"itemclick": False, "itemdoubleclick": False},
        hovermode="closest",
    )


def surface_updates(name: str, track: Track) -> Updates:
    """The user's point, at the steps that leave the surface as it is: a new one for each would be too much to send."""
    x, y, updates = _point_updates(name, track, 2)
    plane = Plane(name, track.tuning)
    updates = {key: [row * 2 for row in rows] for key, rows in updates.items()}  # the pin's foot and its head
    updates[2, "z"] = [[foot, _PIN] for foot in plane.height(x, y).tolist()]
    on_an_axis = track.slider in ("", "lambda2", "tau0" if name == "τ₀" else "lambda1")
    kept = on_an_axis & (_low(x, y) == plane.low)
    return {key: [row if keep else None for row, keep in zip(rows, kept, strict=True)] for key, rows in updates.items()}


def _with_hem(sheet: Spec, corner: float) -> Spec:
    """Adds an unseen first row and column, all at one point.

    Plotly refines a mesh by the spacing of those two alone: to a million triangles if it is uneven, and 30,000 if not.
    """
    fills = {"x": corner, "y": corner, "z": np.nan, "customdata": np.nan}
    return sheet | {key: np.pad(sheet[key], (1, 0), constant_values=fill) for key, fill in fills.items()}


def surface(plane: Plane) -> Figure:
    """The mesh follows the level curves, since a square one would saw the ridge into teeth."""
    below, above = plane.level_curves(np.logspace(-3, _TOP, 25)[:, None])
    ends = np.ones((1, len(plane.across)))
    upward = np.clip(np.nan_to_num(np.vstack([0 * ends, below, above[::-1], ends]), nan=1.0), plane.low, 1)
    across = np.broadcast_to(plane.across, upward.shape)
    sheet = plane.trace("surface", across, upward) | {
        "x": across.astype(np.float32),
        "y": upward.astype(np.float32),
        "colorscale": [[0, _BANDS[0]], [1 / 3, colour("sbar")], [2 / 3, "#F3F1EC"], [1, colour("s0")]],
        "cmin": -2,
        "cmax": _TOP,
        "showscale": False,
        "lighting": {"ambient": 1, "diffuse": 0, "specular": 0},
        "contours": {each: {"highlight": False} for each in "xyz"},
    }
    frontier = plane.frontier(7, type="scatter3d", z=np.full(2 * len(plane.across) + 1, _LIFT))
    x, y = plane.point
    point: Spec = {"type": "scatter3d", "mode": "lines+markers", "name": "Your settings", "hoverinfo": "skip"}
    point |= {"x": [x, x], "y": [y, y], "z": [float(plane.height(x, y)), _PIN], "line": {"color": GOLD, "width": 6}}
    point["marker"] = {"size": [8, 18], "color": GOLD, "opacity": 1, "line": {"color": INK, "width": 2}}
    eye = {"x": 1.2, "y": -1.8, "z": 0.85} if plane.name == "τ₀" else {"x": -0.9, "y": -1.9, "z": 1.0}
    scene = {
        "xaxis": {"title": {"text": plane.name}, "nticks": 5},
        "yaxis": {"title": {"text": "λ₂"}, "nticks": 5},
        "zaxis": {"title": {"text": "ARE"}, **_TICKS},
        "camera": {"eye": eye, "center": {"x": 0, "y": 0, "z": -0.15}, "up": {"x": 0, "y": 0, "z": 1}},
        "dragmode": "turntable",
        "aspectratio": {"x": 1, "y": 1, "z": 0.75},
    }
    margin = MARGIN | {"l": 0, "b": 0, "r": 0}
    traces = [_with_hem(sheet, plane.low), frontier, point]
    return figure(traces, f"surface {plane.name}", 480, scene=scene, margin=margin, hovermode="closest")
