"""The maximum Hs against itself at half the time step."""

import pytest

from shipguide.guidance.rates.ladder import MAX_HS_M
from tests.validation.studies.motion import time_step as study


@pytest.mark.parametrize("case", study.CASES, ids=lambda case: case.name)
def test_halving_the_step_hardly_moves_the_maximum_hs(case):
    usual, halved = (study.maximum_hs(case, share, 768)[0] for share in (1.0, 0.5))
    assert usual < MAX_HS_M, "a height at the end of the range would prove nothing"
    assert halved == pytest.approx(usual, rel=0.02)
