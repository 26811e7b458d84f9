"""A forecast as a CSV or xlsx table, and NDBC's standard meteorological and wave summary tables."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

from shipguide.base.constants import Floats
from shipguide.base.errors import InputError
from shipguide.formats.forecasts import names
from shipguide.formats.forecasts.fields import LONGEST_PERIOD_S
from shipguide.formats.forecasts.names import Key
from shipguide.formats.forecasts.rows import RowSource
from shipguide.formats.forecasts.times import day_comes_first, parse_time, zone_offset
from shipguide.formats.tables.numbers import MISSING, parse_number
from shipguide.formats.tables.table import Column, Table, name_key, read_table
from shipguide.formats.text import MEGABYTE
from shipguide.sea.partitions import SWELL, TOTAL, WIND
from shipguide.sea.sampling import Sample, Source
from shipguide.sea.waves import HS_RANGE_M

MAX_BYTES = 50 * MEGABYTE

_POINTS = ["n", "nne", "ne", "ene", "e", "ese", "se", "sse", "s", "ssw", "sw", "wsw", "w", "wnw", "nw", "nnw"]
_NO_VALUE = MISSING | {"mm", "var", "vrb"}
_FILLS = (999.0, 9999.0, -99.0, -999.0, -9999.0, -32767.0, -32768.0, 999.9, -999.9, -99.9)
_ZONE = r"(?:utc|gmt)(?:\s*[-+−]\s*\d\d?(?::?\d\d)?)?"
_TIME_WORDS = {"time", "date", "datetime", "timestamp", "valid", "validtime", "validity", "dtg", "zeit", "datum"}
_TIME_FILLERS = {"utc", "gmt", "z", "index", "forecast", "and", "at", "for", "stamp", "iso", "local", "lt", "iso8601"}
_ISSUED = Column("issued", "issue time", "issued at", "issued utc", "run", "run time", "reference time", "base time")
_LAT = Column("latitude", "lat", "lat deg", "latitude deg", "lat n")
_LON = Column("longitude", "lon", "long", "lng", "lon deg", "longitude deg", "lon e")
_CALENDAR = (("yy", "yyyy", "year", "yr"), ("mm", "month", "mo"), ("dd", "day", "dy"), ("hh", "hour", "hr"))


class _Heading(Column):
    """Any heading that names a quantity of one kind. It helps to find the header."""

    def match(self, heading: str) -> tuple[int, str] | None:
        known = _meaning(heading)
        is_it = _is_time(heading) if self.name == "time" else known and names.units_for(known[0][1]).get(self.name)
        return (0, "") if is_it else None


@dataclass(frozen=True)
class _Quantity:
    index: int
    key: Key
    unit: str


def read(path: Path) -> Source:
    table = read_table(path, [*map(_Heading, ("time", "m", "s", "deg"))], max_bytes=MAX_BYTES)
    notes: list[str] = []
    quantities = _quantities(table)
    columns = {names.plain(each.key)[0]: _numbers(table, each, notes) for each in quantities}
    heights = np.array([column for (_, quantity), column in columns.items() if quantity == "hs"])
    rows = np.flatnonzero(np.isfinite(heights).any(axis=0)).tolist()
    if not rows:
        raise InputError(f"{table.sheet.origin}: has no row with a wave height")
    times, positions = _times(table, rows, notes), _positions(table, rows)
    found = table.find(_ISSUED)
    issued = _parsed(table, table.texts(found), rows, found.index, [])[0] if found else None
    figures = np.array(list(columns.values())).T[rows]

    def sample(row: int) -> Sample:
        values = {key: value for key, value in zip(columns, figures[row].tolist(), strict=True) if math.isfinite(value)}
        return Sample(values, notes=tuple(dict.fromkeys(notes)), issued=issued[row] if issued else None)

    kind = "NDBC table" if _is_ndbc(table) else "table"
    source = RowSource(table.sheet.origin, kind, times, positions, sample, len(rows))
    source.issued = max(issued) if issued else None
    for first, second in source.repeats:
        if not np.array_equal(figures[first], figures[second], equal_nan=True):
            if issued and issued[first] != issued[second]:
                raise InputError(f"{table.place(rows[second])}: repeats a time from another issue; keep one issue")
            cause = "the same time and place as" if times else "no time or place to tell it from"
            line = table.place(rows[first]).rpartition(": ")[2]
            raise InputError(f"{table.place(rows[second])}: has another sea but {cause} {line}")
    return source


def _is_ndbc(table: Table) -> bool:
    return any(heading.upper().startswith("WVHT") for heading in table.headings)


def _meaning(heading: str) -> tuple[Key, str] | None:
    """The quantity and the unit that a heading states."""
    stated = " ".join(re.findall(r"[(\[{]([^)\]}]*)", heading))
    bare = re.sub(r"[(\[{][^)\]}]*[)\]}]?", " ", heading)
    words, inside = names.words_of(bare), names.words_of(stated.replace("'", " ft "))
    hints = [word for word in inside if word in ("from", "to", "towards", "tz", "tp", "te", "peak", "mean")]
    if {"tz", "tp", "te"} & set(hints):
        words = [word for word in words if word not in ("period", "mean", "average", "peak", "zero", "crossing")]
    units = [word for word in inside if word not in (*hints, "true", "t", "n", "coming", "going", "hs", "hm0")]
    for count in (0, 1):
        name, unit = words[: len(words) - count], words[len(words) - count :]
        key = names.key_of(" ".join(name + hints)) or names.key_of(" ".join(name))
        if key and (not unit or unit[0] in names.units_for(key[1])):
            if {"to", "towards"} & set(hints):
                key = key[0], key[1].replace("from", "to")
            return key, " ".join(dict.fromkeys(unit or units))
    return None


def _quantities(table: Table) -> list[_Quantity]:
    found = {n: known for n, heading in enumerate(table.headings) if (known := _meaning(heading))}
    words = {n: set(names.words_of(table.headings[n])) for n in found}
    has_swell = any(key[0].startswith(SWELL) for key, _ in found.values())
    by_key: dict[Key, _Quantity] = {}
    # A plain "Direction" may be the wind's, so a heading that names the waves comes first.
    vague = {n for n in found if words[n] <= {"dir", "direction", "height", "period", "from", "deg", "m", "s", "h"}}
    for index in sorted(found, key=lambda n: n in vague):
        key, unit = found[index]
        if _is_ndbc(table) and "swh" in words[index]:
            key = SWELL, "hs"  # elsewhere SWH is the whole sea
        elif (
            has_swell
            and key[0] == TOTAL
            and "sea" in words[index]
            and not words[index] & {"total", "combined", "surface"}
        ):
            key = WIND, key[1]  # "sea and swell", as a deck log has them
        if index in vague and names.is_direction(key[1]) and index and index - 1 not in found:
            before = set(names.words_of(table.headings[index - 1]))
            if before & {"wind", "current"}:
                continue
        if (other := by_key.get(names.plain(key)[0])) is None:
            by_key[names.plain(key)[0]] = _Quantity(index, key, unit)
        elif other.key[1] == "period" and key[1] == "tp":
            by_key[key] = _Quantity(index, key, unit)
        elif key[1] != "period" and (index not in vague or other.index in vague):
            units = names.units_for(key[1])
            if units.get(unit) == units.get(other.unit):  # metres beside feet are one quantity twice
                both = f"columns {other.index + 1} and {index + 1} ({table.headings[index]})"
                raise InputError(f"{table.sheet.origin}: {both} give the same quantity; keep one")
    if not any(quantity == "hs" for _, quantity in by_key):
        present = f"its columns are {', '.join(table.headings)[:300]}" if table.headings else "it has no header row"
        raise InputError(f"{table.sheet.origin}: has no column of wave height, such as 'Hs [m]'; {present}")
    return list(by_key.values())


def _numbers(table: Table, column: _Quantity, notes: list[str]) -> Floats:
    quantity, heading = column.key[1], table.headings[column.index]
    units, is_direction = names.units_for(quantity), names.is_direction(quantity)
    if column.unit and column.unit not in units:
        raise InputError(
            f"{table.sheet.origin}: column {column.index + 1} ({heading}): the unit '{column.unit}' is not known; "
            f"use {'m, cm or ft' if quantity == 'hs' else 'deg or rad' if is_direction else 's'}"
        )
    highest = HS_RANGE_M[1] if quantity == "hs" else 360.0 if is_direction else LONGEST_PERIOD_S
    values, has_unit = np.full(len(table), np.nan), bool(column.unit)
    for row, cell in enumerate(table.texts(column.index)):
        text, factor = cell.casefold(), units.get(column.unit, 1.0)
        if text in _NO_VALUE:
            continue
        if is_direction and (point := _compass_deg(text)) is not None:
            values[row] = point
            continue
        suffix = re.search(r"(?<=[\d\s])([a-z]{1,7}|°t?|')$", text[-9:])
        if suffix and (unit := {"°": "deg", "°t": "deg", "'": "ft"}.get(suffix[0], suffix[0])) in units:
            text, factor, has_unit = text.removesuffix(suffix[0]), units[unit], True
        try:
            number = parse_number(text, table.sheet.marks)
        except ValueError as error:
            raise InputError(f"{table.place(row, column.index)}: {error}") from error
        if number in _FILLS or (not is_direction and number in (99.0, 99.9, 99.99) and factor > 0.01):
            continue
        values[row] = number * factor
        if not (-180.0 if is_direction else 0.0) <= values[row] <= highest + 1e-3:
            limit = f"{highest:g} {'m' if quantity == 'hs' else 'degrees' if is_direction else 's'}"
            raise InputError(f"{table.place(row, column.index)}: {cell[:40]} is not from 0 to {limit}")
    if not _is_ndbc(table):
        if quantity == "hs" and not has_unit:
            notes.append(f"Column '{heading}' states no unit: it is taken as metres.")
        if quantity == "period":
            notes.append(f"Column '{heading}' does not say which period it is: it is taken as the peak period.")
        if quantity.endswith("to"):
            notes.append(f"Column '{heading}' is where the waves go: it is turned by 180°.")
        elif is_direction and "from" not in names.words_of(heading):
            notes.append(f"Column '{heading}' states no convention: it is taken as where the waves come from, true.")
    if quantity != "hs" and not is_direction:
        values[values == 0] = np.nan
    return (values + names.plain(column.key)[1]) % 360.0 if is_direction else values


def _compass_deg(text: str) -> float | None:
    for word in ("north", "south", "east", "west"):
        text = text.replace(word, word[0])
    text = re.sub(r"[-\s]|(er|')?ly$", "", text)
    return 22.5 * _POINTS.index(text) if text in _POINTS else None


def _is_time(heading: str) -> bool:
    words = set(names.words_of(re.sub(rf"[(\[].*|{_ZONE}", " ", heading, flags=re.IGNORECASE))) - _TIME_FILLERS
    return words <= _TIME_WORDS if words else bool(re.fullmatch(_ZONE, heading, re.IGNORECASE))


def _times(table: Table, rows: list[int], notes: list[str]) -> list[datetime] | None:
    keys = [name_key(re.sub(r"[(\[].*", "", heading)) for heading in table.headings]
    calendar = [next((n for n, key in enumerate(keys) if key in spellings), -1) for spellings in _CALENDAR]
    stamps = [n for n, heading in enumerate(table.headings) if _is_time(heading)]
    if min(calendar) >= 0:
        minutes = [n for n, key in enumerate(keys) if key in ("mm", "mn", "min", "minute") and n > calendar[3]]
        parts = [table.texts(n) for n in calendar] + [table.texts(minutes[0]) if minutes else ["0"] * len(table)]
        cells = [
            f"{'19' if len(y) == 2 and y >= '70' else '20' if len(y) == 2 else ''}{y}-{m}-{d} {h}:{mn:0>2}"
            for y, m, d, h, mn in zip(*parts, strict=True)
        ]
        stamps = calendar
    elif stamps:
        stamps += [calendar[3]] * (calendar[3] >= 0)
        stamps.sort(key=lambda n: not re.search("utc|gmt", table.headings[n], re.IGNORECASE))
        texts = {n: table.texts(n) for n in stamps}
        clocks = [n for n in stamps if re.fullmatch(r"\d{1,4}([:.h]\d\d){0,2}\s*[a-zA-Z]{0,3}", texts[n][rows[0]])]
        dated = [n for n in stamps if n not in clocks] or stamps
        stamps, cells = dated[:1], texts[dated[0]]
        if clocks and dated[0] not in clocks and not any(re.search("[1-9].?:|:.?[1-9]", cell) for cell in cells):
            stamps += clocks[:1]
            days = [re.sub(r"[T ]00:00(:00)?$", "", cell) for cell in cells]
            cells = [f"{day} {clock}" for day, clock in zip(days, texts[clocks[0]], strict=True)]
    elif re.match(r"\d{4}-\d\d-\d\d", table.texts(0)[rows[0]]):
        stamps, cells = [0], table.texts(0)
    else:
        notes.append("The file states no time: it is taken to hold at any time.")
        return None
    times, zoned = _parsed(table, cells, rows, stamps[0], stamps)
    if not zoned and not _is_ndbc(table):
        notes.append("The times state no zone: they are taken as UTC.")
    return times


def _parsed(
    table: Table, cells: Sequence[str], rows: list[int], index: int, stamps: list[int]
) -> tuple[list[datetime], bool]:
    """The times, and whether all state their zone."""
    heading = " ".join(table.headings[n] for n in stamps or [index])
    stated = re.search(_ZONE, heading, re.IGNORECASE)
    offset = zone_offset(re.sub(r"\s", "", stated[0])) if stated else _title_offset(table)
    is_local = offset is None and {"local", "lt", "cet", "cest", "est", "edt", "pst", "pdt"} & {
        *names.words_of(heading)
    }
    day_first, times, zoned = day_comes_first(cells[row] for row in rows), [], True
    for row in rows:
        try:
            time, has_zone = parse_time(cells[row], day_first, offset or timedelta())
        except ValueError as error:
            raise InputError(f"{table.place(row, index)}: {error}") from error
        if is_local and not has_zone:
            raise InputError(f"{table.place(row, index)}: is local time; state the zone, as in 'Time (UTC+2)'")
        times.append(time)
        zoned &= has_zone or offset is not None
    return times, zoned


def _title_offset(table: Table) -> timedelta | None:
    """Open-Meteo writes the zone above the table."""
    for line, below in zip(table.titles, table.titles[1:], strict=False):
        figures = dict(zip(line.split(), below.split(), strict=False))
        if re.fullmatch(r"-?\d{1,5}", seconds := figures.get("utc_offset_seconds", "")):
            return timedelta(seconds=int(seconds))
    stated = re.search(rf"(?:times?|zone)\W+(?:are\W+)?(?:in\W+)?({_ZONE})", " ".join(table.titles), re.IGNORECASE)
    return zone_offset(re.sub(r"\s", "", stated[1])) if stated else None


def _positions(table: Table, rows: list[int]) -> Floats | None:
    lat, lon = table.find(_LAT), table.find(_LON)
    if lat is None and lon is None:
        return None
    positions = np.empty((len(rows), 2))
    for axis, (column, letters, limit) in enumerate(((_LAT, "NS", 90), (_LON, "EW", 360))):
        found = table.require(column)
        cells, sign = table.texts(found), -1 if name_key(found.unit).upper().removeprefix("DEG") == letters[1] else 1
        for n, row in enumerate(rows):
            try:
                positions[n, axis] = sign * degrees_of(cells[row], letters, limit)
            except ValueError as error:
                raise InputError(f"{table.place(row, found)}: {error}") from error
    return positions


def degrees_of(cell: str, letters: str, limit: float) -> float:
    """Decimal degrees, or degrees and minutes with a hemisphere: 36°30.5'N."""
    text = cell[:40].upper().replace("−", "-").replace(",", ".").strip("' ")
    number = r"((?:\d+(?:\.\d*)?|\.\d+)(?:E[-+]?\d\d?)?)"
    form = rf"([-+{letters}]?)\s*{number}(?:[-°º\s]+{number}(?:['′’\s]+{number})?)?[°º'′’\"″\s]*([{letters}]?)"
    match = re.fullmatch(form, text)
    if match and not (match[1] and match[5]):
        degrees, minutes, seconds = (float(each or 0) for each in match.groups()[1:4])
        if max(minutes, seconds) < 60 and (value := degrees + minutes / 60 + seconds / 3600) <= limit:
            return -value if (match[1] or match[5]) in ("-", letters[1]) else value
    raise ValueError(f"'{cell[:40]}' is not a {'latitude' if letters == 'NS' else 'longitude'}")
