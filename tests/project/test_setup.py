"""What is imported is declared and pinned, and the tests find a browser or say how to get one."""

import ast
import os
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.support import browsers

ROOT = Path(__file__).parents[2]
OURS = {"nestdash", "pages", "tests", "benchmarks"}


def by_name(lines):
    requirements = [Requirement(line) for line in lines if line and line[0] not in "#-"]
    return {canonicalize_name(each.name): each.specifier for each in requirements}


DECLARED = by_name(tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"])
PINNED = by_name((ROOT / "requirements.txt").read_text("utf-8").splitlines())
TOOLS = by_name((ROOT / "requirements-dev.txt").read_text("utf-8").splitlines())


def imported(*patterns):
    """The third-party modules that these files import, inside functions too."""
    modules = set()
    for path in (path for pattern in patterns for path in ROOT.glob(pattern)):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                modules |= {each.name for each in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                modules.add(node.module)
    return {module.partition(".")[0] for module in modules} - sys.stdlib_module_names - OURS


@pytest.mark.parametrize(
    ("patterns", "known"),
    [
        (("nestdash/**/*.py", "pages/*.py", "streamlit_app.py"), DECLARED),
        (("tests/**/*.py", "benchmarks/**/*.py", ".ci/*.py"), PINNED | TOOLS),
    ],
    ids=["product", "tools"],
)
def test_what_is_imported_is_declared(patterns, known):
    modules, owners = imported(*patterns), packages_distributions()
    assert "pandas" in modules
    assert {each for each in modules if known.keys().isdisjoint(map(canonicalize_name, owners.get(each, ())))} == set()


@pytest.mark.parametrize("name", DECLARED)
def test_a_dependency_is_pinned_within_its_range(name):
    (pin,) = PINNED[name]
    assert pin.operator == "==" and pin.version in DECLARED[name]


def test_a_urllib3_that_cannot_download_from_fred_is_ruled_out():
    assert list(DECLARED["urllib3"].filter(["1.26.20", "2.1.0", "2.2.0"])) == ["2.2.0"]


@pytest.fixture
def bare_machine(tmp_path, monkeypatch):
    for name in ("CHROMIUM", "PLAYWRIGHT_BROWSERS_PATH", "XDG_CACHE_HOME", "PROGRAMFILES(X86)"):
        monkeypatch.delenv(name, raising=False)
    for name in ("PATH", "HOME", "USERPROFILE", "PROGRAMFILES", "LOCALAPPDATA"):
        monkeypatch.setenv(name, str(tmp_path))
    if browsers.browser_path():
        pytest.skip("a browser in /Applications cannot be hidden")
    return tmp_path


@pytest.mark.skipif(sys.platform == "win32", reason="imitates the other systems from a Unix one")
@pytest.mark.parametrize(
    ("platform", "place"),
    [
        ("linux", "google-chrome"),
        ("linux", "microsoft-edge"),
        ("linux", ".cache/ms-playwright/chromium-1200/chrome-linux64/chrome"),
        ("darwin", "Applications/Google Chrome.app/Contents/MacOS/Google Chrome"),
        ("darwin", "Library/Caches/ms-playwright/chromium-1200/chrome-mac/Chromium.app/Contents/MacOS/Chromium"),
        ("win32", "Microsoft/Edge/Application/msedge.exe"),
        ("win32", "ms-playwright/chromium-1200/chrome-win64/chrome.exe"),
    ],
)
def test_a_browser_is_found_where_it_installs_itself(platform, place, bare_machine, monkeypatch):
    program = bare_machine / place
    program.parent.mkdir(parents=True, exist_ok=True)
    program.touch(0o755)
    monkeypatch.setattr(browsers, "sys", type("System", (), {"platform": platform}))
    assert browsers.browser_path() == str(program)
    monkeypatch.setenv("CHROMIUM", "chosen")
    assert browsers.browser_path() == "chosen"


@pytest.mark.slow
def test_a_run_without_a_browser_ends_with_how_to_get_one(bare_machine):
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", "tests/released/test_links.py"]
    run = subprocess.run(command, cwd=ROOT, env=os.environ, capture_output=True, text=True)
    assert run.returncode == 0 and run.stdout.splitlines()[-1] == browsers.NO_BROWSER
