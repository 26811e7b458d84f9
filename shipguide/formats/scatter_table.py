"""A user's wave scatter table: a row of periods, then a row for each Hs, or the reverse if the corner says so."""

import re
from pathlib import Path

import numpy as np

from shipguide.base.errors import InputError
from shipguide.formats.tables.numbers import looks_numeric, parse_number
from shipguide.formats.tables.sheet import Sheet, read_sheet
from shipguide.formats.tables.table import TOTAL, name_key
from shipguide.formats.text import MEGABYTE
from shipguide.sea.climate import CLIMATES, NORTH_ATLANTIC, Climate
from shipguide.sea.scatter import ScatterTable

MAX_SCATTER_BYTES = 2 * MEGABYTE

_NAMES = {name_key(name): each for name, each in CLIMATES.items()} | {"northatlanticrev1": NORTH_ATLANTIC}
_PERIODS = {
    "Tz": r"T_?z|T_?m?02|zero[- ](?:up-?)?crossing",
    "T1": r"T_?1|T_?m?01",
    "T0m1": r"T_?0m1|T_?m-1,?0|T_?m10|T_?e|energy period",
    "Tp": r"T_?p|peak period",
}
_EMPTY = ("", "-", "–", "—")  # "n/a" is unknown, not zero
_HEIGHT = r"H_?s|H_?m0|SWH|(?:significant )?(?:wave )?height"
_CLASS = re.compile(r"(\d[\d.,]*)\s*(?:[-–]|to)\s*(\d[\d.,]*)")


def read_climate(name: str | Path) -> Climate:
    """A built-in climate by its name, or the table in a file."""
    if isinstance(name, str) and name_key(name) in _NAMES:
        return _NAMES[name_key(name)]
    if not Path(name).suffix and not Path(name).exists():
        raise InputError(f"the climate '{name}' is neither a file nor one of {', '.join(CLIMATES)}")
    return read_scatter_table(Path(name))


def read_scatter_table(path: Path) -> Climate:
    """The corner cell or a title must name the period. Classes are centres or ranges; totals are left out."""
    sheet = read_sheet(path, MAX_SCATTER_BYTES)
    rows = [row for row in range(len(sheet)) if not sheet.is_comment(row)]
    head = next((row for row in rows if sum(map(_is_class, sheet.cells(row))) >= 2), None)
    if head is None:
        raise InputError(f"{sheet.origin}: has no row of periods, such as Hs/Tz, 4.5, 5.5, 6.5")
    cells = sheet.cells(head)
    columns = [n for n, cell in enumerate(cells) if _is_class(cell)]
    for n in range(columns[0], len(cells)):
        if n not in columns and not (n > columns[-1] and TOTAL.fullmatch(cells[n])):
            raise InputError(f"{sheet.place(head, n)}: '{cells[n]}' is neither a class's centre nor a range like 4-5")
    if columns[0] == 0:
        raise InputError(
            f"{sheet.place(head)}: a row of periods must come before these numbers, with a corner cell and then "
            "a number in every cell, such as Hs/Tz, 4.5, 5.5"
        )
    corner = " ".join(cells[: columns[0]])
    titles = " ".join(" ".join(sheet.cells(row)) for row in range(head))
    across = [_centre(sheet, head, n) for n in columns]
    label = 0 if sheet.separator is None else columns[0] - 1
    down, counts = _body(sheet, [row for row in rows if row > head], label, len(columns), len(cells) - columns[0])
    if re.search(r"\b(ft|feet)\b", f"{corner} {titles}", re.IGNORECASE):
        raise InputError(f"{sheet.place(head)}: the wave heights must be in metres, not feet")
    period = _period(corner, titles, sheet.place(head))
    first, height = _find(_PERIODS[period], corner), _find(_HEIGHT, corner)
    if first and height and first.start() < height.start():
        down, across, counts = across, down, np.transpose(counts).tolist()
    ordered = np.array(counts)[np.argsort(down)][:, np.argsort(across)].tolist()
    try:
        table = ScatterTable(tuple(sorted(down)), tuple(sorted(across)), tuple(map(tuple, ordered)))
    except InputError as error:
        raise InputError(f"{sheet.origin}: {error}") from error
    # Rows and columns that are swapped would put the seas where no waves can be.
    if np.average(table.heights_m, weights=np.sum(ordered, 1)) > np.average(
        table.periods_s, weights=np.sum(ordered, 0)
    ):
        raise InputError(
            f"{sheet.place(head)}: heights and periods seem swapped; the corner cell names the rows first, "
            f"as in Hs/{period} or {period}/Hs"
        )
    return Climate(f"{path.name} (own table, {period})", table, period)


def _body(sheet: Sheet, rows: list[int], label: int, count: int, widest: int) -> tuple[list[float], list[list[float]]]:
    """The classes down the side, and the entries. An empty cell is zero."""
    down, counts = [], []
    for row in rows:
        cells = sheet.cells(row)[label:]
        if any(map(_is_class, sheet.cells(row)[:label])):
            raise InputError(f"{sheet.place(row, label)}: the heading above this column is not a class's centre")
        if not cells or TOTAL.fullmatch(cells[0]) or not (looks_numeric(cells[0]) or any(map(looks_numeric, cells))):
            continue
        if sheet.separator is None and not re.match(r"[<>≤≥]?\d", cells[0]) and len(cells) <= count:
            continue  # a remark with a number in it
        stated = len(sheet.rows[row].split(sheet.separator)) - label - 1
        if len(cells) - 1 > widest or (stated < count and not sheet.in_workbook):
            raise InputError(f"{sheet.place(row)}: has {stated} entries under {count} classes")
        down.append(_centre(sheet, row, label))
        entries = [0.0] * count
        for n, cell in enumerate(cells[1 : count + 1]):
            entries[n] = 0.0 if cell in _EMPTY else sheet.number(row, label + 1 + n)
            if entries[n] < 0:
                raise InputError(f"{sheet.place(row, label + 1 + n)}: an occurrence cannot be negative")
        counts.append(entries)
    if not counts:
        raise InputError(f"{sheet.origin}: has no rows under its row of periods")
    return down, counts


def _is_class(cell: str) -> bool:
    return looks_numeric(cell) or bool(_CLASS.fullmatch(cell))


def _centre(sheet: Sheet, row: int, column: int) -> float:
    ends = _CLASS.fullmatch(sheet.cells(row)[column])
    if ends is None:
        return sheet.number(row, column)
    try:
        return (parse_number(ends[1], sheet.marks) + parse_number(ends[2], sheet.marks)) / 2
    except ValueError as error:
        raise InputError(f"{sheet.place(row, column)}: {error}") from error


def _find(pattern: str, text: str) -> re.Match[str] | None:
    return re.search(rf"(?<![a-z0-9])(?:{pattern})(?![a-z0-9])", text, re.IGNORECASE)


def _period(corner: str, titles: str, place: str) -> str:
    """It is never guessed: Tp is 29 % longer than Tz."""
    for text in (corner, titles):
        named = [period for period, pattern in _PERIODS.items() if _find(pattern, text)]
        if len(named) == 1:
            return named[0]
    raise InputError(
        f"{place}: say which period the table has: write Hs/Tz, Hs/T1, Hs/T0m1 or Hs/Tp in the corner cell"
    )
