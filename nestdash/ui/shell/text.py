"""Users' text on a page."""

import re

_MARKUP = re.compile(r"[\\`*_\[\]<>$~|#&!{}]|^\s*[-+=]")
_NUMBERED = re.compile(r"^(\s*\d+)([.)])")
# Streamlit finds links, emoji and icons after it has resolved escapes. An invisible joiner breaks them.
_AUTOMATIC = re.compile(r"(:(?=[^\s\d])|:(?=\d+\w*:)|@|www(?=\.)|-(?=-|\\>)|\\<(?=[-=])|\\[>~](?==))", re.IGNORECASE)


def literal(text: object) -> str:
    """Markdown that shows this text as it stands."""
    escaped = _MARKUP.sub(lambda mark: f"\\{mark[0].strip()}", " ".join(str(text).splitlines()))
    return _AUTOMATIC.sub("\\1\u2060", _NUMBERED.sub(r"\1\\\2", escaped))


def bullets(lines: list[str] | tuple[str, ...]) -> str:
    return "\n".join(f"- {literal(line)}" for line in lines)
