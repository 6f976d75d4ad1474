"""Forecasts whose horizons were joined end to end, one origin after another."""

from dataclasses import dataclass

from nestdash.errors import InputError
from nestdash.fitting.forecasting import Forecasts


@dataclass(frozen=True, eq=False)
class PooledForecasts(Forecasts):
    """`horizon` is the length of an origin's window. The errors within one move together."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.origins < 2:
            raise InputError(
                f"These {self.n:,} forecasts fill fewer than two windows of {self.horizon:,} horizons, so their "
                "variance cannot be told. Forecast from more origins, or keep more dates."
            )

    @property
    def origins(self) -> int:
        return self.n // self.horizon

    @property
    def lags(self) -> int:
        """For Newey and West's variance. With one window's lags, its weights would miss up to a third."""
        return 2 * self.horizon - 1
