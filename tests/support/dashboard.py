"""A real server, and Chromium to visit it with."""

import json
import os
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect, sync_playwright
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from tests.support.browsers import browser_path

ROOT = Path(__file__).parents[2]
expect.set_options(timeout=60_000)
# With no graphics card, drawing a loading page's pulse takes half of the browser's time, and more the longer it waits.
_STILL = """{
    const sheet = new CSSStyleSheet();
    sheet.replaceSync('*, ::before, ::after { animation-duration: 0s !important; transition-duration: 0s !important }');
    document.adoptedStyleSheets.push(sheet);
}"""


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def serve(environment, script=ROOT / "streamlit_app.py", command=None, cwd=ROOT):
    """Start the dashboard, or `command` with a port after it. Yields its address and its process."""
    port = free_port()
    command = command or [
        *(sys.executable, "-m", "streamlit", "run", str(script), "--server.address=127.0.0.1"),
        *("--server.headless=true", "--server.fileWatcherType=none", "--server.port"),
    ]
    process = subprocess.Popen([*command, str(port)], env=os.environ | environment, cwd=cwd, stdout=subprocess.DEVNULL)
    address = f"http://127.0.0.1:{port}"
    try:
        for _ in range(3000):
            try:
                urllib.request.urlopen(f"{address}/_stcore/health", timeout=5).close()
                break
            except OSError:
                assert process.poll() is None, "the server stopped"
                time.sleep(0.02)
        yield address, process
    finally:
        process.kill()
        process.wait()


@contextmanager
def chromium():
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    with sync_playwright() as playwright:
        flags = ["--disable-background-networking", "--disable-component-update", "--enable-unsafe-swiftshader"]
        flags.append("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost")
        flags.append("--process-per-site")  # see `warm_context`
        browser = playwright.chromium.launch(executable_path=browser_path(), args=flags, chromium_sandbox=not is_root)
        yield browser
        browser.close()


def new_context(browser, **options):
    """A browser profile in whose pages `settle` can tell a request that is still unanswered."""
    context = browser.new_context(**options)
    context.set_default_timeout(90_000)
    fields = {
        "rerun": BackMsg.RERUN_SCRIPT_FIELD_NUMBER,
        "onTimer": ClientState.IS_AUTO_RERUN_FIELD_NUMBER,
        "begun": ForwardMsg.NEW_SESSION_FIELD_NUMBER,
    }
    context.add_init_script(f"({Path(__file__).with_name('traffic.js').read_text('utf-8')})({json.dumps(fields)})")
    context.add_init_script(_STILL)
    return context


def warm_context(browser, address, **options):
    """A profile whose first tab stays open on the server's site.

    Later tabs then join a process that has already compiled the page's code, and open in under half the time. They
    share nothing else: a session belongs to its tab.
    """
    context = new_context(browser, **options)
    context.new_page().goto(f"{address}/_stcore/health")
    context.add_init_script("try { sessionStorage.seen ??= (localStorage.clear(), 1); } catch {}")
    return context


def settle(page):
    """Wait until every request is sent and answered, the script has run, and its elements and charts are drawn."""
    page.wait_for_selector("h1", timeout=60_000)
    page.wait_for_function(
        """() => {
            const app = document.querySelector('[data-testid=stApp]');
            const undrawn = document.querySelector('[data-testid=stSkeleton], .stPlotlyChart:not(:has(.main-svg))');
            const asking = window.timers?.size || window.unanswered;
            const busy = asking || app.dataset.testScriptState !== 'notRunning' || undrawn;
            window.idleFrames = busy ? 0 : (window.idleFrames ?? 0) % 5 + 1;
            return idleFrames === 5;
        }""",
        timeout=120_000,
    )


def slider(page, label):
    return page.get_by_role("slider", name=label)


def next_frames(page):
    page.evaluate("async () => { for (let i = 0; i < 5; i++) await new Promise(requestAnimationFrame); }")


def hold(page, label, pixels):
    """Drag a slider this far, and keep the mouse down. Returns where the drag began, once the page has followed."""
    box = slider(page, label).locator("../..").bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + pixels, y, steps=3)
    next_frames(page)
    return x, y


def go_to(page, name):
    if name in ("Simulation", "Paper"):
        page.get_by_test_id("stTopNavSection").last.click()
    page.locator("[data-testid^=stTopNav][href]").filter(has_text=name).last.click()
    expect(page).to_have_title(f"{name} · nestdash")
    settle(page)


def upload(page, name, data, confirm=True):
    """Give the page a file, and accept the question that it proposes."""
    page.set_input_files("input[type=file]", {"name": name, "mimeType": "application/octet-stream", "buffer": data})
    expect(page.get_by_text(f"Your file {name}").first).to_be_visible()
    settle(page)
    if confirm and (accept := page.get_by_role("button", name="That is right")).count():
        accept.click()
        expect(accept).to_have_count(0)
        settle(page)


def choose(page, label, option, wait=True):
    box = page.get_by_role("combobox", name=label).first
    box.click()
    box.fill(option)
    page.get_by_role("option", name=option, exact=True).click()
    page.keyboard.press("Escape")
    if wait:
        settle(page)


def numbers(page):
    """The six figures at the top of the Test page, once the bootstrap has finished."""
    values = page.locator(".numbers dd")
    expect(values).to_have_count(6)
    expect(values.last).not_to_have_text("…")
    settle(page)
    return values.all_inner_texts()
