"""Finding the waypoints in a sheet: under headings, or else by the hemispheres of their positions."""

import re
from dataclasses import replace

import numpy as np

from shipguide.base.errors import InputError
from shipguide.formats.routes import values
from shipguide.formats.routes.columns import LAT, LEG, LON, NAME, SPEED
from shipguide.formats.tables.sheet import Sheet, sheet_of_cells
from shipguide.formats.tables.table import Table, table_of

MAX_COLUMNS = 100

_ANGLE = r"\d[\d .,:°º'′\"″-]{0,24}"
_BOTH = re.compile(rf"({_ANGLE}[NS])[ ,/;-]*({_ANGLE}[EW])|([NS] ?{_ANGLE}?)[ ,/;]*([EW] ?{_ANGLE})", re.IGNORECASE)
_PART = re.compile(rf"(?:{_ANGLE})?([NSEW]?)|([NSEW]) ?{_ANGLE}", re.IGNORECASE)


def waypoint_table(sheet: Sheet) -> Table:
    """It has the columns `LAT` and `LON`, and no row with a position is lost as a title or a footer."""
    values.require_count(len(sheet) // 3, sheet.origin)  # before any work; rows of remarks may be many
    if any(len(sheet.cells(row)) > MAX_COLUMNS for row in range(len(sheet))):
        raise InputError(f"{sheet.origin}: has more than {MAX_COLUMNS} columns, which is the limit for a route")
    try:
        table = table_of(sheet, [LAT, LON, NAME, LEG, SPEED])
        lat, lon = table.require(LAT).index, table.require(LON).index
    except InputError:
        if found := _by_hemispheres(sheet):
            return found
        raise
    if sheet.separator is None and len(sheet.cells(table.rows[0])) > table.width:  # "48 00.0 N" is three words
        return _by_hemispheres(sheet) or table

    def is_waypoint(row: int) -> bool:
        cells = [*sheet.cells(row), *[""] * (max(lat, lon) + 1)]
        return not sheet.is_comment(row) and all(re.search(r"\d", cells[n]) for n in (lat, lon))

    # A waypoint may be called "Total" or "Mean", and the last may lack what the others have.
    kept = [row for row in table.skipped if is_waypoint(row) and not _sums_up(table, row, (lat, lon))]
    rows = sorted({*table.rows, *kept})
    rows = [row for row in rows if is_waypoint(row) or not _is_no_waypoint(sheet.cells(row), lat, lon)]
    if not rows:
        raise InputError(f"{sheet.origin}: has no row with a position")
    skipped = sorted({*table.rows, *table.skipped} - set(rows))
    return replace(
        table, rows=rows, skipped=[row for row in skipped if not all(map(values.is_blank, sheet.cells(row)))]
    )


def _sums_up(table: Table, row: int, columns: tuple[int, int]) -> bool:
    """Whether a row holds the sums or the means of these columns, as a spreadsheet's last may."""
    try:
        pairs = [(table.sheet.number(row, n), table.numbers(n)) for n in columns]
    except InputError:
        return False
    return any(all(abs(stated - of(cells)) < 0.06 for stated, cells in pairs) for of in (np.sum, np.mean))


def _is_no_waypoint(cells: list[str], lat: int, lon: int) -> bool:
    """Dashes for units, or a total. A waypoint that lacks its position is refused later."""
    filled = [cell for cell in cells if not values.is_blank(cell)]
    has_position = any(not values.is_blank(cell) for cell in (*cells[lat : lat + 1], *cells[lon : lon + 1]))
    return not filled or (not has_position and filled[0].lower().startswith(("total", "subtotal", "sum ")))


def _by_hemispheres(sheet: Sheet) -> Table | None:
    """The table with each position in two cells, if two rows or more show one by N or S and then E or W."""
    split = {
        row: parts for row in range(len(sheet)) if not sheet.is_comment(row) and (parts := _split(sheet.cells(row)))
    }
    if len(split) < 2:
        return None
    first, last = min(split), max(split)
    for row in range(len(sheet)):
        is_like = any(re.search(r"\d ?['′]? ?[NSEW]\b|\b[NSEW] ?\d", cell) for cell in sheet.cells(row))
        if row not in split and not sheet.is_comment(row) and (first < row < last or (is_like and row >= first - 1)):
            raise InputError(f"{sheet.place(row)}: has no position such as 48 00.0N 029 00.0W")
    before, _, _, after = split[first]
    above = sheet.cells(first - 1) if first and sheet.separator else []
    has_header = len(above) >= len(sheet.cells(first)) and not any(re.match(r"\d", cell) for cell in above)
    has_header = has_header and all(len(parts[0]) == len(before) for parts in split.values())
    width = len(sheet.cells(first)) - len(before) - len(after)
    headings = [*above[: len(before)], "Lat", "Lon", *above[len(before) + width :]] if has_header else []
    cells = [
        [*(parts[0] if has_header else [" ".join(parts[0])]), *parts[1:3], *parts[3]]
        if (parts := split.get(row))
        else sheet.cells(row)
        for row in range(len(sheet))
    ]
    parted = sheet_of_cells(sheet.origin, cells)
    parted = replace(sheet, rows=parted.rows, separator=parted.separator)
    titles = tuple(" ".join(sheet.cells(row)) for row in range(first - has_header))
    skipped = [row for row in range(first, len(sheet)) if row not in split]
    headings = headings or ["Name", "Lat", "Lon"]
    return Table(parted, tuple(headings), len(headings), list(split), titles, (), skipped)


def _split(cells: list[str]) -> tuple[list[str], str, str, list[str]] | None:
    """The cells before the position, its latitude and longitude, and the cells after it."""
    for n, cell in enumerate(cells):
        if both := _BOTH.fullmatch(cell):
            lat, lon = (each for each in both.groups() if each)
            return cells[:n], lat.strip(" ,"), lon, cells[n + 1 :]
    sides = "".join(
        (found[1] or found[2] or "0").upper() if (found := _PART.fullmatch(cell)) else "x" for cell in cells
    )
    # A longitude takes as many cells as its latitude, which tells a waypoint's number from its degrees.
    for form in ("(0{%d}[NS])(0{%d}[EW])", "([NS]0{%d})([EW]0{%d})"):
        for count in range(4):
            if found := re.search(form % (count, count), sides):
                lat, lon = (" ".join(cells[slice(*found.span(n))]) for n in (1, 2))
                if re.search(r"\d", lat) and re.search(r"\d", lon):
                    return cells[: found.start()], lat, lon, cells[found.end() :]
    return None
