"""A table of many comparisons as LaTeX, a workbook and a script."""

import io
import re
import zipfile

import pandas as pd
import pytest

import nestdash
from benchmarks.many import useless
from nestdash.export import many_files, many_latex
from nestdash.export.analysis import Dataset
from tests.support.pdflatex import assert_fits_an_article, needs_pdflatex

AWKWARD = ["=1+1", r"[b] 50% \input{x} & $_#", "*" + "W" * 90, "Größe 日本"]


def table_of(names, horizons, draws=19):
    frame = useless(200, len(names), 0)
    frame["y"] += frame["x1"].shift(1)
    return nestdash.screen(frame, "y", [], dict(zip(names, frame.columns[1:], strict=True)), horizons, draws)


@pytest.mark.slow
@needs_pdflatex
@pytest.mark.parametrize(
    ("names", "horizons", "size"),
    [
        *(
            (
                [f"log(12-month moving sum of S&P 500 dividends / S&P 500 index) {j}" for j in range(14)],
                [1, 3, 6, 12],
                size,
            )
            for size in ("10pt", "12pt")
        ),
        (AWKWARD, [1, 2], "11pt"),
        ([f"x{j}" for j in range(60)], [1], "12pt"),
        (["DP", "TBL"], range(1, 13), "12pt"),
    ],
)
def test_the_latex_fits_the_page(names, horizons, size, tmp_path):
    assert_fits_an_article(many_latex.table(table_of(names, horizons)), tmp_path, size)


@pytest.mark.slow
def test_a_papers_table_is_one_float():
    names = [f"log(12-month moving sum of S&P 500 dividends / S&P 500 index) {j}" for j in range(14)]
    assert many_latex.table(table_of(names, [1, 3, 6, 12], 0)).count(r"\begin{table}") == 1


def test_the_stars_follow_the_chosen_p_value():
    table = table_of(["a", "b"], [1], 39)
    r2 = f"{100 * table.result('a').r2_oos:.2f}"
    assert rf"\cell{{{r2}}}{{**}}{{(0.025)}}" in many_latex.table(table)
    by_clark_west = many_latex.table(table, "cw_p_value")
    assert rf"\cell{{{r2}}}{{***}}" in by_clark_west and "Clark and West" in by_clark_west


def test_the_workbook_has_the_numbers_and_no_formula():
    table = table_of(AWKWARD, [1, 2])
    book = many_files.workbook(table)
    sheets = pd.read_excel(io.BytesIO(book), None, engine="calamine")
    assert list(sheets["Results"]["candidate"].unique()) == AWKWARD
    assert list(sheets["Results"]["statistic"]) == pytest.approx(list(table.summary()["statistic"]), rel=1e-14)
    assert sheets["Table"].loc[4, "R² (%), h = 2"] == pytest.approx(100 * table.combination(2).r2_oos)
    with zipfile.ZipFile(io.BytesIO(book)) as archive:
        assert not any(re.search(b"<f[ >]", archive.read(name)) for name in archive.namelist())


@pytest.mark.slow
@pytest.mark.parametrize(
    "make",
    [
        lambda frame: nestdash.screen(
            frame,
            "diff(inflation)",
            [],
            {"'u\n": "unemployment", "b": ["tbill", "trend"]},
            [1, 4],
            29,
            5,
            own_lags=1,
            start="1962",
            exclude="1974",
        ),
        lambda frame: nestdash.screen_targets(
            frame, "diff(tbill)", [], "tbill", ["tbill", "inflation"], replications=0
        ),
        lambda frame: nestdash.screen_forecasts(frame, "tbill", "inflation", nested=False, horizon=2),
    ],
)
def test_the_script_gives_the_same_table(make, capsys):
    frame = nestdash.load_example("inflation").frame
    table, names = make(frame), {}
    exec(many_files.script(table, Dataset("", frame, "", (), (), (), "load_example", ("inflation",))), names)
    pd.testing.assert_frame_equal(names["result"].summary(), table.summary(), check_exact=True)
    assert table.to_text() in capsys.readouterr().out
