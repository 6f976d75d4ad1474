"""A target that is wholly or partly known when it is forecast."""

import math
from collections.abc import Iterator
from itertools import compress
from weakref import WeakKeyDictionary

import numpy as np

from nestdash.core.arrays import shift
from nestdash.core.beyond.filters import moving_sum_length, standard
from nestdash.core.variables.design import Variable
from nestdash.core.variables.expressions import Expression
from nestdash.data.caution import Caution
from nestdash.data.dataframes import counted
from nestdash.data.sample import Sample

Cover = dict[str, tuple[float, float]]
_RISK = "so a predictor can seem to forecast what has already happened"
_MATERIAL = 0.25  # a known ingredient's correlation with the target
_LENGTHS: WeakKeyDictionary[Variable, int] = WeakKeyDictionary()  # which no π₀ changes


def _cover(part: Expression) -> Cover:
    """For each column, the latest and the earliest period that a value describes, as lags.

    A change describes the periods after its base, however it is spelt.
    """
    if part.op == "column":
        return {str(part.value): (0, 0)}
    sides = [_cover(arg) for arg in part.args]
    if len(sides) == 1:
        later = part.periods if part.op == "lag" else 0
        earlier = math.inf if part.op == "ewm" else later or max(part.periods - 1, 0)
        return {name: (latest + later, earliest + earlier) for name, (latest, earliest) in sides[0].items()}
    contrast = part.op in ("-", "/") or any(arg.op == "neg" for arg in part.args)
    found: Cover = {}
    for name, span in (each for side in sides for each in side.items()):
        new, old = sorted([span, found.get(name, span)])
        found[name] = new[0], max(new[1], old[1] - (contrast and old[0] > new[0]))
    return found


def _doubt(sample: Sample, message: str) -> Caution:
    return Caution("known_target", f"The target, {sample.target.label}, {message}", None, "any", sample.target.columns)


def _remedy(sample: Sample, periods: float) -> str:
    if math.isinf(periods):
        return "Forecast the series itself."
    if sample.design.cumulative:
        return "Sum the one-period value instead."
    return f"Use horizon {periods:.0f}, or forecast the one-period value."


def _by_formula(sample: Sample) -> Caution | None:
    design, cover = sample.design, _cover(sample.target.expression)
    nearest = 1 if design.cumulative else design.horizon  # the first value forecast is this far ahead
    if all(latest >= design.horizon for latest, _ in cover.values()):
        return _doubt(sample, f"is lagged, and already known when it is forecast, {_RISK}. Remove the lag.")
    spans = [(latest, earliest) for latest, earliest in cover.values() if latest < earliest >= nearest]
    if spans:
        periods = max(earliest for _, earliest in spans) + 1
        covers = "all earlier periods" if math.isinf(periods) else counted(int(periods), "period")
        known = f"reaches over {covers}. At horizon {design.horizon} part of it is already known, {_RISK}."
        return _doubt(sample, f"{known} {_remedy(sample, periods)}")
    if design.cumulative and all(latest for latest, _ in cover.values()):
        return _doubt(sample, f"is lagged, so part of its sum is already known, and {_RISK[3:]}. Remove the lag.")
    outcome, columns = standard(design.target.values), sample.columns
    for name in {name for term in sample.extra for name in term.columns} & cover.keys():
        lag = int(cover[name][0])
        if lag >= nearest and abs(np.mean(outcome * standard(shift(columns[name], lag)))) > _MATERIAL:
            return _doubt(sample, f"contains a value of “{name}” that is already known, {_RISK}. Take that part out.")
    return None


def _lagged_copy(sample: Sample) -> Iterator[str]:
    """The columns that the target repeats, a horizon or more later."""
    table = sample.neighbours
    target, others = standard(sample.design.target.values), np.array(list(table.values()))
    if len(rows := np.flatnonzero(target)[-20:]) < 20:
        return
    for lag in range(sample.design.horizon, min(sample.design.horizon + 13, rows[0])):
        same = np.isclose(others[:, rows - lag], sample.design.target.values[rows], rtol=1e-9, atol=0).all(axis=1)
        yield from compress(table, same)


def known_target(sample: Sample, r2: float) -> Caution | None:
    """By the target's formula or, for a column made in the file, by its values."""
    if doubt := _by_formula(sample):
        return doubt
    design = sample.design
    if (periods := _LENGTHS.get(design.target)) is None:
        periods = _LENGTHS[design.target] = moving_sum_length(design.target.values)
    spelt = max(earliest - latest for latest, earliest in _cover(sample.target.expression).values()) + 1
    if periods > max(1 if design.cumulative else design.horizon, spelt):
        looks = f"looks like a change or a sum over {periods} periods. If so, part of it is already known"
        return _doubt(sample, f"{looks} at horizon {design.horizon}, {_RISK}. {_remedy(sample, periods)}")
    if r2 > 0.5 and (name := next(_lagged_copy(sample), None)):
        return _doubt(sample, f"repeats earlier values of “{name}”, {_RISK}. Check which of the two is dated rightly.")
    return None
