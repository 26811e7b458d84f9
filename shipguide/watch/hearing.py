"""Listening to the ship: from the sensors and the officer's own sea to the `Witness` that the judge heeds."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import datetime
from typing import TYPE_CHECKING, Any

from shipguide.base.angles import turn_deg
from shipguide.base.errors import require_range
from shipguide.formats.nmea.measurements import WindReading
from shipguide.guidance.question import Rules
from shipguide.guidance.witness import wording
from shipguide.guidance.witness.findings import MoreWind, Witness, weight, with_rivals, with_sounding
from shipguide.guidance.wording import bearing
from shipguide.live.surroundings import Surroundings
from shipguide.motion.depth import modelled_depth_m
from shipguide.sea.forecast import position_text
from shipguide.sea.waves import DEPTH_RANGE_M, Sea
from shipguide.ship.condition import Condition
from shipguide.watch.corrections import RENEWED_AFTER, Corrections
from shipguide.watch.entries import Steering
from shipguide.watch.heavy_rolls import HeavyRolls, Steadiness
from shipguide.watch.record.roll_ratio import RollRatios
from shipguide.watch.sensor_feed import SensorFeed
from shipguide.watch.tasks import Run

if TYPE_CHECKING:
    from shipguide.guidance.judge import Judge

# A finding is replaced only by one that differs so much, since each new one is a new calculation.
WIND_STEP_KN, WIND_STEP_DEG, DEPTH_STEP, PERIOD_STEP = 3.0, 20.0, 0.05, 0.03
SOUNDING_STANDS_S = 3600.0  # after the echo sounder falls silent, which must not ease a verdict by itself


class Hearing:
    """Call `listen`, then `corrected` if there is a sea, then read `witness`. What she has shown outlasts a sensor."""

    def __init__(
        self, sensors: SensorFeed, run: Run, changed: Callable[[], None], judge: Callable[[], "Judge"]
    ) -> None:
        self._sensors, self.corrections = sensors, Corrections(run, changed, judge)
        self.ratios = RollRatios(run, changed)
        self._before_practice: dict[str, Any] = {}
        self._forget()

    def change_feed(self) -> None:
        """Call it before the sensors connect or disconnect. A replay or an exercise says nothing of her."""
        self._before_practice = self.saved()
        if self.is_practice:
            self._sensors.monitor.is_training = False
            self._forget()
            self.restore(self._before_practice)

    @property
    def is_practice(self) -> bool:
        return self._sensors.is_replay or self._sensors.monitor.is_training

    def _forget(self) -> None:
        self.corrections.forget()
        self.rolls, self.steady, self._surroundings = HeavyRolls(), Steadiness(), Surroundings()
        self._wind: MoreWind | None = None
        self._depth_m: float | None = None
        self._sounded_s, self._ratio = 0.0, 1.0
        self._period: tuple[str, float] | None = None  # a loading's seal, and the share of its period
        self.lines: tuple[str, ...] = ()  # what is judged beside what was told

    def witness(self, condition: Condition) -> Witness:
        share = self._period[1] if self._period and self._period[0] == condition.seal else None
        return Witness(share, self.rolls.standing, self.corrections.standing, self._wind, self._ratio)

    def saved(self) -> dict[str, Any]:
        """The wind and the depth are soon measured again."""
        if self.is_practice:
            return self._before_practice | {"roll_ratios": self.ratios.saved()}
        seas = {"seas": self.corrections.saved(), "unexplained_s": self.corrections.unexplained_s}
        return {"rolls": self.rolls.saved(), **seas, "period": self._period, "roll_ratios": self.ratios.saved()}

    def restore(self, saved: Mapping[str, Any]) -> None:
        self.ratios.restore(saved.get("roll_ratios", {}))
        self.rolls.restore(saved.get("rolls", ()))
        self.corrections.restore(saved.get("seas", ()))
        self.corrections.unexplained_s = float(saved.get("unexplained_s") or 0) or None
        if period := saved.get("period"):
            require_range("the share of the roll period", period[1], 0.05, 20.0)
            self._period = str(period[0]), float(period[1])

    @property
    def unsettled(self) -> str:
        return self.rolls.unsettled(self._sensors.ticks(), self.steady)

    def listen(self, now: datetime, condition: Condition | None, steering: Steering | None) -> None:
        sensors, now_s, self.lines = self._sensors, self._sensors.ticks(), ()
        monitor, readings = sensors.monitor, sensors.readings
        self._ratio = self.ratios.of(condition.ship.name, now.timestamp()) if condition else 1.0
        self.steady.update(now_s, steering, sensors.follower.is_altering)
        if peak_deg := self.rolls.update(now, now_s, monitor.take_peaks(), monitor.limit_deg, self.steady, steering):
            position = readings.position.fresh
            where = f", in {position_text(position.lat, position.lon)}" if position else ""
            how = f", on {bearing(steering[0])} at {steering[1]:g} kn" if steering else ""
            sensors.log("heavy roll", f"She rolled {peak_deg:.0f}° at {now:%H:%M:%S} UTC{where}{how}.")
        heading, speed = readings.heading.fresh, readings.speed.fresh
        for found in monitor.take_surroundings():
            if isinstance(found, WindReading):
                self._surroundings.take_wind(found, now_s, (heading.deg, speed.kn) if heading and speed else steering)
            elif condition:
                self._surroundings.take_sounding(found, now_s, condition.loading.draught_m)
        if depth_m := self._surroundings.depth_m(now_s):
            self._sounded_s = now_s
            if not (self._depth_m and abs(depth_m / self._depth_m - 1) < DEPTH_STEP):
                self._depth_m = round(min(max(depth_m, DEPTH_RANGE_M[0]), DEPTH_RANGE_M[1]), 1)
        elif now_s - self._sounded_s > SOUNDING_STANDS_S:
            self._depth_m = None

    def note_period(self, condition: Condition, loading_s: float) -> None:
        """It stands until the loading is changed, or she shows the loading's own."""
        estimate = self._sensors.estimate
        if estimate.period_s and estimate.contradicts(loading_s):
            share, known = round(estimate.period_s / loading_s, 3), self.witness(condition).period_share
            self._period = condition.seal, known if known and abs(share - known) < PERIOD_STEP else share
        elif estimate.period_s and estimate.is_usable and abs(estimate.period_s / loading_s - 1) < PERIOD_STEP:
            self._period = None

    def corrected(
        self,
        now: datetime,
        rules: Rules | None,
        own: Sea,
        forecast: Sea | None,
        as_entered: Callable[[Sea], Sea],
    ) -> Sea:
        """`own` with all else that it may be. `forecast` is that for here and now, if `own` is an officer's."""
        told, sensors = forecast or own, self._sensors
        is_forecast = bool(told.validity and told.validity.time)
        self.corrections.follow(now, told.alone(), forecast and own.alone(), is_forecast=is_forecast)
        entered = as_entered(with_rivals(own, (forecast.alone(), *forecast.rivals) if forecast else ()))
        self._note_wind(now, entered)
        judged_by = rules and replace(rules, witness=Witness(self.witness(rules.condition).period_share))
        motions = sensors.monitor.motions if sensors.receiver and sensors.readings.roll.fresh else None
        heavy = self.steady.place and Witness(rolls=self.rolls.standing).roll_on(*self.steady.place)
        prior = self._with_instruments(now, rules, entered)
        heard_s, heavy_deg = min(self.steady.held_s, sensors.monitor.record_s), heavy.peak_deg if heavy else 0.0
        self.corrections.compare(now, judged_by, prior, self.steady.place, heard_s, motions, heavy_deg)
        measured = (each for each in self.corrections.standing if each.origin != "observed")
        shown = [(each, sea) for each in measured if (sea := each.applied_to(told, now))]
        others = (replace(entered.alone(), systems=sea.systems) for _, sea in shown)
        sea = self._with_instruments(now, rules, with_rivals(entered, others))
        lines = []
        if shown:
            sea = replace(sea, source=", ".join(filter(None, (sea.source, "corrected by her own motions"))))
            highest = max(shown, key=lambda each: each[1].hs_m)
            lines.append(wording.corrected_sea(*highest, own, is_forecast and not forecast))
        if forecast and forecast.hs_m >= own.hs_m + 0.1:
            lines.append(f"The forecast has {forecast.hs_m:.1f} m here, which is judged as well.")
        if sea.depth_origin == "measured" and self._surroundings.depth_m(sensors.ticks()) is None:
            lines.append(f"No sounding now. The last, {sea.depth_m:.0f} m, is judged for an hour.")
        self.lines = (*lines, *filter(None, [wording.tightened(self._ratio)]))
        return sea

    def _with_instruments(self, now: datetime, rules: Rules | None, sea: Sea) -> Sea:
        sea = self._wind.applied_to(sea, now) if self._wind else sea
        if (
            rules
            and self._depth_m
            and (self._depth_m < rules.least_depth_m or modelled_depth_m(rules.condition, self._depth_m))
        ):
            return with_sounding(sea, self._depth_m)
        return sea

    def _note_wind(self, now: datetime, sea: Sea) -> None:
        wind, known, told = self._surroundings.wind(self._sensors.ticks()), self._wind, sea.with_assumed_wind().wind
        told_kn = told.speed_kn if told else 0.0
        if wind is None:
            self._wind = known if known and weight(known.time, now) else None
        elif wind.speed_kn <= told_kn + (0.0 if known else WIND_STEP_KN):
            self._wind = None
        elif not (
            known
            and now - known.time < RENEWED_AFTER
            and abs(wind.speed_kn - known.wind.speed_kn) < WIND_STEP_KN
            and abs(turn_deg(wind.from_deg, known.wind.from_deg)) < WIND_STEP_DEG
        ):
            self._wind = MoreWind(wind, told_kn, now)
