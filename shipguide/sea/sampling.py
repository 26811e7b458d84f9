"""A forecast made of samples at nodes and steps, from one file or several, and the way between them."""

import math
from abc import ABC, abstractmethod
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta

from shipguide.base.angles import turn_deg
from shipguide.base.errors import InputError, require_range
from shipguide.sea.forecast import Forecast, NoForecastError, Position, Reading, position_text, time_text, utc
from shipguide.sea.partitions import DIRECTIONS, PERIODS, TOTAL, Part, Values, compose, first_of, mean_direction_deg
from shipguide.sea.spectrum import Spectrum, blend_spectra
from shipguide.sea.waves import HS_RANGE_M, TP_RANGE_S, Sea

MAX_GAP = timedelta(hours=24)  # between steps; across a longer one nothing is known
SAME_TIME = timedelta(seconds=60)
ALIKE_DEG, ALIKE_PERIODS = 45.0, 1.35  # partitions of two nodes that differ by less are one system
NO_POSITION, _OWN_TABLE = "no stated position", "table"  # an `area`, and a `kind`
_HOLDS_EVERYWHERE = "The file names no position: it is taken to hold wherever the ship is."
_HOLDS_AT_ITS_PLACE = "The file names no position, but is of one place: it holds only within 30 NM of there."


@dataclass(frozen=True)
class Sample:
    """Either figures or a spectrum."""

    values: Values = field(default_factory=dict)
    spectrum: Spectrum | None = None
    notes: tuple[str, ...] = ()
    issued: datetime | None = None
    position: Position | None = None  # of a station


class Source(ABC):
    """What a file holds. The attributes are as in `Forecast`."""

    origin: str
    kind: str
    area: str
    times: Sequence[datetime]
    issued: datetime | None = None  # the latest
    positions: tuple[Position, ...] = ()
    needs_position: bool = False

    @property
    def is_unplaced(self) -> bool:
        """It is of one place, as a buoy's file is, and does not say which. A user's own table holds everywhere."""
        return self.area == NO_POSITION and self.kind != _OWN_TABLE

    @abstractmethod
    def sample(self, position: Position | None, step: int) -> Sample:
        """Raises `NoForecastError` over land and outside the area."""


def blend(weighted: Iterable[tuple[Sample, float]]) -> Sample:
    """Heights and periods go linearly and directions as vectors. The heaviest sample decides what there is.

    Partitions are numbered afresh at every node, so each is blended only with those that are like it.
    """
    pairs = sorted(weighted, key=lambda pair: -pair[1])
    first = pairs[0][0]
    if len(pairs) == 1:
        return first
    notes = tuple(dict.fromkeys(note for sample, _ in pairs for note in sample.notes))
    issued = min((sample.issued for sample, _ in pairs if sample.issued), default=None)
    heights = [(_height(sample), weight) for sample, weight in pairs if _height(sample) is not None]
    hs_m = sum((height or 0.0) * weight for height, weight in heights) / (sum(weight for _, weight in heights) or 1)
    if first.spectrum is not None:
        spectra = [(sample.spectrum, weight) for sample, weight in pairs if sample.spectrum is not None]
        mean = blend_spectra([each for each, _ in spectra], [weight for _, weight in spectra])
        return replace(first, spectrum=replace(mean, hs_m=max(mean.hs_m, hs_m)), notes=notes, issued=issued)
    values = {}
    for part in {name for name, _ in first.values}:
        alike = [(sample.values, _alike(first.values, part, sample.values), weight) for sample, weight in pairs]
        for quantity in (each for name, each in first.values if name == part):
            known = [(of[name, quantity], weight) for of, name, weight in alike if name and (name, quantity) in of]
            figures, weights = zip(*known, strict=True)
            if quantity in DIRECTIONS:
                values[part, quantity] = mean_direction_deg(figures, weights)
            else:
                values[part, quantity] = sum(figure * weight for figure, weight in known) / sum(weights)
    if _height(first) is not None:
        values[TOTAL, "hs"] = hs_m
    return replace(first, values=values, notes=notes, issued=issued)


def _height(sample: Sample) -> float | None:
    """Of the whole sea."""
    if sample.spectrum is not None:
        return sample.spectrum.hs_m
    return sample.values[TOTAL, "hs"] if (TOTAL, "hs") in sample.values else compose(sample.values).hs_m


def _alike(own: Values, part: str, other: Values) -> str | None:
    period, direction = first_of(own, part, PERIODS), first_of(own, part, DIRECTIONS)
    if part != TOTAL and other is not own and own.get((part, "hs")) == 0:
        return None
    if part == TOTAL or other is own or not period or direction is None:
        return part
    distances = {}
    for name in sorted({name for name, _ in other} - {TOTAL}, key=lambda name: (name != part, name)):
        its_period, its_direction = first_of(other, name, PERIODS), first_of(other, name, DIRECTIONS)
        if its_period and its_direction is not None:
            turn = abs(turn_deg(direction, its_direction)) / ALIKE_DEG
            distances[name] = max(turn, abs(math.log(its_period / period)) / math.log(ALIKE_PERIODS))
    near = [name for name, distance in distances.items() if distance <= 1]
    return part if part in near else min(near, key=distances.__getitem__, default=None)


class SampledForecast(Forecast):
    """Where sources overlap, the latest issue answers, and of equal ones the first that was given."""

    def __init__(self, sources: Sequence[Source]) -> None:
        self._sources = tuple(sources)
        names = list(dict.fromkeys(source.origin for source in sources))
        self.origin = ", ".join(names) if len(names) <= 3 else f"{names[0]} and {len(names) - 1} more files"
        self.times = tuple(sorted({time for source in sources for time in source.times}))
        self.kind = ", ".join(dict.fromkeys(source.kind for source in sources))
        self.area = "; ".join(list(dict.fromkeys(source.area for source in sources))[:6])
        self.positions = tuple(dict.fromkeys(position for source in sources for position in source.positions))
        self.needs_position = len(self.positions) > 1 or any(source.needs_position for source in sources)
        if len(sources) == 1:
            self.needs_position = sources[0].needs_position
        issues = sorted({source.issued for source in sources if source.issued}, reverse=True)
        self._groups = [[source for source in sources if source.issued == issue] for issue in issues]
        if len(sources) > len(self._groups[0] if issues else ()):
            self._groups.append(list(sources))

    def at(self, lat: float | None = None, lon: float | None = None, time: datetime | None = None) -> Reading:
        position = None if lat is None or lon is None else (lat, lon)
        if position is not None:
            require_range("the latitude", position[0], -90.0, 90.0, "degrees")
            require_range("the longitude", position[1], -360.0, 360.0, "degrees")
        elif self.needs_position:
            raise InputError(f"{self.origin}: covers {self.area}; give a position")
        if time is None and self.times:
            return self.present(lat, lon, datetime.now(UTC))
        time = utc(time) if time else None
        readings, absences = [], []
        for group in self._groups:
            try:
                readings.append(self._reading(group, position, time))
            except NoForecastError as absence:
                absences.append(absence)
            if readings and not readings[-1].missing:
                return readings[-1]
        if readings:
            return readings[0]
        raise absences[-1]

    @property
    def _ends(self) -> tuple[datetime, datetime]:
        return self.times[0], self.times[-1]

    def _reading(self, sources: list[Source], position: Position | None, time: datetime | None) -> Reading:
        timed = [source for source in sources if source.times]
        try:
            if time is None or not timed:
                sample, time = _merged([(source, 0) for source in sources], position), None
            else:
                sample = self._between(timed, position, time)
        except NoForecastError:
            if not timed or len(timed) == len(sources):
                raise
            return self._reading([source for source in sources if not source.times], position, None)
        lat, lon = position or sample.position or (None, None)
        reading = Reading(self.origin, time, sample.issued, lat, lon)
        if (spectrum := sample.spectrum) is None:
            return reading.with_values(sample.values, sample.notes)
        spectrum = replace(spectrum, hs_m=max(spectrum.hs_m, HS_RANGE_M[0]))
        part = Part("spectrum", spectrum.hs_m, spectrum.tp_s, spectrum.from_deg)
        reading = replace(reading, hs_m=part.hs_m, tp_s=part.tp_s, from_deg=part.from_deg, systems=(part,))
        if not TP_RANGE_S[0] / 2 <= spectrum.tp_s <= 1.5 * TP_RANGE_S[1]:
            return replace(reading, problem=f"the spectrum peaks at {spectrum.tp_s:.1f} s, which no sea does")
        return replace(reading, assumed=sample.notes, known_sea=Sea((spectrum,)))

    def _between(self, sources: list[Source], position: Position | None, time: datetime) -> Sample:
        earlier = [(each, bisect_right(each.times, time + SAME_TIME) - 1) for each in sources]
        later = [(each, bisect_left(each.times, time - SAME_TIME)) for each in sources]
        absences: list[NoForecastError] = []
        before = _nearest(earlier, position, time, absences)
        if before and abs(before[0] - time) <= SAME_TIME:
            return before[1]
        after = _nearest(later, position, time, absences)
        if before and after and after[0] - before[0] <= MAX_GAP:
            share = (time - before[0]) / (after[0] - before[0])
            return blend([(before[1], 1 - share), (after[1], share)])
        first, last = self._ends
        start = f"{self.origin}: {time_text(time)} is"
        if time > last:
            raise NoForecastError("after", f"{start} past the last step, {time_text(last)}")
        if time < first:
            raise NoForecastError("before", f"{start} before the first step, {time_text(first)}")
        land = [each for each in absences if each.kind == "land"]
        if land or (absences and not before and not after):
            raise (land or absences)[0]
        where = f" at {position_text(*position)}" if position else ""
        if absences and (before is None) != (after is None):
            side = "past the last" if before else "before the first"
            raise NoForecastError("after" if before else "before", f"{start} {side} step{where}")
        raise NoForecastError(
            "after", f"{start} in a gap of more than {MAX_GAP / timedelta(hours=1):g} h between steps"
        )


class _Unplaced(Forecast):
    """What is left for a passage of files that are each of one unknown place."""

    def __init__(self, origin: str) -> None:
        self.origin, self.times = origin, ()

    def at(self, lat: float | None = None, lon: float | None = None, time: datetime | None = None) -> Reading:
        raise NoForecastError(
            "unplaced", f"{self.origin}: is the sea at one place, which it does not name, and no forecast for a passage"
        )


def for_passage(forecast: Forecast) -> Forecast:
    """Without the files that hold at one place and do not say where."""
    if not isinstance(forecast, SampledForecast):
        return forecast
    placed = [source for source in forecast._sources if not source.is_unplaced]
    if len(placed) == len(forecast._sources):
        return forecast
    return SampledForecast(placed) if placed else _Unplaced(forecast.origin)


def _nearest(
    steps: list[tuple[Source, int]], position: Position | None, time: datetime, absences: list[NoForecastError]
) -> tuple[datetime, Sample] | None:
    """The nearest of these steps that has a sea at the position."""
    by_time: dict[datetime, list[tuple[Source, int]]] = {}
    for source, step in steps:
        if 0 <= step < len(source.times) and abs(source.times[step] - time) <= MAX_GAP:
            by_time.setdefault(source.times[step], []).append((source, step))
    for valid in sorted(by_time, key=lambda each: abs(each - time)):
        try:
            return valid, _merged(by_time[valid], position)
        except NoForecastError as absence:
            absences.append(absence)
    return None


def _merged(steps: list[tuple[Source, int]], position: Position | None) -> Sample:
    """Some producers send one file for each quantity. Files that give the same quantity are never mixed."""
    merged, absences = None, []
    for source, step in sorted(steps, key=lambda each: -each[0].issued.timestamp() if each[0].issued else 0.0):
        try:
            sample = source.sample(position, step)
        except NoForecastError as absence:
            absences.append(absence)
            continue
        if source.area == NO_POSITION:
            note = _HOLDS_AT_ITS_PLACE if source.is_unplaced else _HOLDS_EVERYWHERE
            sample = replace(sample, notes=(*sample.notes, note))
        if merged is not None and sample.spectrum is None and not merged.values.keys() & sample.values.keys():
            merged = replace(merged, values={**merged.values, **sample.values}, notes=merged.notes + sample.notes)
        elif merged is None or sample.spectrum is not None or compose(merged.values).missing:
            merged = sample if merged is None or sample.spectrum or not compose(sample.values).missing else merged
        if merged.spectrum is not None:
            break
    if merged is None or not (merged.spectrum or any(quantity == "hs" for _, quantity in merged.values)):
        if absences:
            raise min(absences, key=lambda absence: absence.kind != "land")
        raise InputError(f"{steps[0][0].origin}: has no wave height at this step")
    return replace(merged, notes=tuple(dict.fromkeys(merged.notes)))
