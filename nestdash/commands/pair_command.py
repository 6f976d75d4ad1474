"""`nestdash test`: one comparison."""

import argparse

from nestdash.commands import inputs, more, output, table_command
from nestdash.inference.resampling import REPLICATIONS
from nestdash.many.screen import Screen
from nestdash.many.shared_dates import fit_cell
from nestdash.pair import comparing
from nestdash.verdicts import survival


def add(parser: argparse.ArgumentParser) -> None:
    inputs.add(parser)
    parser.add_argument(
        "--bootstrap", type=int, nargs="?", const=REPLICATIONS, metavar="DRAWS", help="add its p-values"
    )
    more.add(parser, "the tests of direction and bias", "result")


def run(options: argparse.Namespace) -> None:
    """Several rivals, or a long file's horizons, give the table of `nestdash screen`."""
    given = inputs.load(options)
    table, comparison = given.table, given.comparison
    if not inputs.made_elsewhere(options):
        result = comparing.fit(comparing.sample_of(table, comparison), comparison)
    elif len((plan := inputs.plan_of_forecasts(options, given)).cells) == 1:
        result = fit_cell(table.frame, *plan.cells.values())
    else:
        inputs.refuse(options, "refits the models, which forecasts made elsewhere do not allow", "bootstrap")
        screen = Screen.of(table.frame, plan)
        table_command.report(screen, given, options, more.of_table(screen, options))
        return
    bootstrap = None if options.bootstrap is None else result.bootstrap(options.bootstrap, options.seed)
    exhibits = more.of_result(result, given, options)
    if not options.json:
        print(given.with_remarks(result.to_text(options.alpha, bootstrap)) + more.text(exhibits))
        return
    report = {
        "verdict": str(result.verdict(options.alpha, bootstrap)),
        "statistics": output.plain(result.summary()).to_dict("index"),
        "bootstrap": None if bootstrap is None else output.plain(bootstrap.to_frame()).iloc[:, 0].to_dict(),
        "challenges": output.plain(survival.table(result.trials(options.alpha, bootstrap), options.alpha)).to_dict(
            "index"
        ),
        **{name: getattr(result, name) for name in ("n", "lags", "mse1", "mse2", "r2_oos")},
        "comparison": result.comparison.keywords(fitted=result.forecasts.sample is not None),
        "exhibits": more.plain(exhibits),
        "facts": result.facts(),
        "warnings": list(dict.fromkeys([*table.warnings, *result.warnings(options.alpha)])),
        "notes": list(dict.fromkeys([*table.notes, *result.notes])),
    }
    output.print_json(report)
