"""The one door by which every script loads the dashboard: each imports this module before any other.

Visitors' scripts run in threads, and a fresh server runs an inner page's script without the entry script. Threads that
entered the package by different modules would deadlock on Python's module locks. Here the first loads what the Test
page needs, and the rest wait for it. Nothing may be drawn here, because a rerun could then interrupt the import.
"""

import gc
import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads spin, and would take cores from visitors
gc.disable()  # collections would only slow a cold start
try:
    from nestdash.ui.shell.frame import open_page, route
    from nestdash.ui.shell.preload import first_page

    first_page()
    gc.freeze()
finally:
    gc.enable()

__all__ = ["open_page", "route"]
