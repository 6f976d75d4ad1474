"""Every field of the description survives each way of writing it down. A new field is covered with no edit here."""

import inspect
import json
import os
from dataclasses import FrozenInstanceError, replace
from datetime import date

import pytest

import nestdash
from nestdash.commands import flags, main
from nestdash.data.examples import FILES
from nestdash.export import script, spreadsheets
from nestdash.export.analysis import Analysis, Dataset
from nestdash.spec import description
from nestdash.spec.description import OPTIONS, Comparison

EXAMPLES = {name: option.example for name, option in OPTIONS.items() if option.fitted}
# A sign needs one extra predictor, and no components.
FITTED = Comparison(**EXAMPLES | {"sign": None, "components": 0, "outliers": False})
SIGNED = replace(FITTED, extra=("unemployment",), sign=EXAMPLES["sign"])
FACTORS = Comparison(**EXAMPLES | {"sign": None})
WHOLE = pytest.mark.parametrize("whole", [FITTED, SIGNED, FACTORS], ids=["fitted", "signed", "factors"])
ELSEWHERE = Comparison(**{name: option.example for name, option in OPTIONS.items() if option.elsewhere})
FRAME = nestdash.load_example("inflation").frame
DATASET = Dataset("", FRAME, "", (), (), (), "load_example", ("inflation",))


def as_flags(comparison):
    words = []
    for name, texts in comparison.texts().items():
        if OPTIONS[name].kind is description.FLAG:
            words.append(flags.flag(name if texts == ["true"] else f"no_{name}"))
        else:
            words += [f"{flags.flag(name)}={text}" for text in texts]
    return words


def run_script(analysis):
    names = {}
    exec(script.script(analysis), names)
    return names["result"]


def test_the_examples_cover_every_field():
    assert {name for each in (FITTED, SIGNED, FACTORS, ELSEWHERE) for name in each.changes()} == OPTIONS.keys()


@pytest.mark.parametrize("name", OPTIONS)
def test_a_field_survives_as_text_and_as_a_flag(name):
    option = OPTIONS[name]
    changed = Comparison(**{name: option.example})
    assert Comparison(**{name: option.kind.parse(changed.texts()[name])}) == changed
    assert flags.comparison(main._parser().parse_args(["test", "file", *as_flags(changed)])) == changed


@pytest.mark.parametrize("name", OPTIONS)
def test_a_field_is_an_explicit_keyword_with_the_same_default(name):
    option = OPTIONS[name]
    for function in [nestdash.compare] * option.fitted + [nestdash.compare_errors] * option.elsewhere:
        assert inspect.signature(function).parameters[name].default in (option.default, inspect.Parameter.empty)


@pytest.mark.parametrize("name", OPTIONS)
def test_a_field_changes_the_keys_from_its_own_stage_on(name):
    changed, own = Comparison(**{name: OPTIONS[name].example}), description.STAGES.index(OPTIONS[name].stage)
    differs = [changed.key(stage) != Comparison().key(stage) for stage in description.STAGES]
    assert differs == [position >= own for position in range(len(differs))]


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name, option in OPTIONS.items() if option.fitted])
def test_a_field_shows_in_the_facts_and_the_csv(name):
    whole = replace(FITTED, first_forecast=None) if name == "pi0" else FITTED
    whole = {"sign": SIGNED, "components": replace(FACTORS, outliers=False), "outliers": FACTORS}.get(name, whole)
    whole = replace(whole, variance="nw") if name == "lags" else whole
    other = {"target": "dlog(cpi)", "extra": ("unemployment",)}.get(name, OPTIONS[name].default)
    whole = replace(whole, window=None) if name == "scheme" else whole
    results = [nestdash.compare(FRAME, **each.keywords()) for each in (whole, replace(whole, **{name: other}))]
    assert results[0].facts() != results[1].facts()
    assert name in spreadsheets.results_csv(Analysis(DATASET, results[0], 0.05)).decode().splitlines()[0].split(",")


@pytest.mark.slow
@WHOLE
def test_the_command_runs_the_whole_description(whole, capsys):
    assert main.main(["test", os.fspath(FILES / "us_macro.csv"), *as_flags(whole), "--json"]) == 0
    report = json.loads(capsys.readouterr().out)
    assert Comparison(**report["comparison"]) == whole
    assert report["mse2"] == pytest.approx(nestdash.compare(FRAME, **whole.keywords()).mse2, rel=1e-12)


@pytest.mark.slow
@WHOLE
def test_the_script_runs_the_whole_description(whole):
    result = nestdash.compare(FRAME, **whole.keywords())
    again = run_script(Analysis(DATASET, result, 0.05))
    assert (again.comparison, again.statistics) == (whole, result.statistics)

    result = nestdash.compare_errors(FRAME["inflation"], FRAME["tbill"], **ELSEWHERE.keywords(fitted=False))
    again = run_script(Analysis(DATASET, result, 0.05, ("inflation", "tbill")))
    assert (again.comparison, again.mse2) == (ELSEWHERE, result.mse2)


def test_retuning_changes_the_description():
    assert nestdash.compare(FRAME, **FITTED.keywords()).retune(tau0=0.6).comparison == replace(FITTED, tau0=0.6)


def test_it_is_frozen_and_has_one_form():
    loose = Comparison(small="x", start=1990, end="1999-06", exclude=("2020-03", "2020"), own_lags="BIC", horizon=2.0)
    exclude = ((date(2020, 3, 1), date(2020, 12, 31)),)
    strict = Comparison("", ("x",), (), "bic", date(1990, 1, 1), date(1999, 6, 30), exclude, 2)
    assert loose == strict and hash(loose) == hash(strict)
    with pytest.raises(FrozenInstanceError):
        loose.horizon = 3


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"own_lags": "aic"}, "own_lags.*whole number.*'bic'"),
        ({"own_lags": True}, "own_lags"),
        ({"intercept": "small"}, "intercept.*'large'"),
        ({"scheme": "expanding"}, "recursive, rolling, fixed"),
        ({"cumulative": "yes"}, "True or False"),
        ({"exclude": [("2021", "2020")]}, "first date and then its last"),
        ({"exclude": ["2008", "2020"]}, "one period or two"),
        ({"exclude": [("2020", None)]}, "exclude"),
        ({"first_forecast": "soon"}, "first_forecast"),
        ({"extra": FRAME["cpi"]}, "extra is a Series.*by name"),
        ({"target": FRAME["cpi"]}, "target is a Series"),
    ],
)
def test_bad_values_are_named(options, message):
    with pytest.raises(nestdash.InputError, match=message):
        Comparison(**options)
