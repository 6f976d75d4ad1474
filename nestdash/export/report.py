"""One HTML file that opens offline."""

from collections.abc import Iterable, Mapping
from html import escape

import pandas as pd
from plotly.graph_objects import Figure

from nestdash.export.analysis import Analysis
from nestdash.export.facts import facts, tests_notes
from nestdash.figures.exhibit_plots import outcomes_against_forecasts
from nestdash.figures.gallery import TITLES, dressed, figures_of
from nestdash.figures.p_value_plots import p_value_map, p_value_path
from nestdash.inference import other_tests
from nestdash.inference.other_results import FluctuationTest
from nestdash.labels import ADJUSTED, SYMBOLS
from nestdash.pair.p_value_maps import KINDS, PValueMap, curve_of
from nestdash.verdicts.verdict import Verdict

_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1b2330; max-width: 56rem; margin: 2rem auto; padding: 0 1rem; }
h2 { font-size: 1.15rem; margin: 2rem 0 0.5rem; }
.verdict, .warning { padding: 0.8rem 1rem; border-radius: 0.5rem; }
.verdict { background: #eaf2fb; font-size: 1.1rem; }
.warning { background: #fdf4dc; }
table { border-collapse: collapse; width: 100%; font-size: 0.9rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.35rem 0.6rem; border-bottom: 1px solid #dde1e7; text-align: right; vertical-align: top; }
tbody th, .facts td { text-align: left; }
p, li, .facts td { overflow-wrap: anywhere; }
figure { margin: 0; min-width: 0; }
.pairs { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 24rem), 1fr)); gap: 1rem; }
"""


def _plot(title: str, figure: Figure, first: bool = False) -> str:
    config = {"displaylogo": False, "toImageButtonOptions": {"format": "svg"}}
    plot = figure.to_html(full_html=False, include_plotlyjs=first, config=config, default_height=figure.layout.height)
    return f'<figure aria-label="{escape(title)}">{plot}</figure>'


def _figure(title: str, figure: Figure, first: bool = False) -> str:
    return f"<h2>{escape(title)}</h2>{_plot(title, figure, first)}"


def _verdict(verdict: Verdict) -> str:
    return f'<p class="verdict"><b>{escape(verdict.sentence)}</b> {escape(verdict.detail)}</p>'


def _table(cells: Mapping[str, Mapping[str, str]]) -> str:
    return pd.DataFrame(cells).T.rename(index=SYMBOLS).to_html(border=0)


def _list(lines: Iterable[str]) -> str:
    return f"<ul>{''.join(f'<li>{escape(line)}</li>' for line in lines)}</ul>"


def _other_tests(analysis: Analysis, path: Figure) -> list[str]:
    tests = analysis.tests
    assert isinstance(tests["fluctuation"], FluctuationTest)
    return [
        "<h2>More tests</h2>",
        _table(other_tests.cells(tests)),
        _list([*(f"{test.name}. {test.question}" for test in tests.values()), *tests_notes(analysis)]),
        _figure(tests["fluctuation"].title, path),
    ]


def _exhibits(analysis: Analysis) -> list[str]:
    parts = [each._repr_html_() for each in analysis.exhibits]
    if (forecasts := analysis.result.forecasts).actual is not None:
        parts.insert(1, _plot("Outcomes against forecasts", dressed(outcomes_against_forecasts(forecasts))))
    return parts


def _search(analysis: Analysis) -> list[str]:
    result, search, alpha = analysis.result, analysis.search, analysis.alpha
    if search is None or result.forecasts.pi0 is None:
        return []
    papers = [PValueMap.around(result, name) for name in ADJUSTED]
    figures = [p_value_map(grid, alpha) for paper in papers for grid in (paper.resampled(search), paper)]
    figures += [p_value_path(*curve_of(search, kind), result.forecasts.pi0, alpha, kind) for kind in KINDS]
    plots = "".join(_plot(figure.layout.title.text, dressed(figure)) for figure in figures)
    heading = "<h2>How does the answer move with the inputs?</h2>"
    return [heading, _verdict(analysis.after_search()), f'<div class="pairs">{plots}</div>']


def report(analysis: Analysis) -> str:
    result = analysis.result
    verdict = result.verdict(analysis.alpha, analysis.bootstrap)
    figures = figures_of(result, analysis.alpha, analysis.tests)
    path = figures.pop("fluctuation")
    question = "Does the larger model forecast better?" if result.forecasts.nested else "Is either forecast better?"
    rows = "".join(f"<tr><th>{name}</th><td>{escape(value)}</td></tr>" for name, value in facts(analysis).items())
    parts = [
        '<!doctype html><html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">',
        f"<title>nestdash: {escape(analysis.dataset.title)}</title><style>{_STYLE}</style></head><body>",
        f"<h1>{question}</h1><p>{escape(analysis.dataset.title)}</p>",
        _verdict(verdict),
        *(f'<p class="warning">{escape(warning)}</p>' for warning in analysis.warnings),
        _table(result.cells(analysis.bootstrap)),
        *(_figure(TITLES[key], figure, position == 0) for position, (key, figure) in enumerate(figures.items())),
        *_search(analysis),
        *_other_tests(analysis, path),
        *_exhibits(analysis),
        f'<h2>Data and settings</h2><table class="facts">{rows}</table>',
        _list(analysis.notes),
        "</body></html>",
    ]
    return "\n".join(parts)
