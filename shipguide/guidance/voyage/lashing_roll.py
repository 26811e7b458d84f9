"""The roll that has a 1 % chance of being passed on a passage, to set beside the lashings' limit.

The rates are those that the judge goes by: the upper 95 % bound, in the worst reading of each moment's sea.
"""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from shipguide.base.constants import HEEL_RANGE_DEG, HOUR, Floats
from shipguide.guidance.judge import Judge, last
from shipguide.guidance.question import Rules
from shipguide.guidance.rates.response import Rates
from shipguide.guidance.rates.sources import Cancelled, Effort, from_database_by_row
from shipguide.guidance.standard import TRUSTED_HS_M
from shipguide.guidance.variants import MEMBERS_SHARE, Variant, variants_of
from shipguide.guidance.voyage.judging import places_of
from shipguide.guidance.voyage.passage import Passage, Step
from shipguide.guidance.witness.findings import HEAVY_ROLL
from shipguide.sea.mixture import Seas
from shipguide.statistics.curves import UPPER, rates_at

CHANCE = 0.01
_TENTHS = range(1, round(10 * HEEL_RANGE_DEG) + 1)  # of a degree


@dataclass(frozen=True)
class LashingRoll:
    """An angle from the upright, rounded up to a tenth. It is None if no part of the passage is known."""

    angle_deg: float | None = None
    is_partial: bool = False  # part of the passage is unknown, and could only raise it
    is_beyond: bool = False  # it lies above the highest angle that is counted, which stands in

    @property
    def is_at_least(self) -> bool:
        return self.is_partial or self.is_beyond


class Case(NamedTuple):
    """One of those in which a moment is judged."""

    moment: int
    member: int  # of an ensemble, from 1; the control and its rivals are 0
    variant: Variant
    course_deg: float
    speed_kn: float


class _Answer(NamedTuple):
    rates: Rates
    cases: np.ndarray  # the number of each cell's case


def lashing_roll(judge: Judge, rules: Rules, passage: Passage, cancelled: Cancelled = lambda: False) -> LashingRoll:
    """The angle at which 1 − exp(−Σ r t) is `CHANCE`, for a passage that this judge has just judged.

    It is raised as far as she has rolled more than was predicted, and is never under a heavy roll that stands.
    """
    moments = passage.moments
    is_known = np.array([bool(step.sea and step.cell and step.cell.expected_roll_deg is not None) for step in moments])
    if not is_known.any():
        return LashingRoll()
    cases = [case for n in np.flatnonzero(is_known).tolist() for case in cases_of(rules, moments[n], n)]
    answers, seconds = list(_answers(judge, rules, cases, Effort(cancelled))), _seconds(moments, is_known)
    at = tuple(np.array([(each.moment, each.member) for each in cases]).T)
    heights_m = np.array([each.variant.hs_m for each in cases])
    members = np.array([len(step.sea.members) if step.sea else 0 for step in moments])
    ranks = np.ceil(MEMBERS_SHARE * members - 1e-9).astype(int) - 1

    def is_rare(tenths: int) -> bool:
        of_cases, worst = np.zeros(len(cases)), np.zeros((len(moments), 2 + members.max()))
        for rates, some in answers:
            found = rates_at(rates.for_limit("roll", tenths / 10).heights_m[:, UPPER], heights_m[some])
            of_cases[some] = np.fmax(of_cases[some], found)
        np.maximum.at(worst, at, of_cases)
        of_members = -np.sort(-worst[:, 1:])[np.arange(len(moments)), ranks]
        return bool(np.maximum(worst[:, 0], of_members) @ seconds <= -math.log(1 - CHANCE))

    index = bisect_left(_TENTHS, True, key=is_rare)
    cells = (step.cell for step in moments if step.cell and step.cell.governed_by == HEAVY_ROLL)
    tenths = math.ceil(_TENTHS[min(index, len(_TENTHS) - 1)] * max(rules.witness.roll_ratio, 1.0) - 1e-9)
    angle_deg = max([tenths / 10, *(cell.expected_roll_deg or 0.0 for cell in cells)])
    is_partial = any(
        not step.is_exempt and (not known or step.withheld or (step.hs_m or 0.0) > TRUSTED_HS_M)
        for step, known in zip(moments, is_known, strict=True)
    )
    return LashingRoll(angle_deg, is_partial, index == len(_TENTHS))


def cases_of(rules: Rules, step: Step, number: int = 0) -> Iterator[Case]:
    """Each variant of the step's sea and each member, on each heading that she may have."""
    if (sea := step.sea) is None:
        return
    variants = [
        (0, each) for each in variants_of(sea, rules.may_be_off, rules.least_depth_m, rules.witness.period_share)
    ]
    variants += [(n, Variant(each.alone(), each.hs_m)) for n, each in enumerate(sea.members, 1) if each]
    for course_deg, speed_kn in places_of(step, sea):
        for member, variant in variants:
            yield from (
                Case(number, member, variant, (course_deg + turn) % 360, speed_kn) for turn in variant.turns_deg
            )


def winds_of(cases: Sequence[Case]) -> Floats:
    """[(speed in knots, direction), case]."""
    winds = (each.variant.sea.wind for each in cases)
    return np.array([(wind.speed_kn, wind.from_deg) if wind else (0.0, 0.0) for wind in winds]).T


def _seconds(moments: Sequence[Step], is_known: np.ndarray) -> Floats:
    """The time between two known moments is shared between them."""
    seconds = HOUR * np.array([step.hours for step in moments]) * is_known
    passed_on = seconds[:-1] / 2 * is_known[1:]
    return seconds - np.append(passed_on, 0.0) + np.append(0.0, passed_on)


def _answers(judge: Judge, rules: Rules, cases: Sequence[Case], effort: Effort) -> Iterator[_Answer]:
    """A database answers all at once. The rest are asked one by one from the end, whose simulations are still kept."""
    stored, is_left = judge.sources.stored(rules.condition, None), np.ones(len(cases), bool)
    courses, speeds, shares = np.array([(*each[-2:], each.variant.period_share) for each in cases]).T
    is_plain = np.array([stored.any_sea is not None and not each.variant.sea.has_spectrum for each in cases])
    for share in np.unique(shares[is_plain]).tolist():
        effort.heed()
        rows = np.flatnonzero(is_plain & (shares == share))
        some = [cases[n] for n in rows.tolist()]
        asked = Seas.of([each.variant.sea for each in some]), courses[rows], speeds[rows], winds_of(some).T
        found, inside = from_database_by_row(stored, rules.condition, *asked, share)
        is_left[rows] = ~inside
        yield _Answer(found.rates, rows)
    by_variant: dict[Variant, list[int]] = {}
    for n in np.flatnonzero(is_left)[::-1].tolist():
        by_variant.setdefault(cases[n].variant, []).append(n)
    for variant, numbers in by_variant.items():
        effort.heed()
        motions = judge.sources.motions(
            rules, variant.sea, courses[numbers], speeds[numbers], effort, variant.period_share
        )
        yield _Answer(last(motions).rates, np.array(numbers))
