"""Does the larger of two nested models really forecast better? The tests of Pitarakis (2023)."""

import sys
from typing import TYPE_CHECKING, Any

from nestdash import imports, old_paths

sys.meta_path[:0] = [imports.LateLoader, old_paths.Finder()]

from nestdash import exercises
from nestdash.about import __version__
from nestdash.commands import console as _console
from nestdash.data.examples import load_example
from nestdash.data.fred import load_fred
from nestdash.data.reader import read_table
from nestdash.data.table import Table
from nestdash.errors import AmbiguousInput, InputError
from nestdash.figures import gallery as _gallery
from nestdash.inference import other_tests as peers
from nestdash.lab import theory as _theory
from nestdash.lab.simulation import Simulation, simulate
from nestdash.many import calls as _calls
from nestdash.pair.comparing import compare, compare_errors, compare_forecasts
from nestdash.pair.result import Result

if TYPE_CHECKING:
    from nestdash.lab.theory import detectable_effects, efficiency, local_power
    from nestdash.many.calls import screen, screen_errors, screen_forecasts, screen_targets
    from nestdash.many.screen import Screen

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
    "peers",
    "read_table",
    "screen",
    "screen_errors",
    "screen_forecasts",
    "screen_targets",
    "simulate",
]

_console.spell_out()  # so that print(result) never raises
Result.drawn_by = lambda result, alpha: _gallery.figures_of(result, alpha)  # figures are a later stage than results


def __getattr__(name: str) -> Any:
    if name not in __all__:
        return old_paths.attribute(__name__, name)
    return getattr(_calls if name.lower().startswith("screen") else _theory, name)


def __dir__() -> list[str]:
    return [*{*globals(), *__all__}]
