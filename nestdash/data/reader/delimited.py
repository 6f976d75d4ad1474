"""From delimited text to a grid."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import chain

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from nestdash.errors import AmbiguousInput, InputError

from . import limits
from .grid import MISSING, TEXT, Grid, classify, is_number, is_value, make_grid, trim
from .overrides import DELIMITERS, Log
from .patterns import Integers, Strings, lengths, strings, to_numpy

_MARKUP = re.compile(r'\s*(<(!doctype|\?xml|!--|(html|head|body|table|div|meta)\b)|\{\s*"|\[\s*[\[{])', re.I)
_DECLARED = re.compile(r'"?sep=([\t;|,])"?[\t;|, ]*\n', re.IGNORECASE)
# Between runs of whitespace, a quoted name or a date with a space in it is still one field.
_MONTH = r"(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_FIELD = re.compile(
    rf'"([^"]*)"|((?:\d[-/.\d]{{7,9}} \d\d?:\d\d\S*|\d{{4}} (?:Q[1-4]|{_MONTH})|Q[1-4] \d{{4}}'
    rf"|(?:\d\d? )?{_MONTH} (?:\d\d?, )?\d{{4}})(?![^ \t\n])|[^ \t\n]+)"
)
_CHUNK = 200_000


def read_delimited(text: str, delimiter: str | None, log: Log) -> Grid:
    """Split text into cells, finding the delimiter unless it is given."""
    text = text.rstrip("\n")
    limits.check_shape(text.count("\n") + 1, 1, limits.SPARE_ROWS)
    if _MARKUP.match(text[:2000]):
        raise InputError(
            "The file holds HTML, XML or JSON, not a table of text. Download the data as CSV, "
            "or open the file in a spreadsheet and save it as CSV or xlsx."
        )
    if declared := _DECLARED.match(text):
        delimiter = delimiter or declared[1]
        text = text[declared.end() - 1 :]
        log.note(f"The first line declares the delimiter {declared[1]!r}.")
    delimiter = delimiter or _find_delimiter(text)
    limits.check_cells(_count_fields(text, delimiter))
    try:
        simple = delimiter != " " and '"' not in text
        cells, widths, lines = _split_unquoted(text, delimiter) if simple else _collect(_records(text, delimiter))
    except csv.Error:
        # An unclosed quote would swallow the rows after it, so no field may now span lines.
        rows = (_split(line, delimiter) for line in _lines(text, delimiter))
        cells, widths, lines = _collect(enumerate(rows, 1))
    width = int(widths.max(initial=0))
    if not width:
        raise InputError("The file is empty. Choose a file with a column of numbers for each series.")
    grid = make_grid(_pad(cells, widths, width), width, lines=lines)
    grid.widths, grid.delimiter = widths, delimiter
    return grid


def _count_fields(text: str, delimiter: str) -> int:
    """A quick count of the fields, leaving out delimiters between quotes."""
    if len(text) < limits.MAX_CELLS:
        return 0
    data = np.frombuffer(text.encode(errors="replace"), dtype=np.uint8)
    if delimiter == " ":
        ends = (data[1:] <= ord(" ")) & (data[:-1] > ord(" "))
    else:
        ends = (data[1:] == ord(delimiter)) | (data[1:] == ord("\n"))
    if '"' in text:
        ends &= ~np.logical_xor.accumulate(data[:-1] == ord('"'))
    return int(np.count_nonzero(ends))


def _split_unquoted(text: str, delimiter: str) -> tuple[Strings, Integers, Integers]:
    """What `_collect` returns, without a Python string for each field."""
    records = pc.split_pattern(pc.split_pattern(strings([text]), "\n").flatten(), delimiter)
    widths = to_numpy(records.value_lengths()).astype(np.int64)
    limits.check_shape(len(widths), int(widths.max()), limits.SPARE_ROWS)
    return records.flatten(), widths, np.arange(1, len(widths) + 1)


def _lines(text: str, delimiter: str) -> Iterator[str]:
    """The lines, refusing one with far too many fields before it is split."""
    for line in io.TextIOWrapper(io.BytesIO(text.encode(errors="replace")), "utf-8", newline="\n"):
        if len(line) > 20 * limits.MAX_COLUMNS:
            fields = line.split(None if delimiter == " " else delimiter, 20 * limits.MAX_COLUMNS)
            limits.check_shape(1, len(fields) // 10 + 1)
        yield line


def _records(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each record with the number of its first line."""
    lines = _lines(text, delimiter)
    if delimiter == " ":
        yield from enumerate((_split(line, " ") for line in lines), 1)
        return
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    line = 1
    for record in reader:
        yield line, record
        line = reader.line_num + 1


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        if line.isascii() and not re.search(r'["A-DF-Z:]|[a-z]{3}', line):
            return line.split()
        return [quoted or bare for quoted, bare in _FIELD.findall(line.removeprefix("#"))]
    try:
        return next(csv.reader([line.rstrip("\n")], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error as error:
        raise InputError(
            "The file has a field far too long to be a name or a number. Check the delimiter, "
            "or save the table again as CSV."
        ) from error


def _collect(records: Iterable[tuple[int, list[str]]]) -> tuple[Strings, Integers, Integers]:
    """All fields end to end, with each record's width and line; Python strings live only a chunk long."""
    chunks, widths, lines = [], [], []
    pending: list[str] = []
    widest = 0
    for line, record in records:
        pending += record
        widths.append(len(record))
        lines.append(line)
        if len(record) > widest or len(pending) > _CHUNK:
            widest = max(widest, len(record))
            limits.check_shape(len(widths), widest, limits.SPARE_ROWS)
            chunks.append(strings(pending))
            pending = []
    limits.check_shape(len(widths), widest, limits.SPARE_ROWS)
    cells = pa.concat_arrays([*chunks, strings(pending)])
    return cells, np.array(widths, dtype=np.int64), np.array(lines, dtype=np.int64)


def _pad(cells: Strings, widths: Integers, width: int) -> Strings:
    """Fill short rows with empty cells, by repeating offsets into the same bytes."""
    if (widths == width).all():
        return cells
    offsets = np.zeros(len(widths) * width + 1, dtype=np.int32)
    offsets[1:][(np.arange(width) < widths[:, None]).ravel()] = lengths(cells)
    np.cumsum(offsets, out=offsets)
    return pa.StringArray.from_buffers(len(offsets) - 1, pa.py_buffer(offsets), cells.buffers()[2])


def _find_delimiter(text: str) -> str:
    """The delimiter that turns most of a sample's characters into numbers and dates."""
    head = text[:60_000].split("\n")[:150]
    middle = text[len(text) // 2 :][:30_000].split("\n")[1:-1][:50]
    sample = [line for line in head + middle if line.strip()]
    scores = {}
    for delimiter in DELIMITERS:
        rows = [_split(line, delimiter) for line in sample]
        cells = trim(strings(list(chain.from_iterable(row for row in rows if len(row) > 1))))
        kinds = classify(cells)
        scores[delimiter] = int(lengths(cells)[is_value(kinds) | (kinds == MISSING)].sum())
    best = max(scores, key=scores.__getitem__)
    if not scores[best]:
        return ";" if any("," in line for line in sample[1:]) and _one_column(sample, ",") else ","
    # Spaces also stand inside dates and names, so they must clearly beat a delimiter that is on most lines.
    if best == " ":
        other = max(DELIMITERS[:-1], key=scores.__getitem__)
        if scores[other] >= 0.9 * scores[best] and sum(other in line for line in sample) > len(sample) / 2:
            best = other
    return ";" if best in ", " and _one_column(sample, best) else best


def _one_column(lines: list[str], delimiter: str) -> bool:
    """Whether the delimiter stands only inside numbers, as in a lone column of 1,5 and 2,25."""
    kinds = classify(trim(strings(lines)))
    numbers = np.flatnonzero(is_number(kinds))
    if not len(numbers) or np.mean(kinds[numbers[0] :] == TEXT) > 0.1:
        return False
    if numbers[0] > 0:
        return len(_split(lines[numbers[0] - 1], delimiter)) == 1
    if delimiter == " " or all(re.match(r"(1[6-9]|20)\d{2,6},", line) for line in lines):
        return False
    raise AmbiguousInput(
        f"A line such as “{lines[0]}” may be two columns or one number with a decimal comma. "
        "Choose the comma as delimiter for two columns, or the semicolon for one.",
        option="delimiter",
        choices=[",", ";"],
    )
