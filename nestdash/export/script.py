"""A Python script that gives the numbers on screen. Users' text enters it only through `repr`."""

from collections.abc import Iterable
from typing import Any

from nestdash.about import __version__
from nestdash.analysis import Analysis


def _call(function: str, positional: Iterable[str], keywords: dict[str, Any]) -> str:
    arguments = [*positional, *(f"{name}={value!a}" for name, value in keywords.items())]
    return f"nestdash.{function}(\n" + "".join(f"    {argument},\n" for argument in arguments) + ")"


def script(analysis: Analysis) -> str:
    dataset, result = analysis.dataset, analysis.result
    forecasts, sample = result.forecasts, result.forecasts.sample
    settings = {"horizon": forecasts.horizon, **vars(result.tuning), "variance": result.variance}
    settings |= {"lags": result.lags} if result.variance == "nw" else {}
    if sample is None:
        function = "compare_errors" if forecasts.actual is None else "compare_forecasts"
        comparison = _call(function, (f"frame[{name!a}]" for name in analysis.columns), settings)
    else:
        models: dict[str, Any] = {
            "target": str(sample.target),
            "small": list(map(str, sample.small)),
            "extra": list(map(str, sample.extra)),
        }
        models |= {"intercept": sample.design.intercept, "pi0": forecasts.pi0}
        comparison = _call("compare", ["frame"], models | settings)
    remarks = {
        "read_table": "# Run this in the folder that holds the data file.",
        "load_fred": "# The end date is pinned. If FRED revises a series or is down, the notes below will differ.",
        "load_example": "# The example ships with nestdash.",
    }
    start, end = (None if day is None else day.isoformat() for day in dataset.dates)
    lines = [
        f'"""Reproduces an analysis made with nestdash {__version__}."""',
        "",
        "import nestdash",
        "",
        remarks[dataset.loader],
        f"table = {_call(dataset.loader, map(ascii, dataset.arguments), dataset.options)}",
        f"frame = table.frame.loc[{start!r}:{end!r}]" if start or end else "frame = table.frame",
        f"result = {comparison}",
        f"bootstrap = {'None' if analysis.bootstrap is None else 'result.bootstrap()'}",
        "",
        f"print(result.to_text(alpha={analysis.alpha!r}, bootstrap=bootstrap))",
        'print(*table.notes, sep="\\n")',
    ]
    return "\n".join(lines) + "\n"
