"""A drag, its release and a cold start, against a bare page, in Chromium: `python -m benchmarks.repaint`.

An argument keeps only the pages whose address holds it ("/," is the Test page); "cold", the cold start.
"""

import argparse
import time
from statistics import median

from playwright.sync_api import Browser, Page

from benchmarks.stage import bare_server, euro_environment
from tests.support.dashboard import chromium, hold, new_context, serve, settle, slider

CASES = [  # the page's address, the slider's key and label, and the bare page to match
    ("", "lambda2", "λ₂ · large", "charts=3"),
    ("", "pi0", "π₀", "charts=3"),
    ("", "tau0", "τ₀", "charts=3"),
    ("local_power", "lambda2", "λ₂ · large", "charts=1"),
    ("local_power", "rows", "Sample size T", "charts=1"),
    ("local_power?regime=persistent", "lambda2", "λ₂ · large", "charts=1"),
    ("efficiency", "tau0", "τ₀", "charts=3"),
    ("efficiency?efficiency_view=surface", "tau0", "τ₀", "charts=2&surface=1"),
    ("simulation", "lambda2", "λ₂ · large", "charts=2"),
]

# From the release to the first frame after the run has ended, with every chart drawn and nothing left dimmed.
_STOPWATCH = """() => {
    const all = (selector) => [...document.querySelectorAll(selector)], app = all('[data-testid=stApp]')[0];
    const before = all('.js-plotly-plot'), revisions = before.map((plot) => plot.layout.meta?.revision);
    // While a run replaces a chart, the page may hold it twice.
    const count = new Set(before.map((plot) => plot.layout.uirevision ?? plot)).size;
    const lasting = before.some((plot) => plot.layout.meta?.lasting), run = window.nestdashLive?.run;
    window.took = new Promise((resolve, reject) => addEventListener('pointerup', () => {
        const start = performance.now();
        setTimeout(() => reject(new Error('no repaint')), 120000);
        const check = () => {
            const plots = all('.js-plotly-plot');
            const done = app.dataset.testScriptState === 'notRunning' && !all('[data-dimmed]').length
                && plots.length === count
                && (lasting ? nestdashLive.run !== run
                    : plots.some((plot, i) => plot !== before[i] || plot.layout.meta?.revision !== revisions[i]))
                && plots.every((plot) => plot.querySelector('.trace, canvas'));
            requestAnimationFrame(done ? () => resolve(performance.now() - start) : check);
        };
        check();
    }, { once: true, capture: true }));
}"""

# With the mouse down, the pointer moves at every frame. The gaps between the frames in which the page changed.
_FRAMES = """async (thumb) => {
    const { x, y, width } = thumb.getBoundingClientRect(), times = [];
    const main = document.querySelector('[data-testid=stMain]'), flat = !main.querySelector('canvas');
    let changed = false;
    const observer = new MutationObserver(() => (changed = true));
    const what = flat ? { attributeFilter: ['d', 'transform'] } : { childList: true };
    observer.observe(main, { subtree: true, ...what });
    const send = (target, type, offset) => target.dispatchEvent(
        new PointerEvent(type, { bubbles: true, pointerId: 9, clientX: x + width / 2 - offset, clientY: y }));
    send(thumb, 'pointerdown', 0);
    for (let frame = 0; frame <= 80; frame++) {
        send(window, 'pointermove', 3 * (20 - Math.abs(frame % 40 - 20)));
        await new Promise(requestAnimationFrame);
        if (changed) times.push(performance.now());
        changed = false;
    }
    send(window, 'pointerup', 0);
    observer.disconnect();
    return times.slice(1).map((time, i) => time - times[i]);
}"""


def open_page(browser: Browser, address: str) -> Page:
    page = new_context(browser, viewport={"width": 1440, "height": 1200}).new_page()
    page.set_default_timeout(240_000)  # without a graphics card, a first 3-D scene is slow
    page.goto(address)
    return page


def drag(page: Page, label: str, pixels: int) -> float:
    """Milliseconds from the release of a drag to the repaint."""
    hold(page, label, pixels)
    page.wait_for_timeout(150)
    page.wait_for_function("!window.nestdashLive?.awaited")
    page.evaluate(_STOPWATCH)
    page.mouse.up()
    took = page.evaluate("window.took")
    page.wait_for_timeout(1800 if label == "π₀" else 100)  # the bootstrap must not weigh on the other page's turn
    settle(page)
    return took


def repaint(browser: Browser, ours: str, bare: str, only: str, moves: int) -> None:
    print("| Page, slider | Bare | Frame (ratio) | Release (ratio) |" + "\n|" + "---|" * 4)
    for path, key, label, yardstick in (case for case in CASES if only in f"/{case[0]},"):
        page, plain = open_page(browser, f"{ours}/{path}"), open_page(browser, f"{bare}/?{yardstick}")
        for each in (page, plain):
            each.wait_for_selector(".js-plotly-plot .main-svg")
            each.wait_for_timeout(2000)
        times = [(drag(page, label, -6), drag(plain, "Value", -20)) for _ in range(1 + moves)]
        mine, theirs = (median(each[1:]) for each in zip(*times, strict=True))
        frame = median(slider(page, label).locator("../..").evaluate(_FRAMES))
        page.context.close()
        plain.context.close()
        against = " | ".join(f"{each:.0f} ms ({each / theirs:.2f})" for each in (frame, mine))
        print(f"| /{path}, {key} | {theirs:.0f} ms | {against} |", flush=True)


def cold_start(browser: Browser, environment: dict[str, str], bare: bool) -> float:
    """Seconds from starting the server to the first verdict, or to the bare page's first text."""
    start = time.perf_counter()
    with bare_server() if bare else serve(environment) as (address, _):
        page = open_page(browser, f"{address}/?charts=3" if bare else address)
        shown = "text => document.body.textContent.includes(text)"
        page.wait_for_function(shown, arg="The value is" if bare else "5% level")
        took = time.perf_counter() - start
        page.context.close()
    return took


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="?", default="")
    parser.add_argument("--moves", type=int, default=15)
    parser.add_argument("--starts", type=int, default=11)
    options = parser.parse_args()
    with euro_environment() as environment, chromium() as browser:
        with serve(environment) as (ours, _), bare_server() as (bare, _):
            repaint(browser, ours, bare, options.only, options.moves)
        if options.only not in "cold":
            return
        times = [[cold_start(browser, environment, each) for each in (False, True)] for _ in range(options.starts)]
        mine, theirs = map(median, zip(*times, strict=True))
        print(f"Cold start: {mine:.2f} s against {theirs:.2f} s, a ratio of {mine / theirs:.2f}")


if __name__ == "__main__":
    main()
