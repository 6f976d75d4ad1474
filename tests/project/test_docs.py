"""The examples in the docs run, and their links lead somewhere."""

import re
import shlex

import pytest

from nestdash import __version__
from nestdash.commands import main
from nestdash.ui.shell.parameters import PARAMETERS
from tests.support.dashboard import ROOT
from tests.support.tables import goyal_welch

DOCS = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(python|console)\n(.*?)^```", re.DOTALL | re.MULTILINE)


@pytest.mark.slow
@pytest.mark.parametrize(
    "path", [path for path in DOCS if BLOCK.search(path.read_text("utf-8"))], ids=lambda path: path.name
)
def test_examples_run(path, fred, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    goyal_welch().to_csv("PredictorData.csv")
    names = {}
    for language, code in BLOCK.findall(path.read_text("utf-8")):
        if language == "python":
            exec(compile(code, path.name, "exec"), names)
        else:
            for command in re.findall(r"^\$ nestdash (.*)", code, re.MULTILINE):
                assert main.main(shlex.split(command)) == 0
    assert "nestdash" in names or "read_table" in names


@pytest.mark.parametrize("path", DOCS, ids=lambda path: path.name)
def test_links_resolve(path):
    prose = re.sub(r"`[^`]*`", "", path.read_text("utf-8"))
    assert [link for link in re.findall(r"\]\((?!https?:)([^)#]+)", prose) if not (path.parent / link).exists()] == []


def test_every_address_parameter_is_documented():
    guide = (ROOT / "docs" / "reference.md").read_text("utf-8")
    assert [name for name in PARAMETERS if f"`{name}`" not in guide] == []


def test_the_citation_names_this_version():
    assert f"version: {__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")
