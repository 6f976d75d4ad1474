"""The public functions that make a table of comparisons."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from nestdash import checks
from nestdash.comparing import Terms
from nestdash.data.frames import as_frame
from nestdash.data.table import Table
from nestdash.many import plans
from nestdash.many.plans import Candidates, Horizons, Plan
from nestdash.many.table import Screen
from nestdash.resampling import MAX_REPLICATIONS, REPLICATIONS

Data = pd.DataFrame | Table


def _names(frame: Data) -> dict[str, None]:
    return dict.fromkeys(map(str, as_frame(frame).columns))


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
