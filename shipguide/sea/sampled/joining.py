"""Joining a forecast's files and steps, where its quantities come at times or in files of their own."""

import heapq
import math
from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import groupby
from pathlib import PurePath

from shipguide.base.constants import KNOT
from shipguide.sea.bands import BANDS
from shipguide.sea.forecast import NoForecastError, Position
from shipguide.sea.partitions import (
    AIR,
    DIRECTIONS,
    ICE,
    PERIODS,
    TOTAL,
    Values,
    compose,
    first_of,
    require_consistent,
)
from shipguide.sea.sampled.samples import (
    ENSEMBLE_MEAN,
    NO_POSITION,
    BlankStepError,
    Doubt,
    Key,
    Sample,
    Source,
    blend,
    height_of,
    wind_figures,
)
from shipguide.sea.wind import WIND_RANGE_M_S, Wind

MAX_GAP = timedelta(hours=24)  # between steps; across a longer one nothing is known
MAX_FROM_STEP = timedelta(hours=6)  # further from any step, a whole storm could pass unseen
HOLDS_FOR = timedelta(hours=1)  # a period, direction or wind that has no step on the other side
MAX_STEPS_PASSED = 150  # of one source, in search of a figure
DIFFERENT_SHARE = 0.1  # of Hs, between two files that give the same place and time
_BESIDE = frozenset([ICE, *((TOTAL, band) for band in BANDS)])
_WHOLE_WIND = [(AIR, "speed"), (AIR, "from")]
_HOLDS_EVERYWHERE = "The file names no position: it is taken to hold wherever the ship is."
HOLDS_AT_ITS_PLACE = "The file names no position, but is of one place: it holds only within 30 NM of there."


def rank(source: Source) -> float:
    """The latest issue has the lowest."""
    return -source.issued.timestamp() if source.issued else 0.0


def nearest_step(
    sources: list[Source], position: Position | None, time: datetime, absences: list[NoForecastError], *, later: bool
) -> tuple[datetime, Sample] | None:
    """The nearest step on one side that has a sea at the position. Only a blank step is passed over."""
    given_up: set[Source] = set()
    for valid, steps in _steps_from(sources, time, later=later, given_up=given_up):
        try:
            return valid, merged_step(steps, position, given_up)
        except NoForecastError as absence:
            absences.append(absence)
    return None


def merged_step(
    steps: list[tuple[Source, int]], position: Position | None, given_up: set[Source] | None = None
) -> Sample:
    """Some producers send one file for each quantity. Files that give the same quantity are never mixed."""
    found, absences = [], []
    for source, step in sorted(steps, key=lambda each: rank(each[0])) if len(steps) > 1 else steps:
        try:
            found.append((source, source.sample(position, step)))
        except NoForecastError as absence:
            absences.append(absence)
            if given_up is not None and not isinstance(absence, BlankStepError):
                given_up.add(source)
    if not found:
        raise min(absences, key=lambda absence: absence.kind != "land")
    chosen, merged = found[0]
    for source, sample in found[1:]:
        if merged.spectrum is not None:
            break
        if sample.spectrum is None and not merged.values.keys() & sample.values.keys():
            merged = replace(merged, values={**merged.values, **sample.values}, notes=merged.notes + sample.notes)
            require_consistent(merged.values, f"{chosen.origin} and {source.origin}")
        elif sample.spectrum is not None or (compose(merged.values).missing and not compose(sample.values).missing):
            chosen, merged = source, sample
    notes = list(merged.notes)
    if chosen.area == NO_POSITION:
        notes.append(HOLDS_AT_ITS_PLACE if chosen.is_unplaced else _HOLDS_EVERYWHERE)
    for source, sample in found if len(found) > 1 else ():
        higher = (height_of(sample) or 0.0) > (1 + DIFFERENT_SHARE) * (height_of(merged) or math.inf)
        if higher and rank(source) == rank(chosen) and source.origin != chosen.origin:
            name = PurePath(source.origin).name
            notes.append(Doubt(f"{name} gives a higher sea for the same place and time, which is not used."))
    if chosen.member == ENSEMBLE_MEAN:
        notes.append(Doubt("The forecast is the mean of an ensemble, which flattens storms: its members are better."))
    return _with_notes(merged, notes)


def _with_notes(sample: Sample, notes: list[str]) -> Sample:
    once = tuple(dict.fromkeys(notes))
    return sample if once == sample.notes else replace(sample, notes=once)


def by_nearness(found: list[tuple[timedelta, Sample]]) -> Sample:
    """Of one sample or two, each with how far off in time it is."""
    if len(found) == 1:
        return found[0][1]
    (near, first), (far, second) = found
    return blend([(first, far / (near + far)), (second, near / (near + far))])


def joined(sample: Sample, sources: list[Source], position: Position | None, time: datetime | None) -> Sample:
    """With what this step lacks, from other files or from the steps either side."""
    if sample.spectrum is not None:
        return sample
    values, notes = dict(sample.values), list(sample.notes)
    offered = frozenset[Key]().union(*[source.quantities for source in sources])
    if offered <= values.keys():
        return _with_notes(sample, notes)

    def take(keys: Collection[Key], what: str) -> None:
        if offered.isdisjoint(keys) or not (found := _around(sources, keys, position, time)):
            return
        if found[0][0] and what == "height" and len(found) == 1:
            return
        values.update(by_nearness(found).values)
        notes.extend(note for _, each in found for note in each.notes)
        if found[0][0]:
            notes.append(f"The {what} of the {'whole sea' if part == TOTAL else part} comes at other times: "
                         "it is taken from the nearest steps that have it.")  # fmt: skip

    for part in sorted({name for name, _ in offered}):
        if (part, "hs") not in values and not _is_given(sources, (part, "hs"), time):
            take([(part, "hs")], "height")
        if part == TOTAL or values.get((part, "hs")):
            for what, quantities in (("period", PERIODS), ("direction", DIRECTIONS)):
                for quantity in quantities:
                    if first_of(values, part, quantities) is None or _is_apart(sources, (part, quantity), values):
                        take([(part, quantity)], what)
    for key in sorted((offered & _BESIDE) - values.keys()):
        if found := _around(sources, [key], position, time, MAX_GAP if key == ICE else HOLDS_FOR):
            values.update(by_nearness(found).values)
    return _with_notes(sample if values == sample.values else replace(sample, values=values), notes)


def _is_given(sources: list[Source], key: Key, time: datetime | None) -> bool:
    """Whether a step at this very time has the quantity, and was passed over for another file's."""
    steps = next(_steps_from(sources, time, later=False), None) if time else None
    return steps is not None and steps[0] == time and any(key in source.holds(step) for source, step in steps[1])


def _is_apart(sources: list[Source], key: Key, values: Values) -> bool:
    return key not in values and any(key in source.quantities and not source.gives_heights for source in sources)


def refined(sample: Sample, sources: list[Source], position: Position | None, time: datetime) -> Sample:
    """Periods and directions of the whole sea may come at steps that lie between those of its height."""
    keys = {key for source in sources if not source.gives_heights for key in source.quantities if key[0] == TOTAL}
    for key in sorted(keys) if sample.spectrum is None else ():
        if found := _around(sources, [key], position, time):
            sample = replace(sample, values={**sample.values, **by_nearness(found).values})
    return sample


def wind_at(
    sources: list[Source], position: Position | None, time: datetime | None
) -> tuple[Wind | None, tuple[str, ...]]:
    """Its two figures may come in different files. The notes say what was assumed, or why there is no wind."""
    if not sources:
        return None, ()
    latest = [source for source in sources if rank(source) == rank(sources[0])]
    figures, notes = dict[str, float](), list[str]()
    for group in (latest, sources) if len(latest) < len(sources) else (sources,):
        figures.clear()
        both = _around(group, _WHOLE_WIND, position, time)
        is_whole = both and all(len(sample.values) == len(_WHOLE_WIND) for _, sample in both)
        for keys in [_WHOLE_WIND] if is_whole else ([(AIR, each)] for each in ("speed", "from", "u", "v")):
            if found := both if is_whole else _around(group, keys, position, time):
                figures |= {quantity: value for (_, quantity), value in by_nearness(found).values.items()}
                notes += (note for _, sample in found for note in sample.notes if "wind" in note)
            if whole := wind_figures(figures):
                return Wind(min(whole["speed"], 0.99 * WIND_RANGE_M_S[1]) / KNOT, whole["from"]), tuple(notes)
    cause = "has a speed but no direction" if "speed" in figures else "is not given for this place and time"
    return None, (Doubt(f"The forecast's wind {cause}, so it is assumed from the sea."),)


def _steps_from(
    sources: Sequence[Source], time: datetime, *, later: bool, given_up: Collection[Source] = ()
) -> Iterator[tuple[datetime, list[tuple[Source, int]]]]:
    """The sources' steps by time, from `time` itself to `MAX_GAP` away. `given_up` may grow meanwhile."""

    def walk(source: Source) -> Iterator[tuple[timedelta, Source, int]]:
        times = source.times
        steps = range(bisect_left(times, time), len(times)) if later else range(bisect_right(times, time) - 1, -1, -1)
        for step in steps[:MAX_STEPS_PASSED]:
            if source in given_up or abs(times[step] - time) > MAX_GAP:
                return
            yield abs(times[step] - time), source, step

    if len(sources) == 1:
        for away, source, step in walk(sources[0]):
            yield time + away if later else time - away, [(source, step)]
        return
    for away, group in groupby(heapq.merge(*map(walk, sources), key=lambda each: each[0]), key=lambda each: each[0]):
        if found := [(source, step) for _, source, step in group if source not in given_up]:
            yield time + away if later else time - away, found


def _around(
    sources: Sequence[Source],
    keys: Collection[Key],
    position: Position | None,
    time: datetime | None,
    holds_for: timedelta = HOLDS_FOR,
) -> list[tuple[timedelta, Sample]]:
    """Samples that give one of `keys`, with how far off each is: one at the time, one either side, or one close by."""
    sources = [source for source in sources if not source.quantities.isdisjoint(keys)]
    found = []
    for later in (False, True) if time else ():
        assert time is not None
        outside: set[Source] = set()
        for valid, steps in _steps_from(sources, time, later=later, given_up=outside):
            if sample := _giving(steps, keys, position, outside):
                if valid == time:
                    return [(timedelta(), sample)]
                found.append((abs(valid - time), sample))
                break
    if len(found) == 2 and found[0][0] + found[1][0] <= MAX_GAP:
        return found
    timeless = _giving([(source, 0) for source in sources if not source.times], keys, position, set())
    return [each for each in found if each[0] <= holds_for] or ([(timedelta(), timeless)] if timeless else [])


def _giving(
    steps: list[tuple[Source, int]], keys: Collection[Key], position: Position | None, outside: set[Source]
) -> Sample | None:
    for source, step in steps:
        if not source.holds(step).isdisjoint(keys):
            try:
                sample = source.sample(position, step)
            except NoForecastError as absence:
                outside.update([source] if absence.kind == "outside" else [])
                continue
            if values := {key: value for key, value in sample.values.items() if key in keys}:
                return Sample(values, sample.spectrum, sample.notes, sample.issued, sample.position)
    return None
