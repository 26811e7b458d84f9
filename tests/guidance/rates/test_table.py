import numpy as np
import pytest

from shipguide import Sea
from shipguide.guidance.rates.table import ANGLES_DEG, PERIODS_S, ResponseTable

SPEEDS = tuple(np.linspace(0, 24, 7))


def roll_per_m(speed, angle, tp):
    """A resonance that moves with speed and heading."""
    tuning = np.log(tp / 12) - 0.012 * speed * np.cos(np.radians(angle))
    return 0.4 + 1.5 * np.exp(-((tuning / 0.15) ** 2)) * (1.2 + np.cos(np.radians(angle)))


@pytest.fixture(scope="module")
def table(rayleigh):
    speeds, angles = np.repeat(SPEEDS, len(ANGLES_DEG)), np.tile(ANGLES_DEG, len(SPEEDS))
    return ResponseTable(SPEEDS, PERIODS_S, lambda n: rayleigh(roll_per_m(speeds, angles, PERIODS_S[n])))


def test_a_grid_point_comes_back_on_either_side(table, rayleigh):
    found = table.response(Sea.of(3, PERIODS_S[11], 270), [(120.0, 8.0), (60.0, 8.0), (270.0, 24.0)])
    exact = rayleigh(roll_per_m(np.array([8, 8, 24]), np.array([30, 30, 180]), PERIODS_S[11]))
    assert found.heights_m == pytest.approx(exact.heights_m)


def test_between_points_a_peak_is_not_cut_off(table, rayleigh):
    random, errors = np.random.default_rng(0), []
    for tp in random.uniform(9, 16, 20):
        courses, speeds = random.uniform(0, 360, 20), random.uniform(0, 24, 20)
        found = table.response(Sea.of(3, tp, 180), list(zip(courses, speeds, strict=True)))
        errors += list((found.heights_m / rayleigh(roll_per_m(speeds, courses, tp)).heights_m)[:, 9, 0, 7] - 1)
    assert max(errors) < 0.025
    assert np.mean(errors) < 0
    assert np.quantile(np.abs(errors), 0.9) < 0.1


def test_nothing_outside_is_answered(table):
    with pytest.raises(ValueError, match="periods"):
        table.response(Sea.of(3, 26, 0), [(0.0, 5.0)])
