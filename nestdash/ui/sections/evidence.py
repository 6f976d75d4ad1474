"""What stands behind the Test page's answer: the forecasts, the split into window and gain, and every statistic."""

import streamlit as st

from nestdash.export.analysis import Analysis
from nestdash.export.facts import BOOTSTRAP_NOTE
from nestdash.figures import forecast_plots
from nestdash.labels import SYMBOLS, format_number
from nestdash.pair.result import Result
from nestdash.ui.shell import charts, live


def forecasts(result: Result, view: live.View) -> None:
    left, right = charts.pair("forecasts")
    with left:
        alt = "Both forecasts against the actual values, or their errors if only those are known."
        figure = view.figure("forecasts", forecast_plots.forecasts_against_actuals(result.forecasts), ["pi0"])
        charts.show_in_place(figure, "forecasts", alt)
    with right:
        alt = "The cumulative difference in squared errors, which rises while the second model forecasts better."
        figure = view.figure("cumulative", forecast_plots.cumulative_difference(result.forecasts), ["pi0"])
        charts.show_in_place(figure, "cumulative", alt)


def _window_and_gain(analysis: Analysis) -> None:
    left, right = charts.pair("window")
    with left:
        alt = "Each statistic split into its window effect and the larger model's gain."
        charts.show(forecast_plots.window_and_gain(analysis.result, analysis.alpha), "split", alt)
    with right:
        alt = "The small model's rolling error variance, with the stretches that separate the windows shaded."
        charts.show(forecast_plots.rolling_variance(analysis.result), "variance", alt)


def tabs(analysis: Analysis, view: live.View) -> None:
    forecast_tab, window_tab = st.tabs(["Forecasts", "Window and gain"], key="test_tab", on_change="rerun")
    if forecast_tab.open:
        with forecast_tab:
            forecasts(analysis.result, view)
    if window_tab.open:
        with window_tab:
            _window_and_gain(analysis)


def statistics(analysis: Analysis) -> None:
    st.subheader("All the statistics", anchor=False)
    charts.table("Test", {SYMBOLS[name]: cells for name, cells in analysis.result.cells(analysis.bootstrap).items()})
    with live.only("reading"):
        st.caption(
            "Only the gain compares the two models. The window part compares the small model with itself over two "
            f"stretches of time. Diebold–Mariano and Clark–West are not normal in nested models. {BOOTSTRAP_NOTE}"
        )


def accuracy(result: Result) -> str:
    small, large = ("the small model", "the large") if result.forecasts.nested else ("the first forecast", "the second")
    return (
        f"Mean squared error: **{result.mse1:.6g}** for {small} and **{result.mse2:.6g}** for {large}. "
        f"Out-of-sample R²: **{format_number(100 * result.r2_oos)}%**, over {result.n:,} forecasts."
    )
