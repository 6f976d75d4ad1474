"""A table of many comparisons as a workbook, and as a script that gives the same numbers."""

import io
import math
from collections.abc import Iterable, Sequence
from typing import Any

from nestdash.about import CITATION, __version__
from nestdash.export.analysis import Dataset
from nestdash.export.script import call, opening
from nestdash.imports import load
from nestdash.many import conclusion, printing
from nestdash.many.screen import Screen


def _sheet(book: Any, name: str, headings: Sequence[str], rows: Iterable[Sequence[Any]], widths: Sequence[int]) -> None:
    """Text is written as text, so that none can become a formula or a link."""
    sheet, bold = book.add_worksheet(name), book.add_format({"bold": True, "bottom": 1})
    decimals = book.add_format({"num_format": "0.0000"})
    sheet.freeze_panes(1, 1)
    for across, heading in enumerate(headings):
        sheet.set_column(across, across, widths[min(across, len(widths) - 1)])
        sheet.write_string(0, across, heading, bold)
    for down, row in enumerate(rows, 1):
        for across, value in enumerate(row):
            if isinstance(value, str):
                sheet.write_string(down, across, value)
            elif math.isfinite(value):
                sheet.write_number(down, across, value, None if headings[across] in ("horizon", "n") else decimals)


def workbook(
    screen: Screen, column: str = "adjusted_p_value", sources: Sequence[str] = (), alpha: float = 0.05
) -> bytes:
    """The table as it is printed, every cell's numbers at full precision, and the settings. Built in memory."""
    parts = [part.reset_index().to_numpy().tolist() for part in printing.with_overall(screen, alpha)]
    names = ["candidate", "horizon", *screen.summary(alpha).columns]
    heading, horizons = conclusion.p_value_names(screen, screen.by_bootstrap)[column], screen.plan.horizons
    wide = []
    for part in parts:
        found = {(row[0], row[1]): (100 * row[names.index("r2_oos")], row[names.index(column)]) for row in part}
        for label in dict.fromkeys(label for label, _ in found):
            wide.append([label, *(each for step in horizons for each in found.get((label, step), ("", "")))])
    headings = [f"{each}, h = {step}" for step in horizons for each in ("R² (%)", heading)]
    about = [("Verdict", str(screen.verdict(alpha))), *(("Data", each) for each in sources), *screen.facts().items()]
    about += [
        (name, conclusion.about_p_value(screen, each))
        for each, name in conclusion.p_value_names(screen, screen.by_bootstrap).items()
    ]
    about += [("Note", note) for note in conclusion.data_notes(screen)]
    about += [("Made with", f"nestdash {__version__}"), ("Method", CITATION)]
    output = io.BytesIO()
    with load("xlsxwriter").Workbook(output, {"in_memory": True}) as book:
        _sheet(book, "Table", [screen.plan.noun.capitalize(), *headings], wide, [40, 20])
        _sheet(book, "Results", names, parts[0], [40, 9, 9, 18])
        if parts[1]:
            _sheet(book, "Together", ["test", *names[1:]], parts[1], [40, 9, 9, 18])
        _sheet(book, "About", ["item", "value"], about, [20, 120])
    return output.getvalue()


def script(screen: Screen, dataset: Dataset, alpha: float = 0.05) -> str:
    plan = screen.plan
    draws = {} if plan.kind == "forecasts" else {"replications": screen.replications, "seed": screen.seed}
    lines = [
        *opening(dataset),
        f"result = {call(plan.function, ['frame'], plan.arguments | draws)}",
        "",
        f"print(result.to_text(alpha={alpha!r}))",
        'print(*table.notes, sep="\\n")',
    ]
    return "\n".join(lines) + "\n"
