"""Checking a database beyond what reading it does."""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from shipguide.base.errors import InputError
from shipguide.base.workers import parallel_map
from shipguide.guidance.decision import allowance
from shipguide.guidance.rates.table import ANGLES_DEG
from shipguide.guidance.standard import Standard
from shipguide.sea.waves import Sea
from shipguide.ship.condition import Condition
from shipguide.ship.model import Loading, Ship
from shipguide.store.blocks import Task, compute_block
from shipguide.store.database import DamagedDatabaseError, Entry, RateDatabase, connected
from shipguide.store.packing import unpack
from shipguide.store.schema import Fit, fits_checksum

# With the stored seed the records are the same, and another processor's rounding moves only a few events.
MAX_MEAN_DIFFERENCE = 0.02


@dataclass(frozen=True)
class Rerun:
    """A stored loading against today's simulation of a sample of it."""

    loading: str
    cells: int
    mean_difference: float  # in maximum Hs, as a share


def verify(database: RateDatabase, ship: Ship | None = None) -> list[Rerun]:
    """Raise `InputError` unless the file is current, complete and whole. With the ship, simulate a sample again."""
    database.require_current(ship)
    if not database.entries:
        raise InputError(f"{database.path}: the database holds no loading. Run `shipguide database build`.")
    for entry in database.entries:
        if entry.share_built < 1:
            raise InputError(
                f"{database.path}: the database is incomplete: loading '{entry.loading.name}' is "
                f"{int(100 * entry.share_built)} % built. Run the same `shipguide database build` again to finish it."
            )
    _check_fits(database)
    reruns = [] if ship is None else [_rerun(entry, ship) for entry in database.entries]
    for rerun in reruns:
        if rerun.mean_difference > MAX_MEAN_DIFFERENCE:
            raise InputError(
                f"{database.path}: loading '{rerun.loading}' does not belong to the current model: simulated again, "
                f"its maximum Hs differs by {100 * rerun.mean_difference:.1f} % on average. Build a new database."
            )
    return reruns


def _check_fits(database: RateDatabase) -> None:
    fits = defaultdict(list)
    with connected(database.path) as db:
        for row in db.execute(f"select loading_id, speed_kn, tp_s, {', '.join(Fit._fields)} from fits"):
            fits[row[:3]].append(Fit(*row[3:]))
        for row in db.execute("select loading_id, speed_kn, tp_s, fits_checksum from blocks"):
            try:
                whole = fits_checksum(fits[row[:3]]) == row[3]
            except TypeError:
                whole = False
            if not whole:
                raise DamagedDatabaseError(
                    f"{database.path}: the database is corrupt: the fits for {row[1]:g} kn and Tp {row[2]:g} s are not "
                    "as they were written. Build a new one."
                )


def _rerun(entry: Entry, ship: Ship) -> Rerun:
    stored, settings = entry.loading, entry.loading.settings
    condition = Condition(ship, replace(Loading(stored.name, stored.figures.draught_m), **vars(stored.figures)))
    period = min(settings.periods_s, key=lambda tp: abs(tp - 0.75 * ship.lpp_m**0.5))  # waves about a ship long
    tz = Sea.of(1.0, period, 0.0).tz_s

    def differences(speed: float) -> np.ndarray:
        both = (entry.blocks[speed, period], compute_block(condition, Task(speed, period, settings)).packed)
        then, now = (allowance(unpack(each, len(ANGLES_DEG))[0], settings.limits, Standard(), tz) for each in both)
        return np.abs(np.log(np.maximum(now.max_hs_m, 0.01) / np.maximum(then.max_hs_m, 0.01)))

    found = np.concatenate(parallel_map(differences, (settings.speeds_kn[0], settings.speeds_kn[-3])))
    return Rerun(stored.name, len(found), float(found.mean()))
