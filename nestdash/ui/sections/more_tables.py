"""The Many page's fold: the best of several forecasts, or the whole table of a paper on returns."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from nestdash.export import exhibit_latex, many_latex
from nestdash.export.analysis import Dataset
from nestdash.figures.exhibit_plots import ranking
from nestdash.inference.exhibits import Exhibit
from nestdash.many.screen import Screen
from nestdash.spec.description import Reporting
from nestdash.ui.cached import table_jobs
from nestdash.ui.forms import reporting_form, starts
from nestdash.ui.sections import exhibit_view
from nestdash.ui.shell import charts, state
from nestdash.ui.shell.current_table import Shown
from nestdash.ui.shell.progress import progress_bar

_TITLES = {
    "forecasts": "Which of these forecasts are the best?",
    "predictors": "More tables: restrictions, recessions, pooled forecasts and an investor's gain",
}


def asked(screen: Screen) -> Reporting | None:
    """What the table's exports add; None if the settings ask for nothing more."""
    reporting = reporting_form.of_table(screen.plan.labels)
    return reporting if screen.has_exhibits(reporting) else None


def _picture(exhibit: Exhibit, loss: str) -> None:
    alt = "The models from the lowest mean loss to the highest. Dots are in the confidence set, and crosses are not."
    charts.show(ranking(exhibit.numbers, loss), exhibit.key, alt)


def _latex(dataset: Dataset, screen: Screen, exhibits: Sequence[Exhibit]) -> str:
    notes = many_latex.exhibit_notes(screen, [*dataset.provenance, *dataset.warnings])
    return f"% Needs \\usepackage{{booktabs}}\n{exhibit_latex.tables(exhibits, notes)}"


def show(dataset: Dataset, shown: Shown) -> None:
    """One expander, which computes nothing while it is closed."""
    screen, kind = shown.screen, shown.screen.plan.kind
    if kind not in _TITLES:
        return
    if st.session_state.pop("unfold_more_tables", False):
        st.session_state["more_tables"] = True
        st.toast("The two tables are at the foot of this page, and in its exports.")
    if not (fold := st.expander(_TITLES[kind], key="more_tables", on_change="rerun")).open:
        return
    with fold:
        tools, results = st.container(horizontal=True, vertical_alignment="center"), st.container()
        with st.container(horizontal=True):
            if kind == "predictors":
                reporting_form.periods_and_investor(dataset)
                reporting_form.restrictions_and_weights(screen.plan.labels)
            elif not screen.nested:
                reporting_form.ranking()
        reporting, alpha = reporting_form.of_table(screen.plan.labels), state.get("alpha")
        with results:
            with progress_bar("Refitting each row…" if kind == "predictors" else "Resampling the losses…") as report:
                exhibits = table_jobs.exhibits(shown.key, screen, alpha, reporting)(report)
            places = st.tabs([each.title for each in exhibits]) if len(exhibits) > 1 else [st.container()]
            for place, exhibit in zip(places, exhibits, strict=True):
                with place:
                    picture = partial(_picture, exhibit, reporting.loss) if kind == "forecasts" else None
                    exhibit_view.show(exhibit, picture, titled=False)
        if kind == "predictors":
            with tools:
                starts.handbook_button(stay=True)
                if not all(each.refused for each in exhibits):
                    document = _latex(dataset, screen, exhibits)
                    st.download_button(
                        "These tables (LaTeX)",
                        document,
                        "nestdash-tables.tex",
                        on_click="ignore",
                        icon=":material/download:",
                    )
