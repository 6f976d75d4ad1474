"""The errors that bad input raises."""

from collections.abc import Sequence


class InputError(ValueError):
    """The data or a setting cannot be used. The message names the cause and the remedy."""


class AmbiguousInput(InputError):
    """A file can be read in several ways: pass one of `choices` as the `read_table` keyword `option`."""

    def __init__(self, message: str, option: str, choices: Sequence[str]) -> None:
        super().__init__(message)
        self.option = option
        self.choices = tuple(choices)
