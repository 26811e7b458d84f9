"""The question that is asked, and the answer."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal

import numpy as np

from shipguide.base.constants import Floats
from shipguide.base.errors import InputError, require_range
from shipguide.base.rounding import SLACK
from shipguide.guidance.cautions import CautionLimits
from shipguide.guidance.rates.resonance import SPEED_COUNT as SPEED_COUNT
from shipguide.guidance.rates.resonance import even_speeds_kn
from shipguide.guidance.standard import Limits, Standard
from shipguide.sea.waves import Sea
from shipguide.ship.condition import Condition
from shipguide.ship.model import Ship

COURSES_DEG = tuple(float(course) for course in range(0, 360, 15))
FINE_COURSES_DEG = tuple(float(course) for course in range(0, 360, 5))
MAX_SPEED_SHARE = 1.5  # of the service speed
MARGIN = 0.10  # of the maximum Hs: a sea that comes nearer to it is marginal

Places = Sequence[tuple[float, float]]  # of course and speed

_VERDICTS = {True: "acceptable", False: "avoid", None: "unknown"}


def has_margin(hs_m: Floats | float, max_hs_m: Floats | float) -> np.ndarray:
    """Whether a sea is far enough below the maximum Hs not to be marginal."""
    return np.less_equal(hs_m, (1 - MARGIN) * max_hs_m + SLACK)


def polar_speeds_kn(ship: Ship) -> tuple[float, ...]:
    """Even steps from rest to exactly the service speed."""
    return even_speeds_kn(ship.service_speed_kn)


def require_course_and_speed(condition: Condition, course_deg: float, speed_kn: float) -> None:
    """Refuse what the ship cannot steer or make."""
    require_range("the course", course_deg, -360.0, 360.0, "degrees")
    require_range("the speed", speed_kn, 0.0, MAX_SPEED_SHARE * condition.ship.service_speed_kn, "kn")


@dataclass(frozen=True)
class Situation:
    """A loaded ship in a sea, on a present course and speed or not. The limits default to the loading's."""

    condition: Condition
    sea: Sea
    limits: Limits | None = None
    course_deg: float | None = None
    speed_kn: float | None = None
    standard: Standard = field(default_factory=Standard)
    caution_limits: CautionLimits = field(default_factory=CautionLimits)
    may_be_off: bool = False  # judge by the worst of the errors in `forecast_error`
    # "standard" is 15° by seven speeds. "fine" is 5° by 1 kn, with the two resonances astern. "best" is fine where a
    # database makes that quick, and otherwise standard with those two speeds added.
    polar: Literal["standard", "fine", "best"] = "standard"

    def __post_init__(self) -> None:
        if self.course_deg is not None and self.speed_kn is not None:
            require_course_and_speed(self.condition, self.course_deg, self.speed_kn)
            object.__setattr__(self, "course_deg", self.course_deg % 360.0)
        elif self.course_deg is not None or self.speed_kn is not None:
            raise InputError("give both the present course and the present speed, or neither")

    @property
    def applied_limits(self) -> Limits:
        return (self.limits or Limits.of(self.condition.loading)).within(self.condition)

    @property
    def speeds_kn(self) -> tuple[float, ...]:
        """The standard polar's rings."""
        return polar_speeds_kn(self.condition.ship)


@dataclass(frozen=True)
class Cell:
    """The verdict on one course and speed. What is unknown is None, and an unknown cell is never acceptable.

    `acceptable` decides, not `rf`: r·f also falls below R2 in storms that are too rare for the climate.
    `verdict` always follows `acceptable`. All that can be added to it is that an acceptable cell is "marginal".
    """

    course_deg: float
    speed_kn: float
    acceptable: bool | None = None
    max_hs_m: float | None = None  # the highest allowed sea of this shape
    max_hs_at_least: bool = False  # too few events were seen to say more than "at least"
    max_hs_likely_m: float | None = None  # from the best estimate of the rate, where `max_hs_m` has its upper bound
    # "r2": r·f reaches R2; "rate": r reaches 1e-6/s; "range": nothing is reached as far as the model is trusted.
    # Or it is "surf-riding" or a caution that turns severe, and so is `cause`. The rate stays that of `limit`.
    governed_by: str | None = None
    limit: str | None = None  # the one that governs: "roll" or "acceleration"
    rate_per_s: float | None = None  # that limit's in this sea: the upper end of the 95 % interval
    rate_lower_per_s: float | None = None  # the lower end
    basis: str | None = None  # of the rate: "counted", "extrapolated" or "bounded"
    rf: float | None = None  # r·f [1/(m s²)]
    expected_roll_deg: float | None = None  # the largest in three hours
    expected_acceleration_g: float | None = None
    cause: str | None = None  # "synchronous", "parametric", "loss of stability", or "none" if no sea passed the limit
    cautions: tuple[str, ...] = ()  # those over their limits: "vertical acceleration", "green water", "slamming"
    vertical_acceleration_g: float | None = None  # the largest in three hours
    green_water_per_hour: float | None = None
    slams_per_hour: float | None = None
    vertical_acceleration_max_hs_m: float | None = None  # the highest seas without each caution
    green_water_max_hs_m: float | None = None
    slamming_max_hs_m: float | None = None
    surf_riding_max_hs_m: float | None = None  # the highest sea outside that zone, if there is one here
    _: KW_ONLY
    verdict: str = "unknown"  # "acceptable", "marginal", "avoid" or "unknown"
    confirmed: bool = False  # by a simulation of this very course and speed
    rolling_max_hs_m: float | None = None  # by the limits of roll and lateral acceleration alone, trusted or not
    severe_max_hs_m: float | None = None  # likewise, the highest sea in which no caution is severe
    # Where a zone to avoid is near, the last speed or course before it that is known to be acceptable.
    not_below_kn: float | None = None
    not_above_kn: float | None = None
    not_port_of_deg: float | None = None
    not_starboard_of_deg: float | None = None
    wind_heel_deg: float | None = None  # steady, positive to starboard; None if no wind is given
    max_hs_less_damping_m: float | None = None  # if she has 30 % less roll damping than is assumed

    def __post_init__(self) -> None:
        if not (self.acceptable and self.verdict == "marginal"):
            object.__setattr__(self, "verdict", _VERDICTS[self.acceptable])


@dataclass(frozen=True)
class Alternative(Cell):
    """A course and speed to go to."""

    change: str = "both"  # "speed", "course" or "both"; the least bad may have "none"
    warning: str | None = None  # of a worse sector on the way, or of a thin margin


@dataclass(frozen=True, eq=False)
class Advice:
    """The polar for a situation, and the verdict on its present course and speed."""

    situation: Situation
    source: str  # "simulation" or "database"
    courses_deg: tuple[float, ...]
    speeds_kn: tuple[float, ...]
    cells: tuple[Cell, ...]  # all courses at the first speed, then at the second, and so on
    present: Cell | None = None
    alternatives: tuple[Alternative, ...] = ()  # acceptable and free of cautions, if the present course is not
    warnings: tuple[str, ...] = ()
    progress: float = 1.0  # under 1 while the figures are still coarse, and so on the cautious side
    source_note: str = ""  # the database's file, or why none answered
    least_bad: Alternative | None = None  # if alternatives are wanted and there are none. It may be one to avoid
    roll_period_s: float | None = None  # the natural one

    def grid(self, name: str) -> Floats:
        """A numeric field of the cells as [speed, course], with NaN for unknown."""
        values = [getattr(cell, name) for cell in self.cells]
        return np.array(values, dtype=float).reshape(len(self.speeds_kn), len(self.courses_deg))
