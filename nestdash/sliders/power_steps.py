"""Local power along a slider."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from nestdash.core.arrays import Floats
from nestdash.core.power import LocalPower, persistent_drifts
from nestdash.core.statistics import Tuning
from nestdash.core.variances import v0, vbar
from nestdash.lab.calibration import PowerInputs
from nestdash.sliders.track import WINDOWS, Track

_TARGET = 0.8
_BIN = 0.005  # of log drift; it moves a detectable γ by a few parts in a million
_STRIDE = 24  # bins between the marks of a first search, which then misses by less than one
_NO_SHIFT, _SURE_SHIFT = 1e-7, 10.0  # of the statistic's mean; beyond them power is α, or 1
_UNIT = LocalPower({"": np.ones(1)}, 1.0)  # power depends on γ and the drift only through γ·√drift


class PowerSteps(NamedTuple):
    """A row a step: the γ detected with 80% power, and the power at each γ of a grid. NaN if undefined."""

    detectable: Floats
    curves: Floats


class Family(NamedTuple):
    """All that S⁰'s power, or S̄'s, takes from a track. A slider that holds still has one value."""

    name: str
    pi0: tuple[float, ...]
    alpha: tuple[float, ...]
    first: tuple[float, ...]
    lambda2: tuple[float, ...]

    @classmethod
    def of(cls, name: str, track: Track) -> "Family":
        sliders = "pi0", "alpha", *(WINDOWS[:2] if name == "s0" else WINDOWS[2:])
        return cls(name, *(tuple(dict.fromkeys(track[each].tolist())) for each in sliders))


def _drifts(inputs: PowerInputs, family: Family, integrals: Floats | None) -> dict[str, Floats]:
    """A row a step, or one row if the track does not move them; a column a path."""
    if integrals is not None:
        drifts = persistent_drifts(family.name, family.pi0, family.first, family.lambda2, integrals)
        return {name: inputs.shock_variance / inputs.sigma * each for name, each in drifts.items()}
    advice = Tuning()  # a known drift is proportional to √((1 − π₀)/v), so one evaluation serves every step
    variance, advised = (v0, advice.fractions[:2]) if family.name == "s0" else (vbar, advice.fractions[2:])
    ratios = np.subtract(1, family.pi0) * variance(*advised) / variance(family.first, family.lambda2)
    drifts = inputs.local_power(0.0, advice).drifts
    return {name: np.outer(np.sqrt(ratios), drifts[name]) for name in (family.name, f"{family.name}_adj")}


def _known(drifts: Floats, grid: Floats, alphas: Sequence[float]) -> Iterator[PowerSteps]:
    roots = np.sqrt(drifts)
    for alpha in alphas:
        needed = _UNIT.detectable_gamma("", alpha, _TARGET)
        yield PowerSteps(needed / roots[:, 0], _UNIT.power("", roots * grid, alpha))


def _binned(drifts: Floats) -> tuple[int, Floats]:
    """Each row's paths, shared out between fixed bins of log drift: the first bin's number, and the bins' weights."""
    places = np.log(drifts) / _BIN
    below = np.floor(places).astype(int)
    first, bins = int(below.min()), int(np.ptp(below)) + 2
    cells, share = (below - first + bins * np.arange(len(drifts))[:, None]).ravel(), (places - below).ravel()
    weights = np.bincount(cells, 1 - share, bins * len(drifts)) + np.bincount(cells + 1, share, bins * len(drifts))
    return first, weights.reshape(-1, bins) / drifts.shape[1]


def _random(drifts: Floats, grid: Floats, alphas: Sequence[float]) -> Iterator[PowerSteps]:
    """Raising log γ² by one bin slides the bins along one table of powers, which therefore serves every row and γ."""
    undefined = np.isnan(drifts[:, :1])
    first, weights = _binned(np.where(undefined, 1.0 if undefined.all() else np.nanmax(drifts), drifts))
    bins = weights.shape[1]
    least, most = math.floor(math.log(_NO_SHIFT) / _BIN) - bins, math.ceil(math.log(_SURE_SHIFT) / _BIN)
    with np.errstate(divide="ignore"):
        slides = np.clip(2 * np.log(grid) / _BIN + first, least, most - 1) - least
    below = slides.astype(int)
    roots = np.exp(_BIN / 2 * np.arange(least, most + bins))
    for alpha in alphas:
        table = sliding_window_view(_UNIT.power("", roots, alpha), bins)
        curves = weights @ table[below].T
        curves += (slides - below) * (weights @ table[below + 1].T - curves)

        top = math.ceil(2 * math.log(_UNIT.detectable_gamma("", alpha, _TARGET)) / _BIN) - least
        marks = np.arange(top - bins - 1, top + _STRIDE, _STRIDE)
        near = np.array([np.interp(_TARGET, row, marks) for row in weights @ table[marks].T]).astype(int)
        under, over = np.vecdot(weights, table[near]), np.vecdot(weights, table[near + 1])
        detectable = np.exp(_BIN / 2 * (least - first + near + (_TARGET - under) / (over - under)))
        yield PowerSteps(np.where(undefined[:, 0], np.nan, detectable), np.where(undefined, np.nan, curves))


def family_power(inputs: PowerInputs, family: Family, grid: Floats, integrals: Floats | None) -> dict[str, PowerSteps]:
    solve = _known if integrals is None else _random
    return {
        name: PowerSteps(*map(np.concatenate, zip(*solve(drifts, grid, family.alpha), strict=True)))
        for name, drifts in _drifts(inputs, family, integrals).items()
    }


def power_along(
    inputs: PowerInputs,
    track: Track,
    grid: Floats,
    integrals: Floats | None,
    solve: Callable[[PowerInputs, Family, Floats, Floats | None], dict[str, PowerSteps]] = family_power,
) -> dict[str, PowerSteps]:
    """For each S statistic. The predictor is stationary; or persistent, given `ornstein_uhlenbeck_integrals`."""
    return {
        name: PowerSteps(*(np.broadcast_to(each, (len(track), *each.shape[1:])) for each in steps))
        for family in ("s0", "sbar")
        for name, steps in solve(inputs, Family.of(family, track), grid, integrals).items()
    }
