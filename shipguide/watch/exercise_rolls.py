"""The heavy rolls of an exercise, heard as the bridge hears those of her sensors."""

from datetime import UTC, datetime

from shipguide.guidance.witness.findings import Witness
from shipguide.live.following import Follower
from shipguide.live.roll_watch import PeakWatch, roll_limit_deg
from shipguide.training.coach import Heard
from shipguide.training.scenario import Scenario
from shipguide.training.track import STEP_S, Track
from shipguide.watch.heavy_rolls import HeavyRolls, Steadiness


class ExerciseRolls:
    """The `hear` of a `Coach`. Call it for each second in turn."""

    def __init__(self, scenario: Scenario) -> None:
        condition = scenario.condition
        self._limit_deg = roll_limit_deg(condition, scenario.goal.limits, condition.rough_roll_period_s)
        self._peaks, self._follower, self._steady, self._rolls = PeakWatch(), Follower(), Steadiness(), HeavyRolls()

    def __call__(self, track: Track, time_s: int) -> Heard:
        for roll_deg in track.column("roll_deg", time_s - 1 + STEP_S, time_s).tolist():
            self._peaks.step(roll_deg)
        then, follower, steady = track.at(time_s), self._follower, self._steady
        follower.update(time_s, then.heading_deg % 360, then.speed_kn)
        steady.update(time_s, follower.asked, follower.is_altering)
        now = datetime.fromtimestamp(time_s, UTC)
        self._rolls.update(now, time_s, self._peaks.take(), self._limit_deg, steady, follower.asked)
        return Heard(Witness(rolls=self._rolls.standing), self._rolls.unsettled(time_s, steady))
