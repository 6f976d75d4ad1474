"""The version, the paper to cite, and where the dashboard's scripts are."""

from pathlib import Path

__version__ = "1.2.0"

QUESTION = "Does the larger of two nested models really forecast better? The tests of Pitarakis (2023)."
DOI = "10.1017/S0266466623000154"
CITATION = (
    "Pitarakis, J.-Y. (2023). A Novel Approach to Predictive Accuracy Testing in Nested Environments. "
    f"Econometric Theory. doi:{DOI}"
)

_PACKAGE = Path(__file__).parent
APP_HOME = _PACKAGE / "app" if (_PACKAGE / "app").is_dir() else _PACKAGE.parent  # a wheel, or a checkout
