"""Regular expressions over whole Arrow arrays of text, with NumPy results."""

from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

Strings: TypeAlias = Any  # pyarrow.StringArray, which ships no type information
Mask: TypeAlias = NDArray[np.bool_]
Integers: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]


def strings(values: object) -> Strings:
    """An Arrow array of these Python strings."""
    return pa.array(values, pa.string())


def to_numpy(array: Any) -> NDArray[Any]:
    """A writable NumPy copy of an Arrow array."""
    return np.array(array.to_numpy(zero_copy_only=False))


def matches(text: Strings, pattern: str) -> Mask:
    """Which cells match the pattern from end to end."""
    return to_numpy(pc.match_substring_regex(text, f"^(?:{pattern})$"))


def replace(text: Strings, pattern: str, replacement: str = "") -> Strings:
    """The cells with each match of the pattern replaced."""
    return pc.replace_substring_regex(text, pattern, replacement)


def extract(text: Strings, pattern: str) -> tuple[Integers, dict[str, Strings]]:
    """The positions of the cells that match from end to end, and their named groups."""
    found = np.flatnonzero(matches(text, pattern))
    if not len(found):
        return found, {}
    groups = pc.extract_regex(text.take(found), f"^(?:{pattern})$")
    return found, {field.name: groups.field(field.name) for field in groups.type}


def to_integers(digits: Strings) -> Integers:
    """Runs of digits as integers, with 0 for an empty one."""
    return to_numpy(pc.cast(pc.utf8_lpad(digits, 1, "0"), pa.int64()))


def to_floats(text: Strings) -> Floats:
    """Plain numbers as correctly rounded floats."""
    return to_numpy(pc.cast(text, pa.float64()))


def distinct(text: Strings) -> tuple[Strings, Integers]:
    """The distinct cells in order of appearance, and each cell's position among them."""
    encoded = pc.dictionary_encode(text)
    return encoded.dictionary, to_numpy(encoded.indices).astype(np.int64)


def lengths(text: Strings) -> Integers:
    """The length of each cell in bytes."""
    return to_numpy(pc.binary_length(text))
