"""Compiling an exported table."""

import shutil
import subprocess

import pytest

needs_pdflatex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex, with booktabs")


def assert_fits_an_article(table, folder, size="10pt"):
    source = rf"\documentclass[{size}]{{article}}\usepackage{{booktabs}}\begin{{document}}{table}\end{{document}}"
    (folder / "paper.tex").write_text(source, encoding="ascii")
    log = subprocess.run(["pdflatex", "-halt-on-error", "paper"], cwd=folder, capture_output=True, text=True).stdout
    assert "Output written" in log and "Overfull" not in log and "too large" not in log, log
