"""Visiting the pages under Streamlit's AppTest. Tests read a page through these, and not through its elements."""

import re
import time
from functools import cache
from html import unescape

from streamlit.components.v2 import manifest_scanner
from streamlit.testing.v1 import AppTest

from nestdash.verdicts.survival import PENDING
from tests.support.dashboard import ROOT

# Each AppTest would read every installed package's metadata again, which takes longer than most pages.
manifest_scanner.scan_component_manifests = cache(manifest_scanner.scan_component_manifests)


def visit(page="test", **query):
    app = AppTest.from_file(str(ROOT / "streamlit_app.py"), default_timeout=120)
    app.query_params.update(query)
    if page != "test":
        app.switch_page(f"pages/{page}.py")
    return run(app)


def run(app):
    app = app.run()
    assert not app.exception
    return app


def _live(app):
    """The markup of the texts that follow the sliders."""
    return "".join(each.proto.body for each in app.get("html") if each.proto.body.startswith('<div class="live"'))


def _plain(markup):
    return unescape(re.sub(r"<[^>]*>", "", re.sub(r"</(p|div|t[dh]|d[td])>", " ", markup)))


def text(app):
    """All the prose on the page, the verdict and the warnings included."""
    kinds = ("markdown", "caption", "info", "success", "warning", "error")
    return " ".join([*(element.value for kind in kinds for element in app.get(kind)), _plain(_live(app))])


def press(app, label):
    return run(next(button for button in app.button if button.label.startswith(label)).click())


def upload(app, name, data, confirm=True):
    """Give the page a file, and accept the question that it proposes."""
    app = run(app.file_uploader[0].upload(name, data))
    return press(app, "That is right") if confirm and any(each.label == "That is right" for each in app.button) else app


def set_slider(app, name, value):
    """Move one of the sidebar's sliders, named as in the address, and rerun."""
    return run(app.slider(key=name).set_value(value))


def slider_value(app, name):
    return app.slider(key=name).value


def _figures(app):
    return [tuple(map(_plain, each)) for each in re.findall(r"<dt>(.*?)</dt><dd[^>]*>(.*?)</dd>", _live(app))]


def numbers(app):
    """The large figures on the page, by label."""
    return dict(_figures(app))


def headline_numbers(app):
    """The Test page's statistic, paper's p and bootstrap p: for S̄ adjusted, and then for S⁰ adjusted."""
    return [value for _, value in _figures(app)[:6]]


def with_bootstrap(app):
    for _ in range(300):
        if "…" not in headline_numbers(app) and PENDING not in text(app):
            return app
        time.sleep(0.2)
        app = run(app)
    raise AssertionError("the bootstrap never finished")
