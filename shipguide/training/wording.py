"""An exercise in words, the same for the window, the PDF and the command line."""

import re
from itertools import groupby

from shipguide.guidance import wording
from shipguide.guidance.advice import Advice
from shipguide.training.changes import Change, EngineChange
from shipguide.training.debrief import Debrief, Peak
from shipguide.training.helm import Order
from shipguide.training.scenario import Scenario

NOTICE = "Training exercise: the ship's motion and the sea are simulated."
MARKS = {True: "met", False: "NOT MET", None: "not known"}


def clock(time_s: float) -> str:
    """Minutes and seconds: "07:30"."""
    return "{:02d}:{:02d}".format(*divmod(int(time_s), 60))


def goal(scenario: Scenario) -> str:
    wanted, limits = scenario.goal, scenario.goal.limits
    roll = "" if limits.roll_deg is None else f"roll under {limits.roll_deg:g}° and "
    words = f"For {scenario.duration_s / 60:g} minutes, keep {roll}acceleration under {limits.acceleration_g:g} g."
    if wanted.made_good_nm is not None:
        words += f" Make good {wanted.made_good_nm:g} nm towards {wording.bearing(scenario.course_deg)}."
    if wanted.avoid_minutes is not None:
        words += f" Spend at most {wanted.avoid_minutes:g} minutes in avoid zones."
    else:
        words += " Leave an avoid zone without delay."
    return words


def untimed(text: str) -> str:
    """The bridge's words without the time of day, which an exercise does not have."""
    return re.sub(r" at \d\d:\d\d UTC", "", text)


def outcome(debrief: Debrief) -> str:
    if debrief.capsized:
        return f"Goal NOT met: she capsized at {clock(debrief.sailed_s)}."
    if debrief.goal_met is None:
        is_short = debrief.sailed_s < debrief.scenario.duration_s
        return f"Not decided: {f'stopped at {clock(debrief.sailed_s)}' if is_short else 'the advice is incomplete'}."
    if debrief.goal_met:
        return "Goal met." if debrief.decisions else "Limits kept; decisions not judged."
    was_lucky = debrief.kept_limits and debrief.decisions is not None and debrief.decisions.met is False
    return "Goal NOT met: lucky, but too long in avoid zones." if was_lucky else "Goal NOT met."


def figures(debrief: Debrief) -> dict[str, str]:
    scenario = debrief.scenario
    avoid = f"{clock(debrief.avoid_s)} of {clock(debrief.sailed_s)}"
    avoid += f"; no verdict for {clock(debrief.unknown_s)}" if debrief.unknown_s else ""
    return {
        **({"Trainee": debrief.trainee} if debrief.trainee else {}),
        "Ship": scenario.condition.ship.name,
        "Loading": wording.describe_loading(scenario.condition),
        "Seed": str(scenario.seed),
        "Time in avoid zones": avoid if debrief.advice else "unknown",
        "Largest roll": f"{debrief.roll_deg.value:.1f}°{_when(debrief.roll_deg)}",
        "Largest acceleration": f"{debrief.acceleration_g.value:.2f} g{_when(debrief.acceleration_g)}",
        "Made good": f"{debrief.made_good_nm:.1f} nm towards {wording.bearing(scenario.course_deg)}",
        **untold(debrief),
    }


def untold(debrief: Debrief) -> dict[str, str]:
    """Where the truth was not what the trainee was told."""
    scenario, found = debrief.scenario, {}
    if debrief.wrong_forecast:
        time_s, told = debrief.wrong_forecast
        found[f"Forecast for {clock(time_s)}"] = wording.describe_sea(told)
        found[f"True sea at {clock(time_s)}"] = wording.describe_sea(scenario.sea_at(time_s))
    if scenario.true_roll_period_s is not None:
        told_s = scenario.condition.loading.roll_period_s
        loading = "the one estimated for the loading" if told_s is None else f"the loading's {told_s:.1f} s"
        found["True roll period"] = f"{scenario.true_roll_period_s:.1f} s, not {loading}"
    if scenario.damping_share != 1:
        found["True roll damping"] = f"{100 * scenario.damping_share:.0f} % of what the advice assumed"
    return found


def offers(advice: Advice) -> str:
    if advice.alternatives:
        return f"Nearest safe: {', '.join(map(wording.course_and_speed, advice.alternatives))}."
    return wording.least_bad(advice)


def events(debrief: Debrief) -> list[tuple[str, str]]:
    """Time and words for each change of advice, each order, each of the instructor's changes, and each limit passed."""
    found: list[tuple[float, str]] = []
    for _, alike in groupby(debrief.advice, key=lambda each: (wording.verdict_word(each[1].present), offers(each[1]))):
        time_s, advice = next(alike)
        found.append((time_s, f"Advice: {untimed(wording.verdict(advice))} {offers(advice)}".rstrip()))
    for by, given in groupby(debrief.orders, key=lambda order: order.by):
        orders = list(given)
        if by == "nmea":
            found.append((orders[0].time_s, "Heading and speed are taken from NMEA."))
        else:
            found += [(order.time_s, _ordered(order)) for order in _last_of_each_burst(orders)]
    found += [(change.time_s, _changed(change)) for change in debrief.changes]
    for name, peak in (("roll", debrief.roll_deg), ("acceleration", debrief.acceleration_g)):
        if peak.passed_s is not None:
            found.append((peak.passed_s, f"The {name} limit is passed."))
    return [(clock(time_s), words) for time_s, words in sorted(found, key=lambda each: each[0])]


def _last_of_each_burst(orders: list[Order], within_s: int = 5) -> list[Order]:
    """Several presses of a button are one order."""
    merged: list[Order] = []
    for order in orders:
        if merged and order.time_s - merged[-1].time_s <= within_s:
            last = merged.pop()
            course = last.course_deg if order.course_deg is None else order.course_deg
            order = Order(order.time_s, course, last.speed_kn if order.speed_kn is None else order.speed_kn, order.by)
        merged.append(order)
    return merged


def _ordered(order: Order) -> str:
    parts = [] if order.course_deg is None else [f"steer {wording.bearing(order.course_deg)}"]
    parts += [] if order.speed_kn is None else [f"{round(order.speed_kn, 1):g} kn"]
    return f"Order{', as advised' if order.by == 'advice' else ''}: {', '.join(parts)}."


def _changed(change: Change) -> str:
    if isinstance(change, EngineChange):
        return f"The instructor {'stops' if change.stopped else 'gives back'} the engine."
    return (
        f"The instructor sets wave system {change.system + 1} to Hs {change.hs_m:g} m, Tp {change.tp_s:g} s from "
        f"{wording.bearing(change.from_deg)}, beginning at {clock(change.begins_s)}. "
        f"The trainee is {'told' if change.told else 'not told'}."
    )


def _when(peak: Peak) -> str:
    passed = "" if peak.passed_s is None else f"; over the limit first at {clock(peak.passed_s)}"
    return f" at {clock(peak.time_s)}{passed}"
