"""A roll-decay record, from its file to the figures that a loading takes."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from shipguide.base.errors import InputError
from shipguide.formats.records.roll_record import RollRecord, read_roll_records
from shipguide.motion.damping.decay import Decay, fit_decay
from shipguide.ship.condition import ROLL_PERIOD_RANGE_S

# A decay that spans less than this in a file with no unit is in radians: no test is made at under half a degree.
RADIANS_BELOW = 1.0


@dataclass(frozen=True, eq=False)
class DecayTest:
    record: RollRecord
    decay: Decay
    warnings: tuple[str, ...]

    def loading_keys(self) -> dict[str, float | None]:
        """As in the ship file. None removes a key."""
        return {
            "roll_period_s": round(self.decay.small_roll_period_s, 2),
            "roll_gyradius_m": None,
            "linear_damping": round(self.decay.linear_damping, 5),
            "quadratic_damping": round(self.decay.quadratic_damping, 4),
        }


def read_decay(
    path: Path,
    column: str | None = None,
    *,
    radians: bool | None = None,
    scale: float = 1.0,
    rate_hz: float | None = None,
    time_column: str | None = None,
) -> DecayTest:
    """Find and fit the free decay in a file that holds one column of roll."""
    records = read_roll_records(path, column, radians=radians, rate_hz=rate_hz, time_column=time_column)
    if len({record.origin.partition(", record ")[0] for record in records}) > 1:
        raise InputError(f"{path}: has several columns that may be roll; name one (--column)")
    record = max(records, key=lambda each: float(np.ptp(each.roll_deg)))
    notes = [f"The file holds {len(records)} records; the one with the largest roll is used."] * (len(records) > 1)
    if not record.unit_is_known and np.ptp(record.roll_deg) < RADIANS_BELOW:
        # Of the two readings this gives the smaller quadratic damping, which is the safe side.
        gaps = tuple(each for each in record.assumed if "degrees are assumed" not in each)
        unit = f"{record.origin} states no unit, and its values are so small that radians are assumed."
        record = replace(record, roll_deg=np.degrees(record.roll_deg), assumed=(unit, *gaps))
    try:
        decay = fit_decay([(each.time_s, each.roll_deg) for each in record.stretches()], scale)
    except InputError as error:
        raise InputError(f"{record.origin}: {error}") from error
    if not ROLL_PERIOD_RANGE_S[0] <= decay.roll_period_s <= ROLL_PERIOD_RANGE_S[1]:
        notes.append(f"No ship rolls in {decay.roll_period_s:.3g} s. Give a model's scale, and check the unit of time.")
    return DecayTest(record, decay, (*record.assumed, *notes, *decay.warnings()))
