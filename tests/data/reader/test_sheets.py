"""Which sheet of a workbook is read when none is named."""

from datetime import date

import pytest

from nestdash.data.reader import read_table
from nestdash.errors import AmbiguousInput
from tests.data.reader.samples import months, warned, workbook


def series(count, *extra):
    return [
        ["date", "x", *extra],
        *([d.date(), i + 0.5, *(f"{e} {i}x" for e in extra)] for i, d in enumerate(months(count))),
    ]


def catalogue(starts):
    return [["Series", "Start", "Count"], *([f"Prices in town {i}x", start, 40 + i] for i, start in enumerate(starts))]


@pytest.mark.slow
@pytest.mark.parametrize(
    "starts",
    [
        [date(2000 + 7 * i % 11, 1, 1) for i in range(11)],
        [date(1950 + i * i, 1, 1) for i in range(8)],
        [date(2000, 1, 1)] * 6 + [date(2001, 1, 1)] * 6,
        ["long ago"] * 40,
    ],
    ids=["unsorted", "sorted", "repeated", "undated"],
)
def test_after_a_catalogue_the_sheet_with_most_dated_observations_is_read(starts):
    data = workbook({"Index": catalogue(starts), "Short": series(20), "Notes": [["None"]], "Long": series(30)})
    assert read_table(data).reading.sheet == "Long"


@pytest.mark.parametrize("first", [series(8), series(8, "remark"), [series(8)[i] for i in (0, 3, 1, 2, 8, 5, 4)]])
def test_a_first_sheet_of_dated_data_is_kept(first):
    assert read_table(workbook({"First": first, "Longer": series(30)})).reading.sheet == "First"


def test_a_question_about_the_data_sheet_is_asked():
    days = [["date", "x"], *([f"01/{month:02}/2020", month + 0.5] for month in range(1, 13))]
    with pytest.raises(AmbiguousInput, match="Sheet “Data”"):
        read_table(workbook({"Index": catalogue(["long ago"] * 40), "Data": days}))


def test_a_dated_sheet_comes_before_one_of_bare_numbers():
    numbers = [["a", "b"], *([i / 8, i * i / 8] for i in range(40))]
    table = read_table(workbook({"ReadMe": numbers, "Data": series(30)}))
    assert table.reading.sheet == "Data" and warned(table, "“ReadMe”", "no dates")
    assert read_table(workbook({"Errors": numbers, "Notes": [["None"]]})).reading.sheet == "Errors"
