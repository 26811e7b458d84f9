"""The generator was shaped with these hulls in view, so this guards a fit."""

import numpy as np

from tests.validation.references import condition
from tests.validation.studies.guidance import generated_polar as study
from tests.validation.studies.ship.generated_hull import generated_twin


def test_maximum_hs_is_as_close_as_users_are_told(reference_data):
    places = [(angle, speed) for angle in (0.0, 60.0, 120.0, 180.0) for speed in (0.0, 16.0)]
    real = condition(reference_data, "kcs")
    errors = study.Comparison(
        *(study.max_heights(each, [14.0], places) for each in (real, generated_twin(real)))
    ).errors
    assert len(errors) >= 4
    assert errors.min() >= -0.25
    assert errors.max() <= 0.15
    assert abs(np.median(errors)) <= 0.1
