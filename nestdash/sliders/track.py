"""The steps of one slider, with the others held still."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from nestdash.core.arrays import Floats
from nestdash.core.statistics import Tuning
from nestdash.core.variances import best_lambda2

WINDOWS = ("lambda1", "lambda2", "tau0", "lambda2_bar")
SLIDERS = ("pi0", "alpha", *WINDOWS)


@dataclass(frozen=True)
class Track:
    """`slider` takes each of `values` in turn. With no slider, there is one step: the position itself.

    `own` has the values of a page's own sliders.
    """

    pi0: float
    alpha: float
    tuning: Tuning
    slider: str = ""
    values: tuple[float, ...] = ()
    own: Mapping[str, float] = field(default_factory=dict, compare=False)

    def __len__(self) -> int:
        return len(self.values) or 1

    def __getitem__(self, name: str) -> Floats:
        """A slider's value at each step. S̄'s λ₂ follows τ₀ unless it is set."""
        if name == self.slider:
            return np.array(self.values)
        value = self.own[name] if name in self.own else getattr(self.tuning if name in WINDOWS else self, name)
        return best_lambda2(self["tau0"]) if value is None else np.full(len(self), value)

    def moves(self, statistic: str) -> bool:
        """Whether this statistic's value changes along the track."""
        own = WINDOWS[:2] if statistic.startswith("s0") else WINDOWS[2:] if statistic.startswith("sbar") else ()
        return self.slider in ("pi0", *own)

    def tunings(self) -> list[Tuning]:
        if self.slider not in WINDOWS:
            return [self.tuning] * len(self)
        return [replace(self.tuning, **{self.slider: value}) for value in self.values]
