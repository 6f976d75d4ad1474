"""What a step of the class is made of."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from plotly.graph_objects import Figure


class Outcome(NamedTuple):
    """What a step computes: its picture, the number that its question asks for, and that number explained."""

    figure: Figure
    truth: float
    explanation: str


@dataclass(frozen=True)
class Step:
    """Each of `options` stands for a number, and the right one is the nearest to the truth. `link` is an address."""

    name: str
    title: str
    story: str
    question: str
    options: Mapping[str, float]
    work_out: Callable[[], Outcome]
    task: str
    alt: str
    link: str
    invitation: str

    def right(self, outcome: Outcome) -> str:
        return min(self.options, key=lambda option: abs(self.options[option] - outcome.truth))
