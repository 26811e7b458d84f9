"""Parametric and free roll against Floquet theory, averaging and quadrature. The bounds are the project's own."""

import numpy as np
import pytest

from tests.validation.studies.motion import mathieu as study


@pytest.mark.parametrize("tuning", study.TUNINGS)
def test_the_onset_is_that_of_mathieus_equation(tuning):
    case = study.synthetic(tuning)
    assert 5 <= case.growing.sum() < len(case.sizes)
    assert case.onset[0] == pytest.approx(case.onset[1], abs=0.01)
    assert case.amplitude_deg[0][0] < 0.01, "below the onset a roll dies away"


@pytest.mark.parametrize("tuning", study.TUNINGS)
def test_growth_is_that_of_mathieus_equation(tuning):
    assert study.synthetic(tuning).growth_error <= 0.002


@pytest.mark.parametrize("tuning", study.TUNINGS)
def test_the_amplitude_is_that_of_averaging_wherever_averaging_holds(tuning):
    case = study.synthetic(tuning)
    simulated, averaged = case.amplitude_deg
    holds = case.growing & (abs(averaged / study.integrated_amplitude_deg(tuning) - 1) < 0.03)
    assert holds.sum() >= 4
    assert simulated[holds] == pytest.approx(averaged[holds], rel=0.05)


@pytest.mark.parametrize("tuning", study.TUNINGS)
def test_the_amplitude_is_that_of_an_adaptive_solver_right_down_to_the_onset(tuning):
    assert study.integration_error(tuning) <= 0.05


def test_the_tuned_onset_is_four_times_the_damping_ratio():
    assert study.synthetic(1.0).onset == pytest.approx((4 * study.DAMPING_RATIO,) * 2, rel=0.02)


def test_a_real_hulls_onset(reference_data):
    simulated, exact = study.real_hull(reference_data).onset
    assert simulated == pytest.approx(exact, rel=0.03)


def test_a_real_hulls_growth_and_amplitude(reference_data):
    case = study.real_hull(reference_data)
    assert case.growing.sum() >= 3
    assert case.growth_error <= 0.002
    assert case.amplitude_error <= 0.05


def test_the_free_roll_period_follows_the_gz_curve(reference_data):
    amplitudes, periods, exact = study.free_roll(reference_data)
    assert amplitudes == pytest.approx(study.FREE_AMPLITUDES_DEG, rel=0.02)
    assert np.ptp(exact) > 0.05 * exact[0], "a linear lever would prove nothing"
    assert periods == pytest.approx(exact, rel=0.01)
