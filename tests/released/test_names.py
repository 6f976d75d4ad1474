"""Every released module, public name, field, method and parameter."""

import inspect
import subprocess
import sys
from functools import reduce
from importlib import import_module

import pytest

from tests.released.pins import ROOT, each_pin, parameters, pinned

MODULES, ATTRIBUTES = pinned("names"), pinned("attributes")


def assert_callable_as_before(function, then, where):
    now = parameters(function)
    positional = [each for each in then if not each.startswith("*")]
    assert now[: len(positional)] == positional, where
    assert set(then) <= set(now), where
    assert all("=" in each for each in now if each not in then), f"{where} has a new parameter with no default"


def assert_names_kept(module, names):
    for name, then in names.items():
        found = getattr(module, name)
        if "parameters" in then:
            assert_callable_as_before(found, then["parameters"], name)
        for method, released in then.get("methods", {}).items():
            assert_callable_as_before(getattr(found, method), released, f"{name}.{method}")
        for attribute in then.get("attributes", ()):
            declared = any(attribute in inspect.get_annotations(base) for base in found.__mro__)
            assert declared or hasattr(found, attribute), f"{name}.{attribute} has gone"


@each_pin("names")
def test_a_module_keeps_its_path_and_its_public_names(release, key, then):
    assert_names_kept(import_module(key), then)
    assert_names_kept(reduce(getattr, key.split(".")[1:], import_module("nestdash")), then)


@pytest.mark.slow
@pytest.mark.parametrize("release", ATTRIBUTES)
def test_importing_the_package_alone_gives_the_modules_that_it_did(release):
    program = "\n".join(["import nestdash", *ATTRIBUTES[release]])
    ran = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True)
    assert (ran.returncode, ran.stdout, ran.stderr) == (0, "", "")


@pytest.mark.parametrize("release", MODULES)
def test_the_package_exports_what_it_did(release):
    package = import_module("nestdash")
    assert set(MODULES[release]["nestdash"]) <= set(package.__all__)
    assert issubclass(package.AmbiguousInput, package.InputError) and issubclass(package.InputError, ValueError)
