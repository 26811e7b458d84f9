"""A forecast from any number of files: every model and member in them, read at the same place and time."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from pathlib import PurePath

from shipguide.base.errors import InputError
from shipguide.base.frozen import copied
from shipguide.sea.forecast import Forecast, NoForecastError, Position, Reading
from shipguide.sea.sampled.joining import DIFFERENT_SHARE
from shipguide.sea.sampled.models import OtherPeriods, has_other_periods, models_of
from shipguide.sea.sampled.samples import Doubt, Source
from shipguide.sea.sampled.single import SingleForecast, noted

OTHER_PERIODS = "the other reading of its periods"

_ABSENCES = ("ice", "land", "after", "before", "outside", "unplaced")  # the most telling first


class _Model:
    """One model's forecast, the other reading of its periods if there is one, and its members."""

    def __init__(self, control: SingleForecast, members: Sequence[SingleForecast]) -> None:
        self.control, self.members, self.reread = control, tuple(members), None
        if any(map(has_other_periods, control.sources)):
            sources = [OtherPeriods(each) if each.other_periods else each for each in control.sources]
            self.reread = SingleForecast(sources, *control.stand_ins, name=f"{control.name}, {OTHER_PERIODS}")

    def readings(self, position: Position | None, time: datetime | None, with_members: bool) -> Iterator[Reading]:
        """The control with its members, and then its rivals."""
        members = [_member(each, position, time) for each in self.members if with_members]
        try:
            control = self.control.read(position, time)
        except NoForecastError as absence:
            if absence.kind == "ice" or (first := next(filter(None, members), None)) is None:
                raise
            members[members.index(first)] = None
            yield first.noting(Doubt("The ensemble's control has no sea here.")).with_others((), members)
            return
        other = self.reread.read(position, time) if self.reread else None
        if other is not None and (other.systems == control.systems or not (other.known_sea or other.missing)):
            other = None
        elif other is not None:
            control = control.noting("The file does not show whether a period is a peak or a mean: both are judged.")
        yield control.with_others((), members) if members or control.rivals else control
        yield from control.rivals
        yield from [other.with_others((), ())] if other else []


def _member(member: SingleForecast, position: Position | None, time: datetime | None) -> Reading | None:
    try:
        return member.read(position, time)
    except InputError:
        return None


class SampledForecast(SingleForecast):
    """Every model in the sources is read. The reading is an ensemble's control, or else that with the highest sea.

    It carries the others as its rivals. `tp_s` and `from_deg` are the user's, for wherever the files have none.
    """

    def __init__(
        self, sources: Sequence[Source], tp_s: float | None = None, from_deg: float | None = None, *notes: str
    ) -> None:
        every = list(dict.fromkeys(each for source in sources for each in (source, *source.companions)))
        super().__init__(every, tp_s, from_deg)
        self.unused = tuple(dict.fromkeys(name for source in every for name in source.unused))
        self._notes = tuple(dict.fromkeys((*(note for source in every for note in source.notes), *notes)))
        self._models = [
            _Model(
                SingleForecast(model.control, tp_s, from_deg),
                [SingleForecast(own, tp_s, from_deg, name=f"member {n}") for n, own in model.members.items()],
            )
            for model in models_of(every)
        ]
        first, *others = self._models
        self.members = first.members
        self.rivals = (*(each.control for each in others), *(each.reread for each in self._models if each.reread))

    @property
    def first_choice(self) -> list[Source]:
        """None where the models differ in area."""
        first = self._models[0].control
        return first.first_choice if first.area == self.area else []

    @property
    def has_one_run(self) -> bool:
        return len(self._models) == 1 and self._models[0].control.has_one_run

    def read(self, position: Position | None, time: datetime | None, *, with_members: bool = True) -> Reading:
        readings, absences = list[Reading](), list[NoForecastError]()
        for model in self._models:
            try:
                readings += model.readings(position, time, with_members)
            except NoForecastError as absence:
                absences.append(absence)
        if not readings or any(absence.kind == "ice" for absence in absences):
            raise min(absences, key=lambda absence: _ABSENCES.index(absence.kind))
        reading = _governing(readings) if len(readings) > 1 else readings[0]
        if reading.members:
            count = len(reading.members) + 1
            reading = reading.noting(f"The forecast is an ensemble of {count} members: each is judged.")
        if reading.origin != self.origin:
            reading = copied(reading, origin=self.origin)
        return noted(reading, self._notes)


def _governing(readings: list[Reading]) -> Reading:
    """One of the readings, with the others as its rivals. One that cannot be judged is not passed over if higher."""
    whole = [each for each in readings if each.known_sea]
    own = max(whole or readings, key=lambda each: (bool(each.members), round(each.hs_m or 0.0, 2)))
    highest_m = max((each.hs_m or 0.0 for each in whole), default=0.0)
    for each in readings:
        if not each.known_sea and (each.hs_m or 0.0) > (1 + DIFFERENT_SHARE) * highest_m:
            own, highest_m = each, each.hs_m or 0.0
    rivals, notes = list[Reading](), list[str]()
    for each in readings:
        is_known = any((each.systems, each.wind) == (other.systems, other.wind) for other in (own, *rivals))
        if each is not own and (each.members or not is_known):
            rivals.append(each)
            notes += (note for note in each.assumed if isinstance(note, Doubt))
            if not each.known_sea:
                notes.append(Doubt(f"{each.name} gives no whole sea here, and is not judged."))
    rivals += filter(None, [_high_member(each) for each in rivals])
    if names := [each.name for each in rivals if each.known_sea and not each.name.endswith(OTHER_PERIODS)]:
        listed = "; ".join(sorted({own.name, *names}))[:300]
        notes.insert(0, f"The forecasts differ: each is judged, and the worst governs ({listed}).")
    issues = [each.issued for each in (own, *rivals)]
    issued = min(filter(None, issues)) if all(issues) else own.issued
    return noted(
        copied(own, issued=issued, is_unplaced=all(each.is_unplaced for each in whole or [own])), notes
    ).with_others(rivals, own.members)


def _high_member(control: Reading) -> Reading | None:
    """The member whose height a tenth of an ensemble reaches. It speaks for an ensemble that is only a rival."""
    members = sorted((each for each in control.members if each and each.known_sea), key=lambda each: -(each.hs_m or 0))
    high = members[min(len(control.members) // 10, len(members) - 1)] if members else None
    return high and copied(high, name=f"{control.name}, {high.name}")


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
    placed = [source for source in forecast.sources if not source.is_unplaced]
    if len(placed) == len(forecast.sources):
        return forecast
    if not any(source.gives_heights for source in placed):
        return _Unplaced(forecast.origin)
    names = {PurePath(each.origin).name for each in forecast.sources if each.is_unplaced}
    note = Doubt(f"Not used, since it names no position: {', '.join(sorted(names))[:300]}.")
    return SampledForecast(placed, *forecast.stand_ins, note)
