"""Finding a browser that Playwright can drive: Chromium, Chrome, Edge, or one that Playwright installed."""

import os
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

NO_BROWSER = (
    "The browser tests were skipped: install Chrome or Chromium, or run `playwright install chromium` in .venv."
)

_COMMANDS = (
    "chromium-headless-shell",  # Chromium with no windows of its own, which opens a page in two thirds of the time
    *("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome", "microsoft-edge"),
)
_MAC_APPS = ("Chromium", "Google Chrome", "Microsoft Edge")
_WINDOWS_ROOTS = ("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA")
_WINDOWS_APPS = (
    "Chromium/Application/chrome.exe",
    "Google/Chrome/Application/chrome.exe",
    "Microsoft/Edge/Application/msedge.exe",
)
_PLAYWRIGHT_BUILDS = (
    "chromium-*/chrome-linux*/chrome",
    "chromium-*/chrome-win*/chrome.exe",
    "chromium-*/chrome-mac*/*.app/Contents/MacOS/*",
    "chromium_headless_shell-*/*/chrome-headless-shell*",
    "chromium_headless_shell-*/*/headless_shell*",
)


def _installed() -> Iterator[Path]:
    yield from (Path(found) for command in _COMMANDS if (found := shutil.which(command)))
    if sys.platform == "darwin":
        for folder in (Path("/Applications"), Path.home() / "Applications"):
            yield from (folder / f"{app}.app/Contents/MacOS/{app}" for app in _MAC_APPS)
    if sys.platform == "win32":
        for root in filter(None, map(os.environ.get, _WINDOWS_ROOTS)):
            yield from (Path(root, app) for app in _WINDOWS_APPS)


def _playwrights() -> Iterator[Path]:
    cache = {
        "darwin": Path.home() / "Library/Caches",
        "win32": os.environ.get("LOCALAPPDATA") or Path.home() / "AppData/Local",
    }.get(sys.platform, os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    folder = Path(os.environ.get("PLAYWRIGHT_BROWSERS_PATH") or Path(cache, "ms-playwright"))
    for pattern in _PLAYWRIGHT_BUILDS:
        yield from sorted(folder.glob(pattern), reverse=True)


def browser_path() -> str | None:
    """The browser that CHROMIUM names, or else the first that is found."""
    found = (str(path) for path in (*_installed(), *_playwrights()) if path.is_file())
    return os.environ.get("CHROMIUM") or next(found, None)
