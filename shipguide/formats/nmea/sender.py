"""Sending NMEA: datagrams to a UDP address, or a stream to whoever connects to a TCP port."""

import socket
from contextlib import suppress

from shipguide.base.errors import InputError
from shipguide.formats.nmea.address import Address

MAX_CLIENTS = 16
MAX_DATAGRAM_BYTES = 1400


class Sender:
    """Opens at once. A TCP client that takes nothing for `patience_s` is dropped; with 0, `send` never waits."""

    def __init__(self, address: Address, patience_s: float = 0.0) -> None:
        if address.kind not in ("udp", "tcp"):
            raise InputError(f"{address}: NMEA is sent only by udp or tcp")
        self._is_udp, self._patience_s = address.kind == "udp", patience_s
        self._clients: list[socket.socket] = []
        try:
            if self._is_udp:
                self._target = (socket.gethostbyname(address.place), address.endpoint[1])
                self._socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
                self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
            else:
                self._socket = socket.create_server(address.endpoint)
        except (OSError, ValueError) as error:
            raise InputError(f"{address}: cannot be opened: {getattr(error, 'strerror', None) or error}") from error
        self._socket.setblocking(False)
        self.port: int = address.endpoint[1] if self._is_udp else self._socket.getsockname()[1]

    def clients(self) -> int:
        """Let in those who are waiting, and count all who are connected by TCP."""
        with suppress(OSError):
            while not self._is_udp and len(self._clients) < MAX_CLIENTS:
                client = self._socket.accept()[0]
                client.settimeout(self._patience_s)
                client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                self._clients.append(client)
        return len(self._clients)

    def send(self, sentences: bytes) -> None:
        """It is no error that nobody listens."""
        while self._is_udp and sentences:
            end = sentences.rfind(b"\n", 0, MAX_DATAGRAM_BYTES) + 1 or MAX_DATAGRAM_BYTES
            with suppress(OSError):
                self._socket.sendto(sentences[:end], self._target)
            sentences = sentences[end:]
        self.clients()
        for client in list(self._clients):
            try:
                client.sendall(sentences)
            except OSError:
                self._clients.remove(client)
                client.close()

    def close(self) -> None:
        for opened in (*self._clients, self._socket):
            opened.close()
        self._clients.clear()
