"""`nestdash screen`, and the inputs that it shares with `nestdash test`."""

import json

import pandas as pd
import pytest

import nestdash
from nestdash.commands.main import main
from tests.conftest import FIXTURES
from tests.many.test_elsewhere import made

SAMPLE = [str(FIXTURES / "sample.csv"), "--target", "y"]


@pytest.fixture
def report(capsys):
    def run(*arguments):
        assert main([*map(str, arguments), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


def test_screen_gives_the_librarys_numbers_and_files(report, sample, tmp_path):
    rows = ["--candidates", "x1", "absent", "--group", "Both", "x2", "x3", "--horizons", "1,2", "4"]
    files = ["--latex", tmp_path / "t.tex", "--excel", tmp_path / "t.xlsx"]
    found = report("screen", *SAMPLE, *rows, *files, "--replications", 49, "--seed", 2, "--pi0", 0.3)
    table = nestdash.screen(sample, "y", [], {"x1": "x1", "Both": ["x2", "x3"]}, [1, 2, 4], 49, 2, pi0=0.3)
    p_values = [cell["adjusted_p_value"] for cell in found["cells"]]
    assert p_values[3:6] == [None] * 3 and p_values[:3] + p_values[6:] == list(table.summary()["adjusted_p_value"])
    assert r"\toprule" in (tmp_path / "t.tex").read_text()
    assert len(pd.read_excel(tmp_path / "t.xlsx", "Results", engine="calamine")) == 9


def test_the_file_may_follow_the_flags(report):
    assert report("test", "--extra", "x1", "--target", "y", SAMPLE[0]) == report("test", *SAMPLE, "--extra", "x1")


def test_an_example_brings_its_models(report, capsys):
    assert report("test", "--example", "inflation")["comparison"]["extra"] == ["unemployment"]
    assert main(["screen", "--example", "inflation", "--candidate-transform", "diff", "--bootstrap", "0"]) == 0
    printed = capsys.readouterr().out
    assert "diff(unemployment)" in printed and "Example: US inflation" in printed and "Holm p" in printed


@pytest.mark.slow
def test_freds_dates_are_applied_once(report, fred):
    models = {"target": "dlog(DEXUSEU)", "extra": "diff(UNRATE)"}
    dates = {"start": "2001-03-15", "end": "2015-06-30", "frequency": "monthly"}
    found = report("test", "--fred", "DEXUSEU", "UNRATE", *(f"--{k}={v}" for k, v in (models | dates).items()))
    expected = nestdash.compare(nestdash.load_fred(["DEXUSEU", "UNRATE"], **dates), **models)
    assert (found["n"], found["r2_oos"], found["comparison"]["start"]) == (expected.n, expected.r2_oos, None)


def test_currencies_are_screened_and_an_outage_is_told(fred, capsys):
    fred.mode = 504
    models = ["--target", "dlog(DEXUSEU)", "--extra", "log(DEXUSEU)", "--targets", "--replications", "19"]
    assert main(["screen", "--fred", "DEXUSEU,DEXJPUS", "--frequency", "monthly", *models]) == 0
    printed = capsys.readouterr().out
    assert "Japanese yen" in printed and "Warning: " in printed and "ECB" in printed


@pytest.mark.slow
def test_forecasts_made_elsewhere(report, tmp_path):
    (frame := made()).to_csv(file := tmp_path / "made.csv")
    columns = [file, "--actual", "y", "--f1", "arima", "--no-nested"]
    expected = nestdash.compare_forecasts(frame["y"], frame["arima"], frame["bad"], nested=False).p_values["dm"]
    assert report("test", *columns, "--f2", "bad")["statistics"]["dm"]["p_value"] == pytest.approx(expected)
    several = report("test", *columns, "--f2", "good", "bad")
    assert several["cells"][1]["p_value"] == pytest.approx(expected) and several["adjustment"] == "holm"
    assert len(report("screen", file, "--e1", "y")["cells"]) == 4


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["test", SAMPLE[0], "--extra", "x1"], "There is no target"),
        (["screen", SAMPLE[0]], "There is no target"),
        (["test", "--target", "y"], "one source"),
        (["test", *SAMPLE, "--example", "inflation"], "one source"),
        (["test", *SAMPLE, "--frequency", "monthly"], "--frequency samples FRED's"),
        (["test", *SAMPLE, "--e1", "x1"], "--target is for models fitted here"),
        (["test", SAMPLE[0], "--f1", "x1", "--e2", "x2"], "Give forecasts as"),
        (["test", *SAMPLE, "--no-nested"], "made elsewhere"),
        (["screen", *SAMPLE, "--extra", "x1"], "--extra goes with --targets"),
        (["screen", *SAMPLE, "--group", "x1"], "at least one term"),
        (["screen", *SAMPLE, "--bootstrap", "0", "--latex", "absent/t.tex"], "cannot be written"),
    ],
)
def test_bad_input_is_one_line(capsys, arguments, message):
    assert main(arguments) == 2
    error = capsys.readouterr().err
    assert message in error and error.count("\n") == 1
