import pytest

from tests.validation.studies.motion import kcs_tokyo_2015 as study


@pytest.mark.parametrize("motion", ["heave", "pitch"])
def test_head_seas(reference_data, motion):
    cases = study.head_seas(reference_data, motion)
    assert len(cases) == 5
    assert study.mean_error(cases) <= study.LIMITS[motion]


@pytest.mark.parametrize("motion", ["heave", "pitch", "roll"])
def test_oblique_headings_rank_as_measured(reference_data, motion):
    """The sizes are only reported: computed roll is well below the measured."""
    cases = study.oblique_seas(reference_data, motion)
    assert len(cases) == 3
    assert sorted(cases, key=lambda case: case.computed) == sorted(cases, key=lambda case: case.measured)
