"""Printing where the encoding lacks Greek letters and minus signs, as a Windows code page does."""

import codecs
import sys
import unicodedata

HANDLER = "nestdash_spell"
_SPELT = {
    **dict.fromkeys("−–—·", "-"),
    **dict.fromkeys("“”", '"'),
    **dict.fromkeys("‘’", "'"),
    **{"\u0304": "bar", "≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "±": "+/-", "×": "x", "÷": "/", "→": "->"},
    **{"√": "sqrt", "∞": "inf", "†": "+", "½": "1/2", "Λ": "Lambda", "λ": "lambda"},
}


def _spelt(char: str) -> str:
    if char in _SPELT:
        return _SPELT[char]
    if (name := unicodedata.name(char, "")).startswith("GREEK") and len(words := name.split()) == 4:
        return words[-1].capitalize() if char.isupper() else words[-1].lower()
    plain = unicodedata.normalize("NFKD", char).replace("−", "-").encode("ascii", "ignore")
    return (plain or char.encode("ascii", "backslashreplace")).decode()


def _spell(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_spelt, error.object[error.start : error.end])), error.end


def spell_out() -> None:
    """Make the standard streams spell what they cannot encode. UTF-8 ones, and a user's own handler, are left alone."""
    codecs.register_error(HANDLER, _spell)
    for stream, usual in ((sys.stdout, ("strict", "surrogateescape")), (sys.stderr, ("backslashreplace",))):
        legacy = not str(getattr(stream, "encoding", "utf")).lower().startswith("utf")
        if legacy and hasattr(stream, "reconfigure") and stream.errors in usual:
            stream.reconfigure(errors=HANDLER)
