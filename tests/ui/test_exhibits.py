"""What is reported beside the tests, on the pages, in their links and in their exports."""

import io
from contextlib import redirect_stdout

import pandas as pd
import pytest

import nestdash
from nestdash.export import many_files, report, script, spreadsheets
from nestdash.export.analysis import Analysis, Dataset
from nestdash.spec.description import REPORTING, Reporting
from nestdash.ui.shell.parameters import from_query, to_query
from tests.support.apptest import press, run, text, upload, visit
from tests.support.published import FOLDER, RETURNS

DATASET = Dataset("", RETURNS, "", (), (), (), "read_table", (str(FOLDER / "returns.csv"),))


def opened(page, file, fold, **query):
    app = upload(visit("data", source="upload", **query), file, (FOLDER / file).read_bytes())
    app.switch_page(f"pages/{page}.py")
    app.session_state[fold] = True
    return run(app)


def printed(source):
    with redirect_stdout(io.StringIO()) as output:
        exec(source, {})
    return output.getvalue()


def test_every_option_goes_through_the_address():
    texts = {name: option.kind.format(option.example) for name, option in REPORTING.items()}
    values, notices = from_query(texts)
    assert not notices and to_query(values) == texts
    assert vars(Reporting.of(values, "result", "table", "rows")) == {
        name: each.example for name, each in REPORTING.items()
    }


def test_the_scripts_and_the_report_hold_the_exhibits():
    asked, result = Reporting(by="recession", rf="rf", gamma=3), nestdash.compare(RETURNS, "excess", [], ["x1"])
    analysis = Analysis(DATASET, result, 0.05, reporting=asked)
    said, page = printed(script.script(analysis)), report.report(analysis)
    row = pd.read_csv(io.BytesIO(spreadsheets.results_csv(analysis))).iloc[0]
    assert len(analysis.exhibits) == 3 and row["overall_utility_gain"] == pytest.approx(result.utility_gain("rf", 3))
    assert row["mincer_zarnowitz_statistic"] == pytest.approx(result.mincer_zarnowitz().statistic)
    assert all(repr(each) in said and each._repr_html_() in page for each in analysis.exhibits)
    many = nestdash.screen(RETURNS, "excess", [], ["x1", "x2"], replications=0, sign={"x2": -1}, floor=0)
    assert repr(many.exhibits(**asked.changes())[1]) in printed(many_files.script(many, DATASET, 0.05, asked))


@pytest.mark.slow
def test_the_test_page_notices_a_log_return_and_offers_the_simple_one():
    app = opened(
        "test", "returns.csv", "more_tests", target="log(1 + excess)", small="", extra="x1", rf="rf", floor="0"
    )
    assert "the target is in logs" in text(app) and "Mincer–Zarnowitz" in text(app)
    app.session_state["more_tests"] = True
    app = press(app, "Forecast the simple return")
    app.session_state["more_tests"] = True
    gain = nestdash.compare(RETURNS, "excess", [], ["x1"], floor=0).utility_gain("rf")
    assert f"{abs(gain):.2f}% a year" in text(run(app))


@pytest.mark.slow
@pytest.mark.parametrize(("nested", "said"), [("false", "holds m1, m3, m4 and m2"), ("true", "do not apply to nested")])
def test_the_many_page_names_the_set_or_says_why_not(nested, said):
    columns = {"kind": "forecasts", "actual": "actual", "f1": "m1", "f2": "m2"}
    assert said in text(opened("many", "forecasts.csv", "more_tables", nested=nested, **columns))


@pytest.mark.slow
def test_components_are_chosen_on_the_data_page_and_have_no_bootstrap():
    query = {"target": "dlog(y)", "small": "", "extra": "dlog(s12)", "own_lags": "1"}
    app = upload(visit("data", source="upload", **query), "panel.csv", (FOLDER / "panel.csv").read_bytes())
    app = run(app.selectbox(key="components").select("2"))
    assert "PC2" in app.latex[0].value
    said = text(run(app.switch_page("pages/test.py")))
    assert "do 2 principal components of 17 series help" in said and "have no bootstrap" in said
