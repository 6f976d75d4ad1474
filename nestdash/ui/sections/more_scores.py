"""Within More tests: direction and bias, the scores by kind of period, and an investor's gain."""

import contextlib

import streamlit as st

from nestdash.errors import InputError
from nestdash.export.analysis import Analysis
from nestdash.figures.exhibit_plots import outcomes_against_forecasts
from nestdash.inference import forecast_checks, worth
from nestdash.ui.forms import reporting_form
from nestdash.ui.sections import exhibit_view
from nestdash.ui.shell import charts, live, state


def _offer_simple_return(analysis: Analysis) -> None:
    sample, asked = analysis.result.forecasts.sample, analysis.result.comparison
    with contextlib.suppress(InputError):  # a column that only looks like a log return
        if sample is not None and (simple := worth.simple_return(sample)):
            terms = {"target": f"Simple return = {simple}", "small": list(asked.small), "extra": list(asked.extra)}
            st.button("Forecast the simple return", on_click=state.put, kwargs=terms)


def show(analysis: Analysis) -> None:
    forecasts, found = analysis.result.forecasts, {each.key: each for each in analysis.exhibits}
    with live.only("direction", "pi0", "alpha"):
        if checks := found.pop("direction_and_bias", None):
            alt = "Each outcome against its forecast, with the line of an unbiased forecast and the fitted one."
            exhibit_view.show(checks, lambda: charts.show(outcomes_against_forecasts(forecasts), "outcomes", alt))
        else:
            st.caption(f"Direction and bias: {forecast_checks.NO_OUTCOMES}")
    with live.only("more_scores", "pi0"):
        with st.container(horizontal=True):
            if checks:
                reporting_form.direction()
            reporting_form.periods_and_investor(analysis.dataset, forecasts.sample is not None)
        for exhibit in found.values():
            exhibit_view.show(exhibit)
            if exhibit.key == "utility" and exhibit.refused:
                _offer_simple_return(analysis)
