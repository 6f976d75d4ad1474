"""FRED-MD's and FRED-QD's transformation codes, from the file to a term."""

import json

import numpy as np
import pandas as pd
import pytest

import nestdash
from nestdash.commands.main import main
from nestdash.data.headings import Headings
from nestdash.data.terms import parse_term
from nestdash.errors import InputError
from tests.data.reader.samples import months, read, workbook

NAMES = ["a", "b", "c", "S&P 500", "e", "f", "g"]
LEVELS = pd.DataFrame(100 + np.random.default_rng(0).normal(size=(80, 7)).cumsum(axis=0), months(80), NAMES).round(3)
CODES = dict(zip(NAMES, range(1, 8), strict=True))


def fred(top="Transform:,1,2,3,4,5,6,7\n", dates=LEVELS.index):
    rows = LEVELS.set_axis([f"{day.month}/1/{day.year}" for day in dates]).to_csv(header=False)
    return f"sasdate,{','.join(NAMES)}\n{top}{rows},,,,,,,\n"


@pytest.mark.parametrize("label", ["Transform:", "transform", "tcode"])
def test_the_codes_are_kept_and_the_values_are_not_changed(label):
    table = read(fred(f"{label},1,2,3,4,5,6.0,7\n"))
    assert table.codes == table.frame.loc["2000":].attrs["codes"] == CODES
    np.testing.assert_array_equal(table.frame, LEVELS)
    assert table.warnings == ()


def test_the_quarterly_file_has_a_row_of_factors_too():
    quarters = pd.date_range("1959-03-01", periods=80, freq="3MS")
    table = read(fred("factors,0,1,1,0,1,1,1\ntransform,1,2,3,4,5,6,7\n", quarters))
    assert (table.codes, table.reading.frequency, table.warnings) == (CODES, "quarterly", ())


def test_a_workbook_keeps_them():
    rows = [[day.date(), *row] for day, row in zip(LEVELS.index, LEVELS.to_numpy(), strict=True)]
    data = workbook({"current": [["sasdate", *NAMES], ["Transform:", *range(1, 8)], *rows]})
    assert nestdash.read_table(data).codes == CODES


def test_each_code_is_its_formula():
    columns = Headings.of(read(fred()).frame)
    written = ["a", "diff(b)", "diff(diff(c))", "log(S&P 500)", "dlog(e)", "diff(dlog(f))", "diff(pct(g)) / 100"]
    assert [parse_term(f"coded({name})", columns) for name in NAMES] == [parse_term(each, columns) for each in written]
    assert parse_term("lag(coded(e), 2)", columns) == parse_term("lag(dlog(e), 2)", columns)


@pytest.mark.parametrize(
    ("top", "term", "words"),
    [
        ("", "coded(a)", "no transformation code"),
        ("Transform:,1,2,3,4,5,6,9\n", "coded(g)", "no transformation code"),
        ("Transform:,1,2,3,4,5,6,7\n", "coded(a + b)", "not a formula"),
    ],
)
def test_what_has_no_code_is_refused(top, term, words):
    with pytest.raises(InputError, match=words):
        parse_term(term, Headings.of(read(fred(top)).frame))


def test_a_comparison_and_a_table_take_coded_terms():
    table = read(fred())
    result = nestdash.compare(table, "coded(e)", [], ["coded(f)"], own_lags=2)
    assert result.statistics == nestdash.compare(LEVELS, "dlog(e)", [], ["diff(dlog(f))"], own_lags=2).statistics
    many = nestdash.screen(table.frame, "coded(e)", [], ["coded(f)"], own_lags=2, replications=0)
    assert many.result("coded(f)").statistics == result.statistics


def test_the_command_screens_every_other_column_by_its_code(tmp_path, capsys):
    (path := tmp_path / "current.csv").write_text(fred())
    main(["screen", str(path), "--target", "coded(e)", "--own-lags", "4", "--replications", "0", "--json"])
    rows = [cell["candidate"] for cell in json.loads(capsys.readouterr().out)["cells"]]
    assert rows == ["a", "diff(b)", "diff(diff(c))", "log(S&P 500)", "diff(dlog(f))", "diff(pct(g)) / 100"]
