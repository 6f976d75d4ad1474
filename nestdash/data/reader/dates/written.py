"""From dates written as text to their year, month, day and time."""

from dataclasses import dataclass, fields
from enum import IntEnum

import numpy as np
import pyarrow.compute as pc

from ..patterns import Integers, Mask, Strings, extract, lengths, matches, replace, strings, to_integers, to_numpy
from .names import named_periods


class Form(IntEnum):
    """How a date is written."""

    NONE = 0
    YEAR_FIRST = 1
    EITHER = 2  # 01/02/2024: `day` and `month` hold the first and second numbers
    NAMED_DAY = 3
    WEEK = 4
    MONTH = 5
    QUARTER = 6
    HALF = 7
    YEAR = 8


_Y = r"(?P<year>[12]\d{3})"
_YY = r"(?P<year>[12]\d{3}|\d\d)"
_M = r"(?P<month>\d\d?)"
_D = r"(?P<day>\d\d?)(?:st|nd|rd|th|er)?"
# Letters are given as "not a digit", since classes such as \pL take milliseconds to compile.
_NAME = r"(?P<name>[^ -@]\D*?)"
_NUMBERED_NAME = r"(?P<name>\D*?\d\d?\D*?)"
_MARKED_Y = rf"{_Y}(?: ?(?:года|року|[гржmr]\.|[гр]$|[年년]))?"
_MARKED_YY = _MARKED_Y.replace(_Y, _YY)
_GAP = r"(?:,? (?:del?|nam) |[-/., ']*)"
_Q = r"(?:q|t|k|kw|qtr|quarter|quartal|trim|trimestre)"
_PATTERNS = (
    (Form.YEAR_FIRST, rf"{_Y}(?:[-/. ]|\. |年|년 ?){_M}(?:[-/. ]|\. |月|월 ?){_D}[.日일]?"),
    (Form.EITHER, rf"{_D}(?:[-/.]|\. ){_M}(?:[-/.]|\. ){_YY}\.?"),
    (Form.YEAR_FIRST, rf"{_Y}m?(?P<month>[01]\d)[dt]?(?P<day>[0-3]\d)"),
    (Form.MONTH, rf"{_Y}(?:[-/:_年]|[-:_ ]?m ?|mm)(?P<month>0?[1-9]|1[0-2])月?"),
    (Form.MONTH, rf"m?(?P<month>0?[1-9]|1[0-2])[-/ ]{_Y}"),
    (Form.QUARTER, rf"{_Y}[-/:._ ]*{_Q} ?0?(?P<quarter>[1-4])"),
    (Form.QUARTER, rf"{_Y}[-/:._ ]+(?P<quarter>[1-4]) ?{_Q}"),
    (Form.QUARTER, r"(?P<year>\d\d)[-: ]?q(?P<quarter>[1-4])"),
    (Form.QUARTER, rf"{_Q} ?(?P<quarter>[1-4]){_GAP}{_YY}"),
    (Form.QUARTER, rf"(?P<quarter>[1-4])(?:st|nd|rd|th|er|e|o|\.)? ?{_Q}{_GAP}{_YY}"),
    (Form.QUARTER, rf"{_Y}[-/:. ]+(?P<roman>i|ii|iii|iv)"),
    (Form.HALF, rf"{_Y}[-: ]?[hs]0?(?P<half>[12])"),
    (Form.HALF, rf"[hs](?P<half>[12])[- ]{_Y}"),
    (Form.WEEK, rf"{_Y}[- ]?w(?P<week>[0-5]?\d)"),
    (Form.YEAR, rf"(?:fy|cy|yr|x)? ?{_MARKED_Y}(?: ?\[yr\d{{4}}\]|jj00|a1?)?"),
    (Form.YEAR, rf"(?:fy ?)?{_Y}[-/–](?P<next>\d\d|[12]\d{{3}})"),
    # These names may turn out to be quarters.
    (Form.MONTH, rf"{_NAME}{_GAP}{_MARKED_YY}"),
    (Form.MONTH, rf"{_MARKED_YY}{_GAP}{_NAME}"),
    (Form.NAMED_DAY, rf"{_D}{_GAP}{_NAME}{_GAP}{_MARKED_YY}"),
    (Form.NAMED_DAY, rf"{_NAME}{_GAP}{_D}[-/., ]+{_YY}"),
    (Form.NAMED_DAY, rf"{_MARKED_Y}{_GAP}{_NAME}{_GAP}{_D}\.?"),
    (Form.MONTH, rf"{_NUMBERED_NAME}{_GAP}{_MARKED_Y}"),
    (Form.MONTH, rf"{_MARKED_Y}{_GAP}{_NUMBERED_NAME}"),
    (Form.NAMED_DAY, rf"{_D} {_NUMBERED_NAME}{_GAP}{_Y}"),
)
_CLOCK = (
    r"(?P<date>.{6,}?)(?:t|,? +|:)(?P<hour>[0-2]?\d):(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d)"
    r"(?:[.,](?P<fraction>\d{1,6})\d*)?)? ?(?P<meridiem>[ap]m)? ?(?:z|utc|gmt|[a-z]{1,3}t|uhr)?"
    r"(?:(?P<sign>[+-])(?P<zone_hour>\d\d):?(?P<zone_minute>\d\d)?)?"
)
_ISO = r"[12]\d{3}-\d\d-\d\d(?:[ T][0-2]\d:[0-5]\d:[0-5]\d)?"
_WEEKDAY = r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +(.{5})"  # before a bare year, it is a month: Satumba 2020
_FOOTNOTE = r"(?: ?\*+| ?[(\[][a-z][)\]]| [pre])$"


@dataclass(eq=False)
class Parts:
    """The fields of each cell. A two-digit year stays below 100; times are in microseconds."""

    form: Integers
    year: Integers
    month: Integers
    day: Integers
    clock: Integers
    offset: Integers

    def take(self, rows: Integers) -> "Parts":
        """The fields of these cells."""
        return Parts(*(getattr(self, field.name)[rows] for field in fields(self)))


def fold(text: Strings) -> Strings:
    """Lower case, without accents or repeated spaces."""
    text = pc.utf8_lower(text)
    if not pc.all(pc.string_is_ascii(text), min_count=0).as_py():
        text = pc.utf8_normalize(replace(pc.utf8_normalize(text, "NFKD"), r"[\x{300}-\x{36f}]"), "NFC")
        text = replace(text, "[‐‑–−]", "-")
    return replace(text, r"\s\s+", " ")


def looks_like_date(text: Strings) -> Mask:
    """Which cells are dates; only short cells with two digits in a row are tried."""
    found = matches(text, _ISO)
    tried = np.flatnonzero(~found & (lengths(text) < 120) & matches(text, r".*\d\d.*"))
    if len(tried):
        found[tried] = split_dates(text.take(tried)).form != Form.NONE
    return found


def split_dates(text: Strings) -> Parts:
    """Split each cell into its fields; `form` is NONE where it is not a date."""
    parts = Parts(*(np.zeros(len(text), dtype=np.int64) for _ in fields(Parts)))
    iso = matches(text, _ISO)
    _split_iso(text.filter(iso), np.flatnonzero(iso), parts)
    left = np.flatnonzero(~iso)
    text = _split_clock(replace(fold(pc.if_else(iso, "", text)), f"{_WEEKDAY}|{_FOOTNOTE}|^'", r"\1"), parts)
    for form, pattern in _PATTERNS:
        if not len(left):
            break
        found, groups = extract(text.take(left), pattern)
        if not len(found):
            continue
        year, month, day = _calendar_fields(groups)
        if "name" in groups:
            periods = named_periods(groups["name"], _worth_searching(groups["name"], year))
            quarters = periods.per_year == 4
            month = periods.months * (form == Form.MONTH or not quarters)
            form = Form.QUARTER if quarters else form
        good = month > 0
        rows = left[found[good]]
        parts.form[rows] = form
        parts.year[rows], parts.month[rows], parts.day[rows] = year[good], month[good], day[good]
        left = np.delete(left, found[good])
    return parts


def _worth_searching(names: Strings, years: Integers) -> bool:
    """Whether cells that pair a word with a year are many enough to be dates, and not titles or codes like GS10."""
    count = len(names.filter(matches(names, r".*[^ -@].*")).unique())
    return len(names) >= 6 and count > 0 and (years.min() > 100 or 4 <= count <= max(12, len(names) / 2))


def _split_iso(text: Strings, rows: Integers, parts: Parts) -> None:
    """Cut the most common spelling by position, which is several times quicker than matching groups."""
    year, month, day, hour, minute, second = (
        to_integers(pc.utf8_slice_codeunits(text, start, stop))
        for start, stop in ((0, 4), (5, 7), (8, 10), (11, 13), (14, 16), (17, 19))
    )
    parts.form[rows] = Form.YEAR_FIRST
    parts.year[rows], parts.month[rows], parts.day[rows] = year, month, day
    parts.clock[rows] = (hour * 3600 + minute * 60 + second) * 10**6


def _split_clock(text: Strings, parts: Parts) -> Strings:
    """Move the time of day and its offset into `parts`, and return what is left of the text."""
    rows, groups = extract(text, _CLOCK)
    if not len(rows):
        return text
    hour, minute, second, zone_hour, zone_minute = (
        to_integers(groups[name]) for name in ("hour", "minute", "second", "zone_hour", "zone_minute")
    )
    twelve_hour = lengths(groups["meridiem"]) > 0
    hour = np.where(twelve_hour, hour % 12 + 12 * matches(groups["meridiem"], "pm"), hour)
    fraction = to_integers(pc.utf8_rpad(groups["fraction"], 6, "0"))
    parts.clock[rows] = (hour * 3600 + minute * 60 + second) * 10**6 + fraction
    sign = np.where(matches(groups["sign"], "-"), -1, 1)
    parts.offset[rows] = sign * (zone_hour * 3600 + zone_minute * 60) * 10**6
    timed = np.zeros(len(text), dtype=bool)
    timed[rows] = True
    return pc.replace_with_mask(text, timed, groups["date"])


def _calendar_fields(groups: dict[str, Strings]) -> tuple[Integers, Integers, Integers]:
    """Year, month and day from one pattern's groups; month 0 rejects the match."""
    year = to_integers(groups["year"])
    month = day = np.ones_like(year)
    if "day" in groups:
        day = to_integers(groups["day"])
    if "month" in groups:
        month = to_integers(groups["month"])
    elif "quarter" in groups:
        month = 3 * to_integers(groups["quarter"]) - 2
    elif "roman" in groups:
        month = 3 * to_numpy(pc.index_in(groups["roman"], strings(["i", "ii", "iii", "iv"]))) + 1
    elif "half" in groups:
        month = 6 * to_integers(groups["half"]) - 5
    elif "next" in groups:
        month = (to_integers(groups["next"]) % 100 == (year + 1) % 100).astype(np.int64)
    elif "week" in groups:
        # ISO week 1 holds 4 January, and day 0 of the epoch is a Thursday.
        fourth = (year - 1970).astype("M8[Y]").astype("M8[D]").astype(np.int64) + 3
        monday = (fourth - (fourth + 3) % 7 + 7 * (to_integers(groups["week"]) - 1)).astype("M8[D]")
        months = monday.astype("M8[M]")
        year, month = months.astype(np.int64) // 12 + 1970, months.astype(np.int64) % 12 + 1
        day = (monday - months).astype(np.int64) + 1
    return year, month, day
