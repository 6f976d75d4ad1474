"""A table as text and as HTML."""

import math
import textwrap
from html import escape
from itertools import accumulate

import pandas as pd

from nestdash.data.caution import REMARKS, Caution
from nestdash.labels import UNDEFINED, format_number, format_p
from nestdash.many import conclusion
from nestdash.many.cells import Cells

_LABEL_WIDTH = 32  # a longer label has a line to itself
_LINE = 110
_OF_NORMAL_P_VALUES = {
    REMARKS[code] for code in ("hom_horizon", "overlap", "window_drives", "window_hides", "close_windows")
}


def with_overall(screen: Cells, alpha: float) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The summary; and, if there are candidates to take together, the overall tests under their full names."""
    overall = screen.overall().rename(index=conclusion.OVERALL, level="test")
    return screen.summary(alpha), overall if len(screen.plan.labels) > 1 else overall.iloc[:0]


def cells(screen: Cells, table: pd.DataFrame) -> pd.DataFrame:
    """A summary's numbers as text, under their headings."""
    shown = {
        "n": table["n"].map(lambda n: UNDEFINED if math.isnan(n) else f"{n:,.0f}"),
        "R² (%)": table["r2_oos"].map(lambda r2: format_number(100 * r2, 2)),
        "S̄ adj." if screen.nested else "DM": table["statistic"].map(lambda value: format_number(value, 2)),
    }
    names = conclusion.p_value_names(screen, screen.by_bootstrap)
    return pd.DataFrame(shown | {heading: table[column].map(format_p) for column, heading in names.items()})


def remarks(screen: Cells, *tables: pd.DataFrame, resampled: bool = False) -> list[str]:
    """Each remark once, after the cells that it is about; for `resampled` p-values, not those that they answer."""
    places: dict[str, dict[str, list[int]]] = {}
    for table in tables:
        for (label, horizon), text in zip(table.index, table["remarks"], strict=True):
            for remark in filter(None, [text] if (label, horizon) in screen.failures else text.split("; ")):
                places.setdefault(remark, {}).setdefault(label, []).append(horizon)

    def about(rows: dict[str, list[int]]) -> str:
        if sum(map(len, rows.values())) == len(screen.results) > 1 and set(rows) <= set(screen.plan.labels):
            return "Every cell"
        where = [
            conclusion.shortened(label) + f" (h = {', '.join(map(str, steps))})" * (steps != screen.plan.horizons)
            for label, steps in rows.items()
        ]
        shown = max(1, sum(length <= _LINE for length in accumulate(map(len, where))))
        return ", ".join(where[:shown]) + f" and {len(where) - shown} more" * (len(where) > shown)

    return [
        f"{about(rows)}: {remark.removesuffix('.')}."
        for remark, rows in places.items()
        if not (resampled and remark in _OF_NORMAL_P_VALUES)
    ]


def _footnotes(screen: Cells, *tables: pd.DataFrame) -> list[str]:
    heading = conclusion.p_value_names(screen, screen.by_bootstrap)["adjusted_p_value"]
    return [
        f"{heading}: {conclusion.about_p_value(screen, 'adjusted_p_value')}.",
        *(f"Remark: {each}" for each in remarks(screen, *tables)),
        *(f"{'Warning' if isinstance(each, Caution) else 'Note'}: {each}" for each in conclusion.data_notes(screen)),
    ]


def text(screen: Cells, alpha: float) -> str:
    tables = with_overall(screen, alpha)
    body, overall = (cells(screen, each) for each in tables)
    labels = [label for label, _ in (*body.index, *overall.index)]
    width = max(len(label) for label in (*labels, screen.plan.noun) if len(label) <= _LABEL_WIDTH)

    def line(label: str, horizon: object, values: list[str]) -> str:
        # The bar over S takes no room.
        sizes = [
            max(len(heading), 7) + 2 + value.count("\u0304")
            for heading, value in zip(body.columns, values, strict=True)
        ]
        numbers = f"{horizon:>4}" + "".join(map(str.rjust, values, sizes))
        return f"{label}\n{'':{width}}{numbers}" if len(label) > width else f"{label:{width}}{numbers}"

    def lines(part: pd.DataFrame) -> list[str]:
        before = [None, *(label for label, _ in part.index)]
        rows = zip(part.index, before, part.to_numpy().tolist(), strict=False)
        return [line("" if label == last else label, horizon, values) for (label, horizon), last, values in rows]

    head = line(screen.plan.noun.capitalize(), "h", list(body.columns))
    blocks = [
        [textwrap.fill(str(conclusion.verdict(screen, alpha)), _LINE)],
        [head, *lines(body)],
        lines(overall),
        [f"{name:<20}{value}" for name, value in conclusion.facts(screen).items()],
        [textwrap.fill(each, _LINE, subsequent_indent="  ") for each in _footnotes(screen, *tables)],
    ]
    return "\n\n".join("\n".join(block) for block in blocks if block)


def html(screen: Cells, alpha: float) -> str:
    tables = with_overall(screen, alpha)
    shown = pd.concat([cells(screen, each) for each in tables if len(each)])
    with pd.option_context("display.max_colwidth", None):
        table = shown.rename_axis([screen.plan.noun.capitalize(), "h"]).to_html(border=0)
        facts = pd.Series(conclusion.facts(screen)).to_frame().to_html(header=False, border=0)
    items = "".join(f"<li>{escape(each)}</li>" for each in _footnotes(screen, *tables))
    # The classes keep a notebook from typesetting a column name that holds dollar signs.
    return (
        '<div class="tex2jax_ignore mathjax_ignore" style="overflow-wrap: anywhere">'
        f"<p><b>{escape(str(conclusion.verdict(screen, alpha)))}</b></p>{table}{facts}<ul>{items}</ul></div>"
    )
