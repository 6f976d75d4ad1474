"""A doubt: what it says, which columns it concerns, and what it does to the verdict."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, Self

from nestdash.data.headings import DOUBTS
from nestdash.data.roles import name_of

Undoes = Literal["", "paper", "any"]

# Each code in a few words, for a table's cell or a verdict's reason. The gravest come first.
REMARKS = {
    "opposite_signs": "the signs look reversed",
    "wrong_columns": "the columns look wrong",
    "missing_code": "a code for missing values was taken as a number",
    "known_target": "the target is known in part when it is forecast",
    "smoothed": "a predictor looks smoothed with later values",
    "interpolated": "a column looks interpolated from later values",
    "averaged": "the target looks made from period averages",
    "not_nested": "the forecasts do not look nested",
    "long_horizon": "the horizon is long for the sample",
    "outliers": "a few errors dominate",
    "long_overlap": "the errors overlap more than the test allows for",
    "hom_horizon": "the variance ignores the horizon",
    "overlap": "the forecast periods overlap",
    "serial_correlation": "the errors are serially correlated",
    "near_unit_root": "a predictor is close to a random walk",
    "window_drives": "the window effect drives a rejection",
    "window_hides": "the window effect may hide a rejection",
    "small_n": "few forecast errors",
    "close_windows": "the windows are very close",
    "level_target": "the target looks like a level",
    "data": "the data need checking",
}


@dataclass(frozen=True, eq=False)
class Caution(str):
    """A warning. It is also its own message, so it can stand among notes and travel with them.

    `code` is a key of `REMARKS`, and `statistic` is None if it concerns them all. `undoes` names the rejections that it
    makes fragile: none, those by the paper's p-value, or the bootstrap's too. `columns` are those that it is about;
    with none, it is about the whole table or comparison. `ahead` is how many rows their values may look ahead, if that
    is the doubt: a lag so long answers it. It is infinite if no lag is known to.
    """

    code: str
    message: str
    statistic: str | None = None
    undoes: Undoes = ""
    columns: tuple[str, ...] = ()
    ahead: float = 0

    def __new__(
        cls, code: str, message: str, statistic: str | None = None, undoes: Undoes = "", *about: Any, **named: Any
    ) -> Self:
        return super().__new__(cls, message)

    def __reduce__(self) -> tuple[Any, ...]:
        return str.__new__, (type(self), self.message), vars(self)

    def __deepcopy__(self, memo: object) -> Self:  # pandas copies a frame's attrs at every operation
        return self

    def but(self, **changes: Any) -> Self:
        """The same doubt with these fields changed."""
        fields = vars(self) | changes
        changed = str.__new__(type(self), fields["message"])
        vars(changed).update(fields)
        return changed


class Alert(Caution):
    """A doubt about the data."""

    def __new__(cls, message: str, columns: Iterable[str] = (), undoes: Undoes = "any") -> Self:
        return str.__new__(cls, message)

    def __init__(self, message: str, columns: Iterable[str] = (), undoes: Undoes = "any") -> None:
        super().__init__("data", str(message), None, undoes, tuple(columns))

    __repr__ = str.__repr__


def prefixed(prefix: str, note: str) -> str:
    """A note with words before it. A doubt stays one."""
    return note.but(message=prefix + note) if isinstance(note, Caution) else prefix + note


def attached(warnings: Iterable[str], columns: Collection[str]) -> tuple[Caution, ...]:
    """A source's warnings, for the `attrs` of its table, which has these columns.

    A doubt about a column of a long file is about each series that was made from it.
    """
    doubts = (each if isinstance(each, Caution) else Alert(each, undoes="") for each in warnings)
    return tuple(
        each.but(columns=tuple(name for name in columns if {name, name_of(name)} & {*each.columns}) or tuple(columns))
        if each.columns
        else each
        for each in doubts
        if each.code != "missing_code"  # which a comparison finds for itself, since the caller may mend those cells
    )


def carried(attrs: Mapping[Any, Any], used: Collection[str]) -> list[str]:
    """The doubts that came with a table and concern these columns. A harmless one about the whole table is a note."""
    return [
        each if each.columns or each.undoes else str(each)
        for each in attrs.get(DOUBTS, ())
        if isinstance(each, Caution) and (not each.columns or any(name in used for name in each.columns))
    ]
