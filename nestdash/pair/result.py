"""The result of one comparison."""

import contextlib
import html
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from nestdash.core import statistics as formulas
from nestdash.core.arrays import Floats
from nestdash.core.losses import Losses
from nestdash.core.null.null_model import bootstrap_p_value
from nestdash.core.statistics import S_NAMES, Split
from nestdash.data.caution import REMARKS, Caution
from nestdash.errors import InputError
from nestdash.inference import other_tests
from nestdash.inference.other_results import FluctuationTest, PeerTest
from nestdash.inference.resampling import NO_PANEL, REPLICATIONS, NullDraws, null_draws
from nestdash.labels import HEADLINE, SYMBOLS, UNDEFINED, format_number, format_p
from nestdash.pair import search
from nestdash.pair.appraisal import Appraisal
from nestdash.pair.retesting import fewer, retests
from nestdash.spec import checks
from nestdash.verdicts import doubts, settings_text, survival
from nestdash.verdicts.challenges import challenges_of
from nestdash.verdicts.findings import examine
from nestdash.verdicts.survival import Trials
from nestdash.verdicts.verdict import Verdict, disagreement, judge, judge_non_nested

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

NULL_HYPOTHESIS = "The extra predictors do not lower the mean squared forecast error."
NON_NESTED_NULL = "The two forecasts have the same mean squared error."
COINCIDE = (
    "Under the restrictions, the larger model's forecast is the small one's at every date, so R² is 0 and no test is "
    "defined. The fitted slope never had the stated sign."
)
_NO_SPLIT = Split(np.array(np.nan), np.array(np.nan))


@dataclass(frozen=True, eq=False, repr=False)
class Result(Appraisal):
    """Tests of equal predictive accuracy, against the alternative that the larger model is better.

    For models that are not nested, "dm" is the corrected two-sided Diebold–Mariano test, and all the others are NaN.
    """

    null = NULL_HYPOTHESIS
    drawn_by: ClassVar[Callable[["Result", float], dict[str, "Figure"]]]  # set by the package

    def __post_init__(self) -> None:
        if not self.forecasts.nested:
            object.__setattr__(self, "null", NON_NESTED_NULL)

    @cached_property
    def splits(self) -> dict[str, Split]:
        return formulas.splits(self.losses, self.tuning) if self.forecasts.nested else dict.fromkeys(S_NAMES, _NO_SPLIT)

    @cached_property
    def statistics(self) -> dict[str, float]:
        """The six statistics, then MSE-F and ENC-NEW."""
        values = {name: float(value) for name, value in self._evaluate(self.losses).items()}
        return values if self.forecasts.nested else dict.fromkeys(values, math.nan) | {"dm": self._two_sided.statistic}

    @cached_property
    def p_values(self) -> dict[str, float]:
        """The six right-tail normal p-values."""
        if not self.forecasts.nested:
            return dict.fromkeys(formulas.NAMES, math.nan) | {"dm": self._two_sided.p_value}
        return {name: float(formulas.p_value(self.statistics[name])) for name in formulas.NAMES}

    @property
    def undefined(self) -> dict[str, str]:
        """Why `s0` or `sbar` is undefined or set aside, where one is."""
        if not self.forecasts.nested:
            return dict(doubts.SET_ASIDE)
        if math.isnan(self.losses.sigma) and self.forecasts.coincide:
            return {"sbar": COINCIDE}
        return doubts.why_undefined(self.tuning, self.splits, self.n)

    @property
    def notes(self) -> tuple[str, ...]:
        """Which rows were dropped and why, and why any statistic is undefined."""
        return (*self.forecasts.notes, *self.undefined.values())

    def summary(self) -> pd.DataFrame:
        """A row a statistic. For the S statistics, `window` + `gain` is the statistic."""
        rows = [
            [self.statistics[name], p_value, *self.splits.get(name, (np.nan, np.nan))]
            for name, p_value in self.p_values.items()
        ]
        columns = ["statistic", "p_value", "window", "gain"]
        table = pd.DataFrame(np.array(rows, dtype=float), index=list(self.p_values), columns=columns)
        if self.undefined:
            table.attrs["note"] = " ".join(self.undefined.values())
        return table

    def p_value_map(self, name: str, rows: ArrayLike, columns: ArrayLike) -> Floats:
        """An S statistic's p-values, with λ₁ (for S⁰) or τ₀ (for S̄) down the rows and λ₂ across."""
        is_s0 = checks.choice("name", name, S_NAMES).startswith("s0")
        down, across = np.asarray(rows, dtype=float), np.asarray(columns, dtype=float)
        for end in (np.min, np.max):
            checks.number("lambda1" if is_s0 else "tau0", float(end(down)), 0, 1, "(]" if is_s0 else "()")
            checks.number("lambda2", float(end(across)), 0, 1, "(]")
        formula = formulas.s0 if is_s0 else formulas.sbar
        statistics = formula(self.losses, down[:, None], across, name.endswith("_adj")).statistic
        return formulas.p_value(statistics) if self.forecasts.nested else np.full_like(statistics, np.nan)

    def bootstrap(self, replications: int = REPLICATIONS, seed: int = 0) -> "pd.Series[float]":
        """Wild-bootstrap p-values of the six statistics, MSE-F and ENC-NEW.

        Raises `InputError` where the bootstrap cannot be done or cannot hold its size.
        """
        return self.p_values_against(null_draws(self.forecasts, self.lags, self.tuning.fractions, replications, seed))

    def p_values_against(self, draws: NullDraws) -> "pd.Series[float]":
        """The bootstrap p-values from draws already made."""
        values = self._evaluate(draws.losses)
        p_values = {name: bootstrap_p_value(self.statistics[name], each) for name, each in values.items()}
        series = pd.Series(p_values, name="bootstrap_p_value")
        series.attrs.update(caveat=draws.caveat, replications=len(draws.losses.sigma), seed=draws.seed)
        return series

    def search_adjusted(self, replications: int = REPLICATIONS, seed: int = 0) -> float:
        """One bootstrap p-value that allows for having tried all the sliders and kept the best."""
        return search.search_adjusted(self, replications, seed)

    def diebold_mariano(self, loss: str = "squared", lags: int | None = None) -> PeerTest:
        """The two-sided test with the small-sample correction, under "squared" or "absolute" loss."""
        return other_tests.diebold_mariano(self.forecasts, loss, lags)

    def giacomini_white(self, loss: str = "squared") -> PeerTest:
        """The test of equal conditional predictive ability."""
        return other_tests.giacomini_white(self.forecasts, loss)

    def fluctuation(self, share: float = 0.3, lags: int | None = None) -> FluctuationTest:
        """Giacomini and Rossi's test of equal accuracy at all times, over windows that hold `share` of the errors."""
        return other_tests.fluctuation(self.forecasts, share, lags)

    def encompassing(self, mu0: float = 0.4, lags: int | None = None) -> PeerTest:
        """Pitarakis's test of encompassing, with the errors split after the share `mu0`."""
        return other_tests.encompassing(self.forecasts, mu0, lags)

    def figures(self, alpha: float = 0.05) -> dict[str, "Figure"]:
        """The Test page's Plotly figures, by name."""
        return Result.drawn_by(self, alpha)

    def warnings(self, alpha: float = 0.05) -> tuple[Caution, ...]:
        """Reasons to doubt the p-values, the gravest first; empty when all is well."""
        return doubts.cautions(self.forecasts, self.tuning, self.splits, checks.level(alpha), self.variance)

    def verdict(self, alpha: float = 0.05, bootstrap: "pd.Series[float] | None" = None) -> Verdict:
        """The answer in words. Given the p-values of `bootstrap()`, it follows them. A rejection is challenged."""
        resampled = math.nan if bootstrap is None else float(bootstrap[HEADLINE])
        undoing = ("any", "paper") if math.isnan(resampled) else ("any",)
        codes = [each.code for each in self.warnings(alpha) if each.undoes in undoing and each.statistic != "s0_adj"]
        doubt = next((REMARKS[code] for code in codes if code != "window_drives"), "")
        if not self.forecasts.nested:
            return judge_non_nested(self.p_values["dm"], self.r2_oos, alpha, doubt, self.forecasts.called)
        numbers = self.p_values[HEADLINE], resampled, float(self.splits[HEADLINE].window), self.r2_oos, alpha
        caveat = "" if bootstrap is None else bootstrap.attrs.get("caveat", "")
        traits, assumed = examine(self.forecasts).traits, self.forecasts.sample is None
        verdict = judge(*numbers, "window_drives" in codes, caveat, traits, doubt, assumed)
        if trials := self.trials(alpha, bootstrap):
            verdict = survival.after(verdict, trials, self.forecasts.sample, alpha)
        if self.forecasts.sample and self.forecasts.sample.design.factors:
            return replace(verdict, detail=f"{verdict.detail} {NO_PANEL}".strip())
        return verdict

    def trials(self, alpha: float = 0.05, bootstrap: "pd.Series[float] | None" = None) -> Trials | None:
        """The challenges of the verdict's rejection. A caller that runs them itself puts them in `attrs["trials"]`."""
        resampled = bootstrap is not None and not math.isnan(bootstrap[HEADLINE])
        attrs, sample = {} if bootstrap is None else bootstrap.attrs, self.forecasts.sample
        p_value = float(bootstrap[HEADLINE]) if bootstrap is not None and resampled else self.p_values[HEADLINE]
        if not p_value <= alpha or sample is None:
            return None
        kind = "bootstrap " * resampled
        if "trials" in attrs and challenges_of(sample):
            return Trials(p_value, kind, attrs["trials"])
        replications, seed = fewer(attrs.get("replications", self.challenge_draws), alpha), attrs.get("seed", 0)
        return Trials(p_value, kind, [each.at(self.tuning) for each in retests(self, replications, seed)])

    def challenges(self, alpha: float = 0.05, bootstrap: "pd.Series[float] | None" = None) -> pd.DataFrame:
        """Each harder test of a rejection: its `change`, its `p_value`, and whether the rejection `survived`.

        Without a rejection there are no rows. If `bootstrap` is not given, either p-value's rejection counts.
        """
        trials = self.trials(checks.level(alpha), bootstrap)
        if bootstrap is None:
            with contextlib.suppress(InputError):
                trials = self.trials(alpha, self.bootstrap()) or trials
        return survival.table(trials, alpha)

    def disagreement(self, name: str, bootstrap: "pd.Series[float]", alpha: float = 0.05) -> str:
        """For an S statistic whose two p-values lead to different decisions, which to believe and why."""
        window, traits = float(self.splits[name].window), examine(self.forecasts).traits
        return disagreement(self.p_values[name], bootstrap[name], window, alpha, traits)

    def facts(self) -> dict[str, str]:
        """The models, the sample and the settings, in words."""
        return {
            **settings_text.settings(self.forecasts, self.comparison, self.lags),
            "Mean squared error": f"small {self.mse1:.6g}, large {self.mse2:.6g}",
            "Out-of-sample R²": f"{format_number(100 * self.r2_oos)}%",
        }

    def summary_line(self) -> str:
        """The small model, the horizon and the forecast dates, in a line."""
        return settings_text.summary_line(self.forecasts, self.comparison)

    def cells(self, bootstrap: "pd.Series[float] | None" = None) -> dict[str, dict[str, str]]:
        """The summary as text, by row name and heading; with bootstrap p-values, MSE-F and ENC-NEW too."""
        if not self.forecasts.nested:
            return {"dm": {"Statistic": format_number(self.statistics["dm"]), "p-value": format_p(self.p_values["dm"])}}
        rows = {}
        for name in self.p_values if bootstrap is None else self.statistics:
            window, gain = self.splits.get(name, (math.nan, math.nan))
            rows[name] = {
                "Statistic": format_number(self.statistics[name]),
                "p-value": format_p(self.p_values[name]) if name in self.p_values else UNDEFINED,
                **({} if bootstrap is None else {"Bootstrap p-value": format_p(bootstrap[name])}),
                "Window": format_number(float(window)),
                "Gain": format_number(float(gain)),
            }
        return rows

    def to_text(self, alpha: float = 0.05, bootstrap: "pd.Series[float] | None" = None) -> str:
        table = pd.DataFrame(self.cells(bootstrap)).T.to_string(col_space=10)
        facts = "\n".join(f"{name:<20}{value}" for name, value in self._facts(alpha, bootstrap).items())
        parts = [str(self.verdict(alpha, bootstrap)), table, facts, "\n".join(self._remarks(alpha))]
        return "\n\n".join(parts).strip()

    def to_html(self, alpha: float = 0.05, bootstrap: "pd.Series[float] | None" = None) -> str:
        table = pd.DataFrame(self.cells(bootstrap)).T.rename(index=SYMBOLS).to_html(border=0)
        facts = pd.Series(self._facts(alpha, bootstrap)).to_frame().to_html(header=False, border=0)
        remarks = "".join(f"<li>{html.escape(remark)}</li>" for remark in self._remarks(alpha))
        verdict = html.escape(str(self.verdict(alpha, bootstrap)))
        # The classes keep a notebook from typesetting a column name that holds dollar signs.
        return (
            '<div class="tex2jax_ignore mathjax_ignore" style="overflow-wrap: anywhere">'
            f"<p><b>{verdict}</b></p>{table}{facts}<ul>{remarks}</ul></div>"
        )

    def __repr__(self) -> str:
        return self.to_text()

    def _repr_html_(self) -> str:
        return self.to_html()

    def _facts(self, alpha: float, bootstrap: "pd.Series[float] | None") -> dict[str, str]:
        return self.facts() | survival.facts(self.trials(alpha, bootstrap), alpha)

    def _remarks(self, alpha: float) -> list[str]:
        warnings = [each.message for each in self.warnings(alpha)]
        notes = [each for each in self.notes if each not in warnings]
        return [*(f"Warning: {each}" for each in warnings), *(f"Note: {each}" for each in notes)]

    @cached_property
    def _two_sided(self) -> PeerTest:
        return self.diebold_mariano(lags=self.lags)

    def _evaluate(self, losses: Losses) -> dict[str, Floats]:
        return formulas.statistics(losses, self.tuning) | formulas.nonstandard_statistics(losses)
