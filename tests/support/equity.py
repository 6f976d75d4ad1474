"""Rapach and Zhou's (2013) forecasts of the equity premium."""

import pandas as pd

WORKBOOK = "real-files/rapach_zhou_2013.xls"
PREMIUM = "log(1 + `CRSP S&P 500 value-weighted return with dividends`) - log(1 + lag(`Risk-free rate`, 1))"
OPTIONS = {"start": "1926-11-01", "end": "2010-12-31", "first_forecast": "1957-01-01", "variance": "hom"}


def predictors(shared):
    """The 14 terms, with the numbers that they should give."""
    return pd.read_csv(shared / "reference" / "rapach_zhou_2013.csv", index_col="name").drop(["mean", "Kitchen sink"])
