"""Links and downloads. Each document is built when its button is pressed."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from nestdash.export import latex, report, script, spreadsheets
from nestdash.export.analysis import Analysis, Dataset
from nestdash.ui.shell import share_link
from nestdash.ui.shell.current_analysis import RUNNING, for_export
from nestdash.ui.shell.models import Model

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


def _pinned(dataset: Dataset, model: Model) -> dict[str, Any]:
    """The models and the end date, spelt out so that a link keeps giving today's numbers."""
    pinned = {} if model.columns else model.terms
    return pinned | ({"end": dataset.options["end"]} if dataset.loader == "load_fred" else {})


def link(analysis: Analysis, model: Model) -> str:
    return share_link.address(**_pinned(analysis.dataset, model))


def pin(dataset: Dataset, model: Model) -> None:
    share_link.pin(**_pinned(dataset, model))


def buttons(analysis: Analysis, model: Model) -> None:
    pin(analysis.dataset, model)
    with (export := st.popover("Export", icon=":material/download:", key="export", on_change="rerun")):
        if export.open:
            analysis = for_export(analysis)
            for label, file_name, mime, build in _documents(analysis):
                st.download_button(label, partial(build, analysis), file_name, mime, on_click="ignore", width="stretch")
            if RUNNING in (analysis.bootstrap_remark, analysis.search_remark):
                st.caption("The bootstrap is still running; wait a moment to have it included.")
            elif (trials := analysis.trials) and trials.each is None:
                st.caption("The challenges are still running; wait a moment to have them included.")
            st.caption("For a figure as SVG, use the camera in its corner.")
