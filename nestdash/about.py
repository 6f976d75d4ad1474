"""The version, and the paper to cite."""

__version__ = "1.0.0"

DOI = "10.1017/S0266466623000154"
CITATION = (
    "Pitarakis, J.-Y. (2023). A Novel Approach to Predictive Accuracy Testing in Nested Environments. "
    f"Econometric Theory. doi:{DOI}"
)
