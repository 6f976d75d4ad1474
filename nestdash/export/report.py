"""One HTML file that opens offline."""

from html import escape

import pandas as pd
from plotly.graph_objects import Figure

from nestdash.analysis import Analysis
from nestdash.export.facts import facts
from nestdash.figures.gallery import TITLES, figures_of
from nestdash.labels import SYMBOLS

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


def _figure(title: str, figure: Figure, first: bool) -> str:
    config = {"displaylogo": False, "toImageButtonOptions": {"format": "svg"}}
    plot = figure.to_html(full_html=False, include_plotlyjs=first, config=config, default_height=figure.layout.height)
    return f'<h2>{title}</h2><figure aria-label="{title}">{plot}</figure>'


def report(analysis: Analysis) -> str:
    result = analysis.result
    verdict = result.verdict(analysis.alpha, analysis.bootstrap)
    figures = {TITLES[key]: figure for key, figure in figures_of(result, analysis.alpha).items()}
    rows = "".join(f"<tr><th>{name}</th><td>{escape(value)}</td></tr>" for name, value in facts(analysis).items())
    parts = [
        '<!doctype html><html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">',
        f"<title>nestdash: {escape(analysis.dataset.title)}</title><style>{_STYLE}</style></head><body>",
        f"<h1>Does the larger model forecast better?</h1><p>{escape(analysis.dataset.title)}</p>",
        f'<p class="verdict"><b>{escape(verdict.sentence)}</b> {escape(verdict.detail)}</p>',
        *(f'<p class="warning">{escape(warning)}</p>' for warning in analysis.warnings),
        pd.DataFrame(result.cells(analysis.bootstrap)).T.rename(index=SYMBOLS).to_html(border=0),
        *(_figure(title, figure, position == 0) for position, (title, figure) in enumerate(figures.items())),
        f'<h2>Data and settings</h2><table class="facts">{rows}</table><ul>',
        *(f"<li>{escape(note)}</li>" for note in (*analysis.dataset.notes, *result.notes)),
        "</ul></body></html>",
    ]
    return "\n".join(parts)
