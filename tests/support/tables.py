"""Made-up tables in the layouts that users bring."""

import numpy as np
import pandas as pd


def goyal_welch():
    """Random numbers under Goyal and Welch's names. As in their files, `Rfree` is a twelfth of the same row's `tbl`."""
    dates = pd.date_range("1950-01-01", "1989-12-01", freq="MS", name="date")
    names = ["Index", "D12", "E12", "b/m", "tbl", "AAA", "BAA", "lty", "ntis", "infl", "ltr", "corpr", "svar"]
    frame = pd.DataFrame(np.random.default_rng(0).uniform(0.01, 0.1, (len(dates), 14)), dates, [*names, "CRSP_SPvw"])
    return frame.assign(Rfree=frame["tbl"] / 12).round(4)


def forecasts(*names):
    """Monthly outcomes under the first name, and ever noisier forecasts of them under the others."""
    dates = pd.date_range("2000-01-01", periods=120, freq="MS", name="date")
    outcome, *noise = np.random.default_rng(1).standard_normal((len(names), len(dates)))
    values = [outcome, *(outcome + (1 + position / 5) * each for position, each in enumerate(noise))]
    return pd.DataFrame(dict(zip(names, values, strict=True)), dates).round(6)
