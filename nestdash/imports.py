"""Loading late, for a quick cold start, though several threads may then ask for one module at once.

Python locks each module separately, so two threads that enter one package by different doors can deadlock, or be handed
a half-made module. Every late import therefore waits for its `TURN`.
"""

import threading
from functools import cache
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

TURN = threading.RLock()
# Our own modules that a first verdict does not need. `from package import module` is free; its first use runs it.
_LATE = """data.fred.download data.reader.files lab.theory many.calls figures.gallery figures.projection
inference.forecast_checks inference.worth inference.worth_tables sliders.rate_steps
ui.forms.elsewhere ui.forms.model_form ui.sections.more_scores
export.heat_svg export.latex export.many_files export.many_latex export.report
export.script export.spreadsheets"""
LATE = {f"nestdash.{name}" for name in _LATE.split()}
_NO_USE = {"__class__", "__file__", "__loader__", "__name__", "__package__", "__path__", "__spec__"}


@cache
def load(name: str) -> ModuleType:
    """Another library's module. Call it inside a function, in place of an import statement."""
    with TURN:
        return import_module(name)


class _Unread(ModuleType):
    def __getattribute__(self, name: str) -> Any:
        if name not in _NO_USE:
            with TURN:
                if type(self) is _Unread and (spec := self.__spec__) and not spec.loader_state:
                    spec.loader_state = "running"
                    try:
                        SourceFileLoader(spec.name, str(spec.origin)).exec_module(self)
                    finally:
                        spec.loader_state = None
                    object.__setattr__(self, "__class__", ModuleType)
        return ModuleType.__getattribute__(self, name)


class LateLoader(SourceFileLoader):
    """For `sys.meta_path`. Python's own `LazyLoader` runs a module at its second import, and takes no turn."""

    @classmethod
    def find_spec(cls, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path) if name in LATE else None
        if spec and isinstance(spec.loader, SourceFileLoader):
            spec.loader = cls(name, spec.loader.path)
        return spec

    def exec_module(self, module: ModuleType) -> None:
        module.__class__ = _Unread
