import math

import numpy as np
import pytest
from scipy.optimize import brentq

from shipguide.base.constants import KNOT
from shipguide.guidance.voyage.speed_loss import attainable_by_course_kn, attainable_speed_kn, drive_of, power_kw
from shipguide.motion.added_resistance import Snnm
from shipguide.motion.powering import resistance_n
from shipguide.sea.spectrum import Spectrum
from shipguide.sea.waves import Sea, WaveSystem

CROSSING = Sea((WaveSystem(6.0, 10.3, 262.0), WaveSystem.swell(4.0, 14.7, 331.0)))
OMEGAS, DIRECTIONS = np.arange(0.15, 6.0, 0.01), np.arange(0.5, 360.0)


def towing_power_w(condition, sea, course, speed_kn):
    """Straight from the definition, on a fine grid."""
    per_amplitude = Snnm.of(condition).resistance_n_m2(OMEGAS, DIRECTIONS[:, None] - course, speed_kn * KNOT)
    added = 2 * (per_amplitude * sea.density(OMEGAS, DIRECTIONS)).sum() * 0.01 * math.radians(1)
    return (resistance_n(condition, speed_kn * KNOT) + added) * speed_kn * KNOT


@pytest.mark.parametrize("sea", [CROSSING, Sea((WaveSystem(7.0, 12.0, 250.0, gamma=1.0, spreading=6.0),))])
@pytest.mark.parametrize("course", [273.0, 12.0])
def test_the_tables_agree_with_the_integral(example, sea, course):
    ship = example("c11")
    most = resistance_n(ship, 23.5 * KNOT) * 23.5 * KNOT
    expected = brentq(lambda speed: towing_power_w(ship, sea, course, speed) - most, 1, 23.5, xtol=1e-3)
    assert attainable_speed_kn(ship, sea, course) == pytest.approx(expected, abs=0.1)
    assert power_kw(ship, sea, course, 13) == pytest.approx(towing_power_w(ship, sea, course, 13) / 700, rel=0.015)


def test_a_spectrum_resists_as_the_systems_that_make_it(example):
    hertz, directions = np.geomspace(0.03, 0.9, 90), np.arange(0.0, 360.0, 10.0)
    density = CROSSING.density(2 * math.pi * hertz, directions) * 2 * math.pi * math.radians(1)
    sea, courses = Sea((Spectrum.of(hertz, directions, density),)), np.array([0.0, 93.0, 181.0, 272.0, 359.0])
    speeds = attainable_by_course_kn(example("c11"), CROSSING, courses)
    assert attainable_by_course_kn(example("c11"), sea, courses) == pytest.approx(speeds, abs=0.1)
    assert speeds[3] < speeds[1] - 2


def test_rows_of_systems_give_the_same_as_seas(example):
    ship, nothing = example("c11"), np.nan
    hs, tp = np.array([[6.0, 4.0], [6.0, nothing], [0.0, 0.0]]), np.array([[10.3, 14.7], [10.3, nothing], [0.0, 0.0]])
    off_bow = np.array([[262.0, 331.0], [262.0, nothing], [0.0, 0.0]]) - 280.0
    speeds = drive_of(ship).attainable_kn(drive_of(ship).added_n(hs, tp, off_bow, np.array([False, True])))
    expected = [attainable_speed_kn(ship, sea, 280.0) for sea in (CROSSING, Sea(CROSSING.systems[:1]))]
    assert speeds == pytest.approx([*expected, 23.5])


def test_waves_of_her_own_length_slow_her_most(example):
    short, tuned, long = (attainable_speed_kn(example("c11"), Sea.of(3, tp, 0), 0) for tp in (6, 12, 25))
    assert tuned < min(short, long) < 23.5
