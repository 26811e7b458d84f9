import pytest

from tests.validation.studies.motion import kcs_roll as study
from tests.validation.studies.motion.kcs_tokyo_2015 import oblique_seas


def test_one_roll_equation_matches_five_coupled_motions(reference_data):
    reduced = [case.computed for case in oblique_seas(reference_data, "roll")]
    assert study.coupled_roll(reference_data, study.Rig()) == pytest.approx(reduced, rel=0.1)


def test_damping_does_not_explain_the_gap(reference_data):
    damped, undamped = (study.coupled_roll(reference_data, study.Rig(damped=each)) for each in (True, False))
    assert undamped == pytest.approx(damped, rel=0.1)


def test_the_mounts_unknowns_cover_the_beam_and_quartering_cases_only(reference_data):
    cases, (least, most) = oblique_seas(reference_data, "roll"), study.span(reference_data)
    covered = [case.angle_deg for n, case in enumerate(cases) if least[n] <= case.measured <= most[n]]
    assert covered == [90.0, 45.0]
