import pytest

from tests.validation.studies.guidance import wandji_c11 as study


@pytest.mark.parametrize("shape", study.SHAPES[:2])
def test_large_parametric_roll_in_nearly_every_run(shape):
    case = study.case(study.c11(), study.following_sea(*shape), batches=8)
    assert case.large_share >= 0.9
    assert case.cell.acceptable is False
    assert case.cell.cause == "parametric"
