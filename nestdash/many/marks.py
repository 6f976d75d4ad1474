"""Which of a table's rejections are fragile, and why. Every form of the table marks them in the same way."""

import math
from collections.abc import Iterator

import pandas as pd

from nestdash.data.caution import REMARKS
from nestdash.labels import HEADLINE
from nestdash.many.cells import Cells
from nestdash.many.harder import Subject
from nestdash.many.joint_draws import ANY, MEAN
from nestdash.many.plans import Place

MARK = "†"
LEGEND = "marks a fragile rejection"
NO_GAIN = "the mean squared error is no lower in this sample"
FEW_DATES = "the shared dates leave out much of its sample"
OVERALL = {MEAN: "Mean of the forecasts", ANY: "Any of them (Gonzalo–Pitarakis)"}
_TESTS = {name: test for test, name in OVERALL.items()}

Marks = dict[Place, list[str]]


def _reasons(screen: Cells, place: Place, column: str, level: float, overall: bool) -> Iterator[str]:
    """Why not to rely on this cell's rejection at this level, by this column of p-values."""
    result = screen.pools[place[1]].mean if overall else screen.results[place]
    own = (screen.pooled if overall else screen.resampled).own.get(place, math.nan)
    resampled = column in ("adjusted_p_value", "bootstrap_p_value") and not math.isnan(own)
    of_any = overall and place[0] == ANY  # which has the members' doubts, and none about the mean's errors
    if resampled or not own > level:  # else the challenges were run only if some other level or cell called for them
        yield from screen.lost(Subject(place, column == "adjusted_p_value", overall), level)
    if screen.nested and result.r2_oos <= 0 and not of_any:
        yield NO_GAIN
    statistics = (None,) if column == "cw_p_value" else (None, HEADLINE)
    for each in result.warnings(level) if overall else screen.warnings(place, level):
        undone = each.undoes == "any" or (each.undoes == "paper" and not resampled)
        if undone and each.statistic in statistics and (not of_any or each in result.forecasts.notes):
            yield REMARKS[each.code]
    if resampled and own > level / 4 and not overall and place in screen.resampled.doubted:
        yield "the bootstrap may reject too often"
    if not resampled and own > level:
        yield "the bootstrap does not bear it out"
    if (loss := screen.losses.get(place[1])) and (overall or place[0] in loss.cut):
        yield FEW_DATES


def doubts(screen: Cells, table: pd.DataFrame, column: str, alpha: float, stars: float = 0) -> Marks:
    """The reasons, for each fragile cell of a `summary` or of `overall`.

    A cell rejects if its p-value is at most `alpha` or, where it has a star all the same, at most `stars`.
    """
    overall, found = table.index.names[0] == "test", {}
    for (label, step), p_value in zip(table.index, table[column], strict=True):
        if p_value <= max(alpha, stars):
            place = _TESTS.get(label, label) if overall else label, step
            reasons = _reasons(screen, place, column, alpha if p_value <= alpha else stars, overall)
            found[label, step] = list(dict.fromkeys(reasons))
    return {place: reasons for place, reasons in found.items() if reasons}
