"""Local power along a slider."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from nestdash.core.arrays import Floats
from nestdash.core.power import PERSISTENT_RATE, STATIONARY_RATE, LocalPower, persistent_drifts
from nestdash.core.statistics import Tuning
from nestdash.core.variances import v0, vbar
from nestdash.lab.calibration import PowerInputs
from nestdash.sliders.track import WINDOWS, Track

# None for a stationary predictor. For a persistent one, `ornstein_uhlenbeck_integrals`; a list if c moves.
Integrals = Floats | list[Floats] | None
_SCALING = ("x_variance", "rho12", "error_variance", "kurtosis", "shock_variance", "rows")  # they only scale the drift
_TARGET = 0.8
_BIN = 0.005  # of log drift; it moves a detectable γ by a few parts in a million
_STRIDE = 24  # bins between the marks of a first search, which then misses by less than one
_NO_SHIFT, _SURE_SHIFT = 1e-7, 10.0  # of the statistic's mean; beyond them power is α, or 1
_UNIT = LocalPower({"": np.ones(1)}, 1.0)  # power depends on γ and the drift only through γ·√drift


class PowerSteps(NamedTuple):
    """A row a step: the γ detected with 80% power, and the power at each γ of a grid. NaN if undefined.

    `drift` is the statistic's mean at γ = 1.
    """

    detectable: Floats
    curves: Floats
    drift: Floats = np.full(1, np.nan)


class Family(NamedTuple):
    """All that S⁰'s power, or S̄'s, takes from a track. A slider that holds still has one value."""

    name: str
    pi0: tuple[float, ...]
    alpha: tuple[float, ...]
    first: tuple[float, ...]
    lambda2: tuple[float, ...]
    scale: tuple[float, ...] = (1.0,)  # of the drift

    @classmethod
    def of(cls, name: str, track: Track) -> "Family":
        sliders = "pi0", "alpha", *(WINDOWS[:2] if name == "s0" else WINDOWS[2:])
        return cls(name, *(tuple(dict.fromkeys(track[each].tolist())) for each in sliders))


def _drifts(inputs: PowerInputs, family: Family, integrals: Integrals) -> dict[str, Floats]:
    """A row a step, or one row if the track does not move them; a column a path."""
    if isinstance(integrals, list):
        rows = [_drifts(inputs, family, each) for each in integrals]
        return {name: np.concatenate([each[name] for each in rows]) for name in rows[0]}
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
        yield PowerSteps(needed / roots[:, 0], _UNIT.power("", roots * grid, alpha), drifts[:, 0])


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
        detectable, curves = np.where(undefined[:, 0], np.nan, detectable), np.where(undefined, np.nan, curves)
        yield PowerSteps(detectable, curves, drifts.mean(axis=1))


def family_power(inputs: PowerInputs, family: Family, grid: Floats, integrals: Integrals) -> dict[str, PowerSteps]:
    solve, scale = _known if integrals is None else _random, np.array(family.scale)[:, None]
    return {
        name: PowerSteps(*map(np.concatenate, zip(*solve(scale * drifts, grid, family.alpha), strict=True)))
        for name, drifts in _drifts(inputs, family, integrals).items()
    }


def rate(persistent: bool) -> float:
    """β = γ/T^rate."""
    return PERSISTENT_RATE if persistent else STATIONARY_RATE


def _scale(inputs: PowerInputs, track: Track, persistent: bool, in_beta: bool) -> tuple[float, ...]:
    """The drift at each step, as a multiple of that of `inputs` at γ = 1."""

    def strength(each: PowerInputs) -> float:
        return (each.shock_variance if persistent else each.signal) / each.sigma

    moved: list[dict] = [{track.slider: each} for each in track.values] if track.slider in _SCALING else [{}]
    steps, power = [replace(inputs, **each) for each in moved], 2 * rate(persistent) * in_beta
    return tuple(strength(each) / strength(inputs) * each.rows**power for each in steps)


def power_along(
    inputs: PowerInputs,
    track: Track,
    grid: Floats,
    integrals: Integrals,
    solve: Callable[[PowerInputs, Family, Floats, Integrals], dict[str, PowerSteps]] = family_power,
    in_beta: bool = False,
) -> dict[str, PowerSteps]:
    """For each S statistic. The track's slider may be one of the inputs. With `in_beta`, β stands for γ throughout."""
    scale = _scale(inputs, track, integrals is not None, in_beta)
    return {
        name: PowerSteps(*(np.broadcast_to(each, (len(track), *each.shape[1:])) for each in steps))
        for family in ("s0", "sbar")
        for name, steps in solve(inputs, Family.of(family, track)._replace(scale=scale), grid, integrals).items()
    }
