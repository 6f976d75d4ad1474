"""The door of every page but Test, which loads the rest. Streamlit would take a plain file for a page."""

from pages import open_page  # first: Python does not wait for a parent package that another thread is loading

# isort: split
from nestdash.ui.shell.preload import other_pages

other_pages()

__all__ = ["open_page"]
