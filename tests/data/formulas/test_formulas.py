import re

import numpy as np
import pandas as pd
import pytest

from nestdash.core.variables.expressions import Expression
from nestdash.data.domains import check_values
from nestdash.data.terms import Term, parse_term
from nestdash.errors import InputError

COLUMNS = ["x", "y", "z", "b/m", "S&P 500 index", "a, b", "10y", "Index"]


def term(text, columns=COLUMNS):
    return parse_term(text, columns)


@pytest.mark.parametrize(
    ("text", "by_hand"),
    [
        ("x + y * z - 2", lambda x, y, z: x + y * z - 2),
        ("x - y - z", lambda x, y, z: (x - y) - z),
        ("x / y / z", lambda x, y, z: (x / y) / z),
        ("−x × (y ÷ z)", lambda x, y, z: -x * (y / z)),
        ("-x^2", lambda x, y, z: -(x**2)),
        ("x ^ y ** z", lambda x, y, z: x ** (y**z)),
        ("2^-x * y", lambda x, y, z: 2 ** (-x) * y),
        ("1.5e-2*x + .5 - +y", lambda x, y, z: 0.015 * x + 0.5 - y),
        ("log(1 + x) - log(1 + lag(y, 1))", lambda x, y, z: np.log1p(x) - np.log1p(y.shift())),
        ("sqrt(abs(x - y)) * exp(z)", lambda x, y, z: (x - y).abs() ** 0.5 * np.exp(z)),
        ("diff(diff(x), 12)", lambda x, y, z: x.diff().diff(12)),
        ("diff(log(x * y), 3)", lambda x, y, z: np.log(x * y).diff(3)),
        ("pct(x + y, 4)", lambda x, y, z: 100 * ((x + y) / (x + y).shift(4) - 1)),
        ("x - mean(lag(x, 2), 6)", lambda x, y, z: x - x.shift(2).rolling(6).mean()),
        ("lag(sum(dlog(x)^2, 3), 1)", lambda x, y, z: (np.log(x).diff() ** 2).rolling(3).sum().shift()),
    ],
)
def test_values_equal_those_of_pandas(text, by_hand):
    frame = pd.DataFrame(np.random.default_rng(0).uniform(0.5, 2, (80, 3)), columns=list("xyz"))
    frame.loc[40, "x"] = np.nan
    known = {Expression("column", value=name): frame[name].to_numpy() for name in frame}
    expected = by_hand(frame["x"], frame["y"], frame["z"])
    np.testing.assert_allclose(term(text).expression.evaluate(known), expected, rtol=1e-11, atol=1e-13)
    assert term(text).reach == expected.first_valid_index()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(x)", Term("x")),
        ("`b/m`", Term("b/m")),
        ("diff(x, 1)", Term("x", "diff")),
        ("diff((log(lag(`x`, 2))))", Term("x", "dlog", 2)),
        ("lag(trend(), 3)", Term(None, "level", 3)),
        ("growth = dlog(b/m)", Term("b/m", "dlog", name="growth")),
        ("log(d/p) = S&P 500 index", Term("S&P 500 index", name="log(d/p)")),
    ],
)
def test_what_fits_a_transform_has_no_formula(text, expected):
    assert term(text) == expected


@pytest.mark.parametrize(
    ("text", "spelt", "label"),
    [
        ("1200×dlog(x)", "1200 * dlog(x)", "1200 × Δlog x"),
        ("lag(lag(x-y,1),1)", "lag(x - y, 2)", "x − y, lag 2"),
        ("log(x/`S&P 500 index`)", "log(x / `S&P 500 index`)", "log(x / S&P 500 index)"),
        ("x/`b/m`", "x / `b/m`", "x / [b/m]"),
        ("2*log(b/m)", "2 * log(`b/m`)", "2 × log b/m"),
        ("mean(a, b, 2)", "mean(`a, b`, 2)", "mean(a, b, 2)"),
        ("dlog(10y,12)", "dlog(`10y`, 12)", "Δ₁₂log 10y"),
        ("log(x)**2", "log(x)^2", "(log x)^2"),
        ("log(x)/y", "log(x) / y", "(log x) / y"),
        ("trend^2", "trend^2", "time trend^2"),
        (" d/p=log(x/y) ", "d/p = log(x / y)", "d/p"),
    ],
)
def test_text_and_label(text, spelt, label):
    assert (str(term(text)), term(text).label) == (spelt, label)


@pytest.mark.parametrize(
    "name", ["b/m", "a, b", "a, 2", "f(x", "x)", "a = b", "`x`", "it`s", " x ", "trend", "12", "-x"]
)
def test_an_exact_name_wins_as_a_whole_argument(name):
    columns, column = [name, "a", "b", "m", "x"], Expression("column", value=name)
    assert term(name, columns) == Term(name)
    for call in (f"sqrt({name})", f"diff({name})", f"lag({name}, 2)", f"mean({name}, 3)"):
        assert term(f"2 * {call}", columns).formula.args[1].args == (column,)
    assert term("2 * `" + name.replace("`", "``") + "`", columns).formula.args[1] == column


@pytest.mark.parametrize("text", ["2 * b/m", "b/m^2", "(b/m)", "log(1 + b/m)", "10 - b", "log(b) + 1"])
def test_two_readings_are_refused(text):
    with pytest.raises(InputError, match="could be a column or a"):
        term(text, ["b", "m", "b/m", "10", "log(b)"])


def test_the_text_of_a_term_never_turns_into_a_columns_name():
    columns = ["b", "m", "b / m", "10", "log(b)", "trend"]
    assert str(term("`b`/`m`", columns)) == "`b` / `m`"
    assert str(term("log( b )", columns)) == "log(`b`)"
    assert str(term("1e1 * b", columns)) == "10.0 * b"
    assert Term(None).text(columns) == "trend()"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("log(x / Indx)", "position 9 .*no column “Indx”. Did you mean “Index”.*Example"),
        ("log(S&P 500 indx)", "position 5 .*Did you mean “S&P 500 index”"),
        ("x + `S&P index`", "position 5 .*Did you mean “S&P 500 index”"),
        ("x / S&P 500 index", "position 5 .*backticks.*`S&P 500 index`"),
        ("2 * b/m", "position 5 .*backticks"),
        ("x + wage", "position 5 .*The columns are: x, y"),
        ("ln(x)", "position 1 .*Did you mean log"),
        ("x(-1)", r"not a function.*lag\(x, 1\)"),
        ("log(x + 1", "position 4 .*never closed"),
        ("log(b/m", "position 4 .*never closed"),
        ("x + 1)", "position 6 .*never opened"),
        ("x + `y", "position 5 .*backtick is never closed"),
        ("x *", "position 4 .*missing at the end"),
        ("", "missing at the end"),
        ("2 x", "position 3 .*missing before “x”"),
        ("1,5 * x", "decimals with a point"),
        ("x >= y", "position 4 .*no comparisons"),
        ("x == y", "no comparisons"),
        ("= x", "short name is missing"),
        ("log(x, 2)", "one argument"),
        ("mean(b/m)", "whole number of periods, 1 to 9999"),
        ("diff(x, 0)", "1 to 9999"),
        ("lag(x, 10000)", "0 to 9999"),
        ("lag(x, -1)", "position 8 .*future"),
        ("sum(x, 1.5)", "whole number.*future"),
        ("lead(x, 1)", "future"),
        ("1 + log(2)", "constant"),
        ("x * lag(2, 1)", "lag needs a column"),
        ("1e999 * x", "too large"),
        pytest.param("(" * 51 + "x" + ")" * 51, "nested too deeply", id="deep"),
        pytest.param("-" * 101 + "x", "at most 100 operations", id="signs"),
        pytest.param("x" + "^x" * 101, "at most 100 operations", id="powers"),
        pytest.param("x+" * 500_000, "the limit is 5,000", id="long"),
    ],
)
def test_a_mistake_is_placed_and_explained(text, message):
    with pytest.raises(InputError, match=message):
        term(text)


def test_lags_of_a_named_term():
    named = term("gap = lag(x - y, 1)")
    assert (named.label, named.lagged(0), named.lagged(2).label) == ("gap", named, "gap, lag 2")
    assert named.lagged(2).lagged(1) == named.lagged(3) == term("gap, lag 3 = lag(x - y, 4)")
    with pytest.raises(InputError, match="future"):
        named.lagged(-2)


def test_another_column():
    assert term("gap = x - mean(x, 3) + y").with_column("x", "z") == term("z - mean(z, 3) + y")
    assert term("lag(dlog(x), 2)").with_column("x", "b/m") == Term("b/m", "dlog", 2)
    assert term("gap = x - y").with_column("z", "x").name == "gap"


def test_which_terms_are_changes():
    changes = ["diff(x)", "lag(pct(x), 1)", "1200 * dlog(x)", "-diff(x) / 4", "dlog(x) - dlog(y)", "log(x / lag(x, 1))"]
    others = ["x", "log(x)", "trend", "dlog(x, 12)", "diff(x) * y", "1 / diff(x)", "abs(diff(x))", "diff(x) + y"]
    assert [text for text in changes + others if term(text).is_change] == changes
    assert term("100 * (log(x) - log(lag(x, 1)))").is_change


def test_the_terms_of_rapach_and_zhou(shared):
    texts = list(pd.read_csv(shared / "reference" / "rapach_zhou_2013.csv")["term"][:14])
    texts.append("log(1 + `CRSP S&P 500 value-weighted return with dividends`) - log(1 + lag(`Risk-free rate`, 1))")
    columns = re.findall("`(.*?)`", " ".join(texts))
    assert len(texts) == 15
    assert [term(text, columns).columns for text in texts] == [tuple(re.findall("`(.*?)`", text)) for text in texts]


def check(text, value, used=range(10)):
    """The term on ten months in which x is 2, but for one value in June."""
    columns = {"x": np.where(np.arange(10) == 5, value, 2.0), "y": np.ones(10)}
    check_values(term(text), columns, np.isin(np.arange(10), used), pd.date_range("2000-01", periods=10, freq="MS"))


@pytest.mark.parametrize(
    ("text", "value", "message"),
    [
        ("y / x", np.inf, "“x” is infinite at 2000-06-01"),
        ("lag(dlog(x), 2)", -3, "lag(dlog(x), 2) needs positive values, but “x” is -3 at 2000-06-01. Use its level"),
        ("pct(x)", 0, "pct(x) would divide by zero: “x” is 0 at 2000-06-01. Use its difference instead."),
        ("2 * log(x - y)", 0.5, "In 2 * log(x - y), log(x - y) needs positive values, but “x - y” is -0.5 at 2000-06"),
        ("sqrt(x)", -1, "sqrt(x) needs values of 0 or more, but “x” is -1 at 2000-06-01"),
        ("y / (x - 1)", 1, "would divide by zero: “x - 1” is 0 at 2000-06-01"),
        ("y / 0", 1, "would divide by zero: “0” is 0"),
        ("x^-1", 0, "would divide by zero: “x” is 0 at 2000-06-01"),
        ("x^0.5", -4, "fractional power of a negative number: “x” is -4 at 2000-06-01"),
        ("1 / exp(x)", 800, "exp(x) is too large to compute at 2000-06-01, where “x” is 800"),
        ("sum(x * 8e307, 2)", 2, "too large to compute at 2000-02-01"),
        ("log(trend - 0.5)", 2, "“trend - 0.5” is -0.4 at 2000-01-01"),
    ],
)
def test_an_impossible_value_is_named(text, value, message):
    with pytest.raises(InputError, match=re.escape(message)):
        check(text, value)


@pytest.mark.parametrize(
    ("text", "value", "dates"),
    [
        ("lag(log(x), 2)", -1, [7]),
        ("dlog(x, 3)", -1, [5, 8]),
        ("pct(x, 2)", 0, [7]),
        ("mean(sqrt(x), 3)", -1, [5, 6, 7]),
        ("y + lag(sum(x, 2), 1)", np.inf, [6, 7]),
        ("sum(log(x), 2)^0.5 / x", np.nan, []),
        ("x^3", -1, []),
    ],
)
def test_only_values_that_are_read_are_checked(text, value, dates):
    refused = []
    for date in range(10):
        try:
            check(text, value, [date])
        except InputError:
            refused.append(date)
    assert refused == dates
