"""The caller's overrides, and the notes that go back to the caller."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from numbers import Integral

from nestdash.data.caution import Alert, Undoes
from nestdash.data.long_layout import LongLayout
from nestdash.errors import InputError

DELIMITERS = ("\t", ";", "|", ",", " ")
DATE_ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
DUPLICATE_RULES = ("first", "last", "mean")


@dataclass(frozen=True)
class Options(LongLayout):
    """The keywords of `read_table`; None means detect."""

    header_row: int | None = None
    date_order: str | None = None
    decimal: str | None = None
    delimiter: str | None = None
    encoding: str | None = None
    block: int | None = None
    duplicates: str | None = None
    reverse: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        for option, choices in (
            ("date_order", tuple(DATE_ORDERS)),
            ("decimal", (".", ",")),
            ("delimiter", DELIMITERS),
            ("duplicates", DUPLICATE_RULES),
        ):
            value = getattr(self, option)
            if value is not None and value not in choices:
                raise InputError(f"{option} must be one of {', '.join(map(repr, choices))}, not {value!r}.")
        for option, least in (("header_row", 0), ("block", 1)):
            value = getattr(self, option)
            if value is not None and (not isinstance(value, Integral) or int(value) < least):
                raise InputError(f"{option} must be a whole number of at least {least}, not {value!r}.")


@dataclass
class Log:
    """Sentences for `Table.notes` and `Table.warnings`."""

    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def note(self, sentence: str, warn: bool = False) -> None:
        """Record a sentence, as a warning too if `warn`."""
        self.notes.append(sentence)
        if warn:
            self.warnings.append(sentence)

    def warn(self, sentence: str, columns: Iterable[str] = (), undoes: Undoes = "") -> None:
        """Record a sentence that the user must not miss, about these columns or else the whole table."""
        self.note(Alert(sentence, columns, undoes), warn=True)

    def extend(self, other: "Log") -> None:
        """Add the sentences of another log."""
        self.notes += other.notes
        self.warnings += other.warnings


def quote(text: str) -> str:
    """A cell or name as it appears in a message."""
    text = " ".join(text[:200].split())
    return f"“{text if len(text) <= 60 else text[:57] + '…'}”"


def listing(items: Iterable[object], total: int | None = None, shown: int = 5) -> str:
    """The first few items, and how many more there are out of `total`."""
    words = [str(item) for item in items]
    more = (len(words) if total is None else total) - len(words[:shown])
    return ", ".join(words[:shown]) + (f" and {more:,} more" if more > 0 else "")


def counted(count: float, noun: str) -> str:
    """A count and its noun: 1 row, 2 rows."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def position(name: str, names: Sequence[str], option: str) -> int:
    """Where the column that `option` names stands among `names`."""
    if name not in names:
        raise InputError(
            f"There is no column {quote(str(name))} to use as {option}. "
            f"Choose one of {listing(map(quote, names), shown=12)}."
        )
    return names.index(name)
