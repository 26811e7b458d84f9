import numpy as np
import pytest

from tests.validation.studies.motion import ikeda_sections as study


def test_eddy_coefficients_against_the_measured_and_the_worked_ones(reference_data):
    rows, computed = study.eddy_coefficients(reference_data)
    assert computed == pytest.approx(rows["CR_formula"], rel=1e-3)
    missed = np.abs(computed / rows["CR_measured"] - 1) > study.EDDY_LIMIT
    assert set(rows["section"][missed]) == set(study.MISSED)


def test_keels_against_the_authors_results(reference_data):
    assert np.abs(study.keel_errors(reference_data)).max() <= study.KEEL_LIMIT
