import numpy as np
import pytest

from shipguide.assessment.roll_runs import SimulatedRuns
from shipguide.assessment.roll_study import study_roll
from shipguide.guidance.rates.direct import count_rate
from shipguide.sea.waves import Sea
from shipguide.statistics.process.links import exceedance_by_link
from shipguide.statistics.process.records import Level
from tests.validation.studies.guidance.wandji_c11 import c11
from tests.validation.studies.statistics import wandji_statistics as study


@pytest.fixture(scope="module")
def found():
    return study.study(runs=96)


def test_first_events_are_exponential_and_the_times_between_are_not(found):
    assert not found.roll.tests["first_event"].rejected
    assert found.roll.tests["between_events"].rejected
    assert any("not independent" in warning for warning in found.warnings)


def test_the_twin_is_gaussian_and_rayleigh(found):
    assert not found.twin.tests["instantaneous"].rejected
    assert not found.twin.tests["amplitudes"].rejected
    assert found.twin.survey.gaussian.std == pytest.approx(found.roll.survey.gaussian.std, rel=0.03)


def test_first_events_give_the_maxima(found):
    links, high = exceedance_by_link(found.roll), (found.roll.heights >= 38) & (found.roll.heights <= 47)
    assert links["first_event"][high] == pytest.approx(links["maxima"][high], abs=0.08)


def test_capsized_runs_are_among_the_maxima(found):
    assert found.roll.survey.failures > 0
    assert len(found.roll.maxima.values) == 96
    assert np.isinf(found.roll.maxima.values).sum() == found.roll.survey.failures


def test_the_rate_of_first_events_is_that_of_direct_counting():
    sea = Sea.of(4.0, 12.5, 180.0)
    examined = study_roll(SimulatedRuns(c11(), sea, 0.0, 0.0, 200, 0.5), Level(25.0, both_sides=True)).roll.first_event
    counted = count_rate(c11(), sea, 0.0, 0.0, 500.0, roll_limit_deg=25.0)
    assert examined.rate_lower_per_s < counted.rate_per_s < examined.rate_upper_per_s
