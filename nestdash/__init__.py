"""Does the larger of two nested models really forecast better? The tests of Pitarakis (2023)."""

from typing import TYPE_CHECKING, Any

from nestdash import exercises
from nestdash.about import __version__
from nestdash.comparing import compare, compare_errors, compare_forecasts
from nestdash.data.examples import load_example
from nestdash.data.fred import load_fred
from nestdash.data.reader import read_table
from nestdash.data.table import Table
from nestdash.errors import AmbiguousInput, InputError
from nestdash.imports import load
from nestdash.result import Result
from nestdash.simulation import Simulation, simulate

if TYPE_CHECKING:
    from nestdash.many.calls import screen, screen_errors, screen_forecasts, screen_targets
    from nestdash.many.table import Screen
    from nestdash.theory import detectable_effects, efficiency, local_power

__all__ = [
    "AmbiguousInput",
    "InputError",
    "Result",
    "Screen",
    "Simulation",
    "Table",
    "__version__",
    "compare",
    "compare_errors",
    "compare_forecasts",
    "detectable_effects",
    "efficiency",
    "exercises",
    "load_example",
    "load_fred",
    "local_power",
    "read_table",
    "screen",
    "screen_errors",
    "screen_forecasts",
    "screen_targets",
    "simulate",
]

# Loaded on first use, so that a cold server's first verdict does not wait for them.
_LATER = {
    **dict.fromkeys(("screen", "screen_errors", "screen_forecasts", "screen_targets"), "many.calls"),
    **dict.fromkeys(("detectable_effects", "efficiency", "local_power"), "theory"),
    "Screen": "many.table",
}


def __getattr__(name: str) -> Any:
    if name not in _LATER:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(load(f"{__name__}.{_LATER[name]}"), name)


def __dir__() -> list[str]:
    return [*globals(), *_LATER]
