"""The Simulation page's answer, its three views and its table."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import streamlit as st

from nestdash.core.batches import share_of
from nestdash.core.statistics import Split
from nestdash.errors import InputError
from nestdash.figures import simulation_plots
from nestdash.figures.style import HEADLINE_FIRST
from nestdash.lab.simulation import BOOTSTRAP_DRAWS, Simulation, rates_at, standard_error
from nestdash.labels import HEADLINE, SYMBOLS, format_number, format_rate, percent
from nestdash.sliders.track import Track
from nestdash.ui.cached import simulation_runs, slider_tables
from nestdash.ui.forms import simulation_form
from nestdash.ui.shell import charts, controls, live, readouts, state
from nestdash.ui.shell.live import Columns
from nestdash.ui.shell.progress import progress_bar
from nestdash.ui.shell.text import literal
from nestdash.verdicts.doubts import why_undefined


@dataclass
class SimulationPage:
    chosen: dict[str, Any]
    null: Simulation
    alternative: Simulation

    @property
    def slope(self) -> str:
        return format_number(self.chosen["beta"], 2)

    @property
    def titles(self) -> dict[str, str]:
        return {"size": "Size (β = 0)", "power": f"Power (β = {self.slope})"}

    def _sentence(self, size: float, power: float, alpha: float) -> str:
        if math.isnan(size):
            return f"At T = {self.chosen['T']:,} and these settings, S̄ adjusted has no size or power to report."
        return (
            f"At T = {self.chosen['T']:,} and α = {percent(alpha)}, S̄ adjusted rejects a true null {format_rate(size)} "
            f"of the time; its power at β = {self.slope} is {format_rate(power)}."
        )

    def columns(self, track: Track) -> Columns:
        count, columns, rates = self.null.replications, dict[str, Any](), {}
        for kind, simulation in (("size", self.null), ("power", self.alternative)):
            rates[kind] = {name: slider_tables.rates_on(simulation, name, track) for name in HEADLINE_FIRST}
            for name, each in rates[kind].items():
                margins = 1.96 * standard_error(each, count)
                columns[f"{kind} {name}"] = list(map(format_rate, each.tolist(), margins.tolist()))
            columns |= live.chart_columns(kind, simulation_plots.bar_updates(rates[kind], count, track["alpha"]))
        headline = (rates[kind][HEADLINE].tolist() for kind in rates)
        columns["sentence"] = list(map(self._sentence, *headline, track["alpha"].tolist()))
        capped = " (the most this server allows for such a run)" * (count < self.chosen["replications"])
        basis = f"From {count:,} replications{capped}, with π₀ = {track.pi0:g}. The paper uses π₀ = 0.25 and α = 10%."
        columns["detail"] = []
        for step, tuning in enumerate(track.tunings()):
            splits = {name: Split(rates["size"][name][step], np.zeros(())) for name in ("s0", "sbar")}
            undefined = any(math.isnan(each.window) for each in splits.values())
            reasons = why_undefined(tuning, splits, self.null.experiment.n).values() if undefined else [basis]
            columns["detail"].append(" ".join(reasons))
        return columns

    def bars(self, view: live.View) -> None:
        here = Track(state.get("pi0"), state.get("alpha"), state.tuning())
        for place, kind, run in zip(charts.pair("rates"), self.titles, (self.null, self.alternative), strict=True):
            rates = {name: float(slider_tables.rates_on(run, name, here)[0]) for name in HEADLINE_FIRST}
            figure = simulation_plots.rate_bars(rates, run.replications, here.alpha, self.titles[kind])
            with place:
                alt = f"{self.titles[kind]}, for each of the six tests. The table below gives the figures."
                charts.show(view.lasting(kind, figure), kind, alt)

    def distributions(self) -> None:
        names = st.pills(
            "Statistics, when β = 0",
            HEADLINE_FIRST,
            selection_mode="multi",
            default=[HEADLINE, "dm"],
            format_func=SYMBOLS.__getitem__,
            help="A valid test follows the dotted standard normal. Diebold–Mariano sits far to its left.",
        )
        found = self.null.values(state.tuning()).items()
        values = {name: each for name, each in found if name in names and np.isfinite(each).all()}
        left, right = charts.pair("distributions")
        with left:
            charts.show(
                simulation_plots.histograms(values), "histograms", "Null distributions against the standard normal."
            )
        with right:
            charts.show(
                simulation_plots.quantile_plot(values), "quantiles", "Null quantiles against the standard normal's."
            )

    def curves(self) -> None:
        help_text = "λ₂ moves the large model's window in both S⁰ and S̄."
        along = controls.segments("along", "Against", simulation_form.AXES, help=help_text)
        with st.container():
            try:
                curves = simulation_form.curves(along, self.chosen, self.null, self.alternative)
            except InputError as error:
                st.error(literal(error), icon=":material/error:")
                return
        places = charts.pair("curves") if len(curves) == 2 else [st.container()]
        for place, (name, curve) in zip(places, curves.items(), strict=True):
            with place:
                axes = simulation_form.AXES[along], name
                figure = simulation_plots.rate_curves(
                    curve.values, curve.rates, curve.replications, state.get("alpha"), axes
                )
                charts.show(figure, f"{name.lower()}_curves", f"{name} of the six tests against {axes[0]}.")
        st.caption(f"Bands are 95% Monte Carlo intervals, from {curve.replications:,} replications a point.")

    def table(self, view: live.View) -> None:
        rows = {SYMBOLS[name]: [f"{kind} {name}" for kind in self.titles] for name in HEADLINE_FIRST}
        readouts.table(view, "Test", list(self.titles.values()), rows)

    def bootstrap(self) -> None:
        """The bootstrap's size and power beside the paper's, folded away and computed only on request."""
        wanted = state.get("simulation_bootstrap")
        section = st.expander("The bootstrap's size and power", wanted, key="bootstrap_rates", on_change="rerun")
        if not section.open:
            return
        with section:
            help_text = "It takes some seconds, and again whenever π₀ or a window moves."
            if controls.toggle("simulation_bootstrap", "Bootstrap each simulated sample", help_text):
                self._bootstrap_table()

    def _bootstrap_table(self) -> None:
        tuning, alpha, cells = state.tuning(), state.get("alpha"), {}
        with progress_bar("Bootstrapping each sample…") as report:
            for place, (kind, run) in enumerate((("Size", self.null), ("Power", self.alternative))):
                p_values = simulation_runs.bootstrap_p_values(run.experiment, tuning, share_of(report, place, 2))
                samples = len(p_values[HEADLINE])
                cells[f"{kind}, paper's p"] = run.rates(tuning, alpha), run.replications
                cells[f"{kind}, bootstrap p"] = rates_at(p_values, alpha), samples
        rows = {
            SYMBOLS[name]: {
                heading: format_rate(rates[name], 1.96 * float(standard_error(rates[name], count)))
                for heading, (rates, count) in cells.items()
            }
            for name in HEADLINE_FIRST
        }
        charts.table("Test", rows)
        st.caption(
            f"The bootstrap's rates come from {samples} samples with {BOOTSTRAP_DRAWS} draws each, so their bands are "
            "wide. In Python, Simulation.bootstrap_rejection_rates takes more."
        )
