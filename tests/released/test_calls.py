"""The documented calls, the bootstrap's digits, exported scripts and a saved copy give the released numbers."""

import os
import runpy

import pytest

import nestdash
from tests.released.pins import FIXTURES, assert_kept, each_pin, plain


@each_pin("calls")
def test_a_call_gives_what_it_did(release, key, then, frames, saved_copy, monkeypatch):
    monkeypatch.chdir(FIXTURES)
    assert_kept(plain(eval(key, {"nestdash": nestdash, **frames})), then)


@pytest.mark.slow
@each_pin("scripts")
def test_an_exported_script_gives_its_numbers(release, key, then, saved_copy, monkeypatch, capsys):
    monkeypatch.chdir(FIXTURES)
    ran = runpy.run_path(f"{release}/scripts/{key}.txt")
    output = capsys.readouterr().out.replace("−", "-")
    tests = {
        name: (each.statistic, each.p_value, each.bootstrap_p_value) for name, each in ran.get("tests", {}).items()
    }
    now = {"summary": ran["result"].summary(), "bootstrap": ran.get("bootstrap"), "tests": tests}
    assert_kept(plain(now | {"printed": [number for number in then["printed"] if number in output]}), then)


def test_an_old_copy_stands_in_while_fred_is_down(fred, saved_copy, frames):
    fred.mode = 504
    os.utime(f"{os.environ['NESTDASH_CACHE_DIR']}/fred/DEXUSEU.csv", (1.6e9, 1.6e9))
    table = nestdash.load_fred("DEXUSEU")
    assert fred.requests and table.sources[0].origin == "copy" and table.warnings
    assert table.frame["DEXUSEU"].dropna().to_dict() == frames["rate"]["DEXUSEU"].dropna().to_dict()


def test_bad_input_is_an_input_error(frames):
    with pytest.raises(nestdash.InputError):
        nestdash.compare(frames["series"], "y", [], ["absent"])
