"""Size and power by simulation."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from nestdash.core.arrays import Floats, Ints
from nestdash.core.batches import Progress
from nestdash.core.dgps import ERROR_KINDS, PAPER_TRANSITION, Dgp1, Dgp2, Errors
from nestdash.core.losses import SLIDER_FRACTIONS, Losses, kept_lengths
from nestdash.core.monte_carlo import Experiment
from nestdash.core.ols.schemes import first_origin
from nestdash.core.statistics import Tuning, critical_value, statistics
from nestdash.errors import InputError
from nestdash.fitting.forecasting import MIN_ERRORS
from nestdash.spec import checks

READINGS = ("matching", "literal")
MAX_ROWS = 100_000
MAX_REPLICATIONS = 200_000
KEPT_BYTES = 91_000_000
BOOTSTRAP_DRAWS = 99  # at which every whole per cent is an exact level


@dataclass(frozen=True, eq=False, repr=False)
class Simulation:
    """One run's losses. The methods take `lambda1`, `lambda2`, `tau0` and `lambda2_bar` to use other windows."""

    experiment: Experiment
    tuning: Tuning
    losses: Losses

    @property
    def replications(self) -> int:
        return self.experiment.replications

    def values(self, tuning: Tuning) -> dict[str, Floats]:
        """Each statistic in each replication. A run too large to have kept these windows is replayed."""
        losses = self.losses
        if not losses.keeps(tuning.fractions):
            losses = self.experiment.run(kept_lengths(losses.n, tuning.fractions))
        return statistics(losses, tuning)

    def rates(self, tuning: Tuning, alpha: float) -> dict[str, float]:
        """The share of replications in which each test rejects; NaN for an undefined statistic."""
        critical = critical_value(checks.level(alpha))
        values = self.values(tuning).items()
        return {name: np.nan if np.isnan(each).all() else float(np.mean(each > critical)) for name, each in values}

    def statistics(self, **windows: float | None) -> pd.DataFrame:
        """A row a replication, a column a statistic."""
        return pd.DataFrame(self.values(self._retuned(windows)))

    def rejection_rates(self, alpha: float = 0.10, **windows: float | None) -> "pd.Series[float]":
        """Size if β = 0, and power otherwise."""
        return pd.Series(self.rates(self._retuned(windows), alpha), name="rejection_rate")

    def standard_errors(self, alpha: float = 0.10, **windows: float | None) -> "pd.Series[float]":
        """The Monte Carlo standard errors of `rejection_rates`."""
        rates = self.rejection_rates(alpha, **windows)
        return pd.Series(standard_error(rates, self.replications), index=rates.index, name="standard_error")

    def bootstrap_rejection_rates(
        self, alpha: float = 0.10, replications: int = 500, draws: int = BOOTSTRAP_DRAWS, **windows: float | None
    ) -> "pd.Series[float]":
        """As `rejection_rates`, by bootstrap p-values: each of these new samples is bootstrapped `draws` times."""
        alpha, count = checks.level(alpha), checks.whole("replications", replications, 1, 10_000)
        p_values = self.experiment.bootstrap_p_values(
            self._retuned(windows), count, checks.whole("draws", draws, 9, 999)
        )
        return pd.Series(rates_at(p_values, alpha), name="bootstrap_rejection_rate")

    def __repr__(self) -> str:
        table = pd.concat([self.rejection_rates(), self.standard_errors()], axis=1).round(4)
        run = self.experiment
        return (
            f"{type(run.dgp).__name__.upper()}, T = {run.rows}, {run.replications:,} replications, 10% level\n{table}"
        )

    def _retuned(self, windows: dict[str, float | None]) -> Tuning:
        return checks.tuning(**(vars(self.tuning) | windows))


def rates_at(p_values: Mapping[str, Floats], alpha: float) -> dict[str, float]:
    """The share of each test's p-values that reject; NaN for an undefined statistic."""
    return {name: np.nan if np.isnan(each).all() else float(np.mean(each <= alpha)) for name, each in p_values.items()}


def standard_error(rates: ArrayLike, replications: float) -> Floats:
    share = np.asarray(rates, dtype=float)
    return np.sqrt(share * (1 - share) / replications)


def _errors(kind: str, given: dict[str, Any]) -> Errors:
    """The error law, taking its parameters out of `given`."""
    garch = _numbers("garch", given.pop("garch", Errors.garch), (2,))
    checks.number("The sum of garch's two coefficients", garch.sum(), 0, 1, "[)")
    return Errors(
        checks.choice("errors", kind, ERROR_KINDS),
        checks.number("arch", given.pop("arch", Errors.arch), 0, 1, "[)"),
        (checks.number("garch", garch[0], 0, 1, "[)"), checks.number("garch", garch[1], 0, 1, "[)")),
        checks.number("df", given.pop("df", Errors.df), 2),
        checks.number("break_at", given.pop("break_at", Errors.break_at), 0, 1),
        checks.number("break_size", given.pop("break_size", Errors.break_size), 0.001, 1000, "[]"),
    )


def _numbers(name: str, values: Any, shape: tuple[int, ...]) -> Floats:
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        array = np.array(np.nan)
    if array.shape != shape or not np.isfinite(array).all():
        raise InputError(f"{name} is {values!r}. Give {' × '.join(map(str, shape))} finite numbers.")
    return array


def _process(name: str, beta: Any, errors: str, reading: str, given: dict[str, Any]) -> Dgp1 | Dgp2:
    """The process with the parameters in `given`, and the paper's for the rest."""
    kind = Dgp1 if name == "dgp1" else Dgp2
    shared: dict[str, Any] = {
        "errors": _errors(errors, given),
        "burn_in": checks.whole("burn_in", given.pop("burn_in", kind.burn_in), 0, 2000),
    }
    for key in ("error_variance", "shock_variance"):
        shared[key] = checks.number(key, given.pop(key, getattr(kind, key)), 1e-12, 1e12, "[]")
    rho = checks.number("rho", given.pop("rho", kind.rho), -1, 1)
    process: Dgp1 | Dgp2
    if kind is Dgp1:
        phi = checks.number("phi", given.pop("phi", Dgp1.phi), -1, 1, "[]")
        process = Dgp1(checks.number("beta", beta, -1e6, 1e6), phi, rho, **shared)
    else:
        paper = np.array(PAPER_TRANSITION)
        transition = _numbers(
            "transition", given.pop("transition", paper.T if reading == "matching" else paper), (3, 3)
        )
        checks.number("The largest root of transition", np.abs(np.linalg.eigvals(transition)).max(), 0, 1, "[]")
        if not isinstance(beta, Sequence | np.ndarray):
            beta = checks.number("beta", beta, -1e6, 1e6) * np.array([1, 1, -1])
        slopes = tuple(_numbers("beta", beta, (3,)).tolist())
        mu = checks.number("mu", given.pop("mu", Dgp2.mu), -1e6, 1e6)
        process = Dgp2(slopes, mu, rho, tuple(map(tuple, transition.tolist())), **shared)
    if given:
        raise InputError(f"{name} has no parameter {', '.join(given)}. Leave it out, or choose the other process.")
    return process


def plan(
    dgp: str = "dgp1",
    T: int = 500,
    *,
    beta: float | Sequence[float] = 0.0,
    errors: str = "normal",
    replications: int = 10_000,
    seed: int = 0,
    pi0: float = 0.25,
    variance: str = "hom",
    lags: int | None = None,
    reading: str = "matching",
    intercept: bool | None = None,
    **parameters: Any,
) -> Experiment:
    """Check the arguments of `simulate` that fix the forecast errors."""
    dgp, reading = checks.choice("dgp", dgp, ("dgp1", "dgp2")), checks.choice("reading", reading, READINGS)
    given = {name: value for name, value in parameters.items() if value is not None}
    process = _process(dgp, beta, errors, reading, given)
    rows, pi0 = checks.whole("T", T, 20, MAX_ROWS), checks.number("pi0", pi0, 0, 1)
    if intercept is None:
        intercept = dgp == "dgp2" or reading == "matching"
    k0 = first_origin(rows, pi0)
    if k0 - 1 <= (1 if dgp == "dgp1" else 4) + checks.flag("intercept", intercept) or rows - k0 < MIN_ERRORS:
        raise InputError(
            f"Too few rows: T = {rows} and π₀ = {pi0:g} leave {k0} to estimate and {rows - k0} to forecast. "
            "Raise T, or move π₀ (pi0) toward 0.5."
        )
    return Experiment(
        process,
        rows,
        pi0,
        bool(intercept),
        checks.variance_lags(variance, lags, rows - k0, 1),
        checks.whole("replications", replications, 1, MAX_REPLICATIONS),
        checks.seed(seed),
    )


def _affordable_lengths(experiment: Experiment, tuning: Tuning) -> Ints:
    """Every window length if they fit in `KEPT_BYTES`; else those of the sliders; else the run's own."""
    n = experiment.n
    sliders = kept_lengths(n, np.append(SLIDER_FRACTIONS, tuning.fractions))
    for lengths, size in ((kept_lengths(n), 12), (sliders, 16)):
        if experiment.replications * len(lengths) * size <= KEPT_BYTES:
            return lengths
    return kept_lengths(n, tuning.fractions)


def simulate(
    dgp: str = "dgp1",
    T: int = 500,
    *,
    lambda1: float = 1.0,
    lambda2: float = 0.9,
    tau0: float = 0.8,
    lambda2_bar: float | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
    **settings: Any,
) -> Simulation:
    """Simulate the six statistics under the paper's "dgp1" or "dgp2".

    The settings, with their defaults, are `beta=0` (for DGP2, b means (b, b, −b)), `replications=10_000`,
    `seed=0`, `pi0=0.25`, `variance="hom"`, `lags`, `intercept`, `burn_in=200`, and `reading="matching"`, which
    gives the paper's tables ("literal" follows its text). `errors` is "normal", "arch", "garch", "t" or
    "break", with `arch`, `garch`, `df`, `break_at` and `break_size`. Both processes take `rho`,
    `error_variance` and `shock_variance`; DGP1 takes `phi`, and DGP2 `mu` and `transition`.

    A seed gives the same result on any number of `threads`. `progress` is called with the share done.
    """
    tuning = checks.tuning(lambda1, lambda2, tau0, lambda2_bar)
    experiment = plan(dgp, T, **settings)
    threads = None if threads is None else checks.whole("threads", threads, 1, 1024)
    return Simulation(experiment, tuning, experiment.run(_affordable_lengths(experiment, tuning), threads, progress))
