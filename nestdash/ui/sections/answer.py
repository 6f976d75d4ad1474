"""The Test page's answer: the verdict, the two adjusted statistics, and the warnings."""

import streamlit as st

from nestdash.analysis import Analysis
from nestdash.labels import ADJUSTED, HEADLINE, SYMBOLS, UNDEFINED, format_number, format_p
from nestdash.result import Result
from nestdash.ui.shell import charts
from nestdash.ui.shell.analysis import RUNNING
from nestdash.ui.shell.text import literal

_LOOKS = {
    "better": (st.success, ":material/check_circle:"),
    "fragile": (st.warning, ":material/warning:"),
    "unproven": (st.info, ":material/balance:"),
    "undefined": (st.info, ":material/help:"),
}
_ABOUT = {
    "sbar_adj": "The paper's most powerful test, which the verdict follows. Large values favour the larger model.",
    "s0_adj": "The paper's simpler test, on one pair of windows. Large values favour the larger model.",
}


def verdict(analysis: Analysis) -> None:
    found = analysis.result.verdict(analysis.alpha, analysis.bootstrap)
    box, icon = _LOOKS[found.outcome]
    box(f"**{literal(found.sentence)}**\n\n{literal(found.detail)}".strip(), icon=icon)


def headline_statistics(analysis: Analysis) -> None:
    result, bootstrap = analysis.result, analysis.bootstrap
    waiting = "…" if analysis.bootstrap_remark == RUNNING else UNDEFINED
    for place, name in zip(charts.pair("headline", border=True), ADJUSTED, strict=True):
        with place.container(horizontal=True):
            st.metric(SYMBOLS[name], format_number(result.statistics[name]), help=_ABOUT[name])
            st.metric("Paper's p", format_p(result.p_values[name]))
            st.metric("Bootstrap p", waiting if bootstrap is None else format_p(bootstrap[name]))


def cautions(analysis: Analysis) -> None:
    """Nothing, when all is well."""
    result = analysis.result
    with st.container():
        for warning in analysis.warnings:
            st.warning(literal(warning), icon=":material/warning:")
        for reason in result.undefined.values():
            st.info(reason, icon=":material/school:")
        if analysis.bootstrap is not None:
            other = next(name for name in ADJUSTED if name != HEADLINE)
            if remark := result.disagreement(other, analysis.bootstrap, analysis.alpha):
                st.caption(f"{SYMBOLS[other]}: {remark}")
        elif analysis.bootstrap_remark != RUNNING:
            st.caption(literal(f"No bootstrap p-value. {analysis.bootstrap_remark}"))
        if result.forecasts.sample is None:
            st.caption("These forecasts were made elsewhere, so π₀ plays no part.")


def question(analysis: Analysis) -> str:
    """What is being tested, in a line."""
    sample, title = analysis.result.forecasts.sample, f"**{literal(analysis.dataset.title)}:**"
    if sample is None:
        small, large = map(literal, analysis.columns[-2:])
        return f"{title} does {large} beat {small}?"
    extra = ", ".join(term.label for term in sample.extra[:3]) + (", …" if len(sample.extra) > 3 else "")
    verb = "does" if len(sample.extra) == 1 else "do"
    return f"{title} {verb} {literal(extra)} help to forecast {literal(sample.target.label)}?"


def accuracy(result: Result) -> str:
    return (
        f"Mean squared error: **{result.mse1:.6g}** for the small model and **{result.mse2:.6g}** for the large. "
        f"Out-of-sample R²: **{format_number(100 * result.r2_oos)}%**, over {result.n:,} forecasts."
    )
