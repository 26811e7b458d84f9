"""Listening on a UDP port without taking another program's feed.

Programs that share a port each get what is broadcast or multicast, but only one gets what is sent to the computer
itself. That one is never shipguide, whichever of them started first.
"""

import errno
import select
import socket
import sys
import time
from contextlib import suppress
from ipaddress import IPv4Address, IPv4Interface, IPv4Network

from shipguide.formats.nmea.address import LOOPBACK, Address

LOOK_S = 5.0  # between looks for a program that has come to the port since
QUIET_S = 5.0  # with nothing heard beside another program, until that is said
_BUFFER_BYTES = 4_000_000
_DATAGRAM_BYTES = 65_536
_ANY, _EVERYONE = "0.0.0.0", "255.255.255.255"
_HELD = "the port is in use by another program"
_UNSHARED = f"{_HELD}, and cannot be shared. Have the feed sent to a second port too"
_UNHEARD = f"{_HELD}, and nothing is broadcast there. Have the feed broadcast, or sent to a second port too"


class UdpLink:
    """Beside another program it hears only broadcasts. On 127.0.0.1, where none come, the port is not shared."""

    def __init__(self, address: Address, poll_s: float) -> None:
        self._address, self._poll_s, self._sockets = address, poll_s, list[socket.socket]()
        self._is_shared = address.place not in (LOOPBACK, "localhost")
        self._is_guest = False
        self._heard_s = self._looked_s = time.monotonic()
        self._open()
        self.port: int = self._sockets[0].getsockname()[1]

    @property
    def trouble(self) -> str:
        is_quiet = self._is_guest and time.monotonic() - self._heard_s > QUIET_S
        return _UNHEARD if is_quiet else ""

    def read(self) -> tuple[bytes, None]:
        if self._is_exposed() and time.monotonic() - self._looked_s > LOOK_S and not self._ready(0.0):
            self.close()  # for an instant: no system tells who else is there while we are
            self._open()
        if ready := self._ready(self._poll_s):
            self._sockets.sort(key=lambda each: each is ready[0])  # so that they take turns
            self._heard_s = time.monotonic()
            with suppress(BlockingIOError):
                return ready[0].recv(_DATAGRAM_BYTES), None
        return b"", None

    def close(self) -> None:
        while self._sockets:
            self._sockets.pop().close()

    def _ready(self, wait_s: float) -> list[socket.socket]:
        return select.select(self._sockets, [], [], wait_s)[0]

    def _is_exposed(self) -> bool:
        """Whether it could be getting what is meant for a program that came later."""
        return self._is_shared and bool(self._address.number) and not (self._is_guest or self._address.is_group)

    def _open(self) -> None:
        (host, port), address = self._address.endpoint, self._address
        self._looked_s = time.monotonic()
        self._is_guest = bool(port) and not address.is_group and _is_held(host, port)
        is_windows_group = address.is_group and sys.platform == "win32"  # which cannot bind to a group
        try:
            if self._is_guest and not self._is_shared:
                raise OSError(errno.EADDRINUSE, "")
            for place in _broadcasts(host) if self._is_guest else [address.interface if is_windows_group else host]:
                self._bind(place, port)
        except OSError as error:
            self.close()
            if self._is_guest:
                raise OSError(errno.EADDRINUSE, _UNSHARED) from error
            raise

    def _bind(self, place: str, port: int) -> None:
        self._sockets.append(made := socket.socket(socket.AF_INET, socket.SOCK_DGRAM))
        made.setblocking(False)
        made.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, _BUFFER_BYTES)
        if self._is_shared:
            made.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            if sys.platform != "win32":
                made.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEPORT, 1)
        made.bind((place, port))
        if self._address.is_group:
            request = socket.inet_aton(self._address.place) + socket.inet_aton(self._address.interface or _ANY)
            made.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, request)


def _is_held(host: str, port: int) -> bool:
    """A socket that shares with none cannot bind then. On Windows it can, unless it asks for the same address."""
    for place in (host, _ANY) if sys.platform == "win32" else (host,):
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
            try:
                probe.bind((place, port))
            except OSError as error:
                return error.errno == errno.EADDRINUSE
    return False


def _broadcasts(host: str) -> list[str]:
    """The addresses to bind to, so as to hear the broadcasts on that host's network and nothing else.

    Windows binds to none of those. There the program that bound first, or more narrowly, gets the rest.
    """
    if sys.platform == "win32":
        return [_ANY]
    own = IPv4Address(socket.gethostbyname(host))
    networks = [each for each in _networks() if (own.is_unspecified or own in each) and each.num_addresses > 2]
    return [*dict.fromkeys(str(each.broadcast_address) for each in networks), *[_EVERYONE] * (not own.is_loopback)]


def _networks() -> list[IPv4Network]:
    """Of this computer's interfaces, by SIOCGIFADDR and SIOCGIFNETMASK."""
    import fcntl

    requests, found = (0x8915, 0x891B) if sys.platform == "linux" else (0xC0206921, 0xC0206925), []
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as asker:
        for _, name in socket.if_nameindex():
            with suppress(OSError):  # it has no address
                answers = (fcntl.ioctl(asker, request, name.encode().ljust(40, b"\0")) for request in requests)
                found.append(IPv4Interface("/".join(socket.inet_ntoa(each[20:24]) for each in answers)).network)
    return found
