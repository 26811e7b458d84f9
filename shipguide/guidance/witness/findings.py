"""What was measured on board against what the judge was told. Each finding adds a case, so none can ease a verdict."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Literal

import numpy as np

from shipguide.base.angles import turn_deg
from shipguide.base.constants import Floats
from shipguide.sea.waves import HS_RANGE_M, TP_RANGE_S, Sea, System, steepest_hs_m
from shipguide.sea.wind import MAX_WIND_KN, Wind

HEAVY_ROLL = "heavy roll"  # a cell's `governed_by`
HEAVY, DANGER = 0.6, 0.8  # shares of the roll limit
MEAN_S = 120.0  # of the running mean of her roll, which is her list
ZONE_DEG, ZONE_KN = 20.0, 3.0  # either side of the course and speed of a heavy roll
ROLL_STANDS = timedelta(hours=1)
FADES_IN_H = 12

Origin = Literal["heave and pitch", "roll", "observed"]


def weights(hours: Floats | float) -> Floats:
    """How much of a correction is left by then. It falls by the hour, so that a verdict's inputs seldom change."""
    whole = np.floor(hours)
    return np.where(whole < -1, 0.0, np.clip(1 - whole / FADES_IN_H, 0.0, 1.0))


def weight(since: datetime, time: datetime) -> float:
    return float(weights((time - since) / timedelta(hours=1)))


def changed_sea(sea: Sea, hs_share: float, longer_s: float = 0.0, veer_deg: float = 0.0) -> Sea:
    """Its waves changed alike, and held to what waves can be."""

    def changed(system: System) -> System:
        tp_s = min(max(system.tp_s + longer_s, TP_RANGE_S[0]), TP_RANGE_S[1])
        hs_m = min(max(hs_share * system.hs_m, HS_RANGE_M[0]), HS_RANGE_M[1], steepest_hs_m(tp_s))
        return replace(system, hs_m=hs_m, tp_s=tp_s, from_deg=(system.from_deg + veer_deg) % 360)

    return replace(sea.alone(), systems=tuple(map(changed, sea.systems)))


def with_rivals(sea: Sea, others: Iterable[Sea]) -> Sea:
    own = (sea.alone(), *sea.rivals)
    return replace(sea, rivals=(*sea.rivals, *(each for each in dict.fromkeys(others) if each not in own)))


@dataclass(frozen=True)
class HeavyRoll:
    """The largest roll on one course and speed, if it reached `HEAVY` of the limit."""

    peak_deg: float
    limit_deg: float
    time: datetime
    last_time: datetime  # of a heavy roll there, from which it stands
    course_deg: float
    speed_kn: float

    @property
    def is_danger(self) -> bool:
        return self.peak_deg >= DANGER * self.limit_deg

    def covers(self, course_deg: Floats | float, speed_kn: Floats | float) -> np.ndarray:
        is_near = np.abs(turn_deg(self.course_deg, np.asarray(course_deg))) <= ZONE_DEG
        return is_near & (np.abs(np.subtract(speed_kn, self.speed_kn)) <= ZONE_KN)


@dataclass(frozen=True)
class Correction:
    """The sea that was `shown` at a time for which another was `told`."""

    origin: Origin
    told: Sea
    shown: Sea
    time: datetime

    def applied_to(self, sea: Sea, time: datetime) -> Sea | None:
        """For an hour it is the shown sea, rising and falling with `sea`. Then it fades into that."""
        if not (left := weight(self.time, time)):
            return None
        share, longer_s, veer_deg = map(float, self.changes(sea.hs_m, left))
        if left == 1:
            return changed_sea(replace(sea, systems=self.shown.systems), round(share * sea.hs_m / self.shown.hs_m, 9))
        return changed_sea(sea, share, longer_s, veer_deg)

    def changes(self, hs_m: Floats | float, left: Floats | float) -> tuple[Floats, Floats, Floats]:
        """The factor on seas of these heights, and what is added to their periods [s] and directions [degrees]."""
        told, shown, left = self.told, self.shown, np.asarray(left)
        share = (shown.hs_m / told.hs_m) ** left
        if shown.hs_m > told.hs_m:  # a metre that was missed in a calm does not treble the next storm
            share = np.minimum(share, 1 + left * (shown.hs_m - told.hs_m) / hs_m)
        veer_deg = turn_deg(told.dominant.from_deg, shown.dominant.from_deg)
        return share, left * (shown.dominant.tp_s - told.dominant.tp_s), left * veer_deg


@dataclass(frozen=True)
class MoreWind:
    wind: Wind
    told_kn: float
    time: datetime

    def applied_to(self, sea: Sea, time: datetime) -> Sea:
        """Each reading gets it where it has less. The first stays a rival, as its direction may be the worse."""
        left = weight(self.time, time)

        def stronger(each: Sea) -> Sea:
            own = each.with_assumed_wind().wind or Wind(0.0, self.wind.from_deg)
            speed_kn = min(own.speed_kn + left * (self.wind.speed_kn - self.told_kn), MAX_WIND_KN)
            wind = self.wind if left == 1 else Wind(speed_kn, own.from_deg)
            return replace(each, wind=wind, wind_origin="measured") if wind.speed_kn > own.speed_kn else each

        return with_rivals(sea.in_each_reading(stronger), [sea.alone(), *sea.rivals] if left == 1 else [])


@dataclass(frozen=True)
class Witness:
    """All findings. The judge heeds all but the seas and the wind; whoever knows a sea's time calls `applied_to`."""

    period_share: float | None = None  # her measured roll period over the loading's
    rolls: tuple[HeavyRoll, ...] = ()
    corrections: tuple[Correction, ...] = ()
    wind: MoreWind | None = None
    roll_ratio: float = 1.0  # of her roll to the predicted one, over days. Her limits are divided by it

    def at(self, time: datetime) -> "Witness":
        """Without the rolls that do not stand then."""
        return replace(self, rolls=tuple(each for each in self.rolls if abs(time - each.last_time) < ROLL_STANDS))

    def applied_to(self, sea: Sea, time: datetime) -> Sea:
        sea = with_rivals(sea, filter(None, (each.applied_to(sea, time) for each in self.corrections)))
        return self.wind.applied_to(sea, time) if self.wind else sea

    def roll_on(self, course_deg: float, speed_kn: float) -> HeavyRoll | None:
        """The heaviest that bars this course and speed."""
        barring = (each for each in self.rolls if each.covers(course_deg, speed_kn))
        return max(barring, key=lambda each: each.peak_deg, default=None)


def with_sounding(sea: Sea, depth_m: float) -> Sea:
    """At the measured depth and at the one that was told. The shallower is named."""
    sounded = sea.with_depth(depth_m, "measured")
    first, other = (sounded, sea) if depth_m < (sea.depth_m or math.inf) else (sea, sounded)
    return with_rivals(first, (other.alone(), *other.rivals))
