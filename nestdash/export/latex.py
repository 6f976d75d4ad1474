"""A booktabs table, and the models' equations."""

from nestdash.about import DOI, __version__
from nestdash.analysis import Analysis
from nestdash.export.equations import equations
from nestdash.export.escaping import escape, paragraph
from nestdash.labels import UNDEFINED, typeset

__all__ = ["equations", "escape", "table"]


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
        *map(paragraph, notes),
        r"\end{minipage}",
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"
