"""A search of the sliders, in words and as a table."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from nestdash.core.batches import Progress
from nestdash.core.statistics import Tuning
from nestdash.data.caution import REMARKS
from nestdash.errors import InputError
from nestdash.labels import ADJUSTED, format_p, p_equals, percent
from nestdash.pair.all_splits import COARSE_SPLITS
from nestdash.pair.result import Result
from nestdash.pair.retesting import retests
from nestdash.pair.search import COARSE_FRACTIONS, Search, Trials, map_axes
from nestdash.verdicts import survival
from nestdash.verdicts.challenges import challenges_of
from nestdash.verdicts.survival import Trial
from nestdash.verdicts.verdict import Verdict

WINDOWS = {"sbar_adj": ("tau0", "lambda2_bar"), "s0_adj": ("lambda1", "lambda2")}
SCOPE = (
    "The whole-search p-value allows for having tried both maps, the curve along π₀ and a coarse grid of all the "
    "sliders, and for having kept the best."
)


def _contrast(maps: Trials, alpha: float) -> str:
    paper, bootstrap = (
        np.concatenate([kind[name].ravel() for name in ADJUSTED]) for kind in (maps.paper, maps.bootstrap)
    )
    if not (defined := ~np.isnan(paper)).any():
        return ""
    paper, bootstrap = paper[defined], bootstrap[defined]
    counts = [int(np.count_nonzero(each <= alpha)) for each in (paper, bootstrap)]
    first, second = ({0: "none", len(paper): "all"}.get(count, f"{count:,}") for count in counts)
    smallest = format_p(paper.min()).replace("<", "below")
    return (
        f"Of the maps' {len(paper):,} settings, the paper's p-value rejects at {first} and the bootstrap's at "
        f"{second}. Where the paper's is smallest ({smallest}), the bootstrap's is "
        f"{format_p(bootstrap[paper.argmin()])}."
    )


def challenged(result: Result, threads: int | None = None, progress: Progress | None = None) -> list[Trial]:
    """The same search under each challenge. It starts from the paper's windows, so that it serves any others."""
    trials = []
    for each in retests(result):
        try:
            if isinstance(each.scores, str):
                raise InputError(each.scores)
            search = Search.of(replace(each.scores, tuning=Tuning()), threads=threads, progress=progress)
            trials.append(Trial(each.challenge, search.p_value, "whole-search "))
        except InputError as error:
            trials.append(Trial(each.challenge, math.nan, refusal=str(error)))
    return trials


def search_verdict(
    result: Result,
    search: Search,
    alpha: float,
    caveat: str = "",
    trials_of: Callable[[Result], Sequence[Trial] | None] = challenged,
) -> Verdict:
    """What is left after the search, and how the two kinds of p-value differ. `caveat` is the bootstrap's.

    `trials_of` is called after a rejection, and gives None while the challenges are still to be run.
    """
    p_value, tried, contrast = (
        search.p_value,
        f"all {search.count:,} tests of the sliders",
        _contrast(search.maps, alpha),
    )
    evidence = f"(whole-search {p_equals(p_value)}, {percent(alpha)} level)"
    if p_value > alpha:
        sentence = f"Allowing for {tried}, there is not enough evidence that the larger model forecasts better"
        return Verdict("unproven", f"{sentence} {evidence}.", contrast)
    sentence = f"The evidence for the extra predictors survives allowing for {tried} {evidence}"
    doubts = [REMARKS[each.code] for each in result.warnings(alpha) if each.undoes == "any"]
    sample = result.forecasts.sample
    trials = survival.Trials(p_value, "whole-search ", trials_of(result) if challenges_of(sample) else ())
    if trials.failed(alpha):
        return Verdict("fragile", f"{sentence}, but is fragile.", f"{survival.why(trials, alpha)} {contrast}")
    if doubts or caveat:
        reason = f"The reason is that {doubts[0]}: see the test's warnings." if doubts else caveat
        return Verdict("fragile", f"{sentence}, but is fragile.", f"{reason} {contrast}")
    if result.r2_oos <= 0:
        cost = "In this sample, though, the larger model's mean squared error is no lower."
        return Verdict("fragile", f"{sentence}.", f"{cost} {contrast}")
    if trials.each is None:
        return Verdict("unproven", f"{sentence}.", f"{survival.PENDING} {contrast}")
    return Verdict("better", f"{sentence}.", f"{survival.survived(trials, sample, alpha)} {contrast}")


def _rows(part: str, pi0: float, fractions: Sequence[ArrayLike], trials: Trials) -> Iterator[pd.DataFrame]:
    settings = dict(zip((*WINDOWS["s0_adj"], *WINDOWS["sbar_adj"]), fractions, strict=True))
    for name in ADJUSTED:
        values = {key: settings[key] for key in WINDOWS[name]}
        values |= {"p_value": trials.paper[name], "bootstrap_p_value": trials.bootstrap[name]}
        columns = dict(zip(values, map(np.ravel, np.broadcast_arrays(*values.values())), strict=True))
        yield pd.DataFrame({"test": name, "part": part, "pi0": pi0, **columns})


def tried(result: Result, search: Search) -> pd.DataFrame:
    """A row for each test of the search that is defined."""
    pi0, own = result.forecasts.pi0, result.tuning.fractions
    assert pi0 is not None
    (lambda1, lambda2), (tau0, lambda2_bar) = (map_axes(result.tuning, name) for name in ("s0_adj", "sbar_adj"))
    grid = COARSE_FRACTIONS[:, None], COARSE_FRACTIONS, COARSE_FRACTIONS[:-1, None], COARSE_FRACTIONS
    coarse = zip((each for each in COARSE_SPLITS if each in search.curve), search.coarse, strict=True)
    frames = [
        *_rows("yours", pi0, own, search.own),
        *_rows("map", pi0, (lambda1[:, None], lambda2, tau0[:, None], lambda2_bar), search.maps),
        *(rows for split, trials in search.curve.items() for rows in _rows("curve", split, own, trials)),
        *(rows for split, trials in coarse for rows in _rows("grid", split, grid, trials)),
    ]
    columns = ["part", "pi0", *WINDOWS["s0_adj"], *WINDOWS["sbar_adj"], "p_value", "bootstrap_p_value"]
    table = pd.concat(frames).set_index("test")[columns].dropna(subset="p_value")
    return table.assign(search_adjusted_p_value=search.p_value)
