"""What every document says about an analysis."""

from datetime import UTC, datetime

import pandas as pd

from nestdash.about import CITATION, __version__
from nestdash.analysis import Analysis
from nestdash.resampling import REPLICATIONS

BOOTSTRAP_NOTE = (
    f"The wild bootstrap ({REPLICATIONS} draws, seed 0) is nestdash's own addition, backed by simulation and not "
    "by the paper's theorems."
)


def facts(analysis: Analysis) -> dict[str, str]:
    """The data, the settings and the credits."""
    columns = {"Columns": ", ".join(analysis.columns)} if analysis.columns else {}
    return {
        "Data": " ".join(analysis.dataset.provenance),
        **columns,
        **analysis.result.facts(),
        "Level": f"α = {analysis.alpha:g}",
        "Bootstrap": analysis.bootstrap_remark if analysis.bootstrap is None else BOOTSTRAP_NOTE,
        "Made with": f"nestdash {__version__}, on {datetime.now(UTC):%Y-%m-%d}",
        "Method": CITATION,
    }


def results_table(analysis: Analysis) -> pd.DataFrame:
    """The summary at full precision, with the bootstrap's p-values if there are any."""
    table = analysis.result.summary()
    if analysis.bootstrap is not None:
        table = table.reindex(analysis.bootstrap.index)
        table["statistic"] = pd.Series(analysis.result.statistics)
        table["bootstrap_p_value"] = analysis.bootstrap
    return table.rename_axis("test")
