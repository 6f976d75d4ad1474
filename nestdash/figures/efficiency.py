"""The relative efficiency of S⁰ and S̄, as a contour map or a surface."""

from dataclasses import dataclass

import numpy as np
from plotly.graph_objects import Figure

from nestdash.core.arrays import Floats
from nestdash.core.power import break_even_lambda2, relative_efficiency
from nestdash.core.statistics import Tuning
from nestdash.figures.style import INK, Spec, axis, colour, figure, line, you_are_here

_BOTTOM, _TOP = -2.0, 1.0  # of log₁₀ ARE
_TICKS = {"tickvals": [-2, -1, 0, 1], "ticktext": ["0.01", "0.1", "1", "10+"]}
_SCALE = [[0, "#0F4C8A"], [1 / 3, colour("sbar")], [2 / 3, "#F3F1EC"], [1, colour("s0")]]


@dataclass(frozen=True, eq=False)
class Plane:
    """log₁₀ ARE with `name` (τ₀ or λ₁) across and S⁰'s λ₂ upward, the ARE = 1 frontier and the user's point."""

    name: str
    across: Floats
    upward: Floats
    height: Floats
    frontier: tuple[Floats, Floats]
    point: tuple[float, float, float]

    @classmethod
    def over(cls, name: str, tuning: Tuning) -> "Plane":
        """The plane through the user's settings."""
        here = tuning.tau0 if name == "τ₀" else tuning.lambda1
        low = 0.5 if min(here, tuning.lambda2) >= 0.5 else 0.05
        # Over τ₀, ARE changes fastest near 1. Over λ₁ it has a ridge along λ₂ = λ₁, which needs even steps.
        steps = np.linspace(1, 0, 31) ** 1.6 if name == "τ₀" else np.linspace(1, 0, 41)
        top = 0.99 if name == "τ₀" else 1.0
        across, upward = top - (top - low) * steps, 1 - (1 - low) * steps

        def inputs(values: Floats | float) -> dict[str, Floats | float]:
            return {"tau0": tuning.tau0, "lambda1": tuning.lambda1} | {
                "tau0" if name == "τ₀" else "lambda1": values
            }

        def height(values: Floats | float, lambda2: Floats | float) -> Floats:
            ratio = relative_efficiency(lambda2=lambda2, lambda2_bar=tuning.lambda2_bar, **inputs(values))
            return np.log10(np.where(np.isnan(ratio), np.inf, ratio))

        below, above = break_even_lambda2(lambda2_bar=tuning.lambda2_bar, **inputs(across))
        frontier = np.concatenate([across, [np.nan], across]), np.concatenate([below, [np.nan], above])
        point = here, tuning.lambda2, min(float(height(here, tuning.lambda2)), _TOP)
        return cls(name, across, upward, height(across, upward[:, None]), frontier, point)

    def trace(self, kind: str) -> Spec:
        bar = {"title": {"text": "ARE"}, "thickness": 10, "outlinewidth": 0, "len": 0.9, **_TICKS}
        return {
            "type": kind,
            "x": self.across,
            "y": self.upward,
            "z": np.minimum(self.height, _TOP).astype(np.float32),  # ARE is unbounded as λ₂ nears λ₁
            "customdata": (10**self.height).astype(np.float32),
            "colorscale": _SCALE,
            "colorbar": bar,
            "hovertemplate": self.name
            + " = %{x:.3f}<br>λ₂ = %{y:.3f}<br>ARE = %{customdata:.3g}<extra></extra>",
        }


def contour_map(plane: Plane) -> Figure:
    levels = {"start": _BOTTOM, "end": _TOP - 0.25, "size": 0.25, "showlines": False}
    frontier = line(*plane.frontier, "ARE = 1", "#667085", 2.5, hoverinfo="skip")
    return figure(
        [
            plane.trace("contour") | {"contours": levels, "zmin": _BOTTOM, "zmax": _TOP},
            frontier,
            you_are_here(*plane.point[:2]),
        ],
        f"contour {plane.name} {plane.across[0]:.2f}",
        440,
        xaxis=axis(plane.name, range=[plane.across[0], plane.across[-1]], showgrid=False),
        yaxis=axis("λ₂ of S⁰", range=[plane.upward[0], 1], showgrid=False),
        hovermode="closest",
    )


def surface(plane: Plane) -> Figure:
    across, upward = plane.frontier
    x, y, z = plane.point
    upward = np.where(upward >= plane.upward[0], upward, np.nan)
    frontier = line(
        across, upward, "ARE = 1", "#667085", 7, type="scatter3d", z=0 * upward + 0.03, hoverinfo="skip"
    )
    marker = {"size": 7, "color": "white", "line": {"color": INK, "width": 3}}
    point = {"type": "scatter3d", "mode": "markers", "x": [x], "y": [y], "z": [z], "marker": marker}
    scene = {
        "xaxis": {"title": {"text": plane.name}, "nticks": 5},
        "yaxis": {"title": {"text": "λ₂"}, "nticks": 5},
        "zaxis": {"title": {"text": "ARE"}, **_TICKS},
        "camera": {"eye": {"x": 1.25, "y": -1.75, "z": 0.85}, "center": {"x": 0, "y": 0, "z": -0.15}},
        "aspectratio": {"x": 1, "y": 1, "z": 0.75},
    }
    sheet = plane.trace("surface") | {"cmin": _BOTTOM, "cmax": _TOP}
    traces = [sheet, frontier, point | {"name": "Your settings", "hoverinfo": "skip"}]
    return figure(traces, f"surface {plane.name}", 440, scene=scene, hovermode="closest")
