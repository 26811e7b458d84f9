"""Receiving NMEA by UDP, TCP, a serial port or a replayed log. Nothing opens until it is asked to."""

import socket
import threading
import time
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import Protocol

from shipguide.base.errors import InputError
from shipguide.formats.nmea.address import Address
from shipguide.formats.nmea.measurements import Measurement
from shipguide.formats.nmea.sentences import Reader

POLL_S = 0.1
CONNECT_S = 3.0
RETRY_S = 1.0
DEAD_S = 15.0  # a pulled cable does not close a connection, so a silent one is made anew
MAX_REPLAY_GAP_S = 30.0
_CHUNK_BYTES = 65_536
_UDP_BUFFER_BYTES = 4_000_000

Chunk = tuple[bytes, float | None]  # with the time in the log, if it is replayed


class Link(Protocol):
    def read(self) -> Chunk:
        """Returns within about `POLL_S`, if need be with no bytes. OSError: it is lost. EOFError: it has ended."""

    def close(self) -> None: ...


class _Udp:
    def __init__(self, address: Address) -> None:
        self._socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        try:
            self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, _UDP_BUFFER_BYTES)
            self._socket.bind(address.endpoint)
        except OSError:
            self.close()
            raise
        self._socket.settimeout(POLL_S)
        self.port: int = self._socket.getsockname()[1]

    def read(self) -> Chunk:
        try:
            return self._socket.recv(_CHUNK_BYTES), None
        except TimeoutError:
            return b"", None

    def close(self) -> None:
        self._socket.close()


class _Tcp:
    def __init__(self, address: Address, dead_s: float) -> None:
        self._socket = socket.create_connection(address.endpoint, CONNECT_S)
        self._socket.settimeout(POLL_S)
        self._dead_s, self._heard_s = dead_s, time.monotonic()

    def read(self) -> Chunk:
        try:
            data = self._socket.recv(_CHUNK_BYTES)
        except TimeoutError:
            if time.monotonic() - self._heard_s > self._dead_s:
                raise ConnectionError("the other end is silent") from None
            return b"", None
        if not data:
            raise ConnectionError("closed by the other end")
        self._heard_s = time.monotonic()
        return data, None

    def close(self) -> None:
        self._socket.close()


class _Serial:
    def __init__(self, address: Address) -> None:
        import serial

        self._port = serial.Serial(address.place, int(address.number), timeout=POLL_S)

    def read(self) -> Chunk:
        return self._port.read(min(max(self._port.in_waiting, 1), _CHUNK_BYTES)), None

    def close(self) -> None:
        self._port.close()


class _Replay:
    def __init__(self, address: Address) -> None:
        from shipguide.formats.nmea.log import read_log

        self.log, self._pace, self._next = read_log(Path(address.place)), address.number, 0
        self._due_s = time.monotonic()

    def read(self) -> Chunk:
        lines, times_s, number = self.log.lines, self.log.times_s, self._next
        if number == len(lines):
            raise EOFError
        if (early_s := self._due_s - time.monotonic()) > 0:
            time.sleep(min(early_s, POLL_S))
            return b"", None
        self._next += 1
        if self._next < len(lines):
            self._due_s += min(times_s[self._next] - times_s[number], MAX_REPLAY_GAP_S) / self._pace
        return lines[number] + b"\n", times_s[number]

    def close(self) -> None:
        """The file was read whole."""


class Receiver:
    """Reads on a thread of its own from `start` to `close`, and opens a lost link again, unless `once`.

    `take(measurements, log_time_s)` is called on that thread; the time is None unless a log is replayed. Nothing is
    queued here. `reader` has the counts, and `trouble` says why the link is not open.
    """

    def __init__(
        self,
        address: Address,
        take: Callable[[list[Measurement], float | None], None],
        retry_s: float = RETRY_S,
        dead_s: float = DEAD_S,
        *,
        once: bool = False,
    ) -> None:
        self.address, self.reader = address, Reader()
        self.is_open, self.trouble, self.openings = False, "", 0
        self.port: int | None = None  # that UDP listens on
        self.log_warnings: tuple[str, ...] = ()  # about the times of a replayed log
        self.ended = threading.Event()  # a log has run out, or cannot be read
        self._take, self._retry_s, self._dead_s, self._once = take, retry_s, dead_s, once
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._run, name="nmea", daemon=True)

    def start(self) -> "Receiver":
        self._thread.start()
        return self

    def close(self, wait_s: float = 3 * POLL_S) -> None:
        self._stop.set()
        if self._thread.is_alive():
            self._thread.join(wait_s)

    def _open(self) -> Link:
        if self.address.kind == "udp":
            link = _Udp(self.address)
            self.port = link.port
            return link
        if self.address.kind == "tcp":
            return _Tcp(self.address, self._dead_s)
        if self.address.kind == "serial":
            return _Serial(self.address)
        replay = _Replay(self.address)
        self.log_warnings = replay.log.warnings
        self.reader.preview(replay.log.lines)
        return replay

    def _run(self) -> None:
        try:
            while not self._stop.is_set():
                try:
                    self._listen()
                except InputError as error:
                    self.trouble = str(error)
                    return
                except EOFError:
                    return
                except (OSError, ValueError) as error:  # the latter for a host's name or a baud rate
                    self.is_open, self.trouble = False, str(getattr(error, "strerror", None) or error)
                    self.reader.interrupt()
                    if self._once and self.openings:
                        return
                    self._stop.wait(self._retry_s)
        finally:
            self.is_open = False
            self.ended.set()

    def _listen(self) -> None:
        with closing(self._open()) as link:
            self.is_open, self.trouble = True, ""
            self.openings += 1
            while not self._stop.is_set():
                data, log_time_s = link.read()
                if data and (found := self.reader.feed(data)):
                    self._take(found, log_time_s)
