"""Campbell and Thompson's (2008) restrictions on the larger model's forecasts: a slope's sign, and a floor."""

from collections.abc import Callable, Sequence

import numpy as np

from nestdash.core.arrays import Floats

# `forecast_errors` at one timing: a target, the small model's predictors, the extra ones, and the intercept.
Fit = Callable[[Floats, Sequence[Floats], Sequence[Floats], bool | str], tuple[Floats, Floats]]


def signed_errors(
    fit: Fit, target: Floats, small: Sequence[Floats], extra: Floats, intercept: bool | str, sign: int
) -> tuple[Floats, Floats]:
    """Both models' errors, the large one's being the small one's wherever the slope on `extra` opposes `sign`.

    Adding a predictor moves a forecast by its slope times the part of it that the other regressors fail to forecast
    (Frisch, Waugh and Lovell). So the slope's sign takes one more run of the same fits, under any scheme.
    """
    without, large_errors = fit(target, small, [extra], bool(intercept))
    surprise = fit(extra, small, (), bool(intercept))[1]
    small_errors = fit(target, small, (), False)[1] if intercept == "large" else without
    opposed = np.sign(without - large_errors) * np.sign(surprise) == -sign
    return small_errors, np.where(opposed, small_errors, large_errors)


def floored(errors: Floats, outcomes: Floats, floor: float | None) -> Floats:
    """The errors left when each forecast below `floor` is replaced by it."""
    return errors if floor is None else np.minimum(errors, outcomes - floor)
