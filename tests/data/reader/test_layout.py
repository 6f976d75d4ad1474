"""Titles, headers, footers, blocks, and long and wide tables."""

import numpy as np
import pytest

from nestdash.errors import AmbiguousInput, InputError
from tests.data.reader.samples import days, months, read, warned

BODY = "2020-01,1.5,10\n2020-02,2.5,20\n2020-03,3.5,30\n"
SERIES = {"a": [1.5, 2.5, 3.5], "b": [10, 20, 30]}


def lists(table):
    return table.frame.to_dict("list")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("top", "header_row"),
    [
        ("date,a,b\n", 1),
        (",a,b\n", 1),
        ("sep=,\ndate,a,b\n", 2),
        ("Prices, by month\nUpdated 2024-01-05\n\ndate,a,b\n", 4),
        ('A title with an "open quote\n"and another\ndate,a,b\n', 3),
        ('"A title\non two lines"\ndate,a,b\n', 3),
        ("# made by hand\n# date,a,b\n", 2),
        ("date,a,b\nTransform:,5,2\n", 1),
        ("date,a,b\n,(%),(millions)\n", 1),
        ("Price,a,b\nTicker,Z,Z\nDate,,\n", 1),
        ("Description,Long a,Long b\nUnit:,x,y\nMultiplier:,1,1\nTime Period,a,b\n", 4),
        ("Title,a,b\nCode,L5,L6\nRelease date,17-08-2022,17-08-2022\nImportant notes,,\n", 1),
        ("Source:,Office,Bank\nViikko,a,b\n", 2),
        ("Latitude,1.5\nLongitude,2.5\nHeight,3\nScale,4\n\ndate,a,b\n", 6),
    ],
)
@pytest.mark.parametrize("foot", ["", "\nSource: an office, 2024\n", "Total,7.5,60\n"])
def test_text_around_the_table(top, header_row, foot):
    table = read(top + BODY + foot)
    assert lists(table) == SERIES
    assert days(table) == ["2020-01-01", "2020-02-01", "2020-03-01"]
    assert table.reading.header_row == header_row
    assert lists(read(top + BODY + foot, header_row=header_row)) == SERIES


@pytest.mark.parametrize(
    ("top", "names"),
    [
        ("", ["Column 2", "Column 3"]),
        ("date,a,a\n", ["a", "a (2)"]),
        ("date,a,\n", ["a", "Column 3"]),
        ("date,1,10\n", ["1", "10"]),
        ("date, a  b ,=1+1\n", ["a  b", "=1+1"]),
        ("date,x,NA\n", ["x", "NA"]),
        ("<DATE>,<b>x</b>,[x](y)\n", ["<b>x</b>", "[x](y)"]),
        ("Price,Close,Close\nTicker,A,B\nDate,,\n", ["Close A", "Close B"]),
    ],
)
def test_names(top, names):
    assert lists(read(top + BODY)) == dict(zip(names, SERIES.values(), strict=True))


@pytest.mark.parametrize(
    "text",
    [
        "a,b\n1.5,10\n2.5,20\n3.5,30\n",
        "Forecast errors\n\na;b\n1,5;10\n2,5;20\n3,5;30\n\nMade in 2024\n",
        "a,b\n-,-\n1.5,10\n2.5,20\n3.5,30\n",
        "a,b\n(%),(%)\n1.5,10\n2.5,20\n3.5,30\n",
        "a,b\n1.5,10\n# revised\n2.5,20\n3.5,30\n",
        ",a,b\n0,1.5,10\n1,2.5,20\n2,3.5,30\n",
        '"a" "b"\n"1" 1.5 10\n"2" 2.5 20\n"3" 3.5 30\n',
        "  a    b\n1,5   10\n2,5   20\n3,5   30\n",
        "label,a,b\n,1.5,10\n,2.5,20\n,3.5,30\nMean,2.5,20\n",
    ],
)
def test_undated_files(text):
    table = read(text)
    assert lists(table) == SERIES
    assert table.reading.row_order == "undated"


def test_undated_files_keep_missing_rows_in_place():
    table = read("x,y\nNA,NA\n1.5,NA\nNA,NA\n2.5,3\n")
    np.testing.assert_array_equal(table.frame["x"], [np.nan, 1.5, np.nan, 2.5])


def test_numbers_as_column_names_of_an_undated_file():
    assert lists(read("0,1\n0.5,1.5\n2.5,3.5\n")) == {"0": [0.5, 2.5], "1": [1.5, 3.5]}


def test_one_column_with_decimal_commas():
    assert lists(read("a\n1,5\n2,5\n3,5\n")) == {"a": SERIES["a"]}
    assert lists(read("a,b\n1,5\n2,5\n")) == {"a": [1, 2], "b": [5, 5]}
    with pytest.raises(AmbiguousInput) as caught:
        read("1,5\n2,5\n3,5\n")
    assert caught.value.option == "delimiter"


def test_whitespace_keeps_dates_with_spaces_whole():
    table = read("date a\n1959 Q1 1.5\n1959 Q2 2.5\n1959 Q3 3.5\n")
    assert (days(table)[1], lists(table)) == ("1959-04-01", {"a": SERIES["a"]})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("date,a,b\n2020-01,999.5,1\n2020-02,1,000.5,2\n2020-03,998.5,3\n", "4 fields in row 3"),
        ("date,a\n2020-01,1,5\n2020-02,2,5\n2020-03,3,5\n", "3 fields in row 2"),
        ("date a b\n2020-01 1.5 10\n2020-02     20\n2020-03 3.5 30\n", "fewer fields in row 3"),
        ("date real gdp rate\n2020-01 1.5 10\n2020-02 2.5 20\n", "more words"),
    ],
)
def test_rows_that_do_not_fit_the_header_are_refused(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_cut_off_last_row_is_reported():
    assert warned(read("date,a,b\n" + BODY + "2020-04,4"), "too few fields in row 5")


def test_stacked_blocks():
    text = ",a,b\n" + BODY + "\nAnnual\n,c,d\n2017,1,2\n2018,3,4\n2019,5,6\n2020,7,8\n"
    longest = read(text)
    assert (longest.reading.block, len(longest.reading.blocks)) == (2, 2)
    assert lists(longest) == {"c": [1, 3, 5, 7], "d": [2, 4, 6, 8]}
    assert warned(longest, "2 blocks", "Annual")
    assert lists(read(text, block=1)) == lists(read(text, header_row=1)) == SERIES
    with pytest.raises(InputError, match="no block 3"):
        read(text, block=3)


def test_frequencies_stacked_without_a_break():
    table = read("when,a,b\n2019,9,9\n2020,9,9\n2020 Q1,8,8\n" + BODY)
    assert (lists(table), len(table.reading.blocks)) == (SERIES, 3)


def test_a_repeated_header_does_not_split_the_table():
    table = read(
        "date,a,b\n" + BODY + "date,a,b\n" + BODY.replace("2020-0", "2020-1").replace("-13", "-10"),
        duplicates="first",
    )
    assert len(table.frame) == 6


def test_a_note_between_rows_does_not_split_the_table():
    table = read("date,a,b\n" + BODY + ",break in series,\n" + BODY.replace("2020", "2021"))
    assert list(table.frame["b"]) == [10, 20, 30] * 2


def test_tables_side_by_side_keep_their_own_dates():
    text = "Date,a,,Date,b\n2020-01,1.5,,2021-01,10\n2020-02,2.5,,2021-02,20\n2020-03,3.5,,2021-03,30\n"
    first, second = read(text), read(text, date_column="Date (2)")
    assert (lists(first), days(first)[0]) == ({"a": SERIES["a"]}, "2020-01-01")
    assert (lists(second), days(second)[0]) == ({"b": SERIES["b"]}, "2021-01-01")
    assert warned(first, "side by side", "“b”")
    assert lists(read(text.replace("2021", "2020"))) == SERIES


def long_file(header, row):
    cells = [(name, i, value) for name, values in SERIES.items() for i, value in enumerate(values, 1)]
    return header + "\n" + "".join(row.format(id=name, i=i, value=value) + "\n" for name, i, value in cells)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("id,date,value", "{id},2020-0{i},{value}"),
        (
            "FLOW,LAST UPDATE,geo,TIME_PERIOD,OBS_VALUE,DECIMALS,FLAG",
            "F(1.0),05/01/24 23:00:00,{id},202{i},{value},2,",
        ),
        ("series_id\tyear\tperiod\tvalue\tfootnotes", "{id}  \t2020\tM0{i}\t  {value}\t"),
    ],
)
def test_long_format(header, row):
    table = read(long_file(header, row))
    assert lists(table) == SERIES
    assert table.reading.row_order == "oldest first"


def test_long_format_with_two_ids_and_two_values():
    rows = [f"{c},{s},{y},{y - 2000},{i}.{y}" for i, (c, s) in enumerate(["Ax", "Ay", "Bx"]) for y in (2001, 2002)]
    text = "country,sector,year,p,q\n" + "\n".join(rows)
    for table in (read(text), read(text, id_column="country")):
        assert list(table.frame) == ["A x p", "A x q", "A y p", "A y q", "B x p", "B x q"]
        assert list(table.frame["B x q"]) == [2.2001, 2.2002]


def test_long_format_with_numbers_as_ids():
    text = long_file("permno,date,ret", "{id},2020-0{i},{value}").replace("\na,", "\n101,").replace("\nb,", "\n102,")
    assert lists(read(text)) == {"101": SERIES["a"], "102": SERIES["b"]}
    with pytest.raises(AmbiguousInput):
        read(text, id_column="")


def test_ids_that_look_alike_are_one_series():
    text = long_file("id,date,value", "the {id},2020-0{i},{value}").replace("the a", "the\xa0a", 1)
    assert lists(read(text)) == {"the a": SERIES["a"], "the b": SERIES["b"]}


@pytest.mark.parametrize(
    "text",
    [
        '"Source","Bank",\n\n"Name","Code","2001","2002","2003",\n'
        '"a","A","1.5","2.5","3.5",\n"b","B","10","20","30",\n',
        "Name,2001 [YR2001],2002 [YR2002],2003 [YR2003]\na,1.5,2.5,3.5\nb,10,20,30\n,,,\nFrom a bank,,,\n",
        "geo\\TIME\t2003 \t2002 \t2001 \na\t3.5 p\t2.5 \t1.5 \nb\t30 e\t20 \t10 \n",
    ],
)
def test_dates_across_the_columns(text):
    table = read(text)
    assert (lists(table), days(table)) == (SERIES, ["2001-01-01", "2002-01-01", "2003-01-01"])


def test_years_down_and_months_across():
    header = "Year," + ",".join(months(12).strftime("%b")) + ",Annual\n"
    text = header + "1998," + ",".join(map(str, range(12))) + ",99\n1999,12,13" + "," * 11 + "\n"
    table = read(text)
    assert (list(table.frame.index), lists(table)) == (list(months(14)), {"Value": list(range(14))})
    assert read(text, date_column="Year").frame.shape == (2, 13)


def test_months_down_and_years_across():
    rows = [f"{name},{i + 24},{i + 12},{i}\n" for i, name in enumerate(months(12).strftime("%B"))]
    table = read("Month,2000,1999,1998\n" + "".join(rows))
    assert (list(table.frame.index), lists(table)) == (list(months(36)), {"Value": list(range(36))})


def test_months_across_with_no_name_over_the_years():
    text = " ".join(months(12).strftime("%b")) + "\n1998 " + " ".join(map(str, range(12)))
    assert lists(read(text)) == {"Value": list(range(12))}


@pytest.mark.parametrize("years", ["2019,2019,2020", "2019,,2020"])
def test_years_above_quarters_across_the_columns(years):
    table = read(f"Line,,{years}\nLine,,Q3,Q4,Q1\n1,a,1.5,2.5,3.5\n2,b,10,20,30\n")
    assert (lists(table), days(table)) == (SERIES, ["2019-07-01", "2019-10-01", "2020-01-01"])


def test_years_across_with_numbers_as_labels():
    table = read("id,2001,2002,2003\n111,1.5,2.5,3.5\n112,10,20,30\n")
    assert lists(table) == {"111": SERIES["a"], "112": SERIES["b"]}


def test_maturities_as_names_of_an_undated_file():
    assert lists(read("1M,3M\n0.5,1.5\n2.5,3.5\n")) == {"1M": [0.5, 2.5], "3M": [1.5, 3.5]}


def test_an_undated_file_of_several_series_is_warned_of():
    assert warned(read("h,model,error\n1,A,0.5\n1,B,0.25\n2,A,1.5\n2,B,1.25\n"), "“model”", "one series")


def test_names_in_angle_brackets_are_not_html():
    table = read("<TICKER>,<DATE>,<CLOSE>\nZ,20200102,1.5\nZ,20200103,2.5\n")
    assert (lists(table), days(table)) == ({"<CLOSE>": [1.5, 2.5]}, ["2020-01-02", "2020-01-03"])


def test_a_second_date_column_with_blanks_costs_no_rows():
    rows = [f"{d:%Y%m},{i},{f'{d:%Y-%m}-15' if i > 3 else ''}\n" for i, d in enumerate(months(20))]
    assert lists(read("date,x,paid\n" + "".join(rows))) == {"x": list(range(20))}


def test_a_late_series_with_an_unknown_word_for_missing_is_kept():
    table = read("date,x\n" + "".join(f"{d:%Y%m},{i if i > 15 else 'not yet'}\n" for i, d in enumerate(months(20))))
    assert list(table.frame["x"].dropna()) == [16, 17, 18, 19]
    assert warned(table, "“not yet” in row 2")


def test_a_first_row_of_numbers_near_2000_is_not_a_header_of_years():
    table = read("label,a,b,c\np,1950,1961,1990\nq,1955,1940,1985\n")
    assert lists(table) == {"a": [1950, 1955], "b": [1961, 1940], "c": [1990, 1985]}
