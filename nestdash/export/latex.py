"""A booktabs table, and the models' equations."""

import unicodedata

from nestdash.about import DOI, __version__
from nestdash.analysis import Analysis
from nestdash.data.terms import Term
from nestdash.labels import UNDEFINED, typeset

_SPECIAL = {char: f"\\{char}" for char in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
}
_SIGNS = {
    "-": "-{}",
    "`": r"\`{}",
    "–": "--",
    "−": "$-$",
    "S̄": r"$\bar{\mathcal{S}}$",
    "⁰": "$^0$",
    "²": "$^2$",
    "₀": "$_0$",
    "₁": "$_1$",
    "₂": "$_2$",
    "π": r"$\pi$",
    "λ": r"$\lambda$",
    "τ": r"$\tau$",
    "α": r"$\alpha$",
    "β": r"$\beta$",
    "φ": r"$\phi$",
    "Δ": r"$\Delta$",
    "ß": r"\ss{}",
    "ø": r"\o{}",
    "£": r"\pounds{}",
    "“": "``",
    "”": "''",
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0308\u030a\u030c\u0327", "`'^~=\"rvc", strict=True))


def escape(text: str) -> str:
    """Text that plain pdfLaTeX prints as it stands. A character it has no glyph for becomes its code point."""

    def one(char: str) -> str:
        base, *marks = list(unicodedata.normalize("NFD", char))
        if char in _SPECIAL or char in _SIGNS:
            return _SPECIAL.get(char) or _SIGNS[char]
        if char.isascii():
            return char if char.isprintable() else " "
        if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
            return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
        return f"[U+{ord(char):04X}]"

    return _SIGNS["S̄"].join("".join(map(one, part)) for part in text.split("S̄"))


def _number(cell: str) -> str:
    return "" if cell == UNDEFINED else "$" + cell.replace("−", "-").replace(",", "{,}") + "$"


def table(analysis: Analysis) -> str:
    """A `table` environment for a document that loads booktabs."""
    result = analysis.result
    cells = result.cells(analysis.bootstrap)
    headings = list(cells["dm"])
    rows = [" & ".join([typeset(name).replace("–", "--"), *map(_number, row.values())]) for name, row in cells.items()]
    columns = [f"Columns: {', '.join(analysis.columns)}."] if analysis.columns else []
    notes = [f"{name}: {value}." for name, value in result.facts().items()]
    notes += [*columns, *analysis.dataset.provenance, *analysis.warnings]
    notes.append(f"One-sided tests of Pitarakis (2023, doi:{DOI}), computed with nestdash {__version__}.")
    if analysis.bootstrap is not None:
        notes.append("The wild bootstrap is nestdash's addition to the paper.")
    lines = [
        r"% Needs \usepackage{booktabs}",
        r"\begin{table}[htbp]",
        r"\centering\small",
        r"\caption{Tests of equal predictive accuracy in nested models}",
        rf"\begin{{tabular}}{{l{'r' * len(headings)}}}",
        r"\toprule",
        " & ".join(["Test", *headings]).replace("Bootstrap p-value", "Bootstrap $p$").replace("p-value", "$p$-value")
        + r" \\",
        r"\midrule",
        *(rf"{row} \\" for row in rows),
        r"\bottomrule",
        r"\end{tabular}",
        r"\par\medskip",
        r"\begin{minipage}{0.9\linewidth}\footnotesize\raggedright",
        *map(escape, notes),
        r"\end{minipage}",
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"


def _term(term: Term, ahead: int = 0) -> str:
    """A term in KaTeX, which takes any letter."""
    offset = ahead - term.lag
    date = f"t{offset:+d}" if offset else "t"
    if term.column is None:
        return f"({date})/T" if offset else "t/T"
    name = "".join(_SPECIAL.get(char, char if char.isprintable() else " ") for char in term.column)
    prefix = {"level": "", "log": r"\log ", "diff": r"\Delta ", "dlog": r"\Delta\log ", "pct": r"\%\Delta "}
    return rf"{prefix[term.transform]}\text{{{name}}}_{{{date}}}"


def equations(target: Term, small: list[Term], extra: list[Term], horizon: int, intercept: bool) -> str:
    """Eqs. 1 and 2 for these terms, aligned."""

    def slopes(letter: str, terms: list[Term]) -> list[str]:
        return [rf"{letter}_{{{i}}}\,{_term(term)}" for i, term in enumerate(terms, 1)]

    shared = [r"\mu"] * intercept + slopes(r"\delta", small)
    sides = {
        "Small": [*shared, f"v_{{t+{horizon}}}"],
        "Large": [*shared, *slopes(r"\beta", extra), f"u_{{t+{horizon}}}"],
    }
    rows = [rf"&\textsf{{{name}}} & {_term(target, horizon)} &= {' + '.join(parts)}" for name, parts in sides.items()]
    return r"\begin{aligned}" + r" \\ ".join(rows) + r"\end{aligned}"
