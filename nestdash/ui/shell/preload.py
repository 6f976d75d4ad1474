"""What is imported before any visitor's page runs."""

from contextlib import suppress
from pkgutil import walk_packages

from nestdash import figures, ui
from nestdash.imports import load

# Streamlit, Plotly and pandas import these on first use. Plotly looks for some in `sys.modules` without waiting, so it
# could meet one that another visitor's thread has half made.
_ON_FIRST_USE = ("PIL.Image", "PIL.ImageFile", "orjson", "numpy.ma", "numpy.random", "plotly.io.json")


def preload() -> None:
    for package in (figures, ui):
        for module in walk_packages(package.__path__, f"{package.__name__}."):
            load(module.name)
    for name in _ON_FIRST_USE:
        with suppress(ImportError):
            load(name)
