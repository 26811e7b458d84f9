"""A passage as a row of judged steps."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from itertools import groupby

from shipguide.guidance.advice import Cell
from shipguide.guidance.voyage.route import Leg
from shipguide.sea.waves import Sea

SLOWED_KN = 0.1  # a smaller loss of speed is not worth a flag


@dataclass(frozen=True)
class Step:
    """The ship at one moment. Its verdict stands for the `hours` until the next step."""

    time: datetime
    lat: float
    lon: float
    run_nm: float  # since the departure
    leg: int  # the route's, from 1
    course_deg: float
    ordered_kn: float
    speed_kn: float  # what she can hold of it
    hours: float
    sea: Sea | None = None
    cell: Cell | None = None
    source: str | None = None  # "database" or "simulation"
    unknown_kind: str | None = None  # as `NoForecastError.kind`, or "unusable" or "no result"
    unknown_reason: str | None = None
    notes: tuple[str, ...] = ()  # the forecast's age and what it assumed, and the verdict's warnings

    @property
    def acceptable(self) -> bool | None:
        return None if self.cell is None else self.cell.acceptable

    @property
    def hs_m(self) -> float | None:
        return None if self.sea is None else self.sea.hs_m

    @property
    def max_hs_m(self) -> float | None:
        return None if self.cell is None else self.cell.max_hs_m

    @property
    def margin_m(self) -> float | None:
        return None if self.hs_m is None or self.max_hs_m is None else self.max_hs_m - self.hs_m

    @property
    def is_slowed(self) -> bool:
        return self.speed_kn < self.ordered_kn - SLOWED_KN


@dataclass(frozen=True)
class Stretch:
    """Steps in a row with one verdict, and for unknown ones one cause. `until` is the step after, or the arrival."""

    first: int  # index in the passage
    steps: tuple[Step, ...]
    until: Step

    @property
    def acceptable(self) -> bool | None:
        return self.steps[0].acceptable

    @property
    def hours(self) -> float:
        return sum(step.hours for step in self.steps)

    @property
    def worst(self) -> Step:
        return min(self.steps, key=lambda step: step.margin_m or 0.0)


@dataclass(frozen=True, eq=False)
class Passage:
    """The last step is the arrival."""

    legs: tuple[Leg, ...]
    steps: tuple[Step, ...]

    @property
    def departure(self) -> datetime:
        return self.steps[0].time

    @property
    def arrival(self) -> datetime:
        return self.steps[-1].time

    @property
    def hours(self) -> float:
        return self.hours_to(self.steps[-1])

    @property
    def length_nm(self) -> float:
        return self.steps[-1].run_nm

    @property
    def acceptable(self) -> bool | None:
        """False if any step is, and otherwise unknown if any step is."""
        verdicts = {step.acceptable for step in self.steps}
        return False if False in verdicts else None if None in verdicts else True

    @property
    def least_margin_m(self) -> float | None:
        return min((step.margin_m for step in self.steps if step.margin_m is not None), default=None)

    @cached_property
    def stretches(self) -> tuple[Stretch, ...]:
        found, first = [], 0
        for _, group in groupby(self.steps, lambda step: (step.acceptable, step.unknown_kind)):
            steps = tuple(group)
            found.append(Stretch(first, steps, self.steps[min(first + len(steps), len(self.steps) - 1)]))
            first += len(steps)
        return tuple(found)

    @property
    def unsafe(self) -> tuple[Stretch, ...]:
        return tuple(stretch for stretch in self.stretches if stretch.acceptable is False)

    def hours_to(self, step: Step) -> float:
        return (step.time - self.departure).total_seconds() / 3600

    def hours_judged(self, verdict: bool | None) -> float:
        return sum((step.hours for step in self.steps if step.acceptable is verdict), 0.0)
