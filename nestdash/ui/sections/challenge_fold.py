"""A rejection's challenges on the Test page: the button that adopts one it failed, and their table."""

import streamlit as st

from nestdash.export.analysis import Analysis
from nestdash.labels import format_p
from nestdash.ui.shell import live, state
from nestdash.ui.shell.models import Model
from nestdash.ui.shell.text import literal
from nestdash.verdicts import survival

_ABOUT = (
    "Any series can beat a small model that lacks a trend, a drifting mean or the seasons, or that a crash has thrown. "
    "So a rejection is tested again with what the small model lacks in both models, and without the wildest dates. "
    "Each takes half the bootstrap's draws, so its p-value moves a little when you make it your own comparison."
)


def remedy(analysis: Analysis, model: Model) -> None:
    """Nothing, unless the rejection failed a challenge that can be made the visitor's own."""
    lost = trials.failed(analysis.alpha) if (trials := analysis.trials) else []
    if lost and not lost[0].refusal and (challenge := lost[0].challenge).changes:
        with live.only("remedy", "pi0", "alpha", "tau0", "lambda2_bar"):
            st.button(
                "Leave out those dates" if challenge.dates else "Use the fair benchmark",
                key="adopt_challenge",
                icon=":material/balance:",
                help=literal(f"Makes this your own comparison: {survival.change(challenge)}."),
                on_click=state.put,
                kwargs={**model.terms, **challenge.changes},
            )


def table(analysis: Analysis) -> None:
    if not (trials := analysis.trials) or (found := survival.table(trials, analysis.alpha)).empty:
        return
    rows = [
        " | ".join([str(kind).capitalize(), literal(change), format_p(p_value), "Survived" if survived else "Failed"])
        for kind, change, p_value, survived in found.itertuples()
    ]
    with st.expander("Challenges to this rejection", key="challenges"):
        st.caption(_ABOUT)
        st.markdown("\n".join(["| Challenge | Change | p-value | Outcome |", "| :-- | :-- | --: | :-- |", *rows]))
