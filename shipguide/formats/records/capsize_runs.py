"""Runs of a damaged ship from the user's files, which hold either times to capsize or roll traces."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from shipguide.assessment.capsize_criteria import CRITERIA, Criterion, is_still_heeling
from shipguide.assessment.time_to_capsize import MAX_TIME_S, CapsizeRuns
from shipguide.base.errors import InputError, require_range
from shipguide.base.folders import shipped
from shipguide.formats.records.capsize_times import FLAGS, RUN, TTC, capsize_table, times_of
from shipguide.formats.records.durations import duration_at, duration_column
from shipguide.formats.records.roll_record import ROLL, ROLL_LIKE, RollRecord, all_assumed, roll_records_of
from shipguide.formats.tables.sheet import read_sheet
from shipguide.formats.tables.table import Column, Table, name_key
from shipguide.statistics.censored import Lifetimes

EXAMPLE = shipped("resources") / "capsize" / "example.csv"
EXAMPLE_NOTE = (
    "The example is drawn from the fitted parameters of Mauro and Vassalos's test 1. It is no ship's own runs."
)

_TIME = duration_column("time", "t", "elapsed", "elapsed time", "duration", "seconds", "minutes", "zeit", "tid")
_MOST_NOTES = 3  # of the readers' remarks on single traces


def read_capsize_runs(
    paths: Sequence[Path],
    *,
    t_max_s: float | None = None,
    criterion: Criterion | None = None,
    column: str | None = None,
    traces: bool | None = None,
    radians: bool | None = None,
    rate_hz: float | None = None,
    start_s: float | None = None,
    scale: float = 1.0,
) -> CapsizeRuns:
    """The runs of all files, in their order. With `traces` None the headings say which kind each file is.

    `start_s` is when the flooding begins on a trace's own clock, which is otherwise at its first sample.
    `scale` is the ship's length over the model's; `t_max_s` is at full scale.
    """
    require_range("the scale", scale, 1, 1000)
    if t_max_s is not None:
        require_range("the length of the runs (t-max)", t_max_s, 1e-3, MAX_TIME_S, "s")
    named = [Column(column)] if column and not column.isdecimal() else []
    parts: list[CapsizeRuns] = []
    records: list[RollRecord] = []
    unread: list[str] = []
    for path in paths:
        table = capsize_table(read_sheet(path), *named, _TIME, ROLL)
        if _holds_traces(table, column) if traces is None else traces:
            clock = [] if rate_hz else [name for name in table.headings if _TIME.match(name)]
            if len(clock) > 1:
                raise InputError(f"{table.sheet.origin}: has {len(clock)} columns of time; give the traces one clock")
            timed = clock[0] if clock and table.require(_TIME).factor != 1 else None
            found = roll_records_of(
                table, column, radians=radians, rate_hz=rate_hz, time_column=timed, may_capsize=True
            )
            records += sorted(found, key=lambda record: [int(each) for each in re.findall(r"\d{1,9}", record.origin)])
            unread += [] if column else _unread(table, found)
        else:
            parts.append(times_of(table, duration_at(table, _times_index(table, column)), t_max_s, math.sqrt(scale)))
        if parts and records:
            raise InputError(f"{path}: some files hold times and some hold roll traces; give one kind")
    origin = str(paths[0]) + f" and {len(paths) - 1} more" * (len(paths) > 1)
    if records:
        runs = _judged(origin, records, criterion or CRITERIA["ittc"], start_s, math.sqrt(scale))
        return replace(runs, warnings=(*unread[:_MOST_NOTES], *runs.warnings))
    notes = [note for part in parts for note in part.warnings]
    if criterion or start_s is not None:
        notes.append("The file holds times, so the criterion and the start, which are for roll traces, are not used.")
    if EXAMPLE in paths:
        notes.insert(0, EXAMPLE_NOTE)
    time_s, happened = (np.concatenate([getattr(each.times, name) for each in parts]) for name in ("time", "happened"))
    return CapsizeRuns(origin, Lifetimes(time_s, happened), warnings=tuple(dict.fromkeys(notes)))


def _unread(table: Table, records: Sequence[RollRecord]) -> list[str]:
    origins = "\n".join(record.origin for record in records)
    names = [name for name in table.headings if ROLL_LIKE.search(name) and f"'{name}'" not in origins]
    return [f"{table.sheet.origin}: no trace is read from {', '.join(names)[:200]}."] if names else []


def _holds_traces(table: Table, column: str | None) -> bool:
    if table.find(TTC):
        return False
    if column:
        return bool(table.headings and ROLL_LIKE.search(table.headings[_times_index(table, column)]))
    if any(map(ROLL_LIKE.search, table.headings)):
        return True
    others = [name for name in table.headings if name and not any(each.match(name) for each in (_TIME, RUN, *FLAGS))]
    if (run := table.find(RUN)) and 2 * len(set(table.texts(run))) <= len(table):
        return True  # several rows to a run
    if table.width == 1 or (table.headings and (not others or any(map(table.find, FLAGS)))):
        return False
    if len(others) > 1 and len({re.sub(r"\d+", "", name) for name in others}) == 1:  # "run 1", "run 2", ...
        return True
    if not table.headings and table.width > 3 and (np.diff(table.numbers(0)) > 0).all():
        return True
    raise InputError(
        f"{table.sheet.origin}: the headings do not say what it holds; head a column 'time to capsize [s]' or 'roll "
        "[deg]', or name the column of times (--column), or say that these are roll traces (--traces)"
    )


def _times_index(table: Table, column: str | None) -> int:
    if column:
        if column.isdecimal() and len(column) < 6 and 1 <= int(column) <= table.width:
            return int(column) - 1
        same = [n for n, heading in enumerate(table.headings) if name_key(heading) == name_key(column)]
        return same[0] if len(same) == 1 else table.require(Column(column)).index
    if found := table.find(TTC) or table.find(_TIME):
        return found.index
    return 0 if table.width == 1 else table.require(TTC).index


def _judged(
    origin: str, records: Sequence[RollRecord], criterion: Criterion, start_s: float | None, factor: float
) -> CapsizeRuns:
    seconds, happened, heeling = [], [], 0
    for record in records:
        time_s = factor * (record.time_s - (record.time_s[0] if start_s is None else start_s))
        time_s, roll_deg = time_s[time_s >= 0], record.roll_deg[time_s >= 0]
        if len(time_s) < 2:
            raise InputError(f"{record.origin}: ends before the flooding starts")
        met_s = criterion.met_at(time_s, roll_deg)
        seconds.append(time_s[-1] if met_s is None else met_s)
        happened.append(met_s is not None)
        heeling += met_s is None and is_still_heeling(time_s, roll_deg)
    times, notes = Lifetimes(np.array(seconds), np.array(happened)), list(all_assumed(records))
    if len(notes) > _MOST_NOTES:
        notes[_MOST_NOTES:] = [f"{len(notes) - _MOST_NOTES} more remarks on units or gaps are left out."]
    if heeling:
        notes.append(f"{heeling} surviving run(s) are still heeling over when they end: run them for longer.")
    if short := int((~times.happened & (times.time < 0.9 * times.time.max())).sum()):
        notes.append(
            f"{short} trace(s) stop early, short of {criterion}. If those are capsizes, choose a smaller angle."
        )
    return CapsizeRuns(origin, times, criterion, tuple(notes))
