"""The tests that a referee asks for beside the paper's, and where their textbook p-values apply."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from nestdash.core.arrays import Floats, round_half_up
from nestdash.core.batches import Progress
from nestdash.core.beyond import other_statistics
from nestdash.core.beyond.clustered import clustered_t
from nestdash.core.statistics import critical_value, p_value
from nestdash.core.variances import newey_west_lags
from nestdash.data.dataframes import counted
from nestdash.errors import InputError
from nestdash.fitting.forecasting import Forecasts
from nestdash.fitting.pooled_horizons import PooledForecasts
from nestdash.imports import load
from nestdash.inference.other_results import BOOTSTRAP_TAIL, FluctuationTest, PeerTest
from nestdash.inference.resampling import MIN_HORIZONS, REPLICATIONS, checked, null_statistics
from nestdash.labels import format_number
from nestdash.spec import checks

LOSSES = {"squared": 2, "absolute": 1}
SHARE, MU0 = 0.3, 0.4

# Why a test on the difference in losses has no textbook distribution for nested models, by estimation window.
_NESTED = {
    "recursive": "With nested models and an expanding window, the two forecasts converge under the null, and the "
    "textbook distribution does not hold.",
    "fixed": "With nested models and a fixed window, the luck of the one estimate lasts through every forecast, so "
    "the textbook p-value can be tiny by chance, in either model's favour.",
    "rolling": "",
    None: "With nested models the textbook distribution needs a rolling window, and it is not known how these "
    "forecasts were made.",
}


def _models(forecasts: Forecasts) -> tuple[str, str]:
    return ("small model", "larger model") if forecasts.nested else ("first forecast", "second forecast")


def _favours(forecasts: Forecasts, value: float | Floats) -> str:
    return _models(forecasts)[bool(value > 0)]


def _power(loss: str) -> int:
    return LOSSES[checks.choice("loss", loss, LOSSES)]


def _lags(forecasts: Forecasts, lags: int | None) -> int:
    if lags is None:
        return min(newey_west_lags(forecasts.n, forecasts.horizon), forecasts.n - 1)
    return checks.whole("lags", lags, 0, forecasts.n - 1)


def _caveat(forecasts: Forecasts, lags: int, of_models: str) -> str:
    """`of_models`; or else, if the variance ignores the forecasts' overlap, that."""
    if of_models or lags >= forecasts.horizon - 1:
        return of_models
    return (
        f"Errors {forecasts.horizon} periods ahead overlap, so the variance needs at least "
        f"{counted(forecasts.horizon - 1, 'lag')}, and it has {lags}."
    )


def _scope(forecasts: Forecasts, lags: int, *notes: str) -> dict[str, Any]:
    """The caveat and the note of a test on the difference in losses."""
    caveat = _caveat(forecasts, lags, _NESTED[forecasts.scheme] if forecasts.nested else "")
    if forecasts.nested and not caveat:
        notes += (
            "The textbook null is equal accuracy with a rolling window of this length. Useless predictors make the "
            "larger model worse than that, so a rejection may be in the small model's favour.",
        )
    if forecasts.n < MIN_HORIZONS * forecasts.horizon and not caveat:
        notes += (f"With only {forecasts.n} forecasts at this horizon, the textbook p-value is a rough guide.",)
    return {"caveat": caveat, "note": " ".join(filter(None, notes))}


def _of_differences(formula: Callable[[Floats], Floats], power: int, small: Floats, large: Floats) -> Floats:
    return formula(other_statistics.loss_differences(small, large, power))


def _signed_gw(differences: Floats, horizon: int) -> Floats:
    return np.sign(differences.mean(axis=-1)) * other_statistics.gw_conditional(differences, horizon)


def _peak(differences: Floats, width: int, lags: int) -> Floats:
    return other_statistics.fluctuation(differences, width, lags).max(axis=-1)


def diebold_mariano(forecasts: Forecasts, loss: str = "squared", lags: int | None = None) -> PeerTest:
    """Diebold and Mariano's test of equal mean loss, with Harvey, Leybourne and Newbold's small-sample correction.

    `loss` is "squared" or "absolute". The variance has Bartlett weights and `lags` lags, by default
    floor(1.2·n^(1/3)) and at least h − 1; `lags` = h − 1 gives the Bartlett digits of R's `dm.test`. The p-value is
    two-sided, from Student's t. A positive statistic favours the larger (or second) model. For pooled horizons, the
    variance is clustered by origin instead.
    """
    used = _lags(forecasts, lags)
    formula = partial(other_statistics.dm_hln, horizon=forecasts.horizon, lags=used)
    freedom, settings = forecasts.n - 1, f"small-sample correction, {counted(used, 'lag')}"
    if isinstance(forecasts, PooledForecasts):
        formula, freedom = partial(clustered_t, runs=forecasts.origins), forecasts.origins - 1
        settings = f"pooled horizons, clustered on {forecasts.origins:,} origins"
    evidence = partial(_of_differences, formula, _power(loss))
    statistic = float(evidence(*forecasts.unit_errors))
    return PeerTest(
        name=f"Diebold–Mariano, {loss} loss",
        question=f"Do the two forecasts differ in mean {loss} error?",
        statistic=statistic,
        p_value=float(2 * load("scipy.special").stdtr(freedom, -abs(statistic))),
        reference=f"Student's t with {freedom:,} degrees of freedom, two-sided",
        settings=settings,
        favours=_favours(forecasts, statistic),
        forecasts=forecasts,
        evidence=evidence,
        tail="the statistic",
        **_scope(forecasts, used),
    )


def giacomini_white(forecasts: Forecasts, loss: str = "squared") -> PeerTest:
    """Giacomini and White's test of equal conditional predictive ability, under "squared" or "absolute" loss.

    The instruments are a constant and the latest known difference in losses. The statistic is χ²(2) and has no
    sign, so `favours` gives that of the mean difference.
    """
    power, horizon = _power(loss), forecasts.horizon
    differences = other_statistics.loss_differences(*forecasts.unit_errors, power)
    statistic = float(other_statistics.gw_conditional(differences, horizon))
    assumption = "" if forecasts.nested else "The theory assumes that both were estimated on windows of limited length."
    return PeerTest(
        name="Giacomini–White" + ("" if loss == "squared" else f", {loss} loss"),
        question="Could one have told, from the two forecasts' latest errors or on average, which would do better?",
        statistic=statistic,
        p_value=math.exp(-statistic / 2),
        reference="χ² with 2 degrees of freedom",
        settings=f"{loss} loss, {counted(horizon - 1, 'lag')}",
        favours=_favours(forecasts, differences.mean()),
        forecasts=forecasts,
        evidence=partial(_of_differences, partial(_signed_gw, horizon=horizon), power),
        tail="the statistic, with the sign of the mean difference in losses,",
        **_scope(forecasts, horizon - 1, assumption),
    )


def fluctuation(forecasts: Forecasts, share: float = SHARE, lags: int | None = None) -> FluctuationTest:
    """Giacomini and Rossi's test that the forecasts were equally accurate at all times, under squared loss.

    Its `path` is a t-ratio over a moving window that holds `share` (0.1 to 0.9) of the errors, and is positive while
    the larger (or second) model is better. `lags` is as in `diebold_mariano`.
    """
    shares = other_statistics.FLUCTUATION_SHARES
    share, used = checks.number("share", share, shares[0], shares[-1], "[]"), _lags(forecasts, lags)
    width = int(round_half_up(share * forecasts.n))
    path = other_statistics.fluctuation(other_statistics.loss_differences(*forecasts.unit_errors), width, used)
    extreme = path[np.abs(path).argmax()]
    between = "" if round(share, 9) in shares else ", interpolated"
    return FluctuationTest(
        name="Fluctuation",
        question="Was either forecast the better one over some stretch of time?",
        statistic=float(abs(extreme)),
        p_value=math.nan,
        reference=f"Giacomini and Rossi's two-sided critical values{between}",
        settings=f"squared loss, windows of {counted(width, 'error')} (share {share:g}), {counted(used, 'lag')}",
        favours=_favours(forecasts, extreme),
        forecasts=forecasts,
        evidence=partial(_of_differences, partial(_peak, width=width, lags=used), 2),
        tail="the path's highest point",
        path=pd.Series(path, forecasts.dates[width - 1 :], name="fluctuation"),
        window=width,
        critical_values=other_statistics.fluctuation_critical_values(share),
        **_scope(forecasts, used),
    )


def _encompassing_caveat(forecasts: Forecasts, window_effect: float) -> str:
    if not forecasts.nested:
        return "Its distribution is for nested models, and these are not."
    if forecasts.scheme in ("rolling", "fixed"):
        return f"Its theory is for an expanding window, not a {forecasts.scheme} one."
    if abs(window_effect) > critical_value(0.1):
        return "The errors differ much in size before and after the split, whatever the extra predictors do."
    return ""


def encompassing(forecasts: Forecasts, mu0: float = MU0, lags: int | None = None) -> PeerTest:
    """Pitarakis's split-sample test that the small model's forecasts encompass the larger model's.

    The errors are split after the share `mu0`, which cannot be 0.5; the author uses 0.30 to 0.45. `lags` is as in
    `diebold_mariano`, and 0 gives the homoskedastic statistic. The p-value is normal and right-tailed. Like the S
    statistics it moves with the errors' volatility, and `caveat` says when that matters.
    """
    mu0, used = checks.number("mu0", mu0, 0, 1), _lags(forecasts, lags)
    if abs(mu0 - 0.5) < 1e-9:
        raise InputError("mu0 is 0.5, at which the statistic has no variance. Give another share, such as 0.4.")
    if not 0 < round_half_up(forecasts.n * mu0) < forecasts.n:
        raise InputError(f"mu0 is {mu0:g}, which leaves no error on one side of the split. Give a share nearer 0.4.")
    evidence = partial(other_statistics.encompassing, mu0=mu0, lags=used)
    small, large = forecasts.unit_errors
    statistic, (first, second) = float(evidence(small, large)), _models(forecasts)
    window_effect = float(evidence(large, large))  # what two identical forecasts would get
    caveat = _caveat(forecasts, used, _encompassing_caveat(forecasts, window_effect))
    note = (
        f"Of the statistic, {format_number(window_effect)} only compares the errors' size before and after the split, "
        f"and {format_number(statistic - window_effect)} compares the models. A bootstrap allows for the first part."
    )
    if forecasts.scheme is None and not caveat:
        note += " The theory assumes that the estimation window was expanding."
    return PeerTest(
        name="Encompassing",
        question=f"Does the {second} hold information that the {first} lacks?",
        statistic=statistic,
        p_value=float(p_value(statistic)),
        reference="standard normal, right tail",
        settings=f"μ₀ = {mu0:g}, {counted(used, 'lag')}",
        favours=_favours(forecasts, statistic - window_effect),
        caveat=caveat,
        note=note,
        forecasts=forecasts,
        evidence=evidence,
        tail="the statistic",
    )


def all_tests(
    forecasts: Forecasts,
    lags: int | None = None,
    replications: int | None = REPLICATIONS,
    seed: int = 0,
    threads: int | None = None,
    progress: Progress | None = None,
    *,
    share: float = SHARE,
    mu0: float = MU0,
) -> dict[str, PeerTest]:
    """Every test, each with its `bootstrap_p_value` from one pass of draws.

    The keys are "dm", "dm_absolute", "gw", "fluctuation" and, for nested models, "encompassing". Where no bootstrap
    can be done, each test's `no_bootstrap` says why. With `replications` = None, none is tried.
    """
    tests = {
        "dm": diebold_mariano(forecasts, "squared", lags),
        "dm_absolute": diebold_mariano(forecasts, "absolute", lags),
        "gw": giacomini_white(forecasts),
        "fluctuation": fluctuation(forecasts, share, lags),
    }
    if not forecasts.nested:
        return tests
    tests["encompassing"] = encompassing(forecasts, mu0, lags)
    if replications is None:
        return tests

    replications, seed = checked(replications, seed)

    def evidence(small: Floats, large: Floats) -> Floats:
        return np.stack([test.evidence(small, large) for test in tests.values()], axis=-1)

    try:
        draws = null_statistics(forecasts, evidence, replications, seed, threads, progress)
    except InputError as error:
        return {key: replace(test, no_bootstrap=str(error)) for key, test in tests.items()}
    return {key: replace(test, draws=each) for (key, test), each in zip(tests.items(), draws.T, strict=True)}


def cells(tests: Mapping[str, PeerTest]) -> dict[str, dict[str, str]]:
    """The tests as text, by name and heading. The bootstrap's column is there only if it has values."""
    resampled = any(test.draws is not None for test in tests.values())
    return {
        test.name: {heading: text for heading, text in test.cells().items() if resampled or "Bootstrap" not in heading}
        for test in tests.values()
    }


def table_notes(tests: Mapping[str, PeerTest]) -> list[str]:
    """What belongs under `cells`: each remark once, after the names of the tests that it is about."""
    names: dict[str, list[str]] = {}
    for test in tests.values():
        for remark in test.remarks:
            names.setdefault(remark, []).append(test.name.partition(",")[0])
    remarks: dict[str, list[str]] = {}
    for remark, about in names.items():
        remarks.setdefault(", ".join(dict.fromkeys(about)), []).append(remark)
    notes = [f"{about}: {' '.join(each)}" for about, each in remarks.items()]
    notes += {f"No bootstrap p-value. {test.no_bootstrap}" for test in tests.values() if test.no_bootstrap}
    return notes + [BOOTSTRAP_TAIL] * any(test.draws is not None for test in tests.values())


def settings_note(tests: Mapping[str, PeerTest]) -> str:
    return " ".join(f"{test.name}: {test.settings}." for test in tests.values())


def to_text(tests: Mapping[str, PeerTest]) -> str:
    """`cells` and `table_notes`, for a terminal."""
    return "\n".join([pd.DataFrame(cells(tests)).T.to_string(col_space=12), "", *table_notes(tests)]).rstrip()
