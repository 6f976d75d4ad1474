"""The signs, functions and limits of a formula, and the one form that each formula is kept in."""

import re

from nestdash.core.variables.expressions import OVER_PERIODS, Expression

MAX_LAG = 9999
MAX_LENGTH = 5000
MAX_DEPTH = 50
MAX_OPERATIONS = 100
MAX_SEASONS = 53

FUNCTIONS = ("log", "exp", "sqrt", "abs", *OVER_PERIODS)
SIGNS = {"**": "^", "−": "-", "×": "*", "÷": "/"} | {sign: sign for sign in "+-*/^"}
BINDING = {"+": 1, "-": 1, "*": 2, "/": 2, "neg": 3, "^": 4}
TREND = Expression("trend")

_LETTER = r"[^\s+\-*/^−×÷(),`=]"
WORD = re.compile(f"{_LETTER}+")
NUMBER = re.compile(rf"(?>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?)(?!{_LETTER})")
QUOTED = re.compile(r"`((?:[^`]|``)*+)`")


def column(name: str) -> Expression:
    return Expression("column", value=name)


def quote(name: str) -> str:
    """A name in backticks. A backtick within it is doubled."""
    return "`" + name.replace("`", "``") + "`"


def unquote(quoted: str) -> str:
    return quoted[1:-1].replace("``", "`")


def without_lag(expression: Expression) -> tuple[Expression, int]:
    return (expression.args[0], expression.periods) if expression.op == "lag" else (expression, 0)


def call(function: str, argument: Expression, periods: int = 1) -> Expression:
    """The function of an argument. Lags move outwards and add up, and the difference of a log is `dlog`."""
    argument, lag = without_lag(argument)
    if function == "lag":
        lag += periods
    elif (function, argument.op) == ("diff", "log"):
        argument = Expression("dlog", argument.args, periods)
    else:
        argument = Expression(function, (argument,), periods if function in OVER_PERIODS else None)
    return Expression("lag", (argument,), lag) if lag else argument


def needs_brackets(parent: Expression, position: int) -> bool:
    """Whether an operator's argument must be in brackets to be read as that argument."""
    child = parent.args[position]
    if child.op not in BINDING or (child.op == "neg" and position == 1):
        return False
    if BINDING[child.op] == BINDING[parent.op]:
        return position == (0 if parent.op == "^" else 1)
    return BINDING[child.op] < BINDING[parent.op]
