"""From a path, bytes or an open file to bytes of a known format."""

import copy
import gzip
import io
import os
import re
import stat
import zipfile
from typing import BinaryIO, TypeAlias

from nestdash.errors import InputError

from . import limits
from .foreign import refuse_foreign
from .overrides import Log, listing, quote

Source: TypeAlias = str | os.PathLike[str] | bytes | BinaryIO
WORKBOOKS = ("xlsx", "xlsb", "xls", "ods")

_SIGNATURES = (
    (rb"PK\x03\x04", "zip"),
    (rb"\x1f\x8b", "gzip"),
    (rb"\xd0\xcf\x11\xe0", "xls"),
    (rb"PAR1[\x00-\x1f]", "Parquet"),
    (rb"<stata_dta>|[\x66-\x73][\x00-\x02]\x01", "Stata"),
    (rb"%PDF-", "PDF"),
)
_WORKBOOK_PARTS = {"xl/workbook.xml": "xlsx", "xl/workbook.bin": "xlsb", "content.xml": "ods"}
_MAX_PARTS = 10_000


def load(source: Source, log: Log) -> tuple[bytes, str]:
    """The bytes, out of their archive if they are in one, and their format, as told by the content."""
    data = _read(source)
    limits.check_size(len(data))
    try:
        kind = _format(data)
        if kind in ("zip", "gzip"):
            data = _unzip(data) if kind == "zip" else _gunzip(data)
            limits.check_size(len(data))
            log.note(f"The file was taken out of its {kind} archive.")
            kind = _format(data)
    except InputError:
        raise
    except Exception as error:  # zipfile, zlib, bz2 and lzma each have errors of their own
        raise InputError(
            "The workbook or archive is damaged, cut off or protected by a password. Download it again, "
            "or save the table as CSV."
        ) from error
    if not data:
        raise InputError("The file is empty. Choose a file with a column of numbers for each series.")
    if kind in ("zip", "gzip", "PDF"):
        raise InputError(f"A table cannot be read from this {kind} file. Save the table as CSV or xlsx.")
    return data, kind


def _read(source: Source) -> bytes:
    if isinstance(source, bytes | bytearray | memoryview):
        return bytes(source)
    try:
        if isinstance(source, str | os.PathLike):
            return _read_path(os.fspath(source))
        if not hasattr(source, "read"):
            raise InputError("The source must be a path, bytes or a file opened in binary mode.")
        if hasattr(source, "seekable") and source.seekable():
            source.seek(0)
        data = source.read(limits.MAX_BYTES + 1)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"The file cannot be opened ({cause}). Check its path and permissions.") from error
    return data.encode(errors="replace") if isinstance(data, str) else data


def _read_path(path: str) -> bytes:
    if re.match(r"[A-Za-z][A-Za-z0-9+]+://", path):
        raise InputError("Only local files are read, not URLs. Download the file first.")
    path = os.path.expanduser(path)
    if not os.path.exists(path):
        raise InputError(f"There is no file {quote(path)}. Check the path.")
    status = os.stat(path)
    if stat.S_ISDIR(status.st_mode):
        raise InputError(f"{quote(path)} is a folder. Choose a file in it.")
    limits.check_size(status.st_size)
    with open(path, "rb") as file:
        return file.read(limits.MAX_BYTES + 1)


def _format(data: bytes) -> str:
    refuse_foreign(data)
    kind = next((kind for signature, kind in _SIGNATURES if re.match(signature, data)), "text")
    if kind != "zip":
        return kind
    if data.count(b"PK\x01\x02") > _MAX_PARTS:
        raise limits.TooLarge(f"The archive has more than {_MAX_PARTS:,} parts. Save the table as CSV.")
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        _check_parts(archive)
        parts = {name.lower().replace("\\", "/") for name in archive.namelist()}
    return next((kind for part, kind in _WORKBOOK_PARTS.items() if part in parts), "zip")


def _check_parts(archive: zipfile.ZipFile) -> None:
    """Refuse an archive that unpacks to too much, by its declared sizes and then by its real ones."""
    limits.check_unpacked(sum(part.file_size for part in archive.infolist()))
    size = 0
    for part in map(copy.copy, archive.infolist()):
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError("The archive uses an unusual compression. Unpack it and choose the file inside.")
        part.file_size = 2 * limits.MAX_UNPACKED_BYTES  # or zipfile would stop at the declared size
        rows = cells = 0
        with archive.open(part) as stream:
            while chunk := stream.read(2**20):
                size += len(chunk)
                limits.check_unpacked(size)
                if "worksheets/" in part.filename:  # counting tags is quicker than opening the sheet
                    rows += chunk.count(b"</v></c></row>")
                    cells += chunk.count(b"</v>")
        limits.check_shape(rows, 1, limits.SPARE_ROWS)
        limits.check_cells(cells, limits.MAX_SHEET_CELLS)


def _unzip(data: bytes) -> bytes:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = [name for name in archive.namelist() if not re.search(r"/$|(^|/)(\.|__MACOSX)", name)]
        if len(names) != 1:
            raise InputError(
                f"The zip archive holds {len(names)} files ({listing(map(quote, names))}). "
                "Unpack it and choose the one with the data."
            )
        with archive.open(names[0]) as stream:
            return stream.read(limits.MAX_BYTES + 1)


def _gunzip(data: bytes) -> bytes:
    with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
        return stream.read(limits.MAX_BYTES + 1)
