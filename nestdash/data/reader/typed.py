"""From Stata and Parquet files, whose columns have names and types, to a grid."""

import io
import re
import warnings
from typing import Literal

import numpy as np
import pandas as pd
import pyarrow as pa

from nestdash.errors import InputError

from . import limits
from .grid import Grid, make_grid
from .overrides import Log, listing, quote
from .patterns import Strings, lengths, strings


def read_typed(data: bytes, kind: str, log: Log) -> Grid:
    """Read a Stata or Parquet file, checking the sizes its header claims first."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return _to_grid(_stata(data) if kind == "Stata" else _parquet(data, log))
    except InputError:
        raise
    except Exception as error:  # a damaged file can make either library raise nearly anything
        raise InputError(
            f"The {kind} file is damaged, cut off or of an unknown version. Export it again, or as CSV."
        ) from error


def _stata(data: bytes) -> pd.DataFrame:
    header = re.match(rb"<stata_dta>.{,60}?(LSF|MSF)</byteorder><K>(.{2,4})</K><N>(.{4,8})</N>", data, re.S)
    if header:
        big, sizes = header[1] == b"MSF", (header[2], header[3])
    else:
        big, sizes = data[1] == 1, (data[4:6], data[6 : 8 if data[0] == 102 else 10])
    order: Literal["big", "little"] = "big" if big else "little"
    columns, rows = (int.from_bytes(size, order) for size in sizes)
    limits.check_shape(rows, columns)
    if rows * columns > len(data):
        raise EOFError("The header claims more cells than the file has bytes.")
    return pd.read_stata(io.BytesIO(data), convert_categoricals=False)


def _parquet(data: bytes, log: Log) -> pd.DataFrame:
    import pyarrow.parquet as pq

    metadata = pq.read_metadata(pa.BufferReader(data))
    limits.check_shape(metadata.num_rows, metadata.num_columns)
    groups = [metadata.row_group(i) for i in range(metadata.num_row_groups)]
    limits.check_shape(sum(group.num_rows for group in groups), metadata.num_columns)
    limits.check_unpacked(sum(group.total_byte_size for group in groups))
    schema = metadata.schema.to_arrow_schema()
    flat = [
        field.name
        for field in schema
        if not (pa.types.is_nested(field.type) or pa.types.is_fixed_size_binary(field.type))
    ]
    if others := [quote(name) for name in schema.names if name not in flat]:
        log.note(f"Columns of lists, records or bytes were left out: {listing(others)}.")
    # A long text is stored once however often it is repeated, so it is unpacked only after its full size is
    # known; or, where it is stored as a shared prefix, a few rows at a time.
    prefixed = any(
        encoding.startswith("DELTA") and encoding.endswith("BYTE_ARRAY")
        for group in groups
        for j in range(group.num_columns)
        for encoding in group.column(j).encodings
    )
    file = pq.ParquetFile(pa.BufferReader(data), read_dictionary=None if prefixed else flat)
    if prefixed:
        batches, size = [], 0
        for batch in file.iter_batches(64, columns=flat, use_threads=False):
            batches.append(batch)
            size += batch.nbytes
            limits.check_unpacked(size)
        table = pa.Table.from_batches(batches)
    else:
        table = file.read(flat, use_threads=False)
    frame: pd.DataFrame = table.to_pandas(use_threads=False)
    if isinstance(frame.index, pd.RangeIndex) and frame.index.name is None:
        return frame
    if frame.index.nlevels == 1 and frame.index.name is None:
        frame.index.name = ""
    return frame.reset_index(allow_duplicates=True)


def _to_grid(frame: pd.DataFrame) -> Grid:
    height, width = frame.shape
    if not height or not width:
        raise InputError("The file has no rows of data. Choose a file with a column of numbers for each series.")
    stored = np.full((height, width), np.nan)
    # Each cell points into one pool of distinct texts, whose first is empty.
    pool, size = [strings([""])], 0
    pointers = np.zeros((height, width), dtype=np.int32)
    for j, (_, column) in enumerate(frame.items()):
        if pd.api.types.is_numeric_dtype(column):
            stored[:, j] = column.to_numpy(dtype=float, na_value=np.nan)
            continue
        codes, values = pd.factorize(column)
        text = _spell(pd.Index(values))
        size += int(lengths(text)[codes[codes >= 0]].sum())
        limits.check_unpacked(size)
        pointers[:, j] = np.where(codes < 0, 0, codes + sum(map(len, pool)))
        pool.append(text)
    grid = make_grid(pa.concat_arrays(pool).take(pointers.ravel()), width, stored)
    grid.names = [" ".join(map(str, name)) if isinstance(name, tuple) else str(name) for name in frame.columns]
    return grid


def _spell(values: pd.Index) -> Strings:
    if isinstance(values, pd.PeriodIndex):
        values = values.to_timestamp()
    return strings(values.astype(str).tolist())
