"""The errors that bad input raises."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType


class InputError(ValueError):
    """The data or a setting cannot be used. The message names the cause and the remedy.

    From `read_table`, it has the file's `columns` if they were found, and for a long file the `labels` in its ids.
    """

    columns: tuple[str, ...] = ()
    labels: Mapping[str, tuple[str, ...]] = MappingProxyType({})


class AmbiguousInput(InputError):
    """A file can be read in several ways: pass one of `choices` as the `read_table` keyword `option`."""

    def __init__(self, message: str, option: str, choices: Sequence[str]) -> None:
        super().__init__(message)
        self.option = option
        self.choices = tuple(choices)
