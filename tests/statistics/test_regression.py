import numpy as np
import pytest

from shipguide.statistics.regression_fit import Fitter

NOISE = 0.05


def truth(inputs):
    return np.sin(3 * inputs[:, :1]) * inputs[:, 1:2]


@pytest.fixture(scope="module")
def fitted():
    random = np.random.default_rng(0)
    inputs = random.uniform(-1, 1, (300, 3))
    outputs = truth(inputs) + random.normal(0, NOISE, (300, 1))
    fitter = Fitter(inputs, outputs, np.ones(300), 120)
    return fitter, fitter.solve(outputs)


def test_it_finds_a_known_function_under_its_noise_and_ignores_an_idle_input(fitted):
    regression, unseen = fitted[0].regression(fitted[1].weights), np.random.default_rng(1).uniform(-1, 1, (500, 3))
    assert np.std(regression.at(unseen)[0] - truth(unseen)) < NOISE / 2
    assert regression.lengths[2] > 5 * regression.lengths[0]


def test_cases_that_are_left_out_show_the_noise(fitted):
    assert fitted[0].noise == pytest.approx(NOISE, rel=0.15)
    assert np.std(fitted[1].residuals) == pytest.approx(NOISE, rel=0.2)


def test_a_case_far_from_the_others_is_told(fitted):
    nearest = fitted[0].regression(fitted[1].weights).at(np.array([[0.0, 0, 0], [3, 0, 0]]))[1]
    assert nearest[0] < fitted[0].nearest.max() < nearest[1]
