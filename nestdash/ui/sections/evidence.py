"""What stands behind the Test page's answer: the forecasts, the split into window and gain, and every statistic."""

from functools import partial

import streamlit as st

from nestdash.export.analysis import Analysis
from nestdash.export.facts import BOOTSTRAP_NOTE
from nestdash.figures import forecast_plots
from nestdash.labels import SYMBOLS, format_number, significant
from nestdash.pair.result import Result
from nestdash.ui.shell import charts, live
from nestdash.ui.shell.text import literal


def forecasts(result: Result, view: live.View) -> None:
    left, right = charts.pair("forecasts")
    with left:
        alt = "Both forecasts against the actual values, or their errors if only those are known."
        build = partial(forecast_plots.forecasts_against_actuals, result.forecasts)
        charts.show_in_place(view, "forecasts", build, ["pi0"], alt)
    with right:
        alt = "The cumulative difference in squared errors, which rises while the second model forecasts better."
        build = partial(forecast_plots.cumulative_difference, result.forecasts)
        charts.show_in_place(view, "cumulative", build, ["pi0"], alt)


def _window_and_gain(analysis: Analysis) -> None:
    left, right = charts.pair("window")
    with left:
        alt = "Each statistic split into its window effect and the larger model's gain."
        charts.show(forecast_plots.window_and_gain(analysis.result, analysis.alpha), "split", alt)
    with right:
        alt = "The small model's rolling error variance, with the stretches that separate the windows shaded."
        charts.show(forecast_plots.rolling_variance(analysis.result), "variance", alt)


def tabs(analysis: Analysis, view: live.View) -> None:
    names = ["Forecasts", "Window and gain", "All the statistics"]
    forecast_tab, window_tab, table_tab = st.tabs(names, key="test_tab", on_change="rerun")
    if forecast_tab.open:
        with forecast_tab:
            forecasts(analysis.result, view)
    if window_tab.open:
        with window_tab:
            _window_and_gain(analysis)
    if table_tab.open:
        with table_tab:
            _statistics(analysis)


def _statistics(analysis: Analysis) -> None:
    charts.table("Test", {SYMBOLS[name]: cells for name, cells in analysis.result.cells(analysis.bootstrap).items()})
    with live.only("reading"):
        st.caption(
            "Only the gain compares the two models. The window part compares the small model with itself over two "
            f"stretches of time. Diebold–Mariano and Clark–West are not normal in nested models. {BOOTSTRAP_NOTE}"
        )


def accuracy(result: Result) -> str:
    """The two errors can agree to many digits, so the second is given by its distance from the first."""
    small, large = map(literal, result.forecasts.called)
    return (
        f"The mean squared error is **{significant(result.mse1)}** for {small}, and "
        f"**{format_number(100 * abs(result.r2_oos), 2)}% {'lower' if result.r2_oos >= 0 else 'higher'}** for {large}: "
        f"an out-of-sample R² of {format_number(100 * result.r2_oos, 2)}%."
    )
