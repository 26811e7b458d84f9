"""The lowest sea that explains a roll far above the predicted one."""

import math
from typing import NamedTuple

import numpy as np

from shipguide.base.constants import HOUR, Floats
from shipguide.guidance.advice import Cell
from shipguide.guidance.judge import Judge
from shipguide.guidance.question import Rules
from shipguide.guidance.rates.sources import Cancelled
from shipguide.guidance.standard import TRUSTED_HS_M
from shipguide.guidance.witness.findings import MEAN_S, changed_sea
from shipguide.guidance.wording import LARGEST_ROLL_DEG
from shipguide.sea.waves import Sea, steepest_hs_m

TIMES_PREDICTED = 2.0
LEAST_STD_DEG = 1.0
HS_STEP_M = 0.1


class ExcessRoll(NamedTuple):
    sea: Sea | None  # None if no sea of this shape explains it
    measured_deg: float  # both are the largest in three hours
    predicted_deg: float


def three_hour_roll(roll_deg: Floats, step_s: float) -> tuple[float, float]:
    """The standard deviation about her running mean, and the largest roll of three hours like these, after Rayleigh."""
    from scipy.ndimage import uniform_filter1d  # slow to import

    known = roll_deg[np.isfinite(roll_deg)]
    if len(known) < 2:
        return 0.0, 0.0
    swing = known - uniform_filter1d(known, round(MEAN_S / step_s))
    cycles = 3 * HOUR * max(np.count_nonzero(np.diff(swing > 0)) / 2, 1) / (step_s * len(swing))
    return float(swing.std()), float(swing.std() * math.sqrt(2 * math.log(max(cycles, 2))))


def expected_roll_std_deg(cell: Cell, roll_period_s: float) -> float | None:
    """That of a Rayleigh roll with the cell's mean largest roll of three hours, less the wind's heel."""
    if cell.expected_roll_deg is None:
        return None
    swing_deg = max(cell.expected_roll_deg - abs(cell.wind_heel_deg or 0.0), 0.0)
    return round(swing_deg / math.sqrt(2 * (math.log(3 * HOUR / roll_period_s) + np.euler_gamma)), 2)


def excess_roll(
    judge: Judge,
    rules: Rules,
    sea: Sea,
    place: tuple[float, float],
    roll_deg: Floats,
    step_s: float,
    cancelled: Cancelled = lambda: False,
) -> ExcessRoll | None:
    """None unless this record, of a steady course and speed, has over twice the roll that is predicted."""
    std_deg, measured_deg = three_hour_roll(roll_deg, step_s)
    if std_deg <= LEAST_STD_DEG:
        return None
    sea = rules.as_judged(sea)
    most_m = min(TRUSTED_HS_M, *(sea.hs_m * steepest_hs_m(each.tp_s) / each.hs_m for each in sea.systems if each.hs_m))
    heights_m = np.append(sea.hs_m, np.arange(math.floor(sea.hs_m / HS_STEP_M) + 1, most_m / HS_STEP_M) * HS_STEP_M)
    expected_deg = judge.expected_rolls_deg(rules, sea, place, heights_m, cancelled)
    if not measured_deg > TIMES_PREDICTED * expected_deg[0]:
        return None
    enough_m = heights_m[expected_deg >= min(measured_deg, LARGEST_ROLL_DEG)]
    explaining = changed_sea(sea, float(enough_m[0]) / sea.hs_m) if len(enough_m) else None
    return ExcessRoll(explaining, measured_deg, float(expected_deg[0]))
