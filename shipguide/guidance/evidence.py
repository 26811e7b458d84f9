"""What one cell's rate rests on: the counted points, and the line through them (Shigunov, figure 4)."""

from dataclasses import dataclass

import numpy as np

from shipguide.base.constants import Floats, Integers
from shipguide.guidance.rates.fitting import fit_tallies
from shipguide.guidance.rates.ladder import HEIGHTS_M, KINDS, LEVELS
from shipguide.guidance.rates.tally import Tally
from shipguide.statistics.counting import rate_interval
from shipguide.statistics.curves import LIKELY, LOWER, UPPER


@dataclass(frozen=True, eq=False)
class Evidence:
    """Arrays run over `hs_m`, from the highest down. A rarity is −ln(r T), where T is the roll period."""

    kind: str
    level: float
    roll_period_s: float
    hs_m: Floats
    events: Integers
    exposure_s: Floats
    counted: Floats  # [(UPPER, LIKELY, LOWER) rate, height]: the rarity and its 95 % interval; NaN with no event
    used: Floats  # likewise, as the guidance takes it
    a: float  # of the line A + B/Hs²; NaN where the events were too few
    b_m2: float


def evidence_of(tally: Tally, roll_period_s: float, kind: str, limit: float) -> Evidence:
    """Events are counted only at fixed levels. This is of the highest that is not above the limit, if there is one."""
    index = KINDS[kind].start + max(int(np.searchsorted(LEVELS[KINDS[kind]], limit + 1e-9)) - 1, 0)
    fit = fit_tallies([tally], roll_period_s)
    events, exposure = (each[index] for each in tally.counts.evidence())
    cycles, rates = np.maximum(exposure / roll_period_s, 1e-9), np.empty((3, len(HEIGHTS_M)))
    rates[LOWER], rates[UPPER] = rate_interval(events, cycles)
    rates[LIKELY] = events / cycles
    counted = -np.log(np.where(events > 0, rates, np.nan))
    used = -fit.log_rates[0, index] - np.log(roll_period_s)
    line = float(fit.a[0, index]), float(fit.b_m2[0, index])
    return Evidence(kind, float(LEVELS[index]), roll_period_s, HEIGHTS_M, events, exposure, counted, used, *line)
