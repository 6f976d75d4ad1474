"""Files past each limit, for the tests and for benchmarks/reading.py."""

import gzip
import io
import struct
import zipfile
from collections.abc import Callable

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import xlsxwriter

from nestdash.data.reader import limits


def far_cell(row: int, column: int) -> bytes:
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write(0, 0, 1)
        sheet.write(row, column, 1)
    return buffer.getvalue()


def zip_bomb(declared: int | None = None) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        with archive.open("xl/workbook.xml", "w") as part:
            for _ in range(1 + (limits.MAX_UNPACKED_BYTES >> 20)):
                part.write(b" " * 2**20)
        if declared:
            archive.infolist()[0].file_size = declared
    return buffer.getvalue()


def stata_claiming(rows: int) -> bytes:
    buffer = io.BytesIO()
    pd.DataFrame({"x": [1.0]}).to_stata(buffer, version=114)
    data = buffer.getvalue()
    return data[:6] + struct.pack("<I", rows) + data[10:]


def parquet(column: pa.Array) -> bytes:
    buffer = io.BytesIO()
    pq.write_table(pa.table({"x": column}), buffer, store_schema=False)
    return buffer.getvalue()


# name: (a function that makes the file, words of the refusal)
OVERSIZED: dict[str, tuple[Callable[[], bytes], str]] = {
    "bytes": (lambda: b"1" * (limits.MAX_BYTES + 1), "50 MB"),
    "rows": (lambda: b"x\n" + b"1\n" * (limits.MAX_ROWS + 1), "1,000,000 rows"),
    "columns": (lambda: (b"1," * limits.MAX_COLUMNS + b"1\n") * 3, "2,000 columns"),
    "one long line": (lambda: b"1," * 9_000_000, "2,000 columns"),
    "cells": (lambda: (b"1," * 19 + b"1\n") * 600_000, "10,000,000 cells"),
    "one wide row": (lambda: b"1," * 1500 + b"\n" + b"1,2\n" * 500_000, "10,000,000 cells"),
    "gzip": (lambda: gzip.compress(b"1" * (limits.MAX_BYTES + 1), 1), "50 MB"),
    "farthest cell": (lambda: far_cell(1_048_575, 16_383), "5,000,000 cells"),
    "far cell": (lambda: far_cell(60_000, 100), "5,000,000 cells"),
    "zip bomb": (zip_bomb, "200 MB"),
    "zip bomb declared small": (lambda: zip_bomb(declared=100), "200 MB"),
    "Stata rows": (lambda: stata_claiming(2**31 - 1), "1,000,000 rows"),
    "Parquet rows": (lambda: parquet(pa.nulls(2 * limits.MAX_ROWS, pa.int8())), "1,000,000 rows"),
    "Parquet text": (
        lambda: parquet(pa.DictionaryArray.from_arrays(np.zeros(100_000, np.int32), ["a" * 100_000])),
        "200 MB",
    ),
}
