"""Local power along a slider."""

import math
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from nestdash.calibration import PowerInputs
from nestdash.core.arrays import Floats
from nestdash.core.power import LocalPower
from nestdash.core.statistics import S_NAMES, Tuning
from nestdash.core.variances import v0, vbar
from nestdash.sliders.track import Track

_TARGET = 0.8
_BIN = 0.005  # of log drift; it moves a detectable γ by a few parts in a million
_UNIT = LocalPower({"": np.ones(1)}, 1.0)  # power depends on γ and the drift only through γ·√drift


class PowerSteps(NamedTuple):
    """A row a step: the γ detected with 80% power, and the power at each γ of a grid. NaN if undefined."""

    detectable: Floats
    curves: Floats


def _drifts(inputs: PowerInputs, track: Track, integrals: Floats | None) -> dict[str, Floats]:
    """A row a step, or one row for a statistic that the track does not move; a column a path."""
    rows = {name: len(track) if track.moves(name) else 1 for name in S_NAMES}
    if integrals is not None:
        steps = list(zip(track["pi0"].tolist(), track.tunings(), strict=True))[: max(rows.values())]
        each = [inputs.local_power(pi0, tuning, integrals).drifts for pi0, tuning in steps]
        return {name: np.stack([step[name] for step in each[:count]]) for name, count in rows.items()}
    advice = Tuning()  # a known drift is proportional to √((1 − π₀)/v), so one evaluation serves every step
    plain = v0(*advice.fractions[:2]) / v0(track["lambda1"], track["lambda2"])
    averaged = vbar(*advice.fractions[2:]) / vbar(track["tau0"], track["lambda2_bar"])
    return {
        name: np.outer(np.sqrt((1 - track["pi0"]) * (plain if name.startswith("s0") else averaged)), drift)[
            : rows[name]
        ]
        for name, drift in inputs.local_power(0.0, advice).drifts.items()
    }


def _known(drifts: Floats, grid: Floats, alpha: float) -> PowerSteps:
    roots = np.sqrt(drifts)
    return PowerSteps(_UNIT.detectable_gamma("", alpha, _TARGET) / roots[:, 0], _UNIT.power("", roots * grid, alpha))


def _random(drifts: Floats, grid: Floats, alpha: float) -> PowerSteps:
    """Each row's paths are shared out between fixed bins of log drift, so that all rows use one table of powers."""
    undefined = np.isnan(drifts[:, :1])
    places = np.log(np.where(undefined, 1.0, drifts)) / _BIN
    below = np.floor(places).astype(int)
    first, bins = int(below.min()), int(np.ptp(below)) + 2
    cells, share = (below - first + bins * np.arange(len(drifts))[:, None]).ravel(), (places - below).ravel()
    weights = np.bincount(cells, 1 - share, bins * len(drifts)) + np.bincount(cells + 1, share, bins * len(drifts))
    weights = weights.reshape(-1, bins) / drifts.shape[1]
    curves = weights @ _UNIT.power("", np.outer(np.exp(_BIN / 2 * (first + np.arange(bins))), grid), alpha)

    # Raising log γ² by one bin slides the table by one place. Bisect on the slide, and interpolate the last step.
    least = math.floor(2 * math.log(_UNIT.detectable_gamma("", alpha, _TARGET)) / _BIN) - bins
    table = sliding_window_view(_UNIT.power("", np.exp(_BIN / 2 * (least + np.arange(2 * bins + 1))), alpha), bins)
    low, high = np.zeros(len(drifts), int), np.full(len(drifts), bins + 1)
    while (high - low > 1).any():
        middle = (low + high) // 2
        enough = np.vecdot(weights, table[middle]) >= _TARGET
        low, high = np.where(enough, low, middle), np.where(enough, middle, high)
    under, over = np.vecdot(weights, table[low]), np.vecdot(weights, table[high])
    detectable = np.exp(_BIN / 2 * (least - first + low + (_TARGET - under) / (over - under)))
    return PowerSteps(np.where(undefined[:, 0], np.nan, detectable), np.where(undefined, np.nan, curves))


def power_along(inputs: PowerInputs, track: Track, grid: Floats, integrals: Floats | None) -> dict[str, PowerSteps]:
    """For each S statistic. The predictor is stationary; or persistent, given `ornstein_uhlenbeck_integrals`."""
    solve = _known if integrals is None else _random
    found = {}
    for name, drifts in _drifts(inputs, track, integrals).items():
        parts = [solve(drifts, grid, alpha) for alpha in dict.fromkeys(track["alpha"].tolist())]
        columns = map(np.concatenate, zip(*parts, strict=True))
        found[name] = PowerSteps(*(np.broadcast_to(each, (len(track), *each.shape[1:])) for each in columns))
    return found
