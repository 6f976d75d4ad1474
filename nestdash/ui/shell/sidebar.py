"""The inputs that every page shares."""

from collections.abc import Sequence
from contextvars import ContextVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from nestdash.data.dataframes import describe_row
from nestdash.figures.style import time_values
from nestdash.fitting.forecasting import first_row
from nestdash.pair.result import Result
from nestdash.sliders.track import Track
from nestdash.ui.shell import controls, live, state
from nestdash.ui.shell.live import Columns
from nestdash.ui.shell.parameters import TUNING

_DATE_LINE: ContextVar[DeltaGenerator] = ContextVar("date_line")  # each visitor's run has its own
_TABS = {"pi0": "π₀", "alpha": "α", "tau0": "τ₀", "lambda1": "λ₁", "lambda2": "λ₂"}


def _unlock(own: bool) -> None:
    state.put(lambda2_bar=state.tuning().bar_lambda2 if own else None)


def _best_lambda2(track: Track) -> Columns:
    return {"best": [f"{each:g}" for each in track["lambda2_bar"].tolist()]}


def _first_forecast() -> None:
    """A date in place of π₀. A page that has the data writes the one that π₀ means over this line."""
    with st.container(horizontal=True, vertical_alignment="center", gap=None, wrap=False, key="first_forecast_line"):
        _DATE_LINE.set(st.empty())
        chosen = state.get("first_forecast")
        _DATE_LINE.get().caption(f"From {chosen}, not π₀" if chosen else "Or choose a date")
        with st.popover("Date", type="tertiary"):
            help_text = "The errors start at the first date on or after this one. Moving π₀ clears it."
            controls.day("first_forecast", "First forecast", help_text, key="sidebar_first_forecast")


def show_first_forecast(result: Result) -> None:
    """Say under π₀ which date it means."""
    if (sample := result.forecasts.sample) is None:
        _DATE_LINE.get().caption("π₀ plays no part here")
        return
    if result.comparison.first_forecast is not None and result.forecasts.pi0 is not None:
        state.follow_date(result.forecasts.pi0)

    def first_forecast(track: Track) -> Columns:
        if not track.slider:
            first, by_date = describe_row(result.forecasts.dates[0]), result.comparison.first_forecast
            return {"date": [f"{first}, so π₀ ≈ {result.forecasts.pi0:.2f}" if by_date else f"Forecasts from {first}"]}
        dates, rows = sample.forecast_dates, [first_row(sample, pi0) - 1 for pi0 in track.values]
        return {
            "date": [f"Forecasts from {describe_row(dates[row])}" if 0 <= row < len(dates) else None for row in rows]
        }

    view = live.View(first_forecast, ["pi0"], f"{hash(time_values(sample.dates).tobytes())} {sample.design.rows}")
    with _DATE_LINE.get():
        view.html(f'<p class="small">{view.text("date")}</p>')
    view.send()


def _tabs(sliders: Sequence[str]) -> None:
    """On a phone, the choice of the one slider to show: see phone.css."""
    tabs = {name: symbol for name, symbol in _TABS.items() if name in sliders} | {"more": "More"}
    first = "tau0" if "tau0" in tabs else next(iter(tabs))
    labels = "".join(
        f'<label><input type="radio" name="dock" value="{name}"{" checked" * (name == first)}>{symbol}</label>'
        for name, symbol in tabs.items()
    )
    st.html(f'<div class="dock" role="radiogroup" aria-label="The slider to show">{labels}</div>')


def _tab(name: str) -> DeltaGenerator:
    return st.container(key=f"dock_{name}", gap="xsmall")


def _own_lambda2() -> None:
    own = state.get("lambda2_bar") is not None
    help_text = "Left alone, S̄ judges the large model on the share 0.5·τ₀ + 0.5, which gives it the most power."
    controls.toggle("own_lambda2_bar", "Set S̄'s λ₂ by hand", help_text, own, _unlock)
    if own:
        controls.slider("lambda2_bar", "λ₂ for S̄", "The share of the errors that S̄ judges the large model on.")
    else:
        view = live.View(_best_lambda2, ["tau0"])
        view.html(f'<p class="small">It follows τ₀, and is now {view.text("best")}.</p>')
        view.send()


def show(sliders: Sequence[str]) -> None:
    """All the sliders, of which the page depends on `sliders`."""
    with st.sidebar, st.container(gap="xsmall"):
        _tabs(sliders)
        st.header("Both statistics", anchor=False)
        with _tab("pi0"):
            controls.slider(
                "pi0",
                "π₀ · first estimation sample",
                "The share of the rows used before the first forecast is made. The rest are forecast one by one.",
                led="pi0_before_date" in st.session_state,
            )
            _first_forecast()
        with _tab("alpha"):
            help_text = "How often you accept being wrong when the larger model is no better."
            controls.slider("alpha", "α · significance level", help_text)
        st.header("S̄ gives the verdict", anchor=False)
        with _tab("tau0"):
            controls.slider(
                "tau0",
                "τ₀ · where S̄'s average starts",
                "S̄ averages over every window of the small model that is longer than this share. "
                "The paper advises 0.8.",
            )
        st.header("S⁰ is a second opinion", anchor=False)
        with _tab("lambda1"):
            controls.slider(
                "lambda1",
                "λ₁ · small model's window",
                "The share of the forecast errors, from the first, that S⁰ judges the small model on. The paper "
                "advises 1. It moves S⁰ and not the verdict.",
            )
        with _tab("lambda2"):
            controls.slider(
                "lambda2",
                "λ₂ · large model's window",
                "The share that S⁰ judges the large model on. It must differ from λ₁. The paper advises 0.8 to 0.95. "
                "It moves S⁰ and not the verdict.",
            )
        with _tab("more"):
            _own_lambda2()
            st.button(
                "Reset to the paper's advice", icon=":material/restart_alt:", on_click=state.reset, args=tuple(TUNING)
            )
