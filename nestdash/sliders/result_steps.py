"""One comparison's results along a slider."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nestdash.core.arrays import Floats
from nestdash.core.losses import Losses
from nestdash.core.null import multiple_testing
from nestdash.core.null.tails import EveryTail, Tails
from nestdash.core.statistics import Split, Tuning, p_value, s0, sbar
from nestdash.data.caution import Caution
from nestdash.inference.resampling import NullDraws
from nestdash.pair.all_splits import AllSplits, points
from nestdash.pair.result import Result
from nestdash.pair.retesting import Retest
from nestdash.sliders.track import Track

# For each adjusted statistic, its formula and the two sliders that set its windows.
FAMILIES = {"sbar_adj": (sbar, ("tau0", "lambda2_bar")), "s0_adj": (s0, ("lambda1", "lambda2"))}


class Values(NamedTuple):
    """An adjusted statistic's two parts and its bootstrap p-value (NaN without draws), a value a step."""

    window: Floats
    gain: Floats
    bootstrap: Floats


def _values(split: Split, name: str, draws: Losses | EveryTail | None, *windows: ArrayLike) -> Values:
    if draws is None:
        return Values(*split, np.full_like(split.gain, np.nan))
    with np.errstate(all="ignore"):  # a draw that could not be built
        drawn = FAMILIES[name][0](draws, windows[0], windows[1], adjusted=True).statistic
        return Values(*split, multiple_testing.p_values(split.statistic, drawn))


def values(name: str, observed: Losses, draws: Losses | None, first: ArrayLike, second: ArrayLike) -> Values:
    return _values(FAMILIES[name][0](observed, first, second, adjusted=True), name, draws, first, second)


def results_by_pi0(result: Result) -> dict[float, Result]:
    """The same models at each step of π₀ that works."""
    found = points(result).items()
    return {
        pi0: Result(point.forecasts, result.tuning, result.variance, point.lags, point.losses(), challenge_draws=0)
        for pi0, point in found
    }


def values_by_pi0(
    name: str, results: Mapping[float, Result], splits: AllSplits | None, windows: tuple[float, ...]
) -> Values:
    """At each of `results`. `splits` are draws that serve every π₀."""
    rows = [FAMILIES[name][0](each.losses, windows[0], windows[1], adjusted=True) for each in results.values()]
    draws = None
    if splits and results:
        assert isinstance(splits.kept, Tails)
        draws = splits.kept.every([(each.n, each.lags) for each in results.values()])
    return _values(Split(*np.reshape(rows, (-1, 2)).T), name, draws, *windows)


class _Bootstrap(dict[str, float]):
    """Stands in for the Series of `Result.bootstrap`, which takes longer to build than a verdict."""

    attrs: Mapping[str, Any]


class _Known(Result):
    """A result whose adjusted statistics were computed beforehand, with those of the other steps."""

    _warnings: dict[float, tuple[Caution, ...]]

    def __init__(self, **known: Any) -> None:
        vars(self).update(known, _warnings={})

    def warnings(self, alpha: float = 0.05) -> tuple[Caution, ...]:
        """Found once, though the verdict asks for them too."""
        if alpha not in self._warnings:
            self._warnings[alpha] = super().warnings(alpha)
        return self._warnings[alpha]


@dataclass(frozen=True)
class Step:
    """Enough for a verdict and its warnings. Of the S statistics, `result` knows only the adjusted ones."""

    result: Result
    alpha: float
    bootstrap: Any


def steps(
    results: list[Result], tunings: list[Tuning], alphas: Floats, found: Mapping[str, Values], caveat: str | None
) -> list[Step]:
    """A step for each of `results`. `caveat` is the bootstrap's, or None if there is no bootstrap."""
    columns = {
        name: np.broadcast_to([*each, p_value(each.window + each.gain)], (4, len(results))).T.tolist()
        for name, each in found.items()
    }
    shared = {id(each): vars(each) | {"r2_oos": each.r2_oos} for each in dict.fromkeys(results)}
    made = []
    for place, (result, tuning, alpha) in enumerate(zip(results, tunings, alphas.tolist(), strict=True)):
        splits, p_values, bootstrap = {}, {}, _Bootstrap()
        for name, column in columns.items():
            window, gain, bootstrap[name], p_values[name] = column[place]
            splits[name] = splits[name.removesuffix("_adj")] = Split(window, gain)  # they are undefined together
        bootstrap.attrs = {"caveat": caveat or "", "trials": None}
        known = shared[id(result)] | {"tuning": tuning, "splits": splits, "p_values": p_values}
        made.append(Step(_Known(**known), alpha, None if caveat is None else bootstrap))
    return made


def steps_along(
    result: Result, null: NullDraws | None, track: Track, retests: Sequence[Retest] | None = None
) -> list[Step]:
    """Along any slider but π₀. `retests` are the challenges' draws, if they have been made."""
    draws, caveat = (null.losses, null.caveat) if null else (None, None)
    found = {
        name: values(name, result.losses, draws, *(track[each][: None if track.moves(name) else 1] for each in windows))
        for name, (_, windows) in FAMILIES.items()
    }
    made = steps([result] * len(track), track.tunings(), track["alpha"], found, caveat)
    if null and retests:
        columns = [map(each.trial, each.p_values(track["tau0"], track["lambda2_bar"]).tolist()) for each in retests]
        for step, *trials in zip(made, *columns, strict=True):
            step.bootstrap.attrs["trials"] = trials
    return made
