"""From a workbook to the grid of one sheet."""

import marshal
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa

from nestdash.errors import InputError

from . import limits, sheet_worker
from .arrays import strings
from .grid import Grid, make_grid


@dataclass(frozen=True, eq=False)
class Sheet:
    """A workbook's worksheets, and the cells of one of them: None if it is empty or does not exist."""

    names: tuple[str, ...]
    visible: tuple[bool, ...]
    grid: Grid | None


def read_sheet(data: bytes, position: int) -> Sheet:
    """Read the worksheet at this position; -1 reads only the names."""
    messages = _messages(_run_worker(data, position))
    sheets = next(messages)
    height, width = next(messages, (0, 0))
    limits.check_shape(height, width, limits.SPARE_ROWS, limits.MAX_SHEET_CELLS)
    text, numbers, size = [], [], 0
    for words, doubles in messages:
        text.append(strings(words))
        numbers.append(np.frombuffer(doubles))
        size += text[-1].nbytes
        limits.check_unpacked(size)
    grid = make_grid(pa.concat_arrays(text), width, np.concatenate(numbers)) if text else None
    return Sheet(tuple(name for name, _ in sheets), tuple(visible for _, visible in sheets), grid)


def _run_worker(data: bytes, position: int) -> bytes:
    arguments = (limits.MAX_WORKBOOK_MEMORY, limits.MAX_SHEET_CELLS, position)
    try:
        done = subprocess.run(
            [sys.executable, "-BPS", sheet_worker.__file__, *map(str, arguments)],
            input=data,
            capture_output=True,
            timeout=limits.MAX_WORKBOOK_SECONDS,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path)), "RUST_BACKTRACE": "0"},
            check=False,
        )
    except subprocess.TimeoutExpired as error:
        raise limits.TooLarge("The workbook takes too long to open. Save the sheet as CSV.") from error
    except OSError as error:
        raise InputError("The workbook reader could not be started. Save the sheet as CSV.") from error
    if done.returncode == sheet_worker.OUT_OF_MEMORY or re.search(b"memory allocation|limit exceeded", done.stderr):
        raise limits.TooLarge(
            f"The workbook needs more memory than the limit allows; a sheet may span "
            f"{limits.MAX_SHEET_CELLS:,} cells. Delete any stray cell far from the data, or save it as CSV."
        )
    if done.returncode:
        raise InputError(
            "The workbook is damaged, cut off or protected by a password. Download it again, "
            "or open it in a spreadsheet and save it as xlsx or CSV without a password."
        )
    return done.stdout


def _messages(output: bytes) -> Iterator[Any]:
    view = memoryview(output)
    while view:
        end = 8 + int.from_bytes(view[:8], "little")
        yield marshal.loads(view[8:end])
        view = view[end:]
