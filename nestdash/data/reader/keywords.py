"""The words that name date columns, horizons and metadata rows, in lower case without accents."""

import re
import unicodedata

_YEAR = "years?|yr|yyyy|jahr|annee|ano|anno|jaar|rok"
_MONTH = "month|mon|mo|mm|monat|mois|mes|mese|maand|manad"
_QUARTER = "quarter|qtr|quartal|trimestre|kwartaal|kvartal"
_DAY = "day|dd|tag|jour|dia|giorno|dag"
_PERIOD = "period[eo]?|perioden|zeitraum"
YEAR_WORD = re.compile(rf"((fiscal|calendar) ?)?({_YEAR})|fyear")
MONTH_WORD = re.compile(_MONTH)
QUARTER_WORD = re.compile(f"{_QUARTER}|q")
DAY_WORD = re.compile(_DAY)
DATE_WORD = re.compile(
    r"((obs|observation|ref|reference|trade|trading|effective|calendar|fiscal|sas|cal|data|as of) ?)?"
    rf"(dates?|datum|data|fecha|dato|stichtag|time|zeit|tid|datetime|date time|timestamp|week"
    rf"|{_YEAR}|{_MONTH}|{_QUARTER}|{_DAY}|{_PERIOD}|time period"
    r"|year ?(month|mon|quarter|qtr)|ym|yq|dt|ds|caldt|yyyy[a-z ]*)"
    r"( ?(id|end|ended|ending|utc|[qm]|yyyy[a-z ]*|dd mm yyyy|mm dd yyyy))?"
)
HORIZON_WORD = re.compile(r"(forecast |fc )?(horizons?|horizonte?|h|steps?|lead|lead ?time|(steps?|periods?|h) ?ahead)")
_MADE, _FORECAST = "(forecast )?(cut ?off|origin|vintage)|forecast|issue|survey", "target|valid"
ORIGIN_WORD = re.compile(rf"(forecast )?(cut ?off|origin|vintage)|({_MADE}) ?(date|time|period|year|quarter|month)")
TARGET_WORD = re.compile(rf"({_FORECAST}) ?((end )?date|time|period|year|quarter|month)")
_DATE_PART = re.compile(rf"(?P<stem>{_MADE}|{_FORECAST}) ?(?P<part>year|quarter|month|day)")
INTERVAL_WORD = re.compile(r"(.+ )?(lo|hi|lower|upper)( ?\d+)*( bound)?")
METADATA_WORD = re.compile(
    r"\b(units?|unite|unidade?|einheit|sources?|quelle|fuente|fonte|notes?|comments?|kommentar|frequency"
    r"|multiplier|scale|decimals|currency|release|updated?|stand|ticker|format|transform(ation)?|tcodes?|adjustment)\b"
)
CODES_WORD = re.compile(r"(transform(ation)?|t|trans) ?codes?|transform(ation)?s?")
SUMMARY_WORD = re.compile(
    r"(grand )?(totale?|sum|summe|mean|average|avg|median|min|max|std|sd|count|mittelwert|moyenne|media)"
)


def normalize(text: str) -> str:
    """The letters and digits of a label, in lower case without accents, as words."""
    letters = "".join(c for c in unicodedata.normalize("NFKD", text[:200]) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", letters.lower()))


def is_unambiguous_date_name(name: str) -> bool:
    """Like `is_date_name`, without the words that also name series: "data", and tickers such as DIA or AR."""
    return is_date_name(name) and len(normalize(name)) > 3 and normalize(name) != "data"


def is_date_name(name: str) -> bool:
    """Whether a column with this name would be expected to hold dates."""
    return DATE_WORD.fullmatch(normalize(name)) is not None


def date_parts(names: list[str], column: int) -> dict[int, str]:
    """For a column like `target_year`, it and its fellows such as `target_quarter`, each with its part of a date."""
    if (own := _DATE_PART.fullmatch(normalize(names[column]))) is None:
        return {}
    found = (_DATE_PART.fullmatch(normalize(name)) for name in names)
    return {j: match["part"] for j, match in enumerate(found) if match and match["stem"] == own["stem"]}
