"""The relative efficiency of S⁰ and S̄, as a contour map or a surface."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from plotly.graph_objects import Figure

from nestdash.core.arrays import Floats
from nestdash.core.power import break_even_lambda2, relative_efficiency
from nestdash.core.statistics import Tuning
from nestdash.figures.style import BESIDE_COLOUR_BAR, INK, MARGIN, Spec, axis, colour, figure, line, you_are_here

_TOP = 1.0  # of log₁₀ ARE, which is unbounded as λ₂ nears λ₁
_TICKS = {"tickvals": [-3, -2, -1, 0, 1], "ticktext": ["0.001", "0.01", "0.1", "1", "10+"]}
_BANDS = ["#0F4C8A", "#1C66AE", colour("sbar"), "#7FB0E0", "#CFE1F3", "#E8833A"]
_FRONTIER = "#667085"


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
        return 0.5 if min(self.point) >= 0.5 else 0.05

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

    def trace(self, kind: str, across: Floats, lambda2: Floats) -> Spec:
        return {
            "type": kind,
            "z": self.height(across, lambda2).astype(np.float32),
            "customdata": self.efficiency(across, lambda2).astype(np.float32),
            "hovertemplate": self.name + " = %{x:.3f}<br>λ₂ = %{y:.3f}<br>ARE = %{customdata:.3g}<extra></extra>",
        }


def contour_map(plane: Plane) -> Figure:
    across, upward = plane.across, plane.steps()
    bar = {"title": {"text": "ARE"}, "thickness": 10, "outlinewidth": 0, "len": 0.9, **_TICKS}
    bands = {
        "x": across,
        "y": upward,
        "contours": {"start": -2, "end": 0, "size": 0.5, "showlines": False},
        "colorscale": [[position / 5, ink] for position, ink in enumerate(_BANDS)],
        "colorbar": bar,
        "line": {"smoothing": 0},
    }
    return figure(
        [plane.trace("contour", across, upward[:, None]) | bands, plane.frontier(2), you_are_here(*plane.point)],
        f"contour {plane.name} {plane.low}",
        440,
        xaxis=axis(plane.name, range=[plane.low, across[-1]], showgrid=False),
        yaxis=axis("λ₂ of S⁰", range=[plane.low, 1], showgrid=False),
        margin=BESIDE_COLOUR_BAR | {"autoexpand": False},
        hovermode="closest",
    )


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
    frontier = plane.frontier(7, type="scatter3d", z=np.full(2 * len(plane.across) + 1, 0.06))
    x, y = plane.point
    marker = {"size": 7, "color": "white", "line": {"color": INK, "width": 3}}
    point = you_are_here(x, y, type="scatter3d", z=[float(plane.height(x, y)) + 0.06], marker=marker)
    del point["cliponaxis"]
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
    return figure(
        [sheet, frontier, point], f"surface {plane.name}", 440, scene=scene, margin=margin, hovermode="closest"
    )
