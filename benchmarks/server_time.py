"""The server's processor time for one move in Chromium, against a bare page's: `python -m benchmarks.server_time`.

A move is a hover, a drag and a release. The sliders take turns, and never return to a position, so that each move needs
new tables and a new page.
"""

import argparse
from contextlib import ExitStack

import psutil
from playwright.sync_api import Page

from benchmarks.repaint import open_page
from benchmarks.stage import BARE, bare_server, euro_environment
from tests.support.dashboard import chromium, hold, serve, settle, slider

WINDOWS = ["τ₀", "λ₂ · large"]
PAGES = {"": [*WINDOWS, "π₀"], "local_power": [*WINDOWS, "π₀"], "efficiency": WINDOWS}


def move(page: Page, label: str, server: psutil.Process) -> float:
    """In milliseconds."""
    before = sum(server.cpu_times()[:2])
    slider(page, label).locator("../..").hover()
    page.wait_for_timeout(200)
    hold(page, label, -8)
    page.wait_for_function("!window.nestdashLive?.awaited")
    assert not page.locator(".live[data-dimmed]").count(), "the drag was not live"
    page.mouse.up()
    settle(page)
    return 1e3 * (sum(server.cpu_times()[:2]) - before)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--moves", type=int, default=18)
    moves = parser.parse_args().moves
    print("| Page | A move | Bare page (ratio) | Bare page, our settings (ratio) |\n|---|---|---|---|")
    with euro_environment() as environment, chromium() as browser, ExitStack() as stack:
        servers = [stack.enter_context(each) for each in (serve(environment), bare_server(), serve({}, BARE))]
        processes = [psutil.Process(process.pid) for _, process in servers]
        bare = [open_page(browser, f"{address}/?charts=2") for address, _ in servers[1:]]
        for path, labels in PAGES.items():
            pages = [open_page(browser, f"{servers[0][0]}/{path}"), *bare]
            for page in pages:
                page.wait_for_selector(".js-plotly-plot .main-svg")
                page.wait_for_function("!document.querySelector('.numbers')?.textContent.includes('…')")
                settle(page)
            times = [
                list(map(move, pages, (labels[turn % len(labels)], "Value", "Value"), processes))
                for turn in range(len(labels) + moves)
            ]
            ours, *others = (sum(each[len(labels) :]) / moves for each in zip(*times, strict=True))
            against = " | ".join(f"{each:.0f} ms ({ours / each:.1f})" for each in others)
            print(f"| /{path} | {ours:.0f} ms | {against} |", flush=True)
            pages[0].context.close()


if __name__ == "__main__":
    main()
