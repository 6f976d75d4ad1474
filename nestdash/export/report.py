"""One HTML file that opens offline."""

from collections.abc import Iterable, Mapping
from html import escape

import pandas as pd
from plotly.graph_objects import Figure

from nestdash import peers
from nestdash.analysis import Analysis
from nestdash.export.facts import facts, tests_notes
from nestdash.figures.gallery import TITLES, _dressed, figures_of
from nestdash.figures.peers import fluctuation_path
from nestdash.labels import SYMBOLS
from nestdash.peer_results import FluctuationTest

_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1b2330; max-width: 56rem; margin: 2rem auto; padding: 0 1rem; }
h2 { font-size: 1.15rem; margin: 2rem 0 0.5rem; }
.verdict, .warning { padding: 0.8rem 1rem; border-radius: 0.5rem; }
.verdict { background: #eaf2fb; font-size: 1.1rem; }
.warning { background: #fdf4dc; }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; }
th, td { padding: 0.35rem 0.6rem; border-bottom: 1px solid #dde1e7; text-align: right; vertical-align: top; }
tbody th, .facts td { text-align: left; }
p, li, .facts td { overflow-wrap: anywhere; }
figure { margin: 0; }
"""


def _figure(title: str, figure: Figure, first: bool = False) -> str:
    config = {"displaylogo": False, "toImageButtonOptions": {"format": "svg"}}
    plot = figure.to_html(full_html=False, include_plotlyjs=first, config=config, default_height=figure.layout.height)
    return f'<h2>{title}</h2><figure aria-label="{title}">{plot}</figure>'


def _table(cells: Mapping[str, Mapping[str, str]]) -> str:
    return pd.DataFrame(cells).T.rename(index=SYMBOLS).to_html(border=0)


def _list(lines: Iterable[str]) -> str:
    return f"<ul>{''.join(f'<li>{escape(line)}</li>' for line in lines)}</ul>"


def _other_tests(analysis: Analysis) -> list[str]:
    tests = analysis.tests
    assert isinstance(tests["fluctuation"], FluctuationTest)
    return [
        "<h2>More tests</h2>",
        _table(peers.cells(tests)),
        _list([*(f"{test.name}. {test.question}" for test in tests.values()), *tests_notes(analysis)]),
        _figure(tests["fluctuation"].title, _dressed(fluctuation_path(tests["fluctuation"], analysis.alpha))),
    ]


def report(analysis: Analysis) -> str:
    result = analysis.result
    verdict = result.verdict(analysis.alpha, analysis.bootstrap)
    figures = figures_of(result, analysis.alpha)
    figures.pop("fluctuation", None)  # it stands with its table
    question = "Does the larger model forecast better?" if result.forecasts.nested else "Is either forecast better?"
    rows = "".join(f"<tr><th>{name}</th><td>{escape(value)}</td></tr>" for name, value in facts(analysis).items())
    parts = [
        '<!doctype html><html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">',
        f"<title>nestdash: {escape(analysis.dataset.title)}</title><style>{_STYLE}</style></head><body>",
        f"<h1>{question}</h1><p>{escape(analysis.dataset.title)}</p>",
        f'<p class="verdict"><b>{escape(verdict.sentence)}</b> {escape(verdict.detail)}</p>',
        *(f'<p class="warning">{escape(warning)}</p>' for warning in analysis.warnings),
        _table(result.cells(analysis.bootstrap)),
        *(_figure(TITLES[key], figure, position == 0) for position, (key, figure) in enumerate(figures.items())),
        *_other_tests(analysis),
        f'<h2>Data and settings</h2><table class="facts">{rows}</table>',
        _list(analysis.notes),
        "</body></html>",
    ]
    return "\n".join(parts)
