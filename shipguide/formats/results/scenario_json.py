"""A debrief as JSON."""

from shipguide.guidance.advice import Advice
from shipguide.training.debrief import Debrief


def debrief_document(debrief: Debrief) -> dict[str, object]:
    scenario, roll, lateral = debrief.scenario, debrief.roll_deg, debrief.acceleration_g
    return {
        "scenario": scenario.title,
        "ship": scenario.condition.ship.name,
        "loading": scenario.condition.loading.name,
        "seed": scenario.seed,
        "duration_s": scenario.duration_s,
        "sailed_s": debrief.sailed_s,
        "goal_met": debrief.goal_met,
        "goal": [vars(check) for check in debrief.checks],
        "limits": vars(scenario.goal.limits),
        "limit_passed": not debrief.kept_limits,
        "capsized": debrief.capsized,
        "max_roll_deg": roll.value,
        "max_roll_at_s": roll.time_s,
        "roll_limit_passed_s": roll.passed_s,
        "max_acceleration_g": lateral.value,
        "max_acceleration_at_s": lateral.time_s,
        "acceleration_limit_passed_s": lateral.passed_s,
        "time_in_avoid_s": debrief.avoid_s if debrief.advice else None,
        "time_unheeded_s": debrief.unheeded_s if debrief.advice else None,
        "time_unknown_s": debrief.unknown_s,
        "avoid_spans_s": debrief.avoid_spans_s,
        "made_good_nm": debrief.made_good_nm,
        "orders": [vars(order) for order in debrief.orders],
        "advice": [_bulletin(time_s, advice) for time_s, advice in debrief.advice],
        "warnings": debrief.warnings,
    }


def _bulletin(time_s: int, advice: Advice) -> dict[str, object]:
    def brief(cell: object) -> dict[str, object] | None:
        keys = ("course_deg", "speed_kn", "acceptable", "max_hs_m", "cause")
        return None if cell is None else {key: getattr(cell, key) for key in keys}

    return {
        "time_s": time_s,
        "hs_m": advice.situation.sea.hs_m,
        "source": advice.source,
        "present": brief(advice.present),
        "alternatives": [brief(each) for each in advice.alternatives],
        "least_bad": brief(advice.least_bad),
    }
