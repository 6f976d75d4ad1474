"""The number of the target's own lags, by BIC on the first estimation window alone."""

from dataclasses import replace

import numpy as np
import pandas as pd

from nestdash.core.arrays import shift
from nestdash.core.ols.bic import order_by_bic
from nestdash.data.sample import MAX_PREDICTORS, Sample, build_sample
from nestdash.fitting.forecasting import first_row
from nestdash.spec.description import Comparison

MAX_ORDER = 12
PAIRS_PER_LAG = 8


def _first_origin(sample: Sample, comparison: Comparison) -> int:
    origins = sample.design.origins
    return int(origins[np.clip(first_row(sample, comparison.pi0, comparison.first_forecast), 1, len(origins)) - 1])


def _order(sample: Sample, origin: int) -> int:
    """Every order is fitted on the same pairs, all complete by `origin`. No lag that is under test is offered."""
    design = sample.design
    target, small, _ = design.pairs()
    known = design.origins + design.horizon <= origin
    most = min(MAX_ORDER, int(known.sum()) // PAIRS_PER_LAG, MAX_PREDICTORS - len(design.predictors))
    tested = {term.expression for term in sample.extra}
    most = next((lag for lag in range(most) if sample.target.lagged(lag).expression in tested), most)
    lags = [design.paired(shift(design.target.values, lag)) for lag in range(most)]
    for values in lags:
        known &= np.isfinite(values)
    given, offered = ([values[known] for values in group] for group in (small, lags))
    return order_by_bic(target[known], given, offered, design.intercept is True)


def sample_by_bic(frame: pd.DataFrame, comparison: Comparison) -> Sample:
    """The sample with the lags that BIC prefers in the small model."""

    def with_lags(order: int) -> Sample:
        return build_sample(frame, **replace(comparison, own_lags=order).arguments("sample"))

    without = with_lags(0)
    origin = _first_origin(without, comparison)
    while True:  # lags cost rows, which can bring the first forecast forward; the choice must not see past it
        sample = with_lags(_order(without, origin))
        if (first := _first_origin(sample, comparison)) >= origin:
            return sample
        origin = first
