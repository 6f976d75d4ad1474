"""The memory that visitors' uploads share."""

import gzip
import weakref

import pytest

from nestdash.data import footprint
from nestdash.ui.cached import held_files, memory
from tests.support.apptest import press, text, upload, visit

TABLE = b"a,b\n" + b"".join(b"%d.5,%d.25\n" % (i * i % 17, i % 7) for i in range(10_000))  # 2.2 MB when read


@pytest.fixture(autouse=True)
def nobody_else(monkeypatch):
    monkeypatch.setattr(held_files, "_HOLDERS", weakref.WeakSet())


@pytest.mark.slow
def test_a_file_is_refused_until_another_visitors_has_gone(monkeypatch):
    monkeypatch.setenv("NESTDASH_MEMORY_MB", "12")
    first, second = (upload(visit("data", source="upload"), "a.csv", TABLE) for _ in range(2))
    assert "10,000 rows" in text(first) and "no memory to spare" in text(second)
    assert second.session_state["files"].latest.data == b""
    assert "50 rows" in text(upload(second, "small.csv", b"\n".join(TABLE.split(b"\n")[:51])))
    press(first, "Remove my file")
    assert "10,000 rows" in text(upload(second, "a.csv", TABLE))


def test_a_read_that_would_not_fit_is_not_begun_and_the_last_file_stays(monkeypatch):
    app = upload(visit("data", source="upload"), "a.csv", TABLE)
    monkeypatch.setattr(memory, "in_use", lambda: 850 * memory.MB)
    monkeypatch.setattr(held_files, "read_table", pytest.fail)
    shown = text(upload(app, "tiny.csv.gz", gzip.compress(b"1,2,3,4\n" * 500_000)))
    assert "no memory to spare" in shown and "10,000 rows" in shown


def test_large_reads_take_turns_and_small_ones_go_by(monkeypatch):
    monkeypatch.setattr(memory, "PATIENCE_SECONDS", 0)
    monkeypatch.setattr(memory, "in_use", lambda: 0)
    with memory.reading(100 * memory.MB):
        with pytest.raises(memory.NoRoom), memory.reading(100 * memory.MB):
            pass
        with memory.reading(memory.MB):
            pass
    assert not memory._LARGE_READ.locked()


def test_a_damaged_file_has_a_footprint():
    assert footprint.while_reading(b"PK\x03\x04 broken") == 11
