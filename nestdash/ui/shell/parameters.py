"""Every setting that the address carries: its name there, its default and its range.

The names and defaults are a promise: links already shared depend on them.
"""

from dataclasses import dataclass
from datetime import date
from typing import Any

from nestdash.core.dgps import ERROR_KINDS
from nestdash.data.examples import EXAMPLES
from nestdash.data.fred.replies import checked_id
from nestdash.data.long_layout import PARTS
from nestdash.data.roles import as_horizon
from nestdash.data.time.alignment import SAMPLINGS
from nestdash.errors import InputError
from nestdash.lab.simulation import READINGS
from nestdash.spec.description import MAX_HORIZON, OPTIONS, REPORTING

FIRST_DAY, LAST_DAY = date(1000, 1, 1), date(2999, 12, 31)
_DESCRIBED = OPTIONS | REPORTING


@dataclass(frozen=True)
class Parameter:
    """Any text."""

    default: Any = None

    def read(self, texts: list[str]) -> Any:
        """The value of the address's texts; a `ValueError` says what was wanted."""
        return texts[-1]

    def write(self, value: Any) -> list[str]:
        return [str(value)]


@dataclass(frozen=True)
class Number(Parameter):
    low: float = 0
    high: float = 1
    step: float | None = None  # 1 for whole numbers; None for any

    def read(self, texts: list[str]) -> float:
        try:
            value = float(texts[-1])
        except ValueError:
            value = float("nan")
        if not self.low <= value <= self.high or (self.step == 1 and not value.is_integer()):
            raise ValueError(f"a {'whole ' * (self.step == 1)}number from {self.low:g} to {self.high:g}")
        return self.snap(value)

    def snap(self, value: float) -> float:
        """The nearest value that the control can show."""
        value = min(max(value, self.low), self.high)
        if self.step is None:
            return float(value)
        return round(value) if self.step == 1 else round(round(value / self.step) * self.step, 6)


@dataclass(frozen=True)
class Choice(Parameter):
    options: tuple[Any, ...] = ()

    def read(self, texts: list[str]) -> Any:
        for option in self.options:
            if str(option).lower() == texts[-1].lower():
                return option
        raise ValueError(f"one of {', '.join(str(option).lower() for option in self.options)}")

    def write(self, value: Any) -> list[str]:
        return [str(value).lower()]


@dataclass(frozen=True)
class Described(Parameter):
    """An option of the comparison or of its report, read and written as its description says."""

    name: str = ""

    def read(self, texts: list[str]) -> Any:
        option = _DESCRIBED[self.name]
        value = option.check(self.name, option.kind.parse(texts))
        return min(max(value, FIRST_DAY), LAST_DAY) if isinstance(value, date) else value

    def write(self, value: Any) -> list[str]:
        return _DESCRIBED[self.name].kind.format(value)


class Terms(Parameter):
    """A repeated parameter; one empty value is the empty list."""

    def read(self, texts: list[str]) -> list[str]:
        return [text for text in texts if text]

    def write(self, value: list[str]) -> list[str]:
        return value or [""]


class SeriesIds(Terms):
    def read(self, texts: list[str]) -> list[str]:
        try:
            return list(dict.fromkeys(checked_id(each) for each in ",".join(texts).split(",")))
        except InputError:
            raise ValueError("FRED series ids, such as DEXUSEU") from None


class Horizons(Parameter):
    def read(self, texts: list[str]) -> list[int]:
        """A file of forecasts may have horizons such as -1 and 0.5."""
        one = Number(1, -MAX_HORIZON, MAX_HORIZON)
        return sorted({as_horizon(one.read([each])) for each in ",".join(texts).split(",")})

    def write(self, value: list[int]) -> list[str]:
        return [",".join(map(str, value))]


def _choice(*options: Any) -> Choice:
    return Choice(options[0], options)


def _numbers(**ranges: tuple[float, float, float | None]) -> dict[str, Parameter]:
    """Options whose sliders or boxes have a lowest value, a highest and a step."""
    return {name: Number(_DESCRIBED[name].default, *each) for name, each in ranges.items()}


TUNING = _numbers(
    pi0=(0.05, 0.95, 0.01),
    lambda1=(0.05, 1.0, 0.01),
    lambda2=(0.05, 1.0, 0.01),
    tau0=(0.05, 0.99, 0.01),
    lambda2_bar=(0.05, 1.0, 0.01),
)
# Left out, these are the terms that suit the data.
MODEL: dict[str, Parameter] = {"target": Parameter(), "small": Terms(), "extra": Terms()}
COMPARISON: dict[str, Parameter] = {
    **{name: Described(option.default, name) for name, option in OPTIONS.items()},
    **MODEL,
    **_numbers(horizon=(1, MAX_HORIZON, 1), window=(2, 1_000_000, 1), lags=(0, 10_000, 1), floor=(-1e15, 1e15, None)),
    **TUNING,
}
REPORTED: dict[str, Parameter] = {
    **{name: Described(option.default, name) for name, option in REPORTING.items()},
    **_numbers(gamma=(0.01, 1000.0, None), min_share=(-100.0, 100.0, None), max_share=(-100.0, 100.0, None)),
    **_numbers(span=(2, 100_000, 1), theta=(0.01, 1.0, None), holdout=(0, 100_000, 1), block_length=(1, 100_000, 1)),
}
COLUMNS = {"errors": ("e1", "e2"), "forecasts": ("actual", "f1", "f2")}
_LAYOUT = {"column": Parameter(), "columns": Terms(), "rows": Terms(), "flag": Choice(None, (True, False))}
READING: dict[str, Parameter] = {  # named as in `read_table`
    "sheet": Parameter(),
    "header_row": Number(None, 0, 1_000_000, 1),
    "date_order": Choice(None, ("dmy", "mdy", "ymd")),
    "decimal": Choice(None, (".", ",")),
    "delimiter": Choice(None, (",", ";", "\t", "|", " ")),
    "encoding": Parameter(),
    **{name: _LAYOUT[part["kind"]] for name, part in PARTS.items()},
    "block": Number(None, 1, 10_000, 1),
    "duplicates": Choice(None, ("first", "last", "mean")),
    "reverse": _choice(False, True),
}
LESSONS = (
    *("nesting", "breakdown", "lambda2", "lambda1", "tau0", "pi0"),
    *("adjustment", "power", "bootstrap", "verdict", "inflation"),
)
PARAMETERS: dict[str, Parameter] = {
    "source": _choice("fred", "upload", "example"),
    "series": SeriesIds(["DEXUSEU"]),
    "example": _choice(*EXAMPLES),
    "frequency": Choice(None, SAMPLINGS),
    "file": Parameter(),  # the name of the upload, to ask for it again
    "unconfirmed": _choice(False, True),  # whether its question is still only a guess
    **READING,
    "kind": _choice("series", *COLUMNS),
    **{name: Parameter() for names in COLUMNS.values() for name in names},
    **COMPARISON,
    "alpha": Number(0.05, 0.01, 0.2, 0.01),
    "projector": _choice(False, True),
    # The other tests
    "fluctuation_share": Number(0.3, 0.1, 0.9, 0.1),
    "mu0": Number(0.4, 0.05, 0.45, 0.05),
    **REPORTED,
    # Tuning
    "tuning_view": _choice("maps", "many"),
    "candidate_transform": _choice("level", "log", "diff", "dlog", "pct", "coded"),
    "tuning_p": _choice("bootstrap", "paper"),
    # Many
    "candidates": Terms(),
    "horizons": Horizons(),
    "many_rows": Choice(None, ("predictors", "currencies")),
    "many_p": _choice("adjusted", "bootstrap", "cw", "paper"),
    "common_dates": _choice(True, False),
    # Local power
    "regime": _choice("stationary", "persistent"),
    "against": _choice("beta", "gamma"),
    "rows": Number(500, 20, 1_000_000, 1),
    "effect": Number(None, 1e-30, 1e30),
    "rho12": Number(0.0, -0.999999, 0.999999),
    "x_variance": Number(1.0, 1e-30, 1e30),
    "error_variance": Number(1.0, 1e-30, 1e30),
    "kurtosis": Number(3.0, 1.01, 10_000.0),
    "c": Number(5.0, 0.0, 200.0),
    "shock_variance": Number(0.01, 1e-30, 1e30),
    "overlay": _choice(False, True),
    "axis_end": Number(None, 1e-100, 1e100),
    # Efficiency
    "efficiency_view": _choice("contour", "surface"),
    # Simulation
    "dgp": _choice("dgp1", "dgp2"),
    "T": Choice(500, (100, 250, 500, 1000, 2000)),
    "phi": Number(0.95, 0.0, 1.0, 0.01),
    "rho": Number(-0.8, -0.99, 0.99, 0.01),
    "beta": Number(-1.0, -4.0, 4.0, 0.05),
    "beta2": Number(0.1, -0.4, 0.4, 0.01),
    "rho2": Number(0.25, -0.95, 0.95, 0.01),
    "errors": _choice(*ERROR_KINDS),
    "df": Number(5, 3, 30, 1),
    "break_at": Number(0.9, 0.05, 0.95, 0.01),
    "break_size": Number(1.5, 0.3, 3.0, 0.05),
    "replications": Choice(10_000, (1000, 2000, 5000, 10_000)),
    "seed": Number(0, 0, 999_999, 1),
    "simulation_variance": _choice("hom", "nw"),
    "simulation_bootstrap": _choice(False, True),
    "simulation_view": _choice("rates", "distributions", "curves"),
    "along": _choice("lambda2", "tau0", "T", "beta"),
    # Paper, and Learn
    "table": Number(1, 1, 9, 1),
    "reading": _choice(*READINGS),
    "step": _choice(1, 2, 3, 4, 5, *LESSONS),
}
# What suits one table and not another. The sidebar's sliders are always in sight, so they are not among these.
OF_THE_DATA = (
    *(name for name in COMPARISON if name not in TUNING),
    *("unconfirmed", "kind", *COLUMNS["errors"], *COLUMNS["forecasts"]),
    *("candidates", "candidate_transform", "horizons", "many_rows", "common_dates"),
    *REPORTED,
)


def from_query(query: dict[str, list[str]]) -> tuple[dict[str, Any], list[str]]:
    """All settings, and a notice for each value in the address that could not be used as it stands."""
    values, notices = {name: each.default for name, each in PARAMETERS.items()}, []
    for name, texts in query.items():
        if (parameter := PARAMETERS.get(name)) is None or not texts:
            continue
        given = f"The link's {name} = “{texts[-1][:60]}”"
        try:
            values[name] = parameter.read(texts)
        except InputError as error:
            notices.append(f"{given} cannot be used, so the default is. {str(error)[:300]}")
            continue
        except ValueError as wanted:
            notices.append(f"{given} is not {wanted}, so the default is used.")
            continue
        if isinstance(parameter, Number) and abs(values[name] - float(texts[-1])) > 1e-9:
            notices.append(f"{given} was rounded to {values[name]:g}, the nearest step of its slider.")
    return values, notices


def to_query(values: dict[str, Any]) -> dict[str, list[str]]:
    """The settings that differ from their defaults."""
    return {name: each.write(values[name]) for name, each in PARAMETERS.items() if values[name] != each.default}
