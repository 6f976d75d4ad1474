"""Thirty visitors reach a cold server at once, each then moving sliders: `python -m benchmarks.classroom`.

Every third uploads a file of its own, all under one name. `--browsers` of them use Chromium; the rest speak
Streamlit's protocol directly, since thirty browsers would take the cores from the server being measured.
"""

import argparse
import random
import re
import threading
import time
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import psutil

from benchmarks.repaint import drag, open_page
from benchmarks.stage import euro_environment
from tests.support.dashboard import chromium, serve, settle
from tests.support.visitor import Visitor

PAGES = ("", "", "", "local_power", "efficiency")
RANGES = {"pi0": (20, 80), "lambda1": (96, 100), "lambda2": (60, 95), "tau0": (50, 90)}


@dataclass
class Record:
    waits: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    leaks: int = 0

    def check(self, text: str, number: int) -> None:
        """An uploader must see its own column's name, and nobody anyone else's."""
        self.leaks += set(re.findall(r"secret(\d+)", text)) != ({str(number)} if uploads(number) else set())


def uploads(number: int) -> bool:
    return number % 3 == 1


def own_file(number: int) -> bytes:
    values = np.random.default_rng(number).standard_normal((2000, 2))
    return pd.DataFrame(values, columns=[f"secret{number}", "x"]).to_csv(index=False).encode()


def by_protocol(address: str, number: int, ready: threading.Barrier, seconds: float, record: Record) -> None:
    dice = random.Random(number)
    with Visitor(address, *(("", "source=upload") if uploads(number) else (PAGES[number % 5], ""))) as visitor:
        visitor.errors = record.errors
        ready.wait(300)
        visitor.run()
        if uploads(number):
            visitor.upload("data.csv", own_file(number))
        end = time.monotonic() + seconds
        while time.monotonic() < end:
            visitor.idle(dice.uniform(2, 5))
            key = dice.choice(list(RANGES))
            record.waits.append(visitor.slide(key, dice.randint(*RANGES[key]) / 100))
            record.check(visitor.text, number)


def by_browser(address: str, number: int, ready: threading.Barrier, seconds: float, record: Record) -> None:
    dice = random.Random(number)
    with chromium() as browser:
        ready.wait(300)
        page = open_page(browser, f"{address}/?source=upload" if uploads(number) else address)
        if uploads(number):
            page.set_input_files(
                "input[type=file]", {"name": "data.csv", "mimeType": "text/csv", "buffer": own_file(number)}
            )
        page.wait_for_selector(".js-plotly-plot .main-svg")
        settle(page)
        end = time.monotonic() + seconds
        while time.monotonic() < end:
            time.sleep(dice.uniform(1.5, 4.5))
            record.waits.append(drag(page, "τ₀", 20 if len(record.waits) % 2 else -20) / 1000)
            record.check(page.inner_text("body"), number)
            faults = page.locator("[data-testid=stException], [data-testid=stAlertContentError]")
            record.errors += faults.all_inner_texts()


def attend(address: str, number: int, ready: threading.Barrier, options: argparse.Namespace) -> Record:
    """One visitor's whole stay. A failure ends that stay alone, and goes on the record."""
    record = Record()
    try:
        (by_browser if number < options.browsers else by_protocol)(address, number, ready, options.seconds, record)
    except Exception as error:
        record.errors.append(f"gave up: {error!r:.200}")
    return record


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--visitors", type=int, default=30)
    parser.add_argument("--browsers", type=int, default=3)
    parser.add_argument("--seconds", type=float, default=120)
    options = parser.parse_args()
    ready = threading.Barrier(options.visitors)
    with (
        euro_environment() as environment,
        serve(environment) as (address, server),
        ThreadPoolExecutor(options.visitors) as pool,
    ):
        visits = [pool.submit(attend, address, number, ready, options) for number in range(options.visitors)]
        memory = []
        while wait(visits, options.seconds / 8).not_done:
            running = server.poll() is None
            memory.append(f"{psutil.Process(server.pid).memory_info().rss / 1e6:.0f}" if running else "stopped")
        records = [visit.result() for visit in visits]
    groups = {
        "Chromium, to repaint": records[: options.browsers],
        "Protocol, to the run's end": records[options.browsers :],
    }
    for name, group in groups.items():
        if waits := [each for record in group for each in record.waits]:
            middle, high = 1e3 * np.percentile(waits, [50, 95])
            print(f"{name}: {len(waits)} moves, median {middle:.0f} ms, 95th percentile {high:.0f} ms")
    errors = [f"Visitor {number}: {error}" for number, record in enumerate(records) for error in record.errors]
    print(*errors, f"Errors: {len(errors)}. Wrong data shown: {sum(each.leaks for each in records)}.", sep="\n")
    print(f"Server memory every {options.seconds / 8:g} s, in MB: {', '.join(memory)}")


if __name__ == "__main__":
    main()
