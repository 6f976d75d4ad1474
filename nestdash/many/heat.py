"""What a table's heat map shows: for each cell its R², a p-value and a shade."""

import math
from typing import Any

import numpy as np
import pandas as pd

from nestdash.labels import UNDEFINED, format_number, format_p
from nestdash.many import conclusion, marks, printing
from nestdash.many.screen import Screen

_NOISE = 12  # n·R² of a useless predictor is seldom larger, so noise alone stays pale
_IN_VIEW = 20  # more rows scroll, so the strongest are put first
_FULL_SHADE = 90  # the percentile of |R²| from which the colour is at its fullest


def _cell(row: Any, column: str, alpha: float, scale: float, waiting: bool, doubts: list[str]) -> dict[str, Any]:
    r2, p_value = row.r2_oos, math.nan if waiting else getattr(row, column)
    text = "…" if waiting and not math.isnan(row.n) else format_p(p_value)
    return {
        "r2": "" if math.isnan(r2) else "< −999%" if r2 < -9.99 else f"{format_number(100 * r2, 2)}%",
        "p": text if text == UNDEFINED else f"p {text}" if text[0] in "<>" else f"p = {text}",
        "shade": 0.0 if math.isnan(r2) else round(float(np.clip(r2 / scale, -1, 1)), 3),
        "rejects": bool(p_value <= alpha),
        "runs": not math.isnan(row.n),
        "mark": marks.MARK * bool(doubts),
        "remarks": f"Fragile: {'; '.join(doubts)}" if doubts else row.remarks,
    }


def heat_map(screen: Screen, column: str, alpha: float, waiting: bool = False) -> dict[str, Any]:
    """Plain data: the headings, the candidates' rows and the overall rows. `waiting` hides the p-values."""
    summary, overall = printing.with_overall(screen, alpha)
    sizes = summary["r2_oos"].abs().replace(math.inf, math.nan).dropna()
    scale = max(float(np.percentile(sizes, _FULL_SHADE)) if len(sizes) else 0, _NOISE / summary["n"].max())

    doubts = {} if waiting else printing.fragile(screen, (summary, overall), [column], alpha)

    def rows(table: pd.DataFrame) -> list[dict[str, Any]]:
        found: dict[str, dict[int, dict[str, Any]]] = {}
        for (label, step), row in zip(table.index, table.itertuples(), strict=True):
            found.setdefault(label, {})[step] = _cell(row, column, alpha, scale, waiting, doubts.get((label, step), []))
        return [
            {"label": label, "cells": [cells.get(step) for step in screen.plan.horizons]}
            for label, cells in found.items()
        ]

    candidates = rows(summary)
    if scrolls := len(candidates) > _IN_VIEW:
        best = summary["r2_oos"].fillna(-math.inf).groupby(level=0).max()
        candidates.sort(key=lambda row: (not any(cell["rejects"] for cell in row["cells"]), -best[row["label"]]))
    return {
        "sorted": scrolls,
        "corner": screen.plan.noun.capitalize(),
        "horizons": screen.plan.horizons,
        "meanings": [conclusion.horizon_heading(screen, step) for step in screen.plan.horizons],
        "legend": printing.legend(screen, doubts),
        "rows": candidates,
        "overall": rows(overall),
    }
