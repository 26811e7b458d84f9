"""A route as a CSV or xlsx table, one waypoint to a row. A row's leg and speed are those that lead to it."""

import math
import re
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path

from shipguide.base.constants import KNOT
from shipguide.base.errors import InputError
from shipguide.formats.forecasts.times import day_comes_first, parse_time, zone_offset
from shipguide.formats.routes import values
from shipguide.formats.tables.numbers import MISSING
from shipguide.formats.tables.table import Column, Table, name_key, read_table
from shipguide.formats.text import read_bytes
from shipguide.guidance.voyage.route import Route, Waypoint


def _spellings(names: str, endings: str) -> list[str]:
    return [f"{name} {ending}".strip() for ending in ("", *endings.split()) for name in names.split(",")]


LAT = Column(*_spellings("latitude,lat,breite", "deg degrees dd n"))
LON = Column(*_spellings("longitude,lon,long,lng,länge", "deg degrees dd e"))
NAME = Column("name", "waypoint name", "wp name", "wpt name", "waypoint", "wp", "wpt")
LEG = Column("leg type", "geometry", "geometry type", "sailing", "sail", "rl/gc", "gc/rl")
SPEED = Column(
    *("speed", "planned speed", "plan speed", "leg speed", "spd", "stw", "sog"),
    units={"kn": 1.0, "kt": 1.0, "kts": 1.0, "knots": 1.0, "m/s": 1 / KNOT, "km/h": 1 / 1.852},
)
ETA = Column(*_spellings("eta,arrival,date time,time,timestamp", "utc gmt"))
ETD = Column(*_spellings("etd,departure", "utc gmt"))
_DATE = Column("date", "date utc")
_PERHAPS_LEG = Column("leg", "type", "track")  # which may as well hold numbers or remarks


def table_route(path: Path, max_bytes: int) -> Route:
    table = read_table(path, [LAT, LON, NAME, LEG, SPEED], max_bytes=max_bytes)
    if all(cell.casefold() in MISSING for cell in table.sheet.cells(table.rows[0])):  # dashes for units
        table = replace(table, rows=table.rows[1:])
    values.require_count(len(table), table.sheet.origin)
    assumed, blank = set[str](), [""] * len(table)
    lats, lons = _coordinates(table, LAT, "NS"), _coordinates(table, LON, "EW")
    names = table.texts(found) if (found := table.find(NAME)) else blank
    if not "".join(names).isascii() and _is_legacy(read_bytes(path, max_bytes)):
        assumed.add("The file is not Unicode, so names are read as Western European. If garbled, save it as UTF-8.")
    if not (found := table.find(LEG)) and (found := table.find(_PERHAPS_LEG)):
        found = found if values.KINDS_OF_LEG.keys() & set(map(name_key, table.texts(found))) - {""} else None
    kinds = ["" if cell.casefold() in MISSING else cell for cell in table.texts(found)] if found else blank
    if not found:
        assumed.add("The table states no kind of leg: all are taken as rhumb lines.")
    speeds: list[float | None] = [None] * len(table)
    if found := table.find(SPEED):
        speeds = [None if math.isnan(each) else each for each in table.numbers(found, allow_missing=True).tolist()]
    if (speeds[0] and not speeds[-1]) or (kinds[0] and not kinds[-1]):
        assumed.add("The last row has no leg, so each row's speed and kind of leg are those from its waypoint on.")
        speeds, kinds, shift = [None, *speeds[:-1]], ["", *kinds[:-1]], 1
    else:
        shift = 0
        if any(cells[0] and len(set(cells)) > 1 for cells in (speeds, kinds)):
            assumed.add("Each row's speed and kind of leg are taken as those that lead to its waypoint.")
    etas, etds = _times(table, ETA, assumed), _times(table, ETD, assumed)
    waypoints = []
    for row, (eta, etd) in enumerate(zip(etas, etds, strict=True)):
        place, of_leg = table.place(row), table.place(max(row - shift, 0))
        leg = (values.is_great_circle(kinds[row], of_leg), values.speed_kn(speeds[row], of_leg))
        stay_h = values.stay_h(None, eta, etd, place)
        waypoints.append(Waypoint(*values.position(lats[row], lons[row], place), names[row], *leg, eta, etd, stay_h))
    return Route("", tuple(waypoints), tuple(sorted(assumed)))


def _is_legacy(data: bytes) -> bool:
    """Text in a code page. UTF-16 and workbooks have zero bytes."""
    return b"\0" not in data and "\ufffd" in data.decode(errors="replace")


def _coordinates(table: Table, column: Column, hemispheres: str) -> list[str]:
    """Chart systems spread degrees, minutes and hemisphere over columns, and a heading may name the hemisphere."""
    found = table.require(column)
    if name_key(found.unit) in ("rad", "radians"):
        raise InputError(f"{table.sheet.origin}: the {column.name} is in radians; give it in degrees")
    parts = [table.texts(found)]
    for index in range(found.index + 1, found.index + 4):
        cells, heading = table.texts(index), name_key("".join(table.headings[index : index + 1]))
        if all(len(cell) == 1 and cell.upper() in hemispheres for cell in cells):
            parts.append(cells)
            break
        if not re.fullmatch(r"((lat|lon|long|latitude|longitude)?(min|sec)(ute|ond)?s?)?", heading):
            break
        parts.append(cells)
    side = name_key(found.unit).upper().removeprefix("DEG")
    joined = [" ".join(cells).strip().removeprefix("'") for cells in zip(*parts, strict=True)]
    return [f"{text} {side}" if side == hemispheres[1] and not text[-1:].isalpha() else text for text in joined]


def _times(table: Table, column: Column, assumed: set[str]) -> list[datetime | None]:
    if not (found := table.find(column)):
        return [None] * len(table)
    cells, heading = table.texts(found), table.headings[found.index]
    if date := table.find(_DATE):
        pairs = zip(table.texts(date), cells, strict=True)
        cells = [f"{day.removesuffix('T00:00:00')} {cell}" if 0 < len(cell) < 12 else cell for day, cell in pairs]
    zone = re.search(r"(utc|gmt)(\s*[-+−]\s*\d\d?(:?\d\d)?)?", heading, re.IGNORECASE)
    offset = zone_offset(zone[0].replace(" ", "")) if zone else None
    is_local = offset is None and name_key(found.unit) in ("local", "lt", "localtime")
    day_first, times = day_comes_first(cells), list[datetime | None]()
    for row, cell in enumerate(cells):
        if cell.casefold() in MISSING:
            times.append(None)
            continue
        try:
            time, has_zone = parse_time(cell, day_first, offset or timedelta())
        except ValueError as error:
            raise InputError(f"{table.place(row, found)}: {error}") from error
        if is_local and not has_zone:
            raise InputError(f"{table.place(row, found)}: is local time; state the zone, as in 'ETA (UTC+2)'")
        if offset is None and not has_zone:
            assumed.add(values.NO_ZONE)
        times.append(time)
    return times
