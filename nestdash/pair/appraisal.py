"""What a published comparison reports beside its tests of accuracy: direction, bias, utility and kinds of period."""

from typing import Any

import pandas as pd

from nestdash.data.sample import Sample
from nestdash.errors import InputError
from nestdash.inference import forecast_checks, worth, worth_tables
from nestdash.inference.exhibits import Exhibit
from nestdash.pair.scores import Scores
from nestdash.spec import checks
from nestdash.spec.description import Reporting


class Appraisal(Scores):
    @property
    def source(self) -> Sample | None:
        """The sample whose target and table stand behind these forecasts."""
        return self.forecasts.sample

    def pesaran_timmermann(self, model: str = "large", about: str = "zero") -> "forecast_checks.DirectionTest":
        """Whether the "small" or the "large" model gets the direction right: about "zero", or the "last" outcome."""
        return forecast_checks.pesaran_timmermann(self.forecasts, model, about)

    def mincer_zarnowitz(self, model: str = "large", lags: int | None = None) -> "forecast_checks.BiasTest":
        """Whether the outcomes' regression on one model's forecasts has intercept 0 and slope 1."""
        return forecast_checks.mincer_zarnowitz(self.forecasts, model, lags)

    def utility_gain(
        self,
        rf: object,
        gamma: float = 5,
        span: int = 60,
        bounds: tuple[float, float] = (0, 1.5),
        periods_a_year: float | None = None,
    ) -> float:
        """What a mean–variance investor would pay for the larger model, in per cent a year and before trading costs.

        The target must be a simple excess return, as a fraction, one period ahead.

        Args:
            rf: The risk-free return over the period forecast: a term, a Series or a number.
            gamma, span, bounds: The share in the risky asset is forecast/(`gamma`·variance), held within `bounds`. The
                variance is that of the latest `span` returns.
            periods_a_year: By default, the calendar's.
        """
        return worth.portfolios(self.forecasts, self.source, rf, gamma, span, bounds, periods_a_year).gain()

    def by(self, column: object, rf: object = None, **investor: Any) -> pd.DataFrame:
        """`n`, `r2_oos` and `cw_p_value` for each value that a term or a Series takes at the dates forecast.

        Nothing is refitted. With `rf`, and any other argument of `utility_gain`, that is a column too.
        """
        if investor and rf is None:
            raise InputError(f"{next(iter(investor))} describes an investor, who needs a risk-free rate. Give rf too.")
        held = None if rf is None else worth.portfolios(self.forecasts, self.source, rf, **investor)
        return worth.by_group(self.forecasts, self.source, column, held)

    def exhibits(self, alpha: float = 0.05, frame: pd.DataFrame | None = None, **reporting: Any) -> list[Exhibit]:
        """The above as tables that print well: direction and bias; with `by`, the periods; with `rf`, the gain.

        The other keywords are `about`, `gamma`, `span`, `min_share` and `max_share`. For forecasts made elsewhere,
        `by` is a column of `frame`.
        """
        asked = Reporting.given(reporting, "result")
        checked = forecast_checks.exhibit(self.forecasts, asked.about, checks.level(alpha))
        return [checked, *worth_tables.exhibits(self.forecasts, self.source, asked, frame)]
