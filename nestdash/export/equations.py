"""The two models' equations in KaTeX, laid out to fit a page."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from nestdash.data.terms import Term
from nestdash.export.typesetting import FUNCTION, Box, Date, cut, series, shortened, subscripted, text, typeset
from nestdash.figures.style import MODEL

# Widths are in ems; Streamlit prints KaTeX at 19.4 px to the em, so a line is 680 px.
_LINE = 35.0
_LABEL = 3.4
_TARGET = 10.5
_NAME_WIDTHS = range(22, 6, -2)
_SHORTEST_RUN = 3
_PLUS = Box(" + ", 1.25)
_EQUALS = 1.35
_Y = Box("y", 0.5)


def equations(
    target: Term,
    small: Sequence[Term],
    extra: Sequence[Term],
    horizon: int,
    intercept: bool | str,
    cumulative: bool = False,
) -> str:
    """Eqs. 1 and 2 for these terms, aligned, with what the large model adds in colour.

    `intercept` is True, False, or "large" for the large model alone. Names are cut only as far as the layout needs.
    """
    widths = {name: _NAME_WIDTHS[0] for term in (target, *small, *extra) for name in _names(term)}
    for ems in _NAME_WIDTHS:
        layout = _Layout(shortened(widths))
        rows, definition = layout.rows(target, small, extra, horizon, intercept, cumulative and horizon > 1)
        if not layout.too_wide:
            break
        widths |= {name: ems + _NAME_WIDTHS.step for term in layout.too_wide for name in _names(term)}
    aligned = r"\begin{aligned}" + r" \\ ".join(rows) + r"\end{aligned}"
    return rf"\begin{{gathered}}{aligned} \\[0.4em] {definition}\end{{gathered}}" if definition else aligned


def _names(term: Term) -> Sequence[str]:
    return [term.name_and_lag[0]] if term.name else term.columns


@dataclass
class _Layout:
    names: dict[str, str]
    too_wide: list[Term] = field(default_factory=list)
    called_y: Term | None = None

    def rows(
        self,
        target: Term,
        small: Sequence[Term],
        extra: Sequence[Term],
        horizon: int,
        intercept: bool | str,
        cumulative: bool,
    ) -> tuple[list[str], str]:
        """The aligned rows, and the definition of y if the target is too wide to stand in them."""

        def summed(box: Box) -> Box:
            return series("s", 1, horizon, box) if cumulative else box

        date = Date(0, "+s") if cumulative else Date(horizon)
        left, definition = summed(typeset(target, date, self.names)), ""
        if left.width > _TARGET:
            left = summed(subscripted(_Y, date))
            definition = rf"\text{{where }} y_t = {self._fitted(target, Date(), _LINE - 5).tex}"
            self.called_y = target
        room = _LINE - _LABEL - left.width - _EQUALS
        constant = [Box(r"\mu", 0.6)]
        shared = constant * (intercept != "large" and bool(intercept)) + self._slopes(r"\delta", small, room)
        added = constant * (intercept == "large") + self._slopes(r"\beta", extra, room)
        added = [Box(rf"\textcolor{{{MODEL}}}{{{box.tex}}}", box.width) for box in added]
        v, u = (subscripted(Box(letter, 0.55), f"t+{horizon}") for letter in "vu")

        large = _wrapped([*shared, *added, u], room)
        if len(large) > 1 and small:  # what is added starts a line of its own, below one line for what is shared
            lines = _wrapped(shared, room)
            if len(lines) > 1:
                lines = [[Box(r"(\text{the small model's terms})")]]
            large = lines + _wrapped([*added, u], room, indented=True)
        rows = []
        for label, lines in (("Small", _wrapped([*shared, v], room)), ("Large", large)):
            first, *rest = (_PLUS.tex.join(box.tex for box in line) for line in lines)
            rows += [rf"&\textsf{{{label}}} & {left.tex} &= {first}", *(rf"&&&\quad + {line}" for line in rest)]
        return rows, definition

    def _fitted(self, term: Term, date: Date, room: float) -> Box:
        """The term typeset, or if that is wider than a line, the two ends of its label."""
        target = self.called_y
        if target is not None and term.lag >= target.lag and target.lagged(term.lag - target.lag) == term:
            return subscripted(_Y, date.back(term.lag - target.lag))
        box = typeset(term, date, self.names, room)
        if box.width <= room:
            return box
        self.too_wide.append(term)
        return subscripted(text(f"[{cut(term.lagged(-term.lag).label, room - 4)}]"), date.back(term.lag))

    def _slopes(self, letter: str, terms: Sequence[Term], room: float) -> list[Box]:
        """Each term with its coefficient, and each run of lags as one sum."""
        boxes, number = [], 1
        for run in _runs(terms):
            lag = run[0].name_and_lag[1] if run[0].name else run[0].lag
            date = Date(lag, "-j") if len(run) > 1 else Date()
            index = f"j{number - lag:+d}".removesuffix("+0") if len(run) > 1 else number
            term = self._fitted(run[0], date, room - (8 if len(run) > 1 else 5))
            box = subscripted(Box(letter, 0.55), index) + Box(r"\,", 0.2) + _factor(term)
            boxes.append(series("j", lag, lag + len(run) - 1, box) if len(run) > 1 else box)
            number += len(run)
        return boxes


def _factor(box: Box) -> Box:
    """A term as it stands after a coefficient."""
    return box if box.tex == "t/T" else box.holding(FUNCTION)


def _runs(terms: Sequence[Term]) -> list[list[Term]]:
    """Successive lags of one term together, if there are enough for a sum; every other term alone."""
    runs: list[list[Term]] = []
    for term in dict.fromkeys(terms):
        if runs and runs[-1][-1].lagged(1) == term:
            runs[-1].append(term)
        else:
            runs.append([term])
    return [each for run in runs for each in ([run] if len(run) >= _SHORTEST_RUN else [[term] for term in run])]


def _wrapped(boxes: list[Box], room: float, indented: bool = False) -> list[list[Box]]:
    lines: list[list[Box]] = [[]]
    left = room - indented * _PLUS.width
    for box in boxes:
        if lines[-1] and box.width > left:
            lines.append([])
            left = room - _PLUS.width
        lines[-1].append(box)
        left -= box.width + _PLUS.width
    return lines
