import json

import pytest

from nestdash.commands.main import main
from tests.conftest import FIXTURES

TEST = ["test", str(FIXTURES / "sample.csv"), "--target", "y", "--small", "x1", "--extra", "x2", "--pi0", "0.25"]


def test_the_table_is_printed(capsys):
    assert main(TEST) == 0
    assert "3.084     0.0010" in capsys.readouterr().out


def test_json_has_null_for_an_undefined_statistic(capsys):
    assert main([*TEST, "--json", "--lambda2", "1", "--bootstrap", "99"]) == 0
    report = json.loads(capsys.readouterr().out)
    assert report["statistics"]["sbar_adj"]["statistic"] == pytest.approx(3.08407975943, abs=1e-8)
    assert report["statistics"]["s0"]["p_value"] is None
    assert report["bootstrap"]["s0"] is None and report["bootstrap"]["sbar_adj"] == 0.01


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([*TEST, "--extra", "z"], "no column “z”"),
        (["test", "absent.csv", *TEST[2:]], "absent.csv"),
        (["replicate", "10"], "1 to 9"),
    ],
)
def test_bad_input_is_one_line(capsys, arguments, message):
    assert main(arguments) == 2
    error = capsys.readouterr().err
    assert message in error and error.count("\n") == 1


@pytest.mark.slow
def test_replicate_says_when_the_ecb_stands_in(fred, capsys):
    fred.mode = 504
    assert main(["replicate", "5", "9", "--replications", "200"]) == 0
    printed = capsys.readouterr().out
    for part in ("Table 5.", "66 cells", "48 cells", "published", "ECB's reference rates stand in"):
        assert part in printed
