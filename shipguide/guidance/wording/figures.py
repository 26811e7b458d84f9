"""Figures in words. They are rounded to the cautious side: allowed heights and intervals down, expected roll up."""

import math
from datetime import timedelta

from shipguide.base.constants import HOUR, YEAR
from shipguide.base.rounding import SLACK, rounded_down
from shipguide.guidance.advice import Cell
from shipguide.guidance.rates.ladder import ACCELERATION_LEVELS_G, ROLL_LEVELS_DEG
from shipguide.guidance.standard import WIND_CEILING
from shipguide.guidance.witness.findings import HEAVY_ROLL
from shipguide.sea.waves import Sea, relative_angle_deg

# For one sea, no estimated damping supports a rarer figure.
LONGEST_INTERVAL_YEARS, LONGEST_ODDS = 10, 30_000
LARGEST_ROLL_DEG, LARGEST_ACCELERATION_G = float(ROLL_LEVELS_DEG[-1]), float(ACCELERATION_LEVELS_G[-1])

# A unit is used from two of it upward.
_TIME_UNITS = ((YEAR, "years"), (24 * HOUR, "days"), (HOUR, "hours"), (60.0, "minutes"))


def once_in(rate_per_s: float | None) -> str:
    """A rate as "once in 40 hours", to two figures."""
    if rate_per_s is None or not rate_per_s >= 0.0:
        return "unknown"
    if rate_per_s * LONGEST_INTERVAL_YEARS * YEAR < 1.0:
        return f"less than once in {LONGEST_INTERVAL_YEARS:,} years"
    seconds = 1.0 / rate_per_s
    for length, unit in _TIME_UNITS:
        if seconds >= 2 * length:
            count = math.floor(seconds / length + SLACK)
            step = 10 ** max(len(str(count)) - 2, 0)
            return f"once in {count // step * step:,} {unit}"
    return "within minutes"


def chance_in_three_hours(rate_per_s: float) -> str:
    """Such as "1 in 2,400", rounded to the cautious side."""
    odds = 1 / max(-math.expm1(-3 * HOUR * rate_per_s), 1e-30)
    step = 10 ** max(len(str(int(odds))) - 2, 0)
    return f"under 1 in {LONGEST_ODDS:,}" if odds > LONGEST_ODDS else f"1 in {int(odds // step * step):,}"


def duration(seconds: float) -> str:
    """Such as "40 s", "12 min", "3 h" or "2 days"."""
    for length, unit in ((24 * HOUR, "days"), (HOUR, "h"), (60.0, "min")):
        if seconds >= 2 * length:
            return f"{round(seconds / length)} {unit}"
    return f"{max(round(seconds), 0)} s"


def time_left(span: timedelta) -> str:
    """A time to go, to the minute and never more than there is: "3 h 59 min"."""
    hours, minutes = divmod(max(round(span.total_seconds()), 0) // 60, 60)
    return f"{minutes} min" if not hours else f"{hours} h {minutes} min" if minutes else f"{hours} h"


def age(seconds: float) -> str:
    """Such as "3 h old", "just entered" or "of unknown age"."""
    return "of unknown age" if math.isinf(seconds) else f"{duration(seconds)} old" if seconds > 120 else "just entered"


def bearing(degrees: float) -> str:
    """Three digits: "075°"."""
    return f"{round(degrees) % 360:03d}°"


def course_and_speed(cell: Cell) -> str:
    """Such as "075° at 12 kn"."""
    return f"{bearing(cell.course_deg)} at {round(cell.speed_kn, 1):g} kn"


def encounter(course_deg: float, wave_from_deg: float) -> str:
    """How the ship meets the waves: "following sea", "beam sea, from port"."""
    angle = relative_angle_deg(course_deg, wave_from_deg)
    off_stern, side = (angle, "starboard") if angle <= 180.0 else (360.0 - angle, "port")
    if off_stern <= 22.5:
        return "following sea"
    if off_stern >= 157.5:
        return "head sea"
    kind = "quartering" if off_stern < 67.5 else "beam" if off_stern <= 112.5 else "bow"
    return f"{kind} sea, from {side}"


def allowed_height(cell: Cell) -> str:
    """The maximum Hs: "4.8 m", "at least 12.0 m" or "unknown"."""
    if cell.max_hs_m is None or not math.isfinite(cell.max_hs_m):
        return "unknown"
    height = f"{rounded_down(cell.max_hs_m):.1f} m"
    return f"at least {height}" if cell.max_hs_at_least else height


def expected_roll(cell: Cell) -> str:
    """The largest roll expected in three hours: "13°", "over 50°" or "unknown"."""
    roll = cell.expected_roll_deg
    if roll is None or not math.isfinite(roll):
        return "unknown"
    return f"over {LARGEST_ROLL_DEG:g}°" if roll >= LARGEST_ROLL_DEG else f"{math.ceil(roll - SLACK)}°"


def expected_acceleration(cell: Cell) -> str:
    """The largest lateral acceleration expected in three hours: "0.28 g", "over 1.5 g" or "unknown"."""
    g = cell.expected_acceleration_g
    if g is None or not math.isfinite(g):
        return "unknown"
    if g >= LARGEST_ACCELERATION_G:
        return f"over {LARGEST_ACCELERATION_G:g} g"
    return f"{math.ceil(100 * g - SLACK) / 100:.2f} g"


def margin(cell: Cell, sea: Sea) -> str:
    """Such as "1.7 m to spare" or "1.7 m too high"."""
    if cell.acceptable is None or cell.max_hs_m is None:
        return "unknown"
    if cell.governed_by == WIND_CEILING:
        return "too much wind"
    if cell.governed_by == HEAVY_ROLL:
        return "by her own roll"
    tenths = math.floor(10 * (cell.max_hs_m - sea.hs_m) + SLACK)
    return f"{tenths / 10:.1f} m to spare" if cell.acceptable else f"{max(-tenths, 1) / 10:.1f} m too high"
