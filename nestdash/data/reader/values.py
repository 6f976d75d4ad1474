"""From cells to numbers: the decimal mark, thousands separators, signs and suffixes."""

from dataclasses import dataclass

import numpy as np
import pyarrow.compute as pc

from nestdash.errors import AmbiguousInput

from .grid import CURRENCY, FLAG, FORMATTED, MINUS, PLAIN, SCALE, SPACE, Grid, is_filled
from .overrides import Log, listing, quote
from .patterns import Floats, Integers, Mask, Strings, matches, replace, to_floats

_EXPONENT = r"(?:[eE][-+]?\d+)?"
_VALID = {
    ".": rf"-?(?:\d+\.?\d*|\.\d+|[1-9]\d{{0,2}}(?:,\d\d\d?)*,\d{{3}}(?:\.\d*)?){_EXPONENT}|-?inf",
    ",": rf"-?(?:\d+,?\d*|,\d+|[1-9]\d{{0,2}}(?:\.\d{{3}})+(?:,\d*)?){_EXPONENT}|-?inf",
}
_OTHER = {".": ",", ",": "."}
_POWERS = {3: "[kK]", 6: r"M|mn|Mio\.?", 9: r"B|bn|Mrd\.?", 12: "T|tn"}
_PERCENT = "Percent signs were dropped in {}: 5% was read as 5."
_SOME_PERCENT = "There is a percent sign on only some numbers in {}; 5% was read as 5."
_SCALED = "Suffixes such as K, M and B were read as thousands, millions and billions in {}."
_MAX_WARNINGS = 10


@dataclass(eq=False)
class _Column:
    """The written numbers of a column, reduced to sign, digits and marks, and what they say of the mark."""

    name: str
    where: Integers
    digits: Strings
    powers: Integers
    valid: dict[str, Mask]

    def votes(self, mark: str) -> int:
        """How many cells make sense only with this decimal mark."""
        return int(np.count_nonzero(self.valid[mark] & ~self.valid[_OTHER[mark]]))

    def own_mark(self) -> str | None:
        """The decimal mark that the column itself shows."""
        point, comma = self.votes("."), self.votes(",")
        return None if point == comma == 0 else "." if point >= comma else ","

    def ambiguous(self) -> Strings:
        """The cells, like 1.234, whose value depends on the mark."""
        return self.digits.filter(self.valid["."] & self.valid[","] & matches(self.digits, ".*[.,].*"))


def read_numbers(
    grid: Grid, rows: Integers, columns: dict[int, str], decimal: str | None, log: Log
) -> tuple[Floats, str]:
    """The named columns as floats, and the file's decimal mark."""
    seen: dict[str, list[str]] = {}
    written = [_strip_symbols(grid, rows, j, name, seen) for j, name in columns.items()]
    marks = [decimal or column.own_mark() for column in written]
    votes = {mark: sum(column.votes(mark) for column in written) for mark in set(marks) if mark and not decimal}
    values = np.full((len(rows), len(columns)), np.nan, order="F")
    unreadable = []
    for i, (j, column) in enumerate(zip(columns, written, strict=True)):
        if grid.stored is not None:
            values[:, i] = grid.stored[rows, j]
        mark = marks[i] = marks[i] or _infer_mark(column, votes, values[:, i], grid, log)
        values[column.where, i] = _convert(column, mark or ".")
        if (lost := is_filled(grid.kinds[rows, j]) & np.isnan(values[:, i])).any():
            unreadable.append((j, rows[lost]))
    for sentence, names in seen.items():
        if sentence == _SOME_PERCENT:
            log.warn(sentence.format(listing(map(quote, names))), names, "any")
        else:
            log.note(sentence.format(listing(map(quote, names))))
    for j, lost_rows in unreadable[:_MAX_WARNINGS]:
        cells = (f"{quote(grid.cell(row, j))} in {grid.where(np.array([row]))}" for row in lost_rows[:5])
        log.warn(
            f"Not a number in {quote(columns[j])}, so read as missing: {listing(cells, len(lost_rows))}.", [columns[j]]
        )
    if others := [columns[j] for j, _ in unreadable[_MAX_WARNINGS:]]:
        log.warn(f"Cells that are not numbers were also read as missing in {listing(map(quote, others))}.", others)
    if marks.count(",") and marks.count("."):
        commas = [column.name for column, mark in zip(written, marks, strict=True) if mark == ","]
        log.warn(
            f"The decimal mark is a comma in {listing(map(quote, commas))} and a point in the other columns.", commas
        )
    elif "," in marks:
        log.note("The decimal mark is a comma, and points separate thousands.")
    return values, "," if marks.count(",") > marks.count(".") else "."


def _strip_symbols(grid: Grid, rows: Integers, column: int, name: str, seen: dict[str, list[str]]) -> _Column:
    """Strip symbols from a column's written numbers, adding its name to `seen` under what was done."""
    kinds = grid.kinds[rows, column]
    where = np.flatnonzero((kinds == PLAIN) | (kinds == FORMATTED))
    text = grid.written(rows[where], column)
    powers = np.zeros(len(where), dtype=np.int64)
    if (kinds == FORMATTED).any() and not matches(text, r"-?[\d.,]+").all():

        def strip(text: Strings, pattern: str, sentence: str = "", replacement: str = "") -> Strings:
            found = matches(text, f".*(?:{pattern}).*")
            if not found.any():
                return text
            if sentence:
                seen.setdefault(sentence, []).append(name)
            return replace(text, pattern, replacement)

        text = strip(text, MINUS.replace("-", "", 1), replacement="-")
        text = strip(text, "(?i:infinity|inf|∞)$", replacement="inf")
        text = strip(text, CURRENCY, "Currency signs were dropped in {}.")
        text = strip(text, f"{SPACE}bn", replacement="bn")
        text = strip(text, f"{FLAG}$", "Footnote flags after the numbers were dropped in {}.")
        everywhere = matches(text, ".*%.*").sum() == np.count_nonzero(kinds >= PLAIN)
        text = strip(text, "%", _PERCENT if everywhere else _SOME_PERCENT)
        text = strip(text, rf"{SPACE}|['’]|^\+")
        text = strip(text, r"^\((.*)\)$", "Numbers in brackets were read as negative in {}.", r"-\1")
        text = strip(text, r"^(.*)-$", replacement=r"-\1")
        if matches(text, f".*{SCALE}").any():
            for power, suffix in _POWERS.items():
                powers[matches(text, f".*(?:{suffix})")] = power
        text = strip(strip(text, f"{SCALE}$", _SCALED), "D", replacement="e")
    return _Column(name, where, text, powers, {mark: matches(text, _VALID[mark]) for mark in _VALID})


def _infer_mark(column: _Column, votes: dict[str, int], stored: Floats, grid: Grid, log: Log) -> str | None:
    """The mark for a column that does not show its own: that of its neighbours, or the usual one."""
    ambiguous = column.ambiguous()
    if not len(ambiguous):
        return None
    example = ambiguous[0].as_py()
    sign = "." if "." in example else ","
    whole = example.replace(sign, "")
    read_as = {sign: example.replace(",", "."), _OTHER[sign]: whole}

    def taken(mark: str, reason: str, warn: bool) -> str:
        sentence = f"In {quote(column.name)}, {quote(example)} was read as {read_as[mark]}, {reason}."
        if warn:
            log.warn(sentence, [column.name])
        else:
            log.note(sentence)
        return mark

    if len(sizes := np.abs(stored[np.isfinite(stored)])):
        # The two readings are a factor of 1000 apart, so the nearer is within a factor of 32.
        mark = sign if np.median(sizes) < abs(int(whole)) / 32 else _OTHER[sign]
        return taken(mark, "to match the size of the other numbers", warn=mark != sign)
    if len(votes) == 1:
        ((mark, count),) = votes.items()
        if mark == sign:
            return mark
        return taken(mark, f"since other columns have {quote(mark)} as the decimal mark", warn=count < 3)
    if not votes and matches(ambiguous, f".*[{sign}].*").all():
        # 1998 beside 1,002 shows that thousands are not separated; 998 beside it suggests that they are.
        if matches(column.digits, r"-?\d{4,}").any():
            return sign
        crosses = matches(column.digits, r"-?\d{3}").any() and matches(ambiguous, r"-?\d[.,]\d{3}").any()
        if crosses and sign == "," and grid.delimiter != ";":
            return taken(".", "since the column also has whole numbers just below 1,000", warn=False)
        if not crosses and (sign == ",") == (grid.delimiter == ";"):
            dotted_dates = matches(grid.text[-grid.width * 20 :], r"\d\d?\.\d\d?\.\d{2,4}").any()
            if sign == "." and (dotted_dates or grid.delimiter == "\t"):
                return taken(sign, f"not {whole}; nothing in the file tells which is meant", warn=True)
            return sign
    raise AmbiguousInput(
        f"In column {quote(column.name)}, {quote(example)} may be a decimal or {whole}, "
        "and nothing else in the file tells. Choose the decimal mark.",
        option="decimal",
        choices=[".", ","],
    )


def _convert(column: _Column, mark: str) -> Floats:
    """Correctly rounded floats: a suffix becomes an exponent instead of a factor."""
    text = pc.replace_substring(column.digits, _OTHER[mark], "")
    if mark == ",":
        text = pc.replace_substring(text, ",", ".")
    valid = column.valid[mark]
    if (scaled := column.powers > 0).any():
        valid = valid & ~(scaled & matches(text, ".*[eE].*"))
        text = pc.if_else(scaled, pc.binary_join_element_wise(text, pc.cast(column.powers, "string"), "e"), text)
    values = np.full(len(valid), np.nan)
    values[valid] = to_floats(text.filter(valid))
    return values
