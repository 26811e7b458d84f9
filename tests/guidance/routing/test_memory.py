import numpy as np

from shipguide.guidance.routing.memory import Memory, kinds_of
from shipguide.sea.lattice import Sampled
from shipguide.sea.mixture import Seas


def test_only_a_case_far_from_its_limit_is_not_asked_again():
    memory, asked, heights = Memory(), [], np.array([9.0, 4.0, 1.0, np.nan])

    def ask(rows):
        asked.append(rows.tolist())
        return heights[rows]

    for _ in range(2):
        np.testing.assert_array_equal(memory.max_hs_m(np.arange(4), np.array([[2.0], [6.0]]), ask), heights)
    assert asked == [[0, 1, 2, 3], [1, 3]]


def test_of_many_like_cases_one_is_asked_first():
    asked = []

    def ask(rows):
        asked.append(len(rows))
        return np.where(rows % 2, 9.0, 4.0)

    found = Memory().max_hs_m(np.arange(400) % 2, np.array([[2.0], [6.0]]), ask)
    assert (found.tolist(), asked) == ([4.0, 9.0] * 200, [2, 199])


def test_cases_are_alike_only_as_the_ship_meets_them():
    usual = {"hs": 3.0, "tp": 10.0, "from": 270.0, "course": 90.0, "speed": 15.0, "wind": 20.0, "gamma": 3.3}
    alike = [{}, {"hs": 5.0}, {"from": 300.0, "course": 120.0}]
    others = [{"tp": 10.6}, {"from": 280.0}, {"course": 100.0}, {"speed": 16.0}, {"wind": 30.0}, {"gamma": 7.0}]
    hs, tp, origin, course, speed, wind, gamma = np.array([[*(usual | each).values()] for each in alike + others]).T
    seas = Seas.of_arrays(hs[:, None], tp[:, None], origin[:, None], gamma[:, None], 2.0)
    kinds = kinds_of(Sampled(seas, wind, origin, hs < 0, hs * 0 + 1), course, speed)
    assert (len(set(kinds[:3])), len(set(kinds))) == (1, 7)
