"""One horizon's results, on dates that the candidates share.

Only the span of the forecasts is shared. Each candidate is still estimated on all of its own history, and its
`Result.comparison` states the dates, so that `compare` gives the same numbers.
"""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from typing import Any

import pandas as pd

from nestdash.data.caution import Alert
from nestdash.data.dataframes import counted, describe_row
from nestdash.data.sample import Sample
from nestdash.data.time.frequency import infer_frequency
from nestdash.errors import InputError
from nestdash.fitting.forecasting import Split, first_rows
from nestdash.many.plans import Cell
from nestdash.pair import comparing
from nestdash.pair.result import Result

Samples = dict[tuple[int, str], Sample]
NOTABLE_LOSS = 0.1  # the share of forecasts lost to common dates that deserves a warning
MOST = 0.5  # and the share that makes a rejection fragile


@dataclass(frozen=True)
class Loss:
    """Shared dates that keep under half of the longest row's forecasts."""

    kept: int
    own: int  # the longest row's forecasts on its own dates
    cut: list[str]  # the rows that lose a notable share
    short: list[str]  # without these, the longest row would keep most of its own


@dataclass
class Column:
    """The cells at one horizon. A row is in `results` or, with the reason, in `failures`."""

    results: dict[str, Result] = field(default_factory=dict)
    failures: dict[str, str] = field(default_factory=dict)
    remarks: dict[str, list[str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    loss: Loss | None = None

    def fail(self, label: str, reason: str) -> None:
        self.results.pop(label, None)
        self.failures[label] = reason

    def remark(self, label: str, text: str) -> None:
        self.remarks.setdefault(label, []).append(text)


@dataclass(frozen=True)
class _Remembering(Cell):
    """A cell that keeps its samples for another first forecast, by the number of rows that they were built from."""

    samples: Samples = field(default_factory=dict, compare=False)


def fit_cell(frame: pd.DataFrame, cell: Cell, **changes: Any) -> Result:
    comparison = replace(cell.comparison, **changes)
    if not cell.columns:
        samples = cell.samples if isinstance(cell, _Remembering) else {}
        if (key := (len(frame), comparison.key("sample"))) not in samples:
            samples[key] = comparing.sample_of(frame, comparison)
        return comparing.fit(samples[key], comparison)
    names = {str(name): name for name in frame.columns}
    if absent := [name for name in cell.columns if name not in names]:
        raise InputError(f"There is no column “{absent[0]}”.")
    return comparing.judge_series([frame[names[name]] for name in cell.columns], comparison)


def frequency_of(result: Result) -> str:
    sample = result.forecasts.sample
    return "" if sample is None else sample.frequency


def usual_frequency(results: Mapping[str, Result]) -> str:
    """That of most rows; in a tie, that of the row with the most forecasts."""
    by_length = sorted(results.values(), key=lambda each: -each.n)
    return Counter(map(frequency_of, by_length)).most_common(1)[0][0]


def _end_of(last: pd.Timestamp, dates: pd.Index) -> date:
    """The day to cut at. A period dated by its first day needs a faster column's values up to its last."""
    if last.day == 1 and (dates.day == 1).all():  # type: ignore[attr-defined]
        months = {"monthly": 1, "quarterly": 3, "half-yearly": 6, "annual": 12}.get(infer_frequency(dates).name)
        if months:
            return (last + pd.DateOffset(months=months)).date() - timedelta(days=1)
    return last.date()


def _by_day(dates: pd.Index) -> bool:
    """Whether a comparison's dates can single out these rows. Otherwise the table itself is cut."""
    return infer_frequency(dates).name not in ("undated", "intraday")


def _ending_at(frame: pd.DataFrame, cell: Cell, result: Result, last: Any) -> Result:
    dates = result.forecasts.dates
    if dates[-1] <= last:
        return result
    if _by_day(dates):
        return fit_cell(frame, cell, end=_end_of(last, dates))
    return fit_cell(frame.loc[:last], cell)


def _starting_at(frame: pd.DataFrame, cell: Cell, result: Result, first: Any) -> Result:
    forecasts = result.forecasts
    if forecasts.dates[0] >= first:
        return result
    cell = replace(cell, comparison=result.comparison)
    if _by_day(forecasts.dates):
        return fit_cell(frame, cell, **{"start" if cell.columns else "first_forecast": first.date()})
    frame = frame.loc[: forecasts.dates[-1]]
    if forecasts.sample is None:  # emptied and not dropped, so that undated rows keep their numbers
        return fit_cell(frame.loc[first:].reindex(frame.index), cell)
    return fit_cell(frame, cell, pi0=_share(forecasts.sample, first))


def _share(sample: Sample, first: Any) -> float:
    """A π₀ at which the forecasts start at this row: if possible, a step of the slider."""
    k0, rows = int(sample.forecast_dates.searchsorted(first)) + 1, sample.design.rows
    on_slider = round(k0 / rows, 2)
    return on_slider if abs(on_slider * rows - k0) < 0.49 else k0 / rows


def splits_at(samples: Mapping[str, Sample], pi0s: Sequence[float], common_dates: bool) -> dict[str, list[Split]]:
    """Where `fit_column` would start each of these rows at each π₀, found without a fit."""
    if not common_dates:
        return {label: list(pi0s) for label in samples}
    own = {
        label: each.forecast_dates[(first_rows(each, pi0s) - 1).clip(0, len(each.design.origins) - 1)].tolist()
        for label, each in samples.items()
    }
    latest = [max(each) for each in zip(*own.values(), strict=True)]

    def splits(sample: Sample, firsts: list[Any]) -> list[Split]:
        by_day = _by_day(sample.forecast_dates)
        return [
            pi0 if first == shared else shared.date() if by_day else _share(sample, shared)
            for pi0, first, shared in zip(pi0s, firsts, latest, strict=True)
        ]

    return {label: splits(samples[label], firsts) for label, firsts in own.items()}


def _shared(
    frame: pd.DataFrame, cells: Mapping[str, Cell], own: Mapping[str, Result]
) -> tuple[dict[str, Result], list[str]]:
    """The results from the latest first forecast to the earliest last one, and the rows that set those bounds."""
    lasts = {label: each.forecasts.dates[-1] for label, each in own.items()}
    last = min(lasts.values())
    ended = {label: _ending_at(frame, cells[label], each, last) for label, each in own.items()}
    firsts = {label: each.forecasts.dates[0] for label, each in ended.items()}
    first = max(firsts.values())
    shared = {label: _starting_at(frame, cells[label], each, first) for label, each in ended.items()}
    early, late = last < max(lasts.values()), first > min(firsts.values())
    return shared, [label for label in own if (early and lasts[label] == last) or (late and firsts[label] == first)]


def _shortening_note(results: Mapping[str, Result], own: Mapping[str, Result], culprits: list[str]) -> str:
    culprits = sorted(culprits, key=lambda label: own[label].n)
    longest = max(results, key=lambda label: own[label].n)
    forecasts, before = results[longest].forecasts, own[longest].n
    named = [f"“{label}”" for label in culprits[:2]] + [f"{len(culprits) - 2} more"] * (len(culprits) > 2)
    who = f"{named[0]} shortens" if len(named) == 1 else f"{', '.join(named[:-1])} and {named[-1]} shorten"
    note = (
        f"{who} the shared dates to {counted(forecasts.n, 'forecast')}, from {describe_row(forecasts.dates[0])} to "
        f"{describe_row(forecasts.dates[-1])}. On their own dates, the rows have up to {before:,}."
    )
    return Alert(note) if forecasts.n < (1 - NOTABLE_LOSS) * before else note


def _loss(results: Mapping[str, Result], own: Mapping[str, Result]) -> Loss | None:
    longest = max(results, key=lambda label: own[label].n)
    dates = own[longest].forecasts.dates
    if results[longest].n >= (1 - MOST) * len(dates):
        return None
    spans = {label: own[label].forecasts.dates[[0, -1]] for label in results}
    covered = {label: (dates >= first) & (dates <= last) for label, (first, last) in spans.items()}
    shared, short = covered[longest], []
    for label in sorted(covered, key=lambda label: -covered[label].sum()):
        if (shared & covered[label]).mean() > 1 - MOST:
            shared = shared & covered[label]
        else:
            short.append(label)
    cut = [label for label, each in results.items() if each.n < (1 - NOTABLE_LOSS) * own[label].n]
    return Loss(results[longest].n, len(dates), cut, short[::-1])


def _share_dates(frame: pd.DataFrame, cells: Mapping[str, Cell], column: Column) -> None:
    usual = usual_frequency(column.results)
    for label, result in list(column.results.items()):
        if (frequency := frequency_of(result)) != usual:
            remedy = "Test it separately, or give each row its own dates (common_dates=False)."
            column.fail(label, f"This comparison is {frequency} and the others are {usual}. {remedy}")
    while True:  # one row alone is never refitted, so this ends
        try:
            shared, culprits = _shared(frame, cells, column.results)
            break
        except InputError:
            label = min(column.results, key=lambda label: column.results[label].n)
            since, until = map(describe_row, column.results[label].forecasts.dates[[0, -1]])
            column.fail(
                label,
                f"Its forecasts, from {since} to {until}, have too few dates in common with the others'. "
                "Give each row its own dates (common_dates=False).",
            )
    if culprits:
        column.notes.append(_shortening_note(shared, column.results, culprits))
        column.loss = _loss(shared, column.results)
    column.results, most = shared, max(each.n for each in shared.values())
    for label, result in shared.items():
        if label in culprits:
            column.remark(label, "shortens the shared dates")
        if result.n < most:
            column.remark(label, f"lacks {most - result.n:,} of the shared dates")


def fit_column(
    frame: pd.DataFrame,
    cells: Mapping[str, Cell],
    common_dates: bool,
    step: Callable[[], None],
    samples: Samples | None = None,
) -> Column:
    """`frame` is in time order, and `step` is called before each cell. The frame's `samples` are added to."""
    column, samples = Column(), {} if samples is None else samples
    cells = {label: _Remembering(cell.comparison, cell.columns, samples) for label, cell in cells.items()}
    for label, cell in cells.items():
        step()
        try:
            column.results[label] = fit_cell(frame, cell)
        except InputError as error:
            column.fail(label, str(error))
    if column.results and common_dates:
        _share_dates(frame, cells, column)
    elif column.results:
        usual = usual_frequency(column.results)
        for label, result in column.results.items():
            if frequency_of(result) != usual:
                column.remark(label, f"{frequency_of(result)}, so its horizon counts other periods")
        if len({tuple(each.forecasts.dates[[0, -1]]) for each in column.results.values()}) > 1:
            column.notes.append("The rows' forecasts cover different dates, so their R² cannot be compared.")
    return column
