"""The Efficiency page's answer and maps."""

import math

from nestdash.core.power import break_even_lambda2, relative_efficiency
from nestdash.core.variances import best_lambda2
from nestdash.figures import efficiency_maps
from nestdash.labels import UNDEFINED
from nestdash.sliders.track import WINDOWS, Track
from nestdash.ui.shell import charts, live, readouts, state
from nestdash.ui.shell.live import Columns

_PLANES = {"τ₀": "tau0", "λ₁": "lambda1"}
_NUMBERS = (
    readouts.Number("ARE of S⁰ to S̄", "are", "Asymptotic relative efficiency (eq. 22). Above 1 favours S⁰."),
    readouts.Number("Break-even λ₂ for S⁰", "even", "S⁰ beats S̄ when its λ₂ lies between this and λ₁ (eq. 24)."),
    readouts.Number("Best λ₂ for S̄", "best", "0.5·τ₀ + 0.5 maximises its local power (eq. 21)."),
)


def _in_words(ratio: float) -> tuple[str, str]:
    if math.isnan(ratio):
        return "S⁰ is undefined while λ₁ = λ₂.", "With equal windows it has no variance to divide by. Move them apart."
    winner, loser = ("S⁰", "S̄") if ratio > 1 else ("S̄", "S⁰")
    times = max(ratio, 1 / ratio)
    return (
        f"{winner} is the more efficient here: {loser} needs {times:{',.0f' if times >= 100 else '.3g'}} times as much "
        "data for the same power.",
        "Efficiency grows as the windows draw together, but so do false rejections in samples of usual size.",
    )


def columns(track: Track) -> Columns:
    ratios = relative_efficiency(*(track[name] for name in WINDOWS)).tolist()
    even = break_even_lambda2(track["tau0"], track["lambda1"], track["lambda2_bar"])[0].tolist()
    sentences, details = zip(*map(_in_words, ratios), strict=True)
    found = {
        "sentence": sentences,
        "detail": details,
        "are": [UNDEFINED if math.isnan(each) else f"{each:.4g}" for each in ratios],
        "even": [f"{each:.5f}" for each in even],
        "best": [f"{each:g}" for each in best_lambda2(track["tau0"]).tolist()],
    }
    updates = (
        efficiency_maps.map_updates if state.get("efficiency_view") == "contour" else efficiency_maps.surface_updates
    )
    charted = [live.chart_columns(key, updates(name, track)) for name, key in _PLANES.items()]
    return {**found, **charted[0], **charted[1]}


def answer(view: live.View) -> None:
    readouts.answer(view, "sentence", "detail")
    readouts.numbers(view, *([number] for number in _NUMBERS))


def planes(view: live.View) -> None:
    for place, (name, key) in zip(charts.pair("planes"), _PLANES.items(), strict=True):
        plane = efficiency_maps.Plane(name, state.tuning())
        alt = f"Relative efficiency over {name} and λ₂, on a log scale. S⁰ wins only where λ₂ is very close to λ₁."
        with place:
            if state.get("efficiency_view") == "contour":
                charts.show(view.lasting(key, efficiency_maps.contour_map(plane)), f"contours_{key}", alt)
            else:
                charts.show_in_place(view.figure(key, efficiency_maps.surface(plane)), f"surface_{key}", alt)
