"""Which of a table's forecasts are the best: the model confidence set, and Hansen's test of the benchmark."""

import math
import textwrap
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np
import pandas as pd

from nestdash.core.arrays import Floats, Ints
from nestdash.core.batches import Progress
from nestdash.core.beyond import best_models, one_forecast
from nestdash.data.dataframes import counted, describe_row
from nestdash.errors import InputError
from nestdash.fitting.forecasting import IDENTICAL
from nestdash.inference import resampling
from nestdash.inference.exhibits import Exhibit, attempted
from nestdash.inference.forecast_checks import too_short
from nestdash.labels import format_number, format_p, p_equals, percent
from nestdash.many.cells import Cells
from nestdash.many.conclusion import listed, shortened
from nestdash.spec import checks
from nestdash.spec.description import LOSSES, RULES, Reporting

REPLICATIONS = 9_999
MAX_VALUES = 20_000_000  # models × draws, which are held
MIN_DATES = 10
NESTED = (
    "The model confidence set and the SPA test do not apply to nested models, whose losses coincide under the null. "
    "Use the table's adjusted p-values."
)
SAY_SO = " If these models are not nested, say so (nested=False)."
WHICH_P_VALUE = (
    "The published p-values reject too often, the more so with many models or few dates. The sign-flip ones, which "
    "are nestdash's addition, keep near their level at some cost in power; under the max rule they may fall below it."
)
MANY_MODELS = 10
OF_MANY = "With this many models, even the sign-flip p-values of the range rule reject a little too often."


@dataclass(frozen=True, eq=False, repr=False)
class SpaTest:
    """`p_value` is Hansen's consistent one. `ratios` are the rivals' t-ratios, positive for beating the benchmark."""

    benchmark: str
    ratios: "pd.Series[float]"
    p_lower: float
    p_value: float
    p_upper: float
    sign_flip_p_value: float
    caveat: str

    @property
    def statistic(self) -> float:
        return float(self.ratios.max())

    @property
    def applies(self) -> bool:
        return not self.caveat

    @property
    def finding(self) -> str:
        return (
            f"Hansen's SPA test that no rival beats {shortened(self.benchmark)}: the largest t-ratio is "
            f"{format_number(self.statistic, 2)}, {p_equals(self.p_value)} (between {format_p(self.p_lower)} and "
            f"{format_p(self.p_upper)}); sign-flip {p_equals(self.sign_flip_p_value)}."
        )

    def __repr__(self) -> str:
        prose = textwrap.fill(f"{self.caveat} {self.finding} {WHICH_P_VALUE}".strip(), 110)
        return f"{prose}\n\n{self.ratios.to_frame().to_string(float_format=format_number)}"


def _errors(screen: Cells, horizon: int) -> tuple[pd.DataFrame, dict[str, str]]:
    """The benchmark's errors and then each rival's, on the dates that all have; and why any rival is not there."""
    if screen.plan.kind == "predictors":
        raise InputError(NESTED)
    if screen.plan.kind == "targets":
        raise InputError("Only forecasts of one series can be ranked, and each of these rows forecasts another.")
    found = {label: each.forecasts for (label, step), each in screen.results.items() if step == horizon}
    failed = {label: reason for (label, step), reason in screen.failures.items() if step == horizon}
    if not found:
        raise InputError(f"No forecast can be ranked at this horizon. {next(iter(failed.values()))}")
    dates = reduce(pd.Index.intersection, (each.dates for each in found.values())).sort_values()
    if len(dates) < MIN_DATES:
        raise InputError(
            f"The forecasts have {counted(len(dates), 'date')} in common, and ranking them needs {MIN_DATES}. Leave "
            "out the rivals with the fewest."
        )
    first, benchmark = next(iter(found.values())), screen.plan.arguments["benchmark"]
    errors = {benchmark: first.small_errors[first.dates.get_indexer(dates)]}
    for label in screen.plan.labels:
        if label in found:
            errors[label] = found[label].large_errors[found[label].dates.get_indexer(dates)]
        elif failed[label] == IDENTICAL:
            errors[label], _ = errors[benchmark], failed.pop(label)
    return pd.DataFrame(errors, dates), failed


class Ranking:
    """One horizon's losses, and the one set of draws that serves both tests. Identical forecasts count once."""

    def __init__(
        self,
        screen: Cells,
        horizon: int,
        loss: str = "squared",
        block: int | None = None,
        replications: int = REPLICATIONS,
        seed: int = 0,
        progress: Progress | None = None,
    ) -> None:
        errors, self.left_out = _errors(screen, horizon)
        self.names, self.dates, self.n = list(errors.columns), errors.index, len(errors)
        self.loss, power = checks.choice("loss", loss, LOSSES), 1 + (loss == "squared")
        self.block = math.isqrt(self.n) if block is None else checks.whole("The block's length", block, 1, self.n // 2)
        self.replications, self.seed = resampling.checked(replications, seed)
        if len(self.names) * self.replications > MAX_VALUES:
            raise InputError(f"{len(self.names):,} models can have at most {MAX_VALUES // len(self.names):,} draws.")
        sizes = np.abs(np.asarray(errors, dtype=np.float64).T)
        every, self.mean_losses = (sizes / sizes.max()) ** power, (sizes**power).mean(axis=-1)
        self.first = best_models.first_identical(every)
        self.distinct: Ints = np.unique(self.first)
        self.losses = every[self.distinct]
        self.draws = best_models.resampled_means(self.losses, self.block, self.replications, self.seed, progress)
        steps = next(each.forecasts.horizon for (_, step), each in screen.results.items() if step == horizon)
        span = max(one_forecast.memory(each, steps) for each in self.losses - self.losses.mean(axis=0))
        self.blocks = one_forecast.block_count(self.n, 3 * span)  # the largest of many ratios magnifies any leak
        self.caveat = NESTED + SAY_SO if screen.nested else too_short(self.n, span, steps)

    @cached_property
    def flipped(self) -> Floats:
        return best_models.flipped_means(self.losses, self.blocks, self.replications, self.seed)

    def confidence_set(self, rule: str = "range") -> pd.DataFrame:
        rule, means = checks.choice("rule", rule, RULES), self.losses.mean(axis=-1)
        p_values, order = best_models.set_p_values(means, self.draws, rule)
        holding, at = best_models.set_p_values(means, self.flipped, rule)[0], np.searchsorted(self.distinct, self.first)
        merged = [
            f"same losses as {self.names[first]}" * (first != own) for own, first in enumerate(self.first.tolist())
        ]
        doubt = "does not apply: nested" if self.caveat.startswith(NESTED) else "too few dates" * bool(self.caveat)
        columns = {
            "mean_loss": self.mean_losses,
            "p_value": p_values[at],
            "order": order[at],
            "sign_flip_p_value": holding[at],
            "remarks": ["; ".join(filter(None, (each, doubt))) for each in merged],
        }
        table = pd.DataFrame(columns, pd.Index(self.names, name="model"))
        table.attrs |= {"caveat": self.caveat, "note": " ".join(self.notes(rule))}
        return table

    def spa(self) -> SpaTest:
        if len(self.distinct) < 2:
            raise InputError("Every rival has the benchmark's losses, so there is nothing to test. Add another.")
        found = best_models.superior_ability(self.losses, self.draws, self.block)
        holding = best_models.flipped_superiority(self.losses.mean(axis=-1), self.flipped, found.ratios, self.n)
        every = np.append(np.nan, found.ratios)[np.searchsorted(self.distinct, self.first)]
        ratios = pd.Series(every, pd.Index(self.names, name="model"), name="t_ratio").iloc[1:]
        return SpaTest(self.names[0], ratios, found.lower, found.consistent, found.upper, holding, self.caveat)

    def notes(self, rule: str) -> list[str]:
        twins = [
            f"{listed(names)} have the same losses, and count as one."
            for first in self.distinct
            if len(names := [name for name, own in zip(self.names, self.first, strict=True) if own == first]) > 1
        ]
        return [
            *twins,
            *(f"{shortened(label)} is left out. {reason}" for label, reason in self.left_out.items()),
            WHICH_P_VALUE,
            *[OF_MANY] * (rule == "range" and len(self.distinct) > MANY_MODELS),
            f"Hansen, Lunde and Nason's (2011) set by the {rule} rule, under {self.loss} loss: n = {self.n:,}, "
            f"{describe_row(self.dates[0])} to {describe_row(self.dates[-1])}. The stationary bootstrap's blocks have "
            f"a mean length of {self.block}, and the signs flip in {self.blocks} blocks "
            f"({counted(self.replications, 'draw')}, seed {self.seed}).",
        ]


def _answer(table: pd.DataFrame, alpha: float) -> tuple[str, str]:
    """The sentence that names the set, and why it is fragile if it is."""
    inside, level = list(table.index[table["p_value"] >= alpha]), percent(1 - alpha)
    lead = f"The {level} model confidence set holds {listed(inside, 8)}{' alone' * (len(inside) == 1)}"
    if len(inside) == len(table):
        lead += ": the data cannot tell these forecasts apart."
    else:
        lead += f". It rules out {listed((name for name in table.index if name not in inside), 4)}."
    doubtful = list(table.index[(table["p_value"] < alpha) & (table["sign_flip_p_value"] >= alpha)])
    fragile = f"The set may be too small: the sign-flip p-values would keep {listed(doubtful or [''])} as well."
    return lead, fragile * bool(doubtful)


def exhibit(
    screen: Cells, horizon: int, asked: Reporting, alpha: float, seed: int = 0, progress: Progress | None = None
) -> Exhibit:
    """Both tests, with the models from the lowest mean loss to the highest."""

    def make(key: str, title: str) -> Exhibit:
        if screen.nested:
            raise InputError(NESTED + SAY_SO)
        ranking = Ranking(screen, horizon, asked.loss, asked.block_length, seed=seed, progress=progress)
        table, spa = ranking.confidence_set(asked.rule).sort_values("mean_loss", kind="stable"), ranking.spa()
        tests = {f"spa_{name}": getattr(spa, name) for name in ("p_lower", "p_value", "p_upper", "sign_flip_p_value")}
        numbers = table.assign(in_set=table["p_value"] >= alpha, spa_t_ratio=spa.ratios, **tests)
        cells = {
            "Mean loss": numbers["mean_loss"].map("{:#.4g}".format),
            "Set p": numbers["p_value"].map(format_p).mask(numbers["p_value"] == 1, "1"),
            "Sign-flip p": numbers["sign_flip_p_value"].map(format_p).mask(numbers["sign_flip_p_value"] == 1, "1"),
            "In the set": numbers["in_set"].map({True: "yes", False: "no"}),
            "SPA t": numbers["spa_t_ratio"].map(lambda value: format_number(value, 2)),
        }
        (lead, fragile), notes = _answer(table, alpha), (spa.finding, *ranking.notes(asked.rule))
        return Exhibit(key, title, lead, numbers, pd.DataFrame(cells), notes, ranking.caveat or fragile)

    where = f" at horizon {horizon}" * (len(screen.plan.horizons) > 1)
    return attempted(f"best{where.replace(' at horizon ', '_h')}", f"The best forecasts{where}", make)
