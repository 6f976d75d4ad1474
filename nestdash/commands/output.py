"""What the commands print and write."""

import argparse
import json
from pathlib import Path
from typing import Any

import pandas as pd

from nestdash.errors import InputError


def add_common(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--seed", type=int, default=0, help="of the random draws (default: 0)")
    parser.add_argument("--json", action="store_true", help="print JSON")


def plain(frame: pd.DataFrame) -> pd.DataFrame:
    """With None for what JSON has no number for."""
    return frame.astype(object).where(frame.notna() & ~frame.isin([float("inf"), -float("inf")]), None)


def print_json(report: dict[str, Any]) -> None:
    print(json.dumps(report, indent=2))


def save(path: str, content: bytes) -> None:
    try:
        Path(path).write_bytes(content)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}. Choose another place.") from None
