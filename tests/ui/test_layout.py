"""Where things live in nestdash.ui, and how a page enters it."""

import ast
import re
import subprocess
import sys

import pytest

from tests.support.dashboard import ROOT

UI = ROOT / "nestdash" / "ui"
SOURCES = [ROOT / "streamlit_app.py", *(ROOT / "pages").glob("*.py"), *UI.rglob("*.py")]


def imported(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def matching(pattern, paths):
    return {path for path in paths if re.search(pattern, path.read_text("utf-8"))}


@pytest.mark.slow
def test_the_library_knows_nothing_of_the_dashboard():
    library = set((ROOT / "nestdash").rglob("*.py")) - set(SOURCES)
    knowing = {
        path.name for path in library for name in imported(path) if name.startswith(("streamlit", "nestdash.ui"))
    }
    assert knowing <= {"main.py"}


def test_every_cached_or_background_call_is_in_one_place():
    found = matching(r"cache_resource|cache_data|lru_cache|@cache\b|functools\.cache\b|threading|concurrent", SOURCES)
    assert {path.parent for path in found} == {UI / "cached"}


def test_cached_calls_read_no_setting():
    assert not matching(r"session_state|query_params", (UI / "cached").glob("*.py"))


def test_streamlits_internals_are_used_in_one_module():
    private = r"(?<![\w.])(streamlit\.(?!typing|delta_generator import DeltaGenerator)\w|starlette|st\._)"
    assert matching(private, SOURCES) == {UI / "shell" / "internals.py"}


@pytest.mark.parametrize("path", sorted((ROOT / "pages").glob("[a-z]*.py")), ids=lambda path: path.name)
def test_each_page_enters_by_the_one_door(path):
    assert next(imported(path)) == ("pages.open_page" if path.stem == "test" else "pages.inner.open_page")


@pytest.mark.slow
def test_a_page_finds_all_that_it_imports_already_loaded():
    """A module that its door has not loaded would be imported by several visitors' threads at once."""
    script = """
import ast, pathlib, sys
for path in [pathlib.Path("pages/test.py"), *pathlib.Path("pages").glob("[a-z]*.py")]:
    door, *others = (it for it in ast.parse(path.read_bytes()).body if isinstance(it, ast.Import | ast.ImportFrom))
    exec(ast.unparse(door), {})
    before = set(sys.modules)
    exec("\\n".join(map(ast.unparse, others)), {})
    print(*set(sys.modules) - before)
"""
    late = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True).stdout
    assert late.split() == []
