"""The latest value of each quantity, from the best source that is still heard."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Generic, TypeVar

from shipguide.formats.nmea.sentences import (
    CORRECTED_COMPASS,
    Heading,
    MagneticHeading,
    Measurement,
    Position,
    Roll,
    Speed,
    Time,
)

T = TypeVar("T", Heading, MagneticHeading, Speed, Position, Roll, Time)

# The best first. A roll that carries its own time is preferred, since delays on the way cannot distort it.
HEADING_SOURCES = ("THS", "HDT", "PSXN,23", "PASHR", "VHW", CORRECTED_COMPASS)
ROLL_SOURCES = ("PASHR", "PSXN,23", "PRDID", "HRM", "XDR")
HEADING_LIFE_S, SPEED_LIFE_S, POSITION_LIFE_S, ROLL_LIFE_S = 5.0, 10.0, 30.0, 5.0


@dataclass(frozen=True)
class Value(Generic[T]):
    """`last` outlives its expiry, to say what was lost. Use `fresh`."""

    last: T | None = None
    age_s: float = 0.0
    is_expired: bool = False

    @property
    def fresh(self) -> T | None:
        return None if self.is_expired else self.last


class Watchdog(Generic[T]):
    def __init__(self, life_s: float, sources: tuple[str, ...]) -> None:
        self._life_s, self._sources = life_s, sources
        self._heard: dict[str, tuple[T, float]] = {}

    def take(self, measurement: T, now_s: float) -> None:
        self._heard[measurement.source] = measurement, now_s

    def value(self, now_s: float) -> Value[T]:
        heard = [self._heard[source] for source in self._sources if source in self._heard]
        for measurement, at_s in heard:
            if now_s - at_s <= self._life_s:
                return Value(measurement, now_s - at_s)
        if not heard:
            return Value()
        measurement, at_s = max(heard, key=lambda each: each[1])
        return Value(measurement, now_s - at_s, is_expired=True)


@dataclass(frozen=True)
class Readings:
    heading: Value[Heading]
    magnetic: Value[MagneticHeading]
    speed: Value[Speed]  # over the ground only while none through the water is heard
    position: Value[Position]
    roll: Value[Roll]
    utc: datetime | None

    @property
    def lost(self) -> list[str]:
        """The names of the quantities that were heard and are no longer."""
        return [name for name in ("heading", "speed", "position", "roll") if getattr(self, name).is_expired]


class Sensors:
    def __init__(self) -> None:
        self._heading = Watchdog[Heading](HEADING_LIFE_S, HEADING_SOURCES)
        self._magnetic = Watchdog[MagneticHeading](HEADING_LIFE_S, ("HDG", "HDM", "HDT", "VHW", "PASHR"))
        self._water = Watchdog[Speed](SPEED_LIFE_S, ("VBW", "VHW"))
        self._ground = Watchdog[Speed](SPEED_LIFE_S, ("VTG", "RMC", "VBW"))
        self._position = Watchdog[Position](POSITION_LIFE_S, ("GGA", "RMC", "GLL"))
        self._time = Watchdog[Time](POSITION_LIFE_S, ("ZDA", "RMC"))
        self._roll = Watchdog[Roll](ROLL_LIFE_S, ROLL_SOURCES)
        self._roll_times: dict[str, float | None] = {}

    def take(self, found: Measurement, now_s: float) -> bool:
        """Returns whether this is a new sample of roll from the source in use."""
        if isinstance(found, Heading):
            self._heading.take(found, now_s)
        elif isinstance(found, MagneticHeading):
            self._magnetic.take(found, now_s)
        elif isinstance(found, Speed):
            (self._water if found.through_water else self._ground).take(found, now_s)
        elif isinstance(found, Position):
            self._position.take(found, now_s)
        elif isinstance(found, Time):
            if found.utc is not None:
                self._time.take(found, now_s)
        elif found.of_day_s is None or found.of_day_s != self._roll_times.get(found.source):  # else it has frozen
            self._roll_times[found.source] = found.of_day_s
            self._roll.take(found, now_s)
            return self._roll.value(now_s).last is found
        return False

    def readings(self, now_s: float) -> Readings:
        water, ground, time = self._water.value(now_s), self._ground.value(now_s), self._time.value(now_s)
        return Readings(
            self._heading.value(now_s),
            self._magnetic.value(now_s),
            ground if water.fresh is None and (ground.fresh or water.last is None) else water,
            self._position.value(now_s),
            self._roll.value(now_s),
            time.fresh.utc + timedelta(seconds=time.age_s) if time.fresh and time.fresh.utc else None,
        )
