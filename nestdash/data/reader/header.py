"""Choose the header row and give each column a name of its own."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from nestdash.errors import InputError

from .grid import DATE, EMPTY, TEXT, Grid, is_filled, is_number, is_value
from .keywords import CODES_WORD, METADATA_WORD, is_date_name, normalize
from .layout import Block
from .overrides import Log, listing, quote
from .patterns import Integers, Mask, matches

_MAX_ROWS_ABOVE = 200
_UNIT = re.compile(
    r"[(\[].*[)\]]|.{,12}= ?100|[-–—=_$€£]+|units?|pct|bps"
    r"|(%|in |per ?cent|(million|billion|thousand)s?\b).*",
    re.IGNORECASE,
)


@dataclass(frozen=True, eq=False)
class Header:
    """The header's row in the file (0 for none), the column names, and the data rows below."""

    line: int
    names: list[str]
    unnamed: list[bool]
    rows: Integers
    taken: frozenset[int] = frozenset()
    """Columns that have another role, and so are no part of the dates."""


def read_header(grid: Grid, block: Block, header_row: int | None, log: Log) -> Header:
    """Name the columns of a block."""
    rows = block.rows
    if grid.names is not None:
        return _named(0, grid.names, rows, log)
    above = np.array([row for row in block.above[-_MAX_ROWS_ABOVE:] if grid.kinds[row].any()], dtype=np.int64)
    numeric = is_number(grid.kinds[rows]).sum(axis=0) > 0
    row = None
    if header_row:
        row = int(np.searchsorted(grid.lines, header_row, side="right")) - 1
    elif header_row is None:
        row = _find_header(grid, above, numeric, block.key)
        if row is None and _numbered_header(grid, rows):
            row, rows = int(rows[0]), rows[1:]
    if row is None:
        names = [""] * grid.width
        log.note("The file has no header row, so its columns were numbered.")
    else:
        names = _join_rows(grid, row, above, numeric, log) if header_row is None else grid.row(row)
        names = _align(grid, row, rows, names, log)
        log.note(f"The column names are in {grid.where(np.array([row]))}.")
    _check_widths(grid, row, rows, log)
    _note_skipped(grid, above[above != row], row, block.key, rows, log)
    return _named(0 if row is None else int(grid.lines[row]), names, rows, log)


def _find_header(grid: Grid, above: Integers, numeric: Mask, key: int) -> int | None:
    """The row that best names the columns of numbers."""
    wanted = numeric.copy()
    if wanted.sum() > 1:
        wanted[key] = False
    kinds = grid.kinds[above]
    cover = (kinds[:, wanted] != EMPTY).sum(axis=1)
    if grid.widths is not None:
        # A header over row names is one field short.
        short = grid.widths[above] == grid.width - 1
        cover = np.where(short & (grid.width > 2), (kinds[:, :-1][:, wanted[1:]] != EMPTY).sum(axis=1), cover)
        if grid.width == 2 and not cover.any() and len(above) and grid.delimiter == " ":
            cover[-1] = 1
    full = (cover > 0) & (cover >= 0.6 * cover.max(initial=0)) & ~(kinds[:, wanted] == DATE).all(axis=1)
    if not full.any():
        return None
    rows = [int(row) for row in above[full]]
    labels = {row: grid.cell(row, key) for row in rows}
    if dated := [row for row in rows if is_date_name(labels[row]) and not labels[row].endswith(":")]:
        return dated[-1]
    worded = [row for row in rows if not is_value(grid.kinds[row, wanted]).all()] or rows
    named = [row for row in worded if not _is_metadata(grid, row, labels[row], wanted)] or worded
    last = named[-1]
    blank = [row for row in range(named[0], last) if not grid.kinds[row].any()]
    named = [row for row in named if not blank or row > blank[-1]]
    if last == above[-1] and (labels[last] or not any(labels[row] for row in named)):
        return last
    return named[0]


def _is_metadata(grid: Grid, row: int, label: str, wanted: Mask) -> bool:
    cells = [cell for cell, keep in zip(grid.row(row), wanted, strict=True) if keep and cell]
    return (
        label.endswith(":")
        or METADATA_WORD.search(normalize(label)) is not None
        or all(_UNIT.fullmatch(cell) for cell in cells)
    )


def _numbered_header(grid: Grid, rows: Integers) -> bool:
    """Whether a first row of numbers is a header: 0, 1, 2 or years over fractions, or maturities like 3M."""
    cells = grid.row(rows[0])
    cells = cells[1:] if not cells[0] else cells
    if len(rows) < 2 or not cells:
        return False
    below = grid.cells(rows[1:20], grid.width - 1)
    if all(re.fullmatch(r"\d+[MY]", cell) for cell in cells):
        return not matches(below, ".*[A-Za-z]").any()
    start = int(cells[0]) if len(cells) > 2 and re.fullmatch(r"(19|20)\d\d", cells[0]) else 0
    return cells == [str(start + i) for i in range(len(cells))] and not matches(below, r"-?\d+").any()


def _join_rows(grid: Grid, row: int, above: Integers, numeric: Mask, log: Log) -> list[str]:
    """The header's cells, joined with a neighbouring row if that tells repeated or blank names apart."""

    def distinct(names: list[str]) -> bool:
        kept = [name for name, keep in zip(names[1:], numeric[1:], strict=True) if keep]
        return all(kept) and len(set(kept)) == len(kept)

    names = grid.row(row)
    if distinct(names) or (grid.widths is not None and grid.widths[row] == grid.width - 1):
        return names
    for top, bottom in ((row, row + 1), (row - 1, row)):
        if top not in above or bottom not in above or (grid.kinds[[top, bottom], 1:] == TEXT).sum(axis=1).min() < 1:
            continue
        upper, lower = grid.row(top), grid.row(bottom)
        for j in range(2, grid.width):
            if not upper[j] and lower[j]:  # a merged cell holds its text on the left
                upper[j] = upper[j - 1]
        joined = [names[0], *(f"{a} {b}".strip() for a, b in zip(upper[1:], lower[1:], strict=True))]
        if distinct(joined):
            log.note(f"Names were joined from {grid.where(np.array([top, bottom]))}.")
            return joined
    return names


def _align(grid: Grid, row: int, rows: Integers, names: list[str], log: Log) -> list[str]:
    """Move a header that has no field for the row names, and refuse rows that overflow it."""
    if names[0].startswith("# "):
        names = [names[0][2:], *names[1:]]
    if grid.widths is None:
        return names
    width = int(grid.widths[row])
    extra = is_number(grid.kinds[rows, width:]).any(axis=1)
    if not extra.any():
        return names
    labels = grid.cells(rows, 0)
    row_names = not is_number(grid.kinds[rows, 0]).any() or matches(labels, r"\d+").all()
    distinct = len(labels.unique()) == len(rows)
    if (grid.widths[rows] == width + 1).all() and row_names and distinct and not is_date_name(names[0]):
        log.warn("The header is one field short, so the first column was taken to hold row names.")
        return ["", *names[:-1]]
    first = rows[extra][:1]
    raise InputError(
        f"There are {grid.widths[first[0]]} fields in {grid.where(first)} but {width} in the header "
        f"({grid.where(np.array([row]))}), so values may be under the wrong name. Put quotes around numbers "
        "that hold the delimiter, name every column, or set the delimiter or the header row."
    )


def _check_widths(grid: Grid, header: int | None, rows: Integers, log: Log) -> None:
    """Short rows are padded, except between runs of whitespace, where the missing field is unknown."""
    if grid.widths is None:
        return
    rows = rows[is_number(grid.kinds[rows]).any(axis=1) & (grid.kinds[rows, 0] != TEXT) | (grid.delimiter != " ")]
    rows = rows[is_value(grid.kinds[rows]).any(axis=1)]
    if not len(rows):
        return
    filled = int(np.flatnonzero(is_filled(grid.kinds[rows]).any(axis=0))[-1]) + 1
    short = rows[grid.widths[rows] < filled]
    if grid.delimiter == " " and len(short):
        raise InputError(
            f"There are fewer fields in {grid.where(short)} than in other rows, and spaces do not show which "
            "is missing. Write NA in the empty cells, or save the file as CSV."
        )
    if grid.delimiter == " " and header is not None and grid.widths[header] > grid.widths[rows].max():
        raise InputError(
            f"The header ({grid.where(np.array([header]))}) has more words than the data have columns. "
            "Put quotes around names with spaces, or set the header row to 0 if there is none."
        )
    if len(short):
        log.warn(f"There are too few fields in {grid.where(short)}; the last columns were read as missing.")


def _note_skipped(grid: Grid, skipped: Integers, header: int | None, key: int, rows: Integers, log: Log) -> None:
    if not len(skipped):
        return
    first = next(cell for cell in grid.row(skipped[0]) if cell)
    log.note(f"Left out as titles or metadata: {grid.where(skipped)}, starting {quote(first)}.")
    usual = is_number(grid.kinds[rows[0]]).sum()
    for row in skipped[skipped > (-1 if header is None else header)][-5:]:
        label = grid.cell(row, key)
        numbers = is_number(grid.kinds[row]).sum()
        described = label.endswith(":") or METADATA_WORD.search(normalize(label))
        if numbers and numbers >= usual - 1 and row == skipped[-1] and not described:
            log.warn(f"Though it holds numbers, {grid.where(np.array([row]))} ({quote(label)}) was left out.")


def read_codes(grid: Grid, header: Header, first_row: int, log: Log) -> dict[str, int]:
    """The transformation codes in a row such as FRED-MD's "Transform:", just above the data."""
    for row in range(max(first_row - 5, 0), first_row):
        cells = grid.row(row)
        if not any(CODES_WORD.fullmatch(normalize(cell)) for cell in cells[:2]):
            continue
        named = zip(header.names, cells, strict=True)
        if codes := {name: int(cell[0]) for name, cell in named if re.fullmatch(r"[1-7]([.,]0+)?", cell)}:
            log.note(
                f"The transformation codes in {grid.where(np.array([row]))} were kept. The values are as in the file, "
                f"and a term such as coded({list(codes)[-1]}) applies its column's code."
            )
            return codes
    return {}


def _named(line: int, cells: list[str], rows: Integers, log: Log) -> Header:
    given = [re.sub(r" ?\n ?", " ", cell.strip()) for cell in cells]
    unnamed = [not cell or cell.startswith("Unnamed: ") for cell in given]
    return Header(line, unique_names(given, log), unnamed, rows)


def unique_names(given: list[str], log: Log) -> list[str]:
    """Number the blank names and the repeats."""
    taken, seen = set(given), Counter[str]()
    names, renamed = [], []
    for j, cell in enumerate(given, 1):
        name = stem = cell or f"Column {j}"
        seen[stem] += 1
        if seen[stem] > 1 or (not cell and stem in taken):
            while (name := f"{stem} ({max(seen[stem], 2)})") in taken:
                seen[stem] += 1
            renamed.append(quote(name))
        taken.add(name)
        names.append(name)
    if renamed:
        log.warn(f"Repeated column names were numbered: {listing(renamed)}.")
    return names
