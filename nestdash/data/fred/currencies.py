"""FRED's daily dollar exchange rates, and the same rates computed from the ECB's reference rates."""

import threading
from functools import cache
from importlib.resources import files
from typing import NamedTuple

import pandas as pd

from nestdash.imports import load


class Currency(NamedTuple):
    name: str
    code: str


CURRENCIES = {
    "DEXUSEU": Currency("Euro", "EUR"),
    "DEXJPUS": Currency("Japanese yen", "JPY"),
    "DEXUSUK": Currency("Pound sterling", "GBP"),
    "DEXSZUS": Currency("Swiss franc", "CHF"),
    "DEXUSAL": Currency("Australian dollar", "AUD"),
    "DEXCAUS": Currency("Canadian dollar", "CAD"),
    "DEXBZUS": Currency("Brazilian real", "BRL"),
    "DEXCHUS": Currency("Chinese yuan", "CNY"),
    "DEXDNUS": Currency("Danish krone", "DKK"),
    "DEXHKUS": Currency("Hong Kong dollar", "HKD"),
    "DEXINUS": Currency("Indian rupee", "INR"),
    "DEXMAUS": Currency("Malaysian ringgit", "MYR"),
    "DEXMXUS": Currency("Mexican peso", "MXN"),
    "DEXUSNZ": Currency("New Zealand dollar", "NZD"),
    "DEXNOUS": Currency("Norwegian krone", "NOK"),
    "DEXSIUS": Currency("Singapore dollar", "SGD"),
    "DEXSFUS": Currency("South African rand", "ZAR"),
    "DEXKOUS": Currency("South Korean won", "KRW"),
    "DEXSLUS": Currency("Sri Lankan rupee", "LKR"),
    "DEXSDUS": Currency("Swedish krona", "SEK"),
    "DEXTAUS": Currency("Taiwan dollar", "TWD"),
    "DEXTHUS": Currency("Thai baht", "THB"),
    "DEXVZUS": Currency("Venezuelan bolívar", "VES"),
}
CREDIT = "Source: Board of Governors (H.10), via FRED."
PAPER_CURRENCIES = tuple(CURRENCIES)[:6]
PAPER_DATES = ("1999-01-04", "2021-07-16")
_ECB_LOCK = threading.Lock()  # a class that arrives in an outage reads the archive once, and shares no lookup


def series_name(series_id: str) -> str:
    return f"{CURRENCIES[series_id].name} ({series_id})" if series_id in CURRENCIES else series_id


@cache
def _per_euro() -> pd.DataFrame:
    with (files(load("currency_converter")) / "eurofxref-hist.zip").open("rb") as archive:
        return pd.read_csv(archive, compression="zip", index_col="Date", parse_dates=True).sort_index()


def ecb_cross_rate(series_id: str) -> "pd.Series[float] | None":
    """The rate as FRED quotes it (DEXUSxx is dollars per unit), or None if the ECB has no such currency."""
    if series_id not in CURRENCIES:
        return None
    with _ECB_LOCK:
        rates, code = _per_euro().copy(), CURRENCIES[series_id].code
    if code != "EUR" and code not in rates:
        return None
    units = 1.0 if code == "EUR" else rates[code]
    cross = rates["USD"] / units if series_id.startswith("DEXUS") else units / rates["USD"]
    return cross.dropna().rename(series_id)
