import numpy as np

from tests.validation.studies.guidance.database import LIMIT, errors


def test_the_database_is_near_a_fresh_simulation_and_misses_on_the_safe_side():
    found = np.concatenate([errors("c11", "laden", 3), errors("post-panamax", "high-gm", 3)])
    assert len(found) > 25
    assert np.mean(np.abs(found) <= LIMIT) >= 0.9
    assert (found > LIMIT).sum() <= (found < -LIMIT).sum()
