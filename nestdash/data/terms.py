"""Terms such as `lag(dlog(CPI), 2)` or `dp = log(D12 / Index)`. They are parsed, never evaluated as code."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace

from nestdash.core.variables.expressions import Expression
from nestdash.core.variables.transforms import CHANGES, TRANSFORMS
from nestdash.data.formulas import grammar, spelling
from nestdash.data.formulas.coding import coded
from nestdash.data.formulas.grammar import MAX_LAG
from nestdash.data.formulas.parser import parse
from nestdash.errors import InputError

__all__ = ["MAX_LAG", "Term", "parse_term"]

_LAGGED_NAME = re.compile(r"(.+), lag ([1-9][0-9]{0,5})", re.DOTALL)
_PLAIN_NAME = re.compile(r"[^\s`=()](?:[^`=()]*[^\s`=()])?(?<![-+*/^−×÷<>!~])")
_CAUTIONS = (0, 1, *(2**power for power in range(1, 12)))


@dataclass(frozen=True)
class Term:
    """A column, transformed and then lagged; or a `formula`, lagged. The trend t/T and the seasons have no column.

    With a formula, `transform` is "level" and `column` is the formula's first. `name` is a short name for labels.
    """

    column: str | None
    transform: str = "level"
    lag: int = 0
    formula: Expression | None = None
    name: str = ""

    @classmethod
    def of(cls, expression: Expression, name: str = "") -> "Term":
        """The term that an expression is, without a formula if a transform will do."""
        body, lag = grammar.without_lag(expression)
        column = next(iter(body.columns), None)
        if body.op in ("column", "trend"):
            return cls(column, "level", lag, None, name)
        if body.op in TRANSFORMS and body.periods <= 1 and body.args[0].op == "column":
            return cls(column, body.op, lag, None, name)
        return cls(column, "level", lag, body, name)

    def __str__(self) -> str:
        """A text that parses back to this term, among the columns that it was parsed with."""
        return self.__dict__.get("_text") or self._spelt(self.columns, 0)

    def text(self, columns: Collection[str]) -> str:
        """The plainest text that parses back to this term among these columns."""
        for caution in _CAUTIONS:
            text = self._spelt(columns, caution)
            try:
                if parse(text, columns) == (self.name, self.expression):
                    return text
            except InputError:
                if not all(name in columns for name in self.columns):
                    break
        return self._spelt(columns, 0)

    def _spelt(self, columns: Collection[str], caution: int) -> str:
        if self.formula is None and self.column is not None and not self.name and not caution:
            text = self.column if self.transform == "level" else f"{self.transform}({self.column})"
            return spelling.lagged(text, self.lag)
        text = spelling.typed(self.expression, columns, caution)
        name = self.name if _PLAIN_NAME.fullmatch(self.name) and not caution else grammar.quote(self.name)
        return f"{name} = {text}" if self.name else text

    @property
    def label(self) -> str:
        """The short name, or else the term as a reader would say it."""
        return self.name or _with_lag(spelling.readable(self._body), self.lag)

    @property
    def _body(self) -> Expression:
        if self.formula is not None:
            return self.formula
        leaf = grammar.TREND if self.column is None else grammar.column(self.column)
        return leaf if self.transform == "level" else grammar.call(self.transform, leaf)

    @property
    def expression(self) -> Expression:
        """The whole term, its lag included."""
        return grammar.call("lag", self._body, self.lag)

    @property
    def columns(self) -> tuple[str, ...]:
        return self._body.columns

    @property
    def reach(self) -> int:
        """How many earlier rows one value needs."""
        return self.lag + self._body.reach

    @property
    def is_season(self) -> bool:
        """Whether it stands for a set of dummies, and not for one series."""
        return self._body.op == "season"

    @property
    def cycle(self) -> int | None:
        """The number of seasons, if it is stated."""
        return int(self._body.value or 0) or None if self.is_season else None

    @property
    def is_change(self) -> bool:
        """Whether this is a one-period change, or a multiple or sum of such, so that cumulating it makes sense."""
        return _is_change(self._body)

    @property
    def name_and_lag(self) -> tuple[str, int]:
        """The short name apart from the lag that `lagged` wrote into it."""
        match = _LAGGED_NAME.fullmatch(self.name)
        return (match[1], int(match[2])) if match else (self.name, 0)

    def lagged(self, k: int) -> "Term":
        """The term k periods earlier. A short name `growth` becomes `growth, lag k`."""
        if self.lag + k < 0:
            raise InputError(f"A lag of {k} would make {self} refer to the future. Use 0 or more.")
        name, lag = self.name_and_lag
        return replace(self, lag=self.lag + k, name=_with_lag(name, lag + k) if name and lag + k >= 0 else "")

    def with_column(self, old: str, new: str) -> "Term":
        """The same formula of another column. The short name goes, since it named the old one."""

        def swapped(part: Expression) -> Expression:
            if part == grammar.column(old):
                return grammar.column(new)
            return replace(part, args=tuple(map(swapped, part.args)))

        return Term.of(swapped(self.expression)) if old != new and old in self.columns else self


def _with_lag(text: str, lag: int) -> str:
    return f"{text}, lag {lag}" if lag else text


def _is_change(part: Expression) -> bool:
    def steps_back(pair: Expression) -> bool:
        return grammar.call("lag", pair.args[0]) == pair.args[1]

    op, args = part.op, part.args
    if op in CHANGES:
        return part.periods == 1
    if op in ("neg", "lag", "+", "-"):
        return all(map(_is_change, args)) or (op == "-" and steps_back(part))
    if op in ("*", "/"):
        return (args[1].is_constant and _is_change(args[0])) or (
            op == "*" and args[0].is_constant and _is_change(args[1])
        )
    return op == "log" and args[0].op == "/" and steps_back(args[0])


def transformed(column: str, transform: str, columns: Collection[str]) -> Term:
    """A column under a transform, or "coded": by its file's code, and in levels if it has none."""
    if transform != "coded":
        return Term(column, transform)
    return Term.of(coded(column, columns) or grammar.column(column))


def parse_term(text: str, columns: Collection[str]) -> Term:
    """Read a term. A column's exact name comes first, so a column may be called `log(x)` or `trend`."""
    if not isinstance(text, str):
        raise InputError(f"A term must be text, such as 'log(x)', and {text!r} is not. Give a column's name.")
    name, expression = parse(text, columns)
    term = Term.of(expression, name)
    if str(term) != text:  # the usual spelling could be some column's name; this is no field, so `replace` drops it
        term.__dict__["_text"] = term.text(columns)
    return term
