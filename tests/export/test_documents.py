import csv
import io
import shutil
import subprocess
import sys
import zipfile

import numpy as np
import pandas as pd
import pytest

import nestdash
from nestdash.export import latex, report, script, spreadsheets
from nestdash.export.analysis import Analysis, Dataset
from nestdash.figures.style import extremes
from tests.support.dashboard import ROOT

NAMES = ["=1+1", "<b>x</b>", "a_b$%", "[x](y)", "{=1+1}", "\\input{x} ~^#&|`", '\'"""); print(1 #', "Último 汇率 ð"]


@pytest.fixture
def analysis(sample, tmp_path):
    """An upload whose every name is troublesome."""
    values = np.random.default_rng(0).standard_normal((len(sample), len(NAMES)))
    name = "it's <i>a_file.csv"
    pd.DataFrame(values, sample.index, NAMES).to_csv(tmp_path / name)
    frame = nestdash.read_table(tmp_path / name).frame.loc["1985-01-01":]
    dates = (pd.Timestamp("1985-01-01").date(), None)
    dataset = Dataset("", frame, name, (f"Your file {name}.",), (), (), "read_table", (name,), {}, dates)
    result = nestdash.compare(frame, NAMES[0], NAMES[1:3], NAMES[3:], horizon=2, tau0=0.7)
    return Analysis(dataset, result, 0.1, (), result.bootstrap())


def test_csv(analysis):
    data = spreadsheets.results_csv(analysis)
    table = pd.read_csv(io.BytesIO(data), index_col="test", nrows=8)
    assert table["statistic"].to_dict() == analysis.result.statistics
    assert table["bootstrap_p_value"].to_dict() == analysis.bootstrap.to_dict()
    assert next(csv.DictReader(io.StringIO(data.decode())))["target"] == "'=1+1"
    errors = nestdash.read_table(spreadsheets.errors_csv(analysis)).frame
    again = nestdash.compare_errors(errors["small_error"], errors["large_error"], horizon=2, tau0=0.7)
    pd.testing.assert_frame_equal(again.summary(), analysis.result.summary())


@pytest.mark.slow
def test_the_workbook_holds_no_formula(analysis):
    data = spreadsheets.workbook(analysis)
    book = pd.read_excel(io.BytesIO(data), sheet_name=None, index_col=0, engine="calamine")
    assert book["About"].loc["Target", "value"] == "=1+1"
    assert book["Results"]["statistic"].to_dict() == pytest.approx(analysis.result.statistics)
    assert len(book["Forecast errors"]) == analysis.result.n
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        assert not any(b"<f" in archive.read(name) for name in archive.namelist() if "worksheets/sheet" in name)


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex, with booktabs")
def test_the_latex_table_compiles(analysis, tmp_path):
    document = (
        r"\documentclass{article}\usepackage{booktabs}\begin{document}" + latex.table(analysis) + r"\end{document}"
    )
    (tmp_path / "paper.tex").write_text(document, encoding="ascii")
    run = subprocess.run(["pdflatex", "-halt-on-error", "paper.tex"], cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout
    assert "Overfull" not in run.stdout
    assert f"{analysis.result.statistics['sbar_adj']:.3f}" in document


def test_the_report_escapes_names(analysis):
    page = report.report(analysis)
    assert "<b>x</b>" not in page and "<i>a_file" not in page
    for part in ("&lt;b&gt;x&lt;/b&gt;", "doi:10.1017", nestdash.__version__, "Bootstrap p-value"):
        assert part in page


@pytest.mark.slow
def test_the_script_prints_the_same_result(analysis, tmp_path):
    (tmp_path / "again.py").write_text(script.script(analysis), encoding="utf-8")
    environment = {"PYTHONPATH": str(ROOT), "PYTHONUTF8": "1"}
    printed = subprocess.check_output([sys.executable, "again.py"], cwd=tmp_path, env=environment, encoding="utf-8")
    assert printed.startswith(analysis.result.to_text(0.1, analysis.bootstrap))


def test_thinning_keeps_the_extremes():
    values = np.random.default_rng(0).standard_cauchy(100_003)
    kept = extremes(values)
    assert len(kept) <= 602
    assert {0, len(values) - 1, values.argmin(), values.argmax()} <= set(kept)
