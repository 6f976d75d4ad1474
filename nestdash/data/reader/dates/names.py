"""The names of months and quarters in every language of the Unicode CLDR, which Babel ships.

One word can name different months (listopad is November in Polish and October in Croatian), so labels are
read together, in the language that knows most of them. A few common languages are tried first, since loading
all the others takes about half a second.
"""

import pickle
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np
from babel import localedata

from ..patterns import Integers, Strings, distinct

ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_COMMON_LANGUAGES = ("en", "de", "fr", "es", "it", "pt", "nl", "sv", "da", "no", "pl")
_NOT_IN_CLDR = (("mrz", 3), ("maerz", 3), ("feber", 2))
_WITHOUT_STROKES = str.maketrans("ıłøđ", "ilod")
_MAX_SEARCHED = 60
_MAX_LABELS = 5000


@dataclass(frozen=True, eq=False)
class Periods:
    """The month in which each label's period starts, or 0, and how many such periods make a year."""

    months: Integers
    per_year: int = 12

    @property
    def complete(self) -> bool:
        """Whether every period of the year is there."""
        return len(np.unique(self.months[self.months > 0])) == self.per_year

    @property
    def unit(self) -> str:
        """The periods in a word."""
        return {12: "month", 4: "quarter", 2: "half"}[self.per_year]


@dataclass(frozen=True, eq=False)
class _Vocabulary:
    """The names of the months, or of the quarters; `words` adds any shortening that is unambiguous."""

    per_year: int
    names: dict[str, int]
    words: dict[str, int]

    def read(self, words: list[str]) -> Periods:
        return Periods(np.array([self.words.get(word, 0) for word in words], dtype=np.int64), self.per_year)


def named_periods(labels: Strings, search: bool) -> Periods:
    """The months or the quarters that the labels name, in a common language or, if `search`, in any."""
    written, codes = distinct(labels)
    if len(written) > _MAX_LABELS:
        return Periods(np.zeros(len(labels), dtype=np.int64))
    words = [_key(label) for label in written.to_pylist()]
    counts = np.bincount(codes) * np.array([bool(word) for word in words], dtype=np.int64)
    best = max((each.read(words) for each in _common()), key=lambda periods: counts @ (periods.months > 0))
    settled = (best.complete and best.per_year == 12) or counts @ (best.months > 0) == counts.sum()
    if search and not settled and len(words) <= _MAX_SEARCHED:
        best = _search(words, counts, best)
    return Periods(best.months[codes], best.per_year)


def _search(words: list[str], counts: Integers, common: Periods) -> Periods:
    """The reading of the language that fits best; none if equally good languages disagree."""
    ranked: dict[tuple[int, int, float], list[Periods]] = defaultdict(list)
    for vocabulary in _all_languages():
        periods = vocabulary.read(words)
        found = periods.months[periods.months > 0]
        known = int(counts @ (periods.months > 0))
        if known <= counts @ (common.months > 0):
            continue
        exact = sum(word in vocabulary.names for word in words)
        if periods.complete or (known >= 0.75 * counts.sum() and (exact or len(found) > 1)):
            evenness = np.bincount(np.diff(found) % 12, minlength=1).max() / len(found)
            ranked[known, exact, evenness].append(periods)
    if not ranked:
        return common
    best, *tied = ranked[max(ranked)]
    if all(np.array_equal(best.months, other.months) for other in tied):
        return best
    return Periods(np.zeros_like(best.months))


def _key(label: str) -> str:
    """A label's letters and digits, without case or accents."""
    text = unicodedata.normalize("NFKD", label[:100].casefold()).translate(_WITHOUT_STROKES)
    return "".join(c for c in text if unicodedata.category(c)[0] in "LMN" and not "\u0300" <= c <= "\u036f")


@cache
def _common() -> tuple[_Vocabulary, _Vocabulary]:
    return _vocabularies([*_COMMON_LANGUAGES, "de_AT", "es_PE"], _NOT_IN_CLDR)


@cache
def _all_languages() -> list[_Vocabulary]:
    """The regions and scripts of a language count as one, since a region lists only the names that it changes."""
    languages = defaultdict(list)
    for locale in localedata.locale_identifiers():
        languages[locale.partition("_")[0]].append(locale)
    return [vocabulary for locales in languages.values() for vocabulary in _vocabularies(locales)]


def _vocabularies(locales: list[str], extra: Iterable[tuple[str, int]] = ()) -> tuple[_Vocabulary, _Vocabulary]:
    """The months and the quarters of these locales."""
    months, quarters = set(extra), set()
    for locale in locales:
        # Babel's own loader would merge each locale with its parents and keep all of it in memory.
        with open(localedata.resolve_locale_filename(locale), "rb") as file:
            data = pickle.load(file)
        months |= {(_key(name), number) for name, number in _names(data.get("months", {}))}
        for name, number in _names(data.get("quarters", {})):
            quarters |= {(spelling, 3 * number - 2) for spelling in _quarter_spellings(name, number)}
    shortened = _unambiguous((name[:end], number) for name, number in months for end in range(3, len(name)))
    month_names, quarter_names = _unambiguous(months), _unambiguous(quarters)
    return _Vocabulary(12, month_names, shortened | month_names), _Vocabulary(4, quarter_names, quarter_names)


def _names(contexts: dict[str, dict[str, object]]) -> Iterator[tuple[str, int]]:
    """The wide and abbreviated names, as they stand alone and as they stand in a date."""
    for widths in contexts.values():
        for width in ("wide", "abbreviated"):
            if isinstance(names := widths.get(width), dict):
                yield from ((name, number) for number, name in names.items() if re.search(r"[^\W\d]", name))


def _quarter_spellings(name: str, number: int) -> Iterator[str]:
    """The name, and its noun with a plain or Roman number on either side: "2-й квартал" gives "II квартал"."""
    yield _key(name)
    numerals = (str(number), ROMAN[number - 1])
    *others, noun = sorted(
        map(_key, re.findall(r"\d|[^\d\s.-]+", name)), key=lambda word: (word not in numerals, len(word))
    )
    if set(others) & set(numerals) and noun not in numerals:
        for numeral in numerals if len(noun) > 1 else numerals[:1]:
            yield from (numeral + noun, noun + numeral)


def _unambiguous(pairs: Iterable[tuple[str, int]]) -> dict[str, int]:
    meanings = defaultdict(set)
    for word, number in pairs:
        meanings[word].add(number)
    return {word: min(numbers) for word, numbers in meanings.items() if len(numbers) == 1}
