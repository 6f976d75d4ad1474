"""From bytes to text."""

import codecs
import re

from nestdash.errors import InputError

from .overrides import Log

# UTF-32's little-endian mark starts with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gb18030", "cp949", "big5"]
_WESTERN_WORD = re.compile(r"[A-Za-z]*(?:[À-ÖØ-öø-ÿŒœ]{1,2}(?:[A-Za-z]+|$))*")
_SAMPLE = 100_000


def decode(data: bytes, encoding: str | None, log: Log) -> tuple[str, str]:
    """The text with \\n for every line end, and the name of its encoding."""
    if encoding is None and data.startswith(codecs.BOM_UTF8):
        data = data.removeprefix(codecs.BOM_UTF8)
    encoding = encoding or _marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except (LookupError, ValueError) as error:
        if encoding:
            raise InputError(
                f"The file cannot be read as {encoding} text. Choose another encoding, "
                "such as utf-8 or cp1252, or save the file again as UTF-8."
            ) from error
        _refuse_binary(data[:_SAMPLE].decode("latin-1"))
        encoding = _code_page(data)
        text = data.decode(encoding, errors="replace")
        log.warn(f"The file is not clean UTF-8 and was read as {encoding}. If names look odd, set the encoding.")
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    _refuse_binary(text[:_SAMPLE])
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text, encoding or "utf-8"


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:2000:2], data[1:2000:2]
    if odd.count(0) > len(odd) / 2 > 2 * even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > 2 * odd.count(0):
        return "utf-16-be"
    return None


def _refuse_binary(sample: str) -> None:
    if len(re.findall(r"[\x00-\x08\x0e-\x19]", sample)) > len(sample) / 100:
        raise InputError("The file is neither text nor a workbook, Stata or Parquet file. Save it as CSV or xlsx.")


def _code_page(data: bytes) -> str:
    """Windows-1252 if the words look Western in it; a few accents are too little for a statistical guess."""
    from charset_normalizer import from_bytes

    sample = b"\n".join(line for line in data[: 10 * _SAMPLE].splitlines() if not line.isascii())[:_SAMPLE]
    unicode = sample.decode(errors="replace")
    if len(re.findall(r"[^\0-\x7f\ufffd]", unicode)) > 2 * unicode.count("\ufffd"):
        return "utf-8"  # with a few damaged bytes
    western = sample.decode("cp1252", errors="replace")
    words = re.findall(r"[A-Za-z\x80-\U0010ffff]{2,40}", re.sub("[\xa0£€°²–—’“”]", " ", western))
    if all(_WESTERN_WORD.fullmatch(word) for word in words):
        # Turkish ğ, ı and ş show as Icelandic's ð, ý and þ, but without its other accents.
        turkish = re.search("[ðýþÐÝÞ]", western) and not re.search("[áíóúæÁÍÓÚÆ]", western)
        return "cp1254" if turkish else "cp1252"
    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"
