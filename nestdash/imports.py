"""Imports that are put off until they are needed, and may then be asked for by several threads at once."""

import threading
from importlib import import_module
from types import ModuleType

_LOCK = threading.RLock()
_LOADED: dict[str, ModuleType] = {}


def load(name: str) -> ModuleType:
    """The module, fully initialised. Call it inside a function, in place of an import statement.

    Python locks each module separately, so two threads that enter one package by different doors can deadlock, or be
    handed a half-made module. First imports therefore take turns.
    """
    if name not in _LOADED:
        with _LOCK:
            _LOADED[name] = import_module(name)
    return _LOADED[name]
