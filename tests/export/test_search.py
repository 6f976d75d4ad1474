"""A search of the sliders in each export."""

import io

import pandas as pd
import pytest

import nestdash
from nestdash.data.examples import EXAMPLES
from nestdash.export import latex, report, script, spreadsheets
from nestdash.export.analysis import Analysis, Dataset
from nestdash.labels import p_equals
from nestdash.pair.search import Search

EXAMPLE = EXAMPLES["inflation"]
MODELS = {"target": EXAMPLE.target, "small": EXAMPLE.small, "extra": EXAMPLE.extra, "pi0": 0.37, "lambda2": 0.42}
WINDOWS = ["pi0", "lambda1", "lambda2", "tau0", "lambda2_bar"]


@pytest.fixture(scope="module")
def analysis():
    frame = nestdash.load_example("inflation").frame
    dataset = Dataset("", frame, "An example", (), (), (), "load_example", ("inflation",))
    result = nestdash.compare(frame, **MODELS)
    return Analysis(dataset, result, 0.05, (), result.bootstrap(), search=Search.of(result))


@pytest.mark.slow
def test_each_row_is_that_settings_own_test(analysis):
    table = pd.read_csv(io.BytesIO(spreadsheets.search_csv(analysis)))
    assert len(table) == analysis.search.count
    assert set(table["search_adjusted_p_value"]) == {analysis.search.p_value}
    picked = table.groupby(["part", "test"]).sample(1, random_state=0)
    assert len(picked) == 8
    for _, row in picked.iterrows():
        result = nestdash.compare(analysis.dataset.frame, **MODELS | row[WINDOWS].dropna().to_dict())
        assert row["p_value"] == pytest.approx(result.p_values[row["test"]], rel=1e-6)
        assert row["bootstrap_p_value"] == result.bootstrap()[row["test"]]


@pytest.mark.slow
def test_each_document_gives_the_adjusted_p_value(analysis, capsys):
    words = f"whole-search {p_equals(analysis.search.p_value)}"
    page = report.report(analysis)
    assert words in page and page.count("<figure aria-label=") == 7 + 6
    assert words.replace("-", "-{}") in latex.table(analysis)
    book = pd.read_excel(io.BytesIO(spreadsheets.workbook(analysis)), sheet_name=None, index_col=0, engine="calamine")
    assert words in book["About"].loc["Search", "value"] and len(book["Search"]) == analysis.search.count
    exec(script.script(analysis), {})
    assert f"Search-adjusted p-value: {analysis.search.p_value:.3f}" in capsys.readouterr().out
