"""From Rapach and Zhou's raw workbook to their two tables, counting the clicks."""

import re

from tests.support import equity
from tests.support.dashboard import go_to, settle, upload
from tests.support.pdflatex import assert_fits_an_article, needs_pdflatex
from tests.support.published import expected


@needs_pdflatex
def test_rapach_and_zhous_tables_in_a_few_clicks(visit, shared, tmp_path):
    page = visit()
    page.evaluate("window.clicks = 2; addEventListener('pointerdown', () => window.clicks++, true)")  # 2 for the file
    go_to(page, "Data")
    page.get_by_text("Upload a file", exact=True).first.click()
    settle(page)
    upload(page, "workbook.xls", (shared / equity.WORKBOOK).read_bytes())
    page.get_by_role("button", name="Rapach and Zhou's tables").first.click()
    button = page.get_by_role("button", name="These tables (LaTeX)").first
    button.wait_for(timeout=300_000)
    with page.expect_download() as download:
        button.click()
    tables = download.value.path().read_text()
    assert page.evaluate("window.clicks") <= 12
    assert_fits_an_article(tables, tmp_path)
    rows = expected("rapach_zhou_monthly").query("forecast == 'DE' and restriction in ('none', 'sign+floor')")
    right = rows.query("statistic == 'r2_percent'")["our_mean"].tolist()
    right += rows.query("statistic == 'utility_gain'")["our_mean"].tolist()
    lines = "".join(re.findall(r"^{DE}(.*)", tables.replace("$-$", "-"), re.MULTILINE))
    assert re.findall(r"& (\S+)", lines) == [f"{each:z.2f}" for each in right]
