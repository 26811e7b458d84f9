"""The generator was shaped with these hulls in view, so this guards a fit."""

import numpy as np

from tests.validation.studies.ship import generated_hull as study


def test_gm_swing(reference_data):
    cases = study.cases(reference_data)
    assert len(cases) == 6
    for case in cases:
        assert np.abs(case.swing_errors).max() <= study.SWING_LIMIT, (case.name, case.given)


def test_gz_in_calm_water(reference_data):
    for case in study.cases(reference_data):
        assert abs(case.gz_error_m(40)) <= 0.2 * case.real.gz_m.max(), (case.name, case.given)
