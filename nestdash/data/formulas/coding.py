"""McCracken and Ng's (2016) transformation codes, as formulas."""

from collections.abc import Collection

from nestdash.core.variables.expressions import Expression
from nestdash.data.formulas.grammar import call, column
from nestdash.data.headings import CODES, said

# Each code's steps, from the inside out.
_STEPS = {1: (), 2: ("diff",), 3: ("diff", "diff"), 4: ("log",), 5: ("dlog",), 6: ("dlog", "diff"), 7: ("pct", "diff")}


def coded(name: str, columns: Collection[str]) -> Expression | None:
    """The column as its file's code transforms it; None if it has no code."""
    if (code := (said(columns, CODES) or {}).get(name)) not in _STEPS:
        return None
    found = column(name)
    for step in _STEPS[code]:
        found = call(step, found)
    return Expression("/", (found, Expression("number", value=100.0))) if code == 7 else found
