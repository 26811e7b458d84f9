"""Own course and speed, as the sensors give them."""

from collections.abc import Callable

from PySide6.QtCore import QObject

from shipguide.gui.bridge.banner import ALTERING, UNKNOWN
from shipguide.gui.inputs.own_ship import OwnShipInput
from shipguide.live.following import Follower, Steering
from shipguide.live.sensors import Readings
from shipguide.live.wording import why_unknown


class OwnShipFeed(QObject):
    """While it follows the sensors, own course and speed cannot be typed."""

    def __init__(self, own_ship: OwnShipInput, clock: Callable[[], float]) -> None:
        super().__init__(own_ship)
        self._own_ship, self._clock, self.follower = own_ship, clock, Follower()
        self._written: Steering | None = None

    def follow(self, readings: Readings) -> tuple[str, str] | None:
        """Returns a word and a reason, if the verdict is not for what she is doing."""
        heading, speed = readings.heading.fresh, readings.speed.fresh
        self.follower.update(self._clock(), heading.deg if heading else None, speed.kn if speed else None)
        if not self._own_ship.is_sensed or self.follower.asked != self._written:
            self._own_ship.set_sensed(True)
            self._write(self.follower.asked)
        if why := why_unknown(readings):
            return UNKNOWN, why
        if self.follower.is_altering:
            return ALTERING, "Her course or speed is changing. The verdict follows when she is steady."
        return None

    def release(self) -> None:
        """The last values of the sensors are not left standing as if they had been typed."""
        if self._own_ship.is_sensed:
            self._own_ship.set_sensed(False)
            self._write(None)
        self.follower = Follower()

    def _write(self, steering: Steering | None) -> None:
        self._written = steering
        if steering:
            self._own_ship.steer(*steering)
        else:
            with self._own_ship.as_one_change():
                self._own_ship.course.edit.clear()
                self._own_ship.speed.edit.clear()
