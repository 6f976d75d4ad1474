"""One series from FRED, through pandas-datareader, by a deadline."""

import time
from typing import Any

import requests
import urllib3
from pandas_datareader.fred import FredReader

from nestdash.data.fred.replies import Unavailable, UnknownSeries, parse

MAX_REPLY_BYTES = 20_000_000
_STATUS = {403: "refused the request", 429: "is limiting requests"}


class _Session(requests.Session):
    """Holds the whole reply to the deadline, where requests would only time each pause in it, and checks it."""

    def __init__(self, series_id: str, deadline: float) -> None:
        super().__init__()
        self.series_id, self.deadline, self.text = series_id, deadline, ""

    def get(self, url: Any, *args: Any, **kwargs: Any) -> requests.Response:
        try:
            with super().get(url, *args, stream=True, **kwargs) as reply:
                self.text = self._read(reply).decode("utf-8-sig", errors="replace")
        except (requests.Timeout, urllib3.exceptions.TimeoutError):
            raise Unavailable("did not answer in time", general=True) from None
        except requests.RequestException:
            raise Unavailable("could not be reached", general=True) from None
        except (urllib3.exceptions.HTTPError, OSError):
            raise Unavailable("sent a reply that was cut off or damaged") from None
        parse(self.text, self.series_id)
        reply._content = self.text.encode()
        return reply

    def _read(self, reply: requests.Response) -> bytes:
        if reply.status_code == 404:
            raise UnknownSeries(self.series_id)
        if reply.status_code != 200:
            reason = _STATUS.get(reply.status_code, "had a problem")
            raise Unavailable(f"{reason} (HTTP {reply.status_code})", general=reply.status_code == 429)
        body = bytearray()
        while chunk := reply.raw.read1(65536, decode_content=True):
            body += chunk
            if time.monotonic() > self.deadline:
                raise requests.Timeout
            if len(body) > MAX_REPLY_BYTES:
                raise Unavailable("sent far more than one series")
        return bytes(body)


def download(series_id: str, address: str | None, deadline: float) -> str:
    """The series' whole history, as FRED's own text. `deadline` is on the clock of `time.monotonic`."""

    class Reader(FredReader):
        url = address or FredReader.url

    session = _Session(series_id, deadline)
    timeout = max(deadline - time.monotonic(), 0.01)
    # pandas-datareader's own defaults are four tries of 30 seconds, and only the last five years.
    reader = Reader(series_id, "1700-01-01", "2200-01-01", retry_count=0, pause=0, timeout=timeout, session=session)
    reader.read()
    return session.text
