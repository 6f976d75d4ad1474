"""The public functions that make a table of comparisons."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from nestdash.core.statistics import Tuning, holm
from nestdash.data.caution import REMARKS
from nestdash.data.dataframes import as_frame
from nestdash.data.headings import Headings
from nestdash.data.table import Table
from nestdash.inference.resampling import MAX_REPLICATIONS, REPLICATIONS
from nestdash.labels import ADJUSTED
from nestdash.many import plans
from nestdash.many.plans import Candidates, Horizons, Plan
from nestdash.many.screen import Screen
from nestdash.pair.comparing import Terms
from nestdash.pair.result import Result
from nestdash.spec import checks

Data = pd.DataFrame | Table


def _names(frame: Data) -> Headings:
    return Headings.of(as_frame(frame))


def _run(frame: Data, plan: Plan, replications: int | None = None, seed: int = 0) -> Screen:
    draws = checks.whole("replications", 0 if replications is None else replications, 0, MAX_REPLICATIONS)
    table = Screen.of(as_frame(frame), plan)
    return table.bootstrapped(draws, seed) if draws else table


def screen(
    frame: Data,
    target: str,
    small: Terms = (),
    candidates: Candidates = (),
    horizons: Horizons = (1,),
    replications: int | None = REPLICATIONS,
    seed: int = 0,
    *,
    common_dates: bool = True,
    **options: Any,
) -> Screen:
    """Test whether each candidate, added to `small`, improves out-of-sample forecasts of `target` at each horizon.

    Args:
        candidates: A row each: a term, or a list of terms that are added together. A row's label is the term's short
            name (`DP = log(D12 / Index)`) or else its text; or give a mapping from labels to candidates.
        replications, seed: Of the bootstrap. With no draws (0 or None), the adjusted p-values are Holm's.
        common_dates: At each horizon, forecast from the latest of the candidates' first dates to the earliest of
            their last. Each is still estimated on all of its own history.
        options: Any keyword of `compare`.

    A candidate that cannot be run has the reason in its row. A table may have 2,000 cells.
    """
    plan = plans.of_predictors(_names(frame), candidates, horizons, common_dates, target=target, small=small, **options)
    return _run(frame, plan, replications, seed)


def screen_targets(
    frame: Data,
    target: str,
    small: Terms = (),
    extra: Terms = (),
    targets: Iterable[str] | None = None,
    horizons: Horizons = (1,),
    replications: int | None = REPLICATIONS,
    seed: int = 0,
    *,
    common_dates: bool = True,
    **options: Any,
) -> Screen:
    """As `screen`, but a row is the same pair of models for another series, such as another currency.

    Each of the columns `targets` takes in turn the place of the target's column, wherever the models name it. By
    default they are that column and all those that the models do not name.
    """
    models = {"target": target, "small": small, "extra": extra}
    plan = plans.of_targets(_names(frame), targets, horizons, common_dates, **models, **options)
    return _run(frame, plan, replications, seed)


def screen_forecasts(
    frame: Data,
    actual: str,
    benchmark: str,
    rivals: Iterable[str] | None = None,
    horizons: Horizons = None,
    *,
    common_dates: bool = True,
    **options: Any,
) -> Screen:
    """Forecasts made elsewhere, each against one benchmark, with Holm's adjustment.

    `actual`, `benchmark` and `rivals` name columns; by default every other column is a rival. Columns named like
    `ARIMA (h=2)`, as `read_table` makes them from a long file, give a column of the table for each horizon. `options`
    are the keywords of `compare_forecasts`: unless each rival's model contains the benchmark's, pass `nested=False`.
    """
    return _run(frame, plans.of_forecasts(_names(frame), actual, benchmark, rivals, horizons, common_dates, **options))


def screen_errors(
    frame: Data,
    benchmark: str,
    rivals: Iterable[str] | None = None,
    horizons: Horizons = None,
    *,
    common_dates: bool = True,
    **options: Any,
) -> Screen:
    """As `screen_forecasts`, from columns of errors."""
    return _run(frame, plans.of_forecasts(_names(frame), None, benchmark, rivals, horizons, common_dates, **options))


def tabulate(results: Mapping[str, Result | str], tuning: Tuning, alpha: float = 0.05) -> pd.DataFrame:
    """A row a comparison, with Holm's adjustment across those that could be run; a text is why one could not."""
    rows: dict[str, dict[str, Any]] = {}
    for label, result in results.items():
        if isinstance(result, str):
            rows[label] = {"remark": result}
            continue
        result = result.retune(**vars(tuning))
        codes = dict.fromkeys(each.code for each in result.warnings(alpha))
        rows[label] = {"n": result.n, "r2_oos": result.r2_oos, "remark": "; ".join(REMARKS[code] for code in codes)}
        for name in ADJUSTED:
            rows[label] |= {name: result.statistics[name], f"{name}_p": result.p_values[name]}
    columns = [f"{name}{suffix}" for name in ADJUSTED for suffix in ("", "_p", "_holm")]
    table = pd.DataFrame(list(rows.values()), index=list(rows), columns=["n", "r2_oos", *columns, "remark"])
    for name in ADJUSTED:
        table[f"{name}_holm"] = holm(np.asarray(table[f"{name}_p"], dtype=float))
    return table
