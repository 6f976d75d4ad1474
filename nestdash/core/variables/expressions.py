"""Formulas of columns, as trees: what they read, and their values."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from nestdash.core.arrays import Floats, autoregress, shift
from nestdash.core.variables.transforms import CHANGES, step

WINDOWS = ("mean", "sum")
OVER_PERIODS = (*CHANGES, "lag", *WINDOWS, "ewm")


def _power(base: Floats, exponent: Floats) -> Floats:
    """IEEE arithmetic has NaN^0 = 1^NaN = 1, which would fill a gap."""
    return np.where(np.isnan(base) | np.isnan(exponent), np.nan, np.power(base, exponent))


_POINTWISE: dict[str, Callable[..., Floats]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": _power,
    "neg": np.negative,
    "log": np.log,
    "exp": np.exp,
    "sqrt": np.sqrt,
    "abs": np.abs,
}


@dataclass(frozen=True)
class Expression:
    """An operation and its arguments.

    `op` is "column", "number", "trend" or "season"; one of + - * / ^; one of `_POINTWISE`; or one of `OVER_PERIODS`.
    `value` is the column's name, the number, the seasons in a cycle, or the periods (for "ewm", the half-life).
    """

    op: str
    args: tuple["Expression", ...] = ()
    value: str | float | int | None = None

    def parts(self) -> Iterator["Expression"]:
        """This expression and all within it, from left to right."""
        yield self
        for arg in self.args:
            yield from arg.parts()

    @property
    def columns(self) -> tuple[str, ...]:
        """In order of appearance."""
        return tuple(dict.fromkeys(str(part.value) for part in self.parts() if part.op == "column"))

    @property
    def is_constant(self) -> bool:
        return not any(part.op in ("column", "trend", "season") for part in self.parts())

    @property
    def periods(self) -> int:
        """The k of a change, a lag or a window, and 0 for any other operation."""
        return int(self.value or 0) if self.op in OVER_PERIODS and self.op != "ewm" else 0

    @property
    def decay(self) -> float:
        """The share of its weight that a value keeps in an "ewm" from one period to the next."""
        return float(0.5 ** (1 / float(self.value or 1)))

    @property
    def half_lives(self) -> int:
        """The sum over its "ewm" parts. Each also reads all earlier values, though it needs none of them."""
        return sum(int(part.value or 0) for part in self.parts() if part.op == "ewm")

    @property
    def reach(self) -> int:
        """How many earlier rows one value needs."""
        return self.periods - (self.op in WINDOWS) + max((arg.reach for arg in self.args), default=0)

    def reads(self, spanning: bool = False) -> dict[str, tuple[int, ...]]:
        """For each column, the lags that one value reads. With `spanning`, a change reads the dates between too."""
        return {
            name: tuple(lag for lag, bit in enumerate(reversed(f"{lags:b}")) if bit == "1")
            for name, lags in self._read_bits(spanning).items()
        }

    def _read_bits(self, spanning: bool) -> dict[str, int]:
        """A set of lags is an integer's bits, so that windows within windows cost no product of their lengths."""
        if self.op == "column":
            return {str(self.value): 1}
        found: dict[str, int] = {}
        for arg in self.args:
            for name, lags in arg._read_bits(spanning).items():
                if self.op in WINDOWS or (spanning and self.op in CHANGES):
                    lags = _widen(lags, self.periods + (self.op in CHANGES))
                else:
                    lags = lags << self.periods | (lags if self.op in CHANGES else 0)
                found[name] = found.get(name, 0) | lags
        return found

    def evaluate(self, known: Mapping["Expression", Floats]) -> Floats:
        """The value at every date, NaN where an input is missing. Any part found in `known` is taken as given.

        The columns and the trend must be there. The result may be one of the arrays given, not a copy.
        """
        if self.op in ("column", "trend") or self in known:
            return known[self]
        return self.apply(*(arg.evaluate(known) for arg in self.args))

    def apply(self, *values: Floats) -> Floats:
        """The outermost operation alone, on its arguments' values."""
        if self.op == "number":
            return np.asarray(self.value, dtype=float)
        if self.op == "lag":
            return shift(values[0], self.periods)
        with np.errstate(all="ignore"):
            if self.op in CHANGES:
                return step(self.op, values[0], shift(values[0], self.periods))
            if self.op in WINDOWS:
                return _trailing(values[0], self.periods, average=self.op == "mean")
            if self.op == "ewm":
                return _smoothed(values[0], self.decay)
            return _POINTWISE[self.op](*values)


def smoothing_weights(values: Floats, decay: float) -> Floats:
    """The share of each date's value in that date's "ewm"; 0 where there is none."""
    present = np.isfinite(values).astype(float)
    return present / np.maximum(autoregress(present, decay), 1.0)


def _smoothed(values: Floats, decay: float) -> Floats:
    """The mean of all values so far, each weighted by `decay` to the power of its age. A missing one is left out."""
    present = np.isfinite(values)
    first = np.take_along_axis(values, present.argmax(axis=-1)[..., None], axis=-1)  # a high level costs no digits
    one = (0,) * (values.ndim - 1)
    weights = smoothing_weights(values[one] if (present == present[one]).all() else values, decay)
    totals = autoregress(np.where(present, values - first, 0.0), decay)
    return totals * np.where(weights > 0, weights, np.nan) + first


def _widen(bits: int, width: int) -> int:
    """Each set bit becomes a run of `width`."""
    done = 1
    while done < width:
        more = min(done, width - done)
        bits, done = bits | bits << more, done + more
    return bits


def _trailing(values: Floats, width: int, average: bool) -> Floats:
    """The sum or mean of the latest `width` values.

    Time is cut into blocks of that width, so a window is one block's tail and the next one's head. Both are summed
    outwards from the head's first value, and as departures from it. Nothing outside a window enters its sum, a high
    level costs no digits, and the mean of equal values is exact.
    """
    *batch, dates = values.shape
    if width > dates:
        return np.full(values.shape, np.nan)
    count = -(-dates // width)
    padded = np.full((*batch, (count + 1) * width), np.nan)
    padded[..., width : width + dates] = values
    blocks = padded.reshape(*batch, count + 1, width)
    centre = blocks[..., 1:, :1]
    sums = np.cumsum(blocks[..., 1:, :] - centre, axis=-1)
    sums[..., :-1] += np.cumsum(blocks[..., :-1, :0:-1] - centre, axis=-1)[..., ::-1]
    windows = centre + sums / width if average else centre * width + sums
    return windows.reshape(*batch, count * width)[..., :dates]
