"""A study of ballast in words, the same for the window, the PDF and the command line."""

import math

from shipguide.guidance.ballast.study import Ballast, best_of, gm_of
from shipguide.guidance.voyage import wording
from shipguide.guidance.voyage.plan import Voyage

CONFIRM = "The loading computer must confirm any change of GM."
NOT_CHECKED = (
    "The draught and the lashings are taken as they are. The weather criterion, damage stability and strength are not "
    "checked."
)
CAVEAT = f"{CONFIRM} {NOT_CHECKED}"
HEADINGS = ("GM [m]", "To avoid", "Danger", "Unknown", "Least margin", wording.LASHING_ROLL, "Roll limit", "Verdict")


def mark(ballast: Ballast, voyage: Voyage) -> str:
    """Such as "present, best", or nothing."""
    marks = {"present": voyage is ballast.present, "best": voyage is ballast.best}
    return ", ".join(name for name, is_so in marks.items() if is_so)


def row(voyage: Voyage) -> list[str]:
    """Under `HEADINGS`."""
    passage, limit_deg = voyage.passage, voyage.rules.stated_limits.roll_deg
    hours = [*map(wording.duration, (passage.hours_judged(False), passage.danger_h, passage.hours_judged(None)))]
    return [
        f"{gm_of(voyage):.2f}",
        *(["unknown"] * 2 if passage.least_margin_m is None else hours[:2]),
        hours[2],
        wording.least_margin(passage),
        wording.lashing_roll(voyage.lashing_roll),
        "none" if limit_deg is None else f"{limit_deg:g}°",
        wording.heading(passage),
    ]


def headline(ballast: Ballast) -> str:
    """Whether she is under the least GM now, and then the choice."""
    gm_m, least_m = ballast.rules.condition.gm_m, ballast.least.gm_m
    under = f"THE PRESENT GM OF {gm_m:.2f} m IS UNDER THE INTACT STABILITY MINIMUM." * (gm_m < least_m)
    return f"{under} {_choice(ballast)}".strip()


def _choice(ballast: Ballast) -> str:
    """Which GM is best and what it leaves, or why none is. Nothing, until all are judged."""
    best, present = ballast.best, ballast.present
    if not ballast.is_finished or present is None:
        return ""
    if not ballast.options:
        return "No GM from {:g} to {:g} m can be offered.".format(*ballast.range_m)
    if ballast.withheld:
        return f"No GM is called best. {ballast.withheld.text}"
    if best is None:
        return "No GM is called best: no step could be judged."
    result = f"{wording.heading(best.passage)}: {wording.conclusion(best)}"
    if best is present:
        return f"Keep the present GM of {gm_of(best):.2f} m: none that was tried serves better. {result}"
    change_m = gm_of(best) - gm_of(present)
    change = f"{abs(change_m):.2f} m {'more' if change_m > 0 else 'less'} than now"
    is_kept = gm_of(present) >= ballast.least.gm_m and best_of([present, best], gm_of(present)) is present
    but = " The present GM, which is outside the range, serves at least as well." * is_kept
    return f"The best GM tried is {gm_of(best):.2f} m, {change}. {result}{but}"


def notes(ballast: Ballast) -> list[str]:
    """What was left out, and what goes with the best GM."""
    least, condition, best, lines = ballast.least, ballast.rules.condition, ballast.best, []
    if math.isinf(least.gm_m):
        lines.append(f"At this draught no GM meets {least.criterion}.")
    else:
        rough = ", on a generated hull" * condition.ship.hull.approximate
        lines.append(f"No GM under {least.gm_m:.2f} m is offered ({least.criterion}{rough}).")
    lines += [f"GM {gm_m:.2f} m is left out. {why}" for gm_m, why in ballast.left_out]
    if best and best is not ballast.present:
        limit_deg = best.rules.stated_limits.roll_deg
        keep = "" if limit_deg is None else f", with a roll limit of no more than {limit_deg:g}°"
        lines.append(f"After ballasting, enter the new loading{keep}, and check the voyage again.")
    return lines


def facts(ballast: Ballast) -> dict[str, str]:
    """Those of the present loading's voyage that hold for every GM."""
    known = wording.facts(ballast.present) if ballast.present else {}
    common = {name: text for name, text in known.items() if name not in ("Roll", "Source", "Energy")}
    return common | {"GM": "from {:g} to {:g} m".format(*ballast.range_m)}


def warnings(ballast: Ballast) -> list[str]:
    """Those of the present loading and of the best."""
    voyages = filter(None, (ballast.present, ballast.best))
    return list(dict.fromkeys(each for voyage in voyages for each in voyage.warnings))
