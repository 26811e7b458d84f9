"""Whether the trainee acted on the advice. That is judged apart from the roll, which is partly luck."""

from collections.abc import Sequence

import numpy as np

from shipguide.base.constants import Floats
from shipguide.guidance.advice import Advice
from shipguide.guidance.voyage.speed_loss import attainable_speed_kn
from shipguide.training.coach import allowed_m
from shipguide.training.helm import Order
from shipguide.training.scenario import Scenario

GRACE_SHARE, MOST_GRACE_S = 1 / 6, 1800  # of the exercise, for making up one's mind
WAY_OUT_S = 600  # an avoid zone is left within this, by a ship that is turned or slowed in earnest
NEARLY_BEST = 0.9  # where nothing is safe, this share of the least bad choice's maximum Hs will do


def grace_s(scenario: Scenario) -> int:
    return min(round(GRACE_SHARE * scenario.duration_s), MOST_GRACE_S)


def unheeded_s(
    scenario: Scenario, orders: Sequence[Order], bulletins: Sequence[tuple[slice, Advice]], margins_m: Floats
) -> int:
    """The seconds in an avoid zone while the advice offered better, and she was not on her way to it.

    `margins_m` has a figure for each second, which is negative in an avoid zone.
    """
    course_deg, speed_kn = scenario.course_deg, scenario.speed_kn
    ordered = np.full((len(margins_m), 2), (course_deg, speed_kn), float)
    for order, end_s in zip(orders, [*(each.time_s for each in orders[1:]), len(ordered)], strict=False):
        course_deg = course_deg if order.course_deg is None else order.course_deg
        speed_kn = speed_kn if order.speed_kn is None else order.speed_kn
        ordered[order.time_s : end_s] = course_deg, speed_kn
    is_inside, is_unwise = margins_m < 0, np.zeros(len(margins_m), bool)
    has_way_out = is_unwise.copy()
    for span, advice in bulletins:
        if is_inside[span].any():
            choices, which = np.unique(ordered[span], axis=0, return_inverse=True)
            is_unwise[span] = np.array([not _is_wise(scenario, advice, *each) for each in choices.tolist()])[which]
            has_way_out[span] = bool(advice.alternatives)
    seconds = np.arange(len(margins_m))
    lingered_s = seconds - np.maximum.accumulate(np.where(is_inside & has_way_out, -1, seconds))
    return int((is_inside & (is_unwise | (lingered_s > WAY_OUT_S))).sum())


def _is_wise(scenario: Scenario, advice: Advice, course_deg: float, speed_kn: float) -> bool:
    offers, sea = advice.alternatives or tuple(filter(None, [advice.least_bad])), advice.situation.sea
    if not offers or any((each.course_deg % 360, each.speed_kn) == (course_deg % 360, speed_kn) for each in offers):
        return True
    needed_m = sea.hs_m if advice.alternatives else NEARLY_BEST * (offers[0].max_hs_m or 0.0)
    speed_kn = min(speed_kn, attainable_speed_kn(scenario.condition, sea, course_deg))
    return bool(allowed_m(advice, np.array([course_deg]), np.array([speed_kn]))[0] >= needed_m)
