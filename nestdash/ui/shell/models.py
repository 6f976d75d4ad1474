"""The models that the settings ask for, and the steps from a dataset to a result."""

from contextlib import nullcontext
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd
import streamlit as st

from nestdash.data import roles
from nestdash.data.examples import EXAMPLES
from nestdash.data.fred.currencies import CURRENCIES, series_name
from nestdash.data.headings import HORIZON
from nestdash.data.sample import Sample
from nestdash.data.terms import Term, parse_term
from nestdash.errors import InputError
from nestdash.export.analysis import Dataset
from nestdash.pair import comparing
from nestdash.pair.result import Result
from nestdash.spec import kinds
from nestdash.spec.description import OPTIONS, Comparison
from nestdash.ui.cached import fits
from nestdash.ui.shell import carrying, state
from nestdash.ui.shell.parameters import COLUMNS, MODEL
from nestdash.ui.shell.progress import progress_bar
from nestdash.ui.shell.text import literal

DATES = tuple(name for name, option in OPTIONS.items() if isinstance(option.kind, kinds.Day | kinds.Periods))


@dataclass(frozen=True)
class Model(Comparison):
    """A comparison and, for forecasts made elsewhere, the `columns` that hold them or their errors."""

    columns: tuple[str, ...] = ()

    @property
    def comparison(self) -> Comparison:
        return Comparison.of(vars(self))

    @property
    def terms(self) -> dict[str, Any]:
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


def is_dated(dataset: Dataset) -> bool:
    return isinstance(dataset.frame.index, pd.DatetimeIndex)


def takes_dates(dataset: Dataset) -> bool:
    """Whether to show the boxes for dates: also for undated rows, while a link's dates are there to be emptied."""
    return is_dated(dataset) or any(map(state.get, DATES))


def _fall_back(problem: str, names: tuple[str, ...], what: str = "models") -> None:
    """After a change of data, settings that no longer fit go quietly. A link's stay, for the right file."""
    if st.session_state.get("data_changed"):
        state.reset(*names)
        state.publish()
    else:
        st.warning(literal(f"The {what} asked for do not fit this data, so the default ones are used. {problem}"))


def _columns(dataset: Dataset) -> tuple[str, ...]:
    names = COLUMNS[kind(dataset)]
    if len(dataset.columns) < len(names):
        raise InputError(
            f"This needs {len(names)} columns of numbers, and the file has {len(dataset.columns)}. "
            "Upload another file, or treat this one as a table of series."
        )
    if missing := [state.get(name) for name in names if state.get(name) not in (None, *dataset.columns)]:
        _fall_back(f"There is no column “{missing[0]}”.", names)
    asked = [None if missing else state.get(name) for name in names]
    return tuple(column or default for column, default in zip(asked, dataset.columns, strict=False))


def _own_horizon(dataset: Dataset, columns: tuple[str, ...]) -> dict[str, Any]:
    """The horizon, if the columns are of a file that gives it."""
    found = {horizon for horizon in map(roles.horizon_of, columns) if horizon is not None}
    if len(found) > 1:
        raise InputError(f"{', '.join(columns)} are of different horizons. Choose columns of one horizon.")
    if columns and not found and state.get("horizon") == 1:
        found = {dataset.frame.attrs.get(HORIZON, 1)}
    return {"horizon": roles.periods_ahead(*found)} if found else {}


def _terms(dataset: Dataset) -> dict[str, Any]:
    default = _suggested(dataset).terms
    asked = {name: default[name] if state.get(name) is None else state.get(name) for name in MODEL}
    try:
        target, small, extra = _canonical(asked, dataset)
    except InputError as error:
        _fall_back(str(error), tuple(MODEL))
        target, small, extra = _canonical(default, dataset)
    return {"target": target, "small": small, "extra": extra}


def _canonical(terms: dict, dataset: Dataset) -> tuple[str, tuple[str, ...], tuple[str, ...]]:
    columns = dataset.columns
    target = parse_term(terms["target"], columns)
    if target.column is None:
        raise InputError("The target cannot be the trend.")
    small, extra = (
        dict.fromkeys(str(parse_term(each, columns)) for each in terms[name]) for name in ("small", "extra")
    )
    return str(target), tuple(small), tuple(extra)


def _options(dataset: Dataset, fitted: bool) -> dict[str, Any]:
    """The settings that apply to this data, apart from the terms."""
    names = set(Comparison().arguments(fitted=fitted)) - set(MODEL)
    if dataset.loader == "load_fred":  # cut before sampling; a second cut could drop a period dated by its first day
        names -= {"start", "end"}
    if not is_dated(dataset):
        if any(state.get(name) for name in names.intersection(DATES)):
            _fall_back("Its rows have no dates.", DATES, "dates")
        names -= set(DATES)
    return {name: state.get(name) for name in names}


def chosen(dataset: Dataset) -> Model:
    fitted, session = kind(dataset) == "series", st.session_state
    with st.container():  # the place for a notice
        if fitted and session.get("data_changed"):
            carrying.carry_over(dataset, _suggested(dataset).terms)
        subject = _terms(dataset) if fitted else {"columns": _columns(dataset)}
        model = Model(**subject, **_options(dataset, fitted) | _own_horizon(dataset, subject.get("columns", ())))
    session.pop("data_changed", None)
    carrying.remember(dataset, model.terms)
    return model


def focused(dataset: Dataset, model: Model) -> Dataset:
    """Of several FRED series, name the target's and give the sources of those that the models use."""
    if dataset.loader != "load_fred":
        return dataset
    terms = [parse_term(each, dataset.columns) for each in (model.target, *model.small, *model.extra)]
    used = [column for term in terms for column in term.columns]
    used += dataset.columns if model.components and not model.extra else []
    sources = dict(zip(dataset.columns, dataset.provenance, strict=True))
    provenance = tuple(sources[column] for column in dict.fromkeys(used))
    return replace(dataset, title=series_name(used[0]), provenance=provenance)


def sample_key(dataset: Dataset, model: Model) -> str:
    return f"{dataset.key} {model.columns} {model.key('sample')}"


def errors_key(dataset: Dataset, model: Model) -> str:
    """Names everything that the forecast errors and their σ depend on."""
    return f"{dataset.key} {model.columns} {model.key('variance')}"


def sample_of(dataset: Dataset, model: Model) -> Sample:
    return fits.sample(sample_key(dataset, model), lambda: comparing.sample_of(dataset.frame, model.comparison))


def _fit(dataset: Dataset, model: Model) -> Result:
    if model.columns:
        return comparing.judge_series([dataset.frame[name] for name in model.columns], model.comparison)
    return comparing.fit(sample_of(dataset, model), model.comparison)


def _fit_slowly(dataset: Dataset, model: Model) -> Result:
    once, sample = fits.slow(errors_key(dataset, model)), sample_of(dataset, model)
    with (
        nullcontext(lambda _: None)
        if once.done
        else progress_bar("Estimating the components at each origin…") as report
    ):
        return once.get(lambda: comparing.fit(sample, model.comparison, report), report)


def result_of(dataset: Dataset, model: Model) -> Result:
    """Moving λ or τ₀ refits nothing, and moving π₀ re-reads nothing."""
    if model.components:
        return _fit_slowly(dataset, model).retune(**vars(model.tuning))
    return fits.untuned(errors_key(dataset, model), lambda: _fit(dataset, model)).retune(**vars(model.tuning))
