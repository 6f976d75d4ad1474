"""What a table is to hold: a comparison for each cell, and the call that asks for it."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any, Literal

import pandas as pd
from pandas.api.types import is_string_dtype

from nestdash.data.fred.currencies import CURRENCIES, series_name
from nestdash.data.headings import HORIZON, said
from nestdash.data.roles import at_horizon, horizon_of, name_of, of_its_series, periods_ahead
from nestdash.data.terms import parse_term, transformed
from nestdash.errors import InputError
from nestdash.spec import checks
from nestdash.spec.description import MAX_HORIZON, Comparison
from nestdash.spec.kinds import Terms

MAX_CELLS = 2_000

Candidate = str | Iterable[str]
Candidates = str | Iterable[Candidate] | Mapping[str, Candidate]
Horizons = int | Iterable[int] | None
Place = tuple[str, int]  # a row's label and a horizon

_NO_FORECAST = re.compile(r"horizon|h|step|lead|.+[-_ ](lo|hi|lower|upper)([-_ ]?\d+)?", re.IGNORECASE)


@dataclass(frozen=True)
class Cell:
    """One comparison. `columns` hold forecasts made elsewhere: (actual, benchmark, rival), or two series of errors."""

    comparison: Comparison
    columns: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Plan:
    """`function` and `arguments` name the call of `nestdash` that makes this table; `base` is what its cells share."""

    kind: Literal["predictors", "targets", "forecasts"]
    noun: str  # what a row is
    base: Comparison
    cells: dict[Place, Cell]
    function: str
    arguments: dict[str, Any]

    @property
    def labels(self) -> list[str]:
        return list(dict.fromkeys(label for label, _ in self.cells))

    @property
    def horizons(self) -> list[int]:
        return sorted({horizon for _, horizon in self.cells})

    @property
    def common_dates(self) -> bool:
        return bool(self.arguments["common_dates"])

    @property
    def key(self) -> str:
        """Names everything but the data that the table depends on."""
        return repr((self.function, self.arguments))


def _base(options: Mapping[str, Any], fitted: bool, *taken: str) -> Comparison:
    known = [name for name in Comparison().arguments(fitted=fitted) if name not in taken]
    for name in options:
        if name not in known:
            raise InputError(f"There is no option “{name}” for this table. Choose from: {', '.join(known)}.")
    return Comparison(**options)


def _horizons(horizons: Horizons, base: Comparison, in_file: Sequence[int] = ()) -> list[int]:
    """Whole numbers from 1, or any that the file has, such as −1 or 0.5."""
    listed = [horizons] if isinstance(horizons, str) or not isinstance(horizons, Iterable) else list(horizons)
    if not listed:
        raise InputError("There are no horizons. Give at least one, as in horizons=[1, 12].")
    own = {step for step in in_file for each in listed if isinstance(each, Real) and each == step}
    others = (each for each in listed if each is not None and not (isinstance(each, Real) and each in own))
    steps = sorted({*own, *(checks.whole("A horizon", each, 1, MAX_HORIZON) for each in others)})
    if base.horizon == 1:
        return steps or [1]
    if steps not in ([], [1], [base.horizon]):
        raise InputError("Both horizon and horizons are given. Give horizons alone.")
    return [base.horizon]


def _check_size(rows: int, horizons: int) -> None:
    if rows * horizons > MAX_CELLS:
        raise InputError(
            f"The table would have {rows * horizons:,} cells, {rows:,} down and {horizons:,} across, and the limit "
            f"is {MAX_CELLS:,}. Choose fewer candidates or horizons."
        )


def _grid(rows: Mapping[str, Comparison], horizons: Sequence[int]) -> dict[Place, Cell]:
    _check_size(len(rows), len(horizons))
    return {(label, step): Cell(replace(row, horizon=step)) for label, row in rows.items() for step in horizons}


def _arguments(base: Comparison, fitted: bool, common_dates: object, **leading: Any) -> dict[str, Any]:
    """Plain Python, with the options that differ from their defaults."""
    changed = {name: value for name, value in base.keywords(fitted).items() if name in base.changes()}
    if "horizons" in leading:
        changed.pop("horizon", None)
    return leading | changed | {"common_dates": checks.flag("common_dates", common_dates)}


def _label(term: str, columns: Collection[str]) -> str:
    try:
        return parse_term(term, columns).name or term
    except InputError:  # which its row will tell
        return term


def labelled(candidates: Candidates, columns: Collection[str]) -> dict[str, tuple[str, ...]]:
    """Each row's terms, by its label."""
    if isinstance(candidates, Mapping) or (isinstance(candidates, pd.Series) and is_string_dtype(candidates.index)):
        given = [(str(name), terms) for name, terms in candidates.items()]
    elif isinstance(candidates, str) or hasattr(candidates, "shape") or not isinstance(candidates, Iterable):
        given = [("", term) for term in Terms().check("candidates", candidates)]
    else:
        given = [("", terms) for terms in candidates]
    if not given:
        raise InputError("There are no candidates. Give at least one column or formula.")
    _check_size(len(given), 1)
    rows: dict[str, tuple[str, ...]] = {}
    for name, candidate in given:
        terms = Terms().check("A candidate", candidate)
        label = name or ", ".join(_label(term, columns) for term in terms)
        if not label:
            raise InputError("A candidate is empty. Give each a column or a formula.")
        if rows.setdefault(label, terms) != terms:
            raise InputError(f"Two different candidates are called “{label}”. Give each a name of its own.")
    return rows


def _check_shared_terms(base: Comparison, columns: Collection[str]) -> None:
    if not base.target:
        raise InputError("There is no target. Name the column or formula to forecast.")
    for term in (base.target, *base.small, *base.extra):
        parse_term(term, columns)


def every_column(columns: Collection[str], small: Iterable[str], transform: str = "level") -> list[str]:
    """As candidates, each column under one transform or "coded", unless the small model has it already."""
    taken = {parse_term(term, columns).expression for term in small}
    terms = (transformed(column, transform, columns) for column in columns)
    return [term.text(columns) for term in terms if term.expression not in taken]


def small_terms(comparison: Comparison) -> list[str]:
    """The small model's terms, with the target's latest value if that is among its own lags."""
    return [*comparison.small, *[comparison.target] * bool(comparison.own_lags)]


def of_predictors(
    columns: Collection[str], candidates: Candidates, horizons: Horizons, common_dates: bool, **options: Any
) -> Plan:
    """Each candidate is added in turn to the small model. `sign` may map the rows' labels to their own."""
    signs = dict(options.pop("sign")) if isinstance(options.get("sign"), Mapping | pd.Series) else {}
    base = _base(options, True, "extra")
    _check_shared_terms(base, columns)
    rows, steps = labelled(candidates, columns), _horizons(horizons, base)
    plain = {label: terms[0] if len(terms) == 1 else list(terms) for label, terms in rows.items()}
    unnamed = all(isinstance(term, str) and _label(term, columns) == label for label, term in plain.items())
    listed = list(plain.values()) if unnamed else plain
    leading: dict[str, Any] = {
        "target": base.target,
        "small": list(base.small),
        "candidates": listed,
        "horizons": steps,
    }
    if absent := [label for label in signs if label not in rows]:
        raise InputError(f"“{absent[0]}” has a sign, and is no row. Choose from: {', '.join(list(rows)[:20])}.")
    models = {label: replace(base, extra=terms, sign=signs.get(label, base.sign)) for label, terms in rows.items()}
    leading |= {"sign": {label: models[label].sign for label in signs}} if signs else {}
    arguments = _arguments(base, True, common_dates, **leading)
    return Plan("predictors", "predictor", base, _grid(models, steps), "screen", arguments)


def of_targets(
    columns: Collection[str], targets: Iterable[str] | None, horizons: Horizons, common_dates: bool, **options: Any
) -> Plan:
    """Each of `targets` takes in turn the place of the target's column, throughout both models."""
    base = _base(options, True)
    _check_shared_terms(base, columns)
    if (old := parse_term(base.target, columns).column) is None:
        raise InputError("The target cannot be the trend. Choose a column to forecast.")
    read = {name for term in (base.target, *base.small, *base.extra) for name in parse_term(term, columns).columns}
    chosen = Terms().check("targets", targets) or [name for name in columns if name == old or name not in read]
    _check_columns(chosen, columns)

    def swapped(terms: Iterable[str], new: str) -> tuple[str, ...]:
        return tuple(parse_term(term, columns).with_column(old, new).text(columns) for term in terms)

    rows = {
        series_name(new): replace(
            base, target=swapped([base.target], new)[0], small=swapped(base.small, new), extra=swapped(base.extra, new)
        )
        for new in chosen
    }
    steps, noun = _horizons(horizons, base), "currency" if set(chosen) <= set(CURRENCIES) else "series"
    leading = {"target": base.target, "small": list(base.small), "extra": list(base.extra), "targets": list(chosen)}
    arguments = _arguments(base, True, common_dates, **leading, horizons=steps)
    return Plan("targets", noun, base, _grid(rows, steps), "screen_targets", arguments)


def _check_columns(names: Iterable[str], columns: Collection[str]) -> None:
    for name in names:
        if name not in columns:
            listed = ", ".join(list(columns)[:12]) + ", …" * (len(columns) > 12)
            raise InputError(f"There is no column “{name}”. Choose from: {listed}.")


def forecast_names(columns: Iterable[str]) -> dict[str, dict[int | None, str]]:
    """For each name, its column at each horizon; at None, if the column does not say."""
    names: dict[str, dict[int | None, str]] = {}
    for column in columns:
        names.setdefault(name_of(column), {})[horizon_of(column)] = column
    return names


def rivals_among(columns: Iterable[str], taken: Iterable[str]) -> list[str]:
    """The names of the other columns, but for counters and the ends of intervals."""
    fixed, names = forecast_names(taken), forecast_names(columns)
    others = [name for name in names if name not in fixed and not _NO_FORECAST.fullmatch(name)]
    first, *rest = fixed
    own = of_its_series(first, names, [*rest, *others])
    return [name for name in others if name in own] if len(fixed) > 1 and {*rest} <= {*own} else others


def of_forecasts(
    columns: Collection[str],
    actual: str | None,
    benchmark: str,
    rivals: Iterable[str] | None,
    horizons: Horizons,
    common_dates: bool,
    **options: Any,
) -> Plan:
    """Each rival against the benchmark. Without `actual`, the columns hold errors."""
    base, names = _base(options, False), forecast_names(columns)

    def named(role: str, given: Any) -> list[str]:
        return list(dict.fromkeys(name_of(each) for each in Terms().check(role, given)))

    fixed = [*named("actual", actual), *named("benchmark", [benchmark])]
    others = rivals_among(columns, fixed)
    chosen = [name for name in named("rivals", rivals) if name not in fixed] if rivals is not None else others
    _check_columns([*fixed, *chosen], names)
    if len(set(fixed)) < len(fixed):
        raise InputError(f"“{fixed[0]}” is both the outcome and the benchmark. Choose two different columns.")
    if not chosen:
        raise InputError("There is no forecast to compare with the benchmark. Name at least one other column.")
    in_file = sorted({step for name in (fixed[-1], *chosen) for step in names[name] if step is not None})
    steps = in_file if in_file and horizons is None and base.horizon == 1 else _steps(horizons, base, in_file)
    if not in_file and steps == [1]:
        steps = [periods_ahead(said(columns, HORIZON) or 1)]
    _check_size(len(chosen), len(steps))

    def column(name: str, step: int) -> str:
        return names[name].get(step) or names[name].get(None) or at_horizon(name, step)

    def cell(rival: str, step: int) -> Cell:
        return Cell(replace(base, horizon=periods_ahead(step)), tuple(column(name, step) for name in (*fixed, rival)))

    cells = {(rival, step): cell(rival, step) for rival in chosen for step in steps}
    leading: dict[str, Any] = dict(zip(("actual", "benchmark")[-len(fixed) :], fixed, strict=True))
    leading |= {"rivals": chosen, "horizons": None if steps == in_file else steps}
    function = "screen_errors" if actual is None else "screen_forecasts"
    return Plan("forecasts", "forecast", base, cells, function, _arguments(base, False, common_dates, **leading))


def _steps(horizons: Horizons, base: Comparison, in_file: list[int]) -> list[int]:
    steps = _horizons(horizons, base, in_file)
    if not in_file and len(steps) > 1:
        raise InputError(
            "These forecasts are for one horizon. Give that one, or a long file with a column of horizons or cutoffs."
        )
    if in_file and (absent := [step for step in steps if step not in in_file]):
        raise InputError(f"There are no forecasts at horizon {absent[0]}. Choose from: {', '.join(map(str, in_file))}.")
    return steps
