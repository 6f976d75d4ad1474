"""One term in KaTeX, with an estimate of its width, since KaTeX breaks no lines in a display."""

import math
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import takewhile

from nestdash.core.variables.expressions import WINDOWS, Expression
from nestdash.data.formulas.spelling import number
from nestdash.data.terms import Term
from nestdash.export.escaping import katex_text

# How tightly a piece holds together, loosest first.
SUM, SERIES, PRODUCT, FUNCTION, FRACTION, ATOM = range(6)
_SCRIPT = 0.7
_PREFIXES = {"log": (r"\log", 1.5), "exp": (r"\exp", 1.75), "diff": (r"\Delta", 0.85), "pct": (r"\%\Delta", 1.7)}
_INDICES = "ikmnpqr"


@dataclass(frozen=True)
class Box:
    """KaTeX source, and about how many ems wide it prints."""

    tex: str = ""
    width: float = 0.0
    binding: int = ATOM

    def __add__(self, other: "Box") -> "Box":
        return Box(self.tex + other.tex, self.width + other.width, min(self.binding, other.binding))

    def holding(self, binding: int) -> "Box":
        """In brackets, unless it holds together at least this tightly."""
        if self.binding >= binding:
            return self
        if r"\frac" in self.tex or r"\sum" in self.tex:
            return Box(rf"\left({self.tex}\right)", self.width + 1.8)
        return Box(f"({self.tex})", self.width + 0.8)


@dataclass(frozen=True)
class Date:
    """t, then the indices of the sums around it, then a number of periods."""

    offset: int = 0
    indices: str = ""

    def back(self, periods: int) -> "Date":
        return replace(self, offset=self.offset - periods)

    def __str__(self) -> str:
        return f"t{self.indices}{self.offset:+d}" if self.offset else f"t{self.indices}"


def _width(text: str) -> float:
    def one(char: str) -> float:
        if char in "MWm%@…—" or unicodedata.east_asian_width(char) in "WF":
            return 0.85 if char in "m%" else 1.05
        if char in " .,:;'!-()[]|Ifijlrt":
            return 0.34
        return 0.77 if char.isupper() or char in "w&#+=<>_" or not char.isascii() else 0.52

    return sum(map(one, text))


def subscripted(base: Box, script: object) -> Box:
    return base + Box(f"_{{{script}}}", _SCRIPT * sum(0.8 if char in "+-" else 0.48 for char in str(script)))


def text(words: str) -> Box:
    return Box(katex_text(words), _width(words))


def series(index: str, first: int, last: int, summand: Box) -> Box:
    sign = Box(rf"\sum_{{{index}={first}}}^{{{last}}} ", max(1.65, 1.1 + 0.35 * len(str(last))), SERIES)
    return sign + summand.holding(SERIES)


@lru_cache(maxsize=1024)
def cut(name: str, ems: float) -> str:
    """A name no wider than this. Its first and last words stay, since long names tend to differ at one end."""
    if _width(name) <= ems:
        return name
    head, tail = name[: int(3 * ems)], name[-int(2 * ems) :]
    while tail and _width(tail) > 0.45 * ems:
        tail = tail.partition(" ")[2] or tail[1:]
    while head and _width(head + tail) > ems - 1.3:
        head = head.rpartition(" ")[0] if " " in head[4:] else head[:-1]
    return f"{head.rstrip()}…{tail.lstrip()}"


def shortened(widths: Mapping[str, float]) -> dict[str, str]:
    """Each name cut to its width. Names that would then look alike start where they differ, or else are numbered."""

    def alike() -> list[list[str]]:
        groups: dict[str, list[str]] = {}
        for name, form in forms.items():
            groups.setdefault(form, []).append(name)
        return [names for names in groups.values() if len(names) > 1]

    forms = {name: cut(name, ems) for name, ems in widths.items()}
    for names in alike():
        same = sum(1 for _ in takewhile(lambda chars: len(set(chars)) == 1, zip(*names, strict=False)))
        start = names[0].rfind(" ", max(same - 8, 0), same) + 1 or max(same - 2, 0)
        forms |= {name: "…" * (start > 0) + cut(name[start:], widths[name] - 1.3) for name in names}
    for names in alike():
        forms |= {name: f"{forms[name]} ({count})" for count, name in enumerate(names, 1)}
    return forms


def typeset(term: Term, date: Date, names: Mapping[str, str], room: float = math.inf) -> Box:
    """The term at a date, by its short name if it has one. `names` gives each name's printed form.

    A sum or a difference that is wider than `room` takes two lines.
    """
    name, lag = term.name_and_lag
    if name:
        return subscripted(text(names[name]), date.back(lag))
    box = _typeset(term.expression, date, names)
    if box.width <= room or term.formula is None or term.formula.op not in ("+", "-"):
        return box
    above, below = (_typeset(arg, date.back(term.lag), names) for arg in term.formula.args)
    below = _operator(term.formula.op, Box(r"\quad", 1), below)
    stack = rf"\left(\begin{{aligned}}&{above.tex} \\ &{below.tex}\end{{aligned}}\right)"
    return Box(stack, max(above.width, below.width) + 1)


def _typeset(part: Expression, date: Date, names: Mapping[str, str]) -> Box:
    op, periods = part.op, part.periods
    if op == "column":
        return subscripted(text(names[str(part.value)]), date)
    if op == "number":
        digits, _, exponent = number(part).partition("e")
        if exponent:
            return Box(rf"{digits}\times 10^{{{int(exponent)}}}", 0.5 * len(digits) + 3.5, PRODUCT)
        return Box(digits, 0.5 * len(digits))
    if op == "trend":
        return Box("t/T", 1.6, PRODUCT) if date == Date() else Box(f"({date})/T", 1.6 + len(str(date)), PRODUCT)
    if op == "season":
        return subscripted(text("season"), date)
    if op == "ewm":
        smoothed = _typeset(part.args[0], date, names)
        return (
            subscripted(Box(r"\mathrm{ewm}", 2.0, FUNCTION), str(part.value)) + Box(r"\,", 0.2) + smoothed.holding(ATOM)
        )
    if op == "lag":
        return _typeset(part.args[0], date.back(periods), names)
    if op in WINDOWS:
        depth = sum(char in _INDICES for char in date.indices)
        index = _INDICES[depth % len(_INDICES)] + "'" * (depth // len(_INDICES))
        summand = _typeset(part.args[0], replace(date, indices=f"{date.indices}-{index}"), names)
        share = Box(rf"\frac{{1}}{{{periods}}}", 0.4 + 0.5 * len(str(periods))) if op == "mean" else Box()
        return share + series(index, 0, periods - 1, summand)
    boxes = [_typeset(arg, date, names) for arg in part.args]
    return _operator(op, *boxes) if len(boxes) == 2 else _function(op, periods, boxes[0])


def _operator(op: str, left: Box, right: Box) -> Box:
    if op == "/":
        return Box(rf"\frac{{{left.tex}}}{{{right.tex}}}", max(left.width, right.width) + 0.25, FRACTION)
    if op == "^":
        return left.holding(ATOM) + Box(f"^{{{right.tex}}}", _SCRIPT * right.width, FRACTION)
    if op == "*":
        left, right = left.holding(ATOM if left.binding == FUNCTION else PRODUCT), right.holding(PRODUCT)
        beside = left.tex.replace(".", "").isdigit() and not right.tex[0].isdigit() and right.binding != FRACTION
        return left + (Box(r"\,", 0.2, PRODUCT) if beside else Box(r" \cdot ", 0.75, PRODUCT)) + right
    bare = op == "+" and not right.tex.startswith("-")
    return left + Box(f" {op} ", 1.25, SUM) + (right if bare else right.holding(SERIES))


def _function(op: str, periods: int, inner: Box) -> Box:
    if op == "neg":
        return Box("-", 0.8, SUM) + inner.holding(SERIES)
    if op == "sqrt":
        return Box(rf"\sqrt{{{inner.tex}}}", inner.width + 1, FRACTION)
    if op == "abs":
        return Box(rf"\left|{inner.tex}\right|", inner.width + 0.9)
    prefix = Box(*_PREFIXES["diff" if op == "dlog" else op], FUNCTION)
    if periods > 1:
        prefix = subscripted(prefix, periods)
    if op == "dlog":
        prefix += Box(r"\log", 1.65)
    return prefix + Box(" ") + inner.holding(ATOM)
