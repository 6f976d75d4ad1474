"""The door of every page but Test, which loads the rest. Streamlit would take a plain file for a page."""

from pages import open_page  # first: Python does not wait for a parent package that another thread is loading

# isort: split
from nestdash.imports import TURN

with TURN:
    from nestdash.figures import simulation_plots
    from nestdash.ui.forms import elsewhere, options_form, power_form, reading, simulation_form, source_form, starts
    from nestdash.ui.sections import (
        corollaries,
        efficiency_page,
        learn_page,
        loaded,
        many_page,
        power_page,
        replication,
        simulation_page,
        tuning_page,
    )

__all__ = ["open_page"]
