"""The shipped databases between their grid points, against fresh simulation."""

from functools import cache
from pathlib import Path

import numpy as np

from shipguide import Condition, Limits, Sea, Standard, read_ship
from shipguide.base.constants import Floats
from shipguide.formats.ship.file import example_names
from shipguide.guidance.decision import allowance
from shipguide.guidance.rates.model import Encounter, Model
from shipguide.guidance.rates.simulation import Simulator
from shipguide.store.library import Library
from tests.validation.page import table

RESTRICTING_M, LIMIT = 12.0, 0.10


@cache
def errors(name: str, loading: str, seas: int, places_each: int = 10) -> Floats:
    """The database's maximum Hs over the simulation's, less one, where either restricts."""
    ship, random, found = read_ship(name), np.random.default_rng([*loading.encode(), *name.encode()]), []
    afloat = Condition(ship, ship.loading(loading))
    stored, simulator, limits = (
        Library().find(afloat).entry.table,
        Simulator(Model(afloat), 1),
        Limits.of(afloat.loading),
    )
    for tp in random.uniform(7, 20, seas):
        sea, speeds = Sea.of(1, tp, 0), np.repeat(random.uniform(0, ship.service_speed_kn, places_each // 2), 2)
        places = list(zip(random.uniform(0, 360, len(speeds)), speeds, strict=True))
        encounters = [Encounter.of(sea, *place) for place in places]
        list(simulator.run(encounters, limits, Standard()))
        responses = (stored.response(sea, places), simulator.response(encounters))
        looked_up, fresh = (allowance(each, limits, Standard(), sea.tz_s).max_hs_m for each in responses)
        found += list((looked_up / fresh - 1)[np.minimum(looked_up, fresh) < RESTRICTING_M])
    return np.array(found)


def section(data: Path, figures: Path) -> str:
    loadings = [(name, loading.name) for name in example_names() for loading in read_ship(name).loadings]
    groups = {f"{name}, {loading}": errors(name, loading, 8) for name, loading in loadings}
    rows = []
    for name, found in {**groups, "all": np.concatenate(list(groups.values()))}.items():
        shares = (np.mean(np.abs(found) <= LIMIT), np.mean(found < -LIMIT), np.mean(found > LIMIT))
        extremes = (f"{100 * value:+.1f} %" for value in (found.min(), found.mean(), found.max()))
        rows.append((name, len(found), *(f"{100 * share:.0f} %" for share in shares), *extremes))
    header = ("Loading", "Cells", "Within 10 %", "Lower", "Higher", "Lowest", "Mean", "Highest")
    return f"""## Databases between their grid points

The shipped databases' maximum Hs against a fresh simulation with another seed, at random periods from 7 to 20 s,
courses and speeds, all off the grid. Cells count if either is under {RESTRICTING_M:g} m. Lower is safer. Nine in
ten must lie within 10 %. The simulation is the one on board, which has fewer runs and so a wider margin of its own.

{table(header, rows)}
"""
