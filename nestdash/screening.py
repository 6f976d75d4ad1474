"""Many comparisons in one table, with p-values adjusted for their number."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from nestdash.caution import REMARKS
from nestdash.core.statistics import Tuning, holm
from nestdash.labels import ADJUSTED
from nestdash.result import Result


def tabulate(results: Mapping[str, Result | str], tuning: Tuning, alpha: float = 0.05) -> pd.DataFrame:
    """A row a comparison, with Holm's adjustment across those that could be run; a text is why one could not."""
    rows: dict[str, dict[str, Any]] = {}
    for label, result in results.items():
        if isinstance(result, str):
            rows[label] = {"remark": result}
            continue
        result = result.retune(**vars(tuning))
        codes = dict.fromkeys(each.code for each in result.warnings(alpha))
        rows[label] = {"n": result.n, "r2_oos": result.r2_oos, "remark": "; ".join(REMARKS[code] for code in codes)}
        for name in ADJUSTED:
            rows[label] |= {name: result.statistics[name], f"{name}_p": result.p_values[name]}
    columns = [f"{name}{suffix}" for name in ADJUSTED for suffix in ("", "_p", "_holm")]
    table = pd.DataFrame(list(rows.values()), index=list(rows), columns=["n", "r2_oos", *columns, "remark"])
    for name in ADJUSTED:
        table[f"{name}_holm"] = holm(np.asarray(table[f"{name}_p"], dtype=float))
    return table
