"""`nestdash screen`: a table of comparisons."""

import argparse
from collections.abc import Sequence
from typing import Any

from nestdash.commands import inputs, more, output
from nestdash.core.variables.transforms import TRANSFORMS
from nestdash.data.caution import Caution
from nestdash.errors import InputError
from nestdash.export import many_files, many_latex
from nestdash.inference.exhibits import Exhibit
from nestdash.inference.resampling import REPLICATIONS
from nestdash.many import conclusion, marks, plans
from nestdash.many.screen import Screen
from nestdash.spec import checks
from nestdash.spec.description import Reporting

_OF_PREDICTORS = ("candidates", "group", "candidate_transform")


def horizons(text: str) -> list[int]:
    return [int(each) for each in text.split(",")]


def add(parser: argparse.ArgumentParser) -> None:
    rows = parser.add_argument_group("the table")
    terms: dict[str, Any] = {"nargs": "+", "metavar": "TERM"}
    rows.add_argument("--candidates", **terms, action="extend", help="a row each (default: every column)")
    rows.add_argument("--group", **terms, action="append", help="a name, then terms that make one row together")
    every = "of every column, if no candidates are named (default: coded, which is level without a code)"
    rows.add_argument("--candidate-transform", choices=(*TRANSFORMS, "coded"), help=every)
    swapping = "rows of --target, --small and --extra with each column in the target's place (default: all)"
    rows.add_argument("--targets", nargs="*", action="extend", metavar="COLUMN", help=swapping)
    rows.add_argument("--horizons", nargs="+", type=horizons, metavar="H", help="a column each (default: 1)")
    rows.add_argument("--no-common-dates", dest="common_dates", action="store_false", help="let each row keep its own")
    drawn = f"of the bootstrap (default: {REPLICATIONS}); 0 for none"
    rows.add_argument("--replications", "--bootstrap", type=int, nargs="?", metavar="DRAWS", help=drawn)
    rows.add_argument("--latex", metavar="FILE", help="write a booktabs table")
    rows.add_argument("--excel", metavar="FILE", help="write a workbook")
    rows.add_argument("--p-value", choices=conclusion.P_VALUES, default="adjusted", help="theirs (default: adjusted)")
    inputs.add(parser)
    more.add(parser, "the best of forecasts made elsewhere, or the full table of predictors", "table", "rows")


def _candidates(options: argparse.Namespace, given: inputs.Inputs) -> dict[str, tuple[str, ...]]:
    if options.candidates is None and options.group is None:
        every = plans.every_column(
            given.columns, plans.small_terms(given.comparison), options.candidate_transform or "coded"
        )
        return plans.labelled(every, given.columns)
    inputs.refuse(options, "applies only when no candidates are named", "candidate_transform")
    rows = plans.labelled(options.candidates, given.columns) if options.candidates else {}
    for name, *terms in options.group or ():
        if not terms or name in rows:
            raise InputError(f"--group {name} needs a name of its own, and then at least one term.")
        rows[name] = tuple(terms)
    return rows


def _plan(options: argparse.Namespace, given: inputs.Inputs) -> plans.Plan:
    if inputs.made_elsewhere(options):
        inputs.refuse(options, "is for models fitted here", *_OF_PREDICTORS, "targets", "replications")
        return inputs.plan_of_forecasts(options, given)
    settings = given.comparison.arguments()
    if options.targets is not None:
        inputs.refuse(options, "cannot be used with --targets", *_OF_PREDICTORS)
        return plans.of_targets(given.columns, options.targets, options.horizons, options.common_dates, **settings)
    inputs.refuse(options, "goes with --targets, and each of --candidates is an extra predictor", "extra")
    del settings["extra"]
    candidates, signs = _candidates(options, given), Reporting.of(more.asked(options), "rows").signs
    if signs:
        inputs.refuse(options, "gives every row one sign, and --positive and --negative each its own", "sign")
        settings["sign"] = signs
    return plans.of_predictors(given.columns, candidates, options.horizons, options.common_dates, **settings)


def report(screen: Screen, given: inputs.Inputs, options: argparse.Namespace, exhibits: Sequence[Exhibit] = ()) -> None:
    if not options.json:
        print(given.with_remarks(screen.to_text(options.alpha)) + more.text(exhibits))
        return
    notes = conclusion.data_notes(screen, options.alpha)
    found = {
        "verdict": str(screen.verdict(options.alpha)),
        "cells": output.plain(screen.summary(options.alpha).reset_index()).to_dict("records"),
        "overall": output.plain(screen.overall().reset_index()).to_dict("records"),
        "fragile": [
            {"candidate": label, "horizon": step, "reasons": reasons}
            for (label, step), reasons in marks.doubts(
                screen, screen.summary(options.alpha), "adjusted_p_value", options.alpha
            ).items()
        ],
        "adjustment": "step-down" if screen.by_bootstrap else "holm",
        "replications": screen.replications,
        "arguments": screen.plan.arguments,
        "exhibits": more.plain(exhibits),
        "facts": screen.facts(),
        "warnings": list(
            dict.fromkeys([*given.table.warnings, *(each for each in notes if isinstance(each, Caution))])
        ),
        "notes": list(dict.fromkeys([*given.table.notes, *notes])),
    }
    output.print_json(found)


def run(options: argparse.Namespace) -> None:
    options.horizons = options.horizons and [step for each in options.horizons for step in each]
    alpha, given = checks.level(options.alpha), inputs.load(options)
    plan = _plan(options, given)
    screen = Screen.of(given.table.frame, plan)
    if plan.kind != "forecasts" and options.replications != 0:
        screen = screen.bootstrapped(options.replications or REPLICATIONS, options.seed)
    column = conclusion.P_VALUES[options.p_value]
    if column not in conclusion.p_value_names(screen, screen.by_bootstrap):
        raise InputError(f"This table has no {options.p_value} p-value. Leave --p-value out.")
    exhibits = more.of_table(screen, options)
    if options.latex:
        table = many_latex.table(screen, column, given.sources, alpha, exhibits)
        output.save(options.latex, table.encode())
    if options.excel:
        output.save(options.excel, many_files.workbook(screen, column, given.sources, alpha, exhibits))
    report(screen, given, options, exhibits)
