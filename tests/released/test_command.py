"""Every released flag and JSON key."""

import json
import re
from importlib import import_module

import pytest

from tests.released.pins import FIXTURES, assert_kept, each_pin, pinned

COMMANDS = [
    pytest.param(case, id=f"{release}-{' '.join(case['arguments'])}")
    for release, cases in pinned("commands").items()
    for case in cases
]


def main(arguments):
    return import_module("nestdash.cli").main(arguments)


@each_pin("flags")
def test_the_help_lists_every_flag(release, key, then, capsys):
    with pytest.raises(SystemExit):
        main([*key.split(), "--help"])
    assert set(then) <= set(re.findall(r"--[\w-]+", capsys.readouterr().out))


@pytest.mark.slow
@pytest.mark.parametrize("case", COMMANDS)
def test_a_command_prints_the_json_it_did(case, saved_copy, capsys, monkeypatch):
    monkeypatch.chdir(FIXTURES)
    assert main(case["arguments"]) == 0
    assert_kept(json.loads(capsys.readouterr().out), case["json"])


def test_bad_input_is_one_line_and_status_2(capsys):
    assert main(["test", "absent.csv", "--target", "y", "--extra", "x"]) == 2
    assert capsys.readouterr().err.count("\n") == 1
