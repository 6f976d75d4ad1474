"""OLS forecasts of two nested models (eqs. 1–2) under each estimation scheme, and whether they can be made."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from nestdash.core.arrays import Floats, Ints, dot, round_half_up
from nestdash.core.ols.recursive import recursive_errors
from nestdash.core.ols.rolling import unexplained_squares, window_errors

UNDERFLOW = 1e-305  # a sum of squares below this has lost its digits


def first_origin(rows: int, pi0: float) -> int:
    """k0 = round(T·π₀), the row at which the first forecast is made."""
    return int(round_half_up(rows * pi0))


def _known_pairs(pairs: int, k0: int, horizon: int, known: Ints | None) -> Ints:
    return np.arange(k0 - horizon, pairs - horizon + 1) if known is None else known


def fitted_pairs(pairs: int, k0: int, horizon: int, known: Ints | None, scheme: str, window: int | None) -> Ints:
    """A row a forecast: the first pair that it is fitted on, and the one after the last."""
    stops, first = _known_pairs(pairs, k0, horizon, known), k0 - horizon
    starts = np.maximum(stops - (window or first), 0) if scheme == "rolling" else np.zeros_like(stops)
    return np.column_stack([starts, np.full_like(stops, first) if scheme == "fixed" else stops])


def forecast_errors(
    target: Floats,
    small: Sequence[Floats],
    extra: Sequence[Floats],
    k0: int,
    horizon: int = 1,
    intercept: bool | str = True,
    known: Ints | None = None,
    scheme: str = "recursive",
    window: int | None = None,
) -> tuple[Floats, Floats]:
    """The small and the large model's out-of-sample errors.

    The arrays share one shape and hold pairs: position i has the predictors at date t and the target at
    t + horizon. The first forecast is that of pair k0, when k0 − horizon pairs are complete, and each later one
    knows one pair more. Where the calendar has gaps, `known` gives each forecast's number of pairs instead.

    The "recursive" scheme fits on all the known pairs, "rolling" on the last `window` of them (by default
    k0 − horizon), and "fixed" once, on the first k0 − horizon. `intercept="large"` leaves it out of the small model.
    """
    if intercept == "large":
        timing = known, scheme, window
        return (
            forecast_errors(target, small, (), k0, horizon, False, *timing)[1],
            forecast_errors(target, (*small, *extra), (), k0, horizon, True, *timing)[1],
        )
    models, first = (target, small, extra, bool(intercept)), k0 - horizon
    if scheme == "recursive":
        return recursive_errors(*models, k0, horizon, known)
    ends = _known_pairs(target.shape[-1], k0, horizon, known)
    if scheme == "rolling":
        return window_errors(*models, ends, window or first)
    if scheme == "fixed":
        return window_errors(*models, np.full_like(ends, first), first)
    raise ValueError(f"Unknown scheme {scheme!r}.")


def _is_explained(left: Floats, spread: Floats, level: Floats, intercept: bool) -> NDArray[np.bool_]:
    """Whether what is left of a predictor is rounding error, or under 1e-7 of its spread. All three are norms."""
    share = 1e-7 if intercept else 1e-11  # without centring, a high level counts as spread
    return left <= np.maximum(share * spread, 1e-14 * level)


def first_dependent(predictors: Sequence[Floats], window: int, intercept: bool) -> int | None:
    """The first predictor that the intercept and those before it explain over the first `window` pairs."""
    if not predictors:
        return None
    raw = np.stack([values[:window] for values in predictors])
    centred = raw - raw.mean(axis=-1, keepdims=True) if intercept else raw
    left = np.abs(np.diag(np.linalg.qr(centred.T, mode="r")))
    dependent = np.flatnonzero(_is_explained(left, np.sqrt(dot(centred, centred)), np.sqrt(dot(raw, raw)), intercept))
    return int(dependent[0]) if dependent.size else None


def first_singular_window(
    predictors: Sequence[Floats], k0: int, horizon: int, intercept: bool, known: Ints | None, window: int | None
) -> tuple[int, int] | None:
    """The first predictor that is constant or collinear in some rolling window, and where the first of those starts."""
    if not predictors:
        return None
    ends, window = _known_pairs(len(predictors[0]), k0, horizon, known), window or k0 - horizon
    for position, left in enumerate(unexplained_squares(predictors, intercept, ends, window)):
        alone = predictors[position : position + 1]
        spread = unexplained_squares(alone, intercept, ends, window)[0] if position else left
        level = spread + np.minimum(ends, window) * alone[0][ends - 1] ** 2 if intercept else spread
        singular = _is_explained(np.sqrt(left), np.sqrt(spread), np.sqrt(level), intercept) | (left < UNDERFLOW)
        if singular.any():
            return position, max(int(ends[singular.argmax()]) - window, 0)
    return None


def least_squares(target: Floats, predictors: Sequence[Floats], intercept: bool) -> tuple[Floats, Floats]:
    """The slopes and residuals of one whole-sample regression."""
    centred = target - target.mean() if intercept else target
    if not predictors:
        return np.empty(0), centred
    design = np.stack(predictors, axis=-1)
    if intercept:
        design = design - design.mean(axis=0)
    scale = np.abs(design).max(axis=0)
    slopes = np.linalg.lstsq(design / scale, centred, rcond=None)[0] / scale
    return slopes, centred - design @ slopes
