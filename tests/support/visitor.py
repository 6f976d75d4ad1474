"""A visitor without a browser: Streamlit's own protocol over a websocket, so that the server alone is measured."""

import time
from dataclasses import dataclass, field
from typing import Any

import requests
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.Common_pb2 import FileURLsRequest
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.sync.client import ClientConnection, connect


@dataclass
class Visitor:
    address: str
    page: str = ""
    query: str = ""
    text: str = ""  # all that the last run showed
    charts: int = 0
    script_bytes: int = 0  # of the sliders' tables, and of the scripts and styles that go with them
    errors: list[str] = field(default_factory=list)
    widgets: dict[str, str] = field(default_factory=dict)  # ids, by key
    polling: str = ""  # the fragment that a browser would now be rerunning on a timer
    states: dict[str, WidgetState] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.http = requests.Session()
        self.http.get(f"{self.address}/_stcore/health", timeout=30)
        self.socket: ClientConnection = connect(f"ws{self.address[4:]}/_stcore/stream", max_size=None).__enter__()
        self.session = ""

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.socket.close()
        self.http.close()

    def _receive(self) -> ForwardMsg:
        data = self.socket.recv(120)
        assert isinstance(data, bytes)
        return ForwardMsg.FromString(data)

    def _note(self, element: Any) -> None:
        kind = element.WhichOneof("type")
        body = getattr(element, kind)
        if kind == "exception" or (kind == "alert" and body.format == body.ERROR):
            self.errors.append(body.body if kind == "alert" else f"an exception {body.type}".strip())
        self.charts += kind == "plotly_chart"
        if kind == "bidi_component" or (kind == "html" and body.body.startswith("<style")):
            self.script_bytes += body.ByteSize()
        self.text += getattr(body, "body", "")
        if kind in ("slider", "file_uploader"):
            self.widgets[body.id.rpartition("-")[2]] = body.id

    def run(self, fragment: str = "") -> float:
        """Ask for a rerun, and return the seconds until it has finished."""
        request = BackMsg()
        rerun = request.rerun_script
        rerun.page_name, rerun.query_string = self.page, self.query
        rerun.fragment_id, rerun.is_auto_rerun = fragment, bool(fragment)
        rerun.widget_states.widgets.extend(self.states.values())
        start = time.perf_counter()
        self.socket.send(request.SerializeToString())
        while True:
            message = self._receive()
            kind = message.WhichOneof("type")
            if kind == "new_session":
                self.session = message.new_session.initialize.session_id
            elif kind == "page_config_changed":  # a full run has begun
                self.text, self.polling, self.charts, self.script_bytes = "", "", 0, 0
            elif kind == "page_not_found":
                self.errors.append("page not found")
            elif kind == "page_info_changed":
                self.query = message.page_info_changed.query_string
            elif kind == "auto_rerun":
                self.polling = message.auto_rerun.fragment_id
            elif kind == "delta" and message.delta.HasField("new_element"):
                self._note(message.delta.new_element)
            elif kind == "script_finished" and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                return time.perf_counter() - start

    def slide(self, key: str, value: float) -> float:
        self.states[key] = WidgetState(id=self.widgets[key])
        self.states[key].double_array_value.data.append(value)
        return self.run()

    def idle(self, seconds: float) -> None:
        """Wait as a browser would, polling for the bootstrap."""
        end = time.perf_counter() + seconds
        while (left := end - time.perf_counter()) > 0:
            time.sleep(min(left, 0.5))
            if self.polling and left > 0.5:
                self.run(self.polling)

    def upload(self, name: str, data: bytes) -> None:
        ask = BackMsg(file_urls_request=FileURLsRequest(request_id="1", file_names=[name], session_id=self.session))
        self.socket.send(ask.SerializeToString())
        while not (message := self._receive()).HasField("file_urls_response"):
            pass
        urls = message.file_urls_response.file_urls[0]
        token = {"X-Xsrftoken": self.http.cookies.get("_streamlit_xsrf") or ""}
        self.http.put(
            self.address + urls.upload_url, files={"file": (name, data)}, headers=token, timeout=30
        ).raise_for_status()
        state = WidgetState(id=self.widgets["file_0"])
        state.file_uploader_state_value.uploaded_file_info.add(
            name=name, size=len(data), file_id=urls.file_id, file_urls=urls
        )
        self.states["file"] = state
        self.run()
        del self.states["file"]
