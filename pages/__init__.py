"""The one door by which every script loads the dashboard: each imports this module before any other.

Visitors' scripts run in threads, and a fresh server runs an inner page's script without the entry script. Threads that
entered the package by different modules would deadlock on Python's module locks. Here the first loads what the Test
page needs, and the rest wait for it. Nothing may be drawn here, because a rerun could then interrupt the import.
"""

import gc
import os
from contextlib import suppress

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads spin, and would take cores from visitors
gc.disable()  # collections would only slow a cold start
try:
    from nestdash.imports import load
    from nestdash.ui.forms import model_form, question
    from nestdash.ui.sections import answer, evidence, invitations, more_tests, provenance, sharing
    from nestdash.ui.shell import internals
    from nestdash.ui.shell.frame import open_page, route

    # Streamlit, Plotly and pandas import these on first use. Plotly looks for some in `sys.modules` without waiting,
    # so it could meet one that another visitor's thread has half made.
    for name in ("PIL.Image", "PIL.ImageFile", "orjson", "numpy.ma", "numpy.random", "plotly.io.json"):
        with suppress(ImportError):
            load(name)
    internals.lock_each_session()
    gc.freeze()
finally:
    gc.enable()

__all__ = ["open_page", "route"]
