"""CSV files and an Excel workbook."""

import io
import re
from typing import Any

import pandas as pd

from nestdash.export.analysis import Analysis
from nestdash.export.facts import facts, results_table, tests_table
from nestdash.imports import load
from nestdash.pair.search_report import tried
from nestdash.spec.description import OPTIONS
from nestdash.verdicts import survival

_FIRST_EXCEL_DATE = pd.Timestamp("1900-03-01")


def _inert(text: str) -> str:
    """A spreadsheet runs a CSV cell that starts like a formula; a leading apostrophe keeps it text."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def _reported(analysis: Analysis) -> dict[str, Any]:
    """The exhibits' main numbers for the larger model, and the options that were set for them."""
    found: dict[str, Any] = {
        name: _inert(value) if isinstance(value, str) else value for name, value in analysis.reporting.changes().items()
    }
    for each in (each for each in analysis.exhibits if not each.refused):
        numbers = each.numbers if each.numbers.index.nlevels == 1 else each.numbers.droplevel(0).iloc[:2]
        for row, values in numbers.filter(regex="statistic|p_value|holds|r2_oos|gain").iterrows():
            label = re.sub(r"\W+", "_", str(row).lower())
            found |= {f"{label}_{name}": value for name, value in values.items()}
    return found


def results_csv(analysis: Analysis) -> bytes:
    """A row a test, the other tests last. The settings stand in every row, so that files can be stacked."""
    result, forecasts = analysis.result, analysis.result.forecasts
    settings: dict[str, object] = dict(zip(vars(result.tuning), result.tuning.fractions, strict=True))
    settings |= {name: getattr(result, name) for name in ("variance", "lags", "n", "mse1", "mse2", "r2_oos")}
    settings["horizon"] = forecasts.horizon
    asked = result.comparison.arguments(fitted=forecasts.sample is not None)
    if forecasts.sample is not None:  # the first columns keep their places
        asked = {"pi0": None, "intercept": None} | asked | {"pi0": forecasts.pi0}
    for name, value in asked.items():
        text = isinstance(value, str | tuple)
        settings.setdefault(name, _inert("; ".join(OPTIONS[name].kind.format(value))) if text else value)
    first = results_table(analysis)
    table = pd.concat([first, tests_table(analysis)])
    named = {f"{name}_setting" if name in table else name: value for name, value in settings.items()}
    parts = [table[first.columns], pd.DataFrame(named, index=table.index), table.drop(columns=first.columns)]
    said = survival.facts(analysis.trials, analysis.alpha).get("Challenges", "")
    return pd.concat(parts, axis=1).assign(challenges=said, **_reported(analysis)).to_csv().encode("utf-8")


def errors_csv(analysis: Analysis) -> bytes:
    return analysis.result.errors.to_csv().encode("utf-8")


def search_csv(analysis: Analysis) -> bytes:
    """Every p-value that the analysis's search tried."""
    assert analysis.search is not None
    return tried(analysis.result, analysis.search).to_csv().encode("utf-8")


def workbook(analysis: Analysis) -> bytes:
    """A sheet for each table. Built in memory: no upload touches disk."""
    errors = analysis.result.errors
    if isinstance(errors.index, pd.DatetimeIndex) and errors.index[0] < _FIRST_EXCEL_DATE:
        errors.index = errors.index.astype(str)
    about = [("Verdict", str(analysis.result.verdict(analysis.alpha, analysis.bootstrap))), *facts(analysis).items()]
    about += [("Warning", warning) for warning in analysis.warnings]
    about += [("Note", note) for note in analysis.notes]
    about += [(each.title, text) for each in analysis.exhibits for text in (each.lead, *each.remarks)]
    sheets = {
        "Results": results_table(analysis),
        "Forecast errors": errors,
        "About": pd.DataFrame(about, columns=["item", "value"]).set_index("item"),
        "More tests": tests_table(analysis),
        **{each.sheet: each.numbers for each in analysis.exhibits if not each.refused},
    }
    if analysis.search is not None:
        sheets["Search"] = tried(analysis.result, analysis.search)
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    output = io.BytesIO()
    load("xlsxwriter")  # which pandas would import without waiting its turn
    with pd.ExcelWriter(output, engine="xlsxwriter", engine_kwargs={"options": options}) as writer:
        for name, frame in sheets.items():
            sheet = writer.book.add_worksheet(name)
            sheet.add_write_handler(str, _write_text)
            sheet.set_column(0, len(frame.columns) + 1, 20)
            sheet.freeze_panes(1, 1)
            frame.to_excel(writer, sheet_name=name, merge_cells=False)
    return output.getvalue()


def _write_text(sheet: Any, row: int, column: int, text: str, *style: Any) -> int | None:
    """Even with formulas off, XlsxWriter would take `{=…}` for an array formula."""
    return sheet.write_string(row, column, text, *style) if text else None
