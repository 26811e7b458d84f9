"""One model's forecast, made of samples at nodes and steps from one file or several, and the way between them."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from pathlib import PurePath

from shipguide.base.errors import InputError, require_range
from shipguide.base.frozen import copied
from shipguide.sea.forecast import Forecast, NoForecastError, Position, Reading, position_text, time_text, utc
from shipguide.sea.partitions import (
    AIR,
    ICE,
    MAX_ICE,
    Part,
)
from shipguide.sea.sampled.joining import (
    DIFFERENT_SHARE,
    HOLDS_AT_ITS_PLACE,
    MAX_FROM_STEP,
    MAX_GAP,
    by_nearness,
    joined,
    merged_step,
    nearest_step,
    rank,
    refined,
    wind_at,
)
from shipguide.sea.sampled.samples import (
    BlankStepError,
    Doubt,
    Sample,
    Source,
)
from shipguide.sea.waves import HS_RANGE_M, TP_RANGE_S, Sea

SAME_TIME = timedelta(seconds=60)
USUAL_STEP = timedelta(hours=6)  # of a forecast that has too few steps to show its own

_HOLE = Doubt("A step is missing or marked as bad: the sea there is taken from the steps either side.")
_WIDE = Doubt("The steps are more than 12 h apart: what happens between them is not known.")
_FILLED = Doubt("The latest forecast lacks steps here, so an earlier one is used.")


def noted(reading: Reading, notes: Iterable[str]) -> Reading:
    """The reading with those notes in front that it does not have yet."""
    new = tuple(note for note in dict.fromkeys(notes) if note not in reading.assumed)
    return copied(reading, assumed=new + reading.assumed, notes=new + reading.notes) if new else reading


def _file_names(sources: Iterable[Source]) -> str:
    first, *others = dict.fromkeys(PurePath(source.origin).name for source in sources)
    return f"{first} and {len(others)} more" if others else first


class SingleForecast(Forecast):
    """Where sources overlap, the latest issue answers, and then the first given. An older issue fills its holes.

    `tp_s` and `from_deg` are the user's, for wherever the files have none.
    """

    def __init__(
        self, every: Sequence[Source], tp_s: float | None = None, from_deg: float | None = None, name: str = ""
    ) -> None:
        self.sources, self._stand_ins = every, {"period": tp_s, "direction": from_deg}
        if tp_s is not None:
            require_range("the wave period", tp_s, *TP_RANGE_S, "s")
        if from_deg is not None:
            require_range("the wave direction", from_deg, 0.0, 360.0, "degrees")
        names = list(dict.fromkeys(source.origin for source in every))
        self.origin = ", ".join(names) if len(names) <= 3 else f"{names[0]} and {len(names) - 1} more files"
        self._winds = sorted((each for each in every if any(key[0] == AIR for key in each.quantities)), key=rank)
        waves = [each for each in every if not any(key[0] == AIR for key in each.quantities)]
        sources = [source for source in waves if source.gives_heights]
        if not sources:
            held = "wave periods or directions" if waves else "wind"
            held = "ice" if waves and all(each.quantities == {ICE} for each in waves) else held
            raise InputError(f"{self.origin}: has {held} but no wave height; ask for the wave heights as well")
        self.times = tuple(sorted({time for source in sources for time in source.times}))
        self.kind = ", ".join(dict.fromkeys(source.kind for source in sources))
        self.area = "; ".join(list(dict.fromkeys(source.area for source in sources))[:6])
        self.positions = tuple(dict.fromkeys(position for source in sources for position in source.positions))
        self.needs_position = len(self.positions) > 1 or any(source.needs_position for source in sources)
        if len(sources) == 1:
            self.needs_position = sources[0].needs_position
        self.name = name or _file_names(sorted(sources, key=rank))
        runs = sorted({rank(source) for source in sources if source.issued})
        ice = [each for each in waves if ICE in each.quantities and not each.gives_heights]
        self._groups = [[each for each in waves if rank(each) == run or each in ice] for run in runs]
        if len(waves) > len(self._groups[0] if runs else ()):
            self._groups.append(waves)
        self._steps = [
            sorted({time for each in group if each.gives_heights for time in each.times}) for group in self._groups
        ]
        self._holes = [_holes(steps) for steps in self._steps]

    @property
    def first_choice(self) -> list[Source]:
        """The sources of the waves and of the wind that answer wherever they can."""
        return self._groups[0] + [each for each in self._winds if rank(each) == rank(self._winds[0])]

    @property
    def extents(self) -> tuple[tuple[float, float, float, float], ...]:
        """South, north, west and east of each regular grid of wave heights. East may run on past 360°."""
        axes = (each.grid.axes for each in self.sources if each.grid is not None and each.gives_heights)
        return tuple(dict.fromkeys((float(y[0]), float(y[-1]), float(x[0]), float(x[-1])) for y, x in axes))

    @property
    def has_one_run(self) -> bool:
        """Whether nothing stands in where the first choice has no sea."""
        return len(self._groups) == 1

    @property
    def stand_ins(self) -> tuple[float | None, float | None]:
        """The user's peak period and direction."""
        return self._stand_ins["period"], self._stand_ins["direction"]

    def at(self, lat: float | None = None, lon: float | None = None, time: datetime | None = None) -> Reading:
        position = None if lat is None or lon is None else (lat, lon)
        if position is not None:
            require_range("the latitude", position[0], -90.0, 90.0, "degrees")
            require_range("the longitude", position[1], -360.0, 360.0, "degrees")
        elif self.needs_position:
            raise InputError(f"{self.origin}: covers {self.area}; give a position")
        if time is None and self.times:
            return self.present(lat, lon, datetime.now(UTC))
        return self.read(position, utc(time) if time else None)

    def read(self, position: Position | None, time: datetime | None, *, with_members: bool = True) -> Reading:
        """As `at`, for a position that is checked and a time in UTC."""
        reading = self._best(position, time)
        if (ice := reading.values.get(ICE, 0.0)) >= MAX_ICE:
            cause = f"gives ice over {100 * ice:.0f} % of the sea here, where no verdict on waves holds"
            raise NoForecastError("ice", f"{self.origin}: {cause}")
        stand_ins = self._stand_ins
        unneeded = [name for name, value in stand_ins.items() if value is not None and name not in reading.missing]
        reading = reading.completed(None, stand_ins["period"], stand_ins["direction"])
        wind, notes = wind_at(self._winds, position, time)
        notes += tuple(f"Your {name} is not used where the file has its own." for name in unneeded)
        return noted(reading.with_wind(wind) if wind else reading, notes)

    def _best(self, position: Position | None, time: datetime | None) -> Reading:
        """An older issue that is whole stands in for a newer one that is not, but never with a lower sea.

        Where the newer one lacks steps that an older one has, the older is used, and the newer too if it is higher.
        """
        partial, bridged, hole, absences = None, None, None, []
        for group, steps, holes in zip(self._groups, self._steps, self._holes, strict=True):
            if hole and not any(hole[0] < step < hole[1] for step in steps):
                continue
            try:
                reading = self._reading(group, position, time)
            except NoForecastError as absence:
                absences.append(absence)
                continue
            if bridged:
                if reading.missing or _HOLE in reading.notes:
                    continue
                is_higher = (bridged.hs_m or 0.0) > (reading.hs_m or 0.0)
                newer = copied(bridged, name=f"{self.name}, across its missing steps")
                return reading.noting(_FILLED).with_others([newer] * is_higher, ())
            if partial is None and not reading.missing:
                if time is None or not (hole := _hole_at(time, steps, holes, _HOLE in reading.notes)):
                    return reading
                bridged = noted(reading, [_WIDE if hole[1] - hole[0] > 2 * MAX_FROM_STEP else _HOLE])
                bridged = bridged if hole[1] - hole[0] > USUAL_STEP else reading
                continue
            if partial and not reading.missing and (reading.hs_m or 0) >= (1 - DIFFERENT_SHARE) * (partial.hs_m or 0):
                lacking = " or ".join(partial.missing)
                return reading.noting(Doubt(f"The latest forecast gives no wave {lacking}, so another one is used."))
            partial = partial or reading
        if found := bridged or partial:
            return found
        raise absences[-1]

    def _beyond_ends(self, time: datetime) -> NoForecastError:
        start = f"{self.origin}: {time_text(time)} is"
        if time > self.times[-1]:
            return NoForecastError("after", f"{start} past the last step, {time_text(self.times[-1])}")
        return NoForecastError("before", f"{start} before the first step, {time_text(self.times[0])}")

    def _reading(self, sources: list[Source], position: Position | None, time: datetime | None) -> Reading:
        heights = [source for source in sources if source.gives_heights]
        timed = [source for source in heights if source.times]
        try:
            if time is None or not timed:
                sample = joined(merged_step([(source, 0) for source in heights], position), sources, position, time)
                time = None
            else:
                sample = self._between(timed, sources, position, time)
        except NoForecastError:
            if not timed or len(timed) == len(heights):
                raise
            return self._reading([source for source in sources if not source.times], position, None)
        lat, lon = position or sample.position or (None, None)
        runs_ahead = time is not None and sample.issued is None and self.times[-1] > datetime.now(UTC)
        reading = Reading(
            self.origin,
            time,
            sample.issued,
            lat,
            lon,
            begun=self.times[0] if runs_ahead else None,
            is_unplaced=position is not None and HOLDS_AT_ITS_PLACE in sample.notes,
            name=self.name,
        )
        if (spectrum := sample.spectrum) is None:
            return reading.with_values(sample.values, sample.notes)
        spectrum = replace(spectrum, hs_m=max(spectrum.hs_m, HS_RANGE_M[0]))
        part = Part("spectrum", spectrum.hs_m, spectrum.tp_s, spectrum.from_deg)
        reading = copied(reading, hs_m=part.hs_m, tp_s=part.tp_s, from_deg=part.from_deg, systems=(part,))
        if not TP_RANGE_S[0] / 2 <= spectrum.tp_s <= 1.5 * TP_RANGE_S[1]:
            return copied(reading, problem=f"the spectrum peaks at {spectrum.tp_s:.1f} s, which no sea does")
        return copied(reading, assumed=sample.notes, known_sea=Sea((spectrum,)))

    def _between(self, timed: list[Source], every: list[Source], position: Position | None, time: datetime) -> Sample:
        if not self.times[0] - SAME_TIME <= time <= self.times[-1] + SAME_TIME:
            raise self._beyond_ends(time)
        absences: list[NoForecastError] = []
        before = nearest_step(timed, position, time, absences, later=False)
        after = None if before and before[0] == time else nearest_step(timed, position, time, absences, later=True)
        found = sorted(filter(None, (before, after)), key=lambda each: abs(each[0] - time))
        away = [abs(valid - time) for valid, _ in found]
        if found and away[0] <= min([SAME_TIME, *(each / 20 for each in away[1:])]):
            return joined(found[0][1], every, position, found[0][0])
        blanks = [each for each in absences if isinstance(each, BlankStepError)]
        if len(found) == 2 and away[0] + away[1] <= MAX_GAP:
            if away[0] > MAX_FROM_STEP:
                first, last = sorted(valid for valid, _ in found)
                gap = f"a gap between steps, from {time_text(first)} to {time_text(last)}"
                raise NoForecastError("after", f"{self.origin}: {time_text(time)} is in the middle of {gap}")
            ends = [joined(sample, every, position, valid) for valid, sample in found]
            sample = refined(by_nearness(list(zip(away, ends, strict=True))), every, position, time)
            return replace(sample, notes=(*sample.notes, _HOLE)) if blanks else sample
        if before and not after and any(each.kind == "after" for each in blanks):
            end = f"the last step with a sea in it, {time_text(before[0])}"
            raise NoForecastError("after", f"{self.origin}: {time_text(time)} is past {end}")
        if not self.times[0] <= time <= self.times[-1]:
            raise self._beyond_ends(time)
        start = f"{self.origin}: {time_text(time)} is"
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


def _holes(steps: list[datetime]) -> set[int]:
    """The steps before which some are missing. A forecast's steps may grow longer with time, but never shorter."""
    gaps, holes = [later - earlier for earlier, later in pairwise(steps)], set()
    usual = gaps[-2] if len(gaps) > 1 else USUAL_STEP
    for n in reversed(range(len(gaps))):
        if gaps[n] > min(1.5 * usual, 2 * MAX_FROM_STEP):
            holes.add(n + 1)
        usual = gaps[n] if n == len(gaps) - 1 else min(usual, gaps[n])
    return holes


def _hole_at(
    time: datetime, steps: list[datetime], holes: set[int], is_blank: bool
) -> tuple[datetime, datetime] | None:
    """The steps either side of the time, if the forecast lacks some between them."""
    later = bisect_right(steps, time)
    if is_blank:
        return time - MAX_FROM_STEP, time + MAX_FROM_STEP
    return (steps[later - 1], steps[later]) if later in holes and time - steps[later - 1] > SAME_TIME else None
