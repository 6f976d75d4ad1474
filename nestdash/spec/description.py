"""What is to be compared, as one frozen and validated value.

The command line's flags, the address's parameters, the cache keys, the exported script and a report's facts are all
derived from the fields below. A field's stage names the function that takes it as a keyword.
"""

# ruff: noqa: RUF009 (the calls in the defaults make fields)

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from datetime import date
from functools import partial
from typing import Any, Literal

from nestdash.core.statistics import Tuning
from nestdash.errors import InputError
from nestdash.spec import checks
from nestdash.spec.kinds import Day, Kind, Period, Periods, Scalar, Terms

MAX_HORIZON = 1000
MAX_OWN_LAGS = 48
MAX_COMPONENTS = 20
SCHEMES = ("recursive", "rolling", "fixed")
ABOUT, LOSSES, RULES = ("zero", "last"), ("squared", "absolute"), ("range", "max")

# In order: `build_sample`, `forecast`, `Result.of` and `Tuning`. A change redoes its own stage and the later ones.
# The stages of `Reporting` come after them all, and refit nothing that they have made.
Stage = Literal["sample", "forecasts", "variance", "windows", "result", "report", "table", "rows"]
STAGES: tuple[Stage, ...] = ("sample", "forecasts", "variance", "windows")


@dataclass(frozen=True)
class Option:
    """One field of `Comparison` or `Reporting`."""

    default: Any
    kind: Kind
    stage: Stage
    help: str
    example: Any  # a value other than the default; it suits the inflation example
    fitted: bool = True  # whether it applies to models that are fitted here
    elsewhere: bool = False  # and to forecasts made elsewhere
    label: str | None = ""  # its heading among the facts: "" for its name, None if their sentences tell it

    def check(self, name: str, value: Any) -> Any:
        return None if value is None and self.default is None else self.kind.check(name, value)


def _option(*definition: Any, **more: Any) -> Any:
    option = Option(*definition, **more)
    return field(default=option.default, metadata={"option": option})


def _share(ends: str) -> Scalar:
    return Scalar(partial(checks.number, low=0, high=1, ends=ends))


def _whole(low: int, high: int) -> Scalar:
    return Scalar(partial(checks.whole, low=low, high=high))


def _word(*words: str) -> Scalar:
    return Scalar(partial(checks.choice, options=words))


def _or_word(kind: Scalar, word: str) -> Scalar:
    def rule(name: str, value: Any) -> Any:
        try:
            return word if isinstance(value, str) and value.lower() == word else kind.check(name, value)
        except InputError as error:
            raise InputError(f"{str(error).removesuffix('.')}, or '{word}'.") from None

    return Scalar(rule)


FLAG = Scalar(checks.flag)
_told = partial(_option, label=None)
_window = partial(_told, elsewhere=True)


@dataclass(frozen=True)
class Comparison:
    """The keywords of `compare`, `compare_errors` and `compare_forecasts`, checked."""

    target: str = _told("", Kind(), "sample", "the term to forecast", "400 * dlog(cpi)")
    small: tuple[str, ...] = _told((), Terms(), "sample", "the small model's predictors", ("lag(tbill, 1)",))
    extra: tuple[str, ...] = _told((), Terms(), "sample", "the larger model's extra ones", ("unemployment", "trend"))
    own_lags: int | str = _told(
        0, _or_word(_whole(0, MAX_OWN_LAGS), "bic"), "sample", "the target's latest values in both models, or bic", 2
    )
    start: date | None = _option(
        None, Day(), "sample", "the table's first date", date(1961, 1, 1), elsewhere=True, label="From"
    )
    end: date | None = _option(
        None, Day(last=True), "sample", "the table's last date", date(2008, 12, 31), elsewhere=True, label="To"
    )
    exclude: tuple[Period, ...] = _option(
        (),
        Periods(),
        "sample",
        "periods that are neither fitted nor scored",
        ((date(1974, 1, 1), date(1974, 12, 31)), (date(2001, 7, 1), date(2001, 12, 31))),
        elsewhere=True,
        label="Excluded",
    )
    horizon: int = _told(1, _whole(1, MAX_HORIZON), "sample", "periods ahead", 4, elsewhere=True)
    cumulative: bool = _told(False, FLAG, "sample", "forecast the target's sum over the horizon", True)
    intercept: bool | str = _told(
        True, _or_word(FLAG, "large"), "sample", "true, false, or large for the large model alone", "large"
    )
    pi0: float = _told(0.5, _share("()"), "forecasts", "the share of rows before the first forecast", 0.4)
    first_forecast: date | None = _told(
        None, Day(), "forecasts", "the first date forecast, in place of pi0", date(1985, 1, 1)
    )
    scheme: str = _told("recursive", _word(*SCHEMES), "forecasts", "recursive, rolling or fixed", "rolling")
    window: int | None = _told(None, _whole(2, 10**9), "forecasts", "observations in a rolling window", 60)
    nested: bool = _option(
        True, FLAG, "forecasts", "whether the models are nested", False, fitted=False, elsewhere=True, label=None
    )
    variance: str = _told("nw", _word(*checks.VARIANCES), "variance", "nw (Newey–West) or hom", "hom", elsewhere=True)
    lags: int | None = _told(None, _whole(0, 10**9), "variance", "Newey–West lags", 6, elsewhere=True)
    lambda1: float = _window(1.0, _share("(]"), "windows", "the small model's window in S⁰", 0.95)
    lambda2: float = _window(0.9, _share("(]"), "windows", "the large model's window in S⁰", 0.75)
    tau0: float = _window(0.8, _share("()"), "windows", "where S̄ starts to average", 0.7)
    lambda2_bar: float | None = _window(None, _share("(]"), "windows", "the large model's window in S̄", 0.88)
    sign: int | None = _told(None, Scalar(checks.sign), "sample", "1 or -1: the one extra slope's sign", -1)
    floor: float | None = _told(None, Scalar(checks.number), "sample", "the larger model's lowest forecast", 2.5)
    components: int = _told(
        0, _whole(0, MAX_COMPONENTS), "sample", "principal components of the extra predictors, or of every column", 1
    )
    outliers: bool = _told(False, FLAG, "sample", "blank the panel's wildest values before its components", True)

    def __post_init__(self) -> None:
        for name, option in OPTIONS.items():
            if (value := getattr(self, name)) is not option.default:
                object.__setattr__(self, name, option.check(name, value))

    @classmethod
    def of(cls, values: Mapping[str, Any]) -> "Comparison":
        """From a mapping that may hold other things too, and need not hold every option."""
        return cls(**{name: values[name] for name in OPTIONS if name in values})

    @property
    def tuning(self) -> Tuning:
        return Tuning(**self.arguments("windows"))

    def arguments(self, *stages: Stage, fitted: bool = True) -> dict[str, Any]:
        """The options of these stages (of all, if none) that apply to models `fitted` here, or else to the others."""
        return {
            name: getattr(self, name)
            for name, option in OPTIONS.items()
            if option.stage in (stages or STAGES) and (option.fitted if fitted else option.elsewhere)
        }

    def key(self, stage: Stage) -> str:
        """Names everything that the work up to this stage depends on."""
        if stage == "sample" and self.own_lags == "bic":  # the first estimation window chooses the lags
            stage = "forecasts"
        done = STAGES[: STAGES.index(stage) + 1]
        return repr([getattr(self, name) for name, option in OPTIONS.items() if option.stage in done])

    def changes(self) -> dict[str, Any]:
        """The options that differ from their defaults."""
        return {name: value for name, option in OPTIONS.items() if (value := getattr(self, name)) != option.default}

    def texts(self) -> dict[str, list[str]]:
        """`changes`, as an address or a command line gives them."""
        return {name: OPTIONS[name].kind.format(value) for name, value in self.changes().items()}

    def keywords(self, fitted: bool = True) -> dict[str, Any]:
        """Plain keywords for `compare`, or for the functions that take forecasts made elsewhere."""
        given = self.arguments(fitted=fitted)
        return {name: value if value is None else OPTIONS[name].kind.literal(value) for name, value in given.items()}


OPTIONS: dict[str, Option] = {each.name: each.metadata["option"] for each in fields(Comparison)}


@dataclass(frozen=True)
class Reporting:
    """What is reported beside the tests: the keywords of `exhibits`, checked.

    An option's stage says whether it is for one "result", for a "table", or for the "report" of either. Those for
    "rows" give a table's `sign` by label.
    """

    about: str = _option("zero", _word(*ABOUT), "result", "direction about zero, or the last known value", "last")
    by: str | None = _option(None, Kind(), "report", "a term that marks kinds of period", "recession")
    rf: str | None = _option(None, Kind(), "report", "the risk-free return, for an investor's gain", "lag(Rfree, 1)")
    gamma: float = _option(5.0, Scalar(partial(checks.number, low=0)), "report", "the investor's risk aversion", 3.0)
    span: int = _option(60, _whole(2, 10**6), "report", "returns behind the investor's variance", 36)
    min_share: float = _option(0.0, Scalar(checks.number), "report", "the lowest share in the risky asset", -0.5)
    max_share: float = _option(1.5, Scalar(checks.number), "report", "the highest share in the risky asset", 1.0)
    periods_a_year: int | None = _option(None, _whole(1, 10**6), "report", "if the dates do not tell", 12)
    positive: tuple[str, ...] = _option((), Terms(), "rows", "rows whose slope is kept positive", ("DP", "EP"))
    negative: tuple[str, ...] = _option((), Terms(), "rows", "rows whose slope is kept negative", ("TBL",))
    flipped: tuple[str, ...] = _option((), Terms(), "table", "rows with the opposite sign in the gains", ("DE",))
    theta: float = _option(0.75, _share("(]"), "table", "the discount on past squared errors", 0.9)
    holdout: int = _option(0, _whole(0, 10**6), "table", "unscored forecasts that start those weights", 120)
    loss: str = _option("squared", _word(*LOSSES), "table", "squared or absolute, for the best forecasts", "absolute")
    rule: str = _option("range", _word(*RULES), "table", "range or max, for the confidence set", "max")
    block_length: int | None = _option(None, _whole(1, 10**6), "table", "the stationary bootstrap's mean block", 5)

    def __post_init__(self) -> None:
        for name, option in REPORTING.items():
            object.__setattr__(self, name, option.check(name, getattr(self, name)))

    @classmethod
    def of(cls, values: Mapping[str, Any], *stages: Stage) -> "Reporting":
        """From a mapping that may hold other things too, the options of these stages."""
        return cls(**{name: values[name] for name in reporting_options(*stages) if name in values})

    @classmethod
    def given(cls, keywords: Mapping[str, Any], stage: Stage) -> "Reporting":
        """From a call's keywords, each of which must be known."""
        if unknown := keywords.keys() - (known := reporting_options(stage)).keys():
            raise InputError(f"There is no option “{min(unknown)}” here. Choose from: {', '.join(known)}.")
        return cls(**keywords)

    @property
    def investor(self) -> dict[str, Any]:
        """The keywords of `utility_gain`."""
        same = {name: getattr(self, name) for name in ("rf", "gamma", "span", "periods_a_year")}
        return same | {"bounds": (self.min_share, self.max_share)}

    @property
    def signs(self) -> dict[str, int]:
        if both := set(self.positive) & set(self.negative):
            raise InputError(f"The slope of “{min(both)}” is kept both positive and negative. Choose one.")
        return dict.fromkeys(self.positive, 1) | dict.fromkeys(self.negative, -1)

    def changes(self) -> dict[str, Any]:
        """The options that differ from their defaults, as plain Python."""
        values = ((name, option, getattr(self, name)) for name, option in REPORTING.items())
        return {name: option.kind.literal(value) for name, option, value in values if value != option.default}


REPORTING: dict[str, Option] = {each.name: each.metadata["option"] for each in fields(Reporting)}
RANKING = {"loss", "rule", "block_length"}  # a table's other options are for predictors


def reporting_options(*stages: Stage) -> dict[str, Option]:
    return {name: option for name, option in REPORTING.items() if option.stage in (*stages, "report")}
