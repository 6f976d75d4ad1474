"""Reading the pinned values, and putting present ones in the same form."""

import inspect
import json
import math
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

FIXTURES = Path(__file__).parent / "fixtures"
ROOT = Path(__file__).parents[2]


def pinned(name):
    """The pins of this kind, by release."""
    files = sorted(FIXTURES.glob(f"*/{name}.json"))
    assert files, f"no release has {name}.json"
    return {file.parent.name: json.loads(file.read_text(encoding="utf-8")) for file in files}


def each_pin(name):
    """Runs a test for every release's pins of this kind. It takes `release`, the pin's `key`, and its value `then`."""
    cases = [
        pytest.param(release, key, then, id=f"{release}-{key}")
        for release, pins in pinned(name).items()
        for key, then in pins.items()
    ]
    return pytest.mark.parametrize(("release", "key", "then"), cases)


def plain(value):
    """As JSON would hold it: frames by column and label, and null for NaN."""
    if isinstance(value, pd.DataFrame | pd.Series | dict):
        return {str(key): plain(each) for key, each in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, list | tuple):
        return [plain(each) for each in value]
    return None if isinstance(value, float) and math.isnan(value) else value


def assert_kept(now, then, where=""):
    """Every released key is there with its value. New keys are welcome.

    A pinned "<str>" is any text, "<list>" is any list, and a list that ends in "..." may grow.
    """
    if isinstance(then, dict):
        for key, each in then.items():
            assert key in now, f"{where}/{key} has gone"
            assert_kept(now[key], each, f"{where}/{key}")
    elif isinstance(then, list):
        if then[-1:] == ["..."]:
            now, then = now[: len(then) - 1], then[:-1]
        assert len(now) == len(then), where
        for position, each in enumerate(then):
            assert_kept(now[position], each, f"{where}/{position}")
    elif then in ("<str>", "<list>"):
        assert f"<{type(now).__name__}>" == then, where
    else:
        assert now == (pytest.approx(then, rel=1e-7, abs=1e-13) if isinstance(then, float) else then), where


def parameters(function):
    """Each named parameter, as "name" or "name=default", with "*" before those that are keywords only."""
    described = []
    for each in inspect.signature(function).parameters.values():
        if each.kind in (each.VAR_KEYWORD, each.VAR_POSITIONAL):
            continue
        literal = isinstance(each.default, str | int | float | None) or type(each.default) is tuple
        text = re.sub(r" at 0x\w+", "", repr(each.default)) if literal else "…"
        default = "" if each.default is each.empty else f"={text}"
        described.append("*" * (each.kind is each.KEYWORD_ONLY) + each.name + default)
    return described
