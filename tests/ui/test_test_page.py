"""The Test page."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

import nestdash
from nestdash.data.examples import EXAMPLES
from nestdash.labels import format_number
from nestdash.ui.cached import jobs
from nestdash.ui.shell.parameters import PARAMETERS
from nestdash.verdicts.challenges import challenges_of
from tests.conftest import FIXTURES
from tests.support.apptest import headline_numbers, numbers, press, run, set_slider, text, upload, visit, with_bootstrap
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
    led = app.sidebar.slider[0]
    assert led.value == 0.6 and led.key != "pi0"  # or a late report of 0.5 would clear the date
    assert run(app.date_input(key="sidebar_first_forecast").set_value(None)).slider(key="pi0").value == 0.5
    run(app.date_input(key="sidebar_first_forecast").set_value(date(1990, 1, 1)))
    assert dict(run(app.sidebar.slider[0].set_value(0.4)).query_params) == {"source": "example", "pi0": "0.4"}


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
    own = nestdash.compare(frame, "y", extra=["x"], **challenges_of(result.forecasts.sample)[0].changes)
    assert f"{own.bootstrap(499)['sbar_adj']:.3f}" == fair
    assert headline_numbers(app)[2] == f"{own.bootstrap()['sbar_adj']:.3f}" and "time trend; ewm(y, " in text(app)


@pytest.mark.slow
def test_one_click_shows_the_papers_p_mislead_and_another_a_verdict_that_can_flip():
    app = with_bootstrap(press(with_bootstrap(visit(source="example")), "Move τ₀"))
    paper, bootstrap = (float(each.strip("< ")) for each in headline_numbers(app)[1:3])
    assert paper < 0.05 < bootstrap and "Believe the bootstrap" in text(app)
    app = with_bootstrap(press(app, "See a predictor that helps"))
    assert dict(app.query_params) == {"source": "example", "example": "rates"}
    assert "The larger model forecasts better" in text(app)
    assert "not enough evidence" in text(with_bootstrap(set_slider(app, "pi0", 0.4)))


def test_terms_with_commas_read_apart():
    assert "Small model: intercept; Δ inflation; Δ inflation, lag 1" in text(visit(source="example"))


def test_forecasts_go_by_their_own_names_and_those_stay_text(sample):
    errors = pd.DataFrame(
        {"*AR*": sample["y"], "<b>Net</b>": 3 * sample["x1"] / sample["x1"].std() * sample["y"].std()}
    )
    app = visit(source="upload", kind="errors", nested="false")
    app = upload(app, "a.csv", errors.to_csv(index=False).encode())
    app.session_state["more_tests"] = True
    shown = text(app := run(app)) + app.header[0].value + "".join(each.proto.spec for each in app.get("plotly_chart"))
    assert "“<b>Net</b>” is worse than “*AR*”" in shown and r"for “\*AR\*”" in shown and r"| \*AR\* |" in shown
    assert "second forecast" not in shown.lower() and shown.count("<b>Net") == text(app).count("“<b>Net</b>”") + 1
