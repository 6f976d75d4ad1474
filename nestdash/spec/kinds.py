"""The kinds of value that an option takes: how each is checked, and written in an address, a flag or a script."""

import contextlib
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

import pandas as pd

from nestdash.data.time.alignment import as_day
from nestdash.errors import InputError

Period = tuple[date, date]


class Kind:
    """Text, taken as it stands."""

    repeats = False  # whether an address or a command line may give several texts

    def check(self, name: str, value: Any) -> Any:
        """The value in its one hashable form, or an `InputError`."""
        if not isinstance(value, str):
            raise InputError(f"{name} is {_shown(value)}. A term must be text, such as a column's name or 'log(x)'.")
        return value

    def parse(self, texts: Sequence[str]) -> Any:
        """What these texts say, for `check`."""
        return texts[-1]

    def format(self, value: Any) -> list[str]:
        return [str(value)]

    def literal(self, value: Any) -> Any:
        """The value as plain Python, whose `repr` needs no import."""
        return value


def _shown(value: object) -> str:
    return f"a {type(value).__name__}" if hasattr(value, "shape") and value.shape else repr(value)[:80]


@dataclass(frozen=True)
class Scalar(Kind):
    """A number, a truth value or a word, which `rule` checks."""

    rule: Callable[[str, Any], Any]

    def check(self, name: str, value: Any) -> Any:
        return self.rule(name, value)

    def parse(self, texts: Sequence[str]) -> Any:
        text = texts[-1].strip().lower()
        for number in (int, float):
            with contextlib.suppress(ValueError):
                return number(text)
        return {"true": True, "false": False}.get(text, text)

    def format(self, value: Any) -> list[str]:
        return [str(value).lower()]


class Terms(Kind):
    """Any number of terms. In an address, one empty text is none."""

    repeats = True

    def check(self, name: str, value: Any) -> tuple[str, ...]:
        numbers = getattr(getattr(value, "dtype", None), "kind", "O") in "fiub"
        if numbers or isinstance(value, pd.DataFrame) or not isinstance(value, Iterable | None):
            raise InputError(
                f"{name} is {_shown(value)}. Give a list of terms by name, such as ['x', 'lag(y, 1)'], and keep the "
                "values in the table."
            )
        listed = [value] if isinstance(value, str) else [] if value is None else value
        return tuple(str(Kind().check(f"One of {name}", each)) for each in listed)

    def parse(self, texts: Sequence[str]) -> list[str]:
        return [text for text in texts if text]

    def format(self, value: tuple[str, ...]) -> list[str]:
        return list(value) or [""]

    def literal(self, value: tuple[str, ...]) -> list[str]:
        return list(value)


@dataclass(frozen=True)
class Day(Kind):
    """A date. A year, a quarter or a month stands for its first day, or for its `last`."""

    last: bool = False

    def check(self, name: str, value: Any) -> date | None:
        return as_day(name, value, self.last)

    def literal(self, value: date) -> str:
        return value.isoformat()


class Periods(Kind):
    """Stretches of time, each (first, last) or one year, quarter, month or day. As text, `first/last`."""

    repeats = True

    def check(self, name: str, value: Any) -> tuple[Period, ...]:
        listed = [] if value is None else list(value) if _is_sequence(value) else [value]
        if len(listed) == 2 and not any(map(_is_sequence, listed)):
            if not isinstance(value, tuple):
                first, last = listed
                raise InputError(
                    f"{name} is {first} and {last}, which could be one period or two. Give each period's first and "
                    f"last date: ('{first}', '{last}') in Python, or {first}/{last} in a link or a flag."
                )
            listed = [value]
        return tuple(sorted({self._period(name, each) for each in listed}))

    def _period(self, name: str, given: Any) -> Period:
        ends = list(given) if _is_sequence(given) else [given, given]
        first, last = (as_day(name, ends[0]), as_day(name, ends[1], end=True)) if len(ends) == 2 else (None, None)
        if first is None or last is None or first > last:
            raise InputError(
                f"{name} holds {_shown(given)}. Give a period's first date and then its last, such as 2020-03-01 and "
                "2020-12-31."
            )
        return first, last

    def parse(self, texts: Sequence[str]) -> list[Any]:
        parts = [re.split(r"/|\.\.|:|,", text) for text in texts if text]
        return [each[0] if len(each) == 1 else tuple(each) for each in parts]

    def format(self, value: tuple[Period, ...]) -> list[str]:
        return [f"{first}/{last}" for first, last in value] or [""]

    def literal(self, value: tuple[Period, ...]) -> list[tuple[str, str]]:
        return [(first.isoformat(), last.isoformat()) for first, last in value]


def _is_sequence(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)
