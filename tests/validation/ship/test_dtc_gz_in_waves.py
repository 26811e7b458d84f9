import pytest

from tests.validation.studies.ship import dtc_gz as study


@pytest.mark.parametrize("height_m", [0, 6, 12])
def test_gz_and_gm(reference_data, height_m):
    cases = [case for case in study.cases(reference_data) if case.wave.height_m == height_m]
    assert {case.loading for case in cases} == {"laden", "part-laden"}
    for case in cases:
        assert case.error_m <= study.LIMIT_M, case.wave
        assert case.gm_error_m <= study.LIMIT_M, case.wave
