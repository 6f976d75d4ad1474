"""A class grows, and everyone moves sliders, on nestdash and on a bare page: `python -m benchmarks.classroom`.

The first visitors reach a cold server together. On nestdash every third uploads a file of its own, all under one name.
They speak Streamlit's protocol, since so many browsers would take the cores from the server being measured. Each makes
the requests of a browser: it fetches the files that Chromium did, and asks for a slider's tables before it drags.
"""

import argparse
import itertools
import math
import random
import re
import threading
import time
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd
import psutil

from benchmarks.repaint import open_page
from benchmarks.stage import bare_server, euro_environment
from tests.support.dashboard import chromium, serve, settle
from tests.support.visitor import Visitor

PAGES = ("", "", "", "local_power", "efficiency")
RANGES = {"pi0": (20, 80), "lambda1": (90, 100), "lambda2": (50, 89), "tau0": (50, 90)}
SIZES = (30, 60, 100, 150, 220, 320)
SLOW_SECONDS = 0.5
HOVER_SECONDS, DRAG_SECONDS = 0.3, 0.7


class Move(NamedTuple):
    """`live` says whether the slider's tables had come when the drag began."""

    wait: float
    live: bool


def own_file(number: int) -> bytes:
    values = np.random.default_rng(number).standard_normal((2000, 2))
    return pd.DataFrame(values, columns=[f"secret{number}of", "x"]).to_csv(index=False).encode()


def files_fetched(address: str) -> list[str]:
    """The paths of all that Chromium asks for on a first visit."""
    with chromium() as browser:
        page = open_page(browser, address)
        page.wait_for_selector(".js-plotly-plot .main-svg")
        settle(page)
        return page.evaluate(
            """performance.getEntries().filter(({ name }) => name.startsWith(origin))
                .map(({ name }) => name.slice(origin.length))"""
        )


@dataclass
class Room:
    address: str
    bare: bool
    files: list[str]
    moves: list[Move] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    leaks: set[int] = field(default_factory=set)
    visitors: list[threading.Thread] = field(default_factory=list)
    seated: threading.Semaphore = field(default_factory=lambda: threading.Semaphore(0))
    paused: bool = False
    over: bool = False

    def _move(self, visitor: Visitor, dice: random.Random) -> None:
        keys = [key for key in RANGES if key != "pi0" or visitor.page != "efficiency"]  # where it does nothing
        key = "value" if self.bare else dice.choice(keys)
        visitor.reach(key)
        visitor.idle(HOVER_SECONDS)
        live = not visitor.lacking(key)
        visitor.idle(DRAG_SECONDS)
        self.moves.append(Move(visitor.slide(key, dice.randint(*RANGES.get(key, (5, 100))) / 100), live))

    def _stay(self, number: int) -> None:
        """A failure ends this stay alone, and goes on the record."""
        dice, uploads = random.Random(number), number % 3 == 1 and not self.bare
        own = f"source=upload&target=secret{number}of&extra=x"  # a stated question needs no confirming
        where = ("", "charts=2") if self.bare else ("", own) if uploads else (PAGES[number % 5], "")
        names: set[int] = set()

        def overhear(data: bytes) -> None:
            names.update(map(int, re.findall(rb"secret(\d+)of", data)))

        try:
            with Visitor(self.address, *where, errors=self.errors, overhear=overhear) as visitor:
                for path in self.files:
                    visitor.http.get(self.address + path, timeout=120).raise_for_status()
                visitor.run()
                if uploads:
                    visitor.upload("data.csv", own_file(number))
                visitor.wait_for_jobs()
                self.seated.release()
                while not self.over:
                    visitor.idle(dice.uniform(1, 4))
                    if not self.paused:
                        self._move(visitor, dice)
                    if names != ({number} if uploads else set()):  # an uploader sees its own column, and no other's
                        self.leaks.add(number)
        except Exception as error:
            if not self.over:
                self.errors.append(f"Visitor {number} gave up: {error!r:.200}")
            self.seated.release()

    def grow_to(self, size: int) -> None:
        """Those who are there wait for the newcomers."""
        self.paused, numbers = True, range(len(self.visitors), size)
        for number in numbers:
            self.visitors.append(threading.Thread(target=self._stay, args=[number], daemon=True))
            self.visitors[-1].start()
        for _ in numbers:
            self.seated.acquire()
        self.paused = False

    def watch(self, seconds: float) -> list[Move]:
        """The moves answered in so many seconds, once the class has had time to get going."""
        time.sleep(seconds / 3)
        before = len(self.moves)
        time.sleep(seconds)
        return self.moves[before:]


def crossing(medians: dict[int, float]) -> str:
    """The size at which the median passes `SLOW_SECONDS`, taking its logarithm as linear between two sizes."""
    for (small, under), (large, over) in itertools.pairwise(medians.items()):
        if under <= SLOW_SECONDS < over:
            return f"about {small + (large - small) * math.log(SLOW_SECONDS / under) / math.log(over / under):.0f}"
    return f"under {min(medians)}" if medians[min(medians)] > SLOW_SECONDS else f"over {max(medians)}"


def lesson(room: Room, server: psutil.Process, name: str, options: argparse.Namespace) -> None:
    medians, memory = {}, [0]

    def weigh() -> None:
        while not room.over:
            memory.append(server.memory_info().rss)
            time.sleep(0.2)

    threading.Thread(target=weigh, daemon=True).start()
    for size in options.sizes:
        began = time.monotonic()
        room.grow_to(size)
        arrival, moves = time.monotonic() - began, room.watch(options.seconds)
        medians[size], high = np.percentile([each.wait for each in moves], [50, 95])
        live = "" if room.bare else f"{np.mean([each.live for each in moves]):.0%}"
        cells = [name, size, f"{arrival:.0f} s", len(moves), f"{medians[size]:.2f} s", f"{high:.2f} s", live]
        print("", *cells, f"{max(memory) / 1e6:.0f} MB", "", sep=" | ", flush=True)
        if medians[size] > SLOW_SECONDS and (size >= options.at_least or room.bare):
            break
    room.over = True
    print(f"{name}: the median passes {SLOW_SECONDS} s at {crossing(medians)} visitors.", *room.errors, sep="\n")
    print(f"Errors: {len(room.errors)}. Wrong data shown: {len(room.leaks)}.", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="+", default=SIZES)
    parser.add_argument("--at-least", type=int, default=100, help="the size that nestdash reaches however slow it is")
    parser.add_argument("--seconds", type=float, default=30, help="for which each size is watched")
    parser.add_argument("--cores", type=int, nargs="+", default=[2, 1], help="for the server, on Linux or Windows")
    options = parser.parse_args()
    with euro_environment() as environment:
        servers = {"nestdash": lambda: serve(environment), "Bare page": bare_server}
        files = {}
        for name, start in servers.items():
            with start() as (address, _):
                files[name] = files_fetched(f"{address}/?charts=2")
        print("| Server | Visitors | Arrival | Moves | Median wait | 95th percentile | Live drags | Peak memory |")
        for cores, (name, start) in itertools.product(options.cores, servers.items()):
            mine = psutil.Process()
            every = mine.cpu_affinity()
            mine.cpu_affinity(every[:cores])  # which the server inherits
            with start() as (address, server):
                mine.cpu_affinity(every[cores:] or every)
                room = Room(address, name != "nestdash", files[name])
                lesson(room, psutil.Process(server.pid), f"{name}, {cores} core{'s' * (cores > 1)}", options)
            mine.cpu_affinity(every)


if __name__ == "__main__":
    main()
