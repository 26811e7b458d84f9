"""What the ship has shown, in words."""

from shipguide.guidance.advice import Advice
from shipguide.guidance.witness.findings import HEAVY_ROLL, Correction
from shipguide.guidance.wording import course_and_speed, describe_system
from shipguide.sea.waves import Sea

_VERBS = {"heave and pitch": "She moves as in", "roll": "She rolls as in"}


def corrected_sea(correction: Correction, shown: Sea, told: Sea, is_forecast: bool) -> str:
    """Such as "She moves as in 5.6 m, not the forecast's 4.0 m." """
    verb, whose = _VERBS[correction.origin], "the forecast's" if is_forecast else "the given"
    if shown.hs_m >= told.hs_m + 0.1:
        return f"{verb} {shown.hs_m:.1f} m, not {whose} {told.hs_m:.1f} m."
    return f"{verb} {describe_system(shown.dominant, 1)}, which is judged as well."


def both_periods(advice: Advice) -> str:
    """Nothing unless a measured roll period is judged."""
    share, loading_s = advice.situation.witness.period_share, advice.roll_period_s
    if not (share and loading_s):
        return ""
    return f"Judged for her measured roll period, {share * loading_s:.1f} s, and the loading's {loading_s:.1f} s."


def tightened(roll_ratio: float) -> str:
    """Nothing unless her limits are."""
    return f"Limits tightened: for days she has rolled {roll_ratio:g} times the prediction." * (roll_ratio > 1)


def order(advice: Advice) -> str:
    """The one thing to do after a heavy roll, or nothing."""
    is_heavy = advice.present and advice.present.governed_by == HEAVY_ROLL
    offer = next(iter(advice.alternatives), advice.least_bad) if is_heavy else None
    return f"{'Now go to' if offer.acceptable else 'Least bad:'} {course_and_speed(offer)}." if offer else ""


def unexplained(advice: Advice | None) -> str:
    """With the model's way out, which is all that there is to go by."""
    offer = advice and next(iter(advice.alternatives), advice.least_bad)
    action = f" Try {course_and_speed(offer)}, and watch her." if offer and offer.change != "none" else ""
    return f"No sea from there explains so much roll: check the loading and the sea.{action}"
