"""One request at a time, at the service's rate, in a way that can be cancelled."""

import time
from collections.abc import Callable
from dataclasses import dataclass

import requests

from shipguide.base.errors import CancelledError
from shipguide.download.service import Service
from shipguide.version import __version__

TIMEOUTS_S = (20.0, 60.0)  # to connect, and of silence
SLOWEST_BYTES_S = 200.0  # after the first minutes, a slower reply is given up
GRACE_S = 300.0
_HEEDING_S = 0.1


@dataclass(frozen=True)
class Reply:
    """With no status, `fault` says why none came."""

    status: int | None = None
    data: bytes = b""
    retry_after_s: float = 0.0
    fault: str = ""


class Link:
    """It honours the system's proxies except on loopback, and follows no redirection, which is how NOAA throttles."""

    def __init__(self, service: Service, cancelled: Callable[[], bool]) -> None:
        self._service, self._cancelled, self._free_at = service, cancelled, 0.0
        self._session = requests.Session()
        self._session.trust_env = not service.is_loopback
        self._session.headers["User-Agent"] = f"shipguide/{__version__}"

    def close(self) -> None:
        self._session.close()

    def hold_off(self, seconds: float) -> None:
        """Before the next request."""
        if self._service.pause_s:
            self._free_at = max(self._free_at, time.monotonic() + seconds)

    def get(self, address: str, most_bytes: int) -> Reply:
        self._heed()
        while (left_s := self._free_at - time.monotonic()) > 0:
            time.sleep(min(left_s, _HEEDING_S))
            self._heed()
        try:
            return self._get(address, most_bytes)
        except requests.exceptions.ProxyError:
            return Reply(fault="the proxy could not be reached, or refused")
        except requests.exceptions.SSLError:
            return Reply(fault="the secure connection failed, or the server's certificate is not trusted")
        except requests.Timeout:
            return Reply(fault="the server did not answer in time")
        except requests.exceptions.ChunkedEncodingError:
            return Reply(fault="the connection was cut")
        except (OSError, ValueError):
            return Reply(fault="the server could not be reached, or the connection was lost")
        finally:
            self.hold_off(self._service.pause_s)

    def _get(self, address: str, most_bytes: int) -> Reply:
        start, data = time.monotonic(), bytearray()
        with self._session.get(address, stream=True, timeout=TIMEOUTS_S, allow_redirects=False) as response:
            for piece in response.iter_content(8192):
                self._heed()
                data += piece
                if len(data) > most_bytes:
                    return Reply(fault="the reply is far larger than this area's forecast can be")
                if time.monotonic() - start > GRACE_S + len(data) / SLOWEST_BYTES_S:
                    return Reply(fault="the reply came too slowly")
            wait = response.headers.get("Retry-After", "").strip()
            return Reply(response.status_code, bytes(data), float(wait) if wait.isdecimal() else 0.0)

    def _heed(self) -> None:
        if self._cancelled():
            raise CancelledError
