"""A Python script that gives the numbers on screen. Users' text enters it only through `repr`."""

from collections.abc import Iterable
from typing import Any

from nestdash.about import __version__
from nestdash.export.analysis import Analysis, Dataset
from nestdash.spec.description import OPTIONS, Comparison


def call(function: str, positional: Iterable[str], keywords: dict[str, Any]) -> str:
    arguments = [*positional, *(f"{name}={value!a}" for name, value in keywords.items())]
    return f"nestdash.{function}(\n" + "".join(f"    {argument},\n" for argument in arguments) + ")"


def keywords(comparison: Comparison, fitted: bool = True) -> dict[str, Any]:
    """Every option that applies, but for those left empty."""
    given = comparison.keywords(fitted).items()
    return {name: value for name, value in given if value or OPTIONS[name].default or name in comparison.changes()}


def printed_exhibits(keywords: dict[str, Any], *positional: str) -> str:
    arguments = ", ".join([*positional, *(f"{name}={value!a}" for name, value in keywords.items())])
    return f'print("", *result.exhibits({arguments}), sep="\\n\\n")'


def opening(dataset: Dataset, *modules: str) -> list[str]:
    """A script's first lines, which import these modules of nestdash and load `table` and `frame`."""
    remarks = {
        "read_table": "# Run this in the folder that holds the data file.",
        "load_fred": "# The end date is pinned. If FRED revises a series or is down, the notes below will differ.",
        "load_example": "# The example ships with nestdash.",
    }
    start, end = (None if day is None else day.isoformat() for day in dataset.dates)
    return [
        f'"""Reproduces an analysis made with nestdash {__version__}."""',
        "",
        "import nestdash",
        *(f"import nestdash.{module}" for module in modules),
        "",
        remarks[dataset.loader],
        f"table = {call(dataset.loader, map(ascii, dataset.arguments), dataset.options)}",
        f"frame = table.frame.loc[{start!r}:{end!r}]" if start or end else "frame = table.frame",
    ]


def script(analysis: Analysis) -> str:
    result = analysis.result
    if result.forecasts.sample is None:
        function = "compare_errors" if result.forecasts.actual is None else "compare_forecasts"
        columns = (f"frame[{name!a}]" for name in analysis.columns)
        comparison = call(function, columns, keywords(result.comparison, fitted=False))
    else:
        comparison = call("compare", ["frame"], keywords(result.comparison))
    others = analysis.test_settings | ({"replications": None} if analysis.bootstrap is None else {})
    lines = [
        *opening(analysis.dataset),
        f"result = {comparison}",
        f"bootstrap = {'None' if analysis.bootstrap is None else 'result.bootstrap()'}",
        f"tests = {call('peers.all_tests', ['result.forecasts'], others)}",
        "",
        f"print(result.to_text(alpha={analysis.alpha!r}, bootstrap=bootstrap))",
        'print(*(note for note in table.notes if note not in result.notes), sep="\\n")',
        'print("More tests", nestdash.peers.to_text(tests), sep="\\n")',
    ]
    if analysis.exhibits:
        lines.append(printed_exhibits(analysis.reporting.changes(), repr(analysis.alpha), "frame"))
    if analysis.search is not None:
        lines.append('print(f"\\nSearch-adjusted p-value: {result.search_adjusted():.3f}")')
    return "\n".join(lines) + "\n"
