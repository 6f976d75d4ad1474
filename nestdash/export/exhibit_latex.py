"""Exhibits as booktabs tables."""

import re
from collections.abc import Iterable, Sequence

import pandas as pd

from nestdash.about import __version__
from nestdash.export.escaping import escape, paragraph
from nestdash.inference.exhibits import Exhibit
from nestdash.many.conclusion import shortened

_ACROSS, _DOWN, _LABEL, _HEADING = 5, 44, 30, 20  # columns and lines of one float, and letters
_NOTE_LETTERS = 125  # of the notes, in the height of one line
_WIDE = 12  # letters of a cell or a heading, beyond which fewer columns fit


def _text(text: str) -> str:
    return re.sub(r"\[U\+2020\]", r"$^\\dagger$", text)


def _cell(text: str) -> str:
    value = _text(escape(text.removesuffix("†"))).replace("(---)", r"(\makebox[2.28em]{---})")
    return value + r"\rlap{$^\dagger$}" * text.endswith("†")


def _lines(panels: dict[str, pd.DataFrame], columns: Sequence[str]) -> list[str]:
    lines: list[str] = []
    for name, part in panels.items():
        span = rf"\multicolumn{{{1 + len(columns)}}}{{@{{}}l}}{{\textit{{{escape(name)}}}}} \\"
        lines += [(r"\midrule " if lines else "") + span] * bool(name)
        for label, row in part[list(columns)].iterrows():
            name = "{" + escape(shortened(str(label).replace("`", ""), _LABEL)) + "}"
            lines.append(" & ".join([name, *map(_cell, row)]) + r" \\")
    return lines


def _table(exhibit: Exhibit, more: Iterable[str]) -> list[str]:
    notes = [exhibit.lead, *exhibit.remarks, *more, f"Computed with nestdash {__version__}."]
    notes, every = [_text(paragraph(each.replace("`", ""))) for each in notes], list(exhibit.cells.columns)
    widest = max(len(each) for each in (*every, *exhibit.cells.to_numpy().ravel()))
    across, floats = _ACROSS if widest <= _WIDE else 3, []
    for columns in (every[start : start + across] for start in range(0, len(every), across)):
        lines = _lines(exhibit.panels, columns)
        floats += [(columns, lines[start : start + _DOWN]) for start in range(0, len(lines), _DOWN)]
    if (spare := int(_DOWN + 10 - sum(map(len, notes)) / _NOTE_LETTERS)) < len(floats[-1][1]):
        columns, lines = floats.pop()
        kept = max(min(spare, len(lines) // 2), 1)
        floats += [each for each in ((columns, lines[:-kept]), (columns, lines[-kept:])) if each[1]]
    found = []
    for number, (columns, lines) in enumerate(floats):
        ending = [r"\par\medskip", r"\begin{minipage}{\linewidth}\fontsize{7}{8}\selectfont\raggedright", *notes]
        found += [
            r"\begin{table}[htbp]",
            *[r"\addtocounter{table}{-1}"] * bool(number),
            rf"\caption{{{escape(exhibit.title)}{' (continued)' * bool(number)}}}",
            r"\smallskip\centering\fontsize{8}{9}\selectfont\setlength{\tabcolsep}{0.7em}",
            rf"\begin{{tabular}}{{@{{}}l{'r' * len(columns)}@{{}}}}",
            r"\toprule",
            " & ".join(["", *(escape(shortened(each, _HEADING)) for each in columns)]) + r" \\",
            r"\midrule",
            *(line.removeprefix(r"\midrule ") if at == 0 else line for at, line in enumerate(lines)),
            r"\bottomrule",
            r"\end{tabular}",
            *[*ending, r"\end{minipage}"] * (number == len(floats) - 1),
            r"\end{table}",
            *[r"\clearpage"] * (len(floats) > 4),  # LaTeX can hold back only so many floats
        ]
    return found


def tables(exhibits: Iterable[Exhibit], notes: Sequence[str] = ()) -> str:
    """For a document that loads booktabs. `notes` go under each. One that cannot be made is a comment."""
    parts = (
        [f"% {escape(each.title)}: {escape(each.lead)}"] if each.refused else _table(each, notes) for each in exhibits
    )
    return "".join(f"{line}\n" for part in parts for line in part)
