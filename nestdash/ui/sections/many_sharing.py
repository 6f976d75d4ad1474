"""The Many page's link and downloads. Each document is built when its button is pressed."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from nestdash.analysis import Analysis, Dataset
from nestdash.export import many, many_latex
from nestdash.ui.sections import sharing
from nestdash.ui.shell import state
from nestdash.ui.shell.models import Model
from nestdash.ui.shell.screens import Shown


def buttons(dataset: Dataset, model: Model, shown: Shown, column: str) -> None:
    screen, alpha = shown.screen, state.get("alpha")
    if (share := st.popover("Share", icon=":material/link:", key="share", on_change="rerun")).open:
        share.markdown("This link restores the table. It holds the columns' names, and never the data.")
        address = sharing.link(Analysis(dataset, next(iter(screen.results.values())), alpha), model)
        share.code(address, language=None, wrap_lines=True)
    if not (export := st.popover("Export", icon=":material/download:", key="export", on_change="rerun")).open:
        return
    contents = screen, column, [*dataset.provenance, *dataset.warnings], alpha
    documents: dict[str, tuple[Callable[[], str | bytes], str]] = {
        "Table (LaTeX)": (partial(many_latex.table, *contents), "nestdash-many.tex"),
        "Table (Excel)": (partial(many.workbook, *contents), "nestdash-many.xlsx"),
        "Script (Python)": (partial(many.script, screen, dataset, alpha), "nestdash_many.py"),
    }
    for label, (build, name) in documents.items():
        export.download_button(label, build, name, on_click="ignore", width="stretch", disabled=shown.running)
    export.caption("These wait for the bootstrap." if shown.running else "The stars follow the p-value that is shown.")
