"""A table with a row for each run: its time to capsize, or a mark that the ship survived."""

import math
import re
from dataclasses import replace

import numpy as np

from shipguide.assessment.time_to_capsize import MAX_RUNS, MAX_TIME_S, CapsizeRuns
from shipguide.base.errors import InputError
from shipguide.formats.records.durations import clock_s, duration_column
from shipguide.formats.tables.numbers import MISSING, parse_number
from shipguide.formats.tables.sheet import Sheet
from shipguide.formats.tables.table import MAX_TITLE_ROWS, Column, Found, Table, name_key, table_of
from shipguide.statistics.censored import Lifetimes

TTC = duration_column(
    "time to capsize", "ttc", "time to capsise", "capsize time", "t capsize", "t cap", "survival time"
)
CAPSIZED = Column("capsized", "capsize", "capsised", "event", "failed", "failure")
SURVIVED = Column("survived", "survivor", "survival", "censored")
OUTCOME = Column("outcome", "result", "status")
FLAGS = (CAPSIZED, SURVIVED, OUTCOME)
RUN = Column("run", "run id", "run no", "id", "no", "nr", "repetition", "rep", "seed", "realisation", "trial", "index")

_ANSWERS = dict.fromkeys(("yes", "y", "true", "t", "1", "ja", "wahr", "oui", "vrai"), True)
_ANSWERS |= dict.fromkeys(("no", "n", "false", "f", "0", "nein", "falsch", "non", "faux"), False)
_OUTCOMES = dict.fromkeys(("capsized", "capsize", "capsised", "sank", "sunk"), True)
_OUTCOMES |= dict.fromkeys(("survived", "survive", "survivor", "censored", "inf", "infinity"), False)
_OUTCOMES |= dict.fromkeys(("nocapsize", "notcapsized", "didnotcapsize"), False)
_LONGER = re.compile(r"(?:>=?|≥)\s*(.+)|(.+?)\s*\+")
_UNIT_TWICE = re.compile(r"(_(\w+)) \[\2\]$", re.IGNORECASE)  # time_s over a row of units
_SUMMARY = re.compile(r"(mean|average|avg|median|min(imum)?|max(imum)?|std?\.? ?(dev)?|total|sum|count)\W*", re.I)


def capsize_table(sheet: Sheet, *others: Column) -> Table:
    """A first or last row such as ">1800" is a run, and must not pass for a row of units or a footer."""
    columns, rows = (TTC, *FLAGS, RUN, *others), list(sheet.rows)
    for row in {*range(len(rows))[:MAX_TITLE_ROWS], *range(len(rows))[-MAX_TITLE_ROWS:]}:
        cells = sheet.cells(row)
        words = [cell for cell in cells if not _is_mark(cell)]
        is_header = any(each.match(word) for word in words if not re.search(r"\d", word) for each in columns)
        if len(words) < len(cells) and not is_header and not sheet.is_comment(row):
            rows[row] = (sheet.separator or " ").join("0" if _is_mark(cell) else cell for cell in cells)
    table = table_of(replace(sheet, rows=rows), columns)
    return replace(table, sheet=sheet, headings=tuple(_UNIT_TWICE.sub(r"\1", name) for name in table.headings))


def _is_mark(cell: str) -> bool:
    key = name_key(cell)
    is_word = key in _OUTCOMES or (key in _ANSWERS and len(key) > 1)
    return (
        is_word or bool(_LONGER.fullmatch(cell)) or clock_s(cell) is not None or cell.casefold() in ("nan", "n/a", "na")
    )


def times_of(table: Table, column: Found, t_max_s: float | None, factor: float = 1.0) -> CapsizeRuns:
    """`factor` takes the file's times to full scale, at which `t_max_s` is given."""
    origin, notes = table.sheet.origin, []
    if len(table) > MAX_RUNS:
        raise InputError(f"{origin}: holds more than {MAX_RUNS:,} runs, which is the limit")
    if table.headings and "*" in table.headings[column.index]:
        raise InputError(f"{origin}: column {column.index + 1} holds TTC*, which is t-max less the time; give the time")
    flag = next(((each, found.index) for each in FLAGS if (found := table.find(each))), None)
    cells, answers = table.texts(column), table.texts(flag[1]) if flag else []
    labels = table.texts(0) if column.index else cells
    seconds, happened, presumed = [], [], 0
    for row, cell in enumerate(cells):
        if _SUMMARY.fullmatch(labels[row]):
            continue
        try:
            time_s, capsized = _time(cell, table.sheet.marks, column.factor, factor)
        except ValueError as error:
            raise InputError(f"{table.place(row, column)}: {error}") from error
        if flag:
            stated = _capsized(answers[row], flag[0], table.place(row, flag[1]))
            if stated and (time_s is None or capsized is False):
                raise InputError(
                    f"{table.place(row, column)}: the run is marked as capsized, but has no time of capsize"
                )
            capsized = stated
        if time_s is None and t_max_s is None:
            raise InputError(
                f"{table.place(row, column)}: has no time; if she survived, give the runs' length (--t-max)"
            )
        time_s = float(t_max_s or 0.0) if time_s is None else time_s
        if capsized is None:
            capsized = t_max_s is None or not math.isclose(time_s, t_max_s)
            presumed += not capsized
        seconds.append(time_s)
        happened.append(capsized)
    times = Lifetimes(np.array(seconds), np.array(happened, bool))
    if not column.unit and all(clock_s(cell) is None for cell in cells):
        notes.append(f"{origin} states no unit of time: seconds are assumed.")
    if presumed:
        notes.append(f"{presumed} run(s) with no time, or with t-max itself, are taken to have survived.")
    if not flag and t_max_s is None and seconds and (tied := int(times.happened[times.time == max(seconds)].sum())) > 1:
        notes.append(
            f"{tied} runs end at {max(seconds):g} s and count as capsizes. If they survived, give that as t-max."
        )
    if table.footers:
        notes.append(f"{origin}: not read as runs, below the table: {'; '.join(table.footers)[:200]}")
    notes += replace(table, skipped=table.skipped[: len(table.skipped) - len(table.footers)]).unread_rows()
    read = {column.index, flag[1] if flag else None}
    if unread := [name for n, name in enumerate(table.headings) if name and n not in read and not RUN.match(name)]:
        notes.append(f"All rows are taken as runs of one case. Not read: {', '.join(unread)[:200]}.")
    return CapsizeRuns(origin, times, warnings=tuple(notes))


def _time(cell: str, marks: str, unit_s: float, factor: float) -> tuple[float | None, bool | None]:
    """The seconds, if there are any, and False if the cell itself says that she survived."""
    if cell.casefold() in MISSING:
        return None, None
    if _OUTCOMES.get(name_key(cell)) is False and not cell.startswith("-"):
        return None, False
    longer = _LONGER.fullmatch(cell)
    text = (longer[1] or longer[2]) if longer else cell
    if (time_s := clock_s(text)) is None:
        time_s = unit_s * parse_number(text, marks)
    if not 0 <= time_s <= MAX_TIME_S:
        raise ValueError(f"'{cell[:40]}' is no time to capsize; it must be from 0 to {MAX_TIME_S:g} s")
    return factor * time_s, False if longer else None


def _capsized(cell: str, kind: Column, place: str) -> bool:
    key = re.sub(r"^([01])[.,]0+$", r"\1", cell.removeprefix("'").casefold())
    if name_key(key) in _OUTCOMES:
        return _OUTCOMES[name_key(key)]
    if key in _ANSWERS and kind is not OUTCOME:
        return _ANSWERS[key] == (kind is CAPSIZED)
    wanted = "capsized or survived" if kind is OUTCOME else "yes or no, true or false, 1 or 0"
    raise InputError(f"{place}: '{cell[:40]}' does not say how the run ended; write {wanted}")
