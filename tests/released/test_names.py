"""Every released module, public name, field, method and parameter."""

import inspect
from importlib import import_module

import pytest

from tests.released.pins import parameters, pinned

MODULES = pinned("names")


def assert_callable_as_before(function, then, where):
    now = parameters(function)
    positional = [each for each in then if not each.startswith("*")]
    assert now[: len(positional)] == positional, where
    assert set(then) <= set(now), where
    assert all("=" in each for each in now if each not in then), f"{where} has a new parameter with no default"


@pytest.mark.parametrize("path", MODULES)
def test_a_module_keeps_its_public_names(path):
    module = import_module(path)
    for name, then in MODULES[path].items():
        found = getattr(module, name)
        if "parameters" in then:
            assert_callable_as_before(found, then["parameters"], name)
        for method, released in then.get("methods", {}).items():
            assert_callable_as_before(getattr(found, method), released, f"{name}.{method}")
        for attribute in then.get("attributes", ()):
            declared = any(attribute in inspect.get_annotations(base) for base in found.__mro__)
            assert declared or hasattr(found, attribute), f"{name}.{attribute} has gone"


def test_the_package_exports_what_it_did():
    package = import_module("nestdash")
    assert set(MODULES["nestdash"]) <= set(package.__all__)
    assert issubclass(package.AmbiguousInput, package.InputError) and issubclass(package.InputError, ValueError)
