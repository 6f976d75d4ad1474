"""The numbers of many comparisons, cell by cell."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache, partial
from itertools import count
from typing import Any, Self

import numpy as np
import pandas as pd

from nestdash.core.batches import Progress
from nestdash.core.statistics import holm, p_value
from nestdash.data.caution import REMARKS, Caution, prefixed
from nestdash.data.dataframes import in_time_order
from nestdash.errors import InputError
from nestdash.inference import resampling
from nestdash.labels import HEADLINE
from nestdash.many import harder, joint_draws
from nestdash.many.harder import STARRED, Subject
from nestdash.many.joint_draws import ANY, MEAN, PValues
from nestdash.many.plans import Place, Plan
from nestdash.many.pooling import Combination, Pool
from nestdash.many.shared_dates import Loss, Samples, fit_column
from nestdash.pair.result import Result
from nestdash.pair.retesting import fewer
from nestdash.spec import checks
from nestdash.spec.description import Reporting
from nestdash.verdicts import survival
from nestdash.verdicts.survival import Trial

MAX_VALUES = 20_000_000  # rows × terms over all cells, whose results are held in memory
COLUMNS = ("n", "r2_oos", "statistic", "p_value", "bootstrap_p_value", "adjusted_p_value", "cw_p_value", "remarks")


def size_of(plan: Plan, rows: int) -> int:
    """Proportional to the memory that the table's results take."""
    lags = plan.base.own_lags if isinstance(plan.base.own_lags, int) else 4
    return rows * sum(len(cell.comparison.small + cell.comparison.extra) + lags + 2 for cell in plan.cells.values())


def notes_by_horizon(notes: Mapping[int, list[str]]) -> list[str]:
    """Each note once. Of those that differ only in their numbers, the first horizon's stands for the rest."""
    found: dict[str, str] = {}
    for horizon, each in notes.items():
        for note in each:
            everywhere = all(note in others for others in notes.values())
            text = note if everywhere else prefixed(f"At horizon {horizon}: ", note)
            found.setdefault(note.partition(" the shared dates")[0], text)
    return list(found.values())


@dataclass(frozen=True, eq=False, repr=False)
class Cells:
    """A table of tests, by (candidate, horizon). A cell is in `results` or, with the reason, in `failures`."""

    plan: Plan
    results: dict[Place, Result]
    failures: dict[Place, str]
    date_remarks: dict[Place, list[str]]
    notes: tuple[str, ...]
    pools: dict[int, Pool]
    replications: int = 0
    seed: int = 0
    resampled: PValues = field(default_factory=PValues)
    pooled: PValues = field(default_factory=PValues)
    losses: dict[int, Loss] = field(default_factory=dict)  # the horizons at which sharing dates costs most of them
    challenged: dict[float, dict[Subject, list[Trial]]] = field(default_factory=dict)  # `trials`, by level

    @classmethod
    def of(
        cls, frame: pd.DataFrame, plan: Plan, progress: Progress | None = None, samples: Samples | None = None
    ) -> Self:
        """Every cell fitted, and no bootstrap yet. `samples` keeps those of this frame, for a table at another π₀."""
        if (size := size_of(plan, len(frame))) > MAX_VALUES:
            raise InputError(
                f"{len(plan.cells):,} cells on {len(frame):,} rows hold {size:,} values, and the limit is "
                f"{MAX_VALUES:,}. Choose fewer candidates or horizons, or fewer rows."
            )
        (frame, notes), done = in_time_order(frame), count()
        found: dict[Place, Result] = {}
        failures: dict[Place, str] = {}
        remarks: dict[Place, list[str]] = {}
        pools: dict[int, Pool] = {}
        said: dict[int, list[str]] = {}
        losses: dict[int, Loss] = {}

        def step() -> None:
            if progress is not None:
                progress(next(done) / len(plan.cells))

        for horizon in plan.horizons:
            cells = {label: plan.cells[label, horizon] for label in plan.labels}
            column = fit_column(frame, cells, plan.common_dates, step, samples)
            found |= {(label, horizon): each for label, each in column.results.items()}
            failures |= {(label, horizon): each for label, each in column.failures.items()}
            remarks |= {(label, horizon): each for label, each in column.remarks.items()}
            said[horizon] = column.notes
            if column.loss:
                losses[horizon] = column.loss
            if plan.kind == "predictors" and column.results:
                try:
                    pools[horizon] = Pool.of(column.results, plan.base)
                except InputError as error:
                    column.notes.append(f"There is no mean forecast. {error}")
        if not found:
            label, reason = next((place[0], each) for place, each in failures.items())
            raise InputError(reason if len(plan.labels) == 1 else f"No row can be run. For “{label}”: {reason}")
        results = {place: found[place] for place in plan.cells if place in found}
        return cls(plan, results, failures, remarks, (*notes_by_horizon(said), *notes), pools, losses=losses)

    def retuned(self, plan: Plan) -> Self:
        """The same fits for a plan that differs in its windows alone, with no bootstrap yet."""
        windows = vars(plan.base.tuning)
        results = {place: each.retune(**windows) for place, each in self.results.items()}
        pools = {step: replace(pool, mean=pool.mean.retune(**windows)) for step, pool in self.pools.items()}
        undrawn: dict[str, Any] = {"replications": 0, "seed": 0, "resampled": PValues(), "pooled": PValues()}
        return replace(self, plan=plan, results=results, pools=pools, challenged={}, **undrawn)

    def bootstrapped(
        self,
        replications: int = resampling.REPLICATIONS,
        seed: int = 0,
        threads: int | None = None,
        progress: Progress | None = None,
    ) -> Self:
        """The same table with its bootstrap p-values. Nothing is refitted."""
        replications, seed = resampling.checked(replications, seed)
        samples = [each.forecasts.sample for each in self.results.values() if each.forecasts.sample is not None]
        if not samples:
            raise InputError(resampling.NO_SAMPLE)
        joint_draws.check_size(len(samples), max(each.design.rows for each in samples), replications)
        cells, pooled = joint_draws.resample(self.results, self.pools, replications, seed, threads, progress)
        return replace(self, replications=replications, seed=seed, resampled=cells, pooled=pooled, challenged={})

    @property
    def nested(self) -> bool:
        return self.plan.base.nested

    @property
    def by_bootstrap(self) -> bool:
        """Whether the adjusted p-values step down through the bootstrap's draws. Otherwise they are Holm's."""
        return bool(self.resampled.adjusted)

    @property
    def short(self) -> list[str]:
        """The rows to drop, where sharing their dates costs most of the sample."""
        return list(dict.fromkeys(label for loss in self.losses.values() for label in loss.short))

    def warnings(self, place: Place, alpha: float = 0.05) -> list[Caution]:
        """A cell's doubts about the tests that the table shows. Looking ahead matters only to a cell that rejects."""
        result = self.results[place]
        p_values = *(result.p_values[name] for name in (HEADLINE, "cw", "dm")), self.resampled.own.get(place, 1)
        rejects = any(each <= alpha for each in p_values)
        return [each for each in result.warnings(alpha) if each.statistic != "s0_adj" and (rejects or not each.ahead)]

    def trials(
        self, alpha: float = 0.05, threads: int | None = None, progress: Progress | None = None
    ) -> dict[Subject, list[Trial]]:
        """The challenges of all that rejects at this level or has a star. They are run when first asked for."""
        if (level := max(alpha, STARRED, *self.challenged)) not in self.challenged:
            draws = fewer(self.replications) * self.by_bootstrap
            first = (self.resampled, self.pooled) if draws else harder.normal_p_values(self.results, self.pools)
            table = self.plan, self.results, self.pools, harder.retested(first, level)
            self.challenged[level] = harder.trials(harder.reruns(*table, draws, self.seed, threads, progress))
        return self.challenged[level]

    def lost(self, subject: Subject, alpha: float) -> list[str]:
        """In a few words, each challenge that this rejection fails."""
        lost = survival.Trials(0.0, "", self.trials(alpha).get(subject, ())).failed(alpha)
        return [survival.remark(each) for each in lost]

    def result(self, candidate: str, horizon: int | None = None) -> Result:
        """One cell, at the first horizon if none is given. Its `comparison` states the dates that it shares."""
        place = checks.choice("candidate", candidate, self.plan.labels), self._horizon(horizon)
        if place in self.failures:
            raise InputError(self.failures[place])
        return self.results[place]

    def combination(
        self, horizon: int | None = None, weights: str = "mean", theta: float = 0.75, holdout: int = 0
    ) -> Combination:
        """The `Result` for the candidates' unrestricted forecasts, pooled and then floored, against the small model.

        With `weights="dmsfe"`, each counts in inverse proportion to its past squared errors, discounted by `theta` a
        period. Those start `holdout` unscored forecasts before the first.
        """
        if self.plan.kind != "predictors":
            raise InputError("Only the forecasts of candidate predictors are averaged, and these rows are not those.")
        if (pool := self.pools.get(step := self._horizon(horizon))) is None:
            raise InputError("There is no mean forecast at this horizon. The table's notes and remarks say why.")
        asked = Reporting(theta=theta, holdout=holdout)
        if checks.choice("weights", weights, ("mean", "equal", "dmsfe")) != "dmsfe":
            own, subject = self.pooled.own.get((MEAN, step), math.nan), Subject((MEAN, step), overall=True)
            return replace(pool.mean, bootstrap_p_value=own, challenger=lambda at: self.trials(at).get(subject, ()))
        members = {place: each for place, each in self.results.items() if place[1] == step}
        run = cache(partial(harder.of_weighted, self.plan, members, asked, fewer(self.replications), self.seed))
        weighted = replace(pool.weighted(self.plan.base, asked.theta, asked.holdout), challenger=lambda _: run())
        if (MEAN, step) not in self.pooled.own:
            return weighted
        return replace(weighted, bootstrap_p_value=weighted.bootstrap(self.replications, self.seed)[HEADLINE])

    def summary(self, alpha: float = 0.05) -> pd.DataFrame:
        """A row a cell. `statistic` and `p_value` are S̄ adjusted's or, if not nested, Diebold and Mariano's.

        `alpha` affects only the remarks.
        """
        rows = {}
        for place in self.plan.cells:
            if place in self.failures:
                rows[place] = {"remarks": self.failures[place]}
                continue
            result, remarks = self.results[place], self.date_remarks.get(place, [])
            remarks = remarks + [REMARKS[each.code] for each in self.warnings(place, alpha)]
            if self.resampled.own.get(place, result.p_values[HEADLINE]) <= alpha:
                remarks += self.lost(Subject(place), alpha)
            if place in self.resampled.own and place in self.resampled.doubted:
                remarks.append("the bootstrap may reject too often")
            rows[place] = self._numbers(result) | self._p_values(self.resampled, place, remarks)
        return self._frame(rows, "candidate")

    def overall(self) -> pd.DataFrame:
        """By (test, horizon): "mean" is the mean forecast, and "any" Gonzalo and Pitarakis's test that any helps.

        Each one's adjusted p-values allow for the horizons.
        """
        rows = {
            (MEAN, step): self._numbers(pool.mean) | self._p_values(self.pooled, (MEAN, step), [])
            for step, pool in self.pools.items()
        }
        for step, pool in self.pools.items():
            numbers = {"n": pool.mean.n, "statistic": pool.any_helps, "p_value": float(p_value(pool.any_helps))}
            rows[ANY, step] = numbers | self._p_values(self.pooled, (ANY, step), [])
        table = self._frame(rows, "test")
        if not self.by_bootstrap:
            table["adjusted_p_value"] = table.groupby(level="test")["p_value"].transform(lambda p: holm(p.to_numpy()))
        return table

    def _horizon(self, horizon: int | None) -> int:
        horizons = self.plan.horizons
        if horizon is not None and horizon not in horizons:
            raise InputError(f"horizon is {horizon!r}. Choose one of the table's: {', '.join(map(str, horizons))}.")
        return horizons[0] if horizon is None else horizon

    def _numbers(self, result: Result) -> dict[str, Any]:
        name = HEADLINE if self.nested else "dm"
        tests = {"statistic": result.statistics[name], "p_value": result.p_values[name]}
        return {"n": result.n, "r2_oos": result.r2_oos, **tests, "cw_p_value": result.p_values["cw"]}

    @staticmethod
    def _p_values(found: PValues, place: Place, remarks: list[str]) -> dict[str, Any]:
        refusal = [found.refusals[place]] if place in found.refusals else []
        return {
            "bootstrap_p_value": found.own.get(place, math.nan),
            "adjusted_p_value": found.adjusted.get(place, math.nan),
            "remarks": "; ".join(dict.fromkeys(remarks + refusal)),
        }

    def _frame(self, rows: dict[Place, dict[str, Any]], name: str) -> pd.DataFrame:
        levels = [[place[level] for place in rows] for level in (0, 1)]
        index = pd.MultiIndex.from_arrays(levels, names=[name, "horizon"])
        table = pd.DataFrame(list(rows.values()), index=index, columns=list(COLUMNS))
        if not self.by_bootstrap:
            table["adjusted_p_value"] = holm(np.asarray(table["p_value"], dtype=float))
        return table
