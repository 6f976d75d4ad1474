import re
import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest

import nestdash
from nestdash.data.terms import parse_term
from nestdash.export import latex
from nestdash.export.analysis import Analysis, Dataset
from nestdash.export.typesetting import shortened

COLUMNS = ["x", "y", "z", "CPI"]


def written(target, small, extra, horizon=1, intercept=True, cumulative=False, columns=COLUMNS):
    """The equations without their colour, and with names as they are."""
    small, extra = ([parse_term(each, columns) for each in group] for group in (small, extra))
    tex = latex.equations(parse_term(target, columns), small, extra, horizon, intercept, cumulative)
    return re.sub(r"\\textcolor\{#\w+\}", "", re.sub(r"\\text\{(\w+)\}", r"\1", tex))


@pytest.mark.parametrize(
    ("term", "expected"),
    [
        ("log(x / lag(z, 1))", r"\log \left(\frac{x_{t}}{z_{t-1}}\right)"),
        ("lag(x - z, 2)", r"(x_{t-2} - z_{t-2})"),
        ("x - (y - z)", r"(x_{t} - (y_{t} - z_{t}))"),
        ("1200 * dlog(CPI, 12)", r"(1200\,\Delta_{12}\log CPI_{t})"),
        ("(x^2)^3", r"(x_{t}^{2})^{3}"),
        ("log(x)^2", r"(\log x_{t})^{2}"),
        ("sqrt(abs(x))", r"\sqrt{\left|x_{t}\right|}"),
        ("lag(mean(x, 12), 1)", r"\left(\frac{1}{12}\sum_{i=0}^{11} x_{t-i-1}\right)"),
        ("sum(x, 3) * z", r"\left(\left(\sum_{i=0}^{2} x_{t-i}\right) \cdot z_{t}\right)"),
        ("gap = lag(x - z, 1)", "gap_{t}"),
    ],
)
def test_a_formula_is_typeset(term, expected):
    assert rf"{{\beta_{{1}}\,{expected}}}" in written("y", [], [term])


def test_a_run_of_lags_is_one_sum():
    tex = written("y", ["x", *(f"lag(y, {k})" for k in range(12))], ["lag(z, 2)", "lag(z, 3)", "lag(z, 4)", "CPI"])
    assert r"\delta_{1}\,x_{t} + \sum_{j=0}^{11} \delta_{j+2}\,y_{t-j}" in tex
    assert r"\sum_{j=2}^{4} \beta_{j-1}\,z_{t-j}" in tex
    assert r"\beta_{4}\,CPI_{t}" in tex


def test_the_lags_of_a_named_term_keep_its_name():
    target = parse_term("inflation = 1200 * dlog(CPI)", COLUMNS)
    tex = latex.equations(target, [target.lagged(k) for k in range(4)], [target.lagged(11)], 1, True)
    assert r"\text{inflation}_{t-j}" in tex and r"\text{inflation}_{t-11}" in tex and "CPI" not in tex


@pytest.mark.parametrize(("intercept", "expected"), [(True, [1, 1]), (False, [0, 0]), ("large", [0, 1])])
def test_the_intercept_is_where_it_is_fitted(intercept, expected):
    assert [side.count(r"\mu") for side in written("y", [], ["x"], intercept=intercept).split("Large")] == expected


def test_a_cumulative_target_is_a_sum():
    assert r"\sum_{s=1}^{12} \Delta y_{t+s} &=" in written("diff(y)", [], ["x"], 12, cumulative=True)
    assert r"\Delta y_{t+12} &=" in written("diff(y)", [], ["x"], 12)


def test_a_long_model_wraps_and_loses_no_term():
    columns = [f"predictor{k}" for k in range(13)]
    tex = written(columns[0], [], columns[1:], columns=columns)
    assert all(f"{name}_{{t}}" in tex for name in columns[1:])
    assert max(line.count("predictor") for line in tex.split(r"\\")) <= 4


def test_a_wide_target_is_defined_below():
    target = "log(1 + x) - log(1 + lag(z, 1))"
    tex = written(target, [f"lag({target}, 1)"], ["CPI"])
    assert r"y_{t+1} &= \mu + \delta_{1}\,y_{t-1}" in tex
    assert r"y_t = \log (1 + x_{t}) - \log (1 + z_{t-1})" in tex


def test_shortened_names_stay_apart():
    names = ["W" * 200, "W" * 201, *("W" * 100 + middle + "W" * 99 for middle in "ab")]
    names += [f"Moodys {grade}-rated corporate bond yield" for grade in ("AAA", "BAA")]
    forms = shortened(dict.fromkeys(names, 10))
    assert len(set(forms.values())) == len(names)
    assert max(map(len, forms.values())) < 30
    assert "AAA" in forms[names[-2]]


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex, with booktabs")
def test_long_names_and_every_sign_fit_the_table(sample, tmp_path):
    signs = "× ÷ − Σ √ … Δ₁₂ x³ ≥ μ σ"
    names = ["W" * 200, "long name " * 20, "汇率" * 100, "W" * 34, "_" * 200, signs]
    frame = pd.DataFrame(np.random.default_rng(0).standard_normal((len(sample), len(names))), sample.index, names)
    dataset = Dataset("", frame, names[0], (f"Your file {names[0]}.",), (), (), "read_table", (), {}, (None, None))
    table = latex.table(Analysis(dataset, nestdash.compare(frame, names[0], names[1:3], names[3:]), 0.1, (), None))
    document = r"\documentclass{article}\usepackage{booktabs}\begin{document}" + table + r"\end{document}"
    (tmp_path / "paper.tex").write_text(document, encoding="ascii")
    run = subprocess.run(["pdflatex", "-halt-on-error", "paper.tex"], cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout
    assert "Overfull" not in run.stdout
    assert "U+" not in latex.escape(signs)


def test_a_wide_difference_takes_two_lines_and_keeps_its_names():
    names = ["Long term corporate bond return", "Long term government bond return"]
    tex = written("y", [], [f"lag(`{names[0]}` - `{names[1]}`, 1)"], columns=["y", *names])
    assert rf"&\text{{{names[0]}}}_{{t-1}} \\ &\quad - \text{{{names[1]}}}_{{t-1}}" in tex
