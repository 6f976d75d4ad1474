"""Columns that hide a slower series: repeated, interpolated, or slower for part of the sample.

Such a value may rest on dates after its own row, and nothing in the table says so for certain. These checks
therefore only alert, and change no number.
"""

import math

import numpy as np

from nestdash.core.arrays import Floats, Ints
from nestdash.data.caution import Alert
from nestdash.data.time import availability
from nestdash.data.time.availability import DAY, Rhythm, Times
from nestdash.data.time.frequency import months_name

_LEAST_PERIODS = 8
_RISK = "so a forecast may be looking ahead"


def _beat(events: Times, times: Times) -> Rhythm | None:
    """The rhythm of these events, if they come in most periods of one that is slower than the rows."""
    if not _LEAST_PERIODS <= len(events) <= 0.6 * len(times):
        return None
    (rhythm,) = availability.rhythms_of([events])
    periods = (events[-1] - events[0]) / DAY / rhythm.days
    rows = np.searchsorted(times, events[-1]) - np.searchsorted(times, events[0])
    daily = rhythm.name == "daily" and np.diff(events // DAY).all()
    return rhythm if (rhythm.step or daily) and len(events) > 0.5 * periods and rows > 1.8 * periods else None


def _repeated(values: Floats, steps: Floats, times: Times) -> Rhythm | None:
    """The rhythm of a value that stands on every row of a period, unless it first stands on the period's last."""
    changes = np.flatnonzero(steps) + 1
    rhythm = _beat(times[changes], times)
    if rhythm is None or len(np.unique(values[changes])) <= 2:  # a dummy
        return None
    changes = changes[changes < len(times) - 1]
    if rhythm.dated or not rhythm.step:
        in_time = float(np.mean(rhythm.known(times[changes], soonest=False) < times[changes + 1])) > 0.5
    else:
        in_time = rhythm.weekday >= 4
    return None if in_time else rhythm


def _straight_lines(slopes: Floats) -> bool:
    """Whether the values lie on a chain of straight lines, of differing slopes."""
    sizes = np.abs(np.diff(slopes))
    corner = 0.1 * (sizes @ sizes) / (sizes.sum() or 1)
    bent = sizes > corner
    if not _LEAST_PERIODS <= np.count_nonzero(bent) <= 0.6 * len(bent):
        return False
    # Beside a corner the line runs straight, where a series that is merely calm for years goes on bending.
    if np.median(sizes[1:][bent[:-1] & ~bent[1:]].tolist() or corner) > 0.15 * corner:
        return False
    along = slopes[1:][~bent]
    return bool(sizes[~bent].mean() < 0.1 * along.std() and along.std() > 1e-6 * np.abs(slopes).max())


def _smooth(bends: Floats) -> bool:
    """Whether second differences change little from row to row, as a spline's do and an observed series' do not."""
    turns = np.diff(bends)
    return bool(turns @ turns < bends @ bends)


def _interpolated(steps: Floats, times: Times) -> bool:
    """Whether the values follow lines or a spline, by row or by day."""
    bends = np.diff(steps)
    if not _smooth(bends) and np.count_nonzero(np.abs(bends) < 0.15 * np.abs(steps[1:])) < 0.2 * len(bends):
        return False
    slopes = (steps, steps / np.diff(times).clip(1))
    if np.ptp(bends) < 1e-12 or not any(_smooth(np.diff(each)) or _straight_lines(each) for each in slopes):
        return False
    # A sine wave or a power of time is known in advance, and follows a short recurrence exactly.
    earlier = np.column_stack([bends[:-3], bends[1:-2], bends[2:-1]])
    misfit = bends[3:] - earlier @ np.linalg.lstsq(earlier, bends[3:], rcond=None)[0]
    return bool(misfit @ misfit > 1e-4 * (bends @ bends))


def _rows_ahead(rhythm: Rhythm | None, rows: Ints, times: Times, events: Ints) -> float:
    """How many rows pass, from each of `rows` until the value of the matching event is known."""
    if rhythm is None:
        return math.inf
    known = np.searchsorted(times, rhythm.known(times[events], soonest=False), side="right") - 1
    return max(float(np.ceil(np.quantile(known - rows, 0.75))), 1)


def filled_in(name: object, values: Floats, times: Times) -> list[str]:
    """An alert if the column looks like a slower series that was repeated or interpolated to fill the rows."""
    if not (finite := np.isfinite(values)).all():
        values, times = values[finite], times[finite]
    if len(values) < 3 * _LEAST_PERIODS or not (unit := np.abs(values).max()):
        return []
    values = values / unit
    steps = np.diff(values)
    if np.count_nonzero(steps) <= 0.6 * len(steps):
        if (rhythm := _repeated(values, steps, times)) is None:
            return []
        changes = np.flatnonzero(steps) + 1
        code, ahead = "data", _rows_ahead(rhythm, changes, times, changes)
        found = (
            f"repeats one {rhythm.name} value over several rows. A period's value is not known until the period ends"
        )
        remedy = "Keep each value on one row, and empty the rest"
    elif _interpolated(steps, times):
        bends = np.abs(np.diff(steps))  # a corner bends more than the rows on either side
        corners = np.flatnonzero(bends[1:-1] > 3 * np.maximum(bends[:-2], bends[2:]) + 1e-12) + 2
        code, ahead = "interpolated", _rows_ahead(_beat(times[corners], times), corners[:-1] + 1, times, corners[1:])
        found = "looks interpolated or smoothed. Such values may be made from later ones"
        remedy = "Keep only the values that were observed, and empty the rest"
    else:
        return []
    lag = "" if math.isinf(ahead) else f" Or lag it by {ahead:.0f}, as in lag(x, {ahead:.0f})."
    message = f"“{name}” {found}, {_RISK}. {remedy}.{lag}"
    return [Alert(message, [str(name)]).but(code=code, ahead=ahead)]


def slower_in_part(name: object, times: Times, rhythm: Rhythm) -> list[str]:
    """An alert if a column's dates keep, for a long stretch, to a slower rhythm than its own."""
    slow = np.diff(times) > max(25, 2.5 * rhythm.days) * DAY
    if np.count_nonzero(slow) < _LEAST_PERIODS:
        return []
    runs = np.lib.stride_tricks.sliding_window_view(np.diff(availability.months_of(times)) * slow, _LEAST_PERIODS)
    even = np.flatnonzero((runs[:, 0] > 0) & (np.ptp(runs, axis=1) == 0))
    if not len(even):
        return []
    first, last = times[[even[0], even[-1] + _LEAST_PERIODS]].view("M8[us]").astype("M8[D]")
    return [
        Alert(
            f"“{name}” is only {months_name(int(runs[even[0], 0]))} from {first} to {last}. If those values describe "
            f"whole periods, they were not known on their dates, {_RISK}. Leave those dates out of the sample.",
            [str(name)],
        )
    ]
