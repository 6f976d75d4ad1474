"""The paper's large-sample theory, as tables: local power and relative efficiency."""

import math
from dataclasses import asdict, dataclass, fields
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from nestdash.core.arrays import Floats
from nestdash.core.power import LocalPower, break_even_lambda2, ornstein_uhlenbeck_integrals, relative_efficiency
from nestdash.core.statistics import Tuning
from nestdash.core.variances import best_lambda2
from nestdash.errors import InputError
from nestdash.lab.calibration import PowerInputs
from nestdash.labels import HEADLINE
from nestdash.spec import checks

REGIMES = ("stationary", "persistent")
MAP_AXES = ("tau0", "lambda1")
MAX_POINTS = 10_000
MAX_COMBINATIONS = 2_000_000
_STATISTICS = ("sbar_adj", "sbar", "s0_adj", "s0")


@dataclass(frozen=True)
class _Curves:
    theory: LocalPower
    rows: int
    alpha: float

    @classmethod
    def of(cls, regime: str = REGIMES[0], pi0: float = 0.5, alpha: float = 0.05, **others: Any) -> "_Curves":
        windows = {name: others.pop(name, default) for name, default in asdict(Tuning()).items()}
        if unknown := others.keys() - {each.name for each in fields(PowerInputs)}:
            raise InputError(f"There is no input “{min(unknown)}”. See help(nestdash.local_power) for their names.")
        inputs, tuning = PowerInputs(**others).checked(), checks.tuning(**windows)
        pi0, alpha = checks.number("pi0", pi0, 0, 1), checks.number("alpha", alpha, 0, 0.5, "(]")
        persistent = checks.choice("regime", regime, REGIMES) == "persistent"
        integrals = ornstein_uhlenbeck_integrals(inputs.c) if persistent else None
        return cls(inputs.local_power(pi0, tuning, integrals), inputs.rows, alpha)

    @property
    def gamma_per_beta(self) -> float:
        return self.rows**self.theory.rate

    def detectable(self, power: float = 0.8) -> "pd.Series[float]":
        return pd.Series({name: self.theory.detectable_gamma(name, self.alpha, power) for name in _STATISTICS})


def _numbers(name: str, values: object, low: float = -math.inf, high: float = math.inf, ends: str = "()") -> Floats:
    """One number or several, each as `checks.number` wants it."""
    listed = np.asarray(values, dtype=object).ravel()
    if not 0 < len(listed) <= MAX_POINTS:
        raise InputError(f"{name} has {len(listed):,} values. Give from 1 to {MAX_POINTS:,}.")
    return np.array([checks.number(name, each, low, high, ends) for each in listed])


def local_power(
    effect: ArrayLike | None = None,
    *,
    against: str = "beta",
    regime: str = "stationary",
    rows: int = PowerInputs.rows,
    x_variance: float = PowerInputs.x_variance,
    rho12: float = PowerInputs.rho12,
    c: float = PowerInputs.c,
    shock_variance: float = PowerInputs.shock_variance,
    error_variance: float = PowerInputs.error_variance,
    kurtosis: float = PowerInputs.kurtosis,
    pi0: float = 0.5,
    lambda1: float = Tuning.lambda1,
    lambda2: float = Tuning.lambda2,
    tau0: float = Tuning.tau0,
    lambda2_bar: float | None = None,
    alpha: float = 0.05,
) -> pd.DataFrame:
    """The large-sample power of `sbar_adj`, `sbar`, `s0_adj` and `s0` (Corollaries 1 to 3): a row an effect.

    `effect` is one value or several, and by default the Local power page's 61. It is the slope β in a sample of
    `rows` dates or, with `against="gamma"`, the local parameter γ.

    A "stationary" predictor has β = γ/T^(1/4), variance `x_variance`, and correlation `rho12` with the small model's
    predictor. A "persistent" one has β = γ/T^(3/4), autocorrelation 1 − `c`/T and shocks of variance
    `shock_variance`; its power is a mean over 2,000 fixed Ornstein–Uhlenbeck paths. The forecast errors have
    `error_variance` and `kurtosis`. `alpha` is the level, and the rest are as in `compare`. S⁰'s power is NaN
    where λ₁ = λ₂. At usual sample sizes true power can differ much from these limits: check with `simulate`.
    """
    curves = _Curves.of(
        regime,
        pi0,
        alpha,
        **vars(PowerInputs(x_variance, rho12, error_variance, kurtosis, c, shock_variance, rows)),
        **vars(Tuning(lambda1, lambda2, tau0, lambda2_bar)),
    )
    unit = curves.gamma_per_beta if checks.choice("against", against, ("beta", "gamma")) == "beta" else 1.0
    if effect is None:
        effects = np.linspace(0, 1.35 * curves.detectable().max(), 61) / unit
    else:
        effects = _numbers("effect", effect, -1e30, 1e30, "[]")
    powers = {name: curves.theory.power(name, effects * unit, curves.alpha) for name in _STATISTICS}
    table = pd.DataFrame(powers, pd.Index(effects, name=against))
    table.attrs = {"rows": curves.rows, "alpha": curves.alpha}
    return table


def detectable_effects(effect: float | None = None, *, power: float = 0.8, **inputs: Any) -> pd.DataFrame:
    """What each statistic detects with this `power`: the table under the power curves.

    `gamma` and `beta` are the smallest such effects. `rows_needed` is the T that detects a slope of `effect`, which
    is by default half of what S̄ adjusted detects, to one digit. `inputs` are those of `local_power`.
    """
    curves = _Curves.of(**inputs)
    gammas = curves.detectable(checks.number("power", power, curves.alpha, 1))
    betas = gammas / curves.gamma_per_beta
    slope = (
        float(f"{betas[HEADLINE] / 2:.1g}") if effect is None else checks.number("effect", effect, 1e-30, 1e30, "[]")
    )
    needed = np.ceil([curves.theory.rows_needed(name, slope, curves.alpha, power) for name in _STATISTICS])
    return pd.DataFrame({"gamma": gammas, "beta": betas, "effect": slope, "rows_needed": needed})


def efficiency(
    *,
    lambda1: ArrayLike = Tuning.lambda1,
    lambda2: ArrayLike = Tuning.lambda2,
    tau0: ArrayLike = Tuning.tau0,
    lambda2_bar: ArrayLike | None = None,
    over: str | None = None,
) -> pd.DataFrame:
    """The asymptotic relative efficiency of S⁰ to S̄ (eqs. 22–24): a row for each combination of the windows.

    Each window is one number or several. `over="tau0"` or `"lambda1"` gives one of the Efficiency page's maps, in
    which that window and `lambda2` run from 0.05 in steps of 0.01.

    The columns are the four windows, then `are` (above 1 favours S⁰; NaN where λ₁ = λ₂), `break_even_lambda2` (S⁰
    wins when its λ₂ lies between this and λ₁) and `best_lambda2` (for S̄, eq. 21; `lambda2_bar` is this if None).
    """
    share = partial(_numbers, low=0, high=1, ends="(]")
    windows = {
        "lambda1": share("lambda1", lambda1),
        "lambda2": share("lambda2", lambda2),
        "tau0": share("tau0", tau0, ends="()"),
        "lambda2_bar": np.array([np.nan]) if lambda2_bar is None else share("lambda2_bar", lambda2_bar),
    }
    if over is not None:
        steps = np.arange(5, 101) / 100
        windows |= {"lambda2": steps, checks.choice("over", over, MAP_AXES): steps[:-1] if over == "tau0" else steps}
    if (count := math.prod(map(len, windows.values()))) > MAX_COMBINATIONS:
        raise InputError(f"The windows have {count:,} combinations. Give at most {MAX_COMBINATIONS:,}.")
    grid = dict(zip(windows, map(np.ravel, np.meshgrid(*windows.values(), indexing="ij")), strict=True))
    best = best_lambda2(grid["tau0"])
    if lambda2_bar is None:
        grid["lambda2_bar"] = best
    break_even = break_even_lambda2(grid["tau0"], grid["lambda1"], grid["lambda2_bar"])[0]
    found = {"are": relative_efficiency(**grid), "break_even_lambda2": break_even, "best_lambda2": best}
    return pd.DataFrame(grid | found)
