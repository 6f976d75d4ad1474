"""A table's column names, with what its file said about them. That travels in `frame.attrs`, under these keys."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

import pandas as pd

CODES = "codes"  # each column's transformation code, from 1 to 7
DOUBTS = "doubts"  # the warnings of its source, each a `Caution`
HORIZON = "horizon"  # of every forecast in the file; if they are pooled, the length of an origin's window
POOLED = "pooled"  # whether the horizons of each origin follow one another down one column


class Headings(list[str]):
    """The names, in order. Terms and plans take any collection of names, and find more in one of these."""

    def __init__(self, names: Iterable[object], attrs: Mapping[Any, Any]) -> None:
        super().__init__(map(str, names))
        self.attrs, self._known = attrs, frozenset(self)

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and name in self._known

    @classmethod
    def of(cls, frame: pd.DataFrame) -> "Headings":
        return cls(dict.fromkeys(frame.columns.tolist()), frame.attrs)


def said(columns: Collection[str], key: str) -> Any:
    """What the file of these columns said under this key, or None."""
    return columns.attrs.get(key) if isinstance(columns, Headings) else None
