"""A figure for the back row of a room."""

from typing import Any

from plotly.graph_objects import Figure

from nestdash.figures.style import Spec

TYPE, LINES = 1.3, 1.6
_TICKS, _TITLES = 16, 18  # for the texts whose size the theme would set
_STRIP = 240  # a figure lower than this is a row of bars, whose height limits their type


def _scaled(part: Any, name: str = "") -> Any:
    if isinstance(part, list | tuple) and part and isinstance(part[0], dict):
        return [_scaled(each, name) for each in part]
    if not isinstance(part, dict):
        return part
    scaled = {key: _scaled(value, key) for key, value in part.items()}
    if name.endswith("font") or name in ("line", "marker"):
        key, factor = ("width", LINES) if name == "line" else ("size", TYPE)
        if isinstance(scaled.get(key), int | float):
            scaled[key] *= factor
    return scaled


def _lettered(axis: Spec) -> Spec:
    title = axis.get("title", {})
    title = {"font": {"size": _TITLES}} | ({"text": title} if isinstance(title, str) else title)
    return {"tickfont": {"size": _TICKS}} | axis | {"title": title}


def enlarged(figure: Figure) -> Figure:
    """A copy with larger type and thicker lines. Its traces keep their order and their values."""
    spec = _scaled(figure.to_dict())
    layout = {"font": {"size": _TICKS}, "hoverlabel": {"font": {"size": _TITLES}}} | spec["layout"]
    layout |= {name: _lettered(axis) for name, axis in layout.items() if name[1:].startswith("axis")}
    if layout.get("height", _STRIP) < _STRIP:
        layout["height"] = round(layout["height"] * TYPE)
    for trace in spec["data"]:
        if "colorbar" in trace:
            trace["colorbar"] = {"tickfont": {"size": _TICKS}} | trace["colorbar"]
    return Figure(data=spec["data"], layout=layout, frames=spec.get("frames"), _validate=False)
