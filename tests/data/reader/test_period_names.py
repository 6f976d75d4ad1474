"""Months and quarters by name in any language, by unknown labels, and under a row for their year."""

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from babel import Locale

from nestdash.data.reader import read_table
from tests.data.reader.samples import column_file, months, read, warned, workbook

MONTHLY = months(41, "2018-04-01")
QUARTERLY = pd.date_range("2015-07-01", periods=23, freq="QS")
UNKNOWN = [f"zq{letter}" for letter in "kbdfghjmlpnw"]


def cldr(locale, index, context="stand-alone", width="wide"):
    if index is QUARTERLY:
        return [Locale.parse(locale).quarters[context][width][number] for number in range(1, 5)]
    return [Locale.parse(locale).months[context][width][number] for number in range(1, 13)]


def label(names, date):
    return names[(date.month - 1) * len(names) // 12]


def two_columns(names, index):
    return "Yy,Mm2,Value\n" + "".join(f"{d.year},{label(names, d)},{i}.5\n" for i, d in enumerate(index))


def one_cell(names, index):
    return column_file(f"{label(names, d)} {d.year}" for d in index).replace(",x", ",Value", 1)


def year_first(names, index):
    return column_file(f"{d.year} {label(names, d)}" for d in index).replace(",x", ",Value", 1)


def crosstab(names, index):
    cells = pd.Series(np.arange(len(index)) + 0.5, [index.year, [label(names, d) for d in index]])
    return cells.unstack()[names]


def years_across(names, index):
    return crosstab(names, index).T.to_csv()


def years_down(names, index):
    return crosstab(names, index).to_csv()


def year_rows(names, index, mean="99.5", indent=""):
    lines = [f"Period,{indent}Value"]
    for i, d in enumerate(index):
        if i == 0 or d.month == 1:
            lines.append(f"{d.year},{indent}{mean}")
        lines.append(f"{indent}{label(names, d)},{i}.5")
    return "\n".join(lines)


def assert_series(table, index):
    assert list(table.frame.index) == list(index)
    assert table.frame.to_dict("list") == {"Value": [i + 0.5 for i in range(len(index))]}


@pytest.mark.slow
@pytest.mark.parametrize("layout", [two_columns, one_cell, year_first, years_across, years_down, year_rows])
@pytest.mark.parametrize(
    ("locale", "index", "context", "width"),
    [
        ("tr", MONTHLY, "stand-alone", "wide"),
        ("ru", MONTHLY, "format", "abbreviated"),
        ("el", MONTHLY, "format", "wide"),
        ("hr", MONTHLY, "stand-alone", "abbreviated"),
        ("vi", MONTHLY, "format", "wide"),
        ("th", MONTHLY, "format", "abbreviated"),
        ("ru", QUARTERLY, "format", "wide"),
        ("tr", QUARTERLY, "format", "abbreviated"),
        ("ar", QUARTERLY, "format", "wide"),
    ],
    ids=lambda value: value if isinstance(value, str) else len(value),
)
def test_names_in_each_layout(layout, locale, index, context, width):
    assert_series(read(layout(cldr(locale, index, context, width), index)), index)


@pytest.mark.parametrize(
    "names",
    [
        "OCAK ŞUBAT MART NİSAN MAYIS HAZİRAN TEMMUZ AĞUSTOS EYLÜL EKİM KASIM ARALIK",
        "Ocak Subat Mart Nisan Mayis Haziran Temmuz Agustos Eylul Ekim Kasim Aralik",
        "Ene. Feb. Mar. Abr. May. Jun. Jul. Ago. Set. Oct. Nov. Dic.",
        "Jan Feb Mrz Apr May Jun Jul Aug Sep Okt Nov Dez",
        "I II III IV V VI VII VIII IX X XI XII",
    ],
)
def test_names_as_people_type_them(names):
    table = read(two_columns(names.split(), MONTHLY))
    assert_series(table, MONTHLY)
    assert not any("repeat in order" in warning for warning in table.warnings)


@pytest.mark.slow
@pytest.mark.parametrize("layout", [two_columns, years_across, year_rows])
@pytest.mark.parametrize("mark", [" г.", "年"])
def test_years_with_a_word_after_them(layout, mark):
    assert_series(read(re.sub(r"(20\d\d)", rf"\1{mark}", layout(cldr("ru", MONTHLY), MONTHLY))), MONTHLY)


def test_two_years_beside_their_months():
    assert_series(read(years_across(cldr("tr", MONTHLY), months(20))), months(20))


def test_turkish_in_its_windows_code_page():
    assert_series(read_table(one_cell(cldr("tr", MONTHLY), MONTHLY).encode("cp1254")), MONTHLY)


def test_quarters_with_roman_numerals():
    assert_series(read(one_cell([f"{n} квартал" for n in ("I", "II", "III", "IV")], QUARTERLY)), QUARTERLY)


@pytest.mark.parametrize(("locale", "month"), [("pl", 11), ("cs", 11), ("hr", 10)])
def test_a_name_takes_its_meaning_from_the_column(locale, month):
    names = cldr(locale, MONTHLY)
    assert names[month - 1] == "listopad"
    assert_series(read(one_cell(names, MONTHLY)), MONTHLY)


@pytest.mark.parametrize(
    ("locale", "spelling"), [("ru", "{d} {m} {y} г."), ("hu", "{y}. {m} {d}."), ("es", "{d} de {m} de {y}")]
)
def test_days_with_names(locale, spelling):
    index, names = pd.date_range("2020-01-06", periods=40, freq="7D"), cldr(locale, MONTHLY, "format")
    table = read(column_file(spelling.format(d=d.day, m=label(names, d), y=d.year) for d in index))
    assert list(table.frame.index) == list(index)


def test_totals_among_named_months_are_left_out():
    lines = two_columns(cldr("fi", MONTHLY), MONTHLY).splitlines()
    lines += [f"{year},{total},999.5" for year in range(2018, 2022) for total in ("Q1", "Q2", "Q3", "Q4", "Yht")]
    table = read("\n".join(lines))
    assert_series(table, MONTHLY)
    assert warned(table, "Dropped 20 rows")


@pytest.mark.parametrize("layout", [two_columns, years_across, year_rows])
@pytest.mark.parametrize(("count", "index"), [(12, MONTHLY), (4, QUARTERLY)], ids=["months", "quarters"])
def test_unknown_labels_of_one_continuous_series_are_periods(layout, count, index):
    table = read(layout(UNKNOWN[:count], index))
    assert_series(table, index)
    assert warned(table, "repeat in order", "“zqk” starting in January")


@pytest.mark.parametrize("wide", [False, True])
@pytest.mark.parametrize("count", [4, 12])
def test_labels_that_may_be_ids_are_warned_of_and_can_be_read_either_way(wide, count):
    levels = pd.DataFrame(np.arange(6)[:, None] + 100.5 * np.arange(count), range(2015, 2021), UNKNOWN[:count])
    text = levels.T.to_csv() if wide else levels.stack().rename_axis(["year", "region"]).rename("x").to_csv()
    table = read(text)
    assert table.frame.to_dict("list") == levels.to_dict("list")
    assert warned(table, "repeat in order", "set the id column to none")
    periods = read(text, id_column="")
    assert list(periods.frame.iloc[:, 0]) == list(levels.to_numpy().ravel())
    assert periods.reading.frequency == {4: "quarterly", 12: "monthly"}[count]
    if not wide:
        assert read(text, id_column="region").warnings == ()


def test_a_panel_sorted_by_id_has_no_warning():
    table = read("id,year,x\n" + "".join(f"{name},{y},{y}.5\n" for name in UNKNOWN[:4] for y in range(2010, 2020)))
    assert (table.frame.shape, table.warnings) == ((10, 4), ())


@pytest.mark.parametrize("names", ["M1 M2 M3 M4", "F1 F2 F3 F4", "t1 t2 t3 t4 a b c d e f g h"])
def test_codes_that_are_quarters_in_some_language_stay_series(names):
    frame = pd.DataFrame(1.5, pd.Index(range(2000, 2010), name="year"), names.split())
    assert list(read(frame.to_csv()).frame) == names.split()


def test_months_of_a_fiscal_year_down_the_rows_are_warned_of():
    names = months(12, "2000-07-01").strftime("%B")
    assert warned(read(",2019,2020,2021\n" + "".join(f"{name},1.5,2.5,3.5\n" for name in names)), "calendar year")


@pytest.mark.parametrize("mean", ["99.5", ""])
@pytest.mark.parametrize("indent", ["", ","])
@pytest.mark.parametrize(
    ("names", "index"),
    [(cldr("en", MONTHLY), MONTHLY), (["Q1", "Q2", "Q3", "Q4"], QUARTERLY), (["I", "II", "III", "IV"], QUARTERLY)],
    ids=["months", "quarters", "roman"],
)
def test_a_year_row_followed_by_its_periods(mean, indent, names, index):
    table = read(year_rows(names, index, mean, indent))
    assert_series(table, index)
    assert table.warnings == ()
    assert any("totals or averages" in note for note in table.notes) == bool(mean)


def test_year_rows_in_a_workbook_with_numbered_months():
    lines = year_rows([str(month) for month in range(1, 13)], MONTHLY).splitlines()[1:]
    rows = [["Period", "Value"], *([float(cell) for cell in line.split(",")] for line in lines)]
    assert_series(read_table(workbook({"Data": rows})), MONTHLY)


@pytest.mark.parametrize(("layout", "names"), [(years_across, UNKNOWN), (years_down, cldr("tr", MONTHLY))])
def test_years_by_months_in_a_workbook(layout, names):
    lines = [line.split(",") for line in layout(names, MONTHLY).splitlines()]
    rows = [[float(cell) if cell[:1].isdigit() else cell for cell in line] for line in lines]
    assert_series(read_table(workbook({"Data": rows})), MONTHLY)


def test_a_year_that_is_written_only_with_its_first_month():
    cells = (f"{d:%Y %b}" if i == 0 or d.month == 1 else f"{d:%b}" for i, d in enumerate(MONTHLY))
    assert_series(read(column_file(cells).replace(",x", ",Value", 1)), MONTHLY)


def test_a_year_row_below_its_months():
    index = months(24)
    lines = [f"{d:%b},{i}.5\n" + (f"{d.year},99.5\n" if d.month == 12 else "") for i, d in enumerate(index)]
    assert_series(read("Period,Value\n" + "".join(lines)), index)


@pytest.mark.slow
def test_ordinary_files_do_not_load_every_language():
    files = [
        "Prices 2020\n" + one_cell(cldr("de", MONTHLY), MONTHLY),
        two_columns(cldr("en", MONTHLY), MONTHLY),
        "year,gdp,cpi,rate,wage,GS10\n" + "".join(f"{year},1.5,2.5,3.5,4.5,5.5\n" for year in range(2000, 2020)),
    ]
    code = (
        "from nestdash.data.reader import read_table; from nestdash.data.reader.dates.names import _all_languages\n"
        f"[read_table(text.encode()) for text in {files!a}]; print(_all_languages.cache_info().misses)"
    )
    done = subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[3], capture_output=True, text=True)
    assert done.stdout.strip() == "0"
