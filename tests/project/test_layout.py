"""Where things live in the package, and which way its imports point."""

import ast
import re
from collections import Counter
from functools import cache
from graphlib import TopologicalSorter

import pytest

from nestdash.old_paths import MOVED
from tests.support.dashboard import ROOT

PACKAGE = ROOT / "nestdash"
# Each may import from its own folder and from the layers before it.
LAYERS = [
    "about errors labels imports old_paths",
    "core",
    "data",
    "spec exercises",
    "fitting",
    "inference",
    "verdicts",
    "pair",
    "lab",
    "many",
    "sliders",
    "figures",
    "export",
    "commands",
    "ui.cached",
    "ui.shell",
    "ui.forms",
    "ui.sections",
]


def name_of(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


MODULES = {name_of(path): path for path in PACKAGE.rglob("*.py")}


@cache
def imported(path):
    """Every dotted name that the file imports, anywhere in it."""
    return list(_imports(path))


def _imports(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = path.relative_to(ROOT).parts[: -node.level] if node.level else ()
            yield from (".".join(filter(None, [*base, node.module, alias.name])) for alias in node.names)


def our_imports(path):
    return {name if name in MODULES else name.rpartition(".")[0] for name in imported(path)} & MODULES.keys()


def layer_of(module):
    places = ((rank, place) for rank, layer in enumerate(LAYERS) for place in layer.split())
    return next((each for each in places if f"{module}.".startswith(f"nestdash.{each[1]}.")), None)


def test_there_is_no_import_cycle():
    order = TopologicalSorter({name: our_imports(path) for name, path in MODULES.items()}).static_order()
    assert set(order) == set(MODULES)


def test_imports_point_down():
    assert {name for name in MODULES if layer_of(name) is None} == {"nestdash", "nestdash.__main__", "nestdash.ui"}
    upward = [
        (name, other)
        for name, path in MODULES.items()
        if (own := layer_of(name))
        for other in our_imports(path)
        if (theirs := layer_of(other)) is None or (theirs != own and theirs[0] >= own[0])
    ]
    assert upward == []


@pytest.mark.parametrize(("library", "lowest"), [("pandas", "data"), ("plotly", "pair"), ("streamlit", "commands")])
def test_a_library_is_unknown_below_its_layer(library, lowest):
    users = [name for name, path in MODULES.items() if any(each.startswith(library) for each in imported(path))]
    assert min(layer_of(name) for name in users) == layer_of(f"nestdash.{lowest}")


def test_few_modules_lie_loose():
    assert len(list(PACKAGE.glob("[a-z]*.py"))) <= 6


def test_no_two_modules_share_a_name():
    counts = Counter(path.stem for path in MODULES.values() if path.stem != "__init__")
    assert [name for name, count in counts.items() if count > 1] == []


def test_each_folder_says_its_job():
    folders = {path.parent for path in MODULES.values()}
    assert [each for each in folders if not ast.get_docstring(ast.parse((each / "__init__.py").read_bytes()))] == []


def test_only_the_pins_use_an_old_path():
    assert not {f"nestdash.{old}" for old in MOVED} & MODULES.keys()
    old = re.compile(rf"nestdash\.({'|'.join(re.escape(each) for each in MOVED if each != 'peers')})(\.|$)")
    files = [path for top in ("nestdash", "pages", "benchmarks", "tests") for path in (ROOT / top).rglob("*.py")]
    found = [(path, name) for path in files for name in imported(path) if old.match(name)]
    assert [each for each in found if "released" not in each[0].parts] == []


def test_our_own_modules_are_imported_by_statements():
    by_string = re.compile(r"(load|import_module)\(f?\W(nestdash|\{__name__)")
    found = [name for name, path in MODULES.items() if by_string.search(path.read_text("utf-8"))]
    assert found == ["nestdash.old_paths"]
