"""A comparison's options as command-line flags."""

import argparse
from collections.abc import Mapping
from typing import Any

from nestdash.spec.description import FLAG, OPTIONS, Comparison, Option


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def add_options(
    parser: argparse.ArgumentParser,
    options: Mapping[str, Option] = OPTIONS,
    title: str = "the comparison, as in nestdash.compare",
) -> None:
    """A flag for each option. One that is true by default also has `--no-…`."""
    group = parser.add_argument_group(title)
    for name, option in options.items():
        example = " ".join(repr(text) if " " in text else text for text in option.kind.format(option.example))
        shape: dict[str, Any] = {"help": f"{option.help}; for example {example}".replace("%", "%%")}
        if option.kind is FLAG:
            shape = {"action": "store_const", "const": ["true"], "help": option.help}
        else:
            shape |= {"nargs": "*", "action": "extend"} if option.kind.repeats else {"nargs": 1}
        group.add_argument(flag(name), **shape)
        if option.default is True:
            group.add_argument(flag(f"no_{name}"), dest=name, action="store_const", const=["false"])


def given(arguments: argparse.Namespace, options: Mapping[str, Option]) -> dict[str, Any]:
    """The values that the parsed flags give these options."""
    texts = {name: getattr(arguments, name, None) for name in options}
    return {name: options[name].kind.parse(each) for name, each in texts.items() if each is not None}


def comparison(arguments: argparse.Namespace) -> Comparison:
    return Comparison(**given(arguments, OPTIONS))
