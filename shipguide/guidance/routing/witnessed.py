"""What she has shown, for the rows of a search: `Witness.applied_to` and its heavy rolls, as arrays."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np

from shipguide.base.constants import Floats, Integers
from shipguide.guidance.witness.findings import ROLL_STANDS, Witness, weights
from shipguide.sea.lattice import Sampled
from shipguide.sea.waves import TP_RANGE_S
from shipguide.sea.wind import MAX_WIND_KN

_HOUR = timedelta(hours=1)


def corrected(witness: Witness, found: Sampled, start: datetime, hours: Floats) -> Iterator[tuple[Integers, Sampled]]:
    """The rows that each correction reaches, with their seas. `found` has its winds, and `hours` count from `start`."""
    is_known = np.isfinite(found.seas.whole_hs_m)
    for correction in witness.corrections:
        left = weights(hours + (start - correction.time) / _HOUR)
        if len(rows := np.flatnonzero(is_known & (left > 0))):
            seas = (some := found[rows]).seas
            share, longer_s, veer_deg = (
                np.reshape(each, (-1, 1)) for each in correction.changes(seas.whole_hs_m.clip(0.01), left[rows])
            )
            tp_s = (seas.tp_s + longer_s).clip(*TP_RANGE_S)
            seas = replace(
                seas, tp_s=tp_s, tz_s=seas.tz_s * tp_s / seas.tp_s, from_deg=(seas.from_deg + veer_deg) % 360
            )
            yield rows, replace(some, seas=replace(seas, hs_m=share * seas.hs_m))
    if more := witness.wind:
        left = weights(hours + (start - more.time) / _HOUR)
        if len(rows := np.flatnonzero(is_known & (left > 0))):
            wind_kn = found.wind_kn[rows] + left[rows] * (more.wind.speed_kn - more.told_kn)
            yield rows, replace(found[rows], wind_kn=np.minimum(wind_kn, MAX_WIND_KN))


def is_barred(witness: Witness, start: datetime, hours: Floats, courses_deg: Floats, speeds_kn: Floats) -> np.ndarray:
    """Whether a heavy roll still stands on each course and speed."""
    barred = np.zeros(len(hours), bool)
    for roll in witness.rolls:
        stands = np.abs(hours + (start - roll.last_time) / _HOUR) < ROLL_STANDS / _HOUR
        barred |= stands & roll.covers(courses_deg, speeds_kn)
    return barred
