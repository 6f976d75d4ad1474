"""The documented calls, the bootstrap's digits, exported scripts and a saved copy give the released numbers."""

import os
import runpy

import pytest

import nestdash
from tests.released.pins import FIXTURES, assert_kept, pinned, plain

CALLS, SCRIPTS = pinned("calls"), pinned("scripts")


@pytest.mark.parametrize("call", CALLS)
def test_a_call_gives_what_it_did(call, frames, saved_copy, monkeypatch):
    monkeypatch.chdir(FIXTURES)
    assert_kept(plain(eval(call, {"nestdash": nestdash, **frames})), CALLS[call])


@pytest.mark.parametrize("name", SCRIPTS)
def test_an_exported_script_gives_its_numbers(name, saved_copy, monkeypatch, capsys):
    monkeypatch.chdir(FIXTURES)
    ran = runpy.run_path(f"scripts/{name}.txt")
    assert_kept(plain({"summary": ran["result"].summary(), "bootstrap": ran["bootstrap"]}), SCRIPTS[name])
    assert f"{SCRIPTS[name]['summary']['statistic']['sbar_adj']:.3f}" in capsys.readouterr().out.replace("−", "-")


def test_an_old_copy_stands_in_while_fred_is_down(fred, saved_copy, frames):
    fred.mode = 504
    os.utime(f"{os.environ['NESTDASH_CACHE_DIR']}/fred/DEXUSEU.csv", (1.6e9, 1.6e9))
    table = nestdash.load_fred("DEXUSEU")
    assert fred.requests and table.sources[0].origin == "copy" and table.warnings
    assert table.frame["DEXUSEU"].dropna().to_dict() == frames["rate"]["DEXUSEU"].dropna().to_dict()


def test_bad_input_is_an_input_error(frames):
    with pytest.raises(nestdash.InputError):
        nestdash.compare(frames["series"], "y", [], ["absent"])
