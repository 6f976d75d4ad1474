"""How each predictor is rebuilt in a bootstrap sample: from the new target, from its own past, or not at all."""

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from nestdash.core.arrays import Floats, shift
from nestdash.core.null.links import Derived, Link, is_deterministic
from nestdash.core.null.outside import Autoregression
from nestdash.core.null.summing import Redrawn
from nestdash.core.variables.design import Design, Variable

Recipe = Link | Derived | Autoregression | None  # None: keep it


def find_link(design: Design, column: Floats) -> Link | None:
    return Redrawn.of(design).link(column)


def tied(redrawn: Redrawn) -> list[Link | Derived | None]:
    """For each predictor that derives from the target, its column's link or else the links of its formula's parts."""
    design = redrawn.design
    target, found = shift(design.target.values, -design.target.lag), {}

    def link_of(column: Floats) -> Link | None:
        if id(column) not in found:
            found[id(column)] = column, redrawn.link(column)  # holding the array keeps its id taken
        return found[id(column)][1]

    def recipe(variable: Variable) -> Link | Derived | None:
        whole = variable.formula is None or variable.column is design.target.column
        if whole and (link := link_of(variable.column)):
            return link
        return Derived.find(variable, target, link_of) if variable.formula or variable.transform != "level" else None

    return [recipe(variable) for variable in design.predictors]


def recipes(
    design: Design, shocks: Floats | None = None, links: list[Link | Derived | None] | None = None, summed: bool = False
) -> list[Recipe]:
    """One recipe for each predictor, given the null model's `shocks` and what `tied` found.

    Lags of one series share theirs, and so stay its lags.
    """
    fits: dict[tuple[int, str], Autoregression] = {}

    def recipe(variable: Variable, link: Link | Derived | None) -> Recipe:
        if link or (variable.formula and not variable.formula.columns) or is_deterministic(variable.values):
            return link
        key = id(variable.column), variable.transform
        if key not in fits:
            fits[key] = Autoregression.fit(design, variable, shocks, summed)
        return fits[key]

    with np.errstate(all="ignore"):  # the search for links tries logs of any column
        return [recipe(*each) for each in zip(design.predictors, links or tied(Redrawn.of(design)), strict=True)]


@dataclass(eq=False)
class Batch:
    """Some draws: their signs, the new series' departure from the observed one, and what has been rebuilt so far."""

    signs: NDArray[np.int8]
    departure: Floats = field(default_factory=lambda: np.empty(0))
    links: dict[Link, Floats] = field(default_factory=dict)
    built: dict[tuple[int, str], Floats] = field(default_factory=dict)

    def series(self, variable: Variable, rule: Derived | Autoregression) -> Floats:
        """The variable on the calendar, before its lag. It is made once for all its lags."""
        if (key := (id(variable.column), variable.transform)) not in self.built:
            if isinstance(rule, Autoregression):
                self.built[key] = rule.rebuild(self.signs)
            else:
                self.built[key] = replace(rule, expression=rule.expression.args[0]).rebuild(self.departure, self.links)
        return self.built[key]

    def part(self, rows: slice) -> "Batch":
        return Batch(
            self.signs[rows], self.departure[rows], built={key: each[rows] for key, each in self.built.items()}
        )
