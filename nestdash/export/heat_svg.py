"""A table's heat map as a drawing, for a slide or a paper. Every row is in it, on white."""

import re
import textwrap
from collections.abc import Sequence
from typing import Any
from xml.etree.ElementTree import Element, SubElement, tostring

from nestdash.figures.style import GREY, INK, colour
from nestdash.labels import percent
from nestdash.many import conclusion, heat
from nestdash.many.screen import Screen

_MARGIN, _ROW, _CELL, _LINE = 16, 26, 176, 16
_LETTER, _SMALL_LETTER = 7.6, 6.1  # generous mean widths, since the reader's computer chooses the font
_NAME_LENGTH = 48
_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def _add(parent: Element, tag: str, words: str = "", **look: object) -> None:
    attributes = {name.replace("_", "-"): str(value) for name, value in look.items()}
    SubElement(parent, tag, attributes).text = _NOT_XML.sub(" ", words)


def _cell(svg: Element, x: int, y: int, cell: dict[str, Any]) -> None:
    """As heat_map.css draws it."""
    shade, firm = cell["shade"], cell["rejects"] and not cell["mark"]
    look = {"fill": colour("sbar" if shade > 0 else "s0") if shade else GREY}
    look |= {"stroke": INK, "stroke_width": "1.5"} if cell["rejects"] else {}
    look |= {"stroke_dasharray": "4 3"} if cell["mark"] else {}
    opacity = round(0.06 + 0.5 * abs(shade) ** 0.75, 3)
    _add(svg, "rect", x=x + 1.5, y=y + 1.5, width=_CELL - 3, height=_ROW - 3, rx=3, fill_opacity=opacity, **look)
    line: dict[str, Any] = {"y": y + 18, "font_weight": "bold" if firm else "normal"}
    _add(svg, "text", cell["r2"], x=x + 72, text_anchor="end", **line)
    _add(svg, "text", cell["p"] + cell["mark"], x=x + 84, font_size=12, **line)


def heat_map(screen: Screen, column: str, notes: Sequence[str], alpha: float, title: str) -> str:
    """The p-values are those of `column`. `notes` go under the figure, after what its marks mean."""
    data = heat.heat_map(screen, column, alpha)
    rows = [*data["rows"], *data["overall"]]
    names = [conclusion.shortened(row["label"].replace("`", ""), _NAME_LENGTH) for row in rows]
    left = _MARGIN + round(_LETTER * max(map(len, [data["corner"], *names]))) + 12
    width = max(left + _CELL * len(data["horizons"]) + _MARGIN, 520)
    svg, y = Element("svg", xmlns="http://www.w3.org/2000/svg", fill=INK), _MARGIN
    _add(svg, "title", title)
    _add(svg, "rect", width="100%", height="100%", fill="white")

    def write(text: str, letter: float, **look: Any) -> None:
        nonlocal y
        for line in textwrap.wrap(text, int((width - 2 * _MARGIN) / letter)):
            _add(svg, "text", line, x=_MARGIN, y=(y := y + _LINE), **look)

    write(title, _LETTER, font_weight="bold")
    y += _ROW
    _add(svg, "text", data["corner"], x=_MARGIN, y=y, font_weight="bold", font_size=12)
    for place, (horizon, meaning) in enumerate(zip(data["horizons"], data["meanings"], strict=True)):
        middle: dict[str, Any] = {"x": left + _CELL * place + _CELL // 2, "text_anchor": "middle"}
        _add(svg, "text", f"Horizon {horizon}", y=y, font_weight="bold", font_size=12, **middle)
        _add(svg, "text", meaning, y=y + 14, font_size=11, **middle)
    y += 6 + 14 * any(data["meanings"])
    for position, (name, row) in enumerate(zip(names, rows, strict=True)):
        y += 6 * (position == len(data["rows"]))
        _add(svg, "text", name, x=_MARGIN, y=y + 18, font_style="normal" if position < len(data["rows"]) else "italic")
        for place, cell in enumerate(row["cells"]):
            if cell:
                _cell(svg, left + _CELL * place, y, cell)
        y += _ROW
    y += 6
    key = f"Blue is a gain and orange a loss, and a frame marks p ≤ {percent(alpha)}."
    about = f"The p-values are {conclusion.about_p_value(screen, column)}."
    for note in (f"{conclusion.spans(screen)}. {key} {about}", " ".join(data["legend"]), *notes):
        write(note, _SMALL_LETTER, font_size=11)
    svg.attrib |= {"width": str(width), "height": str(y + _MARGIN), "viewBox": f"0 0 {width} {y + _MARGIN}"}
    svg.attrib |= {"font-family": "Helvetica, Arial, sans-serif", "font-size": "13"}
    return tostring(svg, encoding="unicode")
