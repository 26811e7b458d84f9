import numpy as np
import pytest

from shipguide.formats.ship.file import read_ship
from shipguide.guidance.rates.ladder import LEVELS, ROLL
from shipguide.guidance.rates.response import Response
from shipguide.ship.condition import Condition
from shipguide.statistics.curves import RATES_PER_S


@pytest.fixture(scope="session")
def example():
    ships = {}

    def condition(name, loading=None):
        ship = ships[name] = ships.get(name) or read_ship(name)
        return Condition(ship, ship.loading(loading))

    return condition


@pytest.fixture(scope="session")
def rayleigh():
    """Makes the response of linear ships with r = exp(−level²/2σ²)/T, from their σ of roll per metre of Hs."""

    def response(roll_deg_per_m, g_per_deg=0.02, period_s=20.0):
        levels = LEVELS / g_per_deg
        levels[ROLL] = LEVELS[ROLL]
        sigmas = np.sqrt(-2 * np.log(RATES_PER_S * period_s))
        heights = levels[:, None, None] / sigmas / np.array(roll_deg_per_m)[:, None, None, None] * np.ones((3, 1))
        shape = heights.shape[:2]
        return Response(heights, np.zeros(shape), np.zeros(shape, bool), np.zeros(shape, int))

    return response
