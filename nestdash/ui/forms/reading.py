"""The Data page's account of how a file was read, with a way to overrule each guess."""

import streamlit as st

from nestdash.data.table import Reading
from nestdash.ui.cached.held_files import Files, Upload
from nestdash.ui.forms import layout_form
from nestdash.ui.shell import controls, state, uploads
from nestdash.ui.shell.parameters import READING
from nestdash.ui.shell.text import literal

_ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "gb18030", "cp932", "cp949", "big5")
_WORDS: dict[str, dict] = {
    "date_order": {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"},
    "decimal": {".": "Point (1,234.5)", ",": "Comma (1.234,5)"},
    "delimiter": {",": "Comma", ";": "Semicolon", "\t": "Tab", "|": "Bar", " ": "Spaces"},
    "duplicates": {"first": "Keep the first", "last": "Keep the last", "mean": "Take the mean"},
    "encoding": {name: name for name in _ENCODINGS},
}


def _menu(name: str, label: str, labels: dict, help: str) -> None:
    controls.menu(
        name, label, {None: "Automatic"} | labels, help, lambda value: state.change_data(**{name: value}), width=200
    )


def _choose_sheet(sheet: str | None) -> None:
    state.reset(*READING)
    state.change_data(sheet=sheet)


def problem(upload: Upload, previous: Upload | None) -> None:
    """Why the latest reading failed. An ambiguity comes with its choices."""
    text = literal(f"{upload.name}: {upload.problem}")
    if upload.choice is None:
        st.error(text, icon=":material/error:")
    else:
        st.warning(text, icon=":material/help:")
    option, choices = upload.choice or ("", ())
    if option == "keep":
        layout_form.rows(upload)
    with st.container(horizontal=True):
        uploads.offer_afresh()
        for value in choices[:12] if option != "keep" else ():
            label = literal(_WORDS.get(option, {}).get(value, value or "None"))
            setting = {option: READING[option].read([value])}
            st.button(label, type="primary", key=f"choose {value}", on_click=state.put, kwargs=setting)
        if previous is not None:
            st.button(f"Keep {literal(previous.name)} as it was", on_click=uploads.keep_previous)


def _summary(reading: Reading) -> None:
    dates = "none" if reading.date_column is None else f"{reading.date_column} ({reading.date_format})"
    facts = {
        "Format": ", ".join(
            filter(None, [reading.format, reading.encoding, reading.sheet and f"sheet {reading.sheet}"])
        ),
        "Header row": reading.header_row or "none",
        "Dates": dates,
        "Origins": reading.layout.origin_column,
        "Horizons": reading.layout.horizon_column,
        "Ids": ", ".join(reading.layout.id_column or ()),
        "Order in the file": reading.row_order,
        "Frequency": reading.frequency,
        "Decimal mark": "point" if reading.decimal == "." else "comma",
    }
    st.markdown(" · ".join(f"**{name}:** {literal(value)}" for name, value in facts.items() if value))


def sheet(upload: Upload) -> None:
    if len(upload.sheets) > 1:
        read = upload.table.reading.sheet if upload.table and upload.table.reading else None
        automatic = state.get("sheet") is None  # the sheet that the reader chose then stands for that choice
        sheets = {None if automatic and name == read else name: name for name in upload.sheets}
        sheets |= {None: "Automatic"} if automatic and read is None else {}
        controls.menu("sheet", "Sheet", sheets, "The workbook's sheet to read.", _choose_sheet, width=150)


def overrides(upload: Upload) -> None:
    reading = upload.table.reading if upload.table else None
    layout_form.show(upload)
    with (
        st.expander("Read it differently", expanded=upload.table is None and not upload.labels),
        st.container(horizontal=True),
    ):
        help_text = "The row of the file that names the columns; 0 if none does."
        controls.number("header_row", "Header row", help_text, placeholder="Automatic", width=200)
        _menu("date_order", "Date order", _WORDS["date_order"], "Whether 01/02/03 starts with the day, month or year.")
        _menu("decimal", "Decimal mark", _WORDS["decimal"], "The other mark is taken to separate thousands.")
        _menu("duplicates", "Repeated dates", _WORDS["duplicates"], "What to do when a date has several rows.")
        if not upload.sheets:
            _menu("delimiter", "Cells separated by", _WORDS["delimiter"], "For text files.")
            _menu("encoding", "Encoding", _WORDS["encoding"], "Change it if accented letters look wrong.")
        if state.get("block") or (reading and len(reading.blocks) > 1):
            blocks = {i: f"{i}. {text}" for i, text in enumerate(reading.blocks if reading else (), 1)}
            _menu("block", "Block", blocks, "The file stacks several tables. The longest is taken.")
        if reading is None or reading.date_column is None or state.get("reverse"):
            controls.toggle("reverse", "Newest row first", "Turn this on if an undated file runs backwards in time.")


def account(files: Files) -> None:
    """How the file was read. While a reading fails, its overrides stand beside the problem instead."""
    if (upload := files.latest) and upload.table and upload.table.reading:
        _summary(upload.table.reading)
        overrides(upload)
    st.button("Remove my file", icon=":material/delete:", on_click=uploads.remove)
