import ast
import sys
from concurrent.futures import ThreadPoolExecutor

from nestdash.imports import load
from tests.support.dashboard import ROOT


def test_modules_that_import_each_other_load_whole_from_two_threads(tmp_path, monkeypatch):
    """With plain imports each thread holds one module's lock, and one is handed the other's module half made."""
    names = ["ring_left", "ring_right"]
    for name, other in zip(names, reversed(names), strict=True):
        source = f"import threading, time\ntime.sleep(0.1)\nimport {other}\nthread = threading.get_ident()\n"
        (tmp_path / f"{name}.py").write_text(source)
    monkeypatch.syspath_prepend(tmp_path)
    with ThreadPoolExecutor(2) as pool:
        left, right = pool.map(load, names)
    assert left.thread == right.thread
    assert [left, right] == [sys.modules.pop(name) for name in names]


def test_no_function_that_a_visitor_reaches_has_an_import_statement():
    """The reader is the exception: its threads all enter by one module, whose own lock makes them take turns."""
    late = [
        f"{path.relative_to(ROOT)}:{node.lineno}"
        for path in [*(ROOT / "nestdash").rglob("*.py"), *(ROOT / "pages").glob("*.py")]
        if path.name != "cli.py" and "reader" not in path.parts
        for function in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(function, ast.FunctionDef)
        for node in ast.walk(function)
        if isinstance(node, ast.Import | ast.ImportFrom)
    ]
    assert late == []
