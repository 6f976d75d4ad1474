"""Terms that would mean something else as a model formula of R."""

from collections.abc import Iterator

from nestdash.core.variables.expressions import Expression


def _summands(part: Expression, sign: int = 1) -> Iterator[tuple[int, Expression]]:
    if part.op in ("+", "-"):
        yield from _summands(part.args[0], sign)
        yield (sign if part.op == "+" else -sign), part.args[1]
    else:
        yield sign, part


def _is_switch(part: Expression) -> bool:
    """0 or ±1, with which R adds or removes the intercept."""
    return _is_switch(part.args[0]) if part.op == "neg" else part.op == "number" and part.value in (0, 1, -1)


def how_it_was_read(text: str, formula: Expression) -> str:
    """A note for a predictor such as `x + z - 1` or `x * z`, and "" for any other."""
    parts = list(_summands(formula))
    added = [part for sign, part in parts if sign > 0 and not part.is_constant]
    if any(part.op in ("/", "exp") or (part.op == "*" and any(arg.is_constant for arg in part.args)) for part in added):
        return ""  # arithmetic, such as a growth rate or a weighted sum
    product = formula.op == "*" and all(arg.op == "column" for arg in formula.args)
    if not (product or len(added) > 1 or (added and any(_is_switch(part) for _, part in parts))):
        return ""
    return (
        f"“{text}” was read as arithmetic, and so as one predictor, not as a model formula of R. Give each predictor "
        "as a term of its own, and add or remove the intercept with its own setting (intercept)."
    )
