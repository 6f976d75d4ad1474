"""The Test page."""

from datetime import date

import numpy as np
import pytest

import nestdash
from nestdash.data.examples import EXAMPLES
from nestdash.labels import format_number
from nestdash.ui.cached import jobs
from nestdash.ui.shell.parameters import PARAMETERS
from tests.conftest import FIXTURES
from tests.support.apptest import headline_numbers, numbers, run, set_slider, text, upload, visit, with_bootstrap
from tests.verdicts.test_challenges import trending


def test_moving_a_window_refits_nothing(monkeypatch):
    app = with_bootstrap(visit(source="example"))
    monkeypatch.delattr("nestdash.fitting.forecasting.forecast")
    monkeypatch.delattr(jobs, "null_draws")
    set_slider(app, "tau0", 0.63)
    assert float(headline_numbers(app)[2]) > 0


@pytest.mark.slow
def test_the_euro_is_flagged(fred, shared):
    fred.bodies["DEXUSEU"] = (shared / "fred" / "DEXUSEU.csv").read_text()
    app = with_bootstrap(visit(end="2021-07-16", lambda2_bar="1"))
    assert headline_numbers(app)[:2] == ["3.242", "0.0006"]
    assert "window effect drives this rejection" in text(app)
    assert "Believe the bootstrap" in text(app)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["errors", "forecasts"])
def test_forecasts_made_elsewhere(kind):
    app = upload(visit(source="upload", kind=kind), "made.csv", (FIXTURES / "sample.csv").read_bytes())
    assert "π₀ plays no part" in text(app) and "No bootstrap p-value" in text(app)
    assert headline_numbers(app)[2] == "—"
    for page in ("data", "tuning"):
        assert "π₀ plays no part" in text(run(app.switch_page(f"pages/{page}.py")))


def test_the_sidebar_gives_the_date_that_pi0_means_and_takes_one():
    app = visit(source="example")
    example = EXAMPLES[PARAMETERS["example"].default]
    result = nestdash.compare(
        nestdash.load_example(PARAMETERS["example"].default), example.target, example.small, example.extra
    )
    assert f"Forecasts from {result.errors.index[0]:%Y-%m-%d}" in text(app)
    run(app.date_input(key="sidebar_first_forecast").set_value(date(1990, 1, 1)))
    assert "1990-01-01, so π₀ ≈ 0.6" in text(app) and "79 forecasts, 1990-01-01 to 2009-07-01" in text(app)
    assert app.slider(key="pi0").value == 0.6
    assert "first_forecast" not in set_slider(app, "pi0", 0.4).query_params


def test_forecasts_that_are_not_nested_get_the_two_sided_test(sample):
    app = upload(visit(source="upload", kind="errors", nested="false"), "a.csv", (FIXTURES / "sample.csv").read_bytes())
    result = nestdash.compare_errors(sample["y"], sample["x1"], nested=False)
    assert numbers(app)["Diebold–Mariano"] == format_number(result.statistics["dm"]) and len(numbers(app)) == 3
    assert all(words in text(app) for words in (result.verdict().sentence, *result.undefined.values()))
    assert "timeline" not in "".join(chart.proto.spec for chart in app.get("plotly_chart"))


def test_a_missing_bootstrap_is_a_warning():
    app = upload(visit(source="upload", kind="errors"), "a.csv", (FIXTURES / "sample.csv").read_bytes())
    assert app.warning[0].value.startswith("No bootstrap p-value.")


@pytest.mark.slow
def test_one_button_makes_the_fair_benchmark_the_visitors_own(monkeypatch):
    frame = trending(np.random.default_rng(2))
    app = with_bootstrap(upload(visit(source="upload", target="y", extra="x"), "made.csv", frame.to_csv().encode()))
    result = nestdash.compare(frame, "y", [], ["x"])
    fair = f"{result.challenges()['p_value'].iloc[0]:.3f}"
    assert "but the result is fragile" in text(app) and f"in both models, bootstrap p = {fair}" in text(app)
    with monkeypatch.context() as patch:
        patch.delattr("nestdash.pair.retesting.null_draws")
        assert "Against a fair benchmark" in text(set_slider(app, "tau0", 0.6))
    with_bootstrap(run(set_slider(app, "tau0", 0.8).button(key="adopt_challenge").click()))
    assert headline_numbers(app)[2] == fair and "time trend, ewm(y, " in text(app)
