"""Any text as text, in pdfLaTeX and in KaTeX."""

import re
import unicodedata

_SPECIAL = {char: f"\\{char}" for char in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "-": "-{}",
}
_GREEK = {
    char: name.capitalize() if char.isupper() else name
    for char in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ"
    for name in [unicodedata.name(char).split()[-1].lower().replace("lamda", "lambda")]
}
_SYMBOLS = {
    "×": "times",
    "÷": "div",
    "√": "surd",
    "∑": "Sigma",
    "µ": "mu",
    "·": "cdot",
    "±": "pm",
    "≤": "leq",
    "≥": "geq",
    "≠": "neq",
    "≈": "approx",
    "→": "to",
    "∞": "infty",
}
_SIGNS = {
    **{char: f"$\\{name}$" for char, name in (_GREEK | _SYMBOLS).items()},
    **{char: f"$_{digit}$" for digit, char in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{char: f"$^{digit}$" for digit, char in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    "`": r"\`{}",
    "–": "--",
    "—": "---",
    "−": "$-$",
    "…": r"\dots{}",
    "†": r"\dag{}",
    "S̄": r"$\bar{\mathcal{S}}$",
    "ß": r"\ss{}",
    "ø": r"\o{}",
    "£": r"\pounds{}",
    "“": "``",
    "”": "''",
    "‘": "`{}",
    "’": "'{}",
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0308\u030a\u030c\u0327", "`'^~=\"rvc", strict=True))
_CHARACTER = re.compile("S̄|.", re.DOTALL)
_LONG_WORD = 34  # this many of the widest letter fit a line of notes


def _character(char: str) -> str:
    if char in _SPECIAL or char in _SIGNS:
        return _SPECIAL.get(char) or _SIGNS[char]
    if char.isascii():
        return char if char.isprintable() else " "
    base, *marks = list(unicodedata.normalize("NFD", char))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return f"[U+{ord(char):04X}]"


def escape(text: str) -> str:
    """Text that plain pdfLaTeX prints as it stands. A character it has no glyph for becomes its code point."""
    return "".join(map(_character, _CHARACTER.findall(text)))


def paragraph(text: str) -> str:
    """Escaped text in which a word too long for a line may break anywhere."""

    def word(letters: str) -> str:
        parts = [_character(char) for char in _CHARACTER.findall(letters)]
        printed = sum(len(part) if part.startswith("[") else 1 for part in parts)
        return (r"\allowbreak{}" if printed > _LONG_WORD else "").join(parts)

    return " ".join(map(word, text.split(" ")))


def katex_text(text: str) -> str:
    """KaTeX takes any letter, but stops at a loose accent that it does not know."""
    letters = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFC", text))
    return r"\text{" + "".join(_SPECIAL.get(char, char if char.isprintable() else " ") for char in letters) + "}"
