"""The time to the dead ship's full table, and to the bridge's blackout line."""

import time

from shipguide import Condition, Sea, read_ship
from shipguide.assessment.dead_ship.blackout import Blackout
from shipguide.assessment.dead_ship.long_term import long_term
from shipguide.assessment.dead_ship.model import DeadShip
from shipguide.assessment.dead_ship.request import Settings
from shipguide.sea.climate import NORTH_ATLANTIC
from tests.benchmarks.common import show


def main() -> None:
    ship = read_ship("ro-pax")
    condition = Condition(ship, ship.loading())
    Blackout.of(condition, Sea.of(5, 12, 0))  # loads the kernels
    start = time.perf_counter()
    Blackout.of(condition, Sea.of(6, 14, 0), threads=1)
    show("The blackout line: 1,600 runs of an hour, on one core", f"{time.perf_counter() - start:.2f} s")

    start, busy = time.perf_counter(), time.process_time()
    result = long_term(DeadShip.of(condition), NORTH_ATLANTIC, Settings(threads=2))
    figure = f"{time.perf_counter() - start:.1f} s ({time.process_time() - busy:.1f} s of CPU)"
    show(f"Dead ship by both methods: {len(result.outcomes)} seas of 1,600 runs, on two cores (aim: 120 s)", figure)
