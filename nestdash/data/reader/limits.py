"""The largest file the reader accepts."""

from nestdash.errors import InputError

MAX_BYTES = 50 * 2**20
MAX_ROWS = 1_000_000
MAX_COLUMNS = 2_000
MAX_CELLS = 10_000_000
MAX_SHEET_CELLS = 5_000_000
MAX_UNPACKED_BYTES = 200 * 2**20
MAX_WORKBOOK_MEMORY = 800 * 2**20
MAX_WORKBOOK_SECONDS = 60
MAX_BLOCKS = 1_000
# The header does not count against MAX_ROWS. Titles do, so that a file is refused before it is parsed.
SPARE_ROWS = 1


class TooLarge(InputError):
    """The file is past a limit."""


def check_size(size: int) -> None:
    """Refuse a file of more than MAX_BYTES."""
    if size > MAX_BYTES:
        raise TooLarge(
            f"The file is larger than the limit of {MAX_BYTES >> 20} MB. Keep only the columns and years you need."
        )


def check_unpacked(size: int) -> None:
    """Refuse a compressed file that holds more than MAX_UNPACKED_BYTES."""
    if size > MAX_UNPACKED_BYTES:
        raise TooLarge(
            f"The file unpacks to more than the limit of {MAX_UNPACKED_BYTES >> 20} MB. "
            "Save only the data you need, as CSV."
        )


def check_shape(rows: int, columns: int, spare_rows: int = 0, max_cells: int = MAX_CELLS) -> None:
    """Refuse a rectangle with too many rows, columns or cells."""
    if rows > MAX_ROWS + spare_rows:
        raise _too_many(MAX_ROWS, "rows")
    if columns > MAX_COLUMNS:
        raise _too_many(MAX_COLUMNS, "columns")
    check_cells(rows * columns, max_cells)


def check_cells(cells: int, max_cells: int = MAX_CELLS) -> None:
    """Refuse too many cells."""
    if cells > max_cells:
        raise _too_many(max_cells, "cells")


def _too_many(limit: int, what: str) -> TooLarge:
    return TooLarge(
        f"The table has more than the limit of {limit:,} {what}. Keep only the rows and columns you need, "
        "and delete any stray cell far from the data."
    )
