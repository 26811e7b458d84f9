"""Where the ship is: the last position that was given, carried on by own course and speed."""

import math
from dataclasses import dataclass, replace

from shipguide.base.constants import HOUR
from shipguide.guidance import wording
from shipguide.guidance.voyage import wording as passage_wording
from shipguide.guidance.voyage.route import Position, rhumb_end
from shipguide.watch.entries import Steering
from shipguide.watch.state import OwnShip

SENSED_FOR_S = 60.0
_LAST_LATITUDE_DEG = 89.0


@dataclass(frozen=True)
class Fix:
    """Times are Unix times. She has held `steering` since `at_s`, and her position was last given at `given_s`."""

    position: Position
    at_s: float
    given_s: float
    steering: Steering | None = None
    is_sensed: bool = False

    def position_at(self, now_s: float) -> Position:
        course_deg, speed_kn = self.steering or (0.0, 0.0)
        run_nm = speed_kn * max(now_s - self.at_s, 0.0) / HOUR
        if not run_nm or abs(self.position[0] + run_nm * math.cos(math.radians(course_deg)) / 60) > _LAST_LATITUDE_DEG:
            return self.position
        return rhumb_end(self.position, course_deg, run_nm)

    def steered(self, steering: Steering | None, now_s: float) -> "Fix":
        """The first course and speed that are known, as after a restart, are taken to have held since `at_s`."""
        position = replace(self, steering=self.steering or steering).position_at(now_s)
        return replace(self, position=position, at_s=now_s, steering=steering)

    def is_live(self, now_s: float) -> bool:
        return self.is_sensed and 0 <= now_s - self.given_s < SENSED_FOR_S

    def own_ship(self, now_s: float, steering: Steering | None) -> OwnShip:
        lat, lon = self.position_at(now_s)
        return OwnShip((round(lat, 2), round(lon, 2)), steering, self.text(now_s))

    def text(self, now_s: float) -> str:
        """Such as "47°34'N 052°42'W, reckoned for 3 h"."""
        age_s = now_s - self.given_s
        how = "sensor" if self.is_sensed else "as given"
        how = how if age_s < SENSED_FOR_S else f"reckoned for {wording.duration(age_s)}"
        return f"{passage_wording.position(*self.position_at(now_s))}, {how}"
