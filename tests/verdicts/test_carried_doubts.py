"""A doubt goes with the data that it concerns: from the reader to the result, and from candidates to their mean."""

import copy
import pickle

import numpy as np
import pandas as pd
import pytest

import nestdash
from nestdash.data.caution import Alert, Caution, prefixed
from nestdash.export import many_latex
from nestdash.export.escaping import paragraph
from tests.verdicts.test_doubts import fitted, monthly, warned


def read_with(cells, column="x"):
    frame = monthly(rows=240).assign(z=np.random.default_rng(5).normal(size=240)).round(3).astype(object)
    frame.loc[frame.index[10 : 10 + len(cells)], column] = cells
    return nestdash.read_table(frame.rename_axis("date").to_csv().encode())


@pytest.mark.parametrize("doubt", [Alert("Look.", ["x"]), Caution("overlap", "Look.", "sbar_adj", "paper")])
def test_a_doubt_is_its_message_and_survives_copying(doubt):
    for each in (pickle.loads(pickle.dumps(doubt)), copy.copy(doubt), copy.deepcopy(doubt)):
        assert (each, type(each), vars(each)) == ("Look.", type(doubt), vars(doubt))
    longer = prefixed("A: ", doubt)
    assert (longer, longer.message, longer.undoes) == ("A: Look.", "A: Look.", doubt.undoes)


@pytest.mark.slow
@pytest.mark.parametrize("cells", [[-999, -999], [-99.99], ["oops"], ["5%"]])
def test_the_readers_doubt_reaches_the_results_that_use_its_column(cells):
    table = read_with(cells)
    (warning,) = table.warnings
    frame = table.frame.iloc[2:].assign(other=1.0)
    elsewhere = nestdash.compare_forecasts(frame["y"], frame["z"], frame["x"], nested=False)
    for result in (fitted(table), fitted(frame), nestdash.compare(frame, "y", [], ["x - z"]), elsewhere):
        assert result.warnings().count(warning) == result.to_text().count(warning) == 1
    assert warning not in nestdash.compare(table, "y", [], ["z"]).to_text()
    screen = nestdash.screen(table, "y", [], ["x", "z"], replications=0)
    assert [bool(each) for each in screen.summary()["remarks"]] == [True, False]
    assert paragraph(warning) in many_latex.table(screen)


def test_a_missing_code_is_found_without_the_reader_and_goes_when_mended():
    frame = read_with([-9999]).frame
    assert "missing_code" in warned(fitted(pd.DataFrame(frame.to_dict())))
    for result in (
        fitted(frame.replace(-9999, np.nan)),
        fitted(frame, start="1992"),
        fitted(frame, exclude=[(1990, 1990)]),
    ):
        assert not warned(result)
    wide = (1000 * monthly()).round()
    wide.iloc[5, 1] = -999
    assert not warned(fitted(wide))


def test_a_harmless_warning_about_the_whole_file_is_a_note():
    table = nestdash.read_table(monthly().sample(frac=1, random_state=0).rename_axis("date").to_csv().encode())
    result = fitted(table)
    assert table.warnings[0] in result.notes and not result.warnings() and result.verdict().outcome == "better"


def test_a_doubt_about_a_long_files_values_concerns_each_series():
    long = monthly().rename_axis("date").reset_index().melt("date", var_name="series").astype({"value": object})
    long.loc[7, "value"] = "oops"
    assert any("oops" in each for each in fitted(nestdash.read_table(long.to_csv(index=False).encode())).warnings())
