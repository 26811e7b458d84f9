"""The verdict on one moment, and which of a passage's moments need a verdict of their own."""

import cmath
import math
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Protocol, runtime_checkable

from shipguide.base.angles import turn_deg
from shipguide.guidance.advice import COURSES_DEG, Advice, Cell, Situation
from shipguide.guidance.verdicts import Places, Verdicts
from shipguide.guidance.voyage.passage import Step
from shipguide.sea.waves import Sea

# A moment between two judged ones is passed over only if its sea stays under the maximum Hs of both, after that has
# been lowered by these shares (as logarithms).
_RESERVE = 0.15
_PER_PERIOD = 6.0  # for each share by which a period differs
_PER_DEGREE = 0.03
_PER_KNOT = 0.4
_PER_KNOT_OF_WIND = 0.02


class Judge(Protocol):
    """The part of `shipguide.api.Advisor` that a voyage uses."""

    def verdicts(
        self, situation: Situation, places: Places, *, cancelled: Callable[[], bool] = ...
    ) -> Iterator[Verdicts]: ...


class Counsel(Judge, Protocol):
    """What an outlook uses as well."""

    def answers(self, situation: Situation, *, cancelled: Callable[[], bool] = ...) -> Iterator[Advice]: ...


@runtime_checkable
class _Confirming(Protocol):
    def present(self, situation: Situation, *, cancelled: Callable[[], bool] = ...) -> Verdicts: ...


def advice_for(judge: Counsel, situation: Situation, cancelled: Callable[[], bool]) -> Advice:
    """For its alternatives, which are only candidates until `judge_moment` has judged them."""
    return deque(judge.answers(situation, cancelled=cancelled), maxlen=1)[0]


def judge_moment(judge: Judge, situation: Situation, places: Places, cancelled: Callable[[], bool]) -> Verdicts:
    """Every verdict of a voyage, a remedy or an outlook comes from here.

    An outlook's situation has its course, and is confirmed as the present course is.
    """
    if situation.course_deg is not None and isinstance(judge, _Confirming):
        return judge.present(situation, cancelled=cancelled)
    return deque(judge.verdicts(situation, places, cancelled=cancelled), maxlen=1)[0]


def places_of(step: Step, sea: Sea) -> Places:
    """A stopped ship may lie on any heading: those of the polar, and the four that are square to the sea."""
    if not step.is_stopped:
        return [(step.course_deg, step.speed_kn)]
    square = (round(sea.dominant.from_deg + turn, 1) % 360 for turn in (0, 90, 180, 270))
    return [(heading, 0.0) for heading in dict.fromkeys((*COURSES_DEG, *square))]


def with_verdicts(step: Step, found: Verdicts) -> Step:
    """The worst cell governs."""
    cell = min(found.cells, key=_merit)
    step = replace(step, cell=cell, source=found.source, notes=step.notes + found.warnings)
    if step.is_stopped:
        good = tuple(each.course_deg for each in found.cells[: len(COURSES_DEG)] if each.acceptable)
        step = replace(step, course_deg=cell.course_deg, acceptable_headings_deg=good)
    if cell.acceptable is None:
        return replace(step, unknown_kind="no result", unknown_reason="this sea lies outside the model's range")
    return step


def judged_moments(moments: Sequence[Step], judged: Callable[[Step], Step]) -> Iterator[Step]:
    """In order, without those that lie well within the verdicts on both sides of them."""
    needed = [
        n
        for n, moment in enumerate(moments)
        if moment.is_always_judged
        or moment.is_listed
        or n in (0, len(moments) - 1)
        or any(each.sea is None for each in moments[n - 1 : n + 2])
    ]
    yield (before := judged(moments[0]))
    for first, last in pairwise(needed):
        after = judged(moments[last])
        yield from _between(before, moments[first + 1 : last], after, judged)
        yield (before := after)


def _merit(cell: Cell) -> tuple[int, float]:
    return (False, None, True).index(cell.acceptable), cell.max_hs_m or 0.0


def _between(before: Step, moments: Sequence[Step], after: Step, judged: Callable[[Step], Step]) -> Iterator[Step]:
    if before.acceptable is False and after.acceptable is False:
        return
    if all(_vouches_for(before, moment) and _vouches_for(after, moment) for moment in moments):
        return
    half = len(moments) // 2
    middle = judged(moments[half])
    yield from _between(before, moments[:half], middle, judged)
    yield middle
    yield from _between(middle, moments[half + 1 :], after, judged)


def _vouches_for(known: Step, moment: Step) -> bool:
    if not (known.acceptable and known.max_hs_m and known.sea and moment.sea):
        return False
    if len(known.sea.systems) != len(moment.sea.systems):
        return False
    pairs = list(zip(known.sea.systems, moment.sea.systems, strict=True))
    period = max(abs(math.log(ratio)) for old, new in pairs for ratio in (new.tp_s / old.tp_s, new.tz_s / old.tz_s))
    veer = max(abs(turn_deg(old.from_deg, new.from_deg)) for old, new in pairs)
    turn = 0.0 if moment.is_stopped else abs(turn_deg(known.course_deg, moment.course_deg))
    loss = _PER_PERIOD * period + _PER_DEGREE * (veer + turn) + _PER_KNOT * abs(moment.speed_kn - known.speed_kn)
    loss += _PER_KNOT_OF_WIND * abs(_wind_kn(moment.sea) - _wind_kn(known.sea))
    growth = max(new.hs_m / old.hs_m for old, new in pairs)
    return growth * known.sea.hs_m <= known.max_hs_m * math.exp(-_RESERVE - loss)


def _wind_kn(sea: Sea) -> complex:
    return cmath.rect(sea.wind.speed_kn, math.radians(sea.wind.from_deg)) if sea.wind else 0j
