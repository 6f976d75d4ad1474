"""Numbers as different countries and programs write them."""

import math

import numpy as np
import pytest

from nestdash.errors import AmbiguousInput
from tests.data.reader.samples import number_file, read, warned


@pytest.mark.slow
@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("2,506.85", 2506.85),
        ("2.506,85", 2506.85),
        ("2 506,85", 2506.85),
        ("2\u202f506,85", 2506.85),
        ("2'506.85", 2506.85),
        ("1,23,456.5", 123456.5),
        ("1.234.567", 1234567),
        ("−0,11%", -0.11),
        ("+1.5", 1.5),
        ("8,73M", 8_730_000),
        ("1.1K", 1100),
        ("4.35 bn", 4.35e9),
        ("$1,200.50", 1200.5),
        ("-$3.5", -3.5),
        ("12,5 €", 12.5),
        ("12.5 EUR", 12.5),
        ("(1,200.5)", -1200.5),
        ("7.5-", -7.5),
        ("1,5E-03", 0.0015),
        ("1.5D+02", 150),
        ("101.3 p", 101.3),
        ("101.3(P)", 101.3),
        ("１２．５", 12.5),
        ("-Inf", -math.inf),
        ("1e999", math.inf),
    ],
)
def test_spellings(cell, value):
    assert list(read(number_file([cell] * 3)).frame["x"]) == [value] * 3


@pytest.mark.parametrize("mark", ["", ".", "..", "ND", "N/A", "#N/A", "NaN", "n.a.", ":", ": c", "-", "#DIV/0!"])
def test_missing_marks(mark):
    table = read(number_file(["1.5", mark, "2.5"]))
    np.testing.assert_array_equal(table.frame["x"], [1.5, np.nan, 2.5])
    assert table.warnings == ()


def test_floats_are_correctly_rounded():
    cells = ["0.1000000000000000055511151231257827", "9007199254740993", "2.2250738585072011e-308", "8.41e21"]
    assert list(read(number_file(cells)).frame["x"]) == [float(cell) for cell in cells]


def test_a_stray_cell_is_reported_with_its_row():
    table = read(number_file(["1.5", "about 2", "2.5"]))
    np.testing.assert_array_equal(table.frame["x"], [1.5, np.nan, 2.5])
    assert warned(table, "“x”", "“about 2” in row 3")


@pytest.mark.parametrize("row", [0, 2, 4])
def test_a_stray_cell_in_an_undated_file_keeps_its_row(row):
    rows = [f"{i}.5,{i}.25" for i in range(5)]
    rows[row] = f"ca. 3,{row}.25"
    table = read("e1,e2\n" + "\n".join(rows))
    assert list(table.frame["e2"]) == [0.25, 1.25, 2.25, 3.25, 4.25]
    assert warned(table, f"“ca. 3” in row {row + 2}")


def test_neighbouring_columns_reveal_a_thousands_point():
    table = read('date,close,change\n2020-01,"119.380","0,5%"\n2020-02,"120.000","1,25%"\n')
    assert list(table.frame["close"]) == [119380, 120000]
    assert table.reading.decimal == ","


def test_three_decimals_are_decimals_where_that_is_usual():
    for cells, delimiter in ((["1.234", "215.351"], ","), (["1,234", "215,351"], ";")):
        table = read(number_file(cells, delimiter))
        assert (list(table.frame["x"]), table.warnings) == ([1.234, 215.351], ())


def test_three_decimals_between_tabs_are_read_with_a_warning():
    table = read(number_file(["1.234", "215.351"], "\t"))
    assert list(table.frame["x"]) == [1.234, 215.351]
    assert warned(table, "not 1234")


def test_numbers_that_cross_a_thousand():
    assert list(read(number_file(["998", "1,002"])).frame["x"]) == [998, 1002]


@pytest.mark.parametrize(("mark", "delimiter"), [(".", ";"), (",", ","), (",", "\t")])
def test_a_mark_with_nothing_to_tell_is_asked_about(mark, delimiter):
    text = number_file([f"1{mark}234", f"2{mark}500"], delimiter)
    with pytest.raises(AmbiguousInput) as caught:
        read(text)
    assert caught.value.option == "decimal"
    firsts = {choice: read(text, decimal=choice).frame["x"].iloc[0] for choice in caught.value.choices}
    assert firsts.pop(mark) == 1.234
    assert list(firsts.values()) == [1234]


def test_a_missing_code_is_blanked_only_if_the_file_declares_it():
    text = number_file(["1.5", "-99.99", "2.5"])
    assert warned(read(text), "-99.99 was kept")
    declared = read("Missing data are shown as -99.99 or -999.\n\n" + text)
    np.testing.assert_array_equal(declared.frame["x"], [1.5, np.nan, 2.5])
