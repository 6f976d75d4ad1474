"""R and MATLAB files are refused by name."""

import bz2
import gzip
import io
import lzma
import struct

import numpy as np
import pytest
from scipy.io import savemat

from nestdash.data.reader import read_table
from nestdash.errors import InputError

VERSIONS = (3, 0x40301, 0x30500)
SERIALIZED = {
    "X": b"X\n" + struct.pack(">3i", *VERSIONS),
    "B": b"B\n" + struct.pack("<3i", *VERSIONS),
    "A": b"A\n%d\n%d\n%d\n5\nUTF-8\n14\n2\n1.5\n2.5\n" % VERSIONS,
}


@pytest.mark.parametrize("compress", [bytes, gzip.compress, bz2.compress, lzma.compress])
@pytest.mark.parametrize("form", SERIALIZED)
def test_r_files(compress, form):
    with pytest.raises(InputError, match=r"R data files \(.rda, .RData\).*load\(.*write\.csv"):
        read_table(compress(f"RD{form}3\n".encode() + SERIALIZED[form]))
    with pytest.raises(InputError, match=r"R data files \(.rds\).*write\.csv\(readRDS"):
        read_table(compress(SERIALIZED[form]))


def saved(version):
    buffer = io.BytesIO()
    savemat(buffer, {"prices": np.arange(6.0).reshape(3, 2)}, format=version)
    return buffer.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        saved("4"),
        struct.pack(">5i", 1000, 1, 1, 0, 2) + b"x\0" + struct.pack(">d", 1.5),
        saved("5"),
        b"MATLAB 7.3 MAT-file, Platform: GLNXA64".ljust(512) + b"\x89HDF\r\n\x1a\n",
    ],
    ids=["4", "4, big-endian", "5", "7.3"],
)
def test_matlab_files(data):
    with pytest.raises(InputError, match=r"MATLAB files.*writematrix"):
        read_table(data)


@pytest.mark.parametrize("name", ["A", "X", "BZh"])
def test_text_that_starts_alike_is_read(name):
    assert list(read_table(f"{name}\n3\n4\n5\n".encode()).frame[name]) == [3, 4, 5]
