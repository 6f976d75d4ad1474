"""Terms such as `lag(dlog(CPI), 2)`. They are parsed, never evaluated as code."""

import difflib
import re
from collections.abc import Collection
from dataclasses import dataclass, replace

from nestdash.core.transforms import CHANGES
from nestdash.errors import InputError

MAX_LAG = 9999
_CALL = re.compile(r"(log|diff|dlog|pct|lag)\s*\((.*)\)", re.DOTALL)
_LABELS = {"level": "{}", "log": "log {}", "diff": "Δ {}", "dlog": "Δlog {}", "pct": "%Δ {}"}


@dataclass(frozen=True)
class Term:
    """A column, transformed and then lagged. The trend t/T has no column."""

    column: str | None
    transform: str = "level"
    lag: int = 0

    def __str__(self) -> str:
        name = "trend" if self.column is None else self.column
        text = name if self.transform == "level" else f"{self.transform}({name})"
        return f"lag({text}, {self.lag})" if self.lag else text

    @property
    def label(self) -> str:
        """The term as a reader would say it."""
        text = "time trend" if self.column is None else _LABELS[self.transform].format(self.column)
        return f"{text}, lag {self.lag}" if self.lag else text

    @property
    def reach(self) -> int:
        """How many earlier rows one value needs."""
        return self.lag + (self.transform in CHANGES)


def parse_term(text: str, columns: Collection[str]) -> Term:
    """Read a term. A column's exact name comes first, so a column may be called `log(x)` or `trend`."""
    if not isinstance(text, str):
        raise InputError(f"A term must be text, such as 'log(x)', and {text!r} is not. Give a column's name.")
    if text not in columns and text.count("(") > 50:
        raise InputError("A term is nested too deeply. Write it as lag(transform(column), k).")
    for name in (text, text.strip()):
        if name in columns:
            return Term(name)
    text = text.strip()
    if text == "trend":
        return Term(None)
    call = _CALL.fullmatch(text)
    if call is None:
        raise InputError(_unknown(text, columns))
    function, inside = call.groups()
    if function == "lag":
        inside, _, steps = inside.rpartition(",")
        if not re.fullmatch(r"[0-9]{1,4}", steps.strip()):
            raise InputError(f"“{text}” needs a whole number of periods, 0 to {MAX_LAG}, as in lag(x, 2).")
        inner = parse_term(inside, columns)
        return replace(inner, lag=inner.lag + int(steps))
    inner = parse_term(inside, columns)
    if (function, inner.transform) == ("diff", "log"):
        return replace(inner, transform="dlog")
    if inner.transform != "level" or inner.column is None:
        raise InputError(f"In “{text}”, {function} needs a column. Add “{inner}” to the data as a column first.")
    return replace(inner, transform=function)


def _unknown(text: str, columns: Collection[str]) -> str:
    close = difflib.get_close_matches(text[:200], list(columns), n=1)
    shown = ", ".join(list(columns)[:8]) + (", …" if len(columns) > 8 else "")
    remedy = f"Did you mean “{close[0]}”?" if close else f"The columns are: {shown}."
    return (
        f"There is no column “{text[:200]}”. {remedy} "
        "A term is a column, log(c), diff(c), dlog(c), pct(c), lag(term, k) or trend."
    )
