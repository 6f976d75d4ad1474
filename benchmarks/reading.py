"""Time and peak memory of `read_table`, below its limits and past them.

Run from the repository root, on Linux: `python -m benchmarks.reading [WORD]`, where WORD picks the cases with
that word in their name. Each file is read in a new process. The time leaves out the imports; the memory is
the peak resident size, imports included, plus that of the process that opens workbooks.
"""

import io
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from tests.data.reader.oversized import OVERSIZED

MEASURE = """
import re, resource, sys, time
import nestdash.data.reader.files
from nestdash.data.reader import read_table
from nestdash.errors import InputError

start = time.perf_counter()
try:
    result = "{:,} x {:,}".format(*read_table(sys.argv[1]).frame.shape)
except InputError as error:
    result = "refused: " + str(error)[:60]
seconds = time.perf_counter() - start
own = int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
peak = (own + resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss) / 1024
print(f"{seconds:6.2f} s {peak:5.0f} MB  {result}")
"""


def series(rows: int, columns: int) -> pd.DataFrame:
    """Hourly random series with four decimals."""
    values = np.random.default_rng(0).normal(100, 20, (rows, columns)).round(4)
    index = pd.date_range("1901-01-01", periods=rows, freq="h" if rows > 60_000 else "D", name="date")
    return pd.DataFrame(values, index, [f"x{j}" for j in range(columns)])


def csv(rows: int, columns: int) -> bytes:
    """A CSV file with ISO dates."""
    return series(rows, columns).to_csv().encode()


def european(rows: int, columns: int) -> bytes:
    """A CSV file with semicolons, decimal commas and the day first, newest first."""
    return series(rows, columns)[::-1].to_csv(sep=";", decimal=",", date_format="%d.%m.%Y").encode()


def xlsx(rows: int, columns: int) -> bytes:
    """A workbook of one sheet."""
    buffer = io.BytesIO()
    series(rows, columns).to_excel(buffer, engine="xlsxwriter")
    return buffer.getvalue()


def long(origins: int, horizons: int) -> bytes:
    """Twenty series' forecasts, with a row for each id, cutoff and horizon."""
    ids, cutoffs, steps = np.indices((20, origins, horizons)).reshape(3, -1)
    days = np.datetime64("1950-01-01") + cutoffs
    frame = series(len(ids), 3).assign(unique_id=[f"item_{each}" for each in ids], ds=days + steps + 1, cutoff=days)
    return frame.to_csv(index=False).encode()


CASES: dict[str, Callable[[], bytes]] = {
    "CSV, 5 MB": partial(csv, 52_000, 10),
    "CSV, 5 MB, European": partial(european, 52_000, 10),
    "CSV, 5 MB, one series": partial(csv, 180_000, 1),
    "CSV, 5 MB, widest": partial(csv, 300, 1999),
    "CSV, 25 MB": partial(csv, 240_000, 10),
    "CSV, 50 MB": partial(csv, 480_000, 10),
    "CSV, long, 3 MB": partial(long, 250, 12),
    "CSV, long, 13 MB": partial(long, 1000, 12),
    "CSV, long, 50 MB": partial(long, 3800, 12),
    "CSV, most rows": partial(csv, 1_000_000, 3),
    "CSV, most cells": lambda: b"1,2,3,4,5,6,7,8,9,0\n" * 1_000_000,
    "Parquet, most cells": lambda: series(1_000_000, 9).round(1).to_parquet(),
    "xlsx": partial(xlsx, 50_000, 10),
    **{f"past the limit: {name}": make for name, (make, _) in OVERSIZED.items()},
}


def main(word: str = "") -> None:
    """Print a line for each case."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "file"
        for name, make in CASES.items():
            if word in name:
                size = path.write_bytes(make())
                result = subprocess.check_output([sys.executable, "-c", MEASURE, path], text=True)
                print(f"{name:40} {size / 2**20:6.1f} MB {result}", end="", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:2])
