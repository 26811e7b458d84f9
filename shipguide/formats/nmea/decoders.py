"""The fields of each kind of sentence, as measurements. An empty field gives none.

The fields are read by position, because pynmeagps's typed messages lack PSXN and PRDID, take "nan" for a number, and
lose a whole XDR sentence to one broken group. A decoder raises ValueError or IndexError for a corrupt sentence.
"""

import math
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time
from enum import Enum
from itertools import chain
from typing import Literal

from pynmeagps import NMEA_PAYLOADS_GET, NMEA_PAYLOADS_GET_PROP, date2utc, dmm2ddd, time2utc

from shipguide.formats.nmea.measurements import (
    CORRECTED_COMPASS,
    ESTIMATED,
    SIMULATED,
    Heading,
    Heave,
    MagneticHeading,
    Measurement,
    Pitch,
    Position,
    Roll,
    Sounding,
    Speed,
    Time,
    Track,
    Training,
    WindReading,
)
from shipguide.formats.nmea.writer import DAY_S

MAX_SPEED_KN = 100.0
MAX_ROLL_DEG = 90.0
MAX_HEAVE_M = 50.0
MAX_WIND_KN = 200.0
MAX_DEPTH_M, MAX_OFFSET_M = 12_000.0, 50.0
MAX_ERROR_DEG = 5.0  # an attitude whose stated error is larger is no measurement; a unit with none sends 9.999
KM_H_PER_KN = 1.852
_PER_KNOT = {"N": 1.0, "K": KM_H_PER_KN, "S": 1.15078}
_WIND_PER_KNOT = _PER_KNOT | {"M": KM_H_PER_KN / 3.6}
_WIND_REFERENCES: dict[str, Literal["apparent", "theoretical"]] = {"R": "apparent", "T": "theoretical"}
_FOOT_M, _FATHOM_M = 0.3048, 1.8288

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)")
_INVALID = "invalid"
_MODES = {"N": _INVALID, "V": _INVALID, "M": _INVALID, "E": ESTIMATED, "S": SIMULATED}  # M is typed in by hand
_FIXES = {"": _INVALID, "0": _INVALID, "7": _INVALID, "6": ESTIMATED, "8": SIMULATED}  # the same, as GGA has them
_ROLL_NAME = re.compile(r"(?<!T)(?<!SC)ROLL(?!ER)|(?<!W)HEEL")
_PITCH_NAME = re.compile(r"PI?TCH")
_PROPELLER_NAME = re.compile(r"PROP|CPP|BLADE|THR")
_DERIVED_NAME = re.compile(r"RATE|VEL|ACC|PER|AMP|MAX|MIN|PEAK|RMS|STD|DEV|AVG|MEAN|LIM|OFFS|ERR|PORT|STB")
_OTHER_ANGLE = re.compile(r"PI?TCH|TRIM|RUD|WIND")
# Sentences of these makers begin with the name or the number of the message.
_FAMILIES = ("PASHR", "PSXN", "PFEC", "PSAT", "PTNL", "PSSN", "PUBX", "PIXSE", "PSGD")
_WITH_ATTITUDE = ("PSXN,10", "PSXN,11", "PSXN,19")  # their fields are set by the installer


class Why(Enum):
    """Why something in a sound sentence was not used."""

    NOT_NEEDED = "not needed"
    UNKNOWN = "not known"
    ATTITUDE = "may hold roll or heading"
    INVALID = "marked as not valid"
    IMPOSSIBLE = "no possible value"


@dataclass(frozen=True)
class Unused:
    """`part` is empty for the whole sentence."""

    why: Why
    part: str = ""


Found = Iterator[Measurement | Unused]


def kind_of(address: str, fields: list[str]) -> str:
    """The sentence's name without its talker, such as HDT or PSXN,23."""
    first = fields[0] if fields else ""
    if address in _FAMILIES and re.fullmatch(r"[A-Za-z]\w{1,7}|\d\d", first):
        return f"{address},{first.upper().replace('GPATT', 'GPatt')}"
    return address if address.startswith("P") or address == "TSS1" else address[2:]


def why_unused(kind: str) -> Why:
    """Of a kind that has no decoder. pynmeagps knows the fields of the standard's sentences and of many makers'."""
    layout = NMEA_PAYLOADS_GET.get(kind) or NMEA_PAYLOADS_GET_PROP.get(kind[1:].replace(",", "").upper())
    if kind in _WITH_ATTITUDE or {"roll", "heel", "headingt"}.intersection(map(str.lower, layout or ())):
        return Why.ATTITUDE
    return Why.NOT_NEEDED if layout or kind in ("VDM", "VDO") else Why.UNKNOWN


def _marked(mark: str | None, *parts: Iterable[Measurement | Unused], part: str = "") -> Found:
    """The values, as their sender marks them."""
    for found in chain(*parts):
        if mark == _INVALID:
            yield Unused(Why.INVALID, part)
            return
        yield replace(found, mark=mark) if mark and not isinstance(found, Unused) else found


def _by_error(text: str) -> str:
    return _INVALID if _NUMBER.fullmatch(text) and float(text) > MAX_ERROR_DEG else ""


def _number(text: str, low: float, high: float) -> float:
    if not _NUMBER.fullmatch(text) or not low <= float(text) <= high:
        raise ValueError(f"{text!r} is not a number from {low} to {high}")
    return float(text)


def _optional(fields: list[str], index: int) -> str:
    """A field that older versions of the standard lack."""
    return fields[index] if index < len(fields) else ""


def _heading(text: str, source: str, reference: str = "T") -> Found:
    if text and reference in ("T", "M"):
        yield (Heading if reference == "T" else MagneticHeading)(_number(text, 0, 360) % 360, source)
    elif text:
        yield Unused(Why.UNKNOWN, "heading")


def _roll(text: str, source: str, of_day_s: float | None = None) -> Found:
    if text:
        yield Roll(_number(text, -MAX_ROLL_DEG, MAX_ROLL_DEG), source, of_day_s)


def _aside(found: Found, part: str) -> Found:
    """A lesser part of a sentence. If it is impossible, the roll or the speed beside it is still read."""
    try:
        yield from found
    except ValueError:
        yield Unused(Why.IMPOSSIBLE, part)


def _pitch(text: str, source: str, of_day_s: float | None = None, *, bow_up: float = 1) -> Found:
    """`bow_up` is what the sentence gives for one degree of it."""

    def read() -> Found:
        most = MAX_ROLL_DEG * abs(bow_up)
        yield Pitch(_number(text, -most, most) / bow_up, source, of_day_s)

    return _aside(read(), "pitch") if text else iter(())


def _heave(text: str, source: str, of_day_s: float | None = None, *, up: float = 1) -> Found:
    """`up` is what the sentence gives for one metre of it."""

    def read() -> Found:
        most = MAX_HEAVE_M * abs(up)
        yield Heave(_number(text, -most, most) / up, source, of_day_s)

    return _aside(read(), "heave") if text else iter(())


def _track(text: str, source: str) -> Found:
    def read() -> Found:
        yield Track(_number(text, 0, 360) % 360, source)

    return _aside(read(), "course") if text else iter(())


def _speed(knots: str, km_h: str, through_water: bool, source: str) -> Found:
    if knots or km_h:
        unit = 1.0 if knots else KM_H_PER_KN
        yield Speed(_number(knots or km_h, -MAX_SPEED_KN * unit, MAX_SPEED_KN * unit) / unit, through_water, source)


def _position(fields: list[str], source: str) -> Found:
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


def _hdt(fields: list[str]) -> Found:
    return _heading(fields[0], "HDT", _optional(fields, 1) or "T")


def _ths(fields: list[str]) -> Found:
    return _marked(_MODES.get(fields[1]), _heading(fields[0], "THS"))


def _hdm(fields: list[str]) -> Found:
    return _heading(fields[0], "HDM", "M")


def _hdg(fields: list[str]) -> Found:
    """A true heading follows only if the sentence itself gives the variation. Easterly errors are added."""
    yield from _heading(fields[0], "HDG", "M")
    if fields[0] and fields[3]:
        errors = (_number(fields[i], 0, 180) * (1, -1)[("E", "W").index(fields[i + 1])] for i in (1, 3) if fields[i])
        yield Heading((float(fields[0]) + sum(errors)) % 360, CORRECTED_COMPASS)


def _vhw(fields: list[str]) -> Found:
    yield from _heading(fields[0], "VHW", fields[1])
    yield from _heading(fields[2], "VHW", "M")
    yield from _speed(fields[4], _optional(fields, 6), True, "VHW")


def _vbw(fields: list[str]) -> Found:
    for value, status, through_water, part in ((0, 2, True, "water speed"), (3, 5, False, "ground speed")):
        speed = _speed(_optional(fields, value), "", through_water, "VBW")
        yield from _marked("" if _optional(fields, status) == "A" else _INVALID, speed, part=part)


def _vtg(fields: list[str]) -> Found:
    track = _track(fields[0] if fields[1] == "T" else "", "VTG")
    return _marked(_MODES.get(_optional(fields, 8)), _speed(fields[4], _optional(fields, 6), False, "VTG"), track)


def _rmc(fields: list[str]) -> Found:
    mark = _MODES.get(_optional(fields, 11)) if fields[1] == "A" else _INVALID
    times = _time(fields[0], "RMC", date2utc(fields[8]))
    speed = _speed(fields[6], "", False, "RMC")
    return _marked(mark, times, _position(fields[2:6], "RMC"), speed, _track(fields[7], "RMC"))


def _gga(fields: list[str]) -> Found:
    return _marked(_FIXES.get(fields[5]), _time(fields[0], "GGA"), _position(fields[1:5], "GGA"))


def _gns(fields: list[str]) -> Found:
    """The mode has a letter for each system of satellites."""
    marks = {_MODES.get(letter, "") for letter in fields[5]}
    mark = next((each for each in (SIMULATED, "", ESTIMATED) if each in marks), _INVALID)
    return _marked(mark, _time(fields[0], "GNS"), _position(fields[1:5], "GNS"))


def _gll(fields: list[str]) -> Found:
    mark = _INVALID if _optional(fields, 5) == "V" else _MODES.get(_optional(fields, 6))
    return _marked(mark, _position(fields[:4], "GLL"))


def _osd(fields: list[str]) -> Found:
    """A radar's own ship. Its course and speed are by the water (W), by hand (M), or else over the ground."""
    yield from _marked("" if fields[1] == "A" else _INVALID, _heading(fields[0], "OSD"), part="heading")
    if fields[4] and fields[5] in ("W", "B", "R", "P") and (unit := _PER_KNOT.get(fields[8])):
        yield Speed(_number(fields[4], -MAX_SPEED_KN * unit, MAX_SPEED_KN * unit) / unit, fields[5] == "W", "OSD")
    elif fields[4]:
        yield Unused(Why.INVALID, "speed")
    if fields[3] in ("B", "R", "P"):
        yield from _track(fields[2], "OSD")


def _wind_kn(text: str, unit: str) -> float:
    if unit not in _WIND_PER_KNOT:
        raise ValueError(f"{unit!r} is no unit of speed")
    return _number(text, 0, MAX_WIND_KN * _WIND_PER_KNOT[unit]) / _WIND_PER_KNOT[unit]


def _mwv(fields: list[str]) -> Found:
    """Both references count from the bow. T is the wind that she would feel if she lay stopped."""
    angle, reference, speed, unit = fields[:4]
    if _optional(fields, 4) == "V":
        yield Unused(Why.INVALID)
    elif angle and speed:
        if reference not in _WIND_REFERENCES:
            raise ValueError(f"{reference!r} is no reference of a wind")
        yield WindReading(_wind_kn(speed, unit), _number(angle, -180, 360) % 360, _WIND_REFERENCES[reference], "MWV")


def _mwd(fields: list[str]) -> Found:
    """A direction that is only magnetic is not used."""
    speed, unit = (fields[4], "N") if fields[4] else (_optional(fields, 6), "M")
    if fields[0] and speed:
        yield WindReading(_wind_kn(speed, unit), _number(fields[0], 0, 360) % 360, "true", "MWD")


def _sounding(text: str, unit_m: float, offset: str, source: str) -> Found:
    """Many sounders send 0 when they have lost the bottom."""
    if text and (depth := _number(text, 0, MAX_DEPTH_M / unit_m)):
        yield Sounding(depth * unit_m, _number(offset, -MAX_OFFSET_M, MAX_OFFSET_M) if offset else None, source)


def _dbt(fields: list[str]) -> Found:
    given = ((_optional(fields, 2), 1.0), (fields[0], _FOOT_M), (_optional(fields, 4), _FATHOM_M))
    return _sounding(*next((each for each in given if each[0]), given[0]), "", "DBT")


def _zda(fields: list[str]) -> Found:
    day, month, year = fields[1:4]
    yield from _time(fields[0], "ZDA", date2utc(day.zfill(2) + month.zfill(2) + year[-2:]))


def _xdr(fields: list[str]) -> Found:
    """Groups of type, value, unit and name; heel to port is negative. Found by name, as groups are often broken."""
    rolls, broken, upper = list[Roll](), list[str](), [field.upper() for field in fields]
    for end in range(3, len(upper)):
        kind, value, unit, name = upper[end - 3 : end + 1]
        is_group = len(kind) == 1 and kind.isalpha() and len(unit) <= 1 and not unit.isdigit()
        name = name[:24] if name.isprintable() else ""
        is_roll = _ROLL_NAME.search(name) and not _DERIVED_NAME.search(name)
        if is_roll and kind == "A" and unit in ("D", "R"):
            try:
                rolls += [Roll(_angle_deg(value, unit), "XDR", name=name)] if value else []
            except ValueError:
                broken.append(name)
        elif vertical := _xdr_vertical(kind, value, unit, name):
            yield from vertical
        elif is_roll or (is_group and kind == "A" and value and not value.isalpha() and not _OTHER_ANGLE.search(name)):
            yield Unused(Why.ATTITUDE if is_roll or not _ROLL_NAME.search(name) else Why.UNKNOWN, name or "unnamed")
        elif is_group and len(name) > 1 and name[0].isalpha():
            yield Unused(Why.NOT_NEEDED, name)
    if broken and not rolls:
        raise ValueError("no sound angle")
    yield from (Unused(Why.INVALID, name) for name in broken)
    yield from rolls


def _xdr_vertical(kind: str, value: str, unit: str, name: str) -> list[Measurement | Unused]:
    """Pitch with the bow up, or heave. A propeller's pitch is neither, and nor is her trim."""
    if not value or _DERIVED_NAME.search(name.replace("HEAVE", "")) or _PROPELLER_NAME.search(name):
        return []
    try:
        if kind == "A" and unit in ("D", "R") and _PITCH_NAME.search(name):
            return [Pitch(_angle_deg(value, unit), "XDR", name=name)]
        if (kind, unit) == ("D", "M") and "HEAVE" in name:
            return [Heave(_number(value, -MAX_HEAVE_M, MAX_HEAVE_M), "XDR", name=name)]
    except ValueError:
        return [Unused(Why.IMPOSSIBLE, name)]
    return []


def _angle_deg(text: str, unit: str) -> float:
    """Some inclinometers count round from 0 to 360."""
    deg = _number(text, -360, 360)
    deg = math.degrees(deg) if unit == "R" else deg
    deg -= 360 * (360 - MAX_ROLL_DEG <= deg <= 360)
    if abs(deg) > MAX_ROLL_DEG:
        raise ValueError(f"{text!r} is no angle of roll")
    return deg


def _hrm(fields: list[str]) -> Found:
    """The inclinometer's heel is positive to starboard."""
    return _marked("" if fields[4] == "A" else _INVALID, _roll(fields[0], "HRM"))


def _shr(fields: list[str], source: str) -> Found:
    """Port side up and bow up are positive. Makers differ on the sign of heave, and on the last two flags."""
    times = _time(fields[0], source)
    yield from times
    yield from _marked(_by_error(_optional(fields, 8)), _heading(fields[1], source, fields[2]), part="heading")
    of_day_s, pitch_mark = times[0].of_day_s if times else None, _by_error(_optional(fields, 7))
    yield from _marked(_by_error(_optional(fields, 6)), _roll(fields[3], source, of_day_s), part="roll")
    vertical = _pitch(_optional(fields, 4), source, of_day_s), _heave(_optional(fields, 5), source, of_day_s)
    yield from _marked(pitch_mark, *vertical, part="pitch and heave")


def _hpr(fields: list[str], source: str, mark: str | None) -> Found:
    """Heading, pitch and roll after the time, as satellite compasses send them."""
    attitude = _heading(fields[1], source), _roll(fields[3], source), _pitch(fields[2], source)
    return _marked(mark, _time(fields[0], source), *attitude)


def _ashtech(fields: list[str], source: str) -> Found:
    """A flag other than 0 says that the attitude is not resolved. ATT has the second of the week for its time."""
    if source == "PASHR,ATT" and fields[1]:
        yield Time(_number(fields[1], 0, 7 * DAY_S) % DAY_S, None, source)
        fields = ["", "", *fields[2:]]
    yield from _hpr(fields[1:], source, "" if _optional(fields, 7) in ("", "0") else ESTIMATED)


def _without_heading(roll: str, pitch: str, heading: str, source: str) -> Found:
    """Port side up and bow up are positive. The heading is left out, as the sentence does not say that it is true."""
    return chain(_roll(roll, source), _pitch(pitch, source), _heading(heading, source, ""))


def _phtro(fields: list[str], source: str) -> Found:
    """T is port side up and B down; M is bow up and P down; in PHTRH, O is heave up and U down."""
    if fields[2]:
        yield Roll(_number(fields[2], 0, MAX_ROLL_DEG) * (1, -1)[("T", "B").index(fields[3])], source)
    if bow_up := {"M": 1, "P": -1}.get(fields[1]):
        yield from _pitch(fields[0], source, bow_up=bow_up)
    if up := {"O": 1, "U": -1}.get(_optional(fields, 5)):
        yield from _heave(fields[4], source, up=up)


def _ixblue_attitude(fields: list[str]) -> Found:
    """Its axes point ahead, to port and up, so port side up and bow down are positive."""
    return chain(_roll(fields[1], "PIXSE,ATITUD"), _pitch(_optional(fields, 2), "PIXSE,ATITUD", bow_up=-1))


def _tss1(fields: list[str]) -> Found:
    """Centimetres up; the status, in lower case while it settles; hundredths of a degree, port side up and bow up."""
    heave, status, roll, pitch = fields
    rolls = [Roll(_number(roll, -100 * MAX_ROLL_DEG, 100 * MAX_ROLL_DEG) / 100, "TSS1")]
    vertical = _pitch(pitch, "TSS1", bow_up=100), _heave(heave, "TSS1", up=100)
    return _marked("" if status.isupper() else ESTIMATED, rolls, *vertical)


class Seapath:
    """Message 20 gives the quality of what follows, 2 being invalid. 23 counts port side up, bow up and heave down."""

    def __init__(self) -> None:
        self._heave = self._heading = self._roll = ""

    def quality(self, fields: list[str]) -> Found:
        self._heave, self._heading, self._roll = (_INVALID if fields[index] == "2" else "" for index in (2, 3, 4))
        return iter(())

    def attitude(self, fields: list[str]) -> Found:
        yield from _marked(self._roll, _roll(fields[1], "PSXN,23"), part="roll")
        yield from _marked(self._heading, _heading(fields[3], "PSXN,23"), part="heading")
        heave = _marked(self._heave, _heave(_optional(fields, 4), "PSXN,23", up=-1), part="heave")
        yield from _marked(self._roll, _pitch(fields[2], "PSXN,23"), heave, part="pitch and heave")


DECODERS: dict[str, Callable[[list[str]], Found]] = {
    "HDT": _hdt,
    "THS": _ths,
    "HDM": _hdm,
    "HDG": _hdg,
    "VHW": _vhw,
    "VBW": _vbw,
    "VTG": _vtg,
    "RMC": _rmc,
    "GGA": _gga,
    "GNS": _gns,
    "GLL": _gll,
    "OSD": _osd,
    "ZDA": _zda,
    "MWV": _mwv,
    "MWD": _mwd,
    "DPT": lambda fields: _sounding(fields[0], 1.0, _optional(fields, 1), "DPT"),
    "DBT": _dbt,
    "XDR": _xdr,
    "HRM": _hrm,
    "TSS1": _tss1,
    "PASHR": lambda fields: _shr(fields, "PASHR"),
    "SHR": lambda fields: _shr(fields, "SHR"),
    "PASHR,ATT": lambda fields: _ashtech(fields, "PASHR,ATT"),
    "PASHR,HPR": lambda fields: _ashtech(fields, "PASHR,HPR"),
    "PSAT,HPR": lambda fields: _hpr(fields[1:], "PSAT,HPR", ""),
    "HPR": lambda fields: _hpr(fields, "HPR", _FIXES.get(fields[4])),
    "PRDID": lambda fields: _without_heading(fields[1], fields[0], _optional(fields, 2), "PRDID"),
    "PFEC,GPatt": lambda fields: _without_heading(fields[3], fields[2], fields[1], "PFEC,GPatt"),
    "PIXSE,ATITUD": _ixblue_attitude,
    "PIXSE,HEAVE_": lambda fields: _heave(fields[3], "PIXSE,HEAVE_"),  # after surge and sway, as in PHLIN
    "PHLIN": lambda fields: _heave(fields[2], "PHLIN"),
    "PHTRO": lambda fields: _phtro(fields, "PHTRO"),
    "PHTRH": lambda fields: _phtro(fields, "PHTRH"),
    "PSGD,TRAINING": lambda _: iter([Training("PSGD,TRAINING")]),
}
