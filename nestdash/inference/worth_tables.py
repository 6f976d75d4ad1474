"""A result's scores by kind of period, and its investor's gain, as exhibits; and the words that tables share."""

import math
import re
from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from nestdash.data.sample import Sample
from nestdash.errors import InputError
from nestdash.fitting.forecasting import Forecasts
from nestdash.inference import worth
from nestdash.inference.exhibits import Exhibit, attempted
from nestdash.labels import format_number, format_p
from nestdash.spec.description import Reporting

OVERALL = "Overall"
_RECESSIONS = re.compile("recess|usrec|nber", re.IGNORECASE)


def period_names(by: str, values: Iterable[object]) -> list[str]:
    values = list(values)
    if _RECESSIONS.search(by) and not re.search(r"[-+*/^]|expans", by, re.IGNORECASE) and set(values) <= {0, 1}:
        return ["Recession" if each else "Expansion" for each in values]
    return [f"Where it is {each}" for each in values]


def by_period(
    forecasts: Forecasts, sample: Sample | None, by: "str | pd.Series | None", held: worth.Portfolios | None = None
) -> dict[str, dict[str, float]]:
    """The scores over all dates, and then over each kind of period."""
    groups = {} if by is None else worth.groups_of(forecasts, sample, by)
    named = {OVERALL: np.ones(forecasts.n, bool)} | dict(
        zip(period_names(str(getattr(by, "name", by)), groups), groups.values(), strict=True)
    )
    return {name: worth.scored(forecasts, rows, held) for name, rows in named.items()}


def clark_west(scores: Mapping[str, float]) -> float:
    """With lags, if the forecasts overlap."""
    return scores.get("cw_p_value_nw", scores["cw_p_value"])


def period_notes(by: str | None, scores: Mapping[str, Mapping[str, float]]) -> list[str]:
    if by is None:
        return []
    counts = {name: int(each["n"]) for name, each in scores.items()}
    lost = 2 * counts.pop(OVERALL) - sum(int(each["n"]) for each in scores.values())
    split = "; ".join(f"{name.lower()}, {n:,}" for name, n in counts.items()) + f"; missing, {lost:,}" * bool(lost)
    return [f"Fitted on all rows, and scored by “{by}” at the date forecast: {split}."]


def clark_west_note(forecasts: Forecasts) -> str:
    if not forecasts.nested:
        return "Clark–West needs nested models, and these are not."
    return worth.CW_NOTE if forecasts.horizon == 1 else worth.CW_NOTE.replace("without lags", "with Newey–West lags")


def investor_note(asked: Reporting) -> str:
    return (
        f"The gain is in per cent a year, before trading costs, and has no p-value. The investor has risk aversion "
        f"{asked.gamma:g}, takes the variance of the latest {asked.span:,} returns, holds from {asked.min_share:g} to "
        f"{asked.max_share:g} of wealth in the risky asset, and earns “{asked.rf}” on the rest."
    )


def exhibits(
    forecasts: Forecasts, sample: Sample | None, asked: Reporting, frame: pd.DataFrame | None = None
) -> list[Exhibit]:
    """One if `by` is given, and one if `rf` is. For forecasts made elsewhere, `by` is a column of `frame`."""

    def marks() -> "str | pd.Series | None":
        if sample is not None or frame is None:
            return asked.by
        if asked.by not in (names := {str(name): name for name in frame.columns}):
            raise InputError(f"There is no column “{asked.by}”. Choose one that marks kinds of period.")
        return frame[names[str(asked.by)]]

    def table(scores: Mapping[str, Mapping[str, float]]) -> pd.DataFrame:
        return pd.DataFrame(list(scores.values()), pd.Index(list(scores), name="periods"))

    def periods(key: str, title: str) -> Exhibit:
        scores = by_period(forecasts, sample, marks())
        r2 = {name: format_number(100 * each["r2_oos"], 2) for name, each in scores.items()}
        cells = [
            {"n": f"{each['n']:,}", "R² (%)": r2[name], "Clark–West p": format_p(clark_west(each))}
            for name, each in scores.items()
        ]
        lead = "; ".join(f"{name.lower()}, {value}%" for name, value in r2.items())
        notes = *period_notes(asked.by, scores), clark_west_note(forecasts)
        return Exhibit(
            key, title, f"Out-of-sample R²: {lead}.", table(scores), pd.DataFrame(cells, list(scores)), notes
        )

    def gains(key: str, title: str) -> Exhibit:
        scores = by_period(forecasts, sample, asked.by, worth.portfolios(forecasts, sample, **asked.investor))
        numbers, gain = table(scores)[["n", "utility_gain"]], scores[OVERALL]["utility_gain"]
        cells = [{"n": f"{n:,}", "Gain (%)": format_number(each, 2)} for n, each in numbers.itertuples(index=False)]
        lead = (
            f"An investor who followed the larger model would have {'gained' if gain >= 0 else 'lost'} "
            f"{math.fabs(gain):.2f}% a year in utility, against one who followed the small."
        )
        return Exhibit(key, title, lead, numbers, pd.DataFrame(cells, list(scores)), (investor_note(asked),))

    wanted = (asked.by, "periods", "By kind of period", periods), (asked.rf, "utility", "An investor's gain", gains)
    return [attempted(key, title, make) for given, key, title, make in wanted if given is not None]
