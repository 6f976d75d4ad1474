"""Whether a column that may look ahead does so in the terms that use it."""

from collections.abc import Mapping, Sequence

import numpy as np

from nestdash.core.arrays import Floats, shift
from nestdash.core.variables.expressions import Expression
from nestdash.data.caution import Caution
from nestdash.data.terms import Term

_OF_MOVES, _OF_LEVEL = 0.1, 0.02  # shares of a term's variance that a column may account for, and not matter
_UNKNOWN = 3  # rows, where it is not known how far a column looks ahead


def _immaterial(term: Term, name: str, ahead: int, columns: Mapping[str, Floats]) -> bool:
    """Whether delaying the column would hardly change the term, as with dividends in log(dividends / price)."""
    inputs = {Expression("column", value=each): values for each, values in columns.items()}
    inputs[Expression("trend")] = np.linspace(0, 1, len(columns[name]))
    with np.errstate(all="ignore"):
        now, by_one, by_all = (
            term.expression.evaluate(inputs | {Expression("column", value=name): shift(columns[name], lag)})
            for lag in (0, 1, ahead)
        )
        moves = np.diff(now, prepend=np.nan)
        if (known := np.isfinite(moves + by_one + by_all)).sum() < 20:
            return False
        of_moves, of_level = (np.var((now - each)[known]) for each in (by_one, by_all))
        return bool(of_moves < _OF_MOVES * moves[known].var() and of_level < _OF_LEVEL * now[known].var())


def weighed(note: str, terms: Sequence[Term], columns: Mapping[str, Floats]) -> str:
    """A doubt about looking ahead becomes a plain note if no term is affected. The first term is the target."""
    if not isinstance(note, Caution) or not note.ahead or set(note.columns) & set(terms[0].columns):
        return note
    uses = [(term, name) for term in terms[1:] for name in note.columns if name in term.columns]
    early = [(term, name) for term, name in uses if term.expression.reads()[name][0] < note.ahead]
    finding = note[: note.index(". ", note.rindex("”"))]
    if not early:
        return f"{finding}, but the models lag it enough not to look ahead."
    ahead = _UNKNOWN if np.isinf(note.ahead) else int(note.ahead)
    if note.code == "interpolated" and all(_immaterial(term, name, ahead, columns) for term, name in early):
        return f"{finding}, but delaying it would hardly change the predictors."
    return note
