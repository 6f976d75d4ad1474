"""Encodings, workbooks, Stata, Parquet, archives and the ways to pass a file."""

import gzip
import io
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from nestdash.data.reader import list_sheets, read_table
from nestdash.errors import InputError
from tests.data.reader.samples import months, warned, workbook

TEXT = "date,Último preço\n2020-01,1.5\n2020-02,2.5\n"
INDEX = months(6)
VALUES = [0.1, 1 / 3, 1.234, -2e-17, 1e22, 7.0]
ROWS = [["date", "x"], *([date, value] for date, value in zip(INDEX.to_pydatetime(), VALUES, strict=True))]


def assert_series(table):
    assert list(table.frame.index) == list(INDEX)
    assert table.frame.to_dict("list") == {"x": VALUES}


@pytest.mark.slow
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(encoding, line_end):
    table = read_table(TEXT.replace("\n", line_end).encode(encoding))
    assert table.frame.to_dict("list") == {"Último preço": [1.5, 2.5]}


def test_a_code_page_is_guessed_with_a_warning_and_can_be_set():
    name = "Индекс потребительских цен на товары и услуги"
    data = TEXT.replace("Último preço", name).encode("cp1251")
    assert list(read_table(data).frame) == list(read_table(data, encoding="cp1251").frame) == [name]
    assert warned(read_table(data), "cp1251")
    with pytest.raises(InputError, match="cannot be read as utf-8"):
        read_table(data, encoding="utf-8")


def test_one_damaged_byte_does_not_change_the_encoding():
    assert list(read_table("Título é\n".encode() + b"\xff\n" + TEXT.encode()).frame) == ["Último preço"]


def test_paths_bytes_and_open_files(tmp_path):
    path = tmp_path / "misnamed.CSV"
    path.write_bytes(workbook({"Data": ROWS}))
    with path.open("rb") as file:
        file.read(10)
        for source in (path, str(path), path.read_bytes(), file):
            assert_series(read_table(source, name="misnamed.CSV"))
    assert list(tmp_path.iterdir()) == [path]


def test_the_first_visible_sheet_with_data_is_read():
    contents = [["No.", "Table"], [1, "Prices"], [2, "Wages"]]
    other = [["year", "y"], *([2000 + i, i] for i in range(9))]
    data = workbook({"Old": other, "Empty": [], "Contents": contents, "Data": ROWS, "More": other}, hidden=["Old"])
    table = read_table(data)
    assert_series(table)
    assert (table.reading.format, table.reading.sheet) == ("xlsx", "Data")
    assert table.reading.sheets == list_sheets(data) == ("Old", "Empty", "Contents", "Data", "More")
    assert list(read_table(data, "More").frame) == list(read_table(data, 4).frame) == ["y"]
    with pytest.raises(InputError, match="no sheet “Nope”"):
        read_table(data, "Nope")


def test_rows_of_a_sheet_keep_their_numbers():
    rows = [*ROWS[:3], [INDEX[2].to_pydatetime(), "oops"], *ROWS[4:]]
    table = read_table(workbook({"Data": rows}, start=(4, 2)))
    assert table.reading.header_row == 5
    assert warned(table, "“oops” in row 8")


def test_the_1904_date_system():
    assert_series(read_table(workbook({"Data": ROWS}, date_1904=True)))


def test_the_decimal_mark_of_text_cells_leaves_stored_numbers_alone():
    rows = [["year", "x", "y"], [2001, 1.234, "0,5"], [2002, "2,5", "1,5"], [2003, 3.456, "2,5"]]
    assert list(read_table(workbook({"Data": rows})).frame["x"]) == [1.234, 2.5, 3.456]


def test_a_text_cell_among_stored_numbers_is_read_to_match_them():
    rows = [["year", "x", "y"], [2001, 1200, 1.1], [2002, "1,234", "1,234"], [2003, 1300, 1.3]]
    assert list(read_table(workbook({"Data": rows})).frame.iloc[1]) == [1234, 1.234]


@pytest.mark.parametrize("version", [114, 117, 118, 119])
@pytest.mark.parametrize("unit", ["td", "tm", "tc"])
def test_stata(version, unit):
    buffer = io.BytesIO()
    frame = pd.DataFrame({"x": VALUES, "label": "a", "t": INDEX})
    frame.to_stata(buffer, convert_dates={"t": unit}, write_index=False, version=version)
    assert_series(read_table(buffer.getvalue()))


@pytest.mark.parametrize(
    "index",
    [
        INDEX,
        INDEX.rename("when"),
        INDEX.tz_localize("Asia/Tokyo"),
        INDEX.to_period("M"),
        INDEX.date,
        INDEX.astype(str),
    ],
)
def test_parquet_with_a_date_index(index):
    assert_series(read_table(pd.DataFrame({"x": VALUES}, index=index).iloc[::-1].to_parquet()))


def test_parquet_with_prefixed_text_and_a_list_column():
    buffer = io.BytesIO()
    table = pa.table({"date": list(INDEX.astype(str)), "x": VALUES, "tags": [[1]] * 6})
    pq.write_table(table, buffer, use_dictionary=False, column_encoding={"date": "DELTA_BYTE_ARRAY"})
    assert_series(read_table(buffer.getvalue()))


def test_parquet_keeps_infinities_and_missing_rows():
    values = [np.nan, 1.5, np.inf, np.nan]
    np.testing.assert_array_equal(read_table(pd.DataFrame({"x": values}).to_parquet()).frame["x"], values)


def zipped(**files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return buffer.getvalue()


def test_archives_of_one_file():
    for data in (zipped(a=TEXT), gzip.compress(TEXT.encode())):
        assert list(read_table(data).frame["Último preço"]) == [1.5, 2.5]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (b"", "empty"),
        (b" \n\n", "empty|No numbers"),
        (b"date,x\n", "No numbers"),
        (b"<!DOCTYPE html>\n<html><body>1,2</body></html>", "HTML"),
        (b'{"observations": [1, 2]}', "JSON"),
        (b"%PDF-1.7 1 0 obj", "PDF"),
        (bytes(range(256)), "neither text"),
        (workbook({"Data": ROWS})[:2000], "damaged"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), "damaged"),
        (b"PAR1\x15 cut off", "damaged"),
        (b"<stata_dta><header>", "damaged|limit"),
        (zipped(a=TEXT, b=TEXT), "2 files"),
        ("https://example.invalid/data.csv", "not URLs"),
        ("no/such/file.csv", "no file"),
        (".", "folder"),
        (3, "must be a path"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_is_named(source, message):
    with pytest.raises(InputError, match=message):
        read_table(source)
    assert list_sheets(source) == ()


@pytest.mark.parametrize(
    "option",
    [
        {"decimal": ";"},
        {"delimiter": "ab"},
        {"date_order": "ydm"},
        {"header_row": -1},
        {"block": 0},
        {"duplicates": "x"},
    ],
)
def test_bad_options_are_named(option):
    with pytest.raises(InputError, match=f"{next(iter(option))} must be"):
        read_table(TEXT.encode(), **option)


@pytest.mark.slow
def test_workbook_and_encoding_libraries_load_only_when_used():
    heavy = {"python_calamine", "charset_normalizer"}
    code = f"import sys, nestdash.data.reader; print({heavy} & set(sys.modules))"
    done = subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[3], capture_output=True, text=True)
    assert done.stdout.strip() == "set()"
