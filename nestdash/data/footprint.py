"""How much memory a file takes, while it is read and afterwards. The rates are those of `benchmarks.reading`."""

import contextlib
import io
import zipfile

import pandas as pd

from nestdash.data.reader.overrides import Log
from nestdash.data.reader.source import load
from nestdash.imports import load as load_module

_PER_BYTE, _PER_CELL, _PER_ROW = 4, 50, 80
_PER_RESULT_ROW = 200  # the sample and the results that are kept for a visitor


def _peak(data: bytes, kind: str) -> int:
    if kind == "text":
        rows = max(data.count(b"\n"), data.count(b"\r"))
        cells = rows + max(data.count(mark) for mark in (b",", b";", b"\t", b"|", b" "))
        return _PER_BYTE * len(data) + _PER_CELL * cells + _PER_ROW * rows
    if kind == "Parquet":
        about = load_module("pyarrow.parquet").read_metadata(io.BytesIO(data))
        unpacked = sum(about.row_group(each).total_byte_size for each in range(about.num_row_groups))
        return _PER_BYTE * unpacked + (_PER_CELL * about.num_columns + _PER_ROW) * about.num_rows
    if kind in ("xls", "Stata"):
        return (_PER_BYTE + _PER_CELL // 4) * len(data)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return (_PER_BYTE + 1) * sum(part.file_size for part in archive.infolist())


def while_reading(data: bytes) -> int:
    """About the most bytes that `read_table` will need, beyond the file's own."""
    with contextlib.suppress(Exception):  # a file that cannot be opened costs little, and the reader says why
        return _peak(*load(data, Log()))
    return len(data)


def when_read(frame: pd.DataFrame) -> int:
    """The bytes of a table, and of an analysis of it."""
    return 8 * frame.size + _PER_RESULT_ROW * len(frame)
