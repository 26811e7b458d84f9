"""The GMs that are tried for a passage, and what she is judged by at each."""

import math
from dataclasses import replace

import numpy as np

from shipguide.base.errors import InputError, require_range
from shipguide.guidance.question import Rules
from shipguide.ship.condition import Condition

MOST_GMS = 8
GM_RANGE_M = (0.0, 40.0)
USUAL_REACH_PER_BREADTH = 0.025  # a metre either way for a breadth of 40 m
_LEAST_STEP = 0.04  # of GM, which moves the roll period by half as much
_SAME_M = 0.02

GmRange = tuple[float | None, float | None]  # an end that is not given is the usual one


def gm_range_m(condition: Condition, given: GmRange = (None, None)) -> tuple[float, float]:
    """The lowest and the highest GM that she can reach. Raises `InputError` if they are no range."""
    gm_m, reach_m, (low, high) = condition.gm_m, USUAL_REACH_PER_BREADTH * condition.ship.breadth_m, given
    for name, value in (("the lowest GM", low), ("the highest GM", high)):
        if value is not None:
            require_range(name, value, *GM_RANGE_M, "m")
    if low is None:
        low = min(round(max(gm_m - reach_m, gm_m / 2), 2), math.inf if high is None else high)
    if high is None:
        high = max(round(gm_m + min(reach_m, (condition.km_m - gm_m) / 2), 2), low)
    if low > high:
        raise InputError(f"the lowest GM, {low:g} m, is above the highest, {high:g} m")
    if high >= condition.km_m:
        raise InputError(f"a GM of {high:g} m puts G below the keel (KM {condition.km_m:.2f} m)")
    return low, high


def gms_to_try_m(low_m: float, high_m: float, present_m: float) -> list[float]:
    """Even steps from each end to the present GM, if that lies between them. The nearest to it come first."""
    if low_m > high_m:
        return []
    steps = min(math.ceil((high_m - low_m) / (_LEAST_STEP * high_m)), MOST_GMS - 1)
    middle_m = min(max(present_m, low_m), high_m)
    spans_m = [each if each >= _SAME_M else 0.0 for each in (middle_m - low_m, high_m - middle_m)]
    below = round(steps * spans_m[0] / (sum(spans_m) or 1.0))
    counts = (min(max(each, 1), MOST_GMS - 1 - all(spans_m)) for each in (below, steps - below))
    gms = {middle_m}
    for end_m, span_m, count in zip((low_m, high_m), spans_m, counts, strict=True):
        gms.update(
            np.linspace(end_m, middle_m, count if span_m else 0, endpoint=False).round(2).clip(low_m, high_m).tolist()
        )
    return sorted(gms, key=lambda gm: (abs(gm - present_m), gm))


def rules_at(rules: Rules, gm_m: float) -> Rules:
    """At the same draught, with the roll period that follows. The roll limit never rises: the lashings stay.

    Raises `InputError` if she cannot have this GM, or if it looks like a slip of the pen that was not confirmed.
    """
    present = rules.condition
    condition = present.changed(gm_m=gm_m)
    if present.loading.confirmed == present.seal:
        condition = condition.confirmed()
    if slips := condition.unconfirmed_slips():
        raise InputError(" ".join(slips))
    changed = rules.with_condition(condition)
    if (changed.stated_limits.roll_deg or 0.0) > (rules.stated_limits.roll_deg or math.inf):
        return replace(changed, limits=rules.stated_limits)
    return changed
