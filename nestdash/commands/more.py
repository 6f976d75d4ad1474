"""What the commands report beside the tests: the flags for it, and its exhibits as text or JSON."""

import argparse
from collections.abc import Sequence
from typing import Any

from nestdash.commands import flags, inputs, output
from nestdash.errors import InputError
from nestdash.inference.exhibits import Exhibit
from nestdash.many.screen import Screen
from nestdash.pair.result import Result
from nestdash.spec.description import RANKING, REPORTING, Reporting, Stage, reporting_options

_OF_INVESTOR = ("gamma", "span", "min_share", "max_share", "periods_a_year", "flipped")


def add(parser: argparse.ArgumentParser, what: str, *stages: Stage) -> None:
    parser.add_argument("--more", action="store_true", help=f"add {what}; each of the next flags implies it")
    flags.add_options(parser, reporting_options(*stages), "what is reported beside the tests")


def asked(options: argparse.Namespace) -> dict[str, Any]:
    if options.rf is None:
        inputs.refuse(options, "describes an investor, who needs --rf", *_OF_INVESTOR)
    return flags.given(options, REPORTING)


def _insisted(exhibits: Sequence[Exhibit]) -> Sequence[Exhibit]:
    for each in exhibits:
        if each.refused:
            raise InputError(each.lead)
    return exhibits


def of_result(result: Result, given: inputs.Inputs, options: argparse.Namespace) -> Sequence[Exhibit]:
    if not (keywords := asked(options)) and not options.more:
        return []
    found = result.exhibits(options.alpha, given.table.frame, **keywords)
    return _insisted(found[found[0].refused and bool(keywords) and options.about is None :])


def of_table(screen: Screen, options: argparse.Namespace) -> Sequence[Exhibit]:
    """What was asked for must be had. What comes unasked may give its reason instead."""
    table = reporting_options("table").keys()
    fitting = RANKING if screen.plan.kind == "forecasts" else table - RANKING | {"positive", "negative"}
    inputs.refuse(options, f"is not for a table of {screen.plan.kind}", *sorted(REPORTING.keys() - fitting))
    keywords = {name: value for name, value in asked(options).items() if name in table}
    if keywords or options.more:
        return _insisted(screen.exhibits(options.alpha, options.seed, **keywords))
    return screen.exhibits(options.alpha, options.seed) if screen.has_exhibits(Reporting()) else []


def text(exhibits: Sequence[Exhibit]) -> str:
    return "".join(f"\n\n{each!r}" for each in exhibits)


def plain(exhibits: Sequence[Exhibit]) -> dict[str, Any]:
    """For JSON."""
    return {
        each.key: {
            "answer": each.lead,
            "rows": output.plain(each.numbers.reset_index()).to_dict("records"),
            "warning": each.warning or None,
            "notes": list(each.notes),
        }
        for each in exhibits
    }
