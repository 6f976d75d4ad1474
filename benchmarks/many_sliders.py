"""How long the Many page takes to answer a slider, in Chromium: `python -m benchmarks.many_sliders`.

The table has 14 predictors and 4 horizons on 1,009 months. A hurried move follows the last answer at once; before a
patient one, the server has fallen idle.
"""

import re
import statistics
import time

import psutil
from playwright.sync_api import Page, expect

from benchmarks.many import useless
from benchmarks.repaint import open_page
from benchmarks.stage import euro_environment
from tests.support.dashboard import chromium, hold, serve, settle, upload

MOVES = 5


def answered(page: Page) -> None:
    settle(page)
    expect(page.get_by_text(re.compile(r"of the 1\d predictors")).first).to_be_visible(timeout=240_000)
    settle(page)


def until_idle(server: psutil.Process) -> float:
    """The processor time that it spends until then."""
    before = sum(server.cpu_times()[:2])
    while server.cpu_percent(1.5) > 3:
        pass
    return sum(server.cpu_times()[:2]) - before


def move(page: Page, label: str) -> float:
    hold(page, label, -8)
    start = time.perf_counter()
    page.mouse.up()
    answered(page)
    return time.perf_counter() - start


def main() -> None:
    data = useless(1009, 14, 0).rename_axis("date").to_csv().encode()
    candidates = "&".join(f"candidates=x{number}" for number in range(1, 15))
    with euro_environment() as environment, serve(environment) as (address, process), chromium() as browser:
        server = psutil.Process(process.pid)
        page = open_page(browser, f"{address}/many?source=upload&target=y&small=&horizons=1,3,6,12&{candidates}")
        upload(page, "months.csv", data)
        answered(page)
        print("| Move | Wait for the answer | Spare work before it |\n|---|---|---|")
        print(f"| π₀, hurried | {statistics.median(move(page, 'π₀') for _ in range(MOVES)):.1f} s | |")
        turns = [(until_idle(server), move(page, label)) for _ in range(MOVES) for label in ("π₀", "τ₀")]
        for label, own in (("π₀", turns[::2]), ("τ₀", turns[1::2])):
            spare, wait = map(statistics.median, zip(*own, strict=True))
            print(f"| {label}, patient | {wait:.1f} s | {spare:.1f} s |")


if __name__ == "__main__":
    main()
