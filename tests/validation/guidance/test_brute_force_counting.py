import numpy as np

from tests.validation.studies.guidance.brute_force import BAND, WORST, comparisons


def test_the_extrapolated_height_lies_a_little_under_the_counted_one(reference_data):
    errors = np.array([each.error for each in comparisons(reference_data, loadings=4, each=3, hours=4000.0)])
    assert np.mean((errors >= BAND[0]) & (errors <= BAND[1])) >= 0.9
    assert errors.max() <= WORST
