"""A visitor without a browser: Streamlit's own protocol over a websocket, so that the server alone is measured.

It makes the requests that a browser makes: for the page, for a slider's tables as live.js does, and on a page's timers.
"""

import json
import math
import time
import zlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import requests
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.Common_pb2 import FileURLsRequest
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.sync.client import ClientConnection, connect

_KEPT_RUNS = 2  # for which a browser keeps a large element, so that it is not sent again


@dataclass
class Visitor:
    address: str
    page: str = ""
    query: str = ""
    text: str = ""  # all that the last run showed
    charts: int = 0
    received: int = 0  # bytes, in all
    overhear: Callable[[bytes], Any] | None = None  # is given every message, and every table once unpacked
    errors: list[str] = field(default_factory=list)
    sent: list[Any] = field(default_factory=list)  # the last few requests
    widgets: dict[str, str] = field(default_factory=dict)  # ids, by key
    states: dict[str, WidgetState] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.http = requests.Session()
        self.http.get(f"{self.address}/_stcore/health", timeout=120)
        stream = f"ws{self.address[4:]}/_stcore/stream"
        self.socket: ClientConnection = connect(stream, max_size=None, open_timeout=120, ping_interval=None).__enter__()
        self.session = self._script = self._counter = ""
        self._begun = self._finished = 0  # runs of the whole page
        self._kept: dict[str, tuple[int, ForwardMsg]] = {}
        self._timers: dict[str, tuple[float, float]] = {}  # by fragment: its interval, and when it is next due
        self._at: dict[str, float] = {}
        self._views: dict[str, dict] = {}
        self._tables: dict[tuple[str, str], dict] = {}
        self._rest_until = 0.0
        self._urls: Any = None

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.socket.close()
        self.http.close()

    def _open(self, parcel: bytes, fragment: str) -> None:
        line, _, blocks = parcel.partition(b"\n")
        header = json.loads(line)
        for table in header["tables"]:
            if self.overhear:
                self.overhear(zlib.decompress(blocks[: table["size"]]))
                blocks = blocks[table["size"] :]
            if "slider" in table:
                self._tables[table["view"], table["slider"]] = table
            else:
                self._views[table["view"]] = table
        if "page" in header:
            self._counter, self._at = fragment, header["page"]["at"]
        if "rest" in header:
            self._rest_until = time.monotonic() + header["rest"]

    def _note(self, element: Any, fragment: str) -> None:
        kind = element.WhichOneof("type")
        body = getattr(element, kind)
        if kind == "exception" or (kind == "alert" and body.format == body.ERROR):
            self.errors.append(body.body if kind == "alert" else f"an exception {body.type}".strip())
        self.charts += kind == "plotly_chart"
        self.text += getattr(body, "body", "")
        if kind in ("slider", "file_uploader", "bidi_component"):
            self.widgets[body.id.rpartition("-")[2]] = body.id
        if kind == "bidi_component" and body.component_name == "nestdash_tables":
            self._open(body.bytes, fragment)

    def _take(self, message: ForwardMsg) -> None:
        if message.ref_hash:
            message = self._kept[message.ref_hash][1]
        if message.metadata.cacheable:
            self._kept[message.hash] = self._begun, message
        kind = message.WhichOneof("type")
        if kind == "new_session":
            self.session = message.new_session.initialize.session_id
            if not message.metadata.run.fragment_ids:
                self._begun += 1
                self.text, self.charts, self._timers, self._views = "", 0, {}, {}
        elif kind == "navigation":
            self._script = message.navigation.page_script_hash
        elif kind == "page_not_found":
            self.errors.append("page not found")
        elif kind == "page_info_changed":
            self.query = message.page_info_changed.query_string
        elif kind == "file_urls_response":
            self._urls = message.file_urls_response.file_urls[0]
        elif kind == "auto_rerun":
            timer = message.auto_rerun
            self._timers[timer.fragment_id] = timer.interval, time.monotonic() + timer.interval
        elif kind == "delta" and message.delta.HasField("new_element"):
            self._note(message.delta.new_element, message.delta.fragment_id)
        elif kind == "script_finished" and message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY:
            self._finished = self._begun

    def idle(self, seconds: float, until: Callable[[], Any] = lambda: False) -> bool:
        """Whether `until` came true in time. The page's timers run meanwhile."""
        end = time.monotonic() + seconds
        while not until():
            if (now := time.monotonic()) >= end:
                return False
            for fragment, (interval, due) in self._timers.items():
                if due <= now:
                    self._timers[fragment] = interval, now + interval
                    self._request(fragment)
            with suppress(TimeoutError):
                data = self.socket.recv(min([end, *(due for _, due in self._timers.values())]) - now)
                assert isinstance(data, bytes)
                self.received += len(data)
                if self.overhear:
                    self.overhear(data)
                self._take(ForwardMsg.FromString(data))
        return True

    def _request(self, fragment: str = "", *events: WidgetState) -> None:
        request = BackMsg()
        rerun = request.rerun_script
        rerun.page_name, rerun.page_script_hash = "" if self._script else self.page, self._script
        rerun.query_string, rerun.context_info.url = self.query, f"{self.address}/{self.page}"
        rerun.fragment_id, rerun.is_auto_rerun = fragment, fragment in self._timers
        rerun.widget_states.widgets.extend([*self.states.values(), *events])
        self._kept = {key: each for key, each in self._kept.items() if each[0] >= self._begun - 5 * _KEPT_RUNS}
        rerun.cached_message_hashes.extend(
            key for key, each in self._kept.items() if each[0] >= self._begun - _KEPT_RUNS
        )
        self.sent = [*self.sent[-20:], rerun]
        self.socket.send(request.SerializeToString())

    def run(self, showing: Callable[[], bool] = lambda: True) -> float:
        """Ask for a run of the page, and return the seconds until it has finished."""
        start, before = time.perf_counter(), self._begun
        self._request()
        if not self.idle(120, lambda: self._finished > before and showing()):
            raise TimeoutError("the page's run did not finish")
        return time.perf_counter() - start

    def wait_for_jobs(self) -> None:
        """Until the page has stopped polling, as it does when its bootstrap has come."""
        self.idle(120, lambda: not self._timers and self._finished == self._begun)

    def lacking(self, key: str) -> list[str]:
        """The views that cannot yet follow this slider."""

        def rest(stamp: dict) -> tuple:
            return stamp["context"], stamp["at"] | {key: None}

        return [
            name
            for name, view in self._views.items()
            if key in view["offers"]
            and not ((name, key) in self._tables and rest(self._tables[name, key]) == rest(view))
        ]

    def reach(self, key: str) -> None:
        """Rest the pointer on a slider."""
        if (views := self.lacking(key)) and time.monotonic() >= self._rest_until:
            ask = json.dumps([{"event": "ask", "value": [key, *views]}], separators=(",", ":"))
            trigger = f"$$STREAMLIT_INTERNAL_KEY_{self.widgets['script_counter']}__events"
            self._request(self._counter, WidgetState(id=trigger, json_trigger_value=ask))

    def slide(self, key: str, value: float) -> float:
        """Release a slider. Returns the seconds until the page shows its new position."""
        self.states[key] = WidgetState(id=self.widgets[key])
        self.states[key].double_array_value.data.append(value)
        return self.run(lambda: math.isclose(self._at.get(key, value), value))

    def upload(self, name: str, data: bytes) -> None:
        ask = BackMsg(file_urls_request=FileURLsRequest(request_id="1", file_names=[name], session_id=self.session))
        self._urls = None
        self.socket.send(ask.SerializeToString())
        self.idle(120, lambda: self._urls)
        urls, token = self._urls, {"X-Xsrftoken": self.http.cookies.get("_streamlit_xsrf") or ""}
        self.http.close()  # the server may be dropping its idle connection; a browser would then open another
        self.http.put(
            self.address + urls.upload_url, files={"file": (name, data)}, headers=token, timeout=120
        ).raise_for_status()
        state = WidgetState(id=self.widgets["file_0"])
        state.file_uploader_state_value.uploaded_file_info.add(
            name=name, size=len(data), file_id=urls.file_id, file_urls=urls
        )
        self.states["file"] = state
        self.run()
        del self.states["file"]
