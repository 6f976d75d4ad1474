"""Files that only R or MATLAB can open: refuse each by name, with the line that exports a CSV."""

import bz2
import contextlib
import lzma
import re
import zlib

from nestdash.errors import InputError

_HEAD = 128
_XZ_MEMORY = 2**27  # R's strongest setting needs 65 MB
_MATLAB_4 = rb"(?:[\0-\x34]\0{3}.{8}[\0\1]\0{3}[\2-\x40]\0{3}|\0\0[\3\4].{9}\0{3}[\0\1]\0{3}[\2-\x40])[A-Za-z]\w*\0"
_REFUSALS = {
    rb"RD[ABX][123]\r?\n": (
        "R data files (.rda, .RData) cannot be read. In R, save the table as CSV: "
        'name <- load("data.rda"); write.csv(get(name[1]), "data.csv")'
    ),
    rb"X\n\0{3}[\2\3]|B\n[\2\3]\0{3}|A\r?\n[23]\r?\n\d{6}\r?\n\d{6}\r?\n": (
        'R data files (.rds) cannot be read. In R, save the table as CSV: write.csv(readRDS("data.rds"), "data.csv")'
    ),
    rb"MATLAB \d\.\d MAT-file|" + _MATLAB_4: (
        "MATLAB files (.mat) cannot be read. In MATLAB, save the matrix X as CSV (for a table, use writetable): "
        'load("data.mat"); writematrix(X, "data.csv")'
    ),
}


def refuse_foreign(data: bytes) -> None:
    """Raise InputError if these bytes are an R or MATLAB file."""
    head = _head(data)
    for signature, message in _REFUSALS.items():
        if re.match(signature, head, re.DOTALL):
            raise InputError(message)


def _head(data: bytes) -> bytes:
    """The first bytes, from under whichever of its three compressions R used."""
    with contextlib.suppress(zlib.error, OSError, lzma.LZMAError):
        if data.startswith(b"\x1f\x8b"):
            return zlib.decompressobj(wbits=31).decompress(data, _HEAD)
        if data.startswith(b"BZh"):
            return bz2.BZ2Decompressor().decompress(data, _HEAD)
        if data.startswith(b"\xfd7zXZ"):
            return lzma.LZMADecompressor(memlimit=_XZ_MEMORY).decompress(data, _HEAD)
    return data[:_HEAD]
