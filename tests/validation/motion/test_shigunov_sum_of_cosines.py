"""The fast path against the plain sum of cosines, and against spectral integrals."""

import pytest

from tests.validation.studies.motion import sum_of_cosines as study


@pytest.mark.parametrize("name", study.RATE_CASES)
def test_rates_agree_within_their_intervals(name):
    fast, slow = study.rates(name, 70, 100)
    assert slow.events >= 40
    assert fast.lower_per_s <= slow.upper_per_s
    assert slow.lower_per_s <= fast.upper_per_s


@pytest.mark.parametrize("name", study.LINEAR_CASES)
def test_a_linear_ship_has_the_spectral_deviations(name):
    exact, overtaken = study.spectral_deviations(name)
    assert study.simulated_deviations(name, 20) == pytest.approx(exact, rel=0.03)
    assert name != "following, short" or overtaken > 0.3
