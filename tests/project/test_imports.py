import ast
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

from nestdash.imports import LATE, load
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
        if path.name != "main.py" and "reader" not in path.parts
        for function in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(function, ast.FunctionDef)
        for node in ast.walk(function)
        if isinstance(node, ast.Import | ast.ImportFrom)
    ]
    assert late == []


def test_a_first_verdict_runs_none_of_the_late_modules():
    program = f"import sys, pages; print([type(sys.modules[each]).__name__ for each in {LATE} & sys.modules.keys()])"
    kinds = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True, check=True).stdout
    assert set(ast.literal_eval(kinds)) == {"_Unread"}


def test_a_late_module_runs_once_and_is_whole_for_every_thread(tmp_path, monkeypatch):
    (tmp_path / "late_one.py").write_text(
        "import threading, time\nthread = threading.get_ident()\nvalue = 'half'\ntime.sleep(0.1)\nvalue = 'whole'\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr("nestdash.imports.LATE", {"late_one"})
    module = __import__("late_one")
    del sys.modules["late_one"]
    assert "thread" not in object.__getattribute__(module, "__dict__")
    with ThreadPoolExecutor(4) as pool:
        seen = set(pool.map(lambda _: (module.value, module.thread), range(8)))
    assert seen == {("whole", module.thread)}
