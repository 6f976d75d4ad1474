import os
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from nestdash import InputError, load_fred
from nestdash.data.fred import fallbacks
from nestdash.data.fred.currencies import PAPER_CURRENCIES, ecb_cross_rate
from tests.support.fred_server import as_fred_csv, made_up

FAULTS = [403, 404, 429, 504, "hang", "drip", "html", "empty", "dropped", "cut in a number", "other series"]


@pytest.fixture
def brisk(monkeypatch):
    monkeypatch.setattr(fallbacks, "WAIT_SECONDS", 2.0)
    monkeypatch.setattr(fallbacks, "REQUEST_SPACING", 0.0)


def copy_of(series_id):
    return Path(os.environ["NESTDASH_CACHE_DIR"], "fred", f"{series_id}.csv")


@pytest.mark.parametrize(("header", "missing"), [("DATE", "."), ("observation_date", "")])
def test_the_whole_history_arrives(fred, header, missing):
    expected = made_up("DEXUSEU")
    fred.bodies["DEXUSEU"] = as_fred_csv(expected, header, missing)
    table = load_fred("dexuseu")
    np.testing.assert_array_equal(table.frame["DEXUSEU"], expected)
    source, terms = table.notes
    assert source == ("Euro (DEXUSEU): FRED; last date 2024-12-31. Source: Board of Governors (H.10), via FRED.")
    assert "https://fred.stlouisfed.org/legal/" in terms


@pytest.mark.slow
@pytest.mark.parametrize("fault", FAULTS)
def test_with_no_copy_a_currency_comes_from_the_ecb(fred, brisk, fault):
    fred.mode = fault
    table = load_fred("DEXUSEU")
    assert table.frame.loc["1999-01-04", "DEXUSEU"] == 1.1789
    assert table.warnings[0].startswith("FRED ") and "ECB" in table.notes[1]
    assert not copy_of("DEXUSEU").exists()
    assert len(fred.requests) == 1


@pytest.mark.slow
@pytest.mark.parametrize("fault", [*FAULTS, "cut at a line"])
def test_a_bad_reply_leaves_the_good_copy(fred, brisk, fault):
    good = load_fred("UNRATE")
    fred.mode = fault
    table = load_fred("UNRATE", refresh=True)
    pd.testing.assert_frame_equal(table.frame, good.frame)
    assert table.warnings and "cached copy" in table.notes[1]
    assert copy_of("UNRATE").read_text() == fred.bodies["UNRATE"]


def test_an_unknown_id_is_named_and_never_replaced(fred):
    with pytest.raises(InputError, match="no series “DEXUSEUU”"):
        load_fred("DEXUSEUU")


def test_a_listed_currency_is_never_called_unknown(fred):
    with pytest.raises(InputError, match=r"moved \(HTTP 404\).*“DEXTAUS”"):
        load_fred("DEXTAUS")


def test_only_slower_series_are_said_to_be_published_late(fred, brisk):
    assert not any("revised" in note for note in load_fred("DEXUSEU", frequency="monthly").notes)
    assert any("revised" in note and "lag(" in note for note in load_fred("UNRATE").notes)
    assert load_fred("UNRATE").notes[0].startswith("UNRATE: FRED,")


def test_an_operator_turns_copies_off(fred, brisk, monkeypatch):
    load_fred("UNRATE")
    monkeypatch.setenv("NESTDASH_FRED_COPIES", "off")
    assert [each.origin for each in load_fred(["UNRATE", "DEXUSEU"]).sources] == ["fred", "fred"]
    assert not copy_of("DEXUSEU").exists()
    monkeypatch.setenv("NESTDASH_FRED_COPIES", "never")
    with pytest.raises(InputError, match="on or off"):
        load_fred("UNRATE")


def test_a_class_that_arrives_at_once_shares_one_request(fred, monkeypatch):
    """The request is held back until all thirty have joined it."""
    everyone, join = threading.Barrier(30), fallbacks.MANNERS.join
    monkeypatch.setattr(fallbacks, "WAIT_SECONDS", 60)
    monkeypatch.setattr(fallbacks.MANNERS, "join", lambda *given: (join(*given), everyone.wait(30))[0])
    with ThreadPoolExecutor(30) as pool:
        tables = list(pool.map(load_fred, ["UNRATE"] * 30))
    assert {table.sources[0].origin for table in tables} == {"fred"}
    assert len(fred.requests) == 1


def test_a_series_with_no_stand_in_is_named(fred):
    fred.mode = 504
    with pytest.raises(InputError, match=r"HTTP 504.*“UNRATE”"):
        load_fred("UNRATE")


@pytest.mark.parametrize("text", ["../x", "A&id=B", "A B", "", "É", "A" * 65, None])
def test_a_bad_id_reaches_nothing(fred, text):
    with pytest.raises(InputError, match="not a FRED series id"):
        load_fred([text])
    assert fred.requests == []


def test_a_failure_is_remembered_until_a_retry(fred, brisk):
    fred.mode = 429
    load_fred("DEXUSEU")
    fred.mode = "ok"
    assert [each.origin for each in load_fred(["DEXUSEU", "DEXJPUS"]).sources] == ["ecb", "ecb"]
    assert len(fred.requests) == 1
    assert load_fred("DEXUSEU", refresh=True).sources[0].origin == "fred"


def test_a_fresh_copy_is_used_and_a_stale_one_renewed(fred, brisk):
    load_fred("UNRATE")
    assert load_fred("UNRATE").sources[0].origin == "copy"
    os.utime(copy_of("UNRATE"), (0, 0))
    assert load_fred("UNRATE").sources[0].origin == "fred"


def test_requests_take_turns(monkeypatch):
    waits, manners = [], fallbacks._Manners()
    monkeypatch.setattr(fallbacks, "time", type("Clock", (), {"monotonic": lambda: 100.0, "sleep": waits.append}))
    for _ in PAPER_CURRENCIES:
        manners.take_turn(100 + fallbacks.WAIT_SECONDS)
    assert np.diff(waits).min() >= 0.5


def test_a_corrupt_or_unwritable_cache_is_no_error(fred, monkeypatch, tmp_path):
    copy_of("UNRATE").parent.mkdir(parents=True)
    copy_of("UNRATE").write_bytes(b"\xff\x00 not a table")
    assert load_fred("UNRATE").sources[0].origin == "fred"
    monkeypatch.setenv("NESTDASH_CACHE_DIR", str(copy_of("UNRATE")))  # a file, so no folder can be made in it
    assert load_fred("UNRATE").sources[0].origin == "fred"


def test_mixed_frequencies_go_to_the_slowest(fred):
    table = load_fred(["DEXUSEU", "UNRATE"], "2000-01-01", "2010-06-15", "weekly")
    assert table.frame.loc["2005-03-01", "DEXUSEU"] == made_up("DEXUSEU").dropna()["2005-03"].iloc[-1]
    assert table.frame["DEXUSEU"].last_valid_index() == pd.Timestamp("2010-05-01")
    assert "monthly, the frequency of its slowest series, UNRATE" in " ".join(table.notes)


def test_slower_sampling_takes_each_periods_last_observation(fred):
    quarterly = load_fred("UNRATE", end="2020-05-31", frequency="quarterly").frame["UNRATE"]
    assert quarterly.index[-1] == pd.Timestamp("2020-01-01")
    assert quarterly.iloc[-1] == made_up("UNRATE", "1990-01-01", freq="MS")["2020-03-01"]
    weekly = load_fred("DEXUSEU", frequency="weekly").frame["DEXUSEU"]
    np.testing.assert_array_equal(weekly, made_up("DEXUSEU").resample("W-FRI").last()[:-1])


def test_ecb_cross_rates_are_quoted_as_fred_quotes_them(paper_rates):
    for name in PAPER_CURRENCIES:
        assert (ecb_cross_rate(name) / paper_rates[name] - 1).abs().median() < 0.005
