import pytest

from tests.validation.studies.motion import section_roll as study


def test_roll_periods_from_the_dry_radius_of_gyration():
    assert study.periods_s() == pytest.approx(study.PERIODS_S, rel=0.015)


@pytest.mark.parametrize("sway", ["free", "held"])
@pytest.mark.parametrize("damping_share", [0.0, 1.0, 2.0])
def test_the_wave_moment_gives_the_measured_roll_whatever_the_damping(reference_data, sway, damping_share):
    runs, computed = study.rolls_deg(reference_data, damping_share)
    own = (runs["sway"] == sway) & (runs["omega_rad_s"] >= study.CLEAR_OF_RESONANCE_RAD_S)
    assert own.sum() >= 3
    assert computed[own] == pytest.approx(runs["roll_deg"][own], rel=study.LIMIT)
