"""From text to an expression. The text is read once from left to right, and never evaluated as code."""

import math
import re
from collections.abc import Collection

from nestdash.core.variables.expressions import OVER_PERIODS, Expression
from nestdash.core.variables.transforms import CHANGES
from nestdash.data.formulas.coding import coded
from nestdash.data.formulas.grammar import (
    BINDING,
    FUNCTIONS,
    MAX_DEPTH,
    MAX_LAG,
    MAX_LENGTH,
    MAX_OPERATIONS,
    MAX_SEASONS,
    NUMBER,
    QUOTED,
    SIGNS,
    TREND,
    WORD,
    call,
    column,
    unquote,
)
from nestdash.data.formulas.mistakes import Mistakes
from nestdash.errors import InputError

_SPACE = re.compile(r"\s*")
_SIGN = re.compile("|".join(map(re.escape, SIGNS)))
_TREND = re.compile(r"trend\s*\(\s*\)")
_SEASON = re.compile(r"season\s*\(\s*([0-9]{0,4})\s*\)")
_WHOLE_CALL = re.compile(r"(log|diff|dlog|pct|lag)\s*\((.*)\)", re.DOTALL)
_PERIODS = re.compile(r"[0-9]{1,4}")
_NO_PERIODS = re.compile(r"\)")
_WITH_PERIODS = re.compile(r",[^,()]*\)")
_END = re.compile(r"\Z")
_NAME = re.compile(rf"\s*+({QUOTED.pattern}\s*|[^`=]*)=")


def parse(text: str, columns: Collection[str]) -> tuple[str, Expression]:
    """The short name, or "", and the formula."""
    if (simple := _simple(text, columns)) is not None:
        return "", simple
    if len(text) > MAX_LENGTH:
        raise InputError(
            f"A formula has {len(text):,} characters, and the limit is {MAX_LENGTH:,}. "
            "Shorten it, or add a part of it to the data as a column."
        )
    reader = _Reader(text, columns)
    name = reader.short_name()
    return name, (_simple(text[reader.at :].strip(), columns) if name else None) or reader.formula()


def _simple(text: str, columns: Collection[str]) -> Expression | None:
    """One column, transformed and lagged. Read from the outside in, its name can hold anything and be any length."""
    calls: list[tuple[str, int]] = []
    while len(calls) <= MAX_DEPTH:
        name = next((name for name in (text, text.strip()) if name in columns), None)
        if name is not None or text.strip() == "trend":
            found = TREND if name is None else column(name)
            for function, periods in reversed(calls):
                found = call(function, found, periods)
            return found
        if (match := _SEASON.fullmatch(text.strip())) and not calls and 2 <= int(match[1] or 2) <= MAX_SEASONS:
            return Expression("season", value=int(match[1]) if match[1] else None)
        if (match := _WHOLE_CALL.fullmatch(text.strip())) is None:
            return None
        (function, text), steps = match.groups(), "1"
        if function == "lag":
            text, _, steps = text.rpartition(",")
        if not _PERIODS.fullmatch(steps.strip()):
            return None
        calls.append((function, int(steps.strip())))
    return None


class _Reader:
    """Precedence climbing, straight on the characters, since what is one word depends on the columns' names."""

    def __init__(self, text: str, columns: Collection[str]) -> None:
        self.text, self.at, self.headings = text, 0, columns
        self.columns = dict.fromkeys(map(str, columns))
        self.mentioned = sorted((name for name in self.columns if name in text), key=len, reverse=True)
        self.mistakes = Mistakes(text, self.columns, self.mentioned)
        self.depth = self.operations = 0
        self.starts: list[int] = []  # where operands start and end
        self.ends: set[int] = set()

    def short_name(self) -> str:
        match = _NAME.match(self.text)
        if match is None or (match[2] is None and match[1].count("(") != match[1].count(")")):
            return ""
        name, sign = match[1].strip(), match.end() - 1
        if match[2] is not None:
            name = unquote(name)
        elif self.mistakes.name_over(sign) or name.endswith((*SIGNS, *"<>!~")):
            raise self.mistakes.unexpected(sign)
        if not name.strip():
            raise self.mistakes.error(sign, "a short name is missing before “=”.", "growth = 100 * dlog(x)")
        self.at = match.end()
        return name

    def formula(self) -> Expression:
        start = self.mistakes.argument = self._skip()
        found = self._expression()
        if self._skip() < len(self.text):
            raise self.mistakes.unexpected(self.at)
        self._refuse_two_readings()
        if found.is_constant:
            raise self.mistakes.error(start, "the formula is a constant, and needs a column.")
        return found

    def _refuse_two_readings(self) -> None:
        """A column's name that was read as something else: `b/m` as a division, or `10` as a number."""
        for name in self.mentioned:
            if "`" not in name and (NUMBER.fullmatch(name) or not WORD.fullmatch(name)):
                for start in self.starts:
                    if name and start + len(name) in self.ends and self.text.startswith(name, start):
                        raise self.mistakes.two_readings(start, name)

    def _skip(self) -> int:
        self._take(_SPACE)
        return self.at

    def _take(self, pattern: re.Pattern[str]) -> str:
        match = pattern.match(self.text, self.at)
        self.at = match.end() if match else self.at
        return match[0] if match else ""

    def _next_is(self, char: str) -> bool:
        return self.text.startswith(char, self._skip())

    def _sign(self) -> tuple[str, int]:
        """The operator that comes next, or "", and where it ends."""
        match = _SIGN.match(self.text, self._skip())
        return (SIGNS[match[0]], match.end()) if match else ("", self.at)

    def _count(self) -> None:
        self.operations += 1
        if self.operations > MAX_OPERATIONS:
            problem = f"a formula may have at most {MAX_OPERATIONS} operations. Add a part to the data as a column."
            raise self.mistakes.error(self.at, problem)

    def _expression(self, binding: int = 0) -> Expression:
        """Operands joined by the operators that bind more tightly than `binding`."""
        left = self._operand()
        while True:
            sign, end = self._sign()
            if BINDING.get(sign, 0) <= binding:
                return left
            self._count()
            self.at = end
            left = Expression(sign, (left, self._expression(BINDING[sign] - (sign == "^"))))

    def _operand(self) -> Expression:
        sign, end = self._sign()
        self.starts.append(self.at)
        if sign in ("+", "-"):
            self._count()
            self.at = end
            inner = self._expression(BINDING["neg"])
            return Expression("neg", (inner,)) if sign == "-" else inner
        found = self._atom()
        self.ends.add(self.at)
        return found

    def _atom(self) -> Expression:
        start = self.at
        if self._next_is("("):
            self._open()
            found = self._expression()
            self._close(start)
            return found
        if quoted := self._take(QUOTED):
            if unquote(quoted) not in self.columns:
                raise self.mistakes.unknown_column(start, unquote(quoted), quoted=True)
            return column(unquote(quoted))
        if digits := self._take(NUMBER):
            if math.isinf(number := float(digits.replace("−", "-"))):
                raise self.mistakes.error(start, "the number is too large. Keep it below 1e308.")
            return Expression("number", value=number)
        if self._take(_TREND):
            return TREND
        if not (word := self._take(WORD)):
            raise self.mistakes.missing_operand(start)
        end = self.at
        if self._next_is("("):
            if word not in (*FUNCTIONS, "coded"):
                raise self.mistakes.unknown_function(start, word)
            return self._call(word, start)
        self.at = end
        if word not in self.columns and word != "trend":
            raise self.mistakes.unknown_column(start, word)
        return column(word) if word in self.columns else TREND

    def _open(self) -> None:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            problem = f"the formula is nested too deeply. Use at most {MAX_DEPTH} levels of brackets."
            raise self.mistakes.error(self.at, problem)
        self.at += 1

    def _close(self, opened: int) -> None:
        if not self._next_is(")"):
            raise self.mistakes.unexpected(self.at) if self.text[self.at :] else self.mistakes.unclosed(opened)
        self.at, self.depth = self.at + 1, self.depth - 1

    def _call(self, function: str, start: int) -> Expression:
        opened, outer = self.at, self.mistakes.argument
        self._count()
        self._open()
        self.mistakes.argument = self.at
        argument = self._exact_name(function) or self._expression()
        periods = self._periods(function)
        self._close(opened)
        self.mistakes.argument = outer
        if function in OVER_PERIODS and argument.is_constant:
            raise self.mistakes.error(start, f"{function} needs a column, not a constant.", f"{function}(x, 12)")
        return self._coded(argument, start) if function == "coded" else call(function, argument, periods)

    def _coded(self, argument: Expression, start: int) -> Expression:
        if argument.op != "column":
            raise self.mistakes.error(start, "coded takes a column, not a formula.", "lag(coded(x), 2)")
        if (found := coded(str(argument.value), self.headings)) is None:
            problem = (
                f"“{argument.value}” has no transformation code. Codes come from a file's row “Transform:”, as in "
                "FRED-MD. Write the transform out."
            )
            raise self.mistakes.error(start, problem, "dlog(x)")
        return found

    def _exact_name(self, function: str) -> Expression | None:
        """The column whose name is the function's whole argument; the longest, if there are several."""
        opened, start = self.at, self._skip()
        endings = [_WITH_PERIODS, _NO_PERIODS] if function in OVER_PERIODS else [_NO_PERIODS, _WITH_PERIODS]
        right, wrong = (endings, []) if function in CHANGES else (endings[:1], endings[1:])
        for allowed in (right, [*wrong, _END]):  # a wrong ending is then reported as that, not as a wrong name
            for name in self.mentioned:
                for first in (opened, start):
                    if not self.text.startswith(name, first):
                        continue
                    self.at = first + len(name)
                    if first == start and name == name.strip():
                        self._skip()
                    if any(ending.match(self.text, self.at) for ending in allowed):
                        return column(name)
        self.at = start
        return None

    def _periods(self, function: str) -> int:
        if not self._next_is(","):
            if function in OVER_PERIODS and function not in CHANGES and self._next_is(")"):
                raise self.mistakes.bad_periods(self.at, function, "")
            return 1
        if function not in OVER_PERIODS:
            raise self.mistakes.error(self.at, f"{function} takes one argument.", f"{function}(x)")
        self.at += 1
        start = self._skip()
        steps = self.text[start:].partition(")")[0].rstrip()
        if not _PERIODS.fullmatch(steps) or not (function != "lag") <= int(steps) <= MAX_LAG:
            raise self.mistakes.bad_periods(start, function, steps)
        self.at += len(steps)
        return int(steps)
