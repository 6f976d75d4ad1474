"""What is imported before a visitor's page runs."""

from contextlib import suppress
from pkgutil import iter_modules

from nestdash.imports import load

# Streamlit, Plotly and pandas import these on first use. Plotly looks for some in `sys.modules` without waiting, so it
# could meet one that another visitor's thread has half made.
_ON_FIRST_USE = ("PIL.Image", "PIL.ImageFile", "orjson", "numpy.ma", "numpy.random", "plotly.io.json")
_FIRST_SECTIONS = ("answer", "evidence", "more_tests", "provenance", "sharing")


def first_page() -> None:
    for name in _FIRST_SECTIONS:
        load(f"nestdash.ui.sections.{name}")
    for name in _ON_FIRST_USE:
        with suppress(ImportError):
            load(name)


def other_pages() -> None:
    for package in ("figures", "ui.cached", "ui.shell", "ui.forms", "ui.sections"):
        for module in iter_modules(load(f"nestdash.{package}").__path__, f"nestdash.{package}."):
            load(module.name)
