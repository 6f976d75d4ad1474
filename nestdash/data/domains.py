"""Refuse the values that a term cannot take, where they are used and nowhere else."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from nestdash.core.arrays import Floats
from nestdash.core.variables.expressions import WINDOWS, Expression
from nestdash.core.variables.transforms import CHANGES
from nestdash.data.dataframes import describe_row
from nestdash.data.formulas.spelling import typed
from nestdash.data.terms import Term
from nestdash.errors import InputError

Mask = NDArray[np.bool_]

_BOUNDED = ("number", "lag", "neg", "abs", "log", "sqrt")  # these cannot overflow


def check_values(
    term: Term, columns: Mapping[str, Floats], used: Mask, dates: pd.Index, trend: Floats | None = None
) -> None:
    """Raise an `InputError` if the term's value at a `used` date rests on an infinity or an impossible operation.

    A missing input is no error. Unless it is given, the trend is t/T from the first used date to the last.
    """
    if used.any():
        _Check(term, columns, used, dates, trend).values(term.expression, used)


def _earlier(needed: Mask, steps: int) -> Mask:
    """The dates `steps` before the needed ones."""
    moved = np.zeros_like(needed)
    moved[: max(len(needed) - steps, 0)] = needed[steps:]
    return moved


def _inputs(part: Expression, needed: Mask) -> Mask:
    """The dates at which an operation reads its arguments."""
    if part.op in WINDOWS:
        before = np.concatenate([[0], np.cumsum(needed)])
        return before[np.minimum(np.arange(len(needed)) + part.periods, len(needed))] > before[:-1]
    if part.op in CHANGES:
        return needed | _earlier(needed, part.periods)
    return _earlier(needed, part.periods) if part.op == "lag" else needed


@dataclass
class _Check:
    term: Term
    columns: Mapping[str, Floats]
    used: Mask
    dates: pd.Index
    trend: Floats | None

    def values(self, part: Expression, needed: Mask) -> Floats:
        """The part's values, checked from the columns outwards so that the first cause is the one named."""
        if part.op == "trend":
            first, last = np.flatnonzero(self.used)[[0, -1]]
            return (np.arange(len(needed)) - first + 1.0) / (last - first + 1) if self.trend is None else self.trend
        if part.op == "column":
            values = self.columns[str(part.value)]
            if (bad := np.isinf(values) & needed).any():
                raise InputError(f"“{part.value}” is infinite at {self._date(bad)}. Correct that cell, or empty it.")
            return values
        read = _inputs(part, needed)
        inputs = [self.values(arg, read) for arg in part.args]
        self._domain(part, inputs, needed, read)
        values = part.apply(*inputs)
        if part.op in _BOUNDED:
            return values
        bad = np.isinf(values)
        if part.op in WINDOWS:  # partial sums can overflow both ways, which leaves NaN
            bad |= np.isnan(values) & ~np.isnan(part.apply(np.where(np.isnan(inputs[0]), np.nan, 0.0)))
        if (bad := bad & needed).any():
            given = [f"“{_named(arg)}” is {_first(each, bad):g}" for arg, each in zip(part.args, inputs, strict=True)]
            raise InputError(
                f"{self._subject(part)} is too large to compute at {self._date(bad)}, where {' and '.join(given)}. "
                "Rescale the column, or correct that cell."
            )
        return values

    def _domain(self, part: Expression, inputs: list[Floats], needed: Mask, read: Mask) -> None:
        def refuse(at: int, bad: Mask, problem: str, remedy: str) -> None:
            if bad.any():
                found = f"“{_named(part.args[at])}” is {_first(inputs[at], bad) + 0.0:g} at {self._date(bad)}"
                raise InputError(f"{self._subject(part)} {problem} {found}. {remedy}")

        zero, other = "would divide by zero:", "Change the formula, or leave out that date."
        if part.op in ("log", "dlog"):
            remedy = "Use its level or its difference, or start the sample later."
            refuse(0, (inputs[0] <= 0) & read, "needs positive values, but", remedy)
        elif part.op == "pct":
            refuse(0, (inputs[0] == 0) & _earlier(needed, part.periods), zero, "Use its difference instead.")
        elif part.op == "sqrt":
            refuse(0, (inputs[0] < 0) & read, "needs values of 0 or more, but", other)
        elif part.op == "/":
            refuse(1, (inputs[1] == 0) & read, zero, other)
        elif part.op == "^":
            base, exponent = inputs
            refuse(0, (base == 0) & (exponent < 0) & read, zero, other)
            fractional = np.floor(exponent) < exponent
            refuse(0, (base < 0) & fractional & read, "takes a fractional power of a negative number:", other)

    def _subject(self, part: Expression) -> str:
        if self.term.formula is None:
            return str(self.term)
        return typed(part) if part == self.term.formula else f"In {self.term}, {typed(part)}"

    def _date(self, bad: Mask) -> str:
        return describe_row(self.dates[int(bad.argmax())])


def _named(part: Expression) -> str:
    return str(part.value) if part.op == "column" else typed(part)


def _first(values: Floats, bad: Mask) -> float:
    return float(np.broadcast_to(values, bad.shape)[bad.argmax()])
