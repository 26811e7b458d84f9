"""A table of offsets, CSV or xlsx: half-breadths by station and waterline, or rows of x, y and z."""

import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

import numpy as np

from shipguide.base.constants import Floats
from shipguide.base.errors import InputError
from shipguide.formats.hulls.check import OVERALL_LENGTH_RANGE, Particulars, check_extent, check_hull
from shipguide.formats.hulls.shipx import POINTS_RANGE, SECTIONS_RANGE, faired
from shipguide.formats.tables.numbers import MISSING, looks_numeric, parse_number
from shipguide.formats.tables.sheet import Sheet, read_sheet
from shipguide.formats.tables.table import Column, Found, Table, table_of
from shipguide.formats.text import MEGABYTE
from shipguide.ship.hull import Hull
from shipguide.ship.slicing import section_offsets

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx")
MAX_OFFSETS_BYTES = 10 * MEGABYTE
MAX_OFFSETS = 200_000
LENGTH_UNITS = {"m": 1.0, "metres": 1.0, "meters": 1.0, "mm": 0.001, "cm": 0.01, "ft": 0.3048, "feet": 0.3048}

X = Column("x", "x from AP", "distance", "distance from AP", "from AP", "position", units=LENGTH_UNITS)
Y = Column("y", "half breadth", "half breadths", "half beam", "hb", "offset", units=LENGTH_UNITS)
Z = Column("z", "height", "waterline", "wl", "height above base", units=LENGTH_UNITS)

_STATION = re.compile(r"\b(stations?|stn?|sta|ord(inate)?s?|spant)(?![a-z])", re.IGNORECASE)
_LABEL = re.compile(r"(?i)([a-z]{0,10})[ .=_:]*?\s*([-+−]?\d[\d.,]*)\s*[(\[]?(mm|cm|m|ft)?[)\]]?\s*(wl)?")
_BASELINE = ("bl", "base", "baseline", "base line", "keel")
_OTHER_UNITS = {"in millimetres": 0.001, "in centimetres": 0.01, "in inches": 0.0254, "in feet": 0.3048}

Sections = dict[float, Floats]  # points (y, z) under their x


@dataclass(frozen=True)
class _Offsets:
    sections: Sections
    by_number: bool = False  # x may be a station's number


def read_offsets_table(
    path: Path,
    stated: Particulars,
    *,
    scale: float = 1.0,
    y_scale: float = 1.0,
    z_scale: float = 1.0,
    x_axis: Literal["forward", "aft"] = "forward",
    z_axis: Literal["up", "down"] = "up",
    x_offset_m: float = 0.0,
    z_offset_m: float = 0.0,
) -> Hull:
    """The hull in the table, scaled, turned and moved in that order, and checked against its particulars."""
    sheet = read_sheet(path, MAX_OFFSETS_BYTES)
    if len(sheet) > MAX_OFFSETS:
        raise InputError(f"{path}: has more than {MAX_OFFSETS:,} rows, which is the limit for offsets")
    if sheet.separator is None and re.search(r"\d, +\d", sheet.rows[len(sheet) // 2]):  # "3, 4" is no decimal comma
        sheet = replace(sheet, separator=",")
    offsets = _rows(sheet) or _grid(sheet)
    if not SECTIONS_RANGE[0] <= len(offsets.sections) <= SECTIONS_RANGE[1]:
        raise InputError(
            f"{path}: has {len(offsets.sections)} stations; a hull needs {SECTIONS_RANGE[0]} to {SECTIONS_RANGE[1]}, "
            "each with all its points at one x"
        )
    if not all(abs(x) < 1e7 and np.abs(line).max() < 1e7 for x, line in offsets.sections.items()):
        raise InputError(f"{path}: holds a number above ten million, which is no offset in any unit")
    along = np.array(list(offsets.sections))
    along = along * ((offsets.by_number and _station_spacing_m(along, stated)) or scale)
    x_m = along * (1 if x_axis == "forward" else -1) + x_offset_m
    factors = scale * np.array([y_scale, z_scale * (1 if z_axis == "up" else -1)])
    lines = [line * factors + [0.0, z_offset_m] for line in offsets.sections.values()]
    order = np.argsort(x_m)
    x_m, lines = x_m[order], [lines[n] for n in order]
    if np.diff(x_m).min() <= 1e-9 * np.ptp(x_m):
        raise InputError(f"{path}: two stations are at the same x")
    points = np.concatenate(lines)
    _check_units(path, float(np.ptp(x_m)), points, stated, (y_scale, z_scale))
    check_extent(path, np.r_[x_m[0], points.min(axis=0)], np.r_[x_m[-1], points.max(axis=0)], stated, scale)
    rows = [section_offsets(np.stack([line[:-1], line[1:]], axis=1), stated.depth_m) for line in lines]
    hull = faired(x_m, np.array([z for z, _ in rows]), np.array([y for _, y in rows]))
    check_hull(path, hull, stated)
    return hull


def _station_spacing_m(numbers: Floats, stated: Particulars) -> float | None:
    """Lines plans have 10 or 20 stations between the perpendiculars, and some beyond them."""
    fits = (count for count in (10, 20) if count in numbers and 0 in numbers and np.ptp(numbers) <= 1.2 * count)
    return next((stated.lpp_m / count for count in fits), None)


def _check_units(path: Path, length_m: float, points: Floats, stated: Particulars, scales: tuple[float, float]) -> None:
    """Name a column whose unit is not that of x. If x is wrong too, `check_extent` names that."""
    if not OVERALL_LENGTH_RANGE[0] <= length_m / stated.lpp_m <= OVERALL_LENGTH_RANGE[1]:
        return
    widest, height = float(np.abs(points[:, 0]).max()), float(np.ptp(points[:, 1]))
    half = stated.breadth_m / 2
    if abs(widest / half - 1) > 0.1:
        if abs(height / half - 1) < 0.03 and widest > stated.design_draught_m:
            raise InputError(f"{path}: y and z seem to be swapped: y must be the half-breadth and z the height")
        for unit, factor in {**_OTHER_UNITS, "whole breadths": 0.5}.items():
            if abs(widest * factor / half - 1) < 0.05:
                raise InputError(
                    f"{path}: the half-breadths reach {widest:g}, and breadth_m is {stated.breadth_m:g}. They seem "
                    f"to be {unit}: set y_scale = {factor * scales[0]:g} in [hull]."
                )
    if height > 2 * stated.depth_m:
        unit, factor = min(_OTHER_UNITS.items(), key=lambda each: abs(np.log(height * each[1] / stated.depth_m)))
        raise InputError(
            f"{path}: the heights span {height:g}, and depth_m is {stated.depth_m:g}. They seem to be {unit}: "
            f"set z_scale = {factor * scales[1]:g} in [hull]."
        )


def _rows(sheet: Sheet) -> _Offsets | None:
    """The layout with a point in each row, if it is that."""
    top = [sheet.cells(row) for row in range(min(len(sheet), 60))]
    named = any(any(map(Y.match, cells)) and any(map(Z.match, cells)) for cells in top)
    if not named and max(sum(map(looks_numeric, cells)) for cells in top) > 3:
        return None
    table = table_of(sheet, [X, Y, Z])
    station = None if table.find(X) else next((n for n, h in enumerate(table.headings) if _STATION.search(h)), None)
    if table.headings:
        columns = [table.require(X) if station is None else Found(station), table.require(Y), table.require(Z)]
    else:
        columns = [Found(n) for n in range(3)]
    x, y, z = (table.numbers(column) for column in columns)
    order = np.argsort(x, kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(x[order])) + 1)
    if len(groups) > SECTIONS_RANGE[1]:
        return _Offsets(dict.fromkeys(x.tolist(), np.zeros((2, 2))))
    return _Offsets({float(x[rows[0]]): _outline(table, rows, y, z) for rows in groups}, station is not None)


def _outline(table: Table, rows: np.ndarray, y: Floats, z: Floats) -> Floats:
    if len(rows) > POINTS_RANGE[1]:
        raise InputError(f"{table.place(int(rows[0]))}: this station has more than {POINTS_RANGE[1]} points")
    line = np.column_stack([y[rows], z[rows]])
    line = line[line[:, 0] >= 0] if line[:, 0].max() > 0 else line * [-1, 1]
    rises = np.diff(line[:, 1])
    if np.abs(rises).sum() > 1.5 * np.ptp(line[:, 1]):  # in no order along the outline
        line = line[np.lexsort((line[:, 0], line[:, 1]))]
    return np.vstack([line, line[-1:]])


def _label(cell: str, marks: str) -> float | None:
    """The number in a heading such as 2.5, "WL 2.5", "z = 2500 mm" or "St. 3"."""
    if cell.casefold() in _BASELINE:
        return 0.0
    found = _LABEL.fullmatch(cell[:40].strip())
    try:
        if looks_numeric(cell) or not found:
            return parse_number(cell, marks)
        return parse_number(found[2], marks) * LENGTH_UNITS[(found[3] or "m").lower()]
    except ValueError:
        return None


def _grid(sheet: Sheet) -> _Offsets:
    """Stations down and waterlines across, or the other way round."""
    rows = [row for row in range(len(sheet)) if not sheet.is_comment(row)]
    labels = ((row, [_label(cell, sheet.marks) for cell in sheet.cells(row)]) for row in rows[:60])
    head, across = next(((row, each) for row, each in labels if len(each) - each.count(None) > 3), (None, []))
    if head is None:
        raise InputError(f"{sheet.origin}: has neither columns x, y and z nor a row of waterline heights")
    headings = sheet.cells(head)
    first = max(next(n for n, value in enumerate(across) if value is not None), 1)
    columns = range(first, len(across))
    if len(columns) * len(rows) > MAX_OFFSETS:
        raise InputError(f"{sheet.origin}: has more than {MAX_OFFSETS:,} offsets, which is the limit")
    for n in columns:
        if across[n] is None:
            raise InputError(f"{sheet.place(head, n)}: '{headings[n][:40]}' is no height or position; give a number")
    key = next((n for n in range(first) if X.match(headings[n])), first - 1)
    body = [row for row in rows if row > head and sheet.cells(row) != headings]
    while body and not any(map(looks_numeric, sheet.cells(body[-1]))):  # remarks
        body.pop()
    if len(body) < 3:
        raise InputError(f"{sheet.place(head)}: fewer than three rows of offsets follow this row of headings")
    down = np.array([_row_label(sheet, row, key, len(across)) for row in body])
    stated_unit = X.match(headings[key]) or Z.match(headings[key])
    down = down * LENGTH_UNITS.get(stated_unit[1].lower() if stated_unit else "", 1.0)
    values = np.array([[_cell(sheet, row, n) for n in columns] for row in body])
    x, z = down, np.array(across[first:], float)
    named_down = _STATION.search(re.split(r"[/\\]", headings[key])[0] + " " + sheet.cells(body[0])[key])
    named_across = _STATION.search(headings[first]) or (not named_down and _STATION.search(headings[key]))
    stations_down = bool(named_down or X.match(headings[key])) or (
        not named_across and not Z.match(headings[key]) and np.ptp(x) >= np.ptp(z)
    )
    places = [[(row, n) for n in columns] for row in body]
    if not stations_down:
        x, z, values, places = z, x, values.T, [list(each) for each in zip(*places, strict=True)]
    for name, each in (("station", x), ("waterline", z)):
        if len(set(each)) < len(each) or np.abs(each).max() > 1e7:
            raise InputError(f"{sheet.origin}: a {name} is given twice or is out of range; check the headings")
    _refuse_holes(sheet, values[np.argsort(x)][:, np.argsort(z)], np.array(places)[np.argsort(x)][:, np.argsort(z)])
    sections = {float(at): _smooth(row[np.argsort(z)], np.sort(z)) for at, row in zip(x, values, strict=True)}
    return _Offsets(sections, bool(named_down or named_across or not stations_down))


def _row_label(sheet: Sheet, row: int, column: int, width: int) -> float:
    cells = sheet.cells(row)
    if len(cells) > width:
        raise InputError(f"{sheet.place(row)}: has {len(cells)} cells under {width} headings")
    value = _label(cells[column], sheet.marks) if column < len(cells) else None
    return sheet.number(row, column) if value is None else value


def _cell(sheet: Sheet, row: int, column: int) -> float:
    cells = sheet.cells(row)
    if column >= len(cells) or cells[column].casefold() in MISSING:
        return np.nan
    if not 0 <= (value := sheet.number(row, column)) < 1e7:
        raise InputError(f"{sheet.place(row, column)}: {value:g} is no half-breadth")
    return value


def _refuse_holes(sheet: Sheet, values: Floats, places: np.ndarray) -> None:
    """An empty cell means no hull there, which cannot be in the midst of the ship's side."""
    broad = values > 0.3 * np.nanmax(values, initial=0.0)
    holes = np.isnan(values)
    holes[:, 1:-1] &= broad[:, :-2] & broad[:, 2:]
    holes[:, [0, -1]] = False
    holes[1:-1] |= np.isnan(values[1:-1]) & broad[:-2] & broad[2:]
    for row, column in places[holes][:1]:
        raise InputError(f"{sheet.place(int(row), int(column))}: is empty, but the hull is broad on both sides of it")


def _smooth(half_breadths: Floats, heights: Floats) -> Floats:
    """A section through its offsets. Straight lines between waterlines would cut off the bilge."""
    from scipy.interpolate import PchipInterpolator  # slow to import

    known, solid = np.flatnonzero(~np.isnan(half_breadths)), np.flatnonzero(half_breadths > 0)
    if not len(solid):
        return np.array([[0.0, heights[0]], [0.0, heights[-1]]])
    first, last = max(solid[0] - 1, known[0]), known[-1]
    if first == last:  # only the top waterline touches it
        first, last = (last - 1, last) if last else (0, 1)
    z, y = heights[first : last + 1], np.nan_to_num(half_breadths[first : last + 1])
    fine = np.interp(np.linspace(0, len(z) - 1, 6 * len(z) - 5), np.arange(len(z)), z)
    return np.column_stack([PchipInterpolator(z, y)(fine), fine])
