"""What the commands report beside the tests."""

import json

import pandas as pd
import pytest

import nestdash
from nestdash.commands import main
from tests.support.published import FOLDER, FORECASTS, RETURNS, close

PAIR = ["test", str(FOLDER / "returns.csv"), "--target", "excess", "--extra", "x1"]
TABLE = ["screen", str(FOLDER / "returns.csv"), "--target", "excess", "--candidates", "x1", "x2", "--replications", "0"]
RIVALS = ["screen", str(FOLDER / "forecasts.csv"), "--actual", "actual", "--f1", "m1"]


def exhibits(capsys, *arguments):
    assert main.main([*arguments, "--json"]) == 0
    return json.loads(capsys.readouterr().out)["exhibits"]


def test_one_comparison(capsys):
    found = exhibits(capsys, *PAIR, "--by", "recession", "--rf", "rf", "--gamma", "3", "--min-share", "-0.5")
    result = nestdash.compare(RETURNS, "excess", [], ["x1"])
    assert found["utility"]["rows"][0]["utility_gain"] == close(result.utility_gain("rf", 3, bounds=(-0.5, 1.5)))
    assert found["periods"]["rows"][2]["r2_oos"] == close(result.by("recession")["r2_oos"][1])
    assert found["direction_and_bias"]["rows"][0]["statistic"] == close(result.pesaran_timmermann().statistic)
    assert exhibits(capsys, *PAIR) == {} and main.main([*PAIR, "--more"]) == 0
    assert "Mincer–Zarnowitz" in capsys.readouterr().out


def test_forecasts_that_are_not_nested_are_ranked_unasked(capsys):
    rows = exhibits(capsys, *RIVALS, "--no-nested", "--loss", "absolute", "--block-length", "5")["best"]["rows"]
    right = nestdash.screen_forecasts(FORECASTS, "actual", "m1", nested=False).confidence_set(1, "absolute", block=5)
    assert {row["model"]: row["p_value"] for row in rows} == right["p_value"].to_dict()
    assert list(exhibits(capsys, "test", *RIVALS[1:], "--no-nested")) == ["best"] and exhibits(capsys, *RIVALS) == {}


def test_the_full_table_reaches_both_files(capsys, tmp_path):
    files = ["--latex", str(tmp_path / "t.tex"), "--excel", str(tmp_path / "t.xlsx")]
    found = exhibits(capsys, *TABLE, "--negative", "x2", "--floor", "0", "--rf", "rf", *files)
    right = nestdash.compare(RETURNS, "excess", [], ["x2"], sign=-1, floor=0).utility_gain("rf")
    sheet = pd.read_excel(tmp_path / "t.xlsx", "Utility", index_col=[0, 1], engine="calamine")
    assert sheet["utility_gain"]["Restricted", "x2"] == close(right) and list(found) == ["accuracy", "utility"]
    assert f"{{x2}} & {right:.2f}".replace("-", "$-$") in (tmp_path / "t.tex").read_text()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([*PAIR, "--gamma", "3"], "needs --rf"),
        ([*PAIR, "--rf", "100 * rf"], "looks like per cent"),
        ([*RIVALS, "--more"], "do not apply to nested"),
        ([*RIVALS, "--no-nested", "--by", "m2"], "--by is not for a table of forecasts"),
        ([*TABLE, "--rule", "max"], "--rule is not for a table of predictors"),
        ([*TABLE, "--positive", "x1", "--negative", "x1"], "both positive and negative"),
    ],
)
def test_a_request_that_cannot_be_met(arguments, message, capsys):
    assert main.main(arguments) == 2 and message in capsys.readouterr().err
