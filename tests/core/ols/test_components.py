"""Principal components at each origin: the reference values, a literal version, and no look ahead."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nestdash
from nestdash.lab.calibration import calibrate
from tests.support.published import FOLDER, close, expected, timing_of


def coded(path):
    frame = pd.read_csv(path, index_col=0).dropna(how="all")
    panel = frame.iloc[1:].set_axis(pd.to_datetime(frame.index[1:]))
    panel.attrs["codes"] = frame.iloc[0].astype(int).to_dict()
    return panel


PANEL = coded(FOLDER / "panel.csv")
CASES = [rows for _, rows in expected("factors").groupby(list(expected("factors").columns[:9]), dropna=False)]
OPTIONS = {
    "horizon": st.integers(1, 3),
    "scheme": st.sampled_from(["recursive", "rolling", "fixed"]),
    "outliers": st.booleans(),
    "exclude": st.sampled_from([(), [("2003-03", "2003-09")]]),
    "components": st.integers(1, 3),
}


@pytest.mark.slow
@pytest.mark.parametrize("rows", CASES, ids=lambda rows: "-".join(map(str, rows.iloc[0, [0, 4, 5, 7, 8]])))
def test_the_reference_values(rows, request):
    case = next(rows.itertuples())
    frame = PANEL if case.data == "panel" else coded(request.getfixturevalue("shared") / f"real-files/{case.data}.csv")
    options = {"own_lags": 1, "end": case.end, "components": case.components, "outliers": case.outliers}
    result = nestdash.compare(frame, f"dlog({case.target})", **options, **timing_of(case))
    design, large = result.forecasts.sample.design, result.errors["large_forecast"]
    found = {"n": result.n, "mse1": result.mse1, "mse2": result.mse2, "r2_percent": 100 * result.r2_oos}
    for name, pair, at in (("first", result.forecasts.k0 - 1, 0), ("last", len(design.origins) - 1, -1)):
        start = pair + 1 - case.horizon - int(case.window) if case.scheme == "rolling" else 0
        found[f"{name}_series"] = len(design.factors.standard(*design.origins[[start, pair]]))
        found[f"{name}_large"] = large.iloc[at]
    assert found == pytest.approx(dict(zip(rows["statistic"], rows["value"], strict=True)), rel=1e-8)


@pytest.mark.slow
@settings(max_examples=12)
@given(**OPTIONS, wide=st.booleans())
def test_the_last_forecast_is_that_of_the_recipe(wide, **options):
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.standard_t(1.5, (60, 70 if wide else 6)), PANEL.index[:60]).add_prefix("s")
    frame.iloc[:, 1:] = frame.iloc[:, 1:].mask(rng.random(frame.iloc[:, 1:].shape) < 0.2)
    forecasts = nestdash.compare(frame, "s0", ["s0"], **options).forecasts
    origins, horizon = forecasts.sample.design.origins, options["horizon"]
    known, first = origins[origins + horizon <= origins[-1]], forecasts.k0 - horizon
    fitted = {"recursive": known, "rolling": known[-first:], "fixed": known[:first]}[options["scheme"]]
    rows = frame.iloc[fitted[0] : origins[-1] + 1]
    rows = rows.drop(rows.loc["2003-03":"2003-09"].index) if options["exclude"] else rows
    if options["outliers"]:
        low, median, high = np.nanpercentile(rows, [25, 50, 75], axis=0, method="hazen")
        rows = rows.mask((rows - median).abs() > 10 * (high - low))
    rows = rows.loc[:, rows.count() >= len(rows) / 2]
    standard = ((rows - rows.mean()) / rows.std()).fillna(0)
    scores = (standard @ np.linalg.svd(standard)[2][: options["components"]].T).reindex(frame.index)
    regressors = np.column_stack([np.ones(60), frame["s0"], scores])
    slopes = np.linalg.lstsq(regressors[fitted], frame["s0"].to_numpy()[fitted + horizon])[0]
    assert forecasts.frame["large_forecast"].iloc[-1] == close(regressors[origins[-1]] @ slopes)


def test_the_components_of_all_the_extra_predictors_span_them():
    extra, frame = ["diff(s2)", "dlog(s12)"], PANEL[["y", "s2", "s12"]].dropna().iloc[:80].asfreq("MS").interpolate()
    by_components, plain = (nestdash.compare(frame, "dlog(y)", [], extra, components=k) for k in (2, 0))
    np.testing.assert_allclose(by_components.errors, plain.errors, atol=1e-12)
    assert by_components.forecasts.comparison.extra == tuple(extra)


def test_there_is_no_bootstrap_and_the_verdict_says_so():
    result = nestdash.compare(PANEL, "dlog(y)", own_lags=1, components=2)
    assert "no bootstrap" in result.verdict().detail and "2 principal components of 17 series" in result.to_text()
    assert calibrate(result).effect > 0
    with pytest.raises(nestdash.InputError, match="redraw the whole panel"):
        result.bootstrap()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"components": 18}, "only 17 series"),
        ({"components": 2, "extra": ["s2", "2 * s2"]}, "fewer than 2 distinct series"),
        ({"components": 1, "extra": ["s2", "season()"]}, "Move season"),
        ({"outliers": True, "extra": ["s2"]}, "Set components"),
        ({"components": 12, "pi0": 0.05}, "13 coefficients"),
    ],
)
def test_components_that_cannot_be_had(options, message):
    with pytest.raises(nestdash.InputError, match=message):
        nestdash.compare(PANEL, "dlog(y)", **options)


@pytest.mark.slow
@settings(max_examples=15)
@given(**OPTIONS, at=st.integers(75, 95), seed=st.integers(0, 2**32))
def test_later_rows_move_no_forecast(at, seed, **options):
    """Not even by a wild value, a gap, or a negative one that has no logarithm."""
    frame, rng = PANEL[:110], np.random.default_rng(seed)
    changed, shape = frame.copy(), frame.iloc[at + 1 :].shape
    factors = rng.choice([np.nan, -1, 0.5, 1e4], shape)
    factors[:, frame.columns.get_loc("y")] = rng.uniform(0.5, 2, shape[0])
    changed.iloc[at + 1 :] *= factors
    before, after = (
        nestdash.compare(each, "dlog(y)", own_lags=1, pi0=0.6, **options).errors["large_forecast"]
        for each in (frame, changed)
    )
    safe = before.index <= frame.index[at + options["horizon"]]
    np.testing.assert_allclose(after[safe], before[safe], rtol=0, atol=1e-12)
    assert safe.any() and after[~safe].iloc[0] != before[~safe].iloc[0]


def test_no_forecast_is_made_from_an_excluded_date():
    options = {"exclude": [("2012-03", "2012-09")], "pi0": 0.3}
    errors = nestdash.compare(PANEL, "s2", components=1, **options).errors
    assert list(errors["2012-02":"2012-11"].index.month) == [2, 11]
