"""The last good copy of each series, on disk. A cache that cannot be read or written is simply not used."""

import contextlib
import os
import tempfile
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from nestdash.data.fred.replies import Unavailable, parse
from nestdash.errors import InputError

_SWITCH = dict.fromkeys(("on", "1", "true", "yes"), True) | dict.fromkeys(("off", "0", "false", "no"), False)


class Copy(NamedTuple):
    series: "pd.Series[float]"
    saved: datetime


def _path(series_id: str) -> Path:
    default = os.path.join(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"), "nestdash")
    return Path(os.environ.get("NESTDASH_CACHE_DIR") or default) / "fred" / f"{series_id}.csv"


def _wanted() -> bool:
    """An operator turns copies off with NESTDASH_FRED_COPIES=off. None is then written or read."""
    setting = os.environ.get("NESTDASH_FRED_COPIES", "").strip().lower() or "on"
    if setting not in _SWITCH:
        raise InputError(f"NESTDASH_FRED_COPIES is {setting!r}. Set it to on or off.")
    return _SWITCH[setting]


def load(series_id: str) -> Copy | None:
    if not _wanted():
        return None
    path = _path(series_id)
    try:
        series = parse(path.read_text(encoding="utf-8"), series_id)
        return Copy(series, datetime.fromtimestamp(path.stat().st_mtime, UTC))
    except (OSError, ValueError, Unavailable):
        return None


def save(series_id: str, text: str) -> None:
    """Replace the copy in one step, so that no reader meets half a file."""
    if not _wanted():
        return
    path = _path(series_id)
    with contextlib.suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent) as folder:
            draft = Path(folder, path.name)
            draft.write_text(text, encoding="utf-8", newline="")
            draft.replace(path)
