"""The one description of a long file. The flags, the address's parameters and the form derive from its fields."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from nestdash.errors import InputError


def _part(kind: str, label: str, help: str) -> Any:
    return field(default=None, metadata={"kind": kind, "label": label, "help": help})


def _listed(given: Any) -> list[Any]:
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


@dataclass(frozen=True)
class LongLayout:
    """Which columns are what. None leaves a part to be guessed, and "" or an empty list says that there is none."""

    date_column: str | None = _part("column", "Date", "the column of dates; for forecasts, those that are forecast")
    origin_column: str | None = _part("column", "Origin", "the column of dates on which the forecasts were made")
    horizon_column: str | None = _part("column", "Horizon", "the column of how many periods ahead each forecast looks")
    id_column: tuple[str, ...] | None = _part("columns", "Ids", "the columns that name the series in a long table")
    value_columns: tuple[str, ...] | None = _part("columns", "Values", "the columns of numbers to read")
    keep: tuple[str, ...] | None = _part("rows", "Keep", "only the rows with these values, each as COLUMN=VALUE")
    pool: bool | None = _part("flag", "Pool the horizons", "join each origin's horizons end to end, as one series")

    def __post_init__(self) -> None:
        if isinstance(self.keep, Mapping):
            wanted = {name: _listed(values) for name, values in self.keep.items()}
            if empty := [name for name, values in wanted.items() if not values]:
                raise InputError(f"keep has no value for “{empty[0]}”. Give at least one, or leave that column out.")
            vars(self)["keep"] = [f"{name}={value}" for name, values in wanted.items() for value in values]
        for name in ("id_column", "value_columns", "keep"):
            if (given := getattr(self, name)) is not None:
                vars(self)[name] = tuple(dict.fromkeys(str(each) for each in _listed(given) if each != ""))
        if self.pool not in (None, True, False):
            raise InputError(f"pool must be True or False, not {self.pool!r}.")

    def keywords(self) -> dict[str, Any]:
        """For `read_table`."""
        return {name: value for name in PARTS if (value := getattr(self, name)) is not None}


PARTS = {each.name: each.metadata for each in fields(LongLayout)}


def by_column(keep: Iterable[str], columns: Iterable[str]) -> dict[str, list[str]]:
    """The values to keep in each column. A name may itself hold an equals sign."""
    names, wanted = sorted((name for name in columns if "=" in name), key=len, reverse=True), dict[str, list[str]]()
    for each in keep:
        name = next((name for name in names if each.startswith(f"{name}=")), each.partition("=")[0])
        if name == each:
            raise InputError(f"keep takes a column and a value, as in country=USA, and “{each[:60]}” is not that.")
        wanted.setdefault(name, []).append(each[len(name) + 1 :])
    return wanted
