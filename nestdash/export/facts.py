"""What every document says about an analysis."""

from datetime import UTC, datetime

import pandas as pd

from nestdash.about import CITATION, __version__
from nestdash.export.analysis import Analysis
from nestdash.inference import other_tests
from nestdash.inference.resampling import REPLICATIONS
from nestdash.pair.p_value_maps import curve_note
from nestdash.pair.search_report import SCOPE
from nestdash.verdicts import survival

BOOTSTRAP_NOTE = (
    f"The wild bootstrap ({REPLICATIONS} draws, seed 0) is nestdash's own addition, backed by simulation and not "
    "by the paper's theorems."
)


def search_facts(analysis: Analysis) -> dict[str, str]:
    """The search of the sliders, if one was asked for."""
    if analysis.search is not None:
        return {"Search": f"{analysis.after_search()} {SCOPE} {curve_note(analysis.result)}".strip()}
    return {"Search": f"There is no whole-search p-value. {analysis.search_remark}"} if analysis.search_remark else {}


def facts(analysis: Analysis) -> dict[str, str]:
    """The data, the settings and the credits."""
    columns = {"Columns": ", ".join(analysis.columns)} if analysis.columns else {}
    return {
        "Data": " ".join(analysis.dataset.provenance),
        **columns,
        **analysis.result.facts(),
        "Level": f"α = {analysis.alpha:g}",
        "Bootstrap": analysis.bootstrap_remark if analysis.bootstrap is None else BOOTSTRAP_NOTE,
        **survival.facts(analysis.trials, analysis.alpha),
        **search_facts(analysis),
        "Made with": f"nestdash {__version__}, on {datetime.now(UTC):%Y-%m-%d}",
        "Method": CITATION,
    }


def results_table(analysis: Analysis) -> pd.DataFrame:
    """The summary at full precision, with the bootstrap's p-values if there are any."""
    table = analysis.result.summary()
    if not analysis.result.forecasts.nested:
        table = table.loc[["dm"]]
    elif analysis.bootstrap is not None:
        table = table.reindex(analysis.bootstrap.index)
        table["statistic"] = pd.Series(analysis.result.statistics)
        table["bootstrap_p_value"] = analysis.bootstrap
    return table.rename_axis("test")


def tests_table(analysis: Analysis) -> pd.DataFrame:
    """The other tests at full precision. The corrected Diebold–Mariano test is not `results_table`'s "dm"."""
    rows = {
        "dm_corrected" if key == "dm" else key: {
            "statistic": test.statistic,
            "p_value": test.p_value,
            **({} if analysis.bootstrap is None else {"bootstrap_p_value": test.bootstrap_p_value}),
            "p_value_applies": test.applies,
            "leans_to": test.cells()["Leans to"],
            "description": f"{test.name} ({test.settings}). {test.question}",
            "remarks": " ".join(
                [f"Textbook p-value: {test.cells()['Textbook p-value']}; {test.reference}.", *test.remarks]
            ),
        }
        for key, test in analysis.tests.items()
    }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("test")


def tests_notes(analysis: Analysis) -> list[str]:
    """What belongs under the table of the other tests."""
    return [*other_tests.table_notes(analysis.tests), other_tests.settings_note(analysis.tests)]
