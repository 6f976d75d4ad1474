"""A table as text and as HTML."""

import math
import textwrap
from collections.abc import Iterable
from html import escape
from itertools import accumulate, product

import pandas as pd

from nestdash.data.caution import REMARKS, Caution
from nestdash.labels import UNDEFINED, format_number, format_p
from nestdash.many import conclusion, marks
from nestdash.many.cells import Cells
from nestdash.many.marks import Marks

_LABEL_WIDTH = 32  # a longer label has a line to itself
_LINE = 110
_OF_NORMAL_P_VALUES = {
    REMARKS[code] for code in ("hom_horizon", "overlap", "window_drives", "window_hides", "close_windows")
}


def with_overall(screen: Cells, alpha: float) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The summary; and, if there are candidates to take together, the overall tests under their full names."""
    overall = screen.overall().rename(index=conclusion.OVERALL, level="test")
    return screen.summary(alpha), overall if len(screen.plan.labels) > 1 else overall.iloc[:0]


def cells(screen: Cells, table: pd.DataFrame, alpha: float = 0.05) -> pd.DataFrame:
    """A summary's numbers as text, under their headings, with a mark on each fragile rejection."""
    shown = {
        "n": table["n"].map(lambda n: UNDEFINED if math.isnan(n) else f"{n:,.0f}"),
        "R² (%)": table["r2_oos"].map(lambda r2: format_number(100 * r2, 2)),
        "S̄ adj." if screen.nested else "DM": table["statistic"].map(lambda value: format_number(value, 2)),
    }
    names = conclusion.p_value_names(screen, screen.by_bootstrap)
    for column, heading in names.items():
        marked = table.index.isin(list(marks.doubts(screen, table, column, alpha)))
        shown[heading] = table[column].map(format_p).astype(object) + [marks.MARK * int(each) for each in marked]
    return pd.DataFrame(shown)


def fragile(
    screen: Cells, tables: Iterable[pd.DataFrame], columns: Iterable[str], alpha: float, stars: float = 0
) -> Marks:
    """The reasons for the marks in these tables' columns of p-values."""
    found: Marks = {}
    for table, column in product(tables, columns):
        for place, reasons in marks.doubts(screen, table, column, alpha, stars).items():
            found[place] = list(dict.fromkeys([*found.get(place, ()), *reasons]))
    return found


def legend(screen: Cells, doubts: Marks) -> list[str]:
    """What the mark means, and each reason after its cells. Nothing, if no cell has one."""
    if not doubts:
        return []
    shared = [reason for reason in next(iter(doubts.values())) if all(reason in each for each in doubts.values())]
    own = {place: [each for each in reasons if each not in shared] for place, reasons in doubts.items()}
    return [f"{marks.MARK} {marks.LEGEND}{': ' * bool(shared)}{'; '.join(shared)}.", *_by_remark(screen, own)]


def remarks(screen: Cells, *tables: pd.DataFrame, resampled: bool = False, but: Marks | None = None) -> list[str]:
    """Each remark once, after the cells that it is about.

    Those that `resampled` p-values answer are left out, and so are the reasons that a legend gives, in `but`.
    """
    found = {
        place: [
            each
            for each in ([text] if place in screen.failures else text.split("; "))
            if each and each not in (but or {}).get(place, ()) and not (resampled and each in _OF_NORMAL_P_VALUES)
        ]
        for table in tables
        for place, text in zip(table.index, table["remarks"], strict=True)
    }
    return _by_remark(screen, found)


def _by_remark(screen: Cells, said: Marks) -> list[str]:
    places: dict[str, dict[str, list[int]]] = {}
    for (label, horizon), each in said.items():
        for remark in each:
            places.setdefault(remark, {}).setdefault(label, []).append(horizon)

    def about(rows: dict[str, list[int]]) -> str:
        if sum(map(len, rows.values())) == len(screen.results) > 1 and set(rows) <= set(screen.plan.labels):
            return "Every cell"
        at = [f" (h = {', '.join(map(str, steps))})" * (steps != screen.plan.horizons) for steps in rows.values()]
        alike = len(set(at)) == 1  # and then said once, at the end
        where = [conclusion.shortened(label) + steps * (not alike) for label, steps in zip(rows, at, strict=True)]
        shown = max(1, sum(length <= _LINE for length in accumulate(map(len, where))))
        return ", ".join(where[:shown]) + f" and {len(where) - shown} more" * (len(where) > shown) + at[0] * alike

    return [f"{about(rows)}: {remark.removesuffix('.')}." for remark, rows in places.items()]


def _footnotes(screen: Cells, alpha: float, *tables: pd.DataFrame) -> list[str]:
    names = conclusion.p_value_names(screen, screen.by_bootstrap)
    doubts = fragile(screen, tables, names, alpha)
    return [
        f"{names['adjusted_p_value']}: {conclusion.about_p_value(screen, 'adjusted_p_value')}.",
        *[" ".join(legend(screen, doubts))] * bool(doubts),
        *(f"Remark: {each}" for each in remarks(screen, *tables, but=doubts)),
        *(
            f"{'Warning' if isinstance(each, Caution) else 'Note'}: {each}"
            for each in conclusion.data_notes(screen, alpha)
        ),
    ]


def _caption(screen: Cells) -> list[str]:
    return [f"At horizon h, the target is {meaning}."] if (meaning := conclusion.horizon_meaning(screen)) else []


def text(screen: Cells, alpha: float) -> str:
    tables = with_overall(screen, alpha)
    body, overall = (cells(screen, each, alpha) for each in tables)
    labels = [label for label, _ in (*body.index, *overall.index)]
    width = max(len(label) for label in (*labels, screen.plan.noun) if len(label) <= _LABEL_WIDTH)

    def line(label: str, horizon: object, values: list[str]) -> str:
        # The bar over S takes no room, and a mark hangs in the gap after its number.
        sizes = [
            max(len(heading), 7) + 2 + value.count("\u0304")
            for heading, value in zip(body.columns, values, strict=True)
        ]
        numbers = (
            f"{horizon:>4}"
            + "".join(
                (value if value.endswith(marks.MARK) else f"{value} ").rjust(size)
                for value, size in zip(values, sizes, strict=True)
            ).rstrip()
        )
        return f"{label}\n{'':{width}}{numbers}" if len(label) > width else f"{label:{width}}{numbers}"

    def lines(part: pd.DataFrame) -> list[str]:
        before = [None, *(label for label, _ in part.index)]
        rows = zip(part.index, before, part.to_numpy().tolist(), strict=False)
        return [line("" if label == last else label, horizon, values) for (label, horizon), last, values in rows]

    head = line(screen.plan.noun.capitalize(), "h", list(body.columns))
    blocks = [
        [textwrap.fill(str(conclusion.verdict(screen, alpha)), _LINE)],
        [*_caption(screen), head, *lines(body)],
        lines(overall),
        [f"{name:<20}{value}" for name, value in conclusion.facts(screen).items()],
        [textwrap.fill(each, _LINE, subsequent_indent="  ") for each in _footnotes(screen, alpha, *tables)],
    ]
    return "\n\n".join("\n".join(block) for block in blocks if block)


def html(screen: Cells, alpha: float) -> str:
    tables = with_overall(screen, alpha)
    shown = pd.concat([cells(screen, each, alpha) for each in tables if len(each)])
    with pd.option_context("display.max_colwidth", None):
        table = shown.rename_axis([screen.plan.noun.capitalize(), "h"]).to_html(border=0)
        facts = pd.Series(conclusion.facts(screen)).to_frame().to_html(header=False, border=0)
    caption = "".join(f"<p>{each}</p>" for each in _caption(screen))
    items = "".join(f"<li>{escape(each)}</li>" for each in _footnotes(screen, alpha, *tables))
    # The classes keep a notebook from typesetting a column name that holds dollar signs.
    return (
        '<div class="tex2jax_ignore mathjax_ignore" style="overflow-wrap: anywhere">'
        f"<p><b>{escape(str(conclusion.verdict(screen, alpha)))}</b></p>{caption}{table}{facts}<ul>{items}</ul></div>"
    )
