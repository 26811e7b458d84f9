from dataclasses import replace

import numpy as np
import pytest

from shipguide.base.constants import KNOT
from shipguide.motion.damping.hull import FITTED
from tests.validation.studies.motion import kvlcc2_decay as study


@pytest.fixture
def bounded(reference_data):
    return np.isin(study.decays(reference_data)["amplitude_deg"], study.BOUNDED_DEG)


def test_the_simulations_damping_is_within_the_bounds(reference_data, bounded):
    least, most = study.bounds(study.decays(reference_data)[bounded])
    used = study.simulated(reference_data)[bounded]
    assert len(used) == 8
    assert np.all(least <= used)
    assert np.all(used <= most)


@pytest.mark.parametrize("part", ["eddy", "wave", "lift"])
def test_no_part_is_reduced_further_than_needed(reference_data, bounded, part):
    assert study.with_factors(reference_data, FITTED) == pytest.approx(study.simulated(reference_data))
    raised = study.with_factors(reference_data, replace(FITTED, **{part: getattr(FITTED, part) + 0.02}))
    assert np.any((raised > study.bounds(study.decays(reference_data))[1])[bounded])


@pytest.mark.parametrize(("speed_kn", "percent"), study.MODEL_FRICTION.items())
def test_friction_scaled_to_the_model_is_katos(reference_data, speed_kn, percent):
    ship = study.vessel(reference_data)
    friction = study.percent_of_critical(ship, ship.hull_damping.parts(0.1, speed_kn * KNOT).friction)
    assert friction * study.SCALE**0.75 == pytest.approx(percent, abs=0.01)  # it goes as 1/√Re
