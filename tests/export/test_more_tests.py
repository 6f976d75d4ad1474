"""The field's other tests in each export."""

import io
import shutil
import subprocess
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import nestdash
from nestdash.export import latex, report, script, spreadsheets
from nestdash.export.analysis import Analysis, Dataset
from nestdash.inference import other_tests
from nestdash.labels import format_p

ROWS = ["dm_corrected", "dm_absolute", "gw", "fluctuation", "encompassing"]


def dataset_of(frame, tmp_path):
    frame.to_csv(tmp_path / "mine.csv")
    table = nestdash.read_table(tmp_path / "mine.csv")
    return Dataset("", table.frame, "mine.csv", (), table.notes, (), "read_table", ("mine.csv",))


@pytest.fixture
def fitted(sample, tmp_path):
    dataset = dataset_of(sample, tmp_path)
    result = nestdash.compare(dataset.frame, "y", ["x1"], ["x3"], lags=3)
    return Analysis(dataset, result, 0.05, (), result.bootstrap(), fluctuation_share=0.5, mu0=0.3)


@pytest.fixture
def rivals(tmp_path):
    errors = pd.DataFrame(np.random.default_rng(1).standard_normal((200, 2)) * (1, 1.2), columns=["a", "b"])
    dataset = dataset_of(errors.set_axis(pd.date_range("2000", periods=200, freq="MS", name="date")), tmp_path)
    result = nestdash.compare_errors(dataset.frame["a"], dataset.frame["b"], nested=False)
    return Analysis(dataset, result, 0.05, ("a", "b"), None, "There is none.")


def csv_of(analysis):
    return pd.read_csv(io.BytesIO(spreadsheets.results_csv(analysis)), index_col="test")


@pytest.mark.slow
def test_they_follow_the_released_rows_columns_and_sheets(fitted):
    result, table = fitted.result, csv_of(fitted)
    assert list(table.index) == [*result.statistics, *ROWS]
    assert list(table.columns[:6]) == ["statistic", "p_value", "window", "gain", "bootstrap_p_value", "lambda1"]
    book = pd.read_excel(io.BytesIO(spreadsheets.workbook(fitted)), sheet_name=None, index_col=0, engine="calamine")
    assert list(book) == ["Results", "Forecast errors", "About", "More tests", "Direction and bias"]
    expected = {
        "dm_absolute": result.diebold_mariano("absolute", 3),
        "fluctuation": result.fluctuation(0.5, 3),
        "encompassing": result.encompassing(0.3, 3),
    }
    for name, test in expected.items():
        for row in (table.loc[name], book["More tests"].loc[name]):
            assert row["statistic"] == pytest.approx(test.statistic, rel=1e-12)
            assert (row["bootstrap_p_value"], row["p_value_applies"]) == (test.bootstrap(), test.applies)


def test_the_report_and_the_table_mark_a_p_value_that_does_not_apply(fitted):
    textbook = format_p(fitted.result.diebold_mariano(lags=3).p_value)
    page = report.report(fitted)
    assert f"{textbook} (does not apply)" in page and "When was the larger model better?" in page
    assert "critical value" in page
    assert rf"${textbook}$\rlap{{$^\dagger$}}" in latex.table(fitted)


@pytest.mark.slow
@pytest.mark.parametrize("case", ["fitted", "rivals"])
def test_the_script_prints_them(case, request, tmp_path, monkeypatch, capsys):
    analysis = request.getfixturevalue(case)
    monkeypatch.chdir(tmp_path)
    exec(script.script(analysis), {})
    assert other_tests.to_text(analysis.tests) in capsys.readouterr().out


def test_forecasts_that_are_not_nested_lead_with_diebold_mariano(rivals):
    table = csv_of(rivals)
    assert list(table.index) == ["dm", *ROWS[:-1]]
    assert table.loc["dm", "p_value"] == pytest.approx(rivals.result.diebold_mariano().p_value)
    for document in (report.report(rivals).rpartition("</script>")[2], latex.table(rivals)):
        assert "set aside because the models are not nested" in document
    assert "Pitarakis" not in latex.table(rivals) and "<h1>Is either forecast better?" in report.report(rivals)


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex, with booktabs")
def test_their_table_compiles(rivals, tmp_path):
    document = r"\documentclass{article}\usepackage{booktabs}\begin{document}" + latex.table(rivals) + r"\end{document}"
    (tmp_path / "paper.tex").write_text(document, encoding="ascii")
    run = subprocess.run(["pdflatex", "-halt-on-error", "paper.tex"], cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0 and "Overfull" not in run.stdout and "[U+" not in document


def test_a_note_of_both_the_dataset_and_the_result_is_shown_once(rivals):
    note = rivals.result.notes[0]
    assert replace(rivals, dataset=replace(rivals.dataset, notes=(note,))).notes.count(note) == 1


def test_the_fewest_errors_leave_one_before_the_split(rivals):
    result = nestdash.compare_errors(*rivals.dataset.frame[:5].to_numpy().T)
    analysis = replace(rivals, result=result, mu0=0.05, fluctuation_share=0.1)
    assert "μ₀ = 0.2" in report.report(analysis) and "mu0=0.2," in script.script(analysis)
