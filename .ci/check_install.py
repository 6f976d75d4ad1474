"""Checks a `nestdash` command installed outside the checkout: `nestdash test`, and the themed dashboard."""

import json
import subprocess
import sys
import tempfile

from playwright.sync_api import expect

from tests.support.dashboard import ROOT, chromium, go_to, numbers, serve
from tests.support.fred_server import FakeFred


def main(command: str) -> None:
    fred = FakeFred()
    fred.mode = 504
    with tempfile.TemporaryDirectory() as folder:
        environment = {"NESTDASH_FRED_URL": fred.url, "NESTDASH_CACHE_DIR": folder, "PYTHONPATH": ""}
        test = ["test", str(ROOT / "tests/fixtures/sample.csv"), "--target=y", "--small=x1", "--extra=x2", "--pi0=0.25"]
        report = json.loads(subprocess.check_output([command, *test, "--json"], cwd=folder, env=environment))
        assert abs(report["statistics"]["sbar_adj"]["statistic"] - 3.08407975943) < 1e-8

        launch = [command, "--no-browser", "--port"]
        with serve(environment, command=launch, cwd=folder) as (address, _), chromium() as browser:
            page = browser.new_page(viewport={"width": 1440, "height": 1000})
            page.goto(f"{address}/paper?table=9")
            expect(page.get_by_text("48 cells")).to_be_visible()
            expect(page.get_by_test_id("stSidebar")).to_have_css("background-color", "rgb(242, 244, 248)")
            go_to(page, "Test")
            print(f"The installed dashboard shows {numbers(page)}")
    fred.close()


if __name__ == "__main__":
    main(sys.argv[1])
