"""Many first visits at the same moment."""

import random
import threading
from concurrent.futures import ThreadPoolExecutor

from tests.support.visitor import Visitor

# Between them, these need every library that is imported late.
ADDRESSES = [
    ("", ""),
    ("data", ""),
    ("tuning", ""),
    ("local_power", ""),
    ("efficiency", ""),
    ("", "source=example"),
    ("simulation", "errors=garch&T=100&replications=1000"),
    ("local_power", "regime=persistent"),
    ("learn", ""),
    ("efficiency", "efficiency_view=surface"),
]


def arrive_together(address, count, seed=0):
    """What went wrong, a line for each visitor whose page failed. `seed` shuffles who comes first."""
    wanted = [ADDRESSES[number % len(ADDRESSES)] for number in range(count)]
    random.Random(seed).shuffle(wanted)
    ready = threading.Barrier(count)

    def visit(where):
        try:
            with Visitor(address, *where) as visitor:
                ready.wait(60)
                visitor.run()
                visitor.run()  # by now the navigation is set up, and the page is reached another way
                drawn = visitor.text if where[0] in ("data", "learn") else visitor.charts  # theirs wait for a click
                return visitor.errors or ([] if drawn else ["nothing was drawn"])
        except Exception as error:
            return [repr(error)]

    with ThreadPoolExecutor(count) as pool:
        outcomes = zip(wanted, pool.map(visit, wanted), strict=True)
        return [f"/{page}?{query}: {errors[0]}" for (page, query), errors in outcomes if errors]
