"""What a file holds, guessed from its columns' names: series, forecast errors, or outcomes with forecasts."""

import math
import re
from collections.abc import Collection, Iterable, Sequence
from typing import Any

_AT_HORIZON = re.compile(r"(.+) \(h=(-?\d{1,9}(?:\.\d{1,9})?)\)", re.DOTALL)
_ERRORS = {"err", "errs", "error", "errors", "resid", "resids", "residual", "residuals", "ehat", "fe"}
_OUTCOMES = {"actual", "actuals", "observed", "outcome", "truth", "true", "ytrue", "realized", "realised"}
_PERHAPS_OUTCOMES = {"y", "target", "value", "obs"}
_FORECASTS = {"forecast", "forecasts", "fc", "fcst", "f", "hat", "yhat", "pred", "ypred", "predicted", "prediction"}
_BENCHMARKS = {"baseline", "benchmark", "naive", "rw", "small", "restricted", "null"}
_MODELS = {
    *("model", "ar", "arma", "arima", "sarima", "sarimax", "ets", "theta", "prophet", "var", "bvar", "garch", "har"),
    *("ols", "ridge", "lasso", "forest", "xgb", "xgboost", "lgbm", "lightgbm", "lstm", "gru", "rnn", "mlp", "nbeats"),
}
_INTERVALS = {"lo", "hi", "lower", "upper"}
_COUNTERS = {"h", "horizon", "step", "lead", "row"}


def horizon_of(column: str) -> Any:
    """The K of a column that the reader named `NAME (h=K)`, or None. It is an integer unless it is like 0.5."""
    return as_horizon(float(match[2])) if (match := _AT_HORIZON.fullmatch(column)) else None


def as_horizon(number: float) -> Any:
    return int(number) if number == int(number) else float(number)


def periods_ahead(horizon: float) -> int:
    """The horizon that a test allows for. A backcast or a nowcast counts as one period, and 1.5 as two."""
    return max(1, math.ceil(horizon))


def name_of(column: str) -> str:
    return match[1] if (match := _AT_HORIZON.fullmatch(column)) else column


def at_horizon(column: str, horizon: float) -> str:
    return f"{name_of(column)} (h={as_horizon(horizon)})"


def _words(column: str) -> set[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name_of(column))
    return set(re.findall(r"[a-z]+", f"{spaced} {name_of(column)}".lower()))


def _with(words: Collection[str], columns: Sequence[str]) -> list[str]:
    return [column for column in columns if not _words(column).isdisjoint(words)]


def _candidates(columns: Sequence[str]) -> list[str]:
    """The columns of the first horizon that looks ahead, without counters and the ends of intervals."""
    first = min((each for each in map(horizon_of, columns) if each is not None), key=lambda h: h <= 0, default=None)
    kept = [column for column in columns if horizon_of(column) == first and column.lower() not in _COUNTERS]
    return [column for column in kept if _words(column).isdisjoint(_INTERVALS)]


def _errors(columns: Sequence[str]) -> list[str]:
    numbered = [column for column in columns if re.fullmatch(r"e_?\d", name_of(column))]
    return _with(_ERRORS, columns) or numbered


def _outcome_and_others(columns: Sequence[str]) -> tuple[list[str], list[str]]:
    """The outcomes' column, if one is named so, and the columns that may forecast it."""
    columns = [column for column in columns if _words(column).isdisjoint(_ERRORS)]
    plain = [column for column in columns if _words(column).isdisjoint(_FORECASTS | _MODELS | _BENCHMARKS)]
    outcomes = _with(_OUTCOMES, plain) or _with(_PERHAPS_OUTCOMES, plain)
    others = [column for column in columns if column not in outcomes]
    return outcomes[:1], of_its_series(outcomes[0], columns, others) if outcomes else others


def of_its_series(outcome: str, columns: Iterable[str], others: Sequence[str]) -> list[str]:
    """Of several series, as in `H1 y`, `H1 ARIMA`, `H2 y`, the others that belong with this outcome."""
    series, _, word = name_of(outcome).rpartition(" ")
    fellows = {name.rpartition(" ")[0] for name in map(name_of, columns) if name.endswith(f" {word}")}
    longer = tuple(f"{each} " for each in fellows if each.startswith(f"{series} "))  # Guinea, and Guinea Bissau
    own = [column for column in others if column.startswith(f"{series} ") and not column.startswith(longer)]
    return own if own and len(fellows) > 1 else list(others)


def names_a_model(column: str) -> bool:
    return bool(_with(_FORECASTS | _MODELS | _BENCHMARKS, [column]))


def guess_kind(columns: Sequence[str]) -> str:
    """One of "series", "errors" and "forecasts"."""
    spread = any(horizon_of(column) is not None for column in columns)
    columns = _candidates(columns)
    outcome, others = _outcome_and_others(columns)
    named = _with(_FORECASTS | _MODELS | _BENCHMARKS, others)
    if outcome and len(others) >= 2 and (spread or _with(_OUTCOMES, outcome) or 2 * len(named) >= max(len(others), 3)):
        return "forecasts"
    if len(errors := _errors(columns)) >= 2 and 3 * len(errors) >= len(columns):
        return "errors"
    return "forecasts" if len(columns) >= 3 and len(_with(_FORECASTS, columns)) == len(columns) - 1 else "series"


def guess_columns(columns: Sequence[str], kind: str) -> list[str]:
    """The outcomes (for "forecasts"), then the benchmark, and then its rivals."""
    columns = _candidates(columns)
    outcome: list[str] = []
    if kind == "errors":
        rivals = errors if len(errors := _errors(columns)) >= 2 else columns
    else:
        outcome, rivals = _outcome_and_others(columns)
        named = _with(_FORECASTS | _MODELS | _BENCHMARKS, rivals)
        outcome = outcome or [column for column in rivals if column not in named][:1] or rivals[:1]
        rivals = sorted((column for column in rivals if column not in outcome), key=lambda each: each not in named)
    benchmarks = _with(_BENCHMARKS, rivals)
    return [*outcome, *sorted(rivals, key=lambda column: column not in benchmarks[:1])]


def look_nested(benchmark: str, rival: str) -> bool:
    """Whether the names themselves say that the rival contains the benchmark."""
    return bool(_with({"small", "restricted"}, [benchmark]) and _with({"large", "unrestricted"}, [rival]))
