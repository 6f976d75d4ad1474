"""Booktabs tables, and the models' equations."""

from collections.abc import Iterable, Sequence

from nestdash.about import DOI, __version__
from nestdash.export import exhibit_latex
from nestdash.export.analysis import Analysis
from nestdash.export.equations import equations
from nestdash.export.escaping import escape, paragraph
from nestdash.export.facts import search_facts, tests_notes
from nestdash.inference import other_tests
from nestdash.inference.other_results import INAPPLICABLE
from nestdash.labels import UNDEFINED, typeset
from nestdash.verdicts import survival

__all__ = ["equations", "escape", "table"]

_HEADINGS = {"Bootstrap p-value": "Bootstrap $p$", "Textbook p-value": "Textbook $p$", "p-value": "$p$-value"}


def _number(cell: str) -> str:
    return "" if cell == UNDEFINED else "$" + cell.replace("−", "-").replace(",", "{,}") + "$"


def _environment(caption: str, headings: Sequence[str], rows: Iterable[Sequence[str]], notes: Iterable[str]) -> str:
    """`rows` and `notes` are LaTeX already."""
    lines = [
        r"\begin{table}[htbp]",
        r"\centering\small",
        rf"\caption{{{caption}}}",
        rf"\begin{{tabular}}{{l{'r' * len(headings)}}}",
        r"\toprule",
        " & ".join(["Test", *(_HEADINGS.get(each, each) for each in headings)]) + r" \\",
        r"\midrule",
        *(" & ".join(row) + r" \\" for row in rows),
        r"\bottomrule",
        r"\end{tabular}",
        r"\par\medskip",
        r"\begin{minipage}{0.9\linewidth}\footnotesize\raggedright",
        *notes,
        r"\end{minipage}",
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"


def _results(analysis: Analysis) -> str:
    result = analysis.result
    cells = result.cells(analysis.bootstrap)
    rows = [[typeset(name).replace("–", "--"), *map(_number, row.values())] for name, row in cells.items()]
    columns = [f"Columns: {', '.join(analysis.columns)}."] if analysis.columns else []
    notes = [f"{name}: {value}." for name, value in result.facts().items()]
    notes += [*columns, *analysis.dataset.provenance, *analysis.warnings]
    if result.forecasts.nested:
        caption = "Tests of equal predictive accuracy in nested models"
        notes.append(f"One-sided tests of Pitarakis (2023, doi:{DOI}), computed with nestdash {__version__}.")
    else:
        caption = "Test of equal predictive accuracy in models that are not nested"
        notes.append(f"Two-sided, with the small-sample correction, computed with nestdash {__version__}.")
        notes += result.undefined.values()
    if analysis.bootstrap is not None:
        notes.append("The wild bootstrap is nestdash's addition to the paper.")
    if (trials := analysis.trials) and trials.failed(analysis.alpha):
        notes.append(f"The rejection is fragile. {survival.why(trials, analysis.alpha)}")
    notes += [f"{name}: {value}." for name, value in survival.facts(trials, analysis.alpha).items()]
    notes += search_facts(analysis).values()
    return _environment(caption, list(cells["dm"]), rows, map(paragraph, dict.fromkeys(notes)))


def _peer_cell(heading: str, cell: str) -> str:
    if heading == "Leans to":
        return cell.partition(" ")[0].replace(UNDEFINED, "")
    value = cell.removesuffix(INAPPLICABLE)
    return "--".join(map(_number, value.split(" to "))) + r"\rlap{$^\dagger$}" * (value != cell)


def _other_tests(analysis: Analysis) -> str:
    cells = other_tests.cells(analysis.tests)
    rows = [[escape(name.removesuffix(" loss")), *map(_peer_cell, row, row.values())] for name, row in cells.items()]
    marked = any(r"\dagger" in cell for row in rows for cell in row)
    notes = [r"$^\dagger$ The textbook $p$-value does not apply."] * marked + [*map(paragraph, tests_notes(analysis))]
    return _environment("More tests of the same forecasts", list(next(iter(cells.values()))), rows, notes)


def table(analysis: Analysis) -> str:
    """`table` environments for a document that loads booktabs: the results, the other tests, and the exhibits."""
    more = exhibit_latex.tables(analysis.exhibits)
    return f"% Needs \\usepackage{{booktabs}}\n{_results(analysis)}\n{_other_tests(analysis)}\n{more}"
