"""A table of many comparisons for a paper: booktabs, stars and a note."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

import pandas as pd

from nestdash.about import __version__
from nestdash.data.caution import Caution
from nestdash.export import exhibit_latex
from nestdash.export.escaping import escape, paragraph
from nestdash.inference.exhibits import Exhibit
from nestdash.many import conclusion, printing
from nestdash.many.marks import Marks
from nestdash.many.screen import Screen

STARS = (0.10, 0.05, 0.01)
_ACROSS = 5  # horizons in one float
# The lines that fit an article's page, and the sizes of the rows and the note. A tall table's do not follow the class.
_USUAL = 38, r"\footnotesize", r"\scriptsize"
_TALL = 51, r"\fontsize{8}{9.5}\selectfont", r"\fontsize{7}{8}\selectfont"
_NOTE_LETTERS = 110  # of the note, in the height of one line
_LINE_EM, _LETTER_EM, _BESIDE_EM, _BELOW_EM = 40, 0.5, 9.4, 5.2  # at \footnotesize, in an article's text width
_LABEL_LENGTH = 160
_MAX_REMARKS = 6
# The arguments are R², the stars, the p-value and a mark of doubt. Stars and mark take no room, so decimals line up.
_STARRED = r"$#1$\makebox[1.3em][l]{$^{#2#4}$}"
_BESIDE = rf"\def\cell#1#2#3#4{{{_STARRED}\makebox[3.9em][r]{{#3}}}}"
_BELOW = rf"\def\cell#1#2#3#4{{\begin{{tabular}}[t]{{@{{}}r@{{}}}}{_STARRED}\\#3\hspace{{0.9em}}\end{{tabular}}}}"


def _cell(row: Any, column: str, fragile: bool) -> str:
    r2, p_value = 100 * row["r2_oos"], row[column]
    if math.isnan(row["n"]):
        return r"---\hspace{1.3em}"
    number = "" if math.isnan(r2) else "{<}{-99}" if r2 < -99.99 else f"{r2:z.2f}"
    shown = "" if math.isnan(p_value) else "(${<}.001$)" if p_value < 0.001 else f"({p_value:.3f})"
    stars, mark = "*" * sum(p_value <= level for level in STARS), r"\dagger" * fragile
    return rf"\cell{{{number}}}{{{stars}}}{{{shown}}}{{{mark}}}"


def _label(text: str) -> str:
    """Backticks only quote a name, and a reader does not need them."""
    return conclusion.shortened(text.replace("`", ""), _LABEL_LENGTH)


def _breakable(label: str, letters: int) -> str:
    return " ".join(
        r"\allowbreak{}".join(map(escape, word)) if len(word) > letters else escape(word) for word in label.split()
    )


def _pages(labels: Sequence[str], letters: int, least: int, reserved: float, lines: int) -> list[list[str]]:
    """The rows of each float. The last one keeps `reserved` lines for the overall tests and the note."""

    def height(page: Sequence[str]) -> float:
        lengths = (len(escape(_label(label)).replace("\\", "")) for label in page)
        return sum(max(least, math.ceil(length / letters)) + 0.22 for length in lengths)

    pages: list[list[str]] = [[]]
    for label in labels:
        if height([*pages[-1], label]) > lines:
            pages.append([])
        pages[-1].append(label)
    *full, last = pages
    split = next((row for row in range(len(last)) if height(last[row:]) + reserved <= lines), len(last) - 1)
    split = split and max(split, len(last) // 2)
    return [page for page in (*full, last[:split], last[split:]) if page]


def _note(screen: Screen, column: str, sources: Sequence[str], alpha: float, doubts: Marks) -> list[str]:
    benchmark = "benchmark" if screen.plan.kind == "forecasts" else "small model"
    said = [
        f"Out-of-sample R² against the {benchmark}, in per cent. In parentheses are "
        f"{conclusion.about_p_value(screen, column)}. *, ** and *** mark p-values of at most 0.10, 0.05 and 0.01."
    ]
    if screen.pools and len(screen.plan.labels) > 1:
        allowance = " The p-values of the last two rows allow only for the horizons." * (column == "adjusted_p_value")
        own = ", with its own normal p-value" * (column in ("p_value", "cw_p_value"))
        said.append(f"The last row is Gonzalo and Pitarakis's (2024) test that any predictor helps{own}.{allowance}")
    said += printing.legend(screen, doubts)[: _MAX_REMARKS + 1]
    said += [f"{name}: {value.replace('`', '')}." for name, value in screen.facts().items()]
    resampled = screen.by_bootstrap and column in ("adjusted_p_value", "bootstrap_p_value")
    remarks = printing.remarks(screen, *printing.with_overall(screen, alpha), resampled=resampled, but=doubts)
    alerts = (note for note in conclusion.data_notes(screen, alpha) if isinstance(note, Caution))
    warnings = [each for each in alerts if not each.endswith(tuple(sources))][:_MAX_REMARKS]
    said += [
        *remarks[:_MAX_REMARKS],
        *dict.fromkeys([*screen.notes, *warnings, *sources]),
        f"Computed with nestdash {__version__}.",
    ]
    return [paragraph(each.replace("`", "")) for each in said]


def _float(
    screen: Screen, horizons: Sequence[int], shape: str, size: str, blocks: list[list[str]], continued: bool
) -> list[str]:
    caption = f"Out-of-sample $R^2$ (\\%) and tests of predictive accuracy{' (continued)' * continued}"
    headings = [screen.plan.noun.capitalize(), *(rf"\multicolumn{{1}}{{c}}{{$h = {step}$}}" for step in horizons)]
    meaning = "Sum of $h$ periods" if screen.plan.base.cumulative else "Single period $t+h$"
    spanning = rf" & \multicolumn{{{len(horizons)}}}{{c}}{{{meaning}}} \\"
    return [
        r"\begin{table}[htbp]",
        *[r"\addtocounter{table}{-1}"] * continued,
        rf"\caption{{{caption}}}",
        rf"\smallskip\centering{size}\setlength{{\tabcolsep}}{{0.4em}}",
        _BESIDE if len(horizons) <= 2 else _BELOW,
        rf"\begin{{tabular}}{{@{{}}{shape}{'r' * len(horizons)}@{{}}}}",
        r"\toprule",
        *[spanning] * bool(conclusion.horizon_meaning(screen)),
        " & ".join(headings) + r" \\",
        *(line for block in blocks if block for line in (r"\midrule", *block)),
        r"\bottomrule",
        r"\end{tabular}",
    ]


def exhibit_notes(screen: Screen, sources: Sequence[str]) -> list[str]:
    """What an exhibit needs, to stand alone."""
    facts = screen.facts()
    named = ("Target", "Small model", "Estimation", "Actual", "Benchmark", "From", "To", "Excluded", "Horizon h")
    return [*(f"{name}: {facts[name]}." for name in named if name in facts), *sources]


def table(
    screen: Screen,
    column: str = "adjusted_p_value",
    sources: Sequence[str] = (),
    alpha: float = 0.05,
    exhibits: Sequence[Exhibit] = (),
) -> str:
    """`table` environments for a document that loads booktabs: one, unless the rows or horizons overflow a page.

    `column` is the summary's p-value to show, and `sources` say where the data came from.
    """
    summary, overall = printing.with_overall(screen, alpha)
    together, every = list(overall.index.unique(0)), screen.plan.horizons
    if column == "cw_p_value":  # which the test that any helps does not have
        overall = overall.fillna({column: overall["p_value"]})
    doubts = printing.fragile(screen, (summary, overall), [column], alpha, max(STARS))
    note, floats = _note(screen, column, sources, alpha, doubts), list[list[str]]()
    for start in range(0, len(every), _ACROSS):
        horizons = every[start : start + _ACROSS]
        beside = len(horizons) <= 2
        numbers = len(horizons) * (_BESIDE_EM if beside else _BELOW_EM)
        letters = int((_LINE_EM - numbers) / _LETTER_EM)
        wraps = max(len(escape(_label(each))) for each in (*screen.plan.labels, *together)) > 0.6 * letters
        shape = rf"p{{\dimexpr\linewidth-{numbers:.1f}em\relax}}" if wraps else "l"

        def line(label: str, rows: pd.DataFrame, horizons: Sequence[int] = horizons, wraps: bool = wraps) -> str:
            cells = [
                _cell(rows.loc[label, step], column, (label, step) in doubts) if (label, step) in rows.index else ""
                for step in horizons
            ]
            name = r"\raggedright " * wraps + "{" + _breakable(_label(label), 14) + "}"
            return " & ".join([name, *cells]) + r" \\" + r" \addlinespace[2pt]" * (wraps or len(horizons) > 2)

        least = 1 if beside else 2
        reserved = (least + 0.5) * len(together) + sum(map(len, note)) / _NOTE_LETTERS
        pages = partial(_pages, screen.plan.labels, letters, least, reserved)
        lines, size, note_size = _USUAL if len(pages(_USUAL[0])) == 1 else _TALL
        for page in pages(lines):
            last = together if page[-1] == screen.plan.labels[-1] else []
            blocks = [[line(label, summary) for label in page], [line(label, overall) for label in last]]
            floats.append(_float(screen, horizons, shape, size, blocks, bool(floats)))
    floats[-1] += [
        r"\par\medskip",
        rf"\begin{{minipage}}{{\linewidth}}{note_size}\raggedright",
        *note,
        r"\end{minipage}",
    ]
    ends = [r"\end{table}", *[r"\clearpage"] * (len(floats) > 12)]  # LaTeX can hold back only so many floats
    own = "\n".join([r"% Needs \usepackage{booktabs}", *(line for each in floats for line in (*each, *ends))])
    return f"{own}\n{exhibit_latex.tables(exhibits, exhibit_notes(screen, sources))}"
