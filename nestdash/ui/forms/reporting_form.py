"""The controls for what is reported beside the tests: periods, an investor, signs, weights and losses."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from nestdash.data.time.frequency import infer_frequency
from nestdash.export.analysis import Dataset
from nestdash.inference import worth
from nestdash.spec.description import LOSSES, MAX_COMPONENTS, RULES, Reporting
from nestdash.ui.shell import controls, state

_NONE = "(none)"
_SEEN_ROWS = 600


def of_table(labels: Sequence[str]) -> Reporting:
    """The settings for a table's exhibits. A row that has gone, or has no sign, is not flipped."""
    signed = {*state.get("positive"), *state.get("negative")}.intersection(labels)
    asked = Reporting.of(state.settings(), "table")
    return replace(asked, flipped=tuple(each for each in asked.flipped if each in signed or state.get("sign")))


def _term(name: str, label: str, offered: Sequence[str], help: str) -> str | None:
    value = state.get(name)

    def save(text: str | None) -> None:
        state.put(**{name: None if text == _NONE else text or None})

    items = list(dict.fromkeys([_NONE, *filter(None, [value]), *offered]))
    controls.select(
        name,
        label,
        items,
        value or _NONE,
        f"{help} Choose a column, or type a formula.",
        save,
        accept_new_options=True,
        width=300,
    )
    return value


def direction() -> None:
    labels = {"zero": "Zero", "last": "The last known value"}
    help_text = "For a change or a return, up means above zero. For a level, it means above the last known value."
    controls.menu("about", "Direction is judged about", labels, help_text, width=220)


def periods_and_investor(dataset: Dataset, fitted: bool = True) -> None:
    """Within a horizontal container."""
    counts = dataset.frame.tail(_SEEN_ROWS).nunique()
    marks = [str(name) for name, count in counts.items() if 1 < count <= worth.MAX_GROUPS]
    _term("by", "Split the dates by", marks, "Scores each kind of period apart, such as 1 for recessions and else 0.")
    if not fitted:
        return
    help_text = (
        "Gives a mean–variance investor's gain, for an excess return. A fraction, earned over the period forecast."
    )
    if _term("rf", "Risk-free return", dataset.columns, help_text):
        controls.number(
            "gamma", "Risk aversion", "The higher, the less the investor holds in the risky asset.", width=140
        )
        controls.number("span", "Variance's span", "The latest returns from which risk is estimated.", width=140)
        controls.number(
            "min_share", "Lowest share", "Of wealth in the risky asset. Below 0 is a short sale.", width=140
        )
        controls.number("max_share", "Highest share", "Of wealth in the risky asset. Above 1 is borrowing.", width=140)
        if state.get("periods_a_year") or infer_frequency(dataset.frame.index).name not in worth.PERIODS_A_YEAR:
            years = {None: "Not given"} | {count: str(count) for count in sorted(worth.PERIODS_A_YEAR.values())}
            controls.menu("periods_a_year", "Periods a year", years, "The gain is stated by the year.", width=140)


def floor() -> None:
    help_text = "A lower forecast of the larger model is raised to this. For an equity premium, 0."
    controls.number("floor", "Floor", help_text, placeholder="None", width=140)


def _choose(name: str, other: str | None, labels: list[str]) -> None:
    state.put(
        **{name: tuple(labels)},
        **({other: tuple(each for each in state.get(other) if each not in labels)} if other else {}),
    )


def restrictions_and_weights(labels: Sequence[str]) -> None:
    """Within a horizontal container."""

    def rows(name: str, other: str | None, label: str, help: str, offered: Sequence[str]) -> list[str]:
        shown = [each for each in state.get(name) if each in offered]
        controls.several(
            name, label, offered, shown, partial(_choose, name, other), help=help, placeholder="None", width=300
        )
        return shown

    help_text = (
        "Where such a row's fitted slope has the other sign, the small model's forecast is used. Choose by theory."
    )
    signed = rows("positive", "negative", "Slopes kept positive", help_text, labels)
    signed += rows("negative", "positive", "Slopes kept negative", help_text, labels)
    if signed and state.get("rf"):
        help_text = "Rapach and Zhou's DE is negative for log returns, and positive for the simple ones in the gains."
        rows("flipped", None, "Opposite sign in the gains", help_text, signed)
    floor()
    controls.number("theta", "Discount θ", "In the discounted-MSFE weights. At 1, old errors count in full.", width=140)
    controls.number("holdout", "Holdout", "Unscored forecasts, before the first, that start those weights.", width=140)


def ranking() -> None:
    """Within a horizontal container."""
    losses = {each: f"{each.capitalize()} error" for each in LOSSES}
    controls.menu("loss", "Loss", losses, "Absolute error gives a few large misses less weight.", width=180)
    help_text = "Range compares every pair of models, and max each with the average of those left."
    controls.menu("rule", "Rule", {each: each.capitalize() for each in RULES}, help_text, width=140)
    help_text = "The mean length of the stationary bootstrap's blocks. Left empty, the root of the number of dates."
    controls.number("block_length", "Block length", help_text, placeholder="Automatic", width=180)


def larger_model() -> None:
    """The Data page's restrictions and factors. Within a horizontal container."""
    signs = {None: "Free", 1: "Positive", -1: "Negative"}
    help_text = (
        "For one extra predictor. Where its fitted slope has the other sign, the small model's forecast is used."
    )
    controls.menu("sign", "Slope's sign", signs, help_text, width=170)
    floor()
    help_text = (
        "In place of the extra predictors, their first principal components, estimated afresh at each origin. With no "
        "extra predictor, those of every column, by its code if the file gives codes."
    )
    counts = {0: "None"} | {count: str(count) for count in range(1, MAX_COMPONENTS + 1)}

    def choose(count: int) -> None:
        if count and not state.get("components") and len(state.get("extra") or ()) < 2:  # one series is no panel
            state.put(extra=[])
        state.put(components=count, outliers=bool(count) and state.get("outliers"))
        if not count and state.get("extra") == []:
            state.reset("extra")

    if controls.menu("components", "Principal components", counts, help_text, choose, width=190) or state.get(
        "outliers"
    ):
        help_text = "Values over 10 interquartile ranges from the median count as missing, as in McCracken and Ng."
        controls.menu("outliers", "The panel's outliers", {False: "Kept", True: "Blanked"}, help_text, width=170)
