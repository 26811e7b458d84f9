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
from shipguide.formats.nmea.sentences import Reader, Tally
from shipguide.formats.nmea.udp import UdpLink

POLL_S = 0.1
CONNECT_S = 3.0
RETRY_S = 1.0
DEAD_S = 15.0  # a pulled cable does not close a connection, so a silent one is made anew
MAX_REPLAY_GAP_S = 30.0
_CHUNK_BYTES = 65_536

Chunk = tuple[bytes, float | None]  # with the time in the log, if it is replayed
Take = Callable[[list[Measurement], float | None], None]


class Link(Protocol):
    def read(self) -> Chunk:
        """Returns within about `POLL_S`, if need be with no bytes. OSError: it is lost. EOFError: it has ended."""

    def close(self) -> None: ...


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


class _Feed:
    """One link, which `run` keeps open and reads until `stop` is set."""

    def __init__(
        self,
        address: Address,
        reader: Reader,
        take: Take,
        stop: threading.Event,
        retry_s: float,
        dead_s: float,
        once: bool,
    ) -> None:
        self.address, self.reader = address, reader
        self.is_open, self.trouble, self.openings = False, "", 0
        self.port: int | None = None
        self.log_warnings: tuple[str, ...] = ()
        self._take, self._stop, self._retry_s, self._dead_s, self._once = take, stop, retry_s, dead_s, once

    def _open(self) -> Link:
        if self.address.kind == "udp":
            link = UdpLink(self.address, POLL_S)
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

    def run(self, ended: threading.Event) -> None:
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
            ended.set()

    def _listen(self) -> None:
        with closing(self._open()) as link:
            self.is_open, self.trouble = True, ""
            self.openings += 1
            while not self._stop.is_set():
                data, log_time_s = link.read()
                if isinstance(link, UdpLink):
                    self.trouble = link.trouble
                    self.is_open = not self.trouble
                if data and (found := self.reader.feed(data)):
                    self._take(found, log_time_s)


class Receiver:
    """Reads each feed on a thread of its own from `start` to `close`, and opens a lost link again, unless `once`.

    `take(measurements, log_time_s)` is called on those threads; the time is None unless a log is replayed. Nothing is
    queued here. `reader` has the counts. Of several feeds, a sender with no tag block has the station FEED1, FEED2...
    """

    def __init__(
        self, address: Address, take: Take, retry_s: float = RETRY_S, dead_s: float = DEAD_S, *, once: bool = False
    ) -> None:
        self.address, self._stop = address, threading.Event()
        self.ended = threading.Event()  # a log has run out or cannot be read, or a link was lost and is `once`
        self._feeds = [
            _Feed(each, Reader(f"FEED{number}" if address.others else ""), take, self._stop, retry_s, dead_s, once)
            for number, each in enumerate(address.feeds, 1)
        ]
        self.reader = Tally([feed.reader for feed in self._feeds])
        self._threads = [
            threading.Thread(target=feed.run, args=(self.ended,), name="nmea", daemon=True) for feed in self._feeds
        ]

    @property
    def is_open(self) -> bool:
        """Whether every feed is."""
        return all(feed.is_open for feed in self._feeds)

    @property
    def trouble(self) -> str:
        """Why a link is not open."""
        troubles = [(number, feed.trouble) for number, feed in enumerate(self._feeds, 1)]
        return "; ".join(f"feed {number}: " * bool(self.address.others) + why for number, why in troubles if why)

    @property
    def openings(self) -> int:
        return sum(feed.openings for feed in self._feeds)

    @property
    def never_opened(self) -> list[str]:
        """A sentence for each feed that has failed from the start, or is UDP and goes to another program."""
        failed = (feed for feed in self._feeds if feed.trouble and (not feed.openings or feed.address.kind == "udp"))
        return [f"{feed.address} could not be opened: {feed.trouble}." for feed in failed]

    @property
    def port(self) -> int | None:
        """That the first feed listens on, if it is UDP."""
        return self._feeds[0].port

    @property
    def log_warnings(self) -> tuple[str, ...]:
        """About the times of a replayed log."""
        return self._feeds[0].log_warnings

    def start(self) -> "Receiver":
        for thread in self._threads:
            thread.start()
        return self

    def close(self, wait_s: float = 3 * POLL_S) -> None:
        self._stop.set()
        until_s = time.monotonic() + wait_s
        for thread in self._threads:
            if thread.is_alive():
                thread.join(max(until_s - time.monotonic(), 0.0))
