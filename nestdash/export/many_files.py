"""A table of many comparisons as a workbook, and as a script that gives the same numbers."""

import io
import math
from collections.abc import Container, Iterable, Sequence
from typing import Any

from nestdash.about import CITATION, __version__
from nestdash.data.caution import Caution
from nestdash.export.analysis import Dataset
from nestdash.export.script import call, opening, printed_exhibits
from nestdash.imports import load
from nestdash.inference.exhibits import Exhibit
from nestdash.many import conclusion, marks, printing
from nestdash.many.screen import Screen
from nestdash.spec.description import Reporting


def _sheet(
    book: Any,
    name: str,
    headings: Sequence[str],
    rows: Iterable[Sequence[Any]],
    widths: Sequence[int],
    marked: Container[tuple[int, int]] = (),
) -> None:
    """Text is written as text, so that none can become a formula or a link. A marked number stays a number."""
    sheet, bold = book.add_worksheet(name), book.add_format({"bold": True, "bottom": 1})
    decimals = book.add_format({"num_format": "0.0000"})
    fragile = book.add_format({"num_format": f'0.0000"{marks.MARK}"', "italic": True})
    sheet.freeze_panes(1, 1)
    for across, heading in enumerate(headings):
        sheet.set_column(across, across, widths[min(across, len(widths) - 1)])
        sheet.write_string(0, across, heading, bold)
    for down, row in enumerate(rows, 1):
        for across, value in enumerate(row):
            if isinstance(value, str):
                sheet.write_string(down, across, value)
            elif isinstance(value, bool):
                sheet.write_boolean(down, across, value)
            elif math.isfinite(value):
                style = fragile if (down, across) in marked else decimals
                sheet.write_number(
                    down, across, value, None if headings[across] in ("horizon", "n", "order") else style
                )


def workbook(
    screen: Screen,
    column: str = "adjusted_p_value",
    sources: Sequence[str] = (),
    alpha: float = 0.05,
    exhibits: Sequence[Exhibit] = (),
) -> bytes:
    """The table as it is printed, every cell's numbers at full precision, and the settings. Built in memory."""
    tables = printing.with_overall(screen, alpha)
    parts = [part.reset_index().to_numpy().tolist() for part in tables]
    doubts = printing.fragile(screen, tables, [column], alpha)
    names = ["candidate", "horizon", *screen.summary(alpha).columns]
    heading, horizons = conclusion.p_value_names(screen, screen.by_bootstrap)[column], screen.plan.horizons
    wide = []
    for part in parts:
        found = {(row[0], row[1]): (100 * row[names.index("r2_oos")], row[names.index(column)]) for row in part}
        for label in dict.fromkeys(label for label, _ in found):
            numbers = (each for step in horizons for each in found.get((label, step), ("", "")))
            why = (
                f"{marks.MARK} h = {step}: {'; '.join(doubts[label, step])}."
                for step in horizons
                if (label, step) in doubts
            )
            wide.append([label, *numbers, " ".join(why)])
    headings = [f"{each}, h = {step}" for step in horizons for each in ("R² (%)", heading)]
    meaning = conclusion.horizon_meaning(screen)
    aside = [f"At horizon h, the target is {meaning}."] * bool(meaning) + printing.legend(screen, doubts)[:1]
    headings += [" ".join(aside)] * bool(aside)
    marked = {
        (down, 2 + 2 * at)
        for down, row in enumerate(wide, 1)
        for at, step in enumerate(horizons)
        if (row[0], step) in doubts
    }
    about = [("Verdict", str(screen.verdict(alpha))), *(("Data", each) for each in sources), *screen.facts().items()]
    about += [
        (name, conclusion.about_p_value(screen, each))
        for each, name in conclusion.p_value_names(screen, screen.by_bootstrap).items()
    ]
    about += [
        ("Warning" if isinstance(note, Caution) else "Note", note) for note in conclusion.data_notes(screen, alpha)
    ]
    about += [(each.title, text) for each in exhibits for text in (each.lead, *each.remarks)]
    about += [("Made with", f"nestdash {__version__}"), ("Method", CITATION)]
    output = io.BytesIO()
    with load("xlsxwriter").Workbook(output, {"in_memory": True}) as book:
        _sheet(book, "Table", [screen.plan.noun.capitalize(), *headings], wide, [40, 20], marked)
        _sheet(book, "Results", names, parts[0], [40, 9, 9, 18])
        if parts[1]:
            _sheet(book, "Together", ["test", *names[1:]], parts[1], [40, 9, 9, 18])
        for each in (each for each in exhibits if not each.refused):
            flat = each.numbers.reset_index()
            _sheet(book, each.sheet, list(flat.columns), flat.to_numpy().tolist(), [28, 20])
        _sheet(book, "About", ["item", "value"], about, [20, 120])
    return output.getvalue()


def script(screen: Screen, dataset: Dataset, alpha: float = 0.05, reporting: Reporting | None = None) -> str:
    plan = screen.plan
    draws = {} if plan.kind == "forecasts" else {"replications": screen.replications, "seed": screen.seed}
    lines = [
        *opening(dataset),
        f"result = {call(plan.function, ['frame'], plan.arguments | draws)}",
        "",
        f"print(result.to_text(alpha={alpha!r}))",
        'print(*table.notes, sep="\\n")',
    ]
    if reporting is not None:
        lines.append(printed_exhibits({"alpha": alpha} | reporting.changes()))
    return "\n".join(lines) + "\n"
