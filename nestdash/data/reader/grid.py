"""A file as a rectangle of cells, each classed as a number, a date, text or nothing."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from .dates.written import looks_like_date
from .patterns import Floats, Integers, Mask, Strings, distinct, lengths, matches

# PLAIN is a number as Python writes it, FORMATTED one with a comma or a symbol, and STORED a binary one.
EMPTY, MISSING, TEXT, DATE, PLAIN, FORMATTED, STORED = range(7)

PLAIN_NUMBER = r"-?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
MINUS = r"[-−–‒﹣－]"
SPACE = r"[ \x{a0}\x{202f}\x{2009}]"
CURRENCY = r"(?:(?:US|R|C|A)?\p{Sc}|USD|EUR|GBP|CHF|JPY)"
SCALE = r"(?:[kKMBT]|bn|mn|tn|Mio\.?|Mrd\.?)"
FLAG = rf"(?:{SPACE}?\*+|{SPACE}?[(\[][A-Za-z][)\]]| [bcdefnprsuz]{{1,3}}| ?[PRpr]| E|[¹²³†])"
_DIGITS = (
    rf"(?:\d+[.,]?\d*|[.,]\d+|\d{{1,3}}(?:(?:{SPACE}|['’])\d{{3}})+(?:[.,]\d*)?"
    r"|\d{1,3}(?:,\d\d\d?)*,\d{3}(?:\.\d*)?|\d{1,3}(?:\.\d{3})+(?:,\d*)?)"
    rf"(?:[eED](?:{MINUS}|\+)?\d{{1,3}})?"
)
_AMOUNT = rf"(?:{CURRENCY}{SPACE}?)?{_DIGITS}(?:{SPACE}?{SCALE})?(?:{SPACE}?(?:%|{CURRENCY}))?"
_FORMATTED_NUMBER = (
    rf"'?(?:(?:{CURRENCY}{SPACE}?)?(?:(?:{MINUS}|\+){SPACE}?)?{_AMOUNT}|{CURRENCY}?{SPACE}?\({_AMOUNT}\)%?"
    rf"|{_AMOUNT}{MINUS}){FLAG}?|(?:{MINUS}|\+)?(?i:inf|infinity|∞)"
)
_MISSING = (
    r"(?i:[.…]+|[-–—−]+|:(?: [a-z]{1,3})?|\.[a-z]|\?|\*+|x|/|n[./]? ?[adc]\.?|-?nan|nat|<na>|\(na\)"
    r"|null|none|nil|missing|\\n|#n/a.*|#(?:nv|na|n/d|n/b|value|div/0|ref|num|name|null|wert|zahl)[!?]?)"
)
_PADDING = " \0\t\r\n\xa0\u202f\u2009\u3000\u200b\u200e\u200f\ufeff"


@dataclass(eq=False)
class Grid:
    """Cells stored row by row. `text` is empty where `stored` holds a number from a binary file."""

    text: Strings
    kinds: NDArray[np.int8]
    lines: Integers
    """The row of the file that each row came from."""
    stored: Floats | None = None
    widths: Integers | None = None
    """How many fields each row of a text file had."""
    names: list[str] | None = None
    """Column names, where the format keeps them apart from the cells."""
    delimiter: str | None = None
    line_word: str = "row"

    @property
    def width(self) -> int:
        """The number of columns."""
        return int(self.kinds.shape[1])

    def written(self, rows: Integers | int, columns: Integers | int) -> Strings:
        """The text of some cells of one row or one column, or at these pairs of row and column."""
        return self.text.take(np.atleast_1d(np.asarray(rows) * self.width + columns))

    def cells(self, rows: Integers | int, columns: Integers | int) -> Strings:
        """Like `written`, with stored numbers spelled out."""
        text = self.written(rows, columns)
        if self.stored is None:
            return text
        numbers = pa.array(np.atleast_1d(self.stored[rows, columns]), from_pandas=True)
        return pc.coalesce(pc.cast(numbers, pa.string()), text)

    def cell(self, row: int, column: int) -> str:
        """One cell as text."""
        return str(self.cells(row, column)[0].as_py())

    def row(self, row: int) -> list[str]:
        """One row as text."""
        return list(self.cells(row, np.arange(self.width)).to_pylist())

    def where(self, rows: Integers) -> str:
        """These rows in the file's own numbering, as in "row 7" or "rows 2–9"."""
        lines = np.unique(self.lines[rows])
        runs = np.split(lines, np.flatnonzero(np.diff(lines) > 1)[:5] + 1)
        spans = [f"{run[0]}–{run[-1]}" if len(run) > 1 else f"{run[0]}" for run in runs[:5]]
        more = f" and {len(runs[5]):,} more" if len(runs) > 5 else ""
        return f"{self.line_word}{'s' if len(lines) > 1 else ''} {', '.join(spans)}{more}"


def make_grid(text: Strings, width: int, stored: Floats | None = None, lines: Integers | None = None) -> Grid:
    """Trim and class the cells of a rectangle given row by row."""
    text = trim(text)
    kinds = classify(text).reshape(-1, width)
    if stored is not None:
        stored = stored.reshape(-1, width)
        kinds[~np.isnan(stored)] = STORED
    return Grid(text, kinds, np.arange(1, len(kinds) + 1) if lines is None else lines, stored)


def trim(text: Strings) -> Strings:
    """The cells without outer spaces or invisible marks, and with full-width numbers in ASCII."""
    text = pc.utf8_trim(text, _PADDING)
    if not pc.all(pc.string_is_ascii(text), min_count=0).as_py():
        wide = matches(text, r"[ -~．，－＋％／]*[０-９][ -~０-９．，－＋％／：年月日]*")
        if wide.any():
            text = pc.replace_with_mask(text, wide, pc.utf8_normalize(text.filter(wide), "NFKC"))
    return text


def classify(text: Strings) -> NDArray[np.int8]:
    """The kind of each trimmed cell."""
    kinds = np.where(lengths(text) == 0, np.int8(EMPTY), np.int8(TEXT))
    kinds[matches(text, PLAIN_NUMBER)] = PLAIN
    rest = kinds == TEXT
    if rest.any():
        others = text.filter(rest)
        formatted = matches(others, _FORMATTED_NUMBER)
        words, codes = distinct(others.filter(~formatted))
        found = np.full(len(others), FORMATTED, dtype=np.int8)
        missing = matches(words, _MISSING)
        found[~formatted] = np.select([missing, looks_like_date(words)], [MISSING, DATE], TEXT)[codes]
        kinds[rest] = found
    return kinds


def is_number(kinds: NDArray[np.int8]) -> Mask:
    """Which cells are numbers, however written."""
    return kinds >= PLAIN


def is_value(kinds: NDArray[np.int8]) -> Mask:
    """Which cells are numbers or dates."""
    return kinds >= DATE


def is_filled(kinds: NDArray[np.int8]) -> Mask:
    """Which cells are neither empty nor marked as missing."""
    return kinds >= TEXT
