import re
from dataclasses import replace

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from nestdash.core.variables.expressions import Expression
from nestdash.data.formulas.grammar import FUNCTIONS, TREND, call, column
from nestdash.data.terms import Term, parse_term
from nestdash.errors import InputError
from nestdash.export.latex import equations

quick = settings(max_examples=300, derandomize=True, deadline=None)
PIECES = [*"xy12+-*/^()`,=. −×\n", "**", "trend", ", 2)", " + ", "1e9", *(f"{name}(" for name in FUNCTIONS)]
soup = st.lists(st.sampled_from(PIECES), max_size=12).map("".join)
names = st.sampled_from(["x", "y", "trend"]) | st.lists(st.sampled_from(PIECES), max_size=4).map("".join) | st.text()


def released(text, columns):
    """The rules of the first release: a term, or None where it refused."""
    if text not in columns and text.count("(") > 50:
        return None
    for name in (text, text.strip()):
        if name in columns:
            return Term(name)
    if text.strip() == "trend":
        return Term(None)
    match = re.fullmatch(r"(log|diff|dlog|pct|lag)\s*\((.*)\)", text.strip(), re.DOTALL)
    if match is None:
        return None
    function, inside = match.groups()
    if function == "lag":
        inside, _, steps = inside.rpartition(",")
        inner = released(inside, columns) if re.fullmatch(r"[0-9]{1,4}", steps.strip()) else None
        return inner and replace(inner, lag=inner.lag + int(steps))
    inner = released(inside, columns)
    if inner and (function, inner.transform) == ("diff", "log"):
        return replace(inner, transform="dlog")
    return (
        replace(inner, transform=function)
        if inner and inner.transform == "level" and inner.column is not None
        else None
    )


@st.composite
def released_texts(draw):
    """Calls round a name, among columns that may be called like any stage of it."""
    text = draw(names)
    columns = [text, *draw(st.lists(names, max_size=3))]
    for wrap in draw(st.lists(st.sampled_from(["log", "diff", "dlog", "pct", "lag", "lag"]), max_size=3)):
        gaps = draw(st.lists(st.sampled_from(["", "", " "]), min_size=3, max_size=3))
        steps = f",{gaps[0]}{draw(st.sampled_from(['0', '1', '02', '9999']))}" if wrap == "lag" else ""
        text = f"{wrap}{gaps[0]}({gaps[1]}{text}{steps}{gaps[2]})"
        columns += [text] * (draw(st.integers(0, 5)) == 5)
    return text, columns


@pytest.mark.slow
@quick
@given(released_texts())
@example(("log(a) - log(b)", ["a) - log(b", "a", "b"]))
@example(("lag(" * 50 + "x" * 9000 + ", 9999)" * 50, ["x" * 9000]))
def test_every_released_term_keeps_its_meaning(case):
    text, columns = case
    if (expected := released(text, columns)) is not None:
        assert parse_term(text, columns) == expected
        assert parse_term(str(parse_term(text, columns)), columns) == expected


@pytest.mark.slow
@quick
@given(soup | st.text(), st.lists(names, max_size=4))
def test_any_text_gives_a_term_or_an_input_error(text, columns):
    columns = ["x", "y", *columns]
    try:
        term = parse_term(text, columns)
    except InputError as error:
        assert "Example" in str(error) or "such as" in str(error)
    else:
        assert set(term.columns) <= set(columns)
        assert parse_term(str(term), columns) == term


def grow(parts):
    varying = parts.filter(lambda part: not part.is_constant)
    return (
        st.builds(Expression, st.sampled_from("+-*/^"), st.tuples(parts, parts))
        | st.builds(Expression, st.just("neg"), st.tuples(parts))
        | st.builds(call, st.sampled_from(FUNCTIONS), varying, st.sampled_from([1, 2, 9999]))
    )


numbers = (st.sampled_from([1.0, 2.0]) | st.floats(0, 1e300)).map(lambda value: Expression("number", value=abs(value)))
expressions = st.recursive(names.map(column) | st.just(TREND) | numbers, grow, max_leaves=6)


@pytest.mark.slow
@quick
@given(expressions.filter(lambda each: not each.is_constant), st.just("") | names.filter(str.strip), st.data())
def test_a_terms_text_parses_back_whatever_the_columns_are_called(expression, name, data):
    term = Term.of(expression, name)
    columns = list(term.columns)
    for _ in range(3):  # columns called like a stretch of the text that would have done
        text = term.text(columns)
        assert parse_term(text, columns) == term
        start, end = sorted(data.draw(st.integers(0, len(text))) for _ in range(2))
        columns += data.draw(st.sampled_from([[text], [text[start:end]]]))
    assert parse_term(term.text(columns), columns) == term
    tex = re.sub(r"\\[{}]", "", equations(term, [], [term.lagged(1)], 2, True, True))
    assert tex.count("{") == tex.count("}")
