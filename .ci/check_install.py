"""Checks a `nestdash` installed outside the checkout: its command, its released paths, and the themed dashboard."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Page, expect

import nestdash
from nestdash.labels import format_number
from tests.released.pins import pinned
from tests.support.dashboard import ROOT, chromium, go_to, new_context, numbers, serve, settle, upload
from tests.support.fred_server import FakeFred, as_fred_csv, made_up

SAMPLE = ROOT / "tests/fixtures/sample.csv"
SAMPLE_STATISTIC = 3.08407975943
# Each runs in a new interpreter, so that none finds what another has imported.
RELEASED_PATHS = (
    "import nestdash.result; assert nestdash.result.Result is nestdash.Result",
    "from nestdash.cli import main; assert callable(main)",
    "import nestdash; assert nestdash.result.Result is nestdash.Result",
    "\n".join(f"import {path}" for names in pinned("names").values() for path in names if ".ui." not in path),
)


def check_paths(python: str, folder: str, environment: dict[str, str]) -> None:
    installed = "import sys, nestdash; assert nestdash.__file__.startswith(sys.prefix), nestdash.__file__"
    for program in (installed, *RELEASED_PATHS):
        ran = subprocess.run([python, "-c", program], cwd=folder, env=environment, capture_output=True, text=True)
        assert (ran.returncode, ran.stdout, ran.stderr) == (0, "", ""), f"{program}\n{ran.stdout}{ran.stderr}"


def check_command(command: str, folder: str, environment: dict[str, str]) -> None:
    test = ["test", str(SAMPLE), "--target=y", "--small=x1", "--extra=x2", "--pi0=0.25", "--json"]
    report = json.loads(subprocess.check_output([command, *test], cwd=folder, env=environment))
    assert abs(report["statistics"]["sbar_adj"]["statistic"] - SAMPLE_STATISTIC) < 1e-8


def check_fred(page: Page, address: str, fred: FakeFred) -> None:
    rate = made_up("UNRATE", "1990-01-01", freq="MS")
    fred.bodies["UNRATE"] = as_fred_csv(rate)
    page.goto(f"{address}/?series=UNRATE&target=dlog(UNRATE)&small=&extra=log(UNRATE)")
    result = nestdash.compare(rate.to_frame(), "dlog(UNRATE)", [], ["log(UNRATE)"])
    assert numbers(page)[0] == format_number(result.statistics["sbar_adj"])
    assert "UNRATE" in dict(fred.requests)


def check_upload(page: Page, address: str) -> None:
    page.goto(f"{address}/?source=upload&target=y&small=x1&extra=x2&pi0=0.25")
    settle(page)
    upload(page, SAMPLE.name, SAMPLE.read_bytes())
    assert numbers(page)[0] == format_number(SAMPLE_STATISTIC)


def check_theme_and_shipped_data(page: Page, address: str, fred: FakeFred) -> None:
    fred.mode = 504
    page.goto(f"{address}/paper?table=9")
    expect(page.get_by_text("48 cells")).to_be_visible()
    go_to(page, "Test")
    expect(page.get_by_test_id("stSidebar")).to_have_css("background-color", "rgb(242, 244, 248)")
    numbers(page)


def main(command: str) -> None:
    python = shutil.which("python", path=Path(command).parent)
    assert python, f"there is no Python beside {command}"
    fred = FakeFred()
    with tempfile.TemporaryDirectory() as folder:
        environment = os.environ | {"NESTDASH_FRED_URL": fred.url, "NESTDASH_CACHE_DIR": folder, "PYTHONPATH": ""}
        check_paths(python, folder, environment)
        check_command(command, folder, environment)
        launch = [command, "--no-browser", "--port"]
        with serve(environment, command=launch, cwd=folder) as (address, _), chromium() as browser:
            page = new_context(browser, viewport={"width": 1440, "height": 1000}).new_page()
            check_fred(page, address, fred)
            check_upload(page, address)
            check_theme_and_shipped_data(page, address, fred)
    fred.close()
    print("The installed package keeps its released paths, and its dashboard runs on FRED and on an upload.")


if __name__ == "__main__":
    main(sys.argv[1])
