"""Printing under a Windows code page."""

import os
import subprocess
import sys

import pytest

from nestdash.commands import console
from tests.support.dashboard import ROOT

MODEL = "n.load_example('inflation'), 'diff(inflation)', [], ['tbill']"


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "cp932", "ascii"])
def test_symbols_are_spelt_out(encoding):
    console.spell_out()
    assert "S̄, S⁰, π₀, λ₂: −1".encode("ascii", console.HANDLER) == b"Sbar, S0, pi0, lambda2: -1"
    assert b"?" not in "R² ≤ “日本” † … Δ".encode(encoding, console.HANDLER)


@pytest.mark.slow
@pytest.mark.parametrize(
    "arguments",
    [
        ["-c", f"import nestdash as n; print(n.compare({MODEL}), n.screen({MODEL}, [1, 2], 19).verdict())"],
        ["-m", "nestdash", "test", "--example", "inflation", "--target", "diff(inflation)", "--extra", "tbill"],
    ],
)
def test_a_result_prints_and_keeps_its_minus_signs(arguments):
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    ran = subprocess.run([sys.executable, *arguments], cwd=ROOT, capture_output=True, env=environment, check=True)
    assert b" -0." in ran.stdout and b"?" not in ran.stdout and b"\\u" not in ran.stdout
