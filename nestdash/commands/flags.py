"""A comparison's options as command-line flags."""

import argparse
from typing import Any

from nestdash.spec.description import FLAG, OPTIONS, Comparison


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def add_options(parser: argparse.ArgumentParser) -> None:
    """A flag for each option. One that is true by default also has `--no-…`."""
    group = parser.add_argument_group("the comparison, as in nestdash.compare")
    for name, option in OPTIONS.items():
        example = " ".join(repr(text) if " " in text else text for text in option.kind.format(option.example))
        shape: dict[str, Any] = {"help": f"{option.help}; for example {example}".replace("%", "%%")}
        if option.kind is FLAG:
            shape = {"action": "store_const", "const": ["true"], "help": option.help}
        else:
            shape |= {"nargs": "*", "action": "extend"} if option.kind.repeats else {"nargs": 1}
        group.add_argument(flag(name), **shape)
        if option.default is True:
            group.add_argument(flag(f"no_{name}"), dest=name, action="store_const", const=["false"])


def comparison(arguments: argparse.Namespace) -> Comparison:
    """The description that the parsed flags give."""
    given = {name: texts for name in OPTIONS if (texts := getattr(arguments, name, None)) is not None}
    return Comparison(**{name: OPTIONS[name].kind.parse(texts) for name, texts in given.items()})
