import pytest

from tests.validation.studies.guidance import accidents as study


@pytest.mark.parametrize("accident", study.ACCIDENTS, ids=lambda accident: accident.name)
def test_a_warning_is_given(accident):
    cell = study.verdict(accident)
    assert cell.acceptable is False
    assert cell.cause == ("synchronous" if accident is study.CHICAGO_EXPRESS else "parametric")


@pytest.mark.parametrize("change", [{"speed_kn": 10.0}, {"angle_deg": 180.0}])
def test_chicago_express_is_safer_faster_or_head_to_sea(change):
    assert study.verdict(study.CHICAGO_EXPRESS, **change).max_hs_m > study.verdict(study.CHICAGO_EXPRESS).max_hs_m
