"""How statistics and numbers are written for people."""

import math

SYMBOLS = {
    "s0": "S⁰",
    "s0_adj": "S⁰ adjusted",
    "sbar": "S̄",
    "sbar_adj": "S̄ adjusted",
    "dm": "Diebold–Mariano",
    "cw": "Clark–West",
    "mse_f": "MSE-F",
    "enc_new": "ENC-NEW",
}
LATEX = {
    "s0": r"\mathcal{S}^0",
    "s0_adj": r"\mathcal{S}^0_{\mathrm{adj}}",
    "sbar": r"\bar{\mathcal{S}}",
    "sbar_adj": r"\bar{\mathcal{S}}_{\mathrm{adj}}",
}
HEADLINE = "sbar_adj"
ADJUSTED = (HEADLINE, "s0_adj")
UNDEFINED = "—"


def typeset(name: str) -> str:
    """A statistic's name for Markdown or LaTeX."""
    return f"${LATEX[name]}$" if name in LATEX else SYMBOLS[name]


def format_number(value: float, digits: int = 3) -> str:
    return UNDEFINED if math.isnan(value) else f"{value:z,.{digits}f}".replace("-", "−")


def significant(value: float, digits: int = 3) -> str:
    """A number of any size, to this many digits: 0.224, 12,500 or 2.43 × 10⁻⁵."""
    if not math.isfinite(value):
        return UNDEFINED
    mantissa, _, power = f"{value:z.{digits - 1}e}".partition("e")
    if -4 <= int(power) < 6:
        return f"{float(f'{mantissa}e{power}'):,.{max(digits, 6)}g}".replace("-", "−")
    raised = str(int(power)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"{float(mantissa):g} × 10{raised}".replace("-", "−")


def format_p(value: float) -> str:
    """Three decimals, four where that matters, and never a p-value of exactly 0 or 1."""
    if value < 0.0001:
        return "< 0.0001"
    if value > 0.999:
        return "> 0.999"
    return format_number(value, 4 if value < 0.01 else 3)


def p_equals(value: float) -> str:
    text = format_p(value)
    return f"p {text}" if text[0] in "<>" else f"p = {text}"


def percent(share: float) -> str:
    return f"{round(100 * share, 6):g}%"


def format_count(value: float) -> str:
    """A number of rows, rounded up."""
    return f"{math.ceil(value):,}" if value < 1e12 else "over a trillion"


def format_rate(share: float, margin: float | None = None) -> str:
    if math.isnan(share):
        return UNDEFINED
    return f"{share:.1%}" if margin is None else f"{share:.1%} ± {100 * margin:.1f}"
