"""The data and the comparison that a command's flags ask for."""

import argparse
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from nestdash.commands import flags
from nestdash.data.examples import EXAMPLES, load_example
from nestdash.data.fred import load_fred
from nestdash.data.headings import Headings
from nestdash.data.long_layout import PARTS
from nestdash.data.reader import read_table
from nestdash.data.roles import horizon_of
from nestdash.data.table import Table
from nestdash.data.time.alignment import SAMPLINGS
from nestdash.errors import InputError
from nestdash.many import plans
from nestdash.spec.description import OPTIONS, Comparison

_READING = {
    "sheet": (str, "the workbook's sheet"),
    "header_row": (int, "the header's row, from 1; 0 for none"),
    "date_order": (str, "dmy, mdy or ymd"),
    "decimal": (str, "the decimal mark"),
    "delimiter": (str, "what separates the cells"),
    "encoding": (str, "the text's encoding"),
    "block": (int, "which of several stacked blocks, from 1"),
    "duplicates": (str, "first, last or mean, for repeated dates"),
}
_TAKING: dict[str, dict[str, Any]] = {
    "column": {"metavar": "COLUMN"},
    "columns": {"nargs": "+", "action": "extend", "metavar": "COLUMN"},
    "rows": {"nargs": "+", "action": "extend", "metavar": "COLUMN=VALUE"},
    "flag": {"action": argparse.BooleanOptionalAction},
}
_ELSEWHERE = ("actual", "f1", "f2", "e1", "e2")


@dataclass(frozen=True)
class Inputs:
    """`comparison` is what is left to apply to the table. `origin` is File, FRED or Example."""

    table: Table
    comparison: Comparison
    origin: str
    sources: tuple[str, ...]  # for a document's note

    @property
    def columns(self) -> Headings:
        return Headings.of(self.table.frame)

    @property
    def remarks(self) -> list[str]:
        """The source's warnings and then its notes, as lines."""
        warnings = self.table.warnings
        notes = (f"{self.origin}: {note}" for note in self.table.notes if note not in warnings)
        return [*(f"Warning: {each}" for each in warnings), *notes]

    def with_remarks(self, text: str) -> str:
        """A printed result, and then the remarks that it does not already make."""
        for start in (each[:40] for each in self.table.warnings):  # the rest may be wrapped
            text = text.replace(f"Note: {start}", f"Warning: {start}")
        said = " ".join(text.split())
        new = (each for each in self.remarks if " ".join(each.removeprefix("Warning: ").split()) not in said)
        return "\n".join([text, *new])


def add(parser: argparse.ArgumentParser) -> None:
    source = parser.add_argument_group("the data: a file, FRED series or an example")
    source.add_argument("file", nargs="?")
    source.add_argument("--fred", nargs="+", action="extend", metavar="ID", help="series ids, such as DEXUSEU")
    source.add_argument("--frequency", choices=SAMPLINGS, help="how often to sample FRED's series")
    source.add_argument("--example", choices=EXAMPLES, help="which brings its own models")
    flags.add_options(parser)
    made = parser.add_argument_group("forecasts made elsewhere, in place of --target; add --no-nested unless they are")
    rivals: dict[str, Any] = {"nargs": "+", "action": "extend", "metavar": "COLUMN"}
    made.add_argument("--actual", metavar="COLUMN", help="the outcomes")
    made.add_argument("--f1", metavar="COLUMN", help="the benchmark's forecasts")
    made.add_argument("--f2", **rivals, help="one or more rivals' forecasts (default: every other column)")
    made.add_argument("--e1", metavar="COLUMN", help="the benchmark's errors")
    made.add_argument("--e2", **rivals, help="one or more rivals' errors (default: every other column)")
    reading = parser.add_argument_group("to overrule how the file is read")
    for name, (kind, text) in _READING.items():
        reading.add_argument(flags.flag(name), type=kind, help=text)
    reading.add_argument("--reverse", action="store_true", default=None, help="an undated file is newest first")
    layout = parser.add_argument_group("which columns of a long file are what; '' for none")
    for name, part in PARTS.items():
        repeats = "; may be repeated" * (name == "id_column")
        taking = {"action": "append", "metavar": "COLUMN"} if repeats else _TAKING[part["kind"]]
        layout.add_argument(flags.flag(name), **taking, help=part["help"] + repeats)
    parser.add_argument("--alpha", type=float, default=0.05, help="the verdict's level (default: 0.05)")


def given(options: argparse.Namespace, *names: str) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(options, name, None)) is not None}


def refuse(options: argparse.Namespace, reason: str, *names: str) -> None:
    """A flag that would do nothing is a mistake."""
    for name in given(options, *names):
        raise InputError(f"{flags.flag(name)} {reason}. Leave it out.")


def made_elsewhere(options: argparse.Namespace) -> bool:
    return bool(given(options, *_ELSEWHERE))


def _check(options: argparse.Namespace, comparison: Comparison) -> None:
    if len(given(options, "file", "fred", "example")) != 1:
        raise InputError("Give one source of data: a file, --fred with series ids, or --example.")
    if options.file is None:
        refuse(options, "is for reading a file", *_READING, *PARTS, "reverse")
    if options.fred is None:
        refuse(options, "samples FRED's series", "frequency")
    if made_elsewhere(options):
        fitted = (name for name, option in OPTIONS.items() if not option.elsewhere)
        refuse(options, "is for models fitted here, not for forecasts made elsewhere", *fitted)
        if set(given(options, *_ELSEWHERE)) - {"f2" if options.e1 is None else "e2"} not in ({"actual", "f1"}, {"e1"}):
            raise InputError("Give forecasts as --actual, --f1 and --f2, or errors as --e1 and --e2.")
    elif not comparison.nested:
        raise InputError("--no-nested is for forecasts made elsewhere. Name them with --actual, --f1 and --f2.")
    elif not comparison.target and options.example is None:
        raise InputError(
            "There is no target. Name the series to forecast with --target, or forecasts made elsewhere with "
            "--actual, --f1 and --f2."
        )


def load(options: argparse.Namespace) -> Inputs:
    comparison = flags.comparison(options)
    _check(options, comparison)
    if options.fred is not None:
        ids = ",".join(options.fred).split(",")
        series = load_fred(ids, comparison.start, comparison.end, options.frequency)
        # The loader cuts before it samples, and a second cut could drop a period that is dated by its first day.
        return Inputs(series, replace(comparison, start=None, end=None), "FRED", tuple(map(str, series.sources)))
    if options.example is not None:
        example = EXAMPLES[options.example]
        if not comparison.target and not made_elsewhere(options):
            own = {name: getattr(example, name) for name in ("target", "small", "extra") if not given(options, name)}
            comparison = replace(comparison, **own)
        about = (f"{example.title}. {example.about}",)
        return Inputs(replace(load_example(options.example), notes=about), comparison, "Example", about)
    table = read_table(options.file, **given(options, *_READING, *PARTS, "reverse"))
    return Inputs(table, comparison, "File", (f"Data: {Path(options.file).name}.",))


def plan_of_forecasts(options: argparse.Namespace, inputs: Inputs) -> plans.Plan:
    """A benchmark named with its horizon, as in `ARIMA (h=2)`, asks for that horizon alone."""
    benchmark, rivals = (options.f1, options.f2) if options.e1 is None else (options.e1, options.e2)
    asked = inputs.comparison.horizon if options.horizon else horizon_of(benchmark)
    horizons, common_dates = getattr(options, "horizons", None) or asked, getattr(options, "common_dates", True)
    settings = inputs.comparison.arguments(fitted=False)
    return plans.of_forecasts(inputs.columns, options.actual, benchmark, rivals, horizons, common_dates, **settings)
