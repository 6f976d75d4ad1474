"""Links and downloads. Each document is built when its button is pressed."""

from collections.abc import Callable
from functools import partial
from urllib.parse import urlencode

import streamlit as st

from nestdash.about import CITATION
from nestdash.export import latex, report, script, spreadsheets
from nestdash.export.analysis import Analysis
from nestdash.ui.shell import state
from nestdash.ui.shell.current_analysis import RUNNING
from nestdash.ui.shell.models import Model
from nestdash.ui.shell.parameters import to_query

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def _documents(analysis: Analysis) -> list[tuple[str, str, str, Callable[[Analysis], str | bytes]]]:
    tried = ("Every p-value tried (CSV)", "nestdash-search.csv", "text/csv", spreadsheets.search_csv)
    return [
        ("Report (HTML)", "nestdash-report.html", "text/html", report.report),
        ("Results (CSV)", "nestdash-results.csv", "text/csv", spreadsheets.results_csv),
        ("Forecast errors (CSV)", "nestdash-errors.csv", "text/csv", spreadsheets.errors_csv),
        ("Results and errors (Excel)", "nestdash.xlsx", _XLSX, spreadsheets.workbook),
        ("Table (LaTeX)", "nestdash-table.tex", "application/x-tex", latex.table),
        ("Script (Python)", "nestdash_analysis.py", "text/x-python", script.script),
        *[tried] * (analysis.search is not None),
    ]


def link(analysis: Analysis, model: Model) -> str:
    """The address with the models and the end date spelt out, so that it keeps giving today's numbers."""
    pinned = {} if model.columns else model.terms
    if analysis.dataset.loader == "load_fred":
        pinned["end"] = analysis.dataset.options["end"]
    return f"{st.context.url or ''}?{urlencode(to_query(state.settings() | pinned), doseq=True)}"


def buttons(analysis: Analysis, model: Model) -> None:
    with (share := st.popover("Share", icon=":material/link:", key="share", on_change="rerun")):
        if share.open:
            st.markdown("This link restores the whole analysis. It holds the columns' names, and never the data.")
            st.code(link(analysis, model), language=None, wrap_lines=True)
            st.markdown("To cite the method:")
            st.code(CITATION, language=None, wrap_lines=True)
    with (export := st.popover("Export", icon=":material/download:", key="export", on_change="rerun")):
        if export.open:
            for label, file_name, mime, build in _documents(analysis):
                st.download_button(label, partial(build, analysis), file_name, mime, on_click="ignore", width="stretch")
            if RUNNING in (analysis.bootstrap_remark, analysis.search_remark):
                st.caption("The bootstrap is still running; wait a moment to have it included.")
            st.caption("For a figure as SVG, use the camera in its corner.")
