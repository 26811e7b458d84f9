"""Statistics against exact answers. The bounds are the project's own, and leave room for the sampling noise."""

import numpy as np
import pytest

from tests.validation.studies.statistics import exact_statistics as study


def test_upcrossings_follow_rices_formula_which_bounds_first_passages():
    crossing, passing = study.rice(160)
    assert crossing == pytest.approx(1.0, abs=0.05)
    assert np.all((passing > 0.3) & (passing < 1.0))
    assert passing[-1] > passing[0], "clumps thin out at higher levels"


def test_a_duffing_oscillator_has_its_stationary_density():
    density = study.white_noise(200)
    exact = density.deviation_and_kurtosis(density.exact)
    assert exact[1] < 2.7, "a normal density would prove nothing"
    assert density.deviation_and_kurtosis(density.simulated) == pytest.approx(exact, rel=0.01)
    assert density.tail_ratio == pytest.approx(1.0, abs=0.1)


@pytest.mark.parametrize("name", ["parametric", "synchronous"])
def test_a_ships_first_passages_are_exponential(name):
    case = study.ship_passages(name, 250)
    assert 50 < 1 / (case.rate_per_s * case.equation.period_s) < 200
    assert case.distance < 1.63 / np.sqrt(len(case.times_s))  # Kolmogorov's 1 % point
    assert case.coverage() >= 0.91


@pytest.mark.parametrize("events", study.EXPECTED_EVENTS)
def test_counted_intervals_cover(events):
    above, below = study.counted_misses(events, 10_000)
    assert max(above, below) <= 0.03
    assert above + below >= (0.03 if events >= 20 else 0.005)


@pytest.mark.parametrize("shared", [True, False])
@pytest.mark.parametrize(("a", "runs"), study.LINES)
def test_extrapolated_bounds_cover(a, runs, shared):
    misses = study.extrapolated_misses(a, runs, shared, 1000)
    assert misses[:, 0].max() <= 0.04, "the upper bound decides the verdict"
    assert misses.sum(axis=1).max() <= 0.07
    assert not shared or misses.sum(axis=1).min() >= 0.01, "needlessly wide"
