from datetime import UTC, datetime, timedelta

import pytest

from shipguide.base.errors import InputError
from shipguide.guidance.voyage import amending
from shipguide.guidance.voyage.route import Route, Waypoint

START, HOUR = datetime(2026, 1, 10, tzinfo=UTC), timedelta(hours=1)
DEGREE_NM = 60.1077  # of the equator on WGS 84
TIMED = Route(
    "NOT SAFE: Timed",
    (
        Waypoint(0, 0, "A", etd=START),
        Waypoint(0, 1, "B", eta=START + 5 * HOUR, etd=START + 7 * HOUR, stay_h=2, keeps_etd=True),
        Waypoint(0, 2, "C", great_circle=True, eta=START + 11 * HOUR),
    ),
)


def test_a_moved_waypoint_keeps_the_speeds_that_times_implied_and_the_wait_for_an_etd():
    route = amending.moved(amending.moved(TIMED, 2, (0, 3)), 2, (95, 365))
    assert [leg.speed_kn for leg in route.legs] == pytest.approx([DEGREE_NM / 5, DEGREE_NM / 4], rel=1e-5)
    assert (route.departure, route.legs[1].wait_h, route.legs[1].due) == (START, 2, START + 7 * HOUR)
    assert (route.name, route.legs[1].end) == ("Timed (edited)", (89.9, 5))


def test_a_split_leg_keeps_its_kind_and_the_stay_stays_at_its_waypoint():
    legs = amending.inserted(TIMED, 2, (1, 1.5)).legs
    assert [(leg.great_circle, leg.wait_h) for leg in legs] == [(False, 0), (True, 2), (True, 0)]
    assert legs[1].speed_kn == legs[2].speed_kn


def test_the_departure_outlives_the_first_waypoint_and_the_last_two_stay():
    route = amending.removed(TIMED, 0)
    assert (route.departure, route.waypoints[0].name, route.legs[0].wait_h) == (START, "B", 0)
    with pytest.raises(InputError, match="two waypoints"):
        amending.removed(route, 1)
