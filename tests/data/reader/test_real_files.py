"""Public files, untouched, against their known readings. They are kept outside the repository."""

import json
from pathlib import Path

import pandas as pd
import pytest

from nestdash.data.reader import read_table

FOLDER = Path(__file__).resolve().parents[4] / "shared" / "real-files"
MANIFEST = FOLDER / "manifest.json"
ENTRIES = json.loads(MANIFEST.read_text(encoding="utf-8")) if MANIFEST.exists() else []
pytestmark = pytest.mark.skipif(not ENTRIES, reason="../shared/real-files is not beside the checkout")


@pytest.mark.slow
@pytest.mark.parametrize("entry", ENTRIES, ids=lambda entry: entry["file"])
def test_file_reads_as_in_the_manifest(entry):
    table = read_table(FOLDER / entry["file"])
    frame = table.frame
    values = frame[entry["column"]].dropna()
    assert table.reading.sheet == entry["sheet"]
    assert len(frame) == entry["rows"]
    assert frame.index[0] == pd.Timestamp(entry["first_date"])
    assert frame.index[-1] == pd.Timestamp(entry["last_date"])
    assert len(values) == entry["n_valid"]
    assert values.sum() == pytest.approx(entry["sum"], rel=1e-12, abs=1e-8)  # the manifest has 8 decimals
    assert (values.iloc[0], values.iloc[-1]) == (entry["first_value"], entry["last_value"])


@pytest.mark.parametrize(("sheet", "rows"), [("Quarterly", 592), ("Annual", 148)])
def test_other_sheets_of_the_predictor_workbook(sheet, rows):
    table = read_table(FOLDER / "goyal_welch_2018.xlsx", sheet)
    assert (len(table.frame), table.reading.frequency) == (rows, sheet.lower())


@pytest.mark.parametrize(("block", "period"), [(1, "annual"), (2, "quarterly")])
def test_other_blocks_of_the_mixed_frequency_file(block, period):
    entry = next(entry for entry in ENTRIES if "other_blocks" in entry)
    table = read_table(FOLDER / entry["file"], block=block)
    expected = entry["other_blocks"][period]
    assert (len(table.frame), table.reading.frequency) == (expected["rows"], period)
    assert table.frame[entry["column"]].sum() == pytest.approx(expected["sum"], rel=1e-12)
