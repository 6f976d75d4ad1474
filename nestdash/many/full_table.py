"""The table that a paper on returns prints: each predictor and four pooled forecasts, free and restricted, by period.

It follows Rapach and Zhou's (2013) Tables 6.1 and 6.2.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from nestdash.core.batches import Progress, share_of
from nestdash.core.ols.schemes import first_dependent
from nestdash.data.dataframes import describe_row
from nestdash.data.sample import Sample
from nestdash.errors import InputError
from nestdash.fitting import forecasting
from nestdash.fitting.forecasting import Forecasts
from nestdash.inference import worth, worth_tables
from nestdash.inference.exhibits import Exhibit, attempted
from nestdash.inference.worth_tables import OVERALL
from nestdash.labels import UNDEFINED, format_number
from nestdash.many.blending import Blend, refitted, sample_behind
from nestdash.many.cells import Cells
from nestdash.many.conclusion import listed
from nestdash.pair import comparing
from nestdash.spec.description import Comparison, Reporting

FREE, RESTRICTED = "Unrestricted", "Restricted"
SINK, MEAN, DMSFE, COMPONENT = "Kitchen sink", "Mean forecast", "Discounted MSFE", "First component"
ALONE = "Each p-value is its own cell's, and does not allow for the number of cells."

Scores = dict[tuple[str, str, str], dict[str, float]]  # by restriction, forecast and kind of period


class _Row(NamedTuple):
    restriction: str
    label: str
    forecasts: Forecasts
    sample: Sample


class _Fits:
    """Every row's forecasts of one target, from the table's first shared date. `notes` grow as they are made."""

    def __init__(self, screen: Cells, horizon: int, asked: Reporting, for_investor: bool) -> None:
        if screen.plan.kind != "predictors":
            raise InputError("This table is of candidate predictors of one series, and these rows are not those.")
        if (pool := screen.pools.get(horizon)) is None:
            raise InputError("The rows have no forecasts in common at this horizon. The table's remarks say why.")
        self.results = {label: screen.results[label, horizon] for label in pool.positions}
        self.asked, self.dates, self.floor = asked, pool.mean.forecasts.dates, screen.plan.base.floor
        self.free = pool.mean.blend.members
        self.signs = {label: each.comparison.sign for label, each in self.results.items()}
        self.notes: list[str] = []
        first = sample_behind(next(iter(self.results.values())).forecasts)
        self.target = worth.simple_return(first) if for_investor else None
        if self.target:
            self.notes.append(f"The target is in logs, so every row is refitted on the simple return, {self.target}.")
        for label in asked.flipped if for_investor else ():
            if not (sign := self.signs.get(label)):
                raise InputError(f"“{label}” is not a row with a sign, so that cannot be flipped. Give it one first.")
            self.signs[label] = -sign
        if left := [label for label in screen.plan.labels if label not in self.results]:
            self.notes.append(f"Left out, for the reasons in the table's remarks: {listed(left)}.")

    def _sample(self, label: str, **changes: object) -> tuple[Sample, Comparison]:
        result = self.results[label]
        own = sample_behind(result.forecasts)
        settled = {"target": self.target or result.comparison.target, "own_lags": own.own_lags}
        comparison = Comparison.of(vars(result.comparison) | settled | {"sign": None, "floor": None} | changes)
        assert own.source is not None
        return comparing.sample_of(own.source, comparison), comparison

    @staticmethod
    def _from(first: object, sample: Sample, asked: Comparison, progress: Progress | None = None) -> Forecasts:
        share = (int((sample.forecast_dates < first).sum()) + 1) / sample.design.rows
        return forecasting.forecast(sample, share, scheme=asked.scheme, window=asked.window, progress=progress)

    def _own(self, label: str) -> Forecasts:
        return self._from(self.free[label].dates[0], *self._sample(label)) if self.target else self.free[label]

    def _together(self, components: int, progress: Progress | None) -> Forecasts:
        """One regression on all the predictors, less any that the earlier ones explain; or on their component."""
        terms = list(dict.fromkeys(term for each in self.results.values() for term in each.comparison.extra))
        label, dropped = max(self.results, key=lambda each: self.results[each].n), []
        while True:
            sample, comparison = self._sample(label, extra=terms, components=components, outliers=False)
            target, small, extra = sample.design.pairs()
            position = first_dependent(small + extra, len(target), bool(comparison.intercept))
            if position is None or position < len(small):
                break
            dropped.append(sample.extra[position - len(small)].label)
            del terms[position - len(small)]
        if dropped:
            self.notes.append(f"The kitchen sink omits {listed(dropped)}, which the other predictors explain.")
        return self._from(self.dates[0], sample, comparison, progress)

    def rows(self, progress: Progress | None) -> Iterator[_Row]:
        restricted, members = self.floor is not None or any(self.signs.values()), {}
        for done, (label, sign) in enumerate(self.signs.items()):
            members[label] = free = self._own(label)
            yield _Row(FREE, label, free, sample_behind(free))
            if restricted:
                yield _Row(RESTRICTED, label, refitted(free, sign, self.floor), sample_behind(free))
            if progress is not None:
                progress(done / len(self.signs) / 2)
        asked, first = self.asked, sample_behind(next(iter(members.values())))
        pooled: dict[str, Callable[[], Forecasts | Blend]] = {
            SINK: lambda: self._together(0, None),
            MEAN: lambda: Blend.of(members, self.dates),
            DMSFE: lambda: Blend.of(members, self.dates, None, asked.theta, asked.holdout),
            COMPONENT: lambda: self._together(1, share_of(progress, 1, 2)),
        }
        for name, make in pooled.items() if len(members) > 1 else ():
            label = f"{name} (pooled)" if name in members else name
            try:
                made = make()
            except InputError as refusal:
                self.notes.append(f"{name} is left out. {refusal}")
                continue
            for restriction, floor in [(FREE, None), *[(RESTRICTED, self.floor)] * restricted]:
                if isinstance(made, Blend):
                    yield _Row(restriction, label, replace(made, floor=floor).forecasts(), first)
                else:
                    yield _Row(restriction, label, refitted(made, floor=floor), sample_behind(made))

    def said(self) -> list[str]:
        """The restrictions, the pooled rows and the dates, in words."""
        signed = {
            word: [label for label, each in self.signs.items() if each == sign]
            for word, sign in (("positive", 1), ("negative", -1))
        }
        kept = "; ".join(f"{word} for {listed(labels, 20)}" for word, labels in signed.items() if labels)
        said = [f"Restricted: a slope must be {kept}; otherwise the small model's forecast is used."] * bool(kept)
        said += ["A sign that was chosen from these data looks ahead, and flatters its row."] * bool(kept)
        if self.floor is not None:
            said.append(f"Restricted forecasts are floored at {self.floor:g}; a pooled one after it is pooled.")
        if len(self.results) > 1:
            said.append(
                f"The pooled rows use every predictor: in one regression, by their forecasts' mean or discounted-MSFE "
                f"mean (θ = {self.asked.theta:g}, holdout {self.asked.holdout:,}), or by their principal component."
            )
        return [*said, f"Forecasts from {describe_row(self.dates[0])} to {describe_row(self.dates[-1])}.", *self.notes]


def _scores(
    screen: Cells, horizon: int, asked: Reporting, for_investor: bool, progress: Progress | None
) -> tuple[Scores, list[str]]:
    fits, found = _Fits(screen, horizon, asked, for_investor), Scores()
    for row in fits.rows(progress):
        held = worth.portfolios(row.forecasts, row.sample, **asked.investor) if for_investor else None
        periods = worth_tables.by_period(row.forecasts, row.sample, asked.by, held)
        if not found:
            fits.notes += worth_tables.period_notes(asked.by, periods)
        found |= {(row.restriction, row.label, name): each for name, each in periods.items()}
    if len(sizes := {each["n"] for place, each in found.items() if place[2] == OVERALL}) > 1:
        fits.notes.append(f"The rows have from {min(sizes):,} to {max(sizes):,} forecasts, so compare them with care.")
    return dict(sorted(found.items(), key=lambda each: each[0][0] == RESTRICTED)), fits.said()


def _numbers(scores: Scores) -> pd.DataFrame:
    codes, levels = zip(*(pd.Index(each).factorize() for each in zip(*scores, strict=True)), strict=True)
    index = pd.MultiIndex(levels, codes, names=["restriction", "forecast", "periods"])  # sorted, in the rows' own order
    return pd.DataFrame(list(scores.values()), index)


def _cells(scores: Scores, text: Callable[[Mapping[str, float]], str]) -> pd.DataFrame:
    rows: dict[tuple[str, str], dict[str, str]] = {}
    for (restriction, label, periods), each in scores.items():
        rows.setdefault((restriction, label), {})[periods] = text(each)
    table = pd.DataFrame(list(rows.values()), pd.MultiIndex.from_tuples(list(rows))).fillna(UNDEFINED)
    return table if any(restriction == RESTRICTED for restriction, _ in rows) else table.droplevel(0)


def _lead(scores: Scores, column: str, what: str) -> str:
    """Counts and not a winner: the best of many rows is high by chance."""
    counts = []
    for restriction in (FREE, RESTRICTED):
        values = [
            each[column] for (kind, _, periods), each in scores.items() if (kind, periods) == (restriction, OVERALL)
        ]
        counts += [f"{sum(each > 1e-12 for each in values)} of the {len(values)}"] * bool(values)
    which = (
        f"{counts[0]} unrestricted forecasts, and {counts[1]} restricted" if counts[1:] else f"{counts[0]} forecasts"
    )
    return f"Over all dates, {what} is positive for {which}."


def _accuracy(scores: Mapping[str, float]) -> str:
    p_value = worth_tables.clark_west(scores)
    shown = UNDEFINED if math.isnan(p_value) else "<.001" if p_value < 0.0005 else f"{p_value:.3f}"
    return f"{format_number(100 * scores['r2_oos'], 2)} ({shown})"


def numbers(screen: Cells, horizon: int, asked: Reporting) -> pd.DataFrame:
    scores, notes = _scores(screen, horizon, asked, False, None)
    table = _numbers(scores)
    if asked.rf is not None:
        gains, more = _scores(screen, horizon, asked, True, None)
        table["utility_gain"], notes = _numbers(gains)["utility_gain"], [*notes, *more]
    caution = worth_tables.clark_west_note(screen.pools[horizon].mean.forecasts)
    table.attrs["note"] = " ".join(dict.fromkeys([*notes, caution, ALONE]))
    return table


def exhibits(screen: Cells, horizon: int, asked: Reporting, progress: Progress | None = None) -> list[Exhibit]:
    """The R² with Clark–West's p-values and, given `rf`, the investor's gains."""
    parts = 1 + (with_gains := asked.rf is not None and (horizon == 1 or 1 not in screen.plan.horizons))

    def accuracy(key: str, title: str) -> Exhibit:
        scores, notes = _scores(screen, horizon, asked, False, share_of(progress, 0, parts))
        caution = worth_tables.clark_west_note(screen.pools[horizon].mean.forecasts)
        notes = ["Out-of-sample R² against the small model, in per cent; in parentheses, Clark–West's p-value.", *notes]
        lead = _lead(scores, "r2_oos", "the out-of-sample R²")
        return Exhibit(key, title, lead, _numbers(scores), _cells(scores, _accuracy), (*notes, caution, ALONE))

    def gains(key: str, title: str) -> Exhibit:
        scores, notes = _scores(screen, horizon, asked, True, share_of(progress, 1, parts))
        cells = _cells(scores, lambda each: format_number(each["utility_gain"], 2))
        lead, table = _lead(scores, "utility_gain", "the investor's gain"), _numbers(scores)[["n", "utility_gain"]]
        return Exhibit(key, title, lead, table, cells, (worth_tables.investor_note(asked), *notes))

    several = len(screen.plan.horizons) > 1
    first = attempted(
        "accuracy" + f"_h{horizon}" * several, "Out-of-sample R²" + f" at horizon {horizon}" * several, accuracy
    )
    return [first, attempted("utility", "An investor's gain", gains)] if with_gains else [first]
