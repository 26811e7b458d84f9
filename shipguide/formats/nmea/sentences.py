"""NMEA 0183: from bytes to measurements.

Roll is positive with the starboard side down, as in the motion model. An empty field gives no measurement.
pynmeagps takes a sentence apart and checks it. The fields are then read here by position, because its typed messages
lack PSXN and PRDID, take "nan" for a number, and lose a whole XDR sentence to one broken group.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, time

from pynmeagps import NMEAMessageError, calc_checksum, date2utc, dmm2ddd, get_parts, time2utc

MAX_LINE_BYTES = 4096  # the standard allows 82
MAX_SPEED_KN = 100.0
MAX_ROLL_DEG = 90.0
KM_H_PER_KN = 1.852
CORRECTED_COMPASS = "HDG + variation"

_SENTENCE = re.compile(rb"[$!][^$!]*")
_WHOLE = re.compile(rb"[$!][^$!*]*\*[0-9A-Fa-f]{2}\Z")
_BARE_PRDID = re.compile(r"\$PRDID(,[+-]?\d{1,3}\.\d\d){3}")  # some makers define it without a checksum
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)")
_ROLL_NAMES = ("ROLL", "HEEL")
_NOT_MEASURED = ("N", "V", "M")  # mode indicators: not valid, and typed in by hand


@dataclass(frozen=True)
class Heading:
    """The ship's heading from true north."""

    deg: float
    source: str


@dataclass(frozen=True)
class MagneticHeading:
    deg: float
    source: str


@dataclass(frozen=True)
class Speed:
    """Negative astern."""

    kn: float
    through_water: bool
    source: str


@dataclass(frozen=True)
class Position:
    lat: float
    lon: float
    source: str


@dataclass(frozen=True)
class Roll:
    """`of_day_s` is the sensor's own time of the sample, where the sentence has one."""

    deg: float
    source: str
    of_day_s: float | None = None


@dataclass(frozen=True)
class Time:
    """`utc` is known only from a sentence with a date."""

    of_day_s: float
    utc: datetime | None
    source: str


Measurement = Heading | MagneticHeading | Speed | Position | Roll | Time


class Reader:
    """Takes a stream in pieces of any size. Sound sentences of other kinds count as accepted, and give nothing."""

    def __init__(self) -> None:
        self.accepted = self.rejected = 0
        self.kinds: Counter[str] = Counter()  # of the accepted sentences that are understood
        self._rest = b""
        self._seapath_heading = self._seapath_roll = True

    def feed(self, data: bytes) -> list[Measurement]:
        *lines, self._rest = re.split(rb"[\r\n]", self._rest + data)
        if _WHOLE.search(self._rest[-MAX_LINE_BYTES:]) or len(self._rest) > MAX_LINE_BYTES:
            lines.append(self._rest)  # a datagram often has no line end
            self._rest = b""
        return [measurement for line in lines for measurement in self.line(line)]

    def interrupt(self) -> None:
        """The stream broke: what was begun must not be joined to what comes next."""
        self.rejected += bool(self._rest.strip())
        self._rest = b""

    def line(self, line: bytes) -> list[Measurement]:
        """Whatever stands before the first sentence, such as a time stamp or a tag block, is passed over."""
        line = line.strip()
        if not line or line.startswith(b"#"):
            return []
        sentences = _SENTENCE.findall(line) if len(line) <= MAX_LINE_BYTES else []
        self.rejected += not sentences
        found: list[Measurement] = []
        for sentence in sentences:
            try:
                found += self._sentence(sentence.decode("ascii").strip())
            except (ValueError, IndexError, NMEAMessageError):
                self.rejected += 1
            else:
                self.accepted += 1
        return found

    def _sentence(self, text: str) -> list[Measurement]:
        if _BARE_PRDID.fullmatch(text):
            text += "*" + calc_checksum(text[1:])
        content, talker, kind, fields, checksum = get_parts(text[1:])
        if checksum[:2].upper() != calc_checksum(content):
            raise ValueError("wrong checksum")
        kind = talker + kind if talker == "P" else kind
        read = self._psxn if kind == "PSXN" else _READERS.get(kind)
        if read is None:
            return []
        found = list(read([field.strip() for field in fields]))
        self.kinds[kind] += 1
        return found

    def _psxn(self, fields: list[str]) -> Iterator[Measurement]:
        """Seapath. Message 20 gives the quality of what follows, 2 being invalid; in 23, port side up is positive."""
        if fields[0] == "20":
            self._seapath_heading, self._seapath_roll = fields[3] != "2", fields[4] != "2"
        elif fields[0] == "23":
            if self._seapath_roll:
                yield from _roll(fields[1], "PSXN,23")
            if self._seapath_heading:
                yield from _heading(fields[3], "PSXN,23")


def _number(text: str, low: float, high: float) -> float:
    if not _NUMBER.fullmatch(text) or not low <= float(text) <= high:
        raise ValueError(f"{text!r} is not a number from {low} to {high}")
    return float(text)


def _optional(fields: list[str], index: int) -> str:
    """A field that older versions of the standard lack."""
    return fields[index] if index < len(fields) else ""


def _heading(text: str, source: str, reference: str = "T") -> Iterator[Measurement]:
    if text and reference in ("T", "M"):
        yield (Heading if reference == "T" else MagneticHeading)(_number(text, 0, 360) % 360, source)


def _roll(text: str, source: str, of_day_s: float | None = None) -> Iterator[Measurement]:
    if text:
        yield Roll(_number(text, -MAX_ROLL_DEG, MAX_ROLL_DEG), source, of_day_s)


def _speed(knots: str, km_h: str, through_water: bool, source: str) -> Iterator[Measurement]:
    if knots or km_h:
        unit = 1.0 if knots else KM_H_PER_KN
        yield Speed(_number(knots or km_h, -MAX_SPEED_KN * unit, MAX_SPEED_KN * unit) / unit, through_water, source)


def _position(fields: list[str], source: str) -> Iterator[Measurement]:
    lat, north, lon, east = fields
    if lat and lon:
        yield Position(_degrees(lat, north, ("N", "S"), 90), _degrees(lon, east, ("E", "W"), 180), source)


def _degrees(text: str, side: str, sides: tuple[str, str], most: int) -> float:
    if _number(text, 0, 100 * most) % 100 >= 60:
        raise ValueError("more than 60 minutes")
    whole, _, part = text.partition(".")
    return float(dmm2ddd(f"{whole:0>4}.{part or 0}")) * (1, -1)[sides.index(side)]


def _time(text: str, source: str, day: object = None) -> list[Time]:
    clock = time2utc(text[:13])
    if not isinstance(clock, time):  # empty, or a leap second
        return []
    of_day_s = 3600 * clock.hour + 60 * clock.minute + clock.second + clock.microsecond / 1e6
    return [Time(of_day_s, datetime.combine(day, clock, UTC) if isinstance(day, date) else None, source)]


def _hdt(fields: list[str]) -> Iterator[Measurement]:
    return _heading(fields[0], "HDT", _optional(fields, 1) or "T")


def _ths(fields: list[str]) -> Iterator[Measurement]:
    if fields[1] not in _NOT_MEASURED:
        yield from _heading(fields[0], "THS")


def _hdm(fields: list[str]) -> Iterator[Measurement]:
    return _heading(fields[0], "HDM", "M")


def _hdg(fields: list[str]) -> Iterator[Measurement]:
    """A true heading follows only if the sentence itself gives the variation. Easterly errors are added."""
    yield from _heading(fields[0], "HDG", "M")
    if fields[0] and fields[3]:
        errors = (_number(fields[i], 0, 180) * (1, -1)[("E", "W").index(fields[i + 1])] for i in (1, 3) if fields[i])
        yield Heading((float(fields[0]) + sum(errors)) % 360, CORRECTED_COMPASS)


def _vhw(fields: list[str]) -> Iterator[Measurement]:
    yield from _heading(fields[0], "VHW", fields[1])
    yield from _heading(fields[2], "VHW", "M")
    yield from _speed(fields[4], _optional(fields, 6), True, "VHW")


def _vbw(fields: list[str]) -> Iterator[Measurement]:
    if fields[2] == "A":
        yield from _speed(fields[0], "", True, "VBW")
    if _optional(fields, 5) == "A":
        yield from _speed(fields[3], "", False, "VBW")


def _vtg(fields: list[str]) -> Iterator[Measurement]:
    if _optional(fields, 8) not in _NOT_MEASURED:
        yield from _speed(fields[4], _optional(fields, 6), False, "VTG")


def _rmc(fields: list[str]) -> Iterator[Measurement]:
    if fields[1] == "A" and _optional(fields, 11) not in _NOT_MEASURED:
        yield from _time(fields[0], "RMC", date2utc(fields[8]))
        yield from _position(fields[2:6], "RMC")
        yield from _speed(fields[6], "", False, "RMC")


def _gga(fields: list[str]) -> Iterator[Measurement]:
    if fields[5] not in ("", "0", "7"):  # no fix, or typed in by hand
        yield from _time(fields[0], "GGA")
        yield from _position(fields[1:5], "GGA")


def _gll(fields: list[str]) -> Iterator[Measurement]:
    if _optional(fields, 5) != "V" and _optional(fields, 6) not in _NOT_MEASURED:
        yield from _position(fields[:4], "GLL")


def _zda(fields: list[str]) -> Iterator[Measurement]:
    day, month, year = fields[1:4]
    yield from _time(fields[0], "ZDA", date2utc(day.zfill(2) + month.zfill(2) + year[-2:]))


def _xdr(fields: list[str]) -> Iterator[Measurement]:
    """Groups of type, value, unit and name; heel to port is negative. Found by name, as groups are often broken."""
    for end in range(3, len(fields)):
        kind, value, unit, name = fields[end - 3 : end + 1]
        if kind == "A" and unit == "D" and name.upper().removeprefix("M_").rstrip("#_0123456789") in _ROLL_NAMES:
            return _roll(value, "XDR")
    return iter(())


def _hrm(fields: list[str]) -> Iterator[Measurement]:
    """The inclinometer's heel is positive to starboard."""
    if fields[4] == "A":
        yield from _roll(fields[0], "HRM")


def _pashr(fields: list[str]) -> Iterator[Measurement]:
    """Port side up is positive. Other Ashtech messages share the name, and begin with a word."""
    if not fields[0][:1].isalpha():
        times = _time(fields[0], "PASHR")
        yield from times
        yield from _heading(fields[1], "PASHR", fields[2])
        yield from _roll(fields[3], "PASHR", times[0].of_day_s if times else None)


def _prdid(fields: list[str]) -> Iterator[Measurement]:
    """Pitch, roll (port side up positive) and a heading that is left out, as it does not say that it is true."""
    return _roll(fields[1], "PRDID")


_READERS: dict[str, Callable[[list[str]], Iterator[Measurement]]] = {
    "HDT": _hdt,
    "THS": _ths,
    "HDM": _hdm,
    "HDG": _hdg,
    "VHW": _vhw,
    "VBW": _vbw,
    "VTG": _vtg,
    "RMC": _rmc,
    "GGA": _gga,
    "GLL": _gll,
    "ZDA": _zda,
    "XDR": _xdr,
    "HRM": _hrm,
    "PASHR": _pashr,
    "PRDID": _prdid,
}
