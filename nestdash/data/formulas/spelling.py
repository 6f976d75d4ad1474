"""From an expression to text: as it is typed, and as it is read."""

from collections.abc import Collection

from nestdash.core.variables.expressions import OVER_PERIODS, Expression
from nestdash.core.variables.transforms import CHANGES
from nestdash.data.formulas.grammar import BINDING, MAX_LAG, SIGNS, needs_brackets, quote

_PREFIXES = {"log": "log", "diff": "Δ{}", "dlog": "Δ{}log", "pct": "%Δ{}"}
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_TYPED = {"neg": "-", "^": "^"} | {sign: f" {sign} " for sign in "+-*/"}
_READ = _TYPED | {"neg": "−", "-": " − ", "*": " × "}


def number(expression: Expression, taken: Collection[str] = ()) -> str:
    """The shortest digits that give the number back and are not `taken`."""
    digits, mark, exponent = repr(float(expression.value or 0)).removesuffix(".0").partition("e")
    while digits + mark + exponent in taken:
        digits += "0" if "." in digits else ".0"
    return digits + mark + exponent


def _operator(expression: Expression, texts: list[str], signs: dict[str, str]) -> str:
    texts = [f"({text})" if needs_brackets(expression, at) else text for at, text in enumerate(texts)]
    return signs[expression.op].join(["", *texts] if expression.op == "neg" else texts)


def typed(expression: Expression, columns: Collection[str] = (), caution: int = 0) -> str:
    """The text to type. With `caution` 1 every name is in backticks; above, spaces keep it from being any name."""
    op, value = expression.op, expression.value
    if not expression.args:
        if op == "column":
            text = str(value) if str(value).isidentifier() and value != "trend" and not caution else quote(str(value))
        elif op == "number":
            text = number(expression, columns)
        elif op == "season":
            return f"season({' ' * caution}{value or ''})"
        else:
            text = f"trend({' ' * max(caution - 1, 0)})" if caution or "trend" in columns else "trend"
        return f"({' ' * (caution - 2)}{text})" if caution > 1 else text
    texts = [typed(arg, columns, caution) for arg in expression.args]
    if op in BINDING:
        return _operator(expression, texts, _TYPED)
    if op == "lag":
        return lagged(texts[0], expression.periods)
    implied = op not in OVER_PERIODS or (op in CHANGES and value == 1)
    return f"{op}({texts[0]})" if implied else f"{op}({texts[0]}, {value})"


def lagged(text: str, lag: int) -> str:
    """Lags add up, so their sum may be more than one call can take."""
    for done in range(0, lag, MAX_LAG):
        text = f"lag({text}, {min(lag - done, MAX_LAG)})"
    return text


def readable(expression: Expression) -> str:
    """The formula as a reader would say it."""
    op, periods = expression.op, expression.periods
    if op == "season":
        return f"{expression.value or ''} seasons".strip()
    if not expression.args:
        return number(expression) if op == "number" else "time trend" if op == "trend" else str(expression.value)
    texts = [readable(arg) for arg in expression.args]
    if op in BINDING:
        for at, arg in enumerate(expression.args):
            if arg.op == "column" and any(sign in texts[at] for sign in SIGNS):
                texts[at] = f"[{texts[at]}]"
            elif arg.op in (*_PREFIXES, "sqrt") and at == 0 and (op == "^" or (op in "*/" and texts[0][-1] != ")")):
                texts[at] = f"({texts[at]})"
        return _operator(expression, texts, _READ)
    text, inner = texts[0], expression.args[0]
    if op in _PREFIXES:
        prefix = _PREFIXES[op].format(str(periods).translate(_SUBSCRIPTS) if periods > 1 else "")
        return f"{prefix}({text})" if inner.args else f"{prefix} {text}"
    if op == "sqrt":
        return f"√{text}" if not inner.args and text.isalnum() else f"√({text})"
    if op == "abs":
        return f"|{text}|"
    return f"{op}({text}, {expression.value})" if op in OVER_PERIODS else f"{op}({text})"
