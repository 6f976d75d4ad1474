"""Settings are checked once, here, on their way in."""

import math
from collections.abc import Collection
from numbers import Integral, Real

import numpy as np

from nestdash.core.statistics import Tuning
from nestdash.core.variances import newey_west_lags
from nestdash.errors import InputError

VARIANCES = ("nw", "hom")


def number(name: str, value: object, low: float = -math.inf, high: float = math.inf, ends: str = "()") -> float:
    """A number between `low` and `high`; `ends` says, as in "(]", which of them is allowed."""
    if isinstance(value, Real) and not isinstance(value, bool):
        given = float(value)
        if low < given < high or (given == low and ends[0] == "[") or (given == high and ends[1] == "]"):
            return given
    bounds = [f"{'at least' if ends[0] == '[' else 'above'} {low:g}"] if low > -math.inf else []
    bounds += [f"{'at most' if ends[1] == ']' else 'below'} {high:g}"] if high < math.inf else []
    wanted = f"a number {' and '.join(bounds)}" if bounds else "a finite number"
    raise InputError(f"{name} is {value!r}. Give {wanted}.")


def whole(name: str, value: object, low: int, high: int) -> int:
    given = int(value) if isinstance(value, float) and value.is_integer() else value
    if isinstance(given, Integral) and not isinstance(given, bool) and low <= int(given) <= high:
        return int(given)
    raise InputError(f"{name} is {value!r}. Give a whole number from {low:,} to {high:,}.")


def choice(name: str, value: object, options: Collection[str]) -> str:
    if isinstance(value, str) and value in options:
        return value
    raise InputError(f"{name} is {value!r}. Choose one of: {', '.join(options)}.")


def flag(name: str, value: object) -> bool:
    if isinstance(value, Real | np.bool_) and value in (True, False):
        return bool(value)
    raise InputError(f"{name} is {value!r}. Give True or False.")


def seed(value: object) -> int:
    return whole("seed", value, 0, 2**63 - 1)


def level(alpha: object) -> float:
    return number("alpha", alpha, 0, 1)


def sign(name: str, value: object) -> int:
    if isinstance(value, Real) and not isinstance(value, bool) and value in (1, -1):
        return int(float(value))
    raise InputError(f"{name} is {value!r}. Give 1 for a slope that must be positive, or -1 for a negative one.")


def bounds(value: object) -> tuple[float, float]:
    ends = list(value) if isinstance(value, Collection) and not isinstance(value, str) else []
    if len(ends) == 2 and all(isinstance(each, Real) for each in ends) and ends[0] < ends[1]:
        return float(ends[0]), float(ends[1])
    raise InputError(f"bounds is {value!r}. Give the lowest and then the highest share in stocks, such as 0 and 1.5.")


def tuning(lambda1: object, lambda2: object, tau0: object, lambda2_bar: object) -> Tuning:
    return Tuning(
        number("lambda1", lambda1, 0, 1, "(]"),
        number("lambda2", lambda2, 0, 1, "(]"),
        number("tau0", tau0, 0, 1),
        None if lambda2_bar is None else number("lambda2_bar", lambda2_bar, 0, 1, "(]"),
    )


def variance_lags(variance: object, lags: object, n: int, horizon: int) -> int:
    """The number of autocovariances in σ²: none under `hom`."""
    wanted = None if lags is None else whole("lags", lags, 0, 10**9)
    if choice("variance", variance, VARIANCES) == "hom":
        return 0
    used = newey_west_lags(n, horizon, wanted)
    if used >= n:
        raise InputError(
            f"Newey–West with {used} lags needs more than the {n} forecast errors there are. "
            "Use fewer lags, a shorter horizon or more data."
        )
    return used
