import numpy as np
import pytest

from tests.validation.studies.guidance.everyday_seas import LOADINGS, judged


@pytest.mark.parametrize("is_mixed", [False, True])
def test_the_added_rules_restrict_under_two_cells_in_a_hundred(is_mixed):
    found = [judged(*loading, is_mixed, 6) for loading in LOADINGS]
    assert np.mean([each.is_newly_avoided for each in found]) < 0.02
    assert min(each.lowering.min(initial=0.0) for each in found) >= 0  # and never allow more
