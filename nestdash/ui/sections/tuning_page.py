"""The Tuning page: one p-value for the whole search, maps that set the sliders, and the p-value along π₀."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from nestdash.about import APP_HOME
from nestdash.core.arrays import Floats
from nestdash.data.caution import REMARKS
from nestdash.export.analysis import Analysis
from nestdash.figures import p_value_plots
from nestdash.figures.style import Updates
from nestdash.labels import SYMBOLS
from nestdash.pair.p_value_maps import KINDS, PValueMap, curve_note, curve_of, p_values_along
from nestdash.pair.search import map_axes
from nestdash.pair.search_report import SCOPE, WINDOWS
from nestdash.sliders.track import Track
from nestdash.ui.cached import search_parts
from nestdash.ui.shell import charts, controls, live, models, readouts, state
from nestdash.ui.shell.current_analysis import RUNNING, splits_key
from nestdash.ui.shell.live import Columns
from nestdash.ui.shell.parameters import to_query
from nestdash.ui.shell.progress import progress_bar
from nestdash.ui.shell.text import literal

Grids = dict[str, list[PValueMap]]
MAX_COST = 50_000_000
NOT_NESTED = (
    "**This page does not apply, because the forecasts are not nested.** Its sliders tune S̄ and S⁰, which need nested "
    "models. The verdict is the Diebold–Mariano test's, which none of them moves."
)
_TONES = {"better": "success", "fragile": "warning"}


def forward_old_link() -> None:
    """`tuning_view=many` now means the Many page. A visit is sent on once, so that the Back button is no loop."""
    if state.get("tuning_view") != "many":
        return
    state.settings()["tuning_view"] = "maps"  # `put` would drop the notices about the link
    if not st.session_state.get("forwarded"):
        st.session_state["forwarded"] = True
        st.switch_page(APP_HOME / "pages" / "many.py", query_params=to_query(state.settings()))


def _only(steps: list[bool], updates: Updates) -> Updates:
    """None at the steps that would need another figure."""
    return {
        key: [value if follows else None for value, follows in zip(column, steps, strict=True)]
        for key, column in updates.items()
    }


def _answers(analysis: Analysis, track: Track) -> dict[str, list[Any]]:
    """Only α leaves the search as it is."""
    if track.slider not in ("", "alpha"):
        return dict.fromkeys(("sentence", "detail", "tone"), [None] * len(track))
    verdicts = [analysis.after_search(alpha) for alpha in track["alpha"].tolist()]
    return {
        "sentence": [each.sentence for each in verdicts],
        "detail": [each.detail for each in verdicts],
        "tone": [_TONES.get(each.outcome, "info") for each in verdicts],
    }


def grids_of(analysis: Analysis) -> Grids:
    """For each statistic, the paper's map and, wherever there can be one, the bootstrap's."""
    papers = {name: PValueMap.around(analysis.result, name) for name in WINDOWS}
    resampled = analysis.search_remark in ("", RUNNING)
    return {name: [each, each.resampled(analysis.search)] if resampled else [each] for name, each in papers.items()}


def columns_of(analysis: Analysis, grids: Grids) -> Callable[[Track], Columns]:
    """What follows the sliders: the maps' markers and contours, the curve's two lines, and under α the answer."""
    result = analysis.result

    def tuning(track: Track) -> Columns:
        columns: dict[str, Any] = {} if analysis.search is None else _answers(analysis, track)
        for name, windows in WINDOWS.items():
            corner, steps = map_axes(result.tuning, name)[0][0], [track.slider != "pi0"] * len(track)
            if track.slider in windows:
                steps = [map_axes(each, name)[0][0] == corner for each in track.tunings()]
            updates = p_value_plots.map_updates(track[windows[0]], track[windows[1]], track["alpha"], grids[name])
            columns |= live.chart_columns(name, _only(steps, updates))
        splits = track["pi0"] if track.slider == "pi0" else np.full(len(track), result.forecasts.pi0 or 0.0)
        same_curve = track.slider in ("", "alpha") or (track.slider == "pi0" and not curve_note(result))
        updates = _only([same_curve] * len(track), p_value_plots.path_updates(splits, track["alpha"]))
        return {**columns, **live.chart_columns("pi0", updates)}

    return tuning


def answer(analysis: Analysis, view: live.View) -> None:
    if analysis.search is not None:
        readouts.answer(view, "sentence", "detail", tone="tone")
    elif analysis.search_remark != RUNNING:
        words = ["**These are the paper's p-values, and picking the smallest invalidates it.**"]
        words.append(literal(analysis.search_remark))
        if analysis.result.forecasts.sample is None:
            words.append("The maps assume that the models are nested; if they are not, chance alone can fill them.")
        if doubts := dict.fromkeys(REMARKS[each.code] for each in analysis.result.warnings(analysis.alpha)):
            words.append(f"See also the Test page's warnings: {'; '.join(doubts)}.")
        with live.only("no_bootstrap"):
            st.warning(" ".join(words), icon=":material/warning:")


def chosen_kind(analysis: Analysis) -> str:
    """The kind of p-value to draw along π₀. Where there can be no bootstrap, there is no choice."""
    with live.only("kind"), st.container(horizontal=True, vertical_alignment="center"):
        kind = "paper"
        if analysis.search_remark in ("", RUNNING):
            labels = {name: f"{owner.capitalize()} p-values" for name, owner in KINDS.items()}
            kind = controls.segments("tuning_p", "p-values", labels, label_visibility="collapsed")
    return kind


def _clicked(name: str) -> None:
    if points := st.session_state[f"chart_map_{name}"].selection.points:
        state.put(**dict(zip(WINDOWS[name], (points[0]["x"], points[0]["y"]), strict=True)))


def maps(analysis: Analysis, view: live.View, grids: Grids) -> None:
    shares = []
    for place, (name, both) in zip(charts.pair("maps"), grids.items(), strict=True):
        rejecting, defined = both[-1].advised_rejections(analysis.alpha)
        shares += [f"{rejecting} of {defined} for {SYMBOLS[name]}"] * bool(defined)
        figure = p_value_plots.p_value_map(both[0], analysis.alpha, *both[1:])
        figure = view.figure(name, figure, ("pi0", "alpha", *WINDOWS[name]))
        alt = f"The {' and the '.join(KINDS[each.kind] for each in both)} p-values of {SYMBOLS[name]}, by its inputs."
        with place:
            charts.show(figure, f"map_{name}", alt, on_select=partial(_clicked, name), selection_mode="points")
    with live.only("key"):
        st.caption("Darker is stronger evidence, and the grey line marks α. Click a cell to set the sliders.")
    with live.only("advised", "pi0", "alpha"):
        if shares:
            st.markdown(
                f"Among the advised settings, the {KINDS[both[-1].kind]} p-value is {analysis.alpha:g} or less at "
                f"{', and '.join(shares)}."
            )


def _curve(analysis: Analysis, model: models.Model, kind: str) -> tuple[Floats, dict[str, Floats]]:
    if analysis.search is not None:
        return curve_of(analysis.search, kind)
    if kind == "bootstrap":
        return np.empty(0), {}
    with progress_bar("Refitting at each π₀…") as report:
        path = search_parts.along_pi0(splits_key(analysis.dataset, model, analysis.result), analysis.result, report)
    return np.array(list(path)), p_values_along(path, analysis.result.tuning)


def along_pi0(analysis: Analysis, model: models.Model, view: live.View, kind: str) -> None:
    sample, pi0 = analysis.result.forecasts.sample, analysis.result.forecasts.pi0
    if sample is None or pi0 is None:
        notes = ["These forecasts were made elsewhere, so π₀ plays no part."]
    elif sample.design.cost > MAX_COST:
        notes = ["This sample is too large to refit at every π₀ on a shared server. Move the slider instead."]
    else:
        with st.container():  # the place for a progress bar
            curve = _curve(analysis, model, kind)
        figure = view.figure("pi0", p_value_plots.p_value_path(*curve, pi0, analysis.alpha, kind))
        charts.show(figure, "pi0", f"The {KINDS[kind]} two adjusted p-values as the first estimation sample grows.")
        notes = [curve_note(analysis.result)]
    if analysis.search is not None:
        notes.append(f"{SCOPE} It does not allow for other models, horizons or dates that you have tried.")
    with live.only("notes"):
        st.caption(" ".join(notes))
