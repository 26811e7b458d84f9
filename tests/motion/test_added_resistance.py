import math

import numpy as np
import pytest

from shipguide.formats.ship.file import read_ship
from shipguide.motion.added_resistance import Snnm
from shipguide.ship.condition import Condition

BULK_CARRIER = Snnm(194.0, 32.266, 12.64, 0.79, 0.25, 38.51, 32.31)
OMEGA, SPEED = math.sqrt(2 * math.pi * 9.81 / 194), 0.182 * math.sqrt(9.81 * 194)


def test_the_computed_values_of_sintefs_shipdesignlab():
    expected = [6.4026, 8.1957, 5.0941, 1.4490, 2.0320, 2.3417, 1.3663]
    assert BULK_CARRIER.coefficient(OMEGA, np.arange(0, 181, 30), SPEED) == pytest.approx(expected, rel=5e-4)


def test_port_and_starboard_are_alike():
    assert BULK_CARRIER.coefficient(OMEGA, np.array([-30, 330, 240]), SPEED) == pytest.approx(
        [8.1957, 8.1957, 2.0320], rel=5e-4
    )


@pytest.mark.parametrize("name", ["post-panamax", "c11", "feeder", "ro-pax"])
def test_the_entrance_and_the_run_lie_within_the_hull(name):
    ship = read_ship(name)
    form = Snnm.of(Condition(ship, ship.loading()))
    assert min(form.entrance_m, form.run_m) / ship.lpp_m > 0.1
    assert form.entrance_m + form.run_m < 1.1 * ship.lpp_m
