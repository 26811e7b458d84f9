"""The three-shape lever against the sections. There is no published limit: these bounds are the project's own."""

import pytest

from tests.validation.studies.ship import three_shape_lever as study


@pytest.mark.parametrize("heading", study.HEADINGS)
def test_the_lever_swings_as_the_direct_one_does(reference_data, heading):
    cases = [case for case in study.cases(reference_data) if case.heading == heading]
    assert len(cases) == 4
    for case in cases:
        assert 0.95 <= case.swing_ratio <= 1.1, "too little swing would hide parametric roll"
        assert case.error_m <= 0.4 * case.swing_m
        assert case.fit_error_m <= 0.1 * case.swing_m
        assert abs(case.bias_m) <= 0.1 * case.swing_m
