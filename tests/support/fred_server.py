"""A stand-in for FRED, on loopback."""

import contextlib
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlparse

import numpy as np
import pandas as pd


def as_fred_csv(series, header="observation_date", missing=""):
    rows = (f"{day:%Y-%m-%d},{missing if np.isnan(value) else f'{value:.4f}'}\n" for day, value in series.items())
    return f"{header},{series.name}\n" + "".join(rows)


def made_up(name, start="1999-01-04", end="2024-12-31", freq="B"):
    """A positive random walk; a daily one has a holiday every 50 days."""
    dates = pd.date_range(start, end, freq=freq)
    steps = np.random.default_rng(list(name.encode())).normal(0, 0.006, len(dates))
    series = pd.Series(1.2 * np.exp(steps.cumsum()), dates, name=name).round(4)
    if freq == "B":
        series.iloc[25::50] = np.nan
    return series


class FakeFred:
    """Serves `bodies` by id. `mode` is "ok", an HTTP status, or one of the faults in `_reply`."""

    def __init__(self, bodies=None):
        self.bodies, self.mode, self.requests = dict(bodies or {}), "ok", []
        self._closing = threading.Event()
        fake = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                series_id = parse_qs(urlparse(self.path).query)["id"][0]
                fake.requests.append((series_id, time.monotonic()))
                with contextlib.suppress(OSError):
                    fake._reply(self, series_id)

            def log_message(self, *args):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self._server.server_port}/graph/fredgraph.csv"
        threading.Thread(target=self._server.serve_forever, args=(0.02,), daemon=True).start()

    def _reply(self, handler, series_id):
        mode, whole = self.mode, self.bodies.get(series_id, "").encode()
        if mode == "hang":
            self._closing.wait(30)
            return
        if isinstance(mode, int) or not whole:
            handler.send_error(mode if isinstance(mode, int) else 404)
            return
        line_end = whole.index(b"\n", len(whole) // 2)
        body = {
            "html": b"<!doctype html>\n<html><body>Down for maintenance</body></html>\n",
            "empty": b"",
            "dropped": whole[: line_end + 1],
            "cut in a number": whole[: line_end - 2],
            "cut at a line": whole[: line_end + 1],
            "other series": whole.replace(series_id.encode(), b"OTHER"),
        }.get(mode, whole)
        handler.send_response(200)
        handler.send_header("Content-Length", str(len(whole if mode == "dropped" else body)))
        handler.end_headers()
        if mode != "drip":
            handler.wfile.write(body)
            return
        for position in range(300):
            handler.wfile.write(body[position : position + 1])
            if self._closing.wait(0.1):
                return

    def close(self):
        self._closing.set()
        self._server.shutdown()
        self._server.server_close()
