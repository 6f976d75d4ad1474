"""The field's standard exercises. Each is a dictionary of keywords for `compare`."""

import re
from typing import Any

import pandas as pd

from nestdash.data.formulas.grammar import quote
from nestdash.data.terms import parse_term
from nestdash.errors import InputError

# Goyal and Welch's name for each series, and then others that it goes by: in their later files, and in Rapach and
# Zhou's workbook. Case and signs do not count, so `b/m` is also `bm` and R's `b.m`.
_SPELLINGS = {
    "index": ("price", "S&P 500 index"),
    "d12": ("12-month moving sum of S&P 500 dividends",),
    "e12": ("12-month moving sum of S&P 500 earnings",),
    "bm": ("DJIA book-to-market value ratio",),
    "tbl": ("3-month Treasury bill yield (secondary market)",),
    "aaa": ("Moodys AAA-rated corporate bond yield",),
    "baa": ("Moodys BAA-rated corporate bond yield",),
    "lty": ("Long-term government bond yield",),
    "ntis": ("Net equity expansion",),
    "rfree": ("Risk-free rate",),
    "infl": ("CPI (all urban consumers) inflation rate",),
    "ltr": ("Long-term government bond return",),
    "corpr": ("Long-term corporate bond return",),
    "svar": ("Monthly sum of squared daily returns on S&P 500 index",),
    "crspspvw": ("ret", "CRSP S&P 500 value-weighted return with dividends"),
}
# Welch and Goyal (2008), with the short names of Rapach and Zhou (2013). Inflation is published a month late.
_PREDICTORS = (
    "DP = log({d12} / {index})",
    "DY = log({d12} / lag({index}, 1))",
    "EP = log({e12} / {index})",
    "DE = log({d12} / {e12})",
    "SVAR = {svar}",
    "BM = {bm}",
    "NTIS = {ntis}",
    "TBL = {tbl}",
    "LTY = {lty}",
    "LTR = {ltr}",
    "TMS = {lty} - {tbl}",
    "DFY = {baa} - {aaa}",
    "DFR = {corpr} - {ltr}",
    "INFL = lag({infl}, 1)",
)
# Rapach and Zhou's signs. They are the whole sample's slopes', but for SVAR's; DE's is positive for simple returns.
_NEGATIVE = ("DE", "NTIS", "TBL", "LTY", "INFL")
_ROUNDING = 5.1e-5  # some copies give the risk-free rate to four decimals


def currency(series: str) -> dict[str, Any]:
    """Meese and Rogoff (1983), Mark (1995): no change over 12 months, against a + b·log rate. For monthly data."""
    return {
        "target": f"dlog({series})",
        "small": [],
        "extra": [f"log({series})"],
        "horizon": 12,
        "cumulative": True,
        "intercept": "large",
    }


def inflation() -> dict[str, Any]:
    """Stock and Watson (1999): an AR(4) for annualised inflation, against unemployment too. For the shipped example."""
    return {"target": "CPI inflation = 400 * dlog(cpi)", "small": [], "extra": ["unemployment"], "own_lags": 4}


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name).lower()


def _series(frame: pd.DataFrame) -> dict[str, str]:
    """The column that holds each of Goyal and Welch's series, of those that the table has."""
    columns = {_plain(str(column)): str(column) for column in reversed(frame.columns)}
    found = {
        name: [columns[each] for each in map(_plain, (name, *others)) if each in columns]
        for name, others in _SPELLINGS.items()
    }
    return {name: each[0] for name, each in found.items() if each}


def _spelt(formula: str, frame: pd.DataFrame, series: dict[str, str]) -> str:
    text = formula.format_map({name: quote(column) for name, column in series.items()})
    return str(parse_term(text, frame.columns.tolist()))


def _is_next_periods(frame: pd.DataFrame, series: dict[str, str]) -> bool:
    """Whether a row's risk-free rate is the bill's yield at that period's end, which is earned over the next.

    It is in Goyal and Welch's files to 2018 and on Rapach and Zhou's monthly sheet. Elsewhere it is a return over the
    row's own period, and the names do not tell which.
    """
    rate, bill = frame[series["rfree"]], frame[series["tbl"]]
    both = rate.notna() & bill.notna()

    def share(yields: "pd.Series[float]") -> float:
        return max(((rate - yields / periods).abs()[both] <= _ROUNDING).mean() for periods in (12, 4, 1))

    return bool(share(bill) > 0.8 and share(bill) >= share(bill.shift()))  # yields that hardly move fit either way


def _rate(frame: pd.DataFrame, series: dict[str, str]) -> str:
    return "lag({rfree}, 1)" if _is_next_periods(frame, series) else "{rfree}"


def equity_predictors(frame: pd.DataFrame) -> list[str]:
    """The 14 standard predictors of the equity premium as named formulas, or those that the table has columns for."""
    series = _series(frame)
    usable = [each for each in _PREDICTORS if set(re.findall(r"{(\w+)}", each)) <= series.keys()]
    return [_spelt(each, frame, series) for each in usable]


def equity_premium(frame: pd.DataFrame) -> dict[str, Any]:
    """Welch and Goyal (2008): the log excess return's mean against log(D/P), from 1965."""
    series = _series(frame)
    if not series.keys() >= {"index", "d12", "tbl", "rfree", "crspspvw"}:
        raise InputError(
            "The equity premium needs a Goyal–Welch file, with its columns Index, D12, tbl, Rfree and CRSP_SPvw; "
            "in the later files, price, d12, tbl, Rfree and ret."
        )
    rate = _rate(frame, series)
    return {
        "target": _spelt(f"Equity premium = log(1 + {{crspspvw}}) - log(1 + {rate})", frame, series),
        "small": [],
        "extra": [_spelt(_PREDICTORS[0], frame, series)],
        "first_forecast": "1965-01-01",
    }


def rapach_zhou(frame: pd.DataFrame) -> tuple[dict[str, Any], dict[str, Any]]:
    """Rapach and Zhou's (2013) Tables 6.1 and 6.2: keywords for `screen`, and for its `exhibits` or `full_table`."""
    target, candidates, series = equity_premium(frame)["target"], equity_predictors(frame), _series(frame)
    signs = {name: -1 if name in _NEGATIVE else 1 for name in (each.partition(" =")[0] for each in candidates)}
    dates = {"start": "1926-11-01", "end": "2010-12-31", "first_forecast": "1957-01-01"}
    marks = [name for name in map(str, frame.columns) if re.search("recession|usrec", name, re.IGNORECASE)]
    reporting = {
        "by": max(marks, key=lambda name: "peak" in name, default=None),
        "rf": _spelt(_rate(frame, series), frame, series),
        "holdout": 120,
        "flipped": ["DE"] * ("DE" in signs),
    }
    return {"target": target, "small": [], "candidates": candidates, "sign": signs, "floor": 0, **dates}, reporting
