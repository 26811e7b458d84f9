import numpy as np
import pytest

from tests.validation.studies.motion import ikeda_kawahara as study


@pytest.mark.parametrize("part", ["eddy", "keel"])
def test_against_the_full_method(reference_data, part):
    assert np.abs(study.relative_errors(reference_data, part)).max() <= study.LIMIT


def test_against_the_authors_program():
    assert np.abs(study.program_errors()).max() <= study.PROGRAM_LIMIT
