"""What a forecast says of the sea at a place and time. `formats.forecasts` reads one from files."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from pathlib import PurePath
from typing import Literal

from shipguide.base.angles import signed_deg
from shipguide.base.errors import InputError, require_range
from shipguide.base.frozen import copied
from shipguide.sea.depth import depth_at
from shipguide.sea.partitions import TOTAL, Part, Values, compose
from shipguide.sea.validity import Validity
from shipguide.sea.waves import HS_RANGE_M, TP_RANGE_S, Sea
from shipguide.sea.wind import Wind

AGE_SHOWN_AFTER = timedelta(hours=24)  # since issue: every wave centre has run again by then
CURRENT_WITHIN = timedelta(hours=3)  # of the present, for a sea to count as the present one
LATER_AFTER = timedelta(minutes=30)  # a sea further ahead than this is marked as a later one

Absence = Literal["land", "ice", "outside", "before", "after", "unplaced"]
Position = tuple[float, float]


class NoForecastError(InputError):
    """The forecast says nothing of this place or time. That is never a calm sea."""

    def __init__(self, kind: Absence, message: str) -> None:
        super().__init__(message)
        self.kind = kind


def utc(time: datetime) -> datetime:
    """A time with no zone is taken as UTC."""
    return time.replace(tzinfo=UTC) if time.tzinfo is None else time.astimezone(UTC)


def time_text(time: datetime) -> str:
    return utc(time).isoformat(" ", "minutes").removesuffix("+00:00") + " UTC"


def span_text(span: timedelta) -> str:
    hours = abs(span.total_seconds()) / 3600
    return f"{60 * hours:.0f} min" if hours < 1 else f"{hours:.0f} h" if hours < 72 else f"{hours / 24:,.0f} days"


def position_text(lat: float, lon: float) -> str:
    lon = signed_deg(lon)
    return f"{abs(lat):.2f}°{'S' if lat < 0 else 'N'} {abs(lon):.2f}°{'W' if lon < 0 else 'E'}"


@lru_cache(maxsize=16)
def _file_names(origin: str) -> str:
    return ", ".join(PurePath(each).name for each in origin.split(", "))


def _past_text(time: datetime, now: datetime) -> str:
    return f"This sea is for {time_text(time)}, {span_text(now - time)} ago: it is not current."


@dataclass(frozen=True)
class Reading:
    """The sea at one place and time, as far as it is known. The figures are those of the whole sea."""

    origin: str
    time: datetime | None = None  # for which it is valid; None if the file states none
    issued: datetime | None = None
    lat: float | None = None
    lon: float | None = None
    hs_m: float | None = None
    tp_s: float | None = None
    from_deg: float | None = None
    systems: tuple[Part, ...] = ()  # those of `sea`, or else as far as they are known
    partitions: tuple[Part, ...] = ()  # as the file has them
    assumed: tuple[str, ...] = ()
    missing: tuple[str, ...] = ()  # of "height", "period" and "direction"
    problem: str | None = None  # why there is no `sea`
    known_sea: Sea | None = field(default=None, repr=False)
    values: Mapping[tuple[str, str], float] = field(default_factory=dict, repr=False, compare=False)
    notes: tuple[str, ...] = field(default=(), repr=False)  # those of `assumed` that came with the values
    stands_for_now: bool = False  # no time was asked for, so it is no hindcast
    withheld: str = ""  # why the forecast has no sea for the present, so that this one is only to be looked at
    begun: datetime | None = None  # the first step of files that state no issue and run into the future
    is_unplaced: bool = False  # as in `Validity`
    wind: Wind | None = None  # None if the files give none here
    name: str = ""  # among its rivals or members, such as "ecmwf.grib2" or "member 7"
    rivals: tuple["Reading", ...] = field(default=(), repr=False)  # as in `Sea`, which carries their seas
    members: tuple["Reading | None", ...] = field(default=(), repr=False)

    @property
    def sea(self) -> Sea:
        """The sea to judge, or an `InputError` that names what is missing."""
        if self.known_sea is None:
            raise InputError(f"{self.origin}: {self.problem}")
        notes = (self.withheld,) if self.withheld else self.known_sea.notes
        depth_m = None if self.lat is None or self.lon is None else depth_at(self.lat, self.lon)
        sea = copied(self.known_sea, notes=notes, validity=self.validity)
        return sea.in_each_reading(
            lambda each: copied(each, wind_origin="forecast", depth_m=depth_m, depth_origin="grid")
        )

    @property
    def validity(self) -> Validity:
        return Validity(self.time, self.issued or self.begun, self.stands_for_now, self.withheld, self.is_unplaced)

    @property
    def label(self) -> str:
        """Such as "gfs.grib2, 36.00°N 73.00°W, 2023-08-23 19:00 UTC"."""
        place = [] if self.lat is None or self.lon is None else [position_text(self.lat, self.lon)]
        return ", ".join([_file_names(self.origin), *place, *([time_text(self.time)] if self.time else [])])

    def labelled_sea(self, now: datetime) -> Sea:
        """`sea`, carrying its source, its age and what was assumed into whatever result is made from it."""
        source, age, is_hindcast = self.label, [self.withheld or self.not_current(now)], False
        if self.time is not None and self.validity.is_hindcast(now):
            source, is_hindcast = f"{source}, HINDCAST", True
            stale = age if now - self.time <= CURRENT_WITHIN else []
            age = [f"This is a hindcast. {_past_text(self.time, now)}", *stale]
        notes = (*filter(None, age), *self.assumed)
        return copied(self.sea.highest_first(), source=source, notes=notes, is_hindcast=is_hindcast)

    def noting(self, note: str) -> "Reading":
        return copied(self, assumed=(note, *self.assumed), notes=(note, *self.notes))

    def with_values(self, values: Values, notes: tuple[str, ...] = ()) -> "Reading":
        """This place and time, with the sea that the values make."""
        made = compose(values)
        made = copied(made, assumed=notes + made.assumed)
        return copied(self, **vars(made), values=values, notes=notes).with_others(self.rivals, self.members)

    def with_wind(self, wind: Wind | None) -> "Reading":
        """This reading with one wind for its sea, its rivals and its members."""
        return copied(self, wind=wind)._with_each_other(lambda other: other.with_wind(wind))

    def with_others(self, rivals: Iterable["Reading"], members: Iterable["Reading | None"]) -> "Reading":
        """This reading with these rivals and members. Its sea carries their seas, and its own wind."""
        rivals, members = tuple(rivals), tuple(members)
        sea = self.known_sea and copied(
            self.known_sea,
            wind=self.wind,
            rivals=tuple(filter(None, (each._named_sea() for each in rivals))),
            members=tuple(each._named_sea() if each else None for each in members),
        )
        return copied(self, known_sea=sea, rivals=rivals, members=members)

    def _with_each_other(self, change: Callable[["Reading"], "Reading"]) -> "Reading":
        return self.with_others(map(change, self.rivals), (each and change(each) for each in self.members))

    def _named_sea(self) -> Sea | None:
        return self.known_sea and copied(self.known_sea, source=self.name)

    def completed(
        self, hs_m: float | None = None, tp_s: float | None = None, from_deg: float | None = None
    ) -> "Reading":
        """With the user's figures for the whole sea, where the file has none. The file's own are never replaced."""
        values, notes = dict(self.values), self.notes
        for name, quantity, value, limits, unit in (
            ("height", "hs", hs_m, HS_RANGE_M, "m"),
            ("period", "tp", tp_s, TP_RANGE_S, "s"),
            ("direction", "from", from_deg, (0.0, 360.0), "degrees"),
        ):
            if value is not None and name in self.missing:
                require_range(f"the wave {name}", value, *limits, unit)
                values[TOTAL, quantity] = value
                notes += (f"The {name} of {value:g} {unit} is assumed: it is yours, not the file's.",)
        own = self if notes == self.notes else self.with_values(values, notes)
        if not (self.rivals or self.members):
            return own
        return own._with_each_other(lambda other: other.completed(hs_m, tp_s, from_deg))

    def not_current(self, now: datetime) -> str | None:
        """What is to be said of its age, if anything."""
        if self.time is None:
            return "The file does not say when it is valid, so its age is unknown."
        if now - self.time > CURRENT_WITHIN:
            return _past_text(self.time, now)
        if (issued := self.validity.issued) is not None and now - issued > AGE_SHOWN_AFTER:
            return f"The forecast was issued {span_text(now - issued)} ago: get a newer one."
        return None


class Forecast(ABC):
    """Seas over places and times. Threads may share it."""

    origin: str  # the files
    times: tuple[datetime, ...]  # the steps, rising, in UTC; empty if the file states no time
    kind: str = "forecast"  # the format, in words
    area: str = ""  # in words
    positions: tuple[Position, ...] = ()  # of its stations, if it is not a grid
    needs_position: bool = False
    unused: tuple[str, ...] = ()  # the files' columns, rows and variables that are not read
    # For work on arrays, as forecasts that have no rivals or members themselves. `at` gives all of them at once.
    rivals: tuple["Forecast", ...] = ()  # other centres, files of unknown issue, the other reading of a period
    members: tuple["Forecast", ...] = ()  # of an ensemble, without its control

    @abstractmethod
    def at(self, lat: float | None = None, lon: float | None = None, time: datetime | None = None) -> Reading:
        """Between nodes and steps it interpolates. A file of one place needs no position. No time is `present`.

        Raises `NoForecastError` over land or ice, outside the area, and before the first or after the last step.
        """

    def present(self, lat: float | None, lon: float | None, now: datetime) -> Reading:
        """The sea of now, or of a step within three hours of it.

        Failing that it is the first step, which can be looked at but is `withheld`: every verdict in it is unknown.
        """
        if not self.times:
            return self.at(lat, lon, now)
        near = sorted((time for time in self.times if abs(time - now) <= CURRENT_WITHIN), key=lambda t: abs(t - now))
        minute = now.replace(second=0, microsecond=0)
        for time in (minute, *near):
            try:
                reading = copied(self.at(lat, lon, time), stands_for_now=True)
            except NoForecastError as absence:
                if absence.kind not in ("before", "after"):
                    raise
                continue
            note = f"The file does not cover the present: its nearest step, {time_text(time)}, is taken for it."
            return reading if time == minute else reading.noting(note)
        return copied(self.at(lat, lon, self.times[0]), stands_for_now=True, withheld=self._why_not_now(now))

    def _why_not_now(self, now: datetime) -> str:
        first, last = self.times[0], self.times[-1]
        if now > last:
            why = f"ended {span_text(now - last)} ago, at {time_text(last)}"
        elif now < first:
            why = f"begins in {span_text(first - now)}, at {time_text(first)}"
        else:
            why = "has no step here within 3 h of the present"
        return (
            f"The forecast {why}: it is not current, and the sea of now is unknown. "
            "Get one that covers the present, or give a time with --time (UTC in the window)."
        )
