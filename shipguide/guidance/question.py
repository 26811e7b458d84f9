"""The question: a loaded ship with what she is judged by, in a sea, on a course and speed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from typing import Literal

from shipguide.base.errors import InputError, require_range
from shipguide.guidance.cautions import CautionLimits
from shipguide.guidance.rates.resonance import even_speeds_kn
from shipguide.guidance.saved_standard import standard_of
from shipguide.guidance.standard import Limits, Standard
from shipguide.guidance.witness.findings import Witness
from shipguide.motion.depth import least_depth_m
from shipguide.sea.waves import Sea
from shipguide.ship.condition import Condition
from shipguide.ship.model import Ship

COURSES_DEG = tuple(float(course) for course in range(0, 360, 15))
FINE_COURSES_DEG = tuple(float(course) for course in range(0, 360, 5))
MAX_SPEED_SHARE = 1.5  # of the service speed
MARGIN, GENERATED_HULL_MARGIN = 0.10, 0.20  # a generated hull seldom puts the maximum Hs higher than that
HER_OWN = Standard(origin="her own")  # stands for the ship's saved standard, or else the default

Places = Sequence[tuple[float, float]]  # of course and speed
# "standard" is 15° by seven speeds. "fine" is 5° by 1 kn, with the two resonances astern. "best" is fine where a
# database makes that quick, and otherwise standard with those two speeds added.
Polar = Literal["standard", "fine", "best"]


def polar_speeds_kn(ship: Ship) -> tuple[float, ...]:
    """Even steps from rest to exactly the service speed."""
    return even_speeds_kn(ship.service_speed_kn)


def require_course_and_speed(condition: Condition, course_deg: float, speed_kn: float) -> None:
    """Refuse what the ship cannot steer or make."""
    require_range("the course", course_deg, -360.0, 360.0, "degrees")
    require_range("the speed", speed_kn, 0.0, MAX_SPEED_SHARE * condition.ship.service_speed_kn, "kn")


@dataclass(frozen=True)
class Rules:
    """A loaded ship and what she is judged by. Limits not given are the loading's, and the standard is her own."""

    condition: Condition
    limits: Limits | None = None
    standard: Standard = HER_OWN
    caution_limits: CautionLimits = field(default_factory=CautionLimits)
    may_be_off: bool = False  # judge by the worst of the errors in `variants`
    witness: Witness = field(default_factory=Witness)

    def __post_init__(self) -> None:
        if self.standard is HER_OWN or self.standard is None:
            object.__setattr__(self, "standard", standard_of(self.condition.ship))
        object.__setattr__(self, "caution_limits", self.caution_limits.of_ship(self.condition.ship))

    @cached_property
    def stated_limits(self) -> Limits:
        """Those of her lashings, before anything that she has shown tightens them."""
        return (self.limits or Limits()).within(self.condition)

    @cached_property
    def applied_limits(self) -> Limits:
        return self.stated_limits.tightened(self.witness.roll_ratio)

    @property
    def margin(self) -> float:
        """The share of the maximum Hs within which a sea is marginal."""
        return GENERATED_HULL_MARGIN if self.condition.ship.hull.approximate else MARGIN

    @property
    def least_depth_m(self) -> float:
        """Nothing is known of her motions in less water."""
        return least_depth_m(self.condition)

    def at(self, time: datetime) -> "Rules":
        """For another time than the present, when a heavy roll may no longer stand."""
        return self if (witness := self.witness.at(time)) == self.witness else replace(self, witness=witness)

    def with_condition(self, condition: Condition) -> "Rules":
        """For another loading, to which her measured period and her heavy rolls do not belong."""
        return replace(self, condition=condition, witness=replace(self.witness, period_share=None, rolls=()))

    def as_judged(self, sea: Sea) -> Sea:
        """With its highest reading first, a wind wherever none is known, and a grid's depth that floats her."""

        def afloat(each: Sea) -> Sea:
            is_rough = each.depth_origin == "grid" and (each.depth_m or math.inf) < self.least_depth_m
            return replace(each, depth_m=self.least_depth_m) if is_rough else each

        return sea.highest_first().with_assumed_wind().in_each_reading(afloat)

    def situation(
        self, sea: Sea, course_deg: float | None = None, speed_kn: float | None = None, polar: Polar = "standard"
    ) -> "Situation":
        judged_by = (self.standard, self.caution_limits, self.may_be_off)
        return Situation(self.condition, sea, self.limits, course_deg, speed_kn, *judged_by, polar, self.witness)


@dataclass(frozen=True)
class Situation:
    """`Rules` in a sea, on a present course and speed or not."""

    condition: Condition
    sea: Sea
    limits: Limits | None = None
    course_deg: float | None = None
    speed_kn: float | None = None
    standard: Standard = HER_OWN
    caution_limits: CautionLimits = field(default_factory=CautionLimits)
    may_be_off: bool = False
    polar: Polar = "standard"
    witness: Witness = field(default_factory=Witness)

    def __post_init__(self) -> None:
        if self.course_deg is not None and self.speed_kn is not None:
            require_course_and_speed(self.condition, self.course_deg, self.speed_kn)
            object.__setattr__(self, "course_deg", self.course_deg % 360.0)
        elif self.course_deg is not None or self.speed_kn is not None:
            raise InputError("give both the present course and the present speed, or neither")
        object.__setattr__(self, "standard", self.rules.standard)
        object.__setattr__(self, "sea", self.rules.as_judged(self.sea))
        object.__setattr__(self, "caution_limits", self.rules.caution_limits)

    @cached_property
    def rules(self) -> Rules:
        return Rules(self.condition, self.limits, self.standard, self.caution_limits, self.may_be_off, self.witness)

    @property
    def applied_limits(self) -> Limits:
        return self.rules.applied_limits

    @property
    def margin(self) -> float:
        return self.rules.margin

    @property
    def present(self) -> Places:
        """The present course and speed, if they are given."""
        return [] if self.course_deg is None or self.speed_kn is None else [(self.course_deg, self.speed_kn)]

    @property
    def speeds_kn(self) -> tuple[float, ...]:
        """The standard polar's rings."""
        return polar_speeds_kn(self.condition.ship)
