"""Every released flag and JSON key."""

import json
import re

import pytest

from nestdash.cli import main
from tests.released.pins import FIXTURES, assert_kept, pinned

FLAGS, COMMANDS = pinned("flags"), pinned("commands")


@pytest.mark.parametrize("command", FLAGS)
def test_the_help_lists_every_flag(command, capsys):
    with pytest.raises(SystemExit):
        main([*command.split(), "--help"])
    assert set(FLAGS[command]) <= set(re.findall(r"--[\w-]+", capsys.readouterr().out))


@pytest.mark.parametrize("case", COMMANDS, ids=lambda case: " ".join(case["arguments"]))
def test_a_command_prints_the_json_it_did(case, capsys, monkeypatch):
    monkeypatch.chdir(FIXTURES)
    assert main(case["arguments"]) == 0
    assert_kept(json.loads(capsys.readouterr().out), case["json"])


def test_bad_input_is_one_line_and_status_2(capsys):
    assert main(["test", "absent.csv", "--target", "y", "--extra", "x"]) == 2
    assert capsys.readouterr().err.count("\n") == 1
