"""A comparison's models, dates and settings, in words."""

from nestdash.data.dataframes import counted, describe_row
from nestdash.data.sample import Sample
from nestdash.fitting.forecasting import Forecasts
from nestdash.fitting.pooled_horizons import PooledForecasts
from nestdash.spec.description import OPTIONS, Comparison

_LINE_TERMS = 3


def in_a_row(terms: list[str]) -> str:
    """Semicolons part them where a term has a comma of its own, as "Δ inflation, lag 1" does."""
    return ("; " if any("," in each for each in terms) else ", ").join(dict.fromkeys(terms))


def horizon(forecasts: Forecasts) -> str:
    """The horizon and, beyond one period, which of its two meanings it has."""
    steps, sample = forecasts.horizon, forecasts.sample
    if steps == 1 or sample is None:
        return f"horizon {steps}"
    if sample.design.cumulative:
        return f"horizon {steps} (cumulative: the sum over t+1 to t+{steps})"
    return f"horizon {steps} (the single period t+{steps}, not cumulative)"


def estimation(forecasts: Forecasts) -> str:
    size = counted(forecasts.window or 0, "observation")
    return {"rolling": f"rolling window of {size}", "fixed": f"fixed window of {size}"}.get(
        str(forecasts.scheme), f"recursive, from a first window of {size}"
    )


def _span(forecasts: Forecasts) -> str:
    return f"{describe_row(forecasts.dates[0])} to {describe_row(forecasts.dates[-1])}"


def _small_model(sample: Sample, comparison: Comparison, others: list[str]) -> str:
    parts = ["intercept"] * (sample.design.intercept is True)
    if sample.own_lags or comparison.own_lags == "bic":
        parts.append(counted(sample.own_lags, "own lag") + " by BIC" * (comparison.own_lags == "bic"))
    return in_a_row([*parts, *others]) or "no predictor (forecast 0)"


def components(sample: Sample) -> list[str]:
    """The larger model's principal components, if it has any."""
    if (factors := sample.design.factors) is None:
        return []
    return [f"{counted(factors.count, 'principal component')} of {len(factors.panel):,} series"]


def restrictions(sign: int | None, floor: float | None) -> list[str]:
    signed = [] if sign is None else [f"slope kept {'positive' if sign > 0 else 'negative'}"]
    return signed + ([] if floor is None else [f"forecasts floored at {floor:g}"])


def _additions(sample: Sample) -> dict[str, str]:
    design, facts = sample.design, {}
    if design.factors is not None:
        series = ", ".join(map(str, sample.panel)) or "every column, by its code if the file gives codes"
        cleaned = ", without values over 10 interquartile ranges from the median" * design.factors.outliers
        facts["Panel"] = f"{series}; components estimated afresh at each origin{cleaned}"
    if design.restricted:
        facts["Restrictions"] = f"{', '.join(restrictions(design.sign, design.floor))}, in the larger model alone"
    return facts


def _labelled(comparison: Comparison) -> dict[str, str]:
    """The options that were changed and that no sentence here tells."""
    facts = {}
    for name, texts in comparison.texts().items():
        if (label := OPTIONS[name].label) is not None:
            facts[label or name.replace("_", " ").capitalize()] = ", ".join(texts).replace("/", " to ")
    return facts


def settings(forecasts: Forecasts, comparison: Comparison, lags: int) -> dict[str, str]:
    """What was compared and how, by heading."""
    facts = {}
    if (sample := forecasts.sample) is not None:
        extra = ["intercept"] * (sample.design.intercept == "large") + [str(term) for term in sample.extra]
        split = f"π₀ {'=' if comparison.first_forecast is None else '≈'} {round(forecasts.pi0 or 0, 4):g}"
        facts = {
            "Target": str(sample.target),
            "Small model": _small_model(sample, comparison, [str(term) for term in sample.small[sample.own_lags :]]),
            "Extra predictors": in_a_row(extra + components(sample)),
            **_additions(sample),
            "Sample": f"T = {sample.design.rows:,} ({sample.frequency}), {split}",
            "Estimation": estimation(forecasts),
        }
    else:
        facts["Models"] = f"made elsewhere, and taken to be {'nested' if forecasts.nested else 'not nested'}"
    lambda1, lambda2, tau0, lambda2_bar = comparison.tuning.fractions
    facts |= _labelled(comparison) | {"Forecasts": f"n = {forecasts.n:,}, {horizon(forecasts)}, {_span(forecasts)}"}
    if forecasts.nested:
        facts["Windows"] = f"S⁰: λ₁ = {lambda1:g}, λ₂ = {lambda2:g}; S̄: τ₀ = {tau0:g}, λ₂ = {lambda2_bar:g}"
    facts["Variance"] = f"Newey–West, {counted(lags, 'lag')}" if comparison.variance == "nw" else "homoskedastic"
    if isinstance(forecasts, PooledForecasts) and not forecasts.nested:
        facts["Variance"] = f"clustered on {forecasts.origins:,} origins, whose horizons are pooled"
    return facts


def summary_line(forecasts: Forecasts, comparison: Comparison) -> str:
    """The small model, the horizon and the forecast dates; and the scheme and exclusions, if there are any."""
    parts = ["Forecasts made elsewhere"]
    if (sample := forecasts.sample) is not None:
        labels = [term.label for term in dict.fromkeys(sample.small[sample.own_lags :])]
        if len(labels) > _LINE_TERMS + 1:
            labels[_LINE_TERMS:] = [f"{len(labels) - _LINE_TERMS} more"]
        parts = [f"Small model: {_small_model(sample, comparison, labels)}"]
        parts += ["no intercept"] * (sample.design.intercept is False and bool(sample.small))
        parts += ["intercept in the large model alone"] * (sample.design.intercept == "large")
        parts += restrictions(sample.design.sign, sample.design.floor)
    parts += [horizon(forecasts), f"{counted(forecasts.n, 'forecast')}, {_span(forecasts)}"]
    parts += [estimation(forecasts)] * (forecasts.scheme not in (None, "recursive"))
    parts += [f"without {first} to {last}" for first, last in comparison.exclude]
    return " · ".join(parts)
