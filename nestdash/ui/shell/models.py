"""The models that the settings ask for, and the steps from a dataset to a result."""

from dataclasses import dataclass, replace

import streamlit as st

from nestdash import forecasting
from nestdash.analysis import Dataset
from nestdash.core.statistics import Tuning
from nestdash.data.examples import EXAMPLES
from nestdash.data.fred.currencies import CURRENCIES, series_name
from nestdash.data.sample import Sample, build_sample
from nestdash.data.terms import Term, parse_term
from nestdash.errors import InputError
from nestdash.result import Result
from nestdash.ui.cached import results
from nestdash.ui.shell import state
from nestdash.ui.shell.parameters import COLUMNS, MODEL
from nestdash.ui.shell.text import literal


@dataclass(frozen=True)
class Model:
    """Terms to fit; or, for uploaded errors or forecasts, the `columns` that hold them."""

    target: str = ""
    small: tuple[str, ...] = ()
    extra: tuple[str, ...] = ()
    horizon: int = 1
    intercept: bool = True
    columns: tuple[str, ...] = ()

    @property
    def terms(self) -> dict[str, object]:
        """As settings."""
        return {"target": self.target, "small": list(self.small), "extra": list(self.extra)}


def _suggested(dataset: Dataset) -> Model:
    """An example's own models; for a currency, the paper's; otherwise a place to start."""
    first, *others = dataset.columns
    if dataset.loader == "load_example":
        example = EXAMPLES[dataset.arguments[0]]
        return Model(example.target, example.small, example.extra)
    if first in CURRENCIES:
        return Model(f"dlog({first})", (), (f"log({first})",))
    if dataset.loader == "load_fred":
        change = str(Term(first, "diff"))
        return Model(change, (change,), (str(Term(others[0], "diff")) if others else first,))
    return Model(first, (), (others[0] if others else first,))


def kind(dataset: Dataset) -> str:
    return state.get("kind") if dataset.private else "series"


def _fall_back(problem: str, names: tuple[str, ...]) -> None:
    """After a change of data, settings that no longer fit go quietly. A link's stay, for the right file."""
    if st.session_state.get("data_changed"):
        state.reset(*names)
        state.publish()
    else:
        st.warning(literal(f"The models asked for do not fit this data, so the default ones are shown. {problem}"))


def _columns(dataset: Dataset) -> Model:
    names = COLUMNS[kind(dataset)]
    if len(dataset.columns) < len(names):
        raise InputError(
            f"This needs {len(names)} columns of numbers, and the file has {len(dataset.columns)}. "
            "Upload another file, or treat this one as a table of series."
        )
    if missing := [state.get(name) for name in names if state.get(name) not in (None, *dataset.columns)]:
        _fall_back(f"There is no column “{missing[0]}”.", names)
    asked = [None if missing else state.get(name) for name in names]
    columns = tuple(column or default for column, default in zip(asked, dataset.columns, strict=False))
    return Model(horizon=state.get("horizon"), columns=columns)


def _terms(dataset: Dataset) -> Model:
    default = _suggested(dataset).terms
    asked = {name: default[name] if state.get(name) is None else state.get(name) for name in MODEL}
    try:
        target, small, extra = _canonical(asked, dataset)
    except InputError as error:
        _fall_back(str(error), tuple(MODEL))
        target, small, extra = _canonical(default, dataset)
    return Model(target, small, extra, state.get("horizon"), state.get("intercept"))


def _canonical(terms: dict, dataset: Dataset) -> tuple[str, tuple[str, ...], tuple[str, ...]]:
    columns = dict.fromkeys(dataset.columns)
    target = parse_term(terms["target"], columns)
    if target.column is None:
        raise InputError("The target cannot be the trend.")
    small, extra = (
        dict.fromkeys(str(parse_term(each, columns)) for each in terms[name]) for name in ("small", "extra")
    )
    return str(target), tuple(small), tuple(extra)


def chosen(dataset: Dataset) -> Model:
    with st.container():  # the place for a notice
        model = _terms(dataset) if kind(dataset) == "series" else _columns(dataset)
    st.session_state.pop("data_changed", None)
    return model


def focused(dataset: Dataset, model: Model) -> Dataset:
    """Of several FRED series, name the target's and give the sources of those that the models use."""
    if dataset.loader != "load_fred":
        return dataset
    used = [parse_term(each, dataset.columns).column for each in (model.target, *model.small, *model.extra)]
    sources = dict(zip(dataset.columns, dataset.provenance, strict=True))
    provenance = tuple(sources[column] for column in dict.fromkeys(used) if column is not None)
    return replace(dataset, title=series_name(str(used[0])), provenance=provenance)


def sample_of(dataset: Dataset, model: Model) -> Sample:
    return build_sample(dataset.frame, model.target, model.small, model.extra, model.horizon, model.intercept)


def _fit(dataset: Dataset, model: Model) -> Result:
    columns = [dataset.frame[name] for name in model.columns]
    if not columns:
        sample = results.sample(sample_key(dataset, model), lambda: sample_of(dataset, model))
        forecasts = forecasting.forecast(sample, state.get("pi0"))
    elif len(columns) == 2:
        forecasts = forecasting.from_errors(columns[0], columns[1], model.horizon)
    else:
        forecasts = forecasting.from_forecasts(columns[0], columns[1], columns[2], model.horizon)
    return Result.of(forecasts, Tuning(), state.get("variance"), state.get("lags"))


def sample_key(dataset: Dataset, model: Model) -> str:
    return f"{dataset.key} {model!r}"


def errors_key(dataset: Dataset, model: Model) -> str:
    """Names everything that the forecast errors and their σ depend on."""
    return f"{sample_key(dataset, model)} {state.get('pi0')} {state.get('variance')} {state.get('lags')}"


def result_of(dataset: Dataset, model: Model) -> Result:
    """Moving λ or τ₀ refits nothing, and moving π₀ re-reads nothing."""
    return results.untuned(errors_key(dataset, model), lambda: _fit(dataset, model)).retune(**vars(state.tuning()))
