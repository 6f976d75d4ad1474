"""Tables for the browser, in few bytes. `unpack` in live.js reads them."""

import json
import zlib
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

Columns = Mapping[str, Sequence[Any] | np.ndarray]


def join(header: object, *blocks: bytes) -> bytes:
    """The header as one line of JSON, and then the blocks."""
    return b"".join([json.dumps(header, separators=(",", ":"), allow_nan=False).encode(), b"\n", *blocks])


def pack(columns: Columns) -> bytes:
    """A column has a row a step: any JSON, or a row of a 2-D array. One that never changes is cut to its first row."""
    lists, shapes, numbers = {}, {}, [np.empty(0, "<f4")]
    for key, column in columns.items():
        if isinstance(column, np.ndarray):
            bits = np.ascontiguousarray(column, "<f4").view(np.uint32)
            bits = bits[:1] if (bits == bits[0]).all() else bits
            shapes[key] = bits.shape
            numbers.append(bits.view("<f4").ravel())
        else:
            lists[key] = column[:1] if column.count(column[0]) == len(column) else column
    planes = np.concatenate(numbers).view(np.uint8).reshape(-1, 4).T  # like bytes together compress better
    return zlib.compress(join({"lists": lists, "shapes": list(shapes.items())}, planes.tobytes()), 1)
