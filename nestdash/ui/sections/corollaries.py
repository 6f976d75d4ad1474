"""The paper's formulas for local power, with their values at the slope to detect."""

from html import escape
from pathlib import Path

from nestdash.figures.power_curves import corollary
from nestdash.figures.style import colour
from nestdash.labels import SYMBOLS
from nestdash.ui.shell.live import View

STYLE = (Path(__file__).parent / "power.css").read_text(encoding="utf-8")


def _over(top: str, bottom: str) -> str:
    return f'<span class="fraction"><span>{top}</span><span>{bottom}</span></span>'


_SCALE = _over('√<span class="root">1 − π₀</span>', '√<span class="root"><i>v</i></span>') + _over("γ²", "σ")
_SHIFTS = {
    False: f"ψ = {_SCALE} (1 − ρ₁₂²) <i>E</i>[<i>x</i>₂²]",
    True: f"ξ = {_SCALE} · mean of <i>J</i>*²",
}


def _card(view: View, adjusted: bool, persistent: bool) -> str:
    """One corollary: its formula, and a line for each of its two curves."""
    names = [name + "_adj" * adjusted for name in ("sbar", "s0")]
    shift = ("ξ<sub>adj</sub>" if adjusted else "ξ") if persistent else "2ψ" if adjusted else "ψ"
    mean = "<i>E</i> " * persistent
    stroke = "3px solid" if adjusted else "2px dashed"
    lines = "".join(
        f'<p class="curve"><span class="stroke" style="border-top: {stroke} {colour(name)}"></span>'
        f"<span>{escape(SYMBOLS[name])}: {mean}{shift} = {view.text(f'{name} shift', 'b')}</span>"
        f"{view.text(f'{name} power', 'b')}</p>"
        for name in names
    )
    formula = f'<span class="maths">power = {mean}Φ({shift} − <i>q</i><sub>α</sub>)</span>'
    return f'<div><p class="curve"><b>{corollary(names[0], persistent)}</b>{formula}</p>{lines}</div>'


def show(view: View, persistent: bool) -> None:
    source, rate = ("Eqs. 28–29", "3/4") if persistent else ("Eqs. 19–20", "1/4")
    shift = (
        f'<div><p class="maths shift">{_SHIFTS[persistent]}</p>'
        f'<p class="small">{source}, at γ = β·T<sup>{rate}</sup> = {view.text("gamma")}</p></div>'
    )
    view.html(f'<div class="corollaries">{shift}{_card(view, False, persistent)}{_card(view, True, persistent)}</div>')
