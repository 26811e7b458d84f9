"""Where NMEA comes from or goes to, as the user writes it."""

import re
from dataclasses import dataclass

from shipguide.base.errors import InputError, require_range

LOOPBACK = "127.0.0.1"
USUAL_PORT = 10110  # IANA's for NMEA 0183
USUAL_BAUD = 4800
MAX_PACE = 1000.0
FORMS = "udp:PORT, udp:HOST:PORT, tcp:HOST:PORT, serial:DEVICE[@BAUD] or log:FILE[@PACE]"


@dataclass(frozen=True)
class Address:
    """`place` is a host, a device or a file; `number` is its port, its baud rate or the pace of the replay."""

    kind: str
    place: str
    number: float

    def __post_init__(self) -> None:
        what, low, high = {
            "udp": ("the port", 0, 65535),
            "tcp": ("the port", 0, 65535),
            "serial": ("the baud rate", 300, 921_600),
            "log": ("the pace", 0.1, MAX_PACE),
        }[self.kind]
        require_range(f"{self}: {what}", self.number, low, high)
        if not self.place.strip() or not self.place.isprintable():
            missing = {"serial": "device", "log": "file"}.get(self.kind, "host")
            raise InputError(f"{self.kind}: name the {missing}")

    def __str__(self) -> str:
        return f"{self.kind}:{self.place}{':' if self.kind in ('udp', 'tcp') else '@'}{self.number:g}"

    @property
    def endpoint(self) -> tuple[str, int]:
        return self.place, int(self.number)


def parse_address(text: str) -> Address:
    """One of `FORMS`. Without a host, it is this computer alone. Port 0 listens on any free port."""
    kind, _, rest = text.strip().partition(":")
    kind, rest = kind.lower(), rest.removeprefix("//")
    if kind in ("udp", "tcp") and (found := re.fullmatch(r"(?:([\w.-]*):)?(\d{1,9})", rest, re.ASCII)):
        return Address(kind, found[1] or LOOPBACK, int(found[2]))
    if kind in ("serial", "log") and (found := re.fullmatch(r"(.+?)(?:@(\d+\.?\d*))?", rest, re.ASCII)):
        return Address(kind, found[1], float(found[2] or (USUAL_BAUD if kind == "serial" else 1)))
    raise InputError(f"{text!r} is not an NMEA address; write {FORMS}")
