"""The smallest change of speed, and the smallest of course, that clears an unsafe stretch.

A change holds over a window: from three hours before the stretch to three after it or, if nothing serves there, from
farther off. It is offered only after the whole changed passage has been sailed and judged at its new times.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import cache, partial
from itertools import islice

from shipguide.guidance.alternatives import COURSE_STEP_DEG, STEERAGE_SHARE
from shipguide.guidance.voyage.navigator import JUDGED_EVERY_H, MOMENT_EVERY_H, Navigator
from shipguide.guidance.voyage.passage import IN_PORT, PILOTAGE, Passage, Step, Stretch
from shipguide.guidance.voyage.route import SAME_PLACE_NM, Leg, rhumb_end
from shipguide.guidance.voyage.speed_loss import attainable_speed_kn
from shipguide.sea.coast import crosses_coast

REACHES_H = (3.0, 12.0)  # of a window, on each side of the stretch
MAX_TURN_DEG = 60.0  # which doubles the distance
MAX_DETOUR_LATITUDE_DEG = 80.0
_SLACK = timedelta(seconds=1)
_MOST_AT_ONCE = 8  # changes that get a quick look

_Change = tuple[float, Sequence[Leg]]  # its size, and its legs
_Serves = Callable[[Step], bool]  # whether a step with a verdict is good enough for a change


@dataclass(frozen=True, eq=False)
class Remedy:
    """`legs` take the place of the route between two steps of the planned passage. Nothing else is changed."""

    change: str  # "speed" or "course"
    size: float  # the new speed [kn], or the first turn off the straight line, to starboard [degrees]
    start: Step
    end: Step
    legs: tuple[Leg, ...]
    passage: Passage  # the whole of it, as changed
    cost_h: float  # negative if she arrives sooner

    @property
    def held(self) -> list[Step]:
        """The moments with a verdict from its start until it rejoins the plan."""
        reach_nm = self.start.run_nm + sum(leg.length_nm for leg in self.legs)
        moments = (step for step in self.passage.moments if step.time >= self.start.time - _SLACK)
        return [step for step in moments if step.run_nm < reach_nm and step.cell and not step.is_before_departure]


def remedies_for(navigator: Navigator, passage: Passage, stretch: Stretch) -> tuple[Remedy, ...]:
    """At most one of each kind, the cheaper first. Each is for this stretch alone, and none shortens a stay.

    A marginal change is offered only if none of either kind keeps out of the band, and then with half or a quarter of
    the margin if that can be had. If nothing is acceptable, one that leaves a danger for the lesser grade will do.
    """
    if stretch.acceptable_headings_deg is not None:
        return ()
    windows = list(dict.fromkeys(_window(passage, stretch, reach_h) for reach_h in REACHES_H))
    quick_look = cache(partial(_quick_look, navigator, passage))

    def promising(start: Step, changes: Iterator[_Change], serves: _Serves) -> Iterator[_Change]:
        """Most fail in their highest sea, so that is judged first, and for ever more of them at once."""
        at_once = 1
        while some := list(islice(changes, at_once)):
            looks = [quick_look(start.time, tuple(legs)) for _, legs in some]
            gains = navigator.foresee([step for steps in looks for step in steps[:1]])
            at_once = min(2 * at_once, _MOST_AT_ONCE) if gains else 1
            yield from (each for each, steps in zip(some, looks, strict=True) if _all_serve(navigator, steps, serves))

    def smallest(change: str, serves: _Serves) -> Remedy | None:
        changes = partial(_other_speeds, navigator) if change == "speed" else _dog_legs
        tried = (
            _verified(navigator, passage, (start, end), change, size, legs, serves)
            for start, end in windows
            for size, legs in promising(start, changes(stretch, _cut(passage.legs, start.run_nm, end.run_nm)), serves)
        )
        return next(filter(None, tried), None)

    def of_each_kind(*in_turn: _Serves) -> list[Remedy]:
        found = (next(filter(None, (smallest(kind, each) for each in in_turn)), None) for kind in ("speed", "course"))
        return sorted(filter(None, found), key=lambda remedy: remedy.cost_h)

    with_some_margin = (partial(Step.has_margin, margin=share * navigator.rules.margin) for share in (0.5, 0.25))
    return tuple(
        of_each_kind(lambda step: step.verdict == "acceptable")
        or of_each_kind(*with_some_margin, lambda step: bool(step.acceptable))
        or (of_each_kind(lambda step: not step.danger) if stretch.danger else [])
    )


def _window(passage: Passage, stretch: Stretch, reach_h: float) -> tuple[Step, Step]:
    """It widens over acceptable steps only. The danger may begin anywhere after the last of those."""
    steps, first, last = passage.steps, stretch.first, min(stretch.first + len(stretch.steps), len(passage.steps) - 1)
    start_h, end_h = passage.hours_to(steps[first]) - reach_h, passage.hours_to(steps[last]) + reach_h
    while first > 0 and steps[first - 1].acceptable and passage.hours_to(steps[first]) >= start_h:
        first -= 1
    while last + 1 < len(steps) and steps[last].acceptable and passage.hours_to(steps[last]) < end_h:
        last += 1
    start = steps[first]
    if start.acceptable is False:  # it follows what is not judged, so the change is made before that ends
        start = next((step for step in reversed(passage.moments) if step.time < start.time), start)
    return start, steps[last]


def _cut(legs: Sequence[Leg], from_nm: float, to_nm: float) -> tuple[Leg, ...]:
    parts, before = [], 0.0
    for leg in legs:
        low, high = max(from_nm - before, 0.0), min(to_nm - before, leg.length_nm)
        if high - low > SAME_PLACE_NM / 2:
            low = 0.0 if low < SAME_PLACE_NM / 2 else low
            parts.append(leg if (low, high) == (0.0, leg.length_nm) else leg.part(low, high))
        before += leg.length_nm
    return tuple(parts)


def _other_speeds(navigator: Navigator, stretch: Stretch, legs: Sequence[Leg]) -> Iterator[_Change]:
    """Whole knots that keep steerage way and that can be held at the worst step, the nearest first."""
    condition, worst = navigator.rules.condition, stretch.worst
    if worst.sea is None or not legs:
        return
    least = math.ceil(STEERAGE_SHARE * condition.ship.service_speed_kn)
    most = math.floor(attainable_speed_kn(condition, worst.sea, worst.course_deg))
    for speed in sorted(range(least, most + 1), key=lambda speed: (abs(speed - worst.speed_kn), -speed)):
        if any(leg.speed_kn != speed for leg in legs):
            yield float(speed), [replace(leg, speed_kn=float(speed)) for leg in legs]


def _dog_legs(stretch: Stretch, legs: Sequence[Leg]) -> Iterator[_Change]:
    """Two rhumb lines, off to one side and back, that cut no coast and leave out no stay."""
    if not legs or any(leg.wait_h for leg in legs[1:]):
        return
    chord = replace(legs[0], end=legs[-1].end, great_circle=False, speed_kn=stretch.worst.ordered_kn)
    for n in range(1, round(MAX_TURN_DEG / COURSE_STEP_DEG) + 1):
        for turn in (n * COURSE_STEP_DEG, -n * COURSE_STEP_DEG):
            course, run_nm = chord.at(0.0)[2] + turn, chord.length_nm / 2 / math.cos(math.radians(turn))
            lat = chord.start[0] + run_nm / 60 * math.cos(math.radians(course))
            if run_nm > SAME_PLACE_NM and abs(lat) <= MAX_DETOUR_LATITUDE_DEG:
                corner = rhumb_end(chord.start, course, run_nm)
                pair = (replace(chord, end=corner), replace(chord, start=corner, wait_h=0.0, number=legs[-1].number))
                if not crosses_coast([point for leg in pair for point in leg.points(60.0)]):
                    yield turn, pair


def _verified(
    navigator: Navigator,
    planned: Passage,
    window: tuple[Step, Step],
    change: str,
    size: float,
    legs: Sequence[Leg],
    serves: _Serves,
) -> Remedy | None:
    """Every step of the window must serve. After it, none may be unsafe but where the plan was so already."""
    start, end = window
    before, after = _cut(planned.legs, 0.0, start.run_nm), _cut(planned.legs, end.run_nm, math.inf)
    whole, rejoin_nm = (*before, *legs, *after), sum(leg.length_nm for leg in (*before, *legs))
    moments = [step for step in planned.moments if step.time < start.time - _SLACK or step.is_before_departure]
    ahead = (step for step in navigator.sail(whole, planned.departure) if step.time >= start.time - _SLACK)
    for step in navigator.in_turn(ahead):
        moments.append(step)
        beyond_nm = step.run_nm - rejoin_nm
        is_changed = beyond_nm < -SAME_PLACE_NM and not step.is_stopped
        if step.is_exempt or (step.acceptable and not is_changed):
            continue
        if step.acceptable is not None and beyond_nm < SAME_PLACE_NM and serves(step):
            continue
        is_first = step.run_nm < start.run_nm + start.speed_kn * MOMENT_EVERY_H
        if is_first and step.unknown_kind and step.unknown_kind == start.unknown_kind:
            continue  # the plan was not yet judged here either
        if step.unknown_kind and step.unknown_kind == end.unknown_kind and -beyond_nm <= step.speed_kn * MOMENT_EVERY_H:
            continue  # the plan ran out of the forecast here too
        if beyond_nm < -SAME_PLACE_NM or (beyond_nm < SAME_PLACE_NM and not step.hours and not step.is_stopped):
            return None
        slack_nm = step.speed_kn * JUDGED_EVERY_H + SAME_PLACE_NM
        if step.acceptable is False and not _was_unsafe(planned, end, end.run_nm + beyond_nm, slack_nm):
            return None
    changed = Passage.of(whole, moments)
    return Remedy(change, size, start, end, tuple(legs), changed, changed.hours - planned.hours)


def _quick_look(navigator: Navigator, planned: Passage, start: datetime, legs: Sequence[Leg]) -> list[Step]:
    """The window alone in long steps, unjudged, or none if it cannot serve. Most changes fail on these."""
    under_way = (step.time for step in planned.moments if step.hours and step.time >= start and not step.is_stopped)
    *steps, last = navigator.sail((replace(legs[0], wait_h=0.0), *legs[1:]), next(under_way, start), JUDGED_EVERY_H)
    if any(step.withheld for step in steps):  # as on a leg that enters a closed area
        return []
    if any(step.sea is None and step.unknown_kind not in ("land", PILOTAGE, IN_PORT) for step in steps[1:]):
        return []
    # The highest seas come first: they are the likeliest to fail, and each verdict may cost a simulation.
    return sorted((*steps, last), key=lambda step: -(step.hs_m or 0.0))


def _all_serve(navigator: Navigator, steps: Sequence[Step], serves: _Serves) -> bool:
    def will_do(step: Step) -> bool:
        return (judged := navigator.judged(step)).acceptable is None or serves(judged)

    if not steps or not will_do(steps[0]):
        return False
    navigator.foresee(steps)
    return all(map(will_do, steps[1:]))


def _was_unsafe(planned: Passage, after: Step, run_nm: float, slack_nm: float) -> bool:
    return any(
        stretch.steps[0].run_nm - slack_nm <= run_nm <= stretch.until.run_nm + slack_nm
        for stretch in planned.unsafe
        if stretch.steps[0].time > after.time
    )
