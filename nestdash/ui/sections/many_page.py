"""The Many page: the answer, the heat map, the small multiples and the table."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from nestdash.about import APP_HOME
from nestdash.data.caution import Caution
from nestdash.data.dataframes import counted
from nestdash.export import heat_svg, many_files, many_latex
from nestdash.export.analysis import Dataset
from nestdash.figures.many_plots import small_multiples
from nestdash.labels import format_number, format_p, percent
from nestdash.many import conclusion, heat, printing
from nestdash.many.joint_draws import MEAN
from nestdash.many.plans import Place
from nestdash.many.screen import Screen
from nestdash.ui.cached import table_jobs
from nestdash.ui.forms import many_form
from nestdash.ui.forms.source_form import add_papers_currencies
from nestdash.ui.sections import more_tables, sharing
from nestdash.ui.shell import charts, controls, current_table, frame, state
from nestdash.ui.shell.current_table import Shown
from nestdash.ui.shell.models import Model
from nestdash.ui.shell.text import bullets, literal
from nestdash.verdicts import settings_text

MAX_PANELS = 24
_MAX_REMARKS = 6
_SCRIPT, _STYLE = ((Path(__file__).parent / f"heat_map.{each}").read_text(encoding="utf-8") for each in ("js", "css"))
_BOXES = {"better": (st.success, ":material/check_circle:"), "fragile": (st.warning, ":material/warning:")}


def answer(dataset: Dataset, shown: Shown) -> None:
    """No verdict is given while the bootstrap runs, since the normal p-values often give another."""
    if shown.running:
        with st.container(border=True):
            current_table.wait()
        return
    verdict = shown.screen.verdict(state.get("alpha"))
    box, icon = _BOXES.get(verdict.outcome, (st.info, ":material/balance:"))
    box(f"**{literal(verdict.sentence)}**  \n{literal(f'{verdict.detail} {shown.remark}'.strip())}", icon=icon)
    if shown.screen.losses:
        _regain_dates(shown.screen)


def _regain_dates(screen: Screen) -> None:
    rows = {label: next(iter(cell.comparison.extra), label) for (label, _), cell in screen.plan.cells.items()}
    with st.container(horizontal=True, gap="xsmall"):
        if screen.plan.kind != "targets" and screen.short:
            kept = [text for label, text in rows.items() if label not in screen.short]
            label = f"Drop the {counted(len(screen.short), f'short {screen.plan.noun}')}".replace("the 1 ", "the ")
            st.button(
                label,
                type="primary",
                on_click=partial(state.put, candidates=kept),
                help=literal(", ".join(screen.short)),
            )
        st.button("Give each row its own dates", on_click=partial(state.put, common_dates=False))


def _names(shown: Shown) -> dict[str, str]:
    return conclusion.p_value_names(shown.screen, shown.screen.by_bootstrap or shown.running)


def p_value_column(shown: Shown) -> str:
    """The p-value that the visitor chooses, of those that this table has."""
    names = _names(shown)
    offered = {name: names[column] for name, column in conclusion.P_VALUES.items() if column in names}
    help_text = (
        "The first allows for having tried every cell, and the answer follows it. The others are each cell's own: "
        "among many cells, some are small by chance."
    )
    if state.get("many_p") not in offered:
        state.reset("many_p")
    chosen = controls.segments("many_p", "p-value", offered, help=help_text, label_visibility="collapsed", wrap=False)
    return conclusion.P_VALUES[chosen]


def _subject(screen: Screen) -> str:
    first = next(iter(screen.results.values())).forecasts.sample
    if first is None:
        return f"against {screen.plan.arguments['benchmark']}"
    target = conclusion.shortened(first.target.label, 60)
    if screen.plan.kind == "predictors":
        return f"in forecasts of {target}"
    extra = conclusion.listed(term.label for term in first.extra) if first.extra else "an intercept"
    extra = next(iter(settings_text.components(first)), extra)
    return f"of {extra} in forecasts of {target}" + ", and likewise for the others" * (len(screen.plan.labels) > 1)


def heat_map(shown: Shown, column: str) -> Place | None:
    """Returns the cell that the visitor has just chosen."""
    screen, alpha = shown.screen, state.get("alpha")
    about = f"Out-of-sample R² {_subject(screen)}"
    data = heat.heat_map(screen, column, alpha, shown.running and column in ("adjusted_p_value", "bootstrap_p_value"))
    mount = st.components.v2.component("nestdash_heat_map", js=_SCRIPT, css=_STYLE)
    chosen = mount(key="heat_map", data=data | {"about": about}, on_chosen_change=lambda: None).get("chosen")
    benchmark = "benchmark" if screen.plan.kind == "forecasts" else "small model"
    st.caption(
        f"{literal(about)}; {literal(conclusion.spans(screen))}. Blue beats the {benchmark}, and a frame marks "
        f"p ≤ {percent(alpha)}.{' The strongest rows come first.' * data['sorted']} **Choose a cell** to open it on "
        "the Test page."
    )
    if data["legend"]:
        st.caption(literal(" ".join(data["legend"][: _MAX_REMARKS + 1])))
    return (chosen["label"], chosen["horizon"]) if chosen else None


def cautions(dataset: Dataset, screen: Screen) -> None:
    """What changes how to read the table: its warnings, who shortens its dates, and the rows that could not be run."""
    alerts = [note for note in conclusion.data_notes(screen, state.get("alpha")) if isinstance(note, Caution)]
    alerts = [each for each in alerts if not each.endswith(dataset.warnings)]
    warnings = [*dataset.warnings, *alerts[:_MAX_REMARKS]]
    if warnings:
        st.warning("\n\n".join(map(literal, warnings)), icon=":material/warning:")
    summary = screen.summary(state.get("alpha"))
    failed = printing.remarks(screen, summary[summary["n"].isna()])
    if lines := [*(note for note in screen.notes if note not in warnings), *failed[:_MAX_REMARKS]]:
        st.caption(bullets(lines))


def multiples(screen: Screen) -> None:
    step = (steps := sorted({step for _, step in screen.results}))[0]
    if len(steps) > 1:
        options: dict[str, Any] = {
            "required": True,
            "label_visibility": "collapsed",
            "format_func": "Horizon {}".format,
        }
        step = st.segmented_control("Horizon", steps, default=step, key=f"multiples_{steps}", **options)
    results = {label: each for (label, horizon), each in screen.results.items() if horizon == step}
    best = sorted(results, key=lambda label: -results[label].r2_oos)[: MAX_PANELS - (step in screen.pools)]
    rows = [(label, each.forecasts) for label, each in results.items() if label in best]
    if step in screen.pools and len(results) > 1:
        rows.append((conclusion.OVERALL[MEAN], screen.pools[step].mean.forecasts))
    across = 1 if len(rows) <= 6 else 2
    halves = [[row for at, row in enumerate(rows) if at // across % 2 == side] for side in (0, 1)]
    alt = "Each row's cumulative difference in squared errors, which rises while it beats the benchmark."
    places = charts.pair("multiples") if len(rows) > 1 else [st.container()]
    for number, (place, part) in enumerate(zip(places, halves, strict=False), 1):
        with place:
            charts.show(small_multiples(dict(part), across), f"multiples-{number}", alt)
    some = f" These are the {len(best)} of {len(results)} with the highest R²." * (len(best) < len(results))
    st.caption(
        "The running sum of e₁² − e₂², in per cent of all e₁². A line rises while its row forecasts better, and ends "
        f"at the R². Each has its own scale.{some}"
    )


def table(shown: Shown) -> Place | None:
    """Returns the cell whose line the visitor has just chosen."""
    screen, number = shown.screen, st.column_config.NumberColumn
    every = pd.concat([each for each in printing.with_overall(screen, state.get("alpha")) if len(each)])
    if shown.running:
        every["adjusted_p_value"] = float("nan")
    longest = max(len(label) for label, _ in every.index)
    config = {
        "candidate": st.column_config.TextColumn(
            screen.plan.noun.capitalize(), width=min(max(90, 7 * longest + 20), 300)
        ),
        "horizon": number("h", width=44, help="The horizon."),
        "n": number("n", width=60, help="The number of forecasts."),
        "r2_oos": number("R² (%)", help="Out of sample: the fall in mean squared error."),
        "statistic": number("Statistic", help="S̄ adjusted." if screen.nested else "Diebold–Mariano."),
        **{column: number(heading) for column, heading in _names(shown).items()},
        "remarks": st.column_config.TextColumn("Remarks"),
    }
    lines = every.assign(r2_oos=100 * every["r2_oos"]).rename_axis(["candidate", "horizon"]).reset_index()
    lines["candidate"] = [conclusion.shortened(label.replace("`", "")) for label in lines["candidate"]]
    formats: dict[Any, Any] = dict.fromkeys(_names(shown), format_p) | {"n": partial(format_number, digits=0)}
    formats |= dict.fromkeys(("r2_oos", "statistic"), partial(format_number, digits=2))
    event = st.dataframe(
        lines[list(config)].style.format(formats),
        height="content" if len(lines) <= 18 else 560,
        hide_index=True,
        column_config=config,
        placeholder="—",
        key=f"many_table_{hash(shown.key)}",
        on_select="rerun",
        selection_mode="single-row",
        alt="Every cell's tests. Click a heading to sort, or tick a line to open it on the Test page.",
    )
    st.caption("Tick a line to open it on the Test page.")
    return next((every.index[row] for row in event.selection.rows if row < len(screen.plan.cells)), None)


def details(dataset: Dataset, screen: Screen) -> None:
    if (fold := st.expander("The models and the sample", key="many_details", on_change="rerun")).open:
        names = conclusion.p_value_names(screen, screen.by_bootstrap)
        facts = screen.facts() | {name: conclusion.about_p_value(screen, column) for column, name in names.items()}
        fold.markdown("\n".join(f"- **{name}:** {literal(value)}" for name, value in facts.items()))
        fold.caption(bullets([*dataset.notes, *conclusion.data_notes(screen)]))


def _open(dataset: Dataset, screen: Screen, place: Place | None) -> None:
    if place is not None and place in screen.results:
        current_table.open_cell(dataset, screen, place)
        st.switch_page(APP_HOME / "pages" / "test.py")


def show(dataset: Dataset, model: Model, heading: DeltaGenerator) -> None:
    current_table.restore_dates()
    top, tools = st.container(), st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
    choice = tools.container(width="content")
    with tools:
        st.space("stretch")
        if current_table.rows_kind(dataset, model) == "currencies" and len(dataset.columns) == 1:
            st.button("Load the paper's six currencies", type="primary", on_click=add_papers_currencies)
        many_form.show(dataset, model)
    with top, frame.stop_on_bad_input(remedy_on_data_page=True):
        shown = current_table.current(dataset, model)
        answer(dataset, shown)
    with choice:
        column = p_value_column(shown)
    if shown.remark == current_table.STOPPED:
        tools.button("Run the bootstrap", icon=":material/play_arrow:", on_click=current_table.resume)
    with heading:
        buttons(dataset, model, shown, column)
    _open(dataset, shown.screen, heat_map(shown, column))
    with st.container():
        cautions(dataset, shown.screen)
    if (fold := st.expander("When did each one gain?", key="many_gains", on_change="rerun")).open:
        with fold:
            multiples(shown.screen)
    if (fold := st.expander("All the numbers", key="many_numbers", on_change="rerun")).open:
        with fold:
            _open(dataset, shown.screen, table(shown))
    more_tables.show(dataset, shown)
    details(dataset, shown.screen)


def buttons(dataset: Dataset, model: Model, shown: Shown, column: str) -> None:
    screen, alpha = shown.screen, state.get("alpha")
    sharing.pin(dataset, model)
    if not (export := st.popover("Export", icon=":material/download:", key="export", on_change="rerun")).open:
        return
    contents = screen, column, [*dataset.provenance, *dataset.warnings], alpha
    title = f"Out-of-sample R² {_subject(screen)}".replace("`", "")
    asked = more_tables.asked(screen)
    exhibits = asked and table_jobs.exhibits(shown.key, screen, alpha, asked)

    def whole(build: Callable[..., str | bytes]) -> str | bytes:
        return build(*contents, exhibits(lambda _: None) if exhibits else ())

    documents: dict[str, tuple[Callable[[], str | bytes], str]] = {
        "Table (LaTeX)": (partial(whole, many_latex.table), "nestdash-many.tex"),
        "Table (Excel)": (partial(whole, many_files.workbook), "nestdash-many.xlsx"),
        "Heat map (SVG)": (partial(heat_svg.heat_map, *contents, title), "nestdash-many.svg"),
        "Script (Python)": (partial(many_files.script, screen, dataset, alpha, asked), "nestdash_many.py"),
    }
    for label, (build, name) in documents.items():
        export.download_button(label, build, name, on_click="ignore", width="stretch", disabled=shown.running)
    export.caption("These wait for the bootstrap." if shown.running else "The stars follow the p-value that is shown.")
