"""The public tables of local power and efficiency."""

import inspect
import math
from statistics import NormalDist

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as some

import nestdash
from tests.released.pins import pinned


def test_stationary_power_is_the_corollarys():
    inputs = {"x_variance": 2, "rho12": 0.5, "error_variance": 3, "kurtosis": 5, "pi0": 0.25, "lambda2": 0.8}
    shift = math.sqrt(0.75) / (3 * math.sqrt(4) * math.sqrt(0.2 / 0.8)) * (0.3 * 256**0.25) ** 2 * 0.75 * 2
    normal, found = NormalDist(), nestdash.local_power([0, 0.3, -0.3], rows=256, alpha=0.1, **inputs)
    assert found.loc[0].tolist() == pytest.approx([0.1] * 4)
    for name, factor in (("s0", 1), ("s0_adj", 2)):
        assert found[name].tolist()[1:] == pytest.approx([normal.cdf(factor * shift - normal.inv_cdf(0.9))] * 2)
    by_gamma = nestdash.local_power(1.2, against="gamma", alpha=0.1, **inputs)
    assert by_gamma.index.name == "gamma" and by_gamma.iloc[0].tolist() == pytest.approx(found.iloc[1].tolist())


@pytest.mark.parametrize("regime", ["stationary", "persistent"])
def test_the_detectable_effect_and_the_rows_needed_give_the_power_asked_for(regime):
    row = nestdash.detectable_effects(0.05, power=0.7, regime=regime).loc["sbar"]
    assert nestdash.local_power(row["beta"], regime=regime)["sbar"].item() == pytest.approx(0.7)
    enough = nestdash.local_power(0.05, regime=regime, rows=row["rows_needed"])
    assert 0.7 <= enough["sbar"].item() < 0.701


def test_the_defaults_are_the_pages():
    page = {name: each["default"] for name, each in pinned("parameters")["1.0"].items()}
    for function in (nestdash.local_power, nestdash.efficiency):
        for name, each in inspect.signature(function).parameters.items():
            assert page.get(name) == (None if each.default is None else [str(each.default)]), name
    assert nestdash.detectable_effects(rows=800, kurtosis=5).loc["sbar_adj", "beta"] == pytest.approx(0.134, abs=5e-4)
    curves = nestdash.local_power()
    assert len(curves) == 61 and (curves.iloc[-1] > 0.8).all()


def test_equal_windows_leave_s0_undefined_and_sbar_as_it_was():
    curves, table = nestdash.local_power(lambda2=1), nestdash.detectable_effects(lambda2=1)
    assert curves["s0"].isna().all() and curves["sbar"].notna().all()
    assert table.loc["s0", ["gamma", "rows_needed"]].isna().all()
    assert table.loc["sbar"].equals(nestdash.detectable_effects().loc["sbar"])
    assert nestdash.efficiency(lambda2=1)["are"].isna().all()


@given(some.floats(0.1, 0.95), some.floats(0.1, 0.95))
def test_efficiency_is_a_ratio_of_sample_sizes_and_1_at_break_even(lambda2, tau0):
    found = nestdash.efficiency(lambda2=lambda2, tau0=tau0).iloc[0]
    rows = nestdash.detectable_effects(1e-3, lambda2=lambda2, tau0=tau0)["rows_needed"]
    assert found["are"] == pytest.approx(rows["sbar"] / rows["s0"], rel=1e-6)
    assert found["lambda2_bar"] == found["best_lambda2"] == pytest.approx((1 + tau0) / 2)
    assert nestdash.efficiency(lambda2=found["break_even_lambda2"], tau0=tau0)["are"].item() == pytest.approx(1)


def test_a_map_holds_every_step_of_two_sliders():
    table = nestdash.efficiency(over="tau0").pivot(index="lambda2", columns="tau0", values="are")
    assert table.shape == (96, 95) and table.loc[0.8, 0.6] == pytest.approx(0.2124, abs=5e-5)
    assert len(nestdash.efficiency(over="lambda1", lambda2_bar=[0.7, 0.9])) == 2 * 96 * 96


@pytest.mark.parametrize(
    ("function", "name", "value"),
    [
        *(("local_power", "effect", each) for each in ("large", [], [0.1, math.nan], [[1], [2, 3]])),
        *(("local_power", name, 1) for name in ("regime", "against", "rows", "rho12", "kurtosis", "pi0", "alpha")),
        *(("local_power", name, -1) for name in ("x_variance", "error_variance", "shock_variance", "c", "tau0")),
        ("detectable_effects", "power", 0.01),
        ("detectable_effects", "effect", 0),
        ("detectable_effects", "row", 100),
        ("efficiency", "tau0", [0.5, 1]),
        ("efficiency", "lambda2_bar", 0),
        ("efficiency", "over", "lambda2"),
    ],
)
def test_bad_input_is_named(function, name, value):
    with pytest.raises(nestdash.InputError, match=name):
        getattr(nestdash, function)(**{name: value})


def test_too_many_combinations_are_refused():
    steps = np.linspace(0.1, 0.9, 200)
    with pytest.raises(nestdash.InputError, match="combinations"):
        nestdash.efficiency(lambda1=steps, lambda2=steps, tau0=steps)
