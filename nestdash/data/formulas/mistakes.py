"""What to say about a formula that cannot be read: where, why, the nearest column, and an example."""

import heapq
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import islice

from nestdash.data.formulas.grammar import FUNCTIONS, MAX_LAG, MAX_SEASONS, NUMBER, WORD, quote
from nestdash.errors import InputError

_EXAMPLE = "100 * dlog(x) or lag(log(x / `a name`), 2)"
_PHRASE = re.compile(rf"{WORD.pattern}(?:\s+{WORD.pattern})*")
_OTHER_NAMES = {"ln": "log", "d": "diff", "l": "lag", "shift": "lag", "ma": "mean", "avg": "mean", "average": "mean"}
_CLOSE = 0.6
_SHOWN = 200


def _shown(text: str, limit: int = _SHOWN) -> str:
    return text if len(text) <= limit else text[:limit] + "…"


def _nearest(wanted: str, names: Collection[str]) -> tuple[float, str]:
    """The likeness, from 0 to 1, and the name. The slow comparison is made only for a short list."""
    matcher = SequenceMatcher(b=wanted[:_SHOWN].casefold(), autojunk=False)
    pairs = set(zip(folded := wanted[:_SHOWN].casefold(), folded[1:], strict=False))

    def roughly(name: str) -> float:
        own = set(zip(lower := name[:_SHOWN].casefold(), lower[1:], strict=False))
        return (len(own & pairs) + (lower[:1] == folded[:1])) / (len(own | pairs) + 1)

    def closely(name: str) -> tuple[float, str]:
        matcher.set_seq1(name[:_SHOWN].casefold())
        return matcher.ratio(), name

    return max(map(closely, heapq.nlargest(10, names, key=roughly)), key=lambda each: each[0], default=(0.0, ""))


@dataclass
class Mistakes:
    """The errors of one text."""

    text: str
    columns: Collection[str]
    mentioned: Sequence[str]  # the columns whose names occur in the text, longest first
    argument: int = 0  # where the argument being read starts, or else the formula

    def error(self, at: int, problem: str, example: str = _EXAMPLE) -> InputError:
        first = max(at - _SHOWN // 2, 0) if len(self.text) > _SHOWN else 0
        excerpt = "…" * (first > 0) + _shown(self.text[first:])
        return InputError(f"At position {at + 1} of “{excerpt}”: {problem} Example: {example}.")

    def name_over(self, at: int) -> tuple[int, str] | None:
        """A column's name with spaces or signs that lies across this position, and where it starts."""
        for name in self.mentioned:
            if WORD.search(name) and not WORD.fullmatch(name):
                start = self.text.find(name, max(at - len(name) + 1, 0), at + len(name))
                if start >= 0:
                    return start, name
        return None

    def _needs_backticks(self, at: int) -> InputError | None:
        if (found := self.name_over(at)) is None:
            return None
        start, name = found
        problem = f"within a formula, the name “{_shown(name)}” goes in backticks."
        return self.error(start, problem, f"2 * {quote(_shown(name))}")

    def _whole_argument(self) -> str:
        """The text of the present argument, which may be one misspelt name with spaces and signs."""
        depth, rest = 0, self.text[self.argument :]
        for at, char in enumerate(rest):
            depth += (char == "(") - (char == ")")
            if depth < 0:
                return re.sub(r",\s*[0-9]+\s*$", "", rest[:at]).strip()
        return rest.strip()

    def unknown_column(self, at: int, word: str, quoted: bool = False) -> InputError:
        if not quoted and (error := self._needs_backticks(at)):
            return error
        phrase = _PHRASE.match(self.text, at)
        readings = [word] if quoted or phrase is None else [phrase[0], word, self._whole_argument()]
        nearest = {reading: _nearest(reading, self.columns) for reading in dict.fromkeys(readings)}
        wanted = max(nearest, key=lambda reading: nearest[reading][0])
        likeness, name = nearest[wanted]
        if likeness >= _CLOSE:
            remedy = f"Did you mean “{_shown(name)}”?"
        else:
            listed = ", ".join(_shown(each, 60) for each in islice(self.columns, 8))
            wanted, remedy = readings[0], f"The columns are: {listed}{', …' if len(self.columns) > 8 else ''}."
        problem = f"is no column “{_shown(wanted)}”. {remedy}"
        if wanted == self.text.strip():
            return InputError(f"There {problem} A term is a column, trend, or a formula such as {_EXAMPLE}.")
        return self.error(at if self.text.startswith(wanted, at) or quoted else self.argument, f"there {problem}")

    def unknown_function(self, at: int, word: str) -> InputError:
        if word.casefold() == "lead":
            return self.error(at, "a term cannot refer to the future. To look further ahead, raise the horizon.")
        if word.casefold() in ("season", "seasons"):
            problem = f"season() is a whole term, with nothing in its brackets or a cycle of 2 to {MAX_SEASONS} rows."
            return self.error(at, problem, "season() or season(12)")
        likeness, function = _nearest(_OTHER_NAMES.get(word.casefold(), word), FUNCTIONS)
        if word in self.columns:
            problem = f"“{_shown(word)}” is a column, not a function. Write * to multiply, or lag(x, 1) for a lag."
            return self._needs_backticks(at) or self.error(at, problem)
        remedy = f"Did you mean {function}?" if likeness >= _CLOSE else f"The functions are {', '.join(FUNCTIONS)}."
        return self._misread(at, f"there is no column or function “{_shown(word)}”. {remedy}")

    def _misread(self, at: int, problem: str) -> InputError:
        """A mistake of grammar, which may be only a name without its backticks, or a misspelt one."""
        if error := self._needs_backticks(at):
            return error
        likeness, name = _nearest(self._whole_argument(), self.columns)
        return self.error(at, f"{problem} The nearest column is “{_shown(name)}”." if likeness >= _CLOSE else problem)

    def missing_operand(self, at: int) -> InputError:
        char = self.text[at : at + 1]
        if char == "=":
            return self.unexpected(at)
        if char == "`":
            return self._misread(at, "this backtick is never closed. Within backticks, write a backtick twice.")
        return self._misread(at, f"a column or a number is missing {f'before “{char}”' if char else 'at the end'}.")

    def unexpected(self, at: int) -> InputError:
        """Something where an operator or the end should be."""
        problems = {
            ")": "this bracket was never opened.",
            ",": "a comma belongs only before a number of periods. Write decimals with a point.",
            "=": "there are no comparisons, and “=” belongs only after a short name, as in growth = dlog(x).",
        }
        word = WORD.match(self.text, at)
        missing = f"one of + - * / ^ is missing before “{_shown(word[0] if word else self.text[at])}”."
        return self._misread(at, problems.get(self.text[at], missing))

    def unclosed(self, at: int) -> InputError:
        return self._misread(at, "this bracket is never closed.")

    def two_readings(self, at: int, name: str) -> InputError:
        if NUMBER.fullmatch(name):
            kind, other = "number", "For the number, write one more decimal place, as in 10.0."
        else:
            kind, other = "calculation", "For the calculation, put a name within it in backticks."
        problem = f"“{_shown(name)}” could be a column or a {kind}. For the column, put its name in backticks. {other}"
        return self.error(at, problem, f"2.5 * {quote(_shown(name))}")

    def bad_periods(self, at: int, function: str, steps: str) -> InputError:
        problem = f"{function} needs a whole number of periods, {int(function != 'lag')} to {MAX_LAG}."
        if steps.lstrip("( ").startswith(("-", "−")):
            problem += " A negative one would refer to the future, which no term can."
        elif "." in steps or "/" in steps:
            problem += " There is no value between two dates, and making one up would use the future."
        return self.error(at, problem, f"{function}(x, {2 if function == 'lag' else 12})")
