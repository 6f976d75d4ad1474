"""Pages come before the sliders' tables."""

import threading
from contextlib import contextmanager

import pytest

from nestdash.ui.cached import traffic


@contextmanager
def another_visitors_page(monkeypatch, lasts=1e6):
    """Yields a function that ends it."""
    monkeypatch.setattr(traffic, "LONG_SECONDS", lasts)
    monkeypatch.setattr(traffic, "_BEGUN", {})
    begun, done = threading.Event(), threading.Event()
    thread = threading.Thread(target=lambda: (traffic.begin_page(), begun.set(), done.wait()))
    thread.start()
    begun.wait()
    try:
        yield lambda: (done.set(), thread.join())
    finally:
        done.set()
        thread.join()


def test_a_table_is_refused_while_a_page_is_being_made(monkeypatch):
    monkeypatch.setattr(traffic, "PATIENCE_SECONDS", 0.02)
    with another_visitors_page(monkeypatch), pytest.raises(traffic.Busy), traffic.Turn(lambda: None) as turn:
        turn.take()


@pytest.mark.parametrize(("lasts", "waits"), [(1e6, 1), (-1, 0)], ids=["a lull", "long work"])
def test_a_table_waits_for_a_lull_but_not_for_long_work(monkeypatch, lasts, waits):
    monkeypatch.setattr(traffic, "PATIENCE_SECONDS", 1e6)
    waited = []
    with another_visitors_page(monkeypatch, lasts) as end, traffic.Turn(lambda: waited.append(end())) as turn:
        turn.take()
    assert len(waited) == waits
