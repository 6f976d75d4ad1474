"""The standard exercises from raw data to a verdict, counting the clicks; and settings that must not get lost."""

import re

import pytest
from playwright.sync_api import expect

import nestdash
from nestdash import exercises
from nestdash.labels import format_number
from tests.support.dashboard import choose, go_to, numbers, settle, upload
from tests.support.tables import forecasts, goyal_welch

FILE = ("predictors.csv", goyal_welch().to_csv().encode())
# Every real click in the page. Choosing a file takes two more, and going to a box to type in it takes one.
COUNT = "window.clicks = 0; addEventListener('pointerdown', () => window.clicks++, true)"


def click(page, name, role="button"):
    page.get_by_role(role, name=name).first.click()
    settle(page)


def click_text(page, words):
    page.get_by_text(words, exact=True).first.click()
    settle(page)


def type_in(page, label, words, role="textbox"):
    box = page.get_by_test_id("stMain").get_by_role(role, name=label, exact=True)
    box.click()
    box.fill(words)
    box.press("Enter")
    page.keyboard.press("Escape")  # an open list hides the rest of the page from its roles
    settle(page)


def send_file(page):
    click_text(page, "Upload a file")
    upload(page, *FILE, confirm=False)
    page.evaluate("window.clicks += 2")


def currency_by_hand(page):
    choose(page, "Sampling", "Monthly")
    type_in(page, "Horizon", "12", "spinbutton")
    click_text(page, "Window, intercept, variance, excluded periods, restrictions and factors")
    choose(page, "Intercept", "In the large model alone")


def inflation_by_hand(page):
    click_text(page, "Examples")
    click_text(page, "Write a formula")
    type_in(page, "Formula", "400 * dlog(cpi)")
    click(page, "Use as the target")
    choose(page, "Own lags", "4")


def equity_by_hand(page):
    send_file(page)
    click_text(page, "Write a formula")
    type_in(page, "Formula", "log(1 + CRSP_SPvw) - log(1 + lag(Rfree, 1))")
    click(page, "Use as the target")
    click(page, "Remove DP")
    type_in(page, "Extra predictors", "log(D12 / Index)", "combobox")
    type_in(page, "First forecast", "1965")


def equity_start(page):
    send_file(page)
    click(page, "Set up the equity premium")


ROUTES = {
    "currency start": lambda page: click(page, "A currency at 12 months"),
    "currency by hand": currency_by_hand,
    "inflation start": lambda page: click(page, "US inflation"),
    "inflation by hand": inflation_by_hand,
    "equity start": equity_start,
    "equity by hand": equity_by_hand,
}


def expected(exercise):
    if exercise == "currency":
        return nestdash.compare(nestdash.load_fred("DEXUSEU", frequency="monthly"), **exercises.currency("DEXUSEU"))
    if exercise == "inflation":
        return nestdash.compare(nestdash.load_example("inflation"), **exercises.inflation())
    return nestdash.compare(goyal_welch(), **exercises.equity_premium(goyal_welch()))


@pytest.mark.parametrize("route", ROUTES)
def test_an_exercise_in_twelve_clicks_with_its_link_and_script(visit, route, fred, tmp_path, monkeypatch):
    page = visit()
    page.evaluate(COUNT)
    go_to(page, "Data")
    ROUTES[route](page)
    go_to(page, "Test")
    shown, clicks = numbers(page), page.evaluate("window.clicks")
    print(f"{route}: {clicks} clicks")
    assert 3 <= clicks <= 12
    result = expected(route.split()[0])
    assert [shown[0], shown[3]] == [format_number(result.statistics[name]) for name in ("sbar_adj", "s0_adj")]

    click(page, "Share")
    again = visit(page.get_by_test_id("stCode").first.inner_text())
    if route.startswith("equity"):
        upload(again, *FILE)
    assert numbers(again) == shown

    click(again, "Export")
    with again.expect_download() as download:
        again.get_by_role("button", name="Script (Python)").click()
    monkeypatch.chdir(tmp_path)
    (tmp_path / FILE[0]).write_bytes(FILE[1])
    exec(download.value.path().read_text("utf-8"), names := {})
    assert names["result"].statistics == pytest.approx(result.statistics, rel=1e-9)


def test_a_model_and_its_dates_survive_a_look_at_another_source(visit):
    page = visit("/data?series=UNRATE")
    choose(page, "Own lags", "4")
    type_in(page, "From", "1995")
    before = page.url
    click_text(page, "Examples")
    expect(page.get_by_role("textbox", name="From")).to_have_value("")
    click_text(page, "FRED")
    expect(page.get_by_role("textbox", name="From")).to_have_value("1995-01-01")
    expect(page.get_by_text(re.compile("Small model: intercept, 4 own lags"))).to_be_visible()
    assert page.url == before


def test_no_option_follows_to_other_data(visit):
    page = visit("/data?horizon=12&intercept=false")
    click_text(page, "Examples")
    go_to(page, "Test")
    assert numbers(page) == numbers(visit("/?source=example"))


def test_the_yen_is_tested_on_the_yen(visit):
    page = visit("/data")
    click(page, "The paper's sample")
    choose(page, "Target", "DEXJPUS")
    go_to(page, "Test")
    expect(page.get_by_text(re.compile(r"does log.DEXJPUS.? help to forecast .*DEXJPUS"))).to_be_visible()


def test_a_mistyped_predictor_opens_the_editor_on_its_text(visit):
    page = visit("/data?source=example")
    type_in(page, "Extra predictors", "tbill - inflaton", "combobox")
    expect(page.get_by_role("textbox", name="Formula", exact=True)).to_have_value("tbill - inflaton")
    expect(page.get_by_test_id("stAlert").filter(has_text="inflaton")).to_contain_text("inflation")


def test_a_file_of_forecasts_is_asked_about(visit):
    page = visit("/?source=upload")
    upload(page, "mine.csv", forecasts("actual", "ARIMA", "LSTM").to_csv().encode(), confirm=False)
    expect(page.get_by_text("Are the models nested?")).to_be_visible()
    expect(page).to_have_url(re.compile("kind=forecasts.*f1=ARIMA.*nested=false"))


@pytest.mark.parametrize("source", ["fred", "example", "upload"])
def test_the_models_start_on_a_projectors_first_screen(visit, source):
    page = visit(f"/data?source={source}")
    page.set_viewport_size({"width": 1280, "height": 720})
    if source == "upload":
        upload(page, *FILE)
    settle(page)
    expect(page.get_by_role("heading", name="The two models")).to_be_in_viewport(ratio=1)
