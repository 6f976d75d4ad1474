"""The tests that a referee asks for, folded away on the Test page."""

import streamlit as st

from nestdash.export.analysis import Analysis
from nestdash.figures.fluctuation_plot import fluctuation_path
from nestdash.inference import other_tests
from nestdash.inference.other_results import FluctuationTest, PeerTest
from nestdash.ui.sections import more_scores
from nestdash.ui.shell import charts, controls, live
from nestdash.ui.shell.current_analysis import RUNNING, more_tests
from nestdash.ui.shell.text import bullets, literal


def _table(analysis: Analysis, tests: dict[str, PeerTest]) -> None:
    rows, names = other_tests.cells(tests), map(literal, analysis.result.forecasts.names)
    named = dict(zip(("first forecast", "second forecast"), names, strict=False))
    for row in rows.values():
        row["Leans to"] = named.get(row["Leans to"], row["Leans to"])
    charts.table("Test", rows)
    st.markdown("\n".join(f"- **{test.name}.** {test.question}" for test in tests.values()))
    notes = other_tests.table_notes(tests)
    if analysis.bootstrap_remark not in ("", RUNNING) and analysis.result.forecasts.nested:
        notes.append(f"No bootstrap p-value. {analysis.bootstrap_remark}")
    if notes:
        st.caption(bullets(list(dict.fromkeys(notes))))


def _fluctuation(test: PeerTest, alpha: float) -> None:
    assert isinstance(test, FluctuationTest)
    st.header(literal(test.title), anchor=False)
    alt = "The fluctuation test: a t-ratio over a moving window, above zero while the larger or second model is ahead."
    charts.show(fluctuation_path(test, alpha), "fluctuation", alt)


def _settings(nested: bool) -> None:
    with st.container(horizontal=True):
        help = "The share of the forecasts in each moving window. Choose it before you look at the result."
        controls.number("fluctuation_share", "Fluctuation test's window", help, format="%.1f", width=220)
        if nested:
            help = "The share of the errors before the split. The author uses 0.30 to 0.45."
            controls.number("mu0", "Encompassing test's split, μ₀", help, width=220)


def show(analysis: Analysis) -> None:
    """One expander, which computes nothing while it is closed."""
    section = st.expander("More tests", key="more_tests", on_change="rerun")
    if not section.open:
        return
    with section:
        with live.only("more_tests", "pi0"):
            with st.container():  # the place for a progress bar
                tests = more_tests(analysis)
            _table(analysis, tests)
        with live.only("fluctuation", "pi0", "alpha"):
            _fluctuation(tests["fluctuation"], analysis.alpha)
        _settings(analysis.result.forecasts.nested)
        with live.only("test_settings", "pi0"):
            st.caption(other_tests.settings_note(tests))
        more_scores.show(analysis)
