"""The paper's nine tables: as published, and as recomputed."""

from collections.abc import Iterable
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd

from nestdash.core.batches import Progress, share_of
from nestdash.core.losses import kept_lengths
from nestdash.core.statistics import Tuning
from nestdash.data.examples import FILES
from nestdash.data.fred import FredTable, load_fred
from nestdash.data.fred.currencies import PAPER_CURRENCIES, PAPER_DATES
from nestdash.lab.simulation import READINGS, Simulation, plan, standard_error
from nestdash.pair.comparing import compare
from nestdash.spec import checks

PAPER_REPLICATIONS = 10_000
LEVEL = 0.10
_SETTINGS = (("lambda2", "λ₂"), ("tau0", "τ₀"))
TITLES = {
    1: "Size of S⁰, one predictor (DGP1)",
    2: "Size of S̄, one predictor (DGP1)",
    3: "Power of S⁰, one predictor (DGP1)",
    4: "Power of S̄, one predictor (DGP1)",
    5: "Size of S⁰, three predictors (DGP2)",
    6: "Size of S̄, three predictors (DGP2)",
    7: "Power of S⁰, three predictors (DGP2)",
    8: "Power of S̄, three predictors (DGP2)",
    9: "Six exchange rates against a random walk",
}
ECB_CAVEAT = (
    "FRED was unavailable, so the ECB's reference rates stand in. They are fixed at another hour and on other "
    "holidays, and their p-values differ from the paper's by up to about 0.15."
)


def difference_explained(table: int) -> str:
    """How the settings that match a table differ from the paper's text."""
    if table <= 4:
        return (
            "The text describes this process without an intercept. The published rates appear when both fitted "
            "models have one, so the matching settings include it."
        )
    if table <= 6:
        return "These tables match as written: under the null, the predictors' dynamics hardly matter."
    if table <= 8:
        return (
            "The text gives the predictors' transition matrix Φ row by row. The published rates appear when it is "
            "transposed, as it would be if the predictors were stored as a row."
        )
    return (
        "The text uses the log of the rate as predictor and λ₂ = 1 for S̄, and does not state the Newey–West lags. "
        "The published p-values appear with the rate's level, λ₂ = 0.5·τ₀ + 0.5 and 4 lags. These settings were "
        "found by search, and the author has not confirmed them. With FRED's data, what is left changes one "
        "decision at 5%: Clark–West for the euro."
    )


@cache
def _published(name: str) -> pd.DataFrame:
    return pd.read_csv(FILES / name).rename(columns={"rejection_rate": "published", "p_value": "published"})


def _tuning(cell: Any) -> Tuning:
    if cell.statistic.startswith("sbar"):
        return Tuning(tau0=cell.tau0, lambda2_bar=None if np.isnan(cell.lambda2) else cell.lambda2)
    return Tuning(lambda2=cell.lambda2) if cell.statistic.startswith("s0") else Tuning()


def published_cells(tables: Iterable[int]) -> pd.DataFrame:
    """The published rejection rates of these among Tables 1 to 8, a row each."""
    cells = _published("tables_1_to_8.csv")
    return cells[cells["table"].isin(list(tables))].copy()


def recompute_cells(
    cells: pd.DataFrame,
    reading: str = "matching",
    replications: int = PAPER_REPLICATIONS,
    seed: int = 0,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Add `recomputed`, `difference`, and `z`: the difference in standard errors of both simulations.

    Cells of one design share a run, whose seed depends on the design alone and not on which cells are asked for.
    """
    design = ["dgp", "T", "phi", "beta"]
    numbers = _published("tables_1_to_8.csv").groupby(design, dropna=False).ngroup()
    groups = cells.groupby(numbers[cells.index])
    recomputed: dict[Any, float] = {}
    for position, (number, group) in enumerate(groups):
        dgp, rows, phi, beta = group.iloc[0][design]
        experiment = plan(
            f"dgp{dgp}",
            rows,
            phi=None if np.isnan(phi) else phi,
            beta=beta,
            replications=replications,
            seed=checks.whole("seed", seed, 0, 10**12) * 100 + int(str(number)),
            reading=reading,
        )
        tunings = {cell.Index: _tuning(cell) for cell in group.itertuples()}
        lengths = kept_lengths(experiment.n, [tuning.fractions for tuning in tunings.values()])
        losses = experiment.run(lengths, progress=share_of(progress, position, len(groups)))
        rates = cache(partial(Simulation(experiment, Tuning(), losses).rates, alpha=LEVEL))
        recomputed |= {cell.Index: rates(tunings[cell.Index])[str(cell.statistic)] for cell in group.itertuples()}
    cells = cells.assign(recomputed=pd.Series(recomputed))
    cells["difference"] = cells["recomputed"] - cells["published"]
    total = replications + PAPER_REPLICATIONS
    pooled = (cells["recomputed"] * replications + cells["published"] * PAPER_REPLICATIONS) / total
    error = standard_error(pooled, replications * PAPER_REPLICATIONS / total)
    cells["z"] = cells["difference"] / np.where(error > 0, error, np.inf)
    return cells


def load_currencies(refresh: bool = False) -> FredTable:
    return load_fred(PAPER_CURRENCIES, *PAPER_DATES, refresh=refresh)


def recompute_table_9(rates: pd.DataFrame, reading: str = "matching") -> pd.DataFrame:
    """The published and recomputed p-values, from the six currencies' daily rates over the paper's dates."""
    matching = checks.choice("reading", reading, READINGS) == "matching"
    cells = _published("table_9.csv").copy()
    results = {
        name: compare(rates, f"dlog({name})", [], name if matching else f"log({name})", lags=4 if matching else None)
        for name in PAPER_CURRENCIES
    }
    recomputed = []
    for cell in cells.itertuples():
        windows = vars(_tuning(cell)) | {"lambda2_bar": None if matching else 1.0}
        recomputed.append(results[str(cell.series)].retune(**windows).p_values[str(cell.statistic)])
    return cells.assign(table=9, recomputed=recomputed, difference=recomputed - cells["published"])


def agreement(cells: pd.DataFrame) -> str:
    """How close the recomputed cells come, in one sentence."""
    gaps = cells["difference"].abs()
    text = f"{len(cells):,} cells: the mean absolute difference is {gaps.mean():.4f}, and the largest {gaps.max():.3f}"
    return f"{text}; the worst is {cells['z'].abs().max():.1f} standard errors." if "z" in cells else f"{text}."


def layout(cells: pd.DataFrame, value: str) -> pd.DataFrame:
    """One table's `value` column as a grid, laid out as the paper does."""
    if "series" in cells:
        settings = [cells[name].map(f"{symbol} = {{:g}}".format, "ignore") for name, symbol in _SETTINGS]
        keys = [cells["statistic"], settings[0].combine_first(settings[1]).fillna("").rename("setting")]
        across = cells["series"]
    else:  # DM and CW have no λ₂; they close the rows of the unadjusted and the adjusted statistic
        plain = "s0" if (cells["statistic"] == "s0").any() else "sbar"
        keys = [cells[name] for name in ("phi", "T", "beta") if cells[name].nunique() > 1]
        keys.append(cells["statistic"].replace({"dm": plain, "cw": f"{plain}_adj"}))
        across = cells["lambda2"].map("{:.2f}".format, "ignore").fillna(cells["statistic"].str.upper())
    grid = cells[value].set_axis(pd.MultiIndex.from_arrays([*keys, across.rename("column")])).unstack()
    columns = list(across.unique())
    return grid.reindex(cells.set_index(keys).index.unique())[columns if "series" in cells else sorted(columns)]
