"""A verdict in words: its heading, its cause, and the sentences that follow it."""

import math

import numpy as np

from shipguide.base.angles import turn_deg
from shipguide.base.constants import KNOT
from shipguide.base.rounding import rounded_down
from shipguide.guidance.advice import Advice, Cell
from shipguide.guidance.grounds import Withheld
from shipguide.guidance.standard import TRUSTED_HS_M, WAVE_CEILING, WIND_CEILING
from shipguide.guidance.witness.findings import HEAVY_ROLL, HeavyRoll
from shipguide.guidance.wording.figures import (
    allowed_height,
    bearing,
    chance_in_three_hours,
    course_and_speed,
)
from shipguide.guidance.wording.inputs import (
    describe_wind,
)
from shipguide.sea.dispersion import encounter_frequency
from shipguide.sea.waves import Sea, relative_angle_deg

DISCLAIMER = "Decision support only, not type-approved. The master decides."
_CAUSES = {
    "synchronous": "synchronous rolling",
    "parametric": "parametric rolling",
    "loss of stability": "loss of stability on a crest",
    "surf-riding": "surf-riding and broaching",
    "vertical acceleration": "severe vertical acceleration",
    "green water": "severe green water over the bow",
    "slamming": "severe slamming",
    WAVE_CEILING: "a sea over the company's ceiling",
    WIND_CEILING: "a wind over the company's ceiling",
}


def cause(cell: Cell) -> str | None:
    """What would take the ship over her limit, if anything was seen to."""
    if cell.governed_by == HEAVY_ROLL:
        return "her own heavy roll"
    if cell.governed_by == "range" and cell.acceptable is False:
        return f"a sea beyond the {TRUSTED_HS_M:g} m up to which the model is trusted"
    return None if cell.cause in (None, "none") else _CAUSES.get(str(cell.cause), cell.cause)


def verdict_word(cell: Cell | None) -> str:
    """ACCEPTABLE, MARGINAL, AVOID or UNKNOWN."""
    return "UNKNOWN" if cell is None else cell.verdict.upper()


def grade(cell: Cell) -> str:
    """Of a cell to avoid: "danger" or "over the standard". Nothing for any other."""
    return "" if cell.acceptable is not False else "danger" if cell.danger else "over the standard"


def qualifier(cell: Cell | None, withheld: Withheld | None) -> str:
    """What stands beside the verdict's word: the grade of an AVOID, CAUTION, or why it is withheld, as OLD SEA."""
    own = "" if cell is None else grade(cell).upper() or "CAUTION" * bool(cell.acceptable and cell.cautions)
    return ", ".join(filter(None, (own, withheld.reason.upper() if withheld else "")))


def heading(word: str, qualifier: str) -> str:
    """Such as "UNKNOWN (OLD SEA)"."""
    return f"{word} ({qualifier})" if qualifier else word


def edge(cell: Cell) -> str:
    """Which way the danger lies, such as "A zone to avoid is near: not below 14 kn." Nothing if none is near."""
    return f"A zone to avoid is near: {', '.join(bounds)}." if (bounds := edge_bounds(cell)) else ""


def edge_bounds(cell: Cell) -> list[str]:
    """Such as "not below 14 kn"."""
    bounds = []
    if cell.not_below_kn is not None:
        bounds.append(f"not below {-rounded_down(-cell.not_below_kn) + 0.0:g} kn")
    if cell.not_above_kn is not None:
        bounds.append(f"not above {rounded_down(cell.not_above_kn):g} kn")
    for side, bound_deg, inwards in (
        ("port", cell.not_port_of_deg, math.ceil),
        ("starboard", cell.not_starboard_of_deg, math.floor),
    ):
        if bound_deg is not None:  # one that is her own course reads as that does
            is_own = abs(turn_deg(cell.course_deg, bound_deg)) < 0.05
            bounds.append(f"not to {side} of {bearing(cell.course_deg if is_own else inwards(bound_deg))}")
    return bounds


def _why_marginal(cell: Cell) -> str:
    if cell.verdict != "marginal":
        return ""
    if near := edge(cell):
        return near
    return "That leaves little" + (f" before {hazard}." if (hazard := _next_hazard(cell)) else ".")


def _next_hazard(cell: Cell) -> str | None:
    return "the end of the model's range" if cell.governed_by == "range" else cause(cell)


def reason(cell: Cell, sea: Sea) -> str:
    """The sentences that follow the verdict's word."""
    place = course_and_speed(cell)
    if cell.acceptable is None:
        return f"{place}: no result. Do not take it as safe."
    hazard = None if cell.acceptable else cause(cell)
    if cell.governed_by == HEAVY_ROLL:
        return f"{place}: {hazard}."
    if cell.cause != "surf-riding" and sea.hs_m > (cell.surf_riding_max_hs_m or math.inf):
        hazard = f"{hazard}, and surf-riding" if hazard else _CAUSES["surf-riding"]
    opening = f"{place}: {hazard}." if hazard else f"{place}."
    if cell.governed_by == WIND_CEILING:
        return f"{opening} The wind is {describe_wind(sea)}."
    allowed = allowed_height(cell)
    if cell.governed_by == WAVE_CEILING:
        allows = f"the company allows {allowed}"
    elif cell.governed_by == "range" and cell.acceptable:
        allows = f"roll and motions set no limit below {allowed} here. Nothing else is judged"
    elif not cell.acceptable and cell.max_hs_at_least:
        allows = f"roll and motions are known to allow only {allowed.removeprefix('at least ')} here"
    else:
        allows = f"roll and motions allow {allowed} here"
    more = _why_marginal(cell)
    if cell.acceptable is False and not cell.danger and cell.rate_per_s is not None:
        more = f"Chance of passing a limit in the next 3 h: {chance_in_three_hours(cell.rate_per_s)}."
    return f"{opening} Sea {_sea_height(cell, sea):.1f} m; {allows}. {more}".rstrip()


def _sea_height(cell: Cell, sea: Sea) -> float:
    """To a tenth, and on the same side of the maximum Hs, as that is shown, as the verdict has it."""
    height_m = round(sea.hs_m, 1)
    if cell.max_hs_m is None or not math.isfinite(cell.max_hs_m):
        return height_m
    allowed_m = float(rounded_down(cell.max_hs_m))
    return max(height_m, allowed_m + 0.1) if sea.hs_m > cell.max_hs_m else min(height_m, allowed_m)


def cautions(cell: Cell) -> str:
    """A sentence on the cautions that are over their limits, or nothing."""
    figures = {
        "vertical acceleration": f"of {cell.vertical_acceleration_g or 0:.2f} g",
        "green water": f"{_times(cell.green_water_per_hour)} an hour",
        "slamming": f"{_times(cell.slams_per_hour)} an hour",
    }
    return f"Caution: {', '.join(f'{kind} {figures[kind]}' for kind in cell.cautions)}." if cell.cautions else ""


def _times(count: float | None) -> str:
    return f"{count or 0:.2g} times" if (count or 0) < 10 else f"{count:.0f} times"


def least_bad(advice: Advice) -> str:
    """What to say when there is no alternative to offer, or nothing."""
    cell = advice.least_bad
    if cell is None:
        return ""
    within_reach = "that is acceptable and free of cautions" if cell.acceptable else "that is acceptable"
    figures = f"{course_and_speed(cell)}, which allows {allowed_height(cell)}."
    parts = (
        f"No course and speed {within_reach} can be held in this sea. Least bad: {figures}",
        cautions(cell),
        cell.warning,
    )
    return " ".join(part for part in parts if part)


def overview(advice: Advice) -> str:
    """How much of the polar is acceptable."""
    total = len(advice.cells)
    good = sum(bool(cell.acceptable) for cell in advice.cells)
    unknown = sum(cell.acceptable is None for cell in advice.cells)
    if unknown == total:
        return "No course and speed has a result."
    marginal = sum(cell.verdict == "marginal" for cell in advice.cells)
    rest = f", {marginal} of them marginal" if marginal else ""
    if good == total:
        return f"Every course and speed is acceptable in this sea{rest}."
    rest += f"; {unknown} {'is' if unknown == 1 else 'are'} unknown." if unknown else "."
    if good == 0:
        return f"No course and speed is acceptable in this sea{rest}"
    return f"{good} of {total} courses and speeds are acceptable{rest}"


def explanation(advice: Advice) -> str:
    """The sentences that follow the verdict's word."""
    cell, why = advice.present, advice.withheld.text if advice.withheld else ""
    if why and (cell is None or cell.acceptable is None):
        return why
    if advice.situation.course_deg is None:
        return overview(advice)
    if cell is None:
        return "The present course and speed have no result. Do not take them as safe."
    roll = advice.situation.witness.roll_on(cell.course_deg, cell.speed_kn)
    opening = f"{rolled(roll)}: {_likely_cause(advice, cell)}." if roll else reason(cell, advice.situation.sea)
    return " ".join(filter(None, (opening, cautions(cell), why)))


def rolled(roll: HeavyRoll) -> str:
    """Such as "She rolled 27° at 10:42 UTC (limit 18°)"."""
    return f"She rolled {roll.peak_deg:.0f}° at {roll.time:%H:%M} UTC (limit {roll.limit_deg:.0f}°)"


def _likely_cause(advice: Advice, cell: Cell) -> str:
    """The simulation's, or else the resonance that the period of encounter is nearer to."""
    found, sea = cell.cause, advice.situation.sea
    if found in (None, "none") and advice.roll_period_s:
        omega, angle = (
            2 * np.pi / np.array(sea.dominant.tp_s),
            relative_angle_deg(cell.course_deg, sea.dominant.from_deg),
        )
        met = abs(float(encounter_frequency(omega, np.radians(angle), KNOT * cell.speed_kn, sea.depth_m)))
        per_roll = met * advice.roll_period_s * (advice.situation.witness.period_share or 1.0) / (2 * math.pi)
        found = "parametric" if 1.5 <= per_roll <= 2.7 else "synchronous" if 0.7 <= per_roll < 1.5 else None
    return f"likely {_CAUSES[found]}" if found in _CAUSES else "the cause is not known"


def verdict(advice: Advice) -> str:
    """The verdict on the present course and speed, or the overview if there are none."""
    if advice.situation.course_deg is None and not advice.withheld:
        return overview(advice)
    return f"{heading(verdict_word(advice.present), qualifier(advice.present, advice.withheld))} {explanation(advice)}"
