"""Own course and speed, as the sensors give them."""

import math
from collections.abc import Callable

from PySide6.QtCore import QObject

from shipguide.gui.bridge.banner import ALTERING, TRIAL, UNKNOWN
from shipguide.gui.inputs.own_ship import OwnShipInput
from shipguide.live.following import Follower, Steering
from shipguide.live.sensors import Readings
from shipguide.live.wording import why_unknown

TRIAL_S = 20.0


class OwnShipFeed(QObject):
    """A course or speed that the user puts in is a trial, and gives way to the sensors again after `TRIAL_S`."""

    def __init__(self, own_ship: OwnShipInput, clock: Callable[[], float]) -> None:
        super().__init__(own_ship)
        self._own_ship, self._clock, self.follower = own_ship, clock, Follower()
        self._written: Steering | None = None
        self._is_following = self._is_writing = self.is_trial = False
        self._tried_s = -math.inf
        own_ship.changed.connect(self._changed)

    def follow(self, readings: Readings) -> tuple[str, str] | None:
        """Returns a word and a reason, if the verdict is not for what she is doing."""
        heading, speed, now_s = readings.heading.fresh, readings.speed.fresh, self._clock()
        self.follower.update(now_s, heading.deg if heading else None, speed.kn if speed else None)
        if self.is_trial and now_s - self._tried_s < TRIAL_S:
            return (
                TRIAL,
                f"Not her present course and speed. Back to the sensors in {TRIAL_S + self._tried_s - now_s:.0f} s.",
            )
        if self.is_trial or not self._is_following or self.follower.asked != self._written:
            self._is_following = True
            self._write(self.follower.asked)
        if why := why_unknown(readings):
            return UNKNOWN, why
        if self.follower.is_altering:
            return ALTERING, "Her course or speed is changing. The verdict follows when she is steady."
        return None

    def release(self) -> None:
        """The last values of the sensors are not left standing as if they had been typed."""
        if self._is_following:
            self._write(None)
        self._is_following, self.follower = False, Follower()

    def _write(self, steering: Steering | None) -> None:
        self._written, self._is_writing, self.is_trial = steering, True, False
        if steering:
            self._own_ship.steer(*steering)
        else:
            with self._own_ship.as_one_change():
                self._own_ship.course.edit.clear()
                self._own_ship.speed.edit.clear()
        self._is_writing = False

    def _changed(self) -> None:
        if self._is_following and not self._is_writing:
            self.is_trial, self._tried_s = True, self._clock()
