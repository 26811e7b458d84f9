"""The connection to the sensors, and what they say of her course, speed, position and roll period."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

from shipguide.formats.nmea.address import Address
from shipguide.formats.nmea.measurements import Measurement
from shipguide.live.alerts import AVOID, OVER_STANDARD, Event
from shipguide.live.following import Follower
from shipguide.live.monitor import Monitor
from shipguide.live.period import PeriodEstimate, contradiction, estimate_period
from shipguide.live.sensors import QUANTITIES
from shipguide.live.wording import feed_warnings, why_unknown
from shipguide.sea.waves import Sea
from shipguide.watch.entries import Steering

if TYPE_CHECKING:
    from shipguide.formats.nmea.links import Receiver

ESTIMATE_EVERY_S = 10.0
PRACTICE_MARKS = ("Replay: ", "Exercise: ")  # before the text of such a feed's events

Tell = Callable[[str, str], None]  # takes an event's kind and text, for the log
Take = Callable[[list[Measurement], float | None], None]


class SensorFeed:
    """Nothing opens until `connect`. `ticks` is a clock that never jumps, and `address` the last one used, as text.

    With `steers`, own course and speed are the sensors'. With `places`, so is her position.
    """

    def __init__(self, ticks: Callable[[], float], log: Tell, notify: Callable[[str], None]) -> None:
        self.ticks, self._log, self._notify = ticks, log, notify
        self.address, self.steers, self.places = "", True, True
        self.chosen = dict.fromkeys(QUANTITIES, "")  # the name of each one's source, or nothing for the best
        self.receiver: Receiver | None = None
        self.monitor, self.follower = Monitor(ticks), Follower()
        self.readings = self.monitor.check()
        self.estimate, self.contradiction = PeriodEstimate("short", 0.0), ""
        self._estimated_s, self._noted = -math.inf, set[object]()
        self._mark = ""  # it outlasts the feed, whose alerts may be acknowledged later
        self.on_event: Callable[[Event], None] = lambda event: None  # hears each alert as it begins and ends

    @property
    def is_replay(self) -> bool:
        return self.receiver is not None and self.receiver.address.kind == "log"

    @property
    def is_steering(self) -> bool:
        return self.receiver is not None and self.steers

    @property
    def fault(self) -> str:
        """Why the sensors that steer give no course and speed to judge, or nothing."""
        return why_unknown(self.readings) if self.is_steering else ""

    def connect(self, address: Address | None, *, once: bool = False, take: Take | None = None) -> None:
        """To this feed in place of the last, or to none. `take` gets the measurements in place of the monitor."""
        from shipguide.formats.nmea.links import Receiver

        if self.receiver is not None:
            self.receiver.close()
            self.monitor.end_alerts()
            self._log_events()
            self.log("sensors", f"Disconnected from {self.address}.")
        self.receiver, self.follower = None, Follower()
        if address is not None:
            self.monitor, self._estimated_s = Monitor(self.ticks, self.monitor.limit_deg), -math.inf
            self._noted.clear()
            self._mark = PRACTICE_MARKS[0] * (address.kind == "log")
            for quantity, name in self.chosen.items():
                self.monitor.choose(quantity, name)
            self.address, self.receiver = str(address), Receiver(address, take or self.monitor.take, once=once)
            self.log("sensors", f"Listening to {address}.")
            self.receiver.start()

    def choose(self, quantity: str, name: str) -> None:
        self.chosen[quantity], self._estimated_s = name, -math.inf
        self.monitor.choose(quantity, name)
        self.log("sensors", f"The {quantity} is taken from {name or 'the best source'}.")

    def update(self) -> None:
        if self.receiver is not None:
            self.readings = self.monitor.check()
            self._mark = self._mark or PRACTICE_MARKS[1] * self.monitor.is_training
            for words in feed_warnings(self.receiver, self.monitor):
                self._tell_once(words.partition(":")[0], "sensors", words, words)
        heading, speed = (self.readings.heading.fresh, self.readings.speed.fresh) if self.is_steering else (None, None)
        self.follower.update(self.ticks(), heading.deg if heading else None, speed.kn if speed else None)
        if not self.is_steering:
            self.monitor.end_alerts([AVOID, OVER_STANDARD])
        self._log_events()

    def measure_period(self, sea: Sea | None, typed: Steering | None, loading: tuple[float, float] | None) -> None:
        """`loading` is her roll period and GM as they are judged."""
        if self.receiver is None or self.readings.roll.last is None:
            return
        if self.ticks() - self._estimated_s >= ESTIMATE_EVERY_S:
            self.estimate, self._estimated_s = self.period(sea, typed), self.ticks()
        if loading:
            self.contradiction = contradiction(self.estimate, *loading)
        if loading and self.contradiction:
            notice = "The measured roll period contradicts the loading."
            self._tell_once(loading, "roll period", f"{self.estimate.text} {self.contradiction}", notice)

    def period(self, sea: Sea | None, typed: Steering | None = None) -> PeriodEstimate:
        """For the last course and speed that were heard, or else the typed ones."""
        heading, speed = self.readings.heading.last, self.readings.speed.last
        steering = (heading.deg, speed.kn) if heading and speed else typed or (None, None)
        return estimate_period(self.monitor.roll_deg(), sea, *steering)

    def log(self, kind: str, text: str) -> None:
        self._log(kind, self._mark + text)

    def _log_events(self) -> None:
        for event in self.monitor.take_events():
            self.on_event(event)
            self.log(event.what, event.text)

    def _tell_once(self, subject: object, kind: str, text: str, notice: str) -> None:
        if subject not in self._noted:
            self._noted.add(subject)
            self.log(kind, text)
            self._notify(notice)
