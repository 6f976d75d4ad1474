"""Long jobs among short ones."""

import threading
import time
import weakref

import numpy as np
import pandas as pd
import pytest

import nestdash
from nestdash.pair.all_splits import AllSplits
from nestdash.ui.cached import jobs
from nestdash.ui.cached.jobs import Job


@pytest.fixture(autouse=True)
def no_head_start(monkeypatch):
    monkeypatch.setattr(jobs, "HEAD_START_SECONDS", 0)


def until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


class Work:
    """It reports until it is told to end."""

    def __init__(self, long=False, spare=False):
        self.job, self.end, self.left, self.steps = Job(), threading.Event(), False, 0
        self.job.spare(self) if spare else self.job.outcome(self, long)

    def __call__(self, progress):
        try:
            while not self.end.wait(0.005):
                progress(0.5)
                self.steps += 1
        finally:
            self.left = True
        return 1


def test_long_jobs_go_in_turn_and_rest_while_a_short_one_runs(monkeypatch):
    monkeypatch.setattr(jobs, "PATIENCE_SECONDS", 60)
    first, second = Work(long=True), Work(long=True)
    until(lambda: first.steps)
    assert (second.steps, second.job.held_up) == (0, True)
    short = Work(long=False)
    until(lambda: first.job.held_up)
    rested, since = first.steps, short.steps
    until(lambda: short.steps > since + 20)
    assert first.steps == rested
    short.end.set()
    until(lambda: first.steps > rested)
    first.end.set()
    until(lambda: second.steps)
    second.end.set()
    assert [each.job.result(each) for each in (first, second, short)] == [1, 1, 1]


def test_a_long_job_outlasts_a_silence_but_not_its_last_visitor(monkeypatch):
    work = Work(long=True)
    monkeypatch.setattr(jobs, "PATIENCE_SECONDS", 0)
    until(lambda: work.steps > 20)
    work.job.leave()
    until(lambda: work.left)


@pytest.mark.parametrize("long", [False, True])
def test_spare_work_rests_for_any_job_until_it_is_asked_for(monkeypatch, spare_work, long):
    monkeypatch.setattr(jobs, "PATIENCE_SECONDS", 60)
    spare = Work(spare=True)
    until(lambda: spare.steps)
    other = Work(long)
    until(lambda: spare.job.held_up)
    rested, since = spare.steps, other.steps
    until(lambda: other.steps > since + 20)
    assert (spare.steps, spare.job.ready(), other.job.held_up) == (rested, None, False)
    assert spare.job.outcome(None) is None
    until(lambda: spare.steps > rested)
    for each in (spare, other):
        each.end.set()
        until(lambda each=each: each.job.ready() == 1)
    spare.job.spare(None)
    assert spare.job.ready() == 1


def test_spare_work_rests_for_a_page(monkeypatch, spare_work):
    looks, job = [], Job()
    monkeypatch.setattr(jobs.traffic, "is_busy", lambda: looks.append(True) or len(looks) < 4)
    job.spare(lambda _: len(looks))
    until(job.ready)
    assert job.ready() == 4


def test_spare_work_ends_for_newer_and_when_memory_is_short(monkeypatch, spare_work):
    older = Work(spare=True)
    until(lambda: older.steps)
    newer = Work(spare=True)
    until(lambda: older.left and newer.steps)
    monkeypatch.setattr(jobs.memory, "is_short", lambda *_: True)
    until(lambda: not newer.job.running())
    assert [older.job.ready(), newer.job.ready()] == [None, None]


@pytest.mark.parametrize(("short", "kept"), [(False, "ceafg"), (True, "afg")])
def test_a_visitor_keeps_a_few_jobs_or_only_those_in_use(monkeypatch, short, kept):
    own = {}
    monkeypatch.setattr(jobs, "_own_jobs", lambda: own)
    monkeypatch.setattr(jobs.memory, "is_short", lambda: short)
    earlier_run = threading.Thread(target=lambda: [jobs.job(key, True) for key in "abce"])
    earlier_run.start()
    earlier_run.join()
    first = own["a"][0]
    assert first in [jobs.job(key, True) for key in "afg"]
    assert "".join(own) == kept


def test_visitors_at_one_pi0_share_its_draws_for_as_long_as_any_holds_them():
    frame = pd.DataFrame(np.random.default_rng(0).standard_normal((80, 2)), columns=["y", "x"])
    early, late = (nestdash.compare(frame, "y", [], ["x"], pi0=pi0) for pi0 in (0.3, 0.6))
    splits = AllSplits.of(early, replications=19)
    held, other = splits.draws(early).losses, weakref.ref(splits.draws(late).losses)
    assert splits.draws(early).losses is held
    splits.draws(nestdash.compare(frame, "y", [], ["x"]))
    assert other() is None


def test_a_large_value_gives_way_later_than_a_new_one_is_refused(monkeypatch):
    held, new = Job(), Job()
    held.reserve(1, insist=True)
    for share, expected in ((0.6, [False, False]), (0.7, [False, True]), (0.8, [True, True]), (0.7, [True, True])):
        monkeypatch.setattr(jobs.memory, "in_use", lambda share=share: share * jobs.memory.limit())
        assert [held.gives_way(), new.gives_way()] == expected
