"""Files past a limit are refused by name, and files at a limit are read."""

import pytest

from nestdash.data.reader import limits, read_table
from nestdash.data.reader import workbook as workbook_module
from nestdash.errors import InputError
from tests.data.reader.oversized import OVERSIZED
from tests.data.reader.samples import workbook


@pytest.mark.slow
@pytest.mark.parametrize("case", OVERSIZED)
def test_past_a_limit(case):
    make, message = OVERSIZED[case]
    with pytest.raises(InputError, match=message):
        read_table(make())


def test_the_row_limit_leaves_out_the_header(monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 100)
    assert len(read_table(b"x\n" + b"1.5\n" * 100).frame) == 100
    with pytest.raises(InputError, match="100 rows"):
        read_table(b"x\n" + b"1.5\n" * 101)


@pytest.mark.slow
def test_at_the_column_limit():
    header = ",".join(f"x{j}" for j in range(limits.MAX_COLUMNS))
    row = ",".join(["1.5"] * limits.MAX_COLUMNS)
    assert read_table(f"{header}\n{row}\n{row}\n".encode()).frame.shape == (2, limits.MAX_COLUMNS)


def test_a_long_file_may_not_spread_past_the_column_limit():
    rows = "".join(f"s{i},{year},1.5\n" for i in range(limits.MAX_COLUMNS + 1) for year in (2001, 2002))
    with pytest.raises(InputError, match="2,000 columns"):
        read_table(f"id,year,x\n{rows}".encode())


@pytest.mark.parametrize(("limit", "message"), [("MAX_ROWS", "10 rows"), ("MAX_SHEET_CELLS", "10 cells")])
def test_a_full_sheet_is_refused_before_it_is_opened(monkeypatch, limit, message):
    monkeypatch.setattr(limits, limit, 10)
    monkeypatch.setattr(workbook_module, "_run_worker", lambda *_: pytest.fail("The workbook was opened."))
    with pytest.raises(InputError, match=message):
        read_table(workbook({"Data": [[1.5]] * 12}))
