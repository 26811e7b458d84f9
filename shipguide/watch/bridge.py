"""The bridge: from what is entered, the sensors, the forecast and the clock to the one state that every face shows."""

import logging
import math
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import UTC, datetime
from functools import cache, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from shipguide.base.errors import InputError
from shipguide.formats.nmea.address import Address
from shipguide.guidance import wording
from shipguide.guidance.advice import Advice, withhold
from shipguide.guidance.grounds import OLD_SEA_S, Grounds, Withheld, too_shallow_m, why_loading_is_old, why_withheld
from shipguide.guidance.question import Polar, Rules, Situation
from shipguide.guidance.risk_curves import RiskCurves
from shipguide.guidance.saved_standard import standard_path
from shipguide.guidance.standard import Limits
from shipguide.guidance.witness import wording as witness_wording
from shipguide.guidance.witness.findings import Witness
from shipguide.live.alerts import GROWTH, NEAR_LIMIT, NOT_RESTORED, Alert, Alerts, gravest_first
from shipguide.live.roll_watch import roll_limit_deg
from shipguide.sea.forecast import Position
from shipguide.sea.waves import Sea
from shipguide.ship.condition import Condition
from shipguide.ship.model import Ship
from shipguide.watch import entries, files
from shipguide.watch.ages import Clock
from shipguide.watch.forecast_feed import ForecastChoice, ForecastFeed
from shipguide.watch.hearing import Hearing
from shipguide.watch.lookahead import Lookahead
from shipguide.watch.sensor_feed import SensorFeed
from shipguide.watch.state import Phase, State
from shipguide.watch.tasks import Cancelled, Derived, FileStamps, Run, Task, cause_of, run_at_once

if TYPE_CHECKING:
    from shipguide.guidance.judge import Confirm, Judge

MAX_WAITING = 10_000  # events and notices

_log = logging.getLogger(__name__)


class Policy(NamedTuple):
    """How thoroughly a face has the bridge work."""

    polar: Polar = "best"
    confirm: "Confirm" = "always"
    has_screen: bool = True  # which wants the outlook, the curves of r·f, and a polar even with no course
    how_to_confirm: str = "under SHIP AND LOADING"  # a slip of the pen


class _Ruled(NamedTuple):
    rules: Rules
    is_prepared: bool | None


class _Answer(NamedTuple):
    advice: Advice
    curves: RiskCurves | None = None


class Bridge(Derived[State]):
    """Change its entries or feeds, and call `update`. Call that as the clock runs too. Use it from one thread.

    `events` are for the log, and `notices` for a passing line on the screen.
    """

    def __init__(
        self,
        make_judge: Callable[[], "Judge"],
        run: Run = run_at_once,
        policy: Policy | None = None,
        clock: Clock = lambda: time.time(),
        ticks: Clock = time.monotonic,
    ) -> None:
        super().__init__(State())
        self.clock, self._policy = clock, policy or Policy()
        self.own_ship, self.limits, self.depth = entries.SteeringEntry(), entries.LimitsEntry(), entries.DepthEntry()
        self.sea, self.wind, self.loading = (
            entries.SeaEntry(clock),
            entries.WindEntry(clock),
            entries.LoadingEntry(clock),
        )
        self.events, self.notices = deque[tuple[str, str]](maxlen=MAX_WAITING), deque[str](maxlen=MAX_WAITING)
        self.alerts = Alerts()  # beside those of the sensors
        self.forecast = ForecastFeed(clock, run, self.update)
        self.sensors = SensorFeed(ticks, lambda *event: self.events.append(event), self.notices.append)
        self.hearing = Hearing(self.sensors, run, self.update, cache(make_judge))
        self.ahead = Lookahead(run, self.update, cache(make_judge), self.alerts)
        self._judge = cache(make_judge)
        self._fleet: Task[files.Fleet] = Task("fleet", run, self.update)
        self._ship: Task[Ship] = Task("ship", run, self.update)
        self._condition: Task[Condition] = Task("loading", run, self.update)
        self._rules: Task[_Ruled] = Task("rules", run, self.update)
        self._answer: Task[_Answer] = Task("verdict", run, self.update)
        self._rules_judge, self._withhold = cache(make_judge), lru_cache(maxsize=2)(_shown)
        self._witnessed = lru_cache(maxsize=1)(_with_witness)
        self._polar: Advice | None = None
        self._fix_before_replay = self.forecast.fix
        self.roll_period_s: float | None = None  # for the roll alarms until a polar gives it, if the caller knows it
        self._failure: BaseException | None = None

    def steer(self, course_deg: float, speed_kn: float) -> None:
        self.own_ship.steer(course_deg, speed_kn)

    def give_sea(self, sea: Sea | None) -> None:
        """Use this sea, or with None the typed one, in place of the forecast's. That still serves the outlook."""
        self.forecast.choice = None
        self.sea.give(sea)

    def choose_forecast(
        self, paths: Sequence[Path], position: Position | None = None, choice: ForecastChoice | None = None
    ) -> None:
        """Take the sea from these files, from now on, wherever she goes."""
        self.sea.give(None)
        self.forecast.choose(paths, position, choice or ForecastChoice())

    def confirm_sea(self) -> None:
        (self.forecast if self.forecast.choice else self.sea).confirm()

    def connect(self, address: Address | None) -> None:
        """A replay says nothing of where she is now, so after it she is where she was before."""
        if self.sensors.is_replay:
            self.forecast.fix = self._fix_before_replay
        self.hearing.change_feed()
        self._fix_before_replay = self.forecast.fix
        self.sensors.connect(address)

    def acknowledge(self, kind: str) -> None:
        self.sensors.monitor.acknowledge(kind)
        self.alerts.acknowledge(kind, 0.0)
        if kind == NOT_RESTORED:
            self.alerts.end(kind, 0.0)

    def undo_tightening(self) -> None:
        """The master's decision, which is logged."""
        if (rules := self.state.rules) and rules.witness.roll_ratio > 1:
            self.hearing.ratios.undo(rules.condition.ship.name, self.clock())
            self.events.append(("limits", f"Undone: {witness_wording.tightened(rules.witness.roll_ratio)}"))

    def refresh(self) -> None:
        """Work everything out anew, as after a database has been built or a failure."""
        self._failure = None
        for task in (self._rules, self._answer, self._ship, self.forecast.opened, self.forecast.read):
            if task.error or task in (self._rules, self._answer):
                task.forget()

    def stop_refining(self) -> None:
        """Only a finished verdict can be left as it is."""
        if (answer := self._answer.value) and answer.advice.progress >= 1.0:
            self._answer.stop()

    def fail(self, error: BaseException) -> None:
        """Show an error of a face in place of any result, until `refresh`."""
        self._failure = error
        self.update()

    def _state(self) -> State:
        """A fault here must not leave the last verdict standing, nor silence the alarms."""
        try:
            return self._derived()
        except Exception as error:
            if self.state.phase is not Phase.FAILED:
                _log.error("unexpected error in the bridge's state", exc_info=error)
            return State(Phase.FAILED, cause_of(error), alerts=self._alerts(), minute=self.state.minute)

    def _alerts(self) -> tuple[Alert, ...]:
        return tuple(gravest_first((*self.sensors.monitor.alerts(), *self.alerts.standing)))

    def _derived(self) -> State:
        now = datetime.fromtimestamp(self.clock(), UTC)
        faults: list[BaseException | None] = [self._failure]
        self.sensors.update()
        condition = self._afloat(faults)
        ruled = self._ruled(condition, faults)
        rules = ruled.rules if ruled else None
        steering = self._steering(faults)
        self.hearing.listen(now, condition, steering)
        (own_sea, forecast_sea), sea, wind = self._seas(now, steering, faults), None, "Not complete"
        with _noting(faults):
            wind = self._as_entered(own_sea)[1] if own_sea else ""
            if own_sea:
                sea = self.hearing.corrected(now, rules, own_sea, forecast_sea, lambda each: self._as_entered(each)[0])
                wind = wording.describe_wind(sea) if sea.wind_origin == "measured" else wind
        rules = rules and self._witnessed(rules, self.hearing.witness(rules.condition))
        situation = None
        if rules and sea and not any(faults) and (self._policy.has_screen or steering):
            with _noting(faults):
                course_deg, speed_kn = steering or (None, None)
                situation = rules.situation(replace(sea, validity=None), course_deg, speed_kn, self._policy.polar)
        answer = self._answer.want(self._answers, (situation,) if situation else None)
        fault = next(filter(None, (*faults, self._answer.error)), None)
        grounds = replace(self._grounds(own_sea), shallow_m=too_shallow_m(rules, sea) if rules and sea else None)
        grounds = replace(grounds, contradiction=self._contradiction(own_sea, answer and answer.advice))
        # A roll alarm bears an AVOID out, and she then needs the polar and the ways out more than ever.
        is_foreseen = answer and answer.advice.present and answer.advice.present.acceptable is False
        withheld = why_withheld(replace(grounds, roll_alarm="", unsettled="") if is_foreseen else grounds, now)
        alarm = "" if withheld and withheld.text == grounds.roll_alarm else grounds.roll_alarm
        advice = answer and self._withhold(answer.advice, withheld, alarm)
        self._keep_polar(situation, answer and answer.advice)
        self._watch_roll(condition, ruled.rules if ruled else None, sea, steering, advice)
        if self._policy.has_screen:
            is_judged = bool(fault or (advice and advice.progress >= 1.0))
            self.ahead.update(now, self.forecast, rules, steering, self._lasting(grounds), may_start=is_judged)
        self.events.extend((event.what, event.text) for event in self.alerts.take_events())
        is_working = not answer or self._answer.is_busy
        return State(
            _phase(fault) if fault else Phase.WORKING if is_working else Phase.DONE,
            cause_of(fault) if fault else "",
            self._fleet.want(files.listed_fleet, ()) if condition or fault else self._fleet.value,
            self._ship.value,
            condition,
            ruled and ruled.is_prepared,
            rules,
            situation,
            advice,
            self._polar and self._withhold(self._polar, withheld, alarm),
            answer and answer.curves,
            grounds,
            withheld,
            own_sea,
            self.forecast.read.value if self.forecast.choice else None,
            " ".join(filter(None, (*self.hearing.lines, witness_wording.both_periods(advice) if advice else ""))),
            wind,
            steering if self.sensors.is_steering else None,
            self.sensors.is_steering,
            self.forecast.fix.own_ship(now.timestamp(), steering) if self.forecast.fix else None,
            self.ahead.outlook,
            self.ahead.problem,
            self._alerts(),
            now.replace(second=0, microsecond=0),
            self.hearing.is_practice,
        )

    def _afloat(self, faults: list[BaseException | None]) -> Condition | None:
        entry, typed = self.loading, None
        ship = self._ship.want(files.opened_ship, (entry.ship,))
        with _noting(faults):
            typed = entry.typed()
        inputs = (ship, entry.name, typed, entry.confirmed) if ship and typed is not None else None
        condition = self._condition.want(_conditions, inputs)
        faults += (self._ship.error, self._condition.error)
        return condition

    def _ruled(self, condition: Condition | None, faults: list[BaseException | None]) -> _Ruled | None:
        typed = None
        with _noting(faults):
            typed = self.limits.value(self.sea.may_be_off)
        inputs = (condition, typed) if condition and typed else None
        ruled = self._rules.want(self._rulings, inputs)
        faults.append(self._rules.error)
        return ruled

    def _rulings(
        self, condition: Condition, typed: entries.TypedRules, cancelled: Cancelled
    ) -> Generator[FileStamps | _Ruled, None, None]:
        yield FileStamps.of([(path := standard_path(condition.ship)), path.parent])
        rules = typed.about(condition)
        rules.applied_limits  # noqa: B018 - it needs her lever, which is slow to find
        yield _Ruled(rules, None if condition.unconfirmed_slips() else self._rules_judge().is_prepared(condition))

    def _answers(self, situation: Situation, cancelled: Cancelled) -> Generator[_Answer, None, None]:
        situation.condition.require_no_slips(self._policy.how_to_confirm)
        judge, curves = self._judge(), None
        for advice in judge.answers(situation, confirm=self._policy.confirm, cancelled=cancelled):
            yield _Answer(advice, curves)
            if advice.progress >= 1.0 and self._policy.has_screen:
                yield _Answer(advice, curves := judge.risk_curves(advice, cancelled=cancelled))

    def _steering(self, faults: list[BaseException | None]) -> entries.Steering | None:
        """What was typed is dropped once the sensors steer, and what they say is never kept as if it were typed."""
        sensors, steering = self.sensors, None
        if sensors.is_steering:
            self.own_ship.steer(None, None)
            steering = sensors.follower.asked
        else:
            with _noting(faults):
                steering = self.own_ship.value()
        is_hers = sensors.receiver is not None and not sensors.is_replay
        speed = sensors.readings.speed.fresh if is_hers else None
        self.loading.note_speed(speed.kn if speed else None if sensors.is_replay else steering and steering[1])
        if sensors.receiver and sensors.places and (position := sensors.readings.position.fresh):
            self.forecast.sense((position.lat, position.lon))
        return steering

    def _seas(
        self, now: datetime, steering: entries.Steering | None, faults: list[BaseException | None]
    ) -> tuple[Sea | None, Sea | None]:
        """The bridge's own sea and, if that is an officer's, the forecast's for the same place and time."""
        sea = self.forecast.update(steering if steering and 0 <= steering[1] < 100 else None)
        if isinstance(error := self.forecast.error, InputError):
            error = InputError(f"No sea for her position and time: {error}")
        faults.append(error)
        if self.forecast.choice:
            return sea, None
        with _noting(faults):
            own = self.sea.value()
            is_observed = not (own.validity or self.sea.is_invented) and self.sea.age.seconds() <= OLD_SEA_S
            holds = sea and sea.validity and sea.validity.time and not why_withheld(Grounds(sea.validity, True), now)
            return own, sea if is_observed and holds else None
        return None, None

    def _as_entered(self, sea: Sea) -> tuple[Sea, str]:
        return self.wind.applied_to(self.depth.applied_to(sea, self.forecast.position))

    def _contradiction(self, sea: Sea | None, advice: Advice | None) -> str:
        if self.hearing.corrections.error:
            return "Her motions could not be compared with the sea."
        if self.hearing.corrections.unexplained_s:
            return witness_wording.unexplained(advice)
        is_timed = sea and sea.validity and sea.validity.time and not self.sensors.monitor.is_training
        if is_timed and self.sensors.receiver and self.sensors.readings.is_clock_off:
            return "The sensors' clock and this computer's disagree, so the forecast's hour is not known. Set it right."
        return ""

    def _grounds(self, sea: Sea | None) -> Grounds:
        validity, is_chosen = sea.validity if sea else None, self.forecast.choice is not None
        age_s = (self.forecast.age if is_chosen else self.sea.age).seconds()
        is_dated = (validity.time is not None) if validity else is_chosen
        alarms = (
            each for each in self.sensors.monitor.alerts() if each.is_active and each.kind in (NEAR_LIMIT, GROWTH)
        )
        return Grounds(
            validity,
            is_for_now=True,
            is_example=self.sea.is_invented and not (is_chosen or self.sea.given),
            sea_age_s=0.0 if is_dated else _in_minutes(age_s),
            loading_age_s=_in_minutes(self.loading.age.seconds()),
            has_called=self.loading.has_called,
            sensor_fault=self.sensors.fault,
            is_altering=self.sensors.follower.is_altering,
            unsettled=self.hearing.unsettled,
            roll_alarm=next((each.text for each in alarms), ""),
        )

    def _lasting(self, grounds: Grounds) -> Grounds:
        """Those that bear on the coming hours too, with no age that would change by the minute."""
        is_old_sea = self.forecast.choice is not None and grounds.sea_age_s > OLD_SEA_S
        loading_age_s = math.inf if why_loading_is_old(grounds) else 0.0
        return Grounds(sea_age_s=math.inf if is_old_sea else 0.0, loading_age_s=loading_age_s)

    def _keep_polar(self, situation: Situation | None, advice: Advice | None) -> None:
        drawn = self._polar
        if drawn and not (
            situation and (drawn.situation.rules, drawn.situation.sea) == (situation.rules, situation.sea)
        ):
            drawn = None
        # A database's coarse polar comes before its fine one, and must not displace a fine one that still holds.
        is_finer = drawn and advice and advice.progress < 1.0 and len(drawn.cells) > len(advice.cells)
        self._polar = None if self._answer.error else drawn if is_finer or not advice else advice

    def _watch_roll(
        self,
        condition: Condition | None,
        rules: Rules | None,
        sea: Sea | None,
        steering: entries.Steering | None,
        advice: Advice | None,
    ) -> None:
        """The last limit stands while new inputs are worked on or refused, so the watch on the roll never stops.

        It is never a tightened one, which is for predictions.
        """
        monitor, period_s = self.sensors.monitor, self._polar.roll_period_s if self._polar else None
        if rules and (period_s or monitor.limit_deg is None or self.state.phase is not Phase.WORKING):
            period = period_s or self.roll_period_s or rules.condition.rough_roll_period_s
            monitor.limit_deg = roll_limit_deg(rules.condition, rules.applied_limits, period)
        elif condition and monitor.limit_deg is None and (self._rules.error or not self._rules.is_busy):
            limits = Limits()
            with suppress(InputError):
                limits = self.limits.limits()
            monitor.limit_deg = roll_limit_deg(condition, limits.within(condition), condition.rough_roll_period_s)
        self.sensors.measure_period(sea, steering, (period_s, condition.gm_m) if period_s and condition else None)
        if condition and period_s and self.sensors.receiver:
            self.hearing.note_period(condition, period_s)
        if self.sensors.is_steering and advice and advice.present and advice.progress >= 1.0:
            cell = advice.present
            monitor.judge(cell.acceptable, wording.reason(cell, advice.situation.sea), is_danger=cell.danger)


@contextmanager
def _noting(faults: list[BaseException | None]) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        faults.append(error)


def _conditions(
    ship: Ship, name: str | None, typed: entries.TypedLoading, confirmed: str | None, cancelled: Cancelled
) -> Generator[Condition, None, None]:
    condition = typed.applied_to(Condition(ship, ship.loading(name)))
    yield condition.confirmed() if confirmed == condition.seal else condition


def _with_witness(rules: Rules, witness: Witness) -> Rules:
    return rules if witness == rules.witness else replace(rules, witness=witness)


def _shown(advice: Advice, withheld: Withheld | None, alarm: str) -> Advice:
    """An alarm that is not itself the reason is the first warning."""
    return withhold(replace(advice, warnings=(alarm, *advice.warnings)) if alarm else advice, withheld)


def _phase(fault: BaseException) -> Phase:
    return Phase.REFUSED if isinstance(fault, InputError) else Phase.FAILED


def _in_minutes(age_s: float) -> float:
    """Rounded up, so that nothing is younger than it is."""
    return age_s if math.isinf(age_s) else 60.0 * math.ceil(age_s / 60)
