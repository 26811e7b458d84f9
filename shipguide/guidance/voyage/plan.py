"""The whole check of a voyage: the passage, then its remedies, then other departures."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta
from typing import Any

from shipguide.base.errors import InputError, require_range
from shipguide.guidance.grounds import Grounds
from shipguide.guidance.judge import Judge, last
from shipguide.guidance.question import MAX_SPEED_SHARE, Rules
from shipguide.guidance.routing.waters import ClosedArea
from shipguide.guidance.voyage.lashing_roll import LashingRoll, lashing_roll
from shipguide.guidance.voyage.navigator import MAX_HOURS, MOMENT_EVERY_H, Navigator
from shipguide.guidance.voyage.passage import IncompleteSeaError, Passage, Step
from shipguide.guidance.voyage.remedies import Remedy, remedies_for
from shipguide.guidance.voyage.route import Leg, Route
from shipguide.guidance.voyage.trespass import is_in_port, trespasses_of
from shipguide.sea.forecast import Forecast, utc
from shipguide.sea.validity import OLD_AFTER, PAST_AFTER

MIN_SPEED_KN = 0.1
USUAL_SCAN_H, MAX_SCAN_H = 48.0, 480.0
SCAN_EVERY_RANGE_H = (1.0, 48.0)


@dataclass(frozen=True)
class Plan:
    """Without a departure or a speed, the route's own apply. A time with no zone is UTC.

    Departures are tried up to `scan_h` later. None is two days if a step is to be avoided and none was simulated.
    Where the forecast has land within `pilotage_nm` of either end, steps are listed as pilotage and not judged.
    """

    route: Route
    departure: datetime | None = None
    speed_kn: float | None = None
    step_h: float = 3.0
    find_remedies: bool = True
    scan_h: float | None = 0.0
    scan_every_h: float = 6.0
    pilotage_nm: float = 0.0
    closed: tuple[ClosedArea, ...] = ()  # a passage that enters one is not acceptable
    grounds: Grounds = field(default_factory=Grounds)  # what only the window knows, such as the loading's age


@dataclass(frozen=True, eq=False)
class Voyage:
    """What is known so far. A stretch has a key in `remedies`, its `first`, once it has been searched."""

    rules: Rules
    plan: Plan
    passage: Passage
    remedies: Mapping[int, tuple[Remedy, ...]] = field(default_factory=dict)
    departures: tuple[Passage, ...] = ()  # the planned one first, if there was a scan
    checked: datetime = field(default_factory=lambda: datetime.now(UTC))
    lashing_roll: LashingRoll = field(default_factory=LashingRoll)

    @property
    def is_hindcast(self) -> bool:
        return self.checked - self.passage.departure > PAST_AFTER

    def has_grown_old(self, now: datetime) -> bool:
        """Whether a forecast that it rests on has passed the age limit since the check, which must then be repeated."""
        issues = (issued for passage in (self.passage, *self.departures) for issued in passage.issues)
        return any(self.checked <= issued + OLD_AFTER < now for issued in issues)

    @property
    def not_judged(self) -> tuple[str, ...]:
        """What does not count in the verdict, in sentences."""
        route = self.plan.route
        ends = (
            ("first", route.waypoints[0].stay_h * is_in_port(self.passage.legs[0].start)),
            ("last", route.last_stay_h * (not self.passage.steps[-1].is_stopped)),
        )
        notes = [f"The stay of {hours:.1f} h at the {end} waypoint is not judged." for end, hours in ends if hours]
        if legs := trespasses_of(self.passage.legs, ()).confined:
            named = ", ".join(map(str, legs[:12])) + " and more" * (len(legs) > 12)
            notes.append(f"Leg {named} seems to touch land, in confined waters or in a harbour. That is not judged.")
        for stretch in self.passage.stretches:
            if stretch.is_exempt and (first := stretch.steps[0]).is_stopped:
                notes.append(f"The stay of {stretch.hours:.1f} h before leg {first.leg} is in port, and is not judged.")
            elif stretch.is_exempt:
                miles = stretch.until.run_nm - first.run_nm
                notes.append(f"{miles:.0f} NM from leg {first.leg} on are pilotage, and are not judged.")
        return tuple(notes)

    @property
    def sources(self) -> list[str]:
        return self.passage.sources

    @property
    def warnings(self) -> tuple[str, ...]:
        steps = self.passage.moments
        notes = [*self.plan.route.assumed, *self.rules.standard.warnings, *notes_of(steps)]
        if self.plan.step_h % MOMENT_EVERY_H:
            notes.append("The time between steps is rounded to a quarter of an hour.")
        if slowed := [step for step in steps if step.is_slowed]:
            most = max(slowed, key=lambda step: step.ordered_kn - step.speed_kn)
            notes.append(
                f"The planned speed cannot be held for {sum(step.hours for step in slowed):.0f} h (at worst "
                f"{most.speed_kn:.1f} of {most.ordered_kn:.1f} kn). Those steps are timed and judged at the speed "
                "that can, which is an estimate."
            )
        return tuple(dict.fromkeys((*notes, *self.not_judged)))


@dataclass(frozen=True)
class Progress:
    """`voyage` is there once the planned passage has been judged."""

    share: float
    doing: str
    voyage: Voyage | None = None


def check_voyage(
    rules: Rules, plan: Plan, forecast: Forecast, judge: Judge, cancelled: Callable[[], bool] = lambda: False
) -> Iterator[Progress]:
    """The last progress has a share of 1 and the whole voyage. Raises `CancelledError` once `cancelled()` is true."""
    _require_scan(plan)
    legs, departure = _legs(rules, plan), _departure(plan)
    navigator = _navigator(rules, plan, forecast, judge, cancelled)
    moments, judged = _sailed(navigator, plan, legs, departure), []
    require_usable(moments)
    for step in navigator.in_turn(moments):
        yield Progress(0.4 * step.run_nm / moments[-1].run_nm, "Judging the passage")
        judged.append(step)
    passage = Passage.of(legs, judged)
    voyage = Voyage(
        rules, plan, passage, checked=navigator.now, lashing_roll=lashing_roll(judge, rules, passage, cancelled)
    )

    for n, stretch in enumerate(passage.unsafe if plan.find_remedies else ()):
        yield Progress(0.4 + 0.3 * n / len(passage.unsafe), "Looking for remedies", voyage)
        voyage = replace(voyage, remedies={**voyage.remedies, stretch.first: remedies_for(navigator, passage, stretch)})

    usual_h = USUAL_SCAN_H if passage.unsafe and voyage.sources == ["database"] else 0.0
    times, others = _later_departures(plan, usual_h if plan.scan_h is None else plan.scan_h), []
    for n, later in enumerate(times):
        yield Progress(0.7 + 0.3 * n / len(times), "Trying later departures", voyage)
        moved = _legs(rules, replace(plan, departure=later))
        others.append(navigator.passage(moved, _sailed(navigator, plan, moved, later)))
    yield Progress(1.0, "", replace(voyage, departures=(passage, *others) if others else ()))


def passage_only(rules: Rules, plan: Plan, forecast: Forecast, judge: Judge, cancelled: Callable[[], bool]) -> Voyage:
    """The finished check, with no remedies and no other departures."""
    voyage = last(
        check_voyage(rules, replace(plan, find_remedies=False, scan_h=0.0), forecast, judge, cancelled)
    ).voyage
    assert voyage is not None
    return voyage


def sailed_moments(
    rules: Rules, plan: Plan, forecast: Forecast, judge: Judge, cancelled: Callable[[], bool]
) -> list[Step]:
    """Every moment in its sea, unjudged: of the passage, and of the later departures that `scan_h` asks for."""
    _require_scan(plan)
    navigator, moments = _navigator(rules, plan, forecast, judge, cancelled), []
    for departure in (_departure(plan), *_later_departures(plan, plan.scan_h or 0.0)):
        moments += _sailed(navigator, plan, _legs(rules, replace(plan, departure=departure)), departure)
    return moments


def require_usable(moments: Sequence[Step]) -> None:
    """A forecast that lacks a period or a direction throughout is bad input, not an unknown sea."""
    if all(step.sea is None for step in moments) and (bad := [s for s in moments if s.unknown_kind == "unusable"]):
        raise (IncompleteSeaError if bad[0].lacks_figures else InputError)(bad[0].unknown_reason)


def notes_of(steps: Iterable[Step]) -> list[str]:
    """Notes that differ only in their figures are given once."""
    alike: dict[str, list[str]] = {}
    for note in dict.fromkeys(note for step in steps for note in step.notes):
        alike.setdefault(re.sub(r"[\d.,]+( (min|h|days)\b)?", "", note), []).append(note)
    return [first + " Other steps have the same with other figures." * bool(rest) for first, *rest in alike.values()]


def _require_scan(plan: Plan) -> None:
    require_range("the scan of departures", plan.scan_h or 0.0, 0.0, MAX_SCAN_H, "hours")
    require_range("the interval between departures", plan.scan_every_h, *SCAN_EVERY_RANGE_H, "hours")


def _later_departures(plan: Plan, scan_h: float) -> list[datetime]:
    count = int(scan_h / plan.scan_every_h + 1e-9)
    return [_departure(plan) + timedelta(hours=n * plan.scan_every_h) for n in range(1, count + 1)]


def _navigator(rules: Rules, plan: Plan, forecast: Forecast, judge: Judge, cancelled: Callable[[], bool]) -> Navigator:
    waters: dict[str, Any] = {"pilotage_nm": plan.pilotage_nm, "closed": plan.closed, "grounds": plan.grounds}
    last_stay = _legs(rules, plan)[-1].end, plan.route.last_stay_h
    return Navigator(rules, forecast, judge, plan.step_h, cancelled, last_stay=last_stay, **waters)


def _sailed(navigator: Navigator, plan: Plan, legs: Sequence[Leg], departure: datetime) -> list[Step]:
    """With any stay in open water before the departure. What is over of that stay counts only in a hindcast."""
    stay = timedelta(hours=min(plan.route.waypoints[0].stay_h, MAX_HOURS))
    if navigator.now - departure <= PAST_AFTER:
        stay = min(stay, departure - navigator.now)
    before: Iterable[Step] = ()
    if (stay_h := stay / timedelta(hours=1)) > 0 and not is_in_port(legs[0].start):
        before = navigator.sail([replace(legs[0], wait_h=stay_h, due=None)], departure - stay, until_h=stay_h)
    return [*(replace(step, is_before_departure=True) for step in before), *navigator.sail(legs, departure)]


def _departure(plan: Plan) -> datetime:
    time = plan.departure or plan.route.departure
    if time is None:
        raise InputError(f"the route '{plan.route.name}' has no time of departure; give one")
    require_range("the year of departure", time.year, 1900, 2200)
    return utc(time)


def _legs(rules: Rules, plan: Plan) -> tuple[Leg, ...]:
    """A leg with no speed of its own keeps that of the leg before. Another departure moves the route's ETDs."""
    if not plan.route.legs:
        raise InputError(f"the route '{plan.route.name}' needs at least two waypoints, in different places")
    if plan.speed_kn is not None:
        most = MAX_SPEED_SHARE * rules.condition.ship.service_speed_kn
        require_range("the speed", plan.speed_kn, MIN_SPEED_KN, most, "kn")
    legs, speed = [], None
    for leg in plan.route.legs:
        if (speed := plan.speed_kn or leg.speed_kn or speed) is None:
            raise InputError(f"the route '{plan.route.name}' has no speed for leg {leg.number}; give a speed")
        due = leg.due and plan.route.departure and leg.due + (_departure(plan) - plan.route.departure)
        legs.append(replace(leg, speed_kn=max(speed, MIN_SPEED_KN), due=due))
    return tuple(legs)
