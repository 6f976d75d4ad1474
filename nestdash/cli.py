"""The `nestdash` command."""

import argparse
import json
import os
import sys
from collections.abc import Sequence
from typing import Any

import pandas as pd

import nestdash
from nestdash import checks, comparing, flags, paper
from nestdash.about import APP_HOME
from nestdash.errors import AmbiguousInput, InputError
from nestdash.resampling import REPLICATIONS

_READING = {
    "sheet": (str, "the workbook's sheet"),
    "header_row": (int, "the header's row, from 1; 0 for none"),
    "date_column": (str, "the column of dates; '' for none"),
    "date_order": (str, "dmy, mdy or ymd"),
    "decimal": (str, "the decimal mark"),
    "delimiter": (str, "what separates the cells"),
    "encoding": (str, "the text's encoding"),
    "id_column": (str, "the column that names the series in a long table"),
    "block": (int, "which of several stacked blocks, from 1"),
    "duplicates": (str, "first, last or mean, for repeated dates"),
}


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="nestdash", description=f"{nestdash.__doc__} Alone, opens the dashboard.")
    parser.add_argument("--version", action="version", version=f"nestdash {nestdash.__version__}")
    parser.add_argument("--port", type=int, help="the dashboard's port (default: 8501, or the next free one)")
    parser.add_argument("--no-browser", action="store_true", help="serve the dashboard without opening a browser")
    parser.set_defaults(run=_serve)
    commands = parser.add_subparsers(title="commands")

    test = commands.add_parser("test", help="compare two nested models on a file")
    test.set_defaults(run=_test)
    test.add_argument("file")
    flags.add_options(test)
    test.add_argument("--alpha", type=float, default=0.05, help="the verdict's level (default: 0.05)")
    test.add_argument("--bootstrap", type=int, nargs="?", const=REPLICATIONS, metavar="DRAWS", help="add its p-values")
    reading = test.add_argument_group("to overrule how the file is read")
    for name, (kind, text) in _READING.items():
        reading.add_argument(flags.flag(name), type=kind, help=text)
    reading.add_argument("--reverse", action="store_true", help="an undated file is newest first")

    replicate = commands.add_parser("replicate", help="recompute the paper's tables")
    replicate.set_defaults(run=_replicate)
    replicate.add_argument("tables", nargs="*", type=int, metavar="TABLE", help="1 to 9 (default: all)")
    replicate.add_argument("--literal", action="store_true", help="follow the text, not the settings that match")
    replicate.add_argument("--replications", type=int, default=paper.PAPER_REPLICATIONS, help="default: 10000")
    for command in (test, replicate):
        command.add_argument("--seed", type=int, default=0, help="of the random draws (default: 0)")
        command.add_argument("--json", action="store_true", help="print JSON")
    return parser


def _serve(options: argparse.Namespace) -> None:
    from streamlit.web import cli

    os.environ.setdefault("STREAMLIT_SERVER_ADDRESS", "localhost")
    flags = ["--server.fileWatcherType=none"]
    flags += [f"--server.port={options.port}"] if options.port else []
    flags += ["--server.headless=true"] if options.no_browser else []
    cli.main(["run", str(APP_HOME / "streamlit_app.py"), *flags], prog_name="streamlit")


def _given(options: argparse.Namespace, names: Sequence[str]) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(options, name)) is not None}


def _without_nan(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.astype(object).where(frame.notna(), None)


def _test(options: argparse.Namespace) -> None:
    table = nestdash.read_table(options.file, reverse=options.reverse, **_given(options, list(_READING)))
    comparison = flags.comparison(options)
    result = comparing.fit(comparing.sample_of(table, comparison), comparison)
    bootstrap = None if options.bootstrap is None else result.bootstrap(options.bootstrap, options.seed)
    if not options.json:
        print(result.to_text(options.alpha, bootstrap), *(f"File: {note}" for note in table.notes), sep="\n")
        return
    report = {
        "verdict": str(result.verdict(options.alpha, bootstrap)),
        "statistics": _without_nan(result.summary()).to_dict("index"),
        "bootstrap": None if bootstrap is None else _without_nan(bootstrap.to_frame()).iloc[:, 0].to_dict(),
        **{name: getattr(result, name) for name in ("n", "lags", "mse1", "mse2", "r2_oos")},
        "comparison": result.comparison.keywords(),
        "facts": result.facts(),
        "warnings": [*table.warnings, *map(str, result.warnings(options.alpha))],
        "notes": [*table.notes, *result.notes],
    }
    print(json.dumps(report, indent=2))


def _replicate(options: argparse.Namespace) -> None:
    tables = sorted({checks.whole("The table", each, 1, 9) for each in options.tables or paper.TITLES})
    reading = "literal" if options.literal else "matching"
    parts, notes = [], []
    if tables != [9]:
        parts.append(paper.recompute_cells(paper.published_cells(tables), reading, options.replications, options.seed))
    if 9 in tables:
        rates = paper.load_currencies()
        parts.append(paper.recompute_table_9(rates.frame, reading))
        notes = [*rates.notes, *([paper.ECB_CAVEAT] if any(each.origin == "ecb" for each in rates.sources) else [])]
    if options.json:
        cells = [cell for part in parts for cell in _without_nan(part).to_dict("records")]
        print(json.dumps({"reading": reading, "cells": cells, "notes": notes}, indent=2))
        return
    for part in parts:
        for number, table in part.groupby("table"):
            print(f"Table {number}. {paper.TITLES[int(str(number))]} ({reading} settings)")
            shown = table.drop(columns="table").dropna(axis=1, how="all").round(4).round({"z": 1})
            print(shown.to_string(index=False, na_rep=""), paper.agreement(table), "", sep="\n")
        if part["table"].nunique() > 1:
            print(f"All the simulated tables, {paper.agreement(part)}\n")
    print(*notes, sep="\n")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command. Bad input gives one line on standard error, and exit status 2."""
    if hasattr(sys.stdout, "reconfigure"):  # a legacy code page has no Greek letters
        sys.stdout.reconfigure(errors="replace")
    options = _parser().parse_args(arguments)
    try:
        options.run(options)
    except InputError as error:
        hint = (
            f" Add {flags.flag(error.option)} with one of: {' '.join(error.choices)}"
            if isinstance(error, AmbiguousInput)
            else ""
        )
        print(f"nestdash: {error}{hint}", file=sys.stderr)
        return 2
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
