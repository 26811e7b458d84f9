"""What the guidance says in the course of an exercise."""

from __future__ import annotations

import threading
from bisect import bisect_right
from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from shipguide.base.constants import Floats
from shipguide.guidance.advice import Advice, Alternative, has_margin
from shipguide.guidance.alternatives import wants_alternatives
from shipguide.guidance.polar import max_hs_between_m
from shipguide.guidance.question import HER_OWN, Situation
from shipguide.guidance.standard import Standard
from shipguide.guidance.voyage.handling import longest_change_s
from shipguide.guidance.witness.findings import Witness
from shipguide.sea.waves import Sea
from shipguide.training.scenario import BULLETIN_S
from shipguide.training.track import Track

if TYPE_CHECKING:  # it brings the compiler, which is slow to import
    from shipguide.training.exercise import Exercise

Answers = Callable[[Situation], Iterable[Advice]]  # such as `Advisor.answers`


class Heard(NamedTuple):
    """What her roll has shown by one second of the exercise."""

    witness: Witness = Witness()
    unsettled: str = ""  # why no course and speed is yet to be called acceptable


class Coach:
    """Advice at fixed times of the exercise, for the highest sea until the next, and the heading and speed then.

    Its offers also hold in the sea that she will meet by the time that she has got there. It knows only what the
    trainee is told, and what `hear` makes of her roll, second by second. Each new finding brings advice at once.
    """

    def __init__(
        self,
        exercise: Exercise,
        standard: Standard = HER_OWN,
        hear: Callable[[Track, int], Heard] = lambda track, time_s: Heard(),
    ) -> None:
        self.exercise, self._standard, self._hear = exercise, standard, hear
        self.bulletins: list[Advice] = []
        self._heard: list[Heard] = []  # for each second
        self._due_s: list[int] = []
        self._lock = threading.Lock()

    @property
    def is_behind(self) -> bool:
        self._listen()
        return len(self.bulletins) < len(self._due_s)

    def catch_up(self, answers: Answers) -> None:
        while self.is_behind:
            self.bulletins.append(self._bulletin(self._due_s[len(self.bulletins)], answers))

    def in_force(self) -> list[tuple[slice, Advice]]:
        """Each bulletin so far, after the seconds for which it holds."""
        bulletins, due_s = list(self.bulletins), list(self._due_s)
        ends_s = [*due_s[1:], *((each // BULLETIN_S + 1) * BULLETIN_S for each in due_s[-1:])]
        return [(slice(start, end), each) for start, end, each in zip(due_s, ends_s, bulletins, strict=False)]

    def heard_at(self, time_s: float) -> Heard:
        self._listen()
        return self._heard[min(int(time_s), len(self._heard) - 1)]

    def _listen(self) -> None:
        track = self.exercise.track
        with self._lock:
            for time_s in range(len(self._heard), min(int(track.end_s) + 1, self.exercise.scenario.duration_s)):
                self._heard.append(self._hear(track, time_s))
                if time_s % BULLETIN_S == 0 or self._heard[-1].witness != self._heard[-2].witness:
                    self._due_s.append(time_s)

    def _bulletin(self, time_s: int, answers: Answers) -> Advice:
        due_s, witness = time_s - time_s % BULLETIN_S, self.heard_at(time_s).witness
        scenario, then = self.exercise.scenario_at(due_s), self.exercise.track.at(time_s)
        place = float(round(then.heading_deg) % 360), float(int(10 * then.speed_kn + 1e-6) / 10)

        def advice_in(sea: Sea) -> Advice:
            situation = Situation(
                scenario.condition, sea, scenario.goal.limits, *place, self._standard, witness=witness
            )
            return deque(answers(situation), maxlen=1)[0]

        def highest_sea(from_s: float, to_s: float) -> Sea:
            seas = map(scenario.forecast_at, np.linspace(to_s, from_s, 13).tolist())
            return max(seas, key=lambda sea: sea.hs_m)

        next_s = due_s + BULLETIN_S
        advice = advice_in(sea := highest_sea(due_s, next_s))
        later = highest_sea(next_s, next_s + longest_change_s(scenario.condition.ship, then.speed_kn))
        if later == sea or not wants_alternatives(advice.present):
            return advice
        ahead = advice_in(replace(sea, rivals=(later,)))
        if ahead.alternatives or not advice.alternatives or (ahead.least_bad and ahead.least_bad.acceptable):
            return replace(advice, alternatives=ahead.alternatives, least_bad=ahead.least_bad)
        brief = "Nothing holds in the sea that is coming, and this only for now."
        offers = (replace(each, warning=f"{brief} {each.warning or ''}".rstrip()) for each in advice.alternatives)
        return replace(advice, alternatives=tuple(offers))

    def bulletin_at(self, time_s: float) -> Advice | None:
        """The one in force, if it is ready. Until that for a heavy roll is, the last stands and she is unsettled."""
        self._listen()
        time_s = min(time_s, self.exercise.scenario.duration_s - 1)
        number = min(bisect_right(self._due_s, time_s), len(self.bulletins)) - 1
        is_ready = number >= 0 and self._due_s[number] // BULLETIN_S == time_s // BULLETIN_S
        return self.bulletins[number] if is_ready else None

    def follow(self) -> None:
        """Order what the advice offers, unless what is ordered already is acceptable with a margin."""
        exercise, helm = self.exercise, self.exercise.helm
        advice = self.bulletin_at(exercise.time_s)
        if advice is None or (offer := best_offer(advice)) is None:
            return
        if (offer.course_deg, offer.speed_kn) == (helm.ordered_course_deg, helm.ordered_speed_kn):
            return
        ordered = np.array([helm.ordered_course_deg]), np.array([min(helm.ordered_speed_kn, exercise.attainable_kn)])
        is_under_way = bool(exercise.orders)
        if not (
            is_under_way
            and has_margin(advice.situation.sea.hs_m, allowed_m(advice, *ordered)[0], advice.situation.margin)
        ):
            exercise.order(offer.course_deg, offer.speed_kn, "advice")


def best_offer(advice: Advice) -> Alternative | None:
    """The first alternative that comes with no warning, or else the first, or else the least bad."""
    return min(advice.alternatives, key=lambda each: each.warning is not None, default=advice.least_bad)


def allowed_m(advice: Advice, heading_deg: Floats, speed_kn: Floats) -> Floats:
    """The maximum Hs between the polar's cells. It is NaN where it is unknown, as beyond the outer ring."""
    allowed = max_hs_between_m(advice, heading_deg % 360.0, speed_kn)
    for roll in advice.situation.witness.rolls:  # its zone has sharp edges, which lie between the cells
        inside = (cell.max_hs_m or 0.0 for cell in advice.cells if roll.covers(cell.course_deg, cell.speed_kn))
        allowed = np.where(roll.covers(heading_deg, speed_kn), np.minimum(allowed, max(inside, default=0.0)), allowed)
    return np.where(speed_kn <= advice.speeds_kn[-1] + 1e-6, allowed, np.nan)
