"""The paper's two data-generating processes (sections 5.1 and 5.2), and the errors that drive them."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from nestdash.core.arrays import Floats, autoregress
from nestdash.imports import load

ERROR_KINDS = ("normal", "arch", "garch", "t", "break")
PAPER_TRANSITION = ((0.6, 0.1, 0.0), (0.6, 0.25, 0.0), (0.0, 0.0, 0.9))


class Draw(NamedTuple):
    """Simulated series, all dated t = 1..T."""

    target: Floats
    small: list[Floats]
    extra: list[Floats]


@dataclass(frozen=True)
class Errors:
    """The law of the target's errors, which have variance 1 (before any break)."""

    kind: str = "normal"
    arch: float = 0.4
    garch: tuple[float, float] = (0.08, 0.91)
    df: float = 5.0
    break_at: float = 0.9  # the fraction of the sample that precedes the break
    break_size: float = 1.5  # the standard deviation after it

    @property
    def has_memory(self) -> bool:
        return self.kind in ("arch", "garch")

    def shape(self, normals: Floats, rows: int, rng: np.random.Generator) -> Floats:
        """Turn standard normals into these errors. The last `rows` are the sample; the rest is burn-in."""
        if self.kind == "arch":
            normals *= np.sqrt(_garch_variance(normals, self.arch, 0.0))
        elif self.kind == "garch":
            normals *= np.sqrt(_garch_variance(normals, *self.garch))
        elif self.kind == "t":
            normals *= np.sqrt((self.df - 2) / rng.chisquare(self.df, normals.shape))
        elif self.kind == "break":
            normals[..., normals.shape[-1] - rows + math.floor(rows * self.break_at + 0.5) :] *= self.break_size
        return normals


def _garch_variance(normals: Floats, reaction: float, memory: float) -> Floats:
    """h(t) = ω + (reaction·ε(t−1)² + memory)·h(t−1), from h(0) = 1: a bidiagonal system, solved at once."""
    dtbsv = load("scipy.linalg.blas").dtbsv
    band = np.empty((*normals.shape, 2))
    band[..., 1] = -(reaction * normals**2 + memory)
    band[..., -1, 1] = 0.0  # one replication does not carry into the next
    constant = np.full(normals.shape, 1 - reaction - memory)
    constant[..., 0] = 1.0
    return dtbsv(1, band.reshape(-1, 2).T, constant.ravel(), lower=1, diag=1).reshape(normals.shape)


@dataclass(frozen=True)
class Dgp1:
    """y(t+1) = β·x(t) + u(t+1) and x(t) = φ·x(t−1) + v(t), with corr(u, v) = ρ."""

    beta: float = 0.0
    phi: float = 0.95
    rho: float = -0.8
    error_variance: float = 3.0
    shock_variance: float = 0.01
    errors: Errors = Errors()
    burn_in: int = 200

    def work(self, rows: int) -> int:
        """A draw's time and memory, in dates of the plainest process."""
        return 2 * (rows + self.burn_in) if self.errors.has_memory else rows

    def draw(self, rng: np.random.Generator, draws: int, rows: int) -> Draw:
        # Unless the errors have memory, the burn-in matters only through x(0), which is normal: one draw
        # with the variance that the burn-in would build up is the same in distribution.
        skipped = self.burn_in if self.errors.has_memory else 0
        shocks, errors = rng.standard_normal((2, draws, skipped + 1 + rows))
        errors *= math.sqrt(1 - self.rho**2)
        errors += self.rho * shocks
        target = self.errors.shape(errors, rows, rng)[..., -rows:]
        target *= math.sqrt(self.error_variance)
        shocks[..., 0] *= math.sqrt(np.sum(self.phi ** (2.0 * np.arange(self.burn_in - skipped))))
        predictor = autoregress(shocks, self.phi)
        predictor *= math.sqrt(self.shock_variance)
        if self.beta:
            target += self.beta * predictor[..., -rows - 1 : -1]
        return Draw(target, [], [predictor[..., -rows:]])


@dataclass(frozen=True)
class Dgp2:
    """y(t+1) = μ + ρ·y(t) + β'x(t) + u(t+1) and x(t) = Φ·x(t−1) + v(t), with independent shocks."""

    beta: tuple[float, ...] = (0.0, 0.0, 0.0)
    mu: float = 1.0
    rho: float = 0.25
    transition: tuple[tuple[float, ...], ...] = PAPER_TRANSITION
    error_variance: float = 1.0
    shock_variance: float = 1.0
    errors: Errors = Errors()
    burn_in: int = 200

    def work(self, rows: int) -> int:
        """A draw's time and memory, in dates of the plainest process."""
        return 3 * (rows + self.burn_in)

    def draw(self, rng: np.random.Generator, draws: int, rows: int) -> Draw:
        normals = rng.standard_normal((1 + len(self.beta), draws, self.burn_in + rows))
        predictors = _vector_autoregress(normals[1:], np.array(self.transition), self.shock_variance)
        drive = math.sqrt(self.error_variance) * self.errors.shape(normals[0], rows, rng) + self.mu
        for slope, predictor in zip(self.beta, predictors, strict=True):
            if slope:
                drive[..., 1:] += slope * predictor[..., :-1]
        target = autoregress(drive, self.rho)[..., -rows:]
        return Draw(target, [target], [predictor[..., -rows:] for predictor in predictors])


def _vector_autoregress(shocks: Floats, transition: Floats, variance: float) -> Floats:
    """x(t) = Φ·x(t−1) + v(t), as det(I − ΦL)·x = adj(I − ΦL)·v: a moving average, then an AR(1) for each root."""
    determinant = np.poly(transition).real
    identity = np.eye(len(transition))
    adjugate, moving = identity, shocks.copy()
    for lag in range(1, len(transition)):  # Faddeev–LeVerrier
        adjugate = transition @ adjugate + determinant[lag] * identity
        for row, column in zip(*np.nonzero(np.abs(adjugate) > 1e-15), strict=True):
            moving[row, ..., lag:] += adjugate[row, column] * shocks[column, ..., :-lag]
    for root in np.linalg.eigvals(transition):
        moving = autoregress(moving, root)
    return math.sqrt(variance) * moving.real
