import numpy as np

from shipguide.guidance.rates.precision import ON_BOARD
from tests.validation.studies.guidance.seeds import LIMITS, differences


def test_two_seeds_agree_in_nine_cells_of_ten(reference_data):
    found = differences(reference_data, "laden", ON_BOARD, 30, 4)
    assert 0 < np.quantile(found, 0.9) <= LIMITS[ON_BOARD]
