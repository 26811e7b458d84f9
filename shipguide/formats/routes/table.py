"""A route as a CSV or xlsx table, one waypoint to a row. Whatever is not used is named."""

import re
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from shipguide.base.errors import InputError, require_range
from shipguide.formats.routes import values
from shipguide.formats.routes.columns import (
    ETA,
    ETA_DATE,
    ETD,
    ETD_DATE,
    LAT,
    LEG,
    LON,
    NAME,
    PERHAPS_LEG,
    SPEED,
    SPEED_UNIT,
    SPEED_UNITS,
    STAY,
    bears_on_passage,
)
from shipguide.formats.routes.layout import waypoint_table
from shipguide.formats.routes.schedule import scheduled
from shipguide.formats.routes.titles import is_furuno, with_titles
from shipguide.formats.tables.numbers import parse_number
from shipguide.formats.tables.sheet import member_sheet
from shipguide.formats.tables.table import Column, Found, Table, name_key
from shipguide.formats.tables.zones import Zones
from shipguide.formats.text import Member, is_in_code_page, read_member
from shipguide.guidance.voyage.route import Route, Waypoint


def table_route(path: Path, max_bytes: int) -> Route:
    return scheduled(member_route(read_member(path, max_bytes)))


def member_route(member: Member) -> Route:
    """Its times are not yet `scheduled`."""
    table = waypoint_table(member_sheet(member))
    route = with_titles(route_in(table, legs_lead_from=is_furuno(table)), table)
    if not all(point.name.isascii() for point in route.waypoints) and is_in_code_page(member.data):
        note = "The file is not Unicode, so names are read as Western European. If garbled, save it as UTF-8."
        return replace(route, assumed=(*route.assumed, note))
    return route


def route_in(table: Table, *, legs_lead_from: bool = False, what: str = "table") -> Route:
    """A row's leg and speed lead to its waypoint, unless only the last row lacks them, or the format is known."""
    values.require_count(len(table), table.sheet.origin)
    read = _Reader(table)
    lats, lons, names = read.coordinates(LAT, "NS"), read.coordinates(LON, "EW"), read.names()
    kinds, speeds = read.kinds(), read.speeds()
    if not any(kinds):
        read.assumed.add(f"The {what} states no kind of leg: all are taken as rhumb lines.")
    shift = 0
    if (speeds[0] and not speeds[-1]) or (kinds[0] and not kinds[-1]):
        read.assumed.add("The last row has no leg, so each row's speed and kind of leg are those from its waypoint on.")
        shift = 1
    elif any(cells[0] and len(set(cells)) > 1 for cells in (speeds, kinds)):
        shift = int(legs_lead_from)
        way = "from" if shift else "to"
        read.assumed.add(f"Each row's speed and kind of leg are taken as those that lead {way} its waypoint.")
    if shift:
        speeds, kinds = [None, *speeds[:-1]], ["", *kinds[:-1]]
    etas, etds, stays = read.times(ETA, ETA_DATE), read.times(ETD, ETD_DATE), read.stays()
    waypoints = []
    for row, (eta, etd) in enumerate(zip(etas, etds, strict=True)):
        place, of_leg = table.place(row), table.place(max(row - shift, 0))
        leg = (values.is_great_circle(kinds[row], of_leg), values.speed_kn(speeds[row], of_leg))
        stay_h = stays[row] or values.stay_h(None, eta, etd, place)
        waypoints.append(Waypoint(*values.position(lats[row], lons[row], place), names[row], *leg, eta, etd, stay_h))
    unused = read.unused()
    return Route("", tuple(waypoints), (*sorted(read.assumed), *table.unread_rows()), unused)


class _Reader:
    """The columns of a table, with a record of which were used and what was assumed."""

    def __init__(self, table: Table) -> None:
        self._table, self._zones, self._used, self.assumed = table, Zones(table), set[int](), set[str]()

    def _cells(self, found: Found | None) -> list[str]:
        if found is None:
            return [""] * len(self._table)
        self._used.add(found.index)
        return ["" if values.is_blank(cell) else cell for cell in self._table.texts(found)]

    def names(self) -> list[str]:
        table = self._table
        if hashed := [str(table.sheet.lines[row]) for row in table.rows if table.sheet.is_comment(row)]:
            self.assumed.add(f"A row that begins with # and a number is a waypoint, not a comment: line {hashed[0]}.")
        found = table.find(NAME)
        self._used |= {found.index} if found else set()
        return table.texts(found) if found else self._cells(None)

    def coordinates(self, column: Column, hemispheres: str) -> list[str]:
        """Chart systems spread degrees, minutes and hemisphere over columns, and a heading may name the hemisphere."""
        table, found = self._table, self._table.require(column)
        if name_key(found.unit) in ("rad", "radians"):
            raise InputError(f"{table.sheet.origin}: the {column.name} is in radians; give it in degrees")
        parts = [self._cells(found)]
        for index in range(found.index + 1, found.index + 4):
            cells, heading = table.texts(index), name_key("".join(table.headings[index : index + 1]))
            is_side = any(cells) and all(cell.upper() in ("", *hemispheres) for cell in cells)
            is_part = re.fullmatch(r"((lat|lon|long|latitude|longitude)?(min|sec)(ute|ond)?s?)?", heading)
            if not is_side and (not is_part or any(cell[-1:].isalpha() for cell in parts[-1])):
                break
            parts.append(self._cells(Found(index)))
            if is_side:
                break
        side = name_key(found.unit).upper().removeprefix("DEG")
        joined = [" ".join(cells).strip().removeprefix("'") for cells in zip(*parts, strict=True)]
        return [f"{text} {side}" if side == hemispheres[1] and not text[-1:].isalpha() else text for text in joined]

    def kinds(self) -> list[str]:
        table = self._table
        if not (found := table.find(LEG)):  # under another heading, or none, the cells may show it
            for index in table.unread_columns(self._used):
                keys = [name_key(cell) for cell in table.texts(index) if not values.is_blank(cell)]
                is_named = index < table.width and PERHAPS_LEG.match(table.headings[index])
                if keys and (any if is_named else all)(key and key in values.KINDS_OF_LEG for key in keys):
                    return self._cells(Found(index))
        return self._cells(found)

    def speeds(self) -> list[float | None]:
        found, speeds = self._table.find(SPEED), list[float | None]()
        units = self._cells(found and self._table.find(SPEED_UNIT))
        for row, (cell, unit) in enumerate(zip(self._cells(found), units, strict=True)):
            place = self._table.place(row, found)
            figure, factor = values.split_unit(cell, SPEED_UNITS, place)
            if cell and unit and factor is None:
                factor = values.split_unit(f"1 {unit}", SPEED_UNITS, place)[1]
            speeds.append((factor or found.factor) * self._number(figure, row, found) if found and cell else None)
        return speeds

    def stays(self) -> list[float]:
        found, hours = self._table.find(STAY), []
        for row, cell in enumerate(self._cells(found)):
            place = self._table.place(row, found)
            if found and cell and not re.search(r"[:P]|\..*\.|\d ?[dhms]", cell, re.IGNORECASE):
                hours.append(found.factor * self._number(cell, row, found))
                require_range(f"{place}: the stay", hours[-1], 0.0, values.MAX_STAY_H, "hours")
                self.assumed |= (
                    {"The stays state no unit: hours are assumed."} if hours[-1] and not found.unit else set()
                )
            else:
                hours.append(values.stay_h(cell, None, None, place))
        return hours

    def _number(self, cell: str, row: int, found: Found | None) -> float:
        try:
            return parse_number(cell, self._table.sheet.marks)
        except ValueError as error:
            raise InputError(f"{self._table.place(row, found)}: {error}") from error

    def times(self, column: Column, of_dates: Column) -> list[datetime | None]:
        table = self._table
        found, date = table.find(column), table.find(of_dates)
        if found is None and date and date.index not in self._used and re.search(r"\d:\d", "".join(table.texts(date))):
            found, date = date, None  # it holds the hour too
        cells = ["" if _is_nothing(cell) else cell for cell in self._cells(found)]
        if found is None or not any(cells):
            return [None] * len(table)
        if date and any(0 < len(cell) < 12 for cell in cells):
            pairs = zip(self._cells(date), cells, strict=True)
            cells = [f"{day.removesuffix('T00:00:00')} {cell}" if 0 < len(cell) < 12 else cell for day, cell in pairs]
        times, is_zoned = self._zones.times(cells, found.index)
        self.assumed |= self._zones.notes if is_zoned else {values.NO_ZONE}
        return times

    def unused(self) -> tuple[str, ...]:
        """The columns of no bearing. Those that may have some are warned of."""
        table, idle, bearing = self._table, list[str](), list[str]()
        for index, name in table.unread_columns(self._used | self._zones.columns).items():
            cells = [cell for cell in table.texts(index) if not values.is_blank(cell) and not _is_nothing(cell)]
            is_nameless = not "".join(table.headings[index : index + 1])
            is_dated = any(re.search(r"\d{4}-\d\d-\d\d|\d[./]\d\d?[./]\d{4}", cell) for cell in cells)
            is_one_route = "route" in name.lower() and len(set(cells)) == 1
            may_bear = (is_nameless and index > 0) or is_dated or (bears_on_passage(name) and not is_one_route)
            (bearing if cells and may_bear else idle).append(name[:40])
        self.assumed.update(values.unused_notes(bearing))
        return tuple(idle)


def _is_nothing(cell: str) -> bool:
    """Chart systems write 0 for no time."""
    with suppress(ValueError):
        return len(cell) != 4 and float(cell) == 0  # 0000 is midnight
    return False
