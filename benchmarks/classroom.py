"""Thirty visitors at once, each moving a slider every few seconds: `python -m benchmarks.classroom`.

Every third uploads a file of its own, all under one name. `--browsers` of them use Chromium; the rest speak
Streamlit's protocol directly, since thirty browsers would take the cores from the server being measured.
"""

import argparse
import random
import re
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import psutil

from benchmarks.repaint import drag, open_page
from benchmarks.stage import euro_environment
from benchmarks.visitor import Visitor
from tests.support.dashboard import chromium, serve, settle

PAGES = ("", "", "", "local_power", "efficiency")
RANGES = {"pi0": (20, 80), "lambda1": (96, 100), "lambda2": (60, 95), "tau0": (50, 90)}


@dataclass
class Record:
    waits: list[float] = field(default_factory=list)
    errors: int = 0
    leaks: int = 0

    def check(self, text: str, number: int) -> None:
        """An uploader must see its own column's name, and nobody anyone else's."""
        self.leaks += set(re.findall(r"secret(\d+)", text)) != ({str(number)} if uploads(number) else set())


def uploads(number: int) -> bool:
    return number % 3 == 1


def own_file(number: int) -> bytes:
    values = np.random.default_rng(number).standard_normal((2000, 2))
    return pd.DataFrame(values, columns=[f"secret{number}", "x"]).to_csv(index=False).encode()


def by_protocol(address: str, number: int, ready: threading.Barrier, seconds: float) -> Record:
    dice, record = random.Random(number), Record()
    visitor = Visitor(address, "", "source=upload") if uploads(number) else Visitor(address, PAGES[number % 5])
    visitor.run()
    if uploads(number):
        visitor.upload("data.csv", own_file(number))
    ready.wait(300)
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        visitor.idle(dice.uniform(2, 5))
        key = dice.choice(list(RANGES))
        record.waits.append(visitor.slide(key, dice.randint(*RANGES[key]) / 100))
        record.check(visitor.text, number)
    visitor.socket.close()
    record.errors = visitor.errors
    return record


def by_browser(address: str, number: int, ready: threading.Barrier, seconds: float) -> Record:
    dice, record = random.Random(number), Record()
    with chromium() as browser:
        page = open_page(browser, f"{address}/?source=upload" if uploads(number) else address)
        if uploads(number):
            page.set_input_files(
                "input[type=file]", {"name": "data.csv", "mimeType": "text/csv", "buffer": own_file(number)}
            )
        page.wait_for_selector(".js-plotly-plot .main-svg")
        settle(page)
        ready.wait(300)
        end = time.monotonic() + seconds
        while time.monotonic() < end:
            time.sleep(dice.uniform(1.5, 4.5))
            record.waits.append(drag(page, "τ₀", 20 if len(record.waits) % 2 else -20) / 1000)
            record.check(page.inner_text("body"), number)
            record.errors += page.locator("[data-testid=stException], [data-testid=stAlertContentError]").count()
    return record


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--visitors", type=int, default=30)
    parser.add_argument("--browsers", type=int, default=3)
    parser.add_argument("--seconds", type=float, default=120)
    options = parser.parse_args()
    ready = threading.Barrier(options.visitors + 1)
    with (
        euro_environment() as environment,
        serve(environment) as (address, server),
        ThreadPoolExecutor(options.visitors) as pool,
    ):
        kinds = [by_browser if number < options.browsers else by_protocol for number in range(options.visitors)]
        visits = [pool.submit(kind, address, number, ready, options.seconds) for number, kind in enumerate(kinds)]
        for visit in visits:  # one that fails on its way in releases the rest, and raises below
            visit.add_done_callback(lambda _: ready.abort())
        with suppress(threading.BrokenBarrierError):
            ready.wait(300)
        memory = []
        for _ in range(8):
            time.sleep(options.seconds / 8)
            memory.append(f"{psutil.Process(server.pid).memory_info().rss / 1e6:.0f}")
        records = [visit.result() for visit in visits]
    groups = {
        "Chromium, to repaint": records[: options.browsers],
        "Protocol, to the run's end": records[options.browsers :],
    }
    for name, group in groups.items():
        if waits := [wait for record in group for wait in record.waits]:
            middle, high = 1e3 * np.percentile(waits, [50, 95])
            print(f"{name}: {len(waits)} moves, median {middle:.0f} ms, 95th percentile {high:.0f} ms")
    print(f"Errors: {sum(each.errors for each in records)}. Wrong data shown: {sum(each.leaks for each in records)}.")
    print(f"Server memory at each eighth of the run, in MB: {', '.join(memory)}")


if __name__ == "__main__":
    main()
