"""What spares the search work, and that it loses nothing by it."""

import numpy as np
import pytest

from shipguide import Advisor
from shipguide.guidance.question import Rules
from shipguide.guidance.routing.costs import Aim
from shipguide.guidance.routing.seaway import rough_judge
from shipguide.guidance.routing.track import Router
from shipguide.guidance.routing.waters import Bounds
from shipguide.sea.mixture import Seas
from tests.guidance.routing.test_track import finished

ROUTER, AIM = Router((0, -40), (0, -10), Bounds()), Aim(20.0, 4.0, band=0.2, finest_nm=1.0)


def field_of(margin):
    return lambda lats, lons, hours, courses, speeds: (margin(lats, lons, hours) + 0 * lats, speeds, speeds**3)


def test_the_rough_database_is_within_the_searchs_reserve(example):
    rules, judge, random, count = Rules(example("c11")), Advisor(threads=1), np.random.default_rng(1), 400
    heights, periods = random.uniform(0.1, 3, (count, 2)), random.uniform([6, 9], [13, 18], (count, 2))
    shapes, depths = (np.array([3.3, 7]), np.array([2, 14])), random.choice([np.inf, 60], count)
    seas = Seas.of_arrays(heights, periods, random.uniform(0, 360, (count, 2)), *shapes, depths)
    cases = np.zeros(count), random.choice([6.0, 13.0, 20.0], count), *random.uniform(0, [[40], [360]], (2, count))
    exact, rough = (each.max_hs_by_row_m(rules, seas, *cases) for each in (judge, rough_judge(judge, rules)))
    assert np.quantile(np.abs(rough / exact - 1), 0.98) < 0.01


@pytest.mark.parametrize(
    ("margin", "may_be_safe"),
    [
        (lambda lats, lons, hours: -1.0, False),
        (lambda lats, lons, hours: np.where(abs(lons + 30) < 2, -1.0, 9.0), False),
        (lambda lats, lons, hours: np.where((abs(lons + 30) < 2) & (hours < 40), -1.0, 9.0), True),
        (lambda lats, lons, hours: np.where(np.hypot(lats, lons + 30) < 2, -1.0, 9.0), True),
        (lambda lats, lons, hours: -0.19, True),
    ],
    ids=["everywhere", "a wall", "a wall that lifts", "a disc", "marginal"],
)
def test_a_departure_is_given_up_only_if_no_way_is_safe(margin, may_be_safe):
    assert ROUTER.may_be_safe(field_of(margin), AIM, lambda: False) is may_be_safe


@pytest.mark.parametrize("margin", [-0.1, -1.0, np.nan], ids=["marginal", "unsafe", "unknown"])
def test_a_speck_between_the_searchs_samples_is_gone_round(margin):
    specks = field_of(lambda lats, lons, hours: np.where(np.hypot(lats, lons + 27.07) < 0.03, margin, 9.0))
    track = finished(ROUTER.search(specks, AIM))
    assert abs(np.interp(-27.07, track.lons, track.lats)) > 0.02
    assert track.length_nm == pytest.approx(30 * 60.1077, rel=1e-3)
