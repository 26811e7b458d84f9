"""The voyage from where she is."""

import json
import math
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest
from click.testing import CliRunner

from shipguide import Advisor, InputError, Route, Waypoint, read_forecasts, route_from, write_route
from shipguide.cli.commands.voyage import voyage
from shipguide.guidance.routing.seaway import Seaway
from shipguide.guidance.voyage import amending
from shipguide.guidance.witness.findings import Correction, HeavyRoll, Witness, changed_sea
from shipguide.sea.lattice import Lattice
from shipguide.watch.voyage.planning import Planning
from tests.watch.conftest import START

HOUR = timedelta(hours=1)
SAILED = START - 48 * HOUR
WEST = Route(
    "West",
    (
        Waypoint(45, -16, "Port", etd=SAILED),
        Waypoint(45, -28, "Astern", speed_kn=12),
        Waypoint(45, -31, "Ahead", speed_kn=16),
        Waypoint(45, -32, "End", speed_kn=14),
    ),
)


def places(route):
    return [(each.lat, each.lon) for each in route.waypoints]


@pytest.fixture
def planning(rig):
    """She left in a calm two days ago, and is at 45°N 30°W in 12 m."""
    forecast = rig.write_forecast([2] * 8 + [12] * 4, first=SAILED)
    rig.bridge.choose_forecast([forecast], (45.0, -30.0))
    rig.update()
    planning = Planning(Advisor)
    rig.bridge.on_state = planning.follow
    planning.follow(rig.state)
    planning.editor.enter(edited=WEST)
    return planning


def in_a_calm(rig, planning):
    planning.editor.enter(forecast_files=(rig.write_forecast([2] * 12, name="calm.csv"),))
    return planning.state


def test_the_storm_that_she_is_in_is_judged_and_no_later_departure_is_offered(rig, planning):
    planning.editor.enter(forecast_files=rig.bridge.forecast.files)
    state = planning.state
    assert places(state.route) == [(45, -30), (45, -31), (45, -32)]
    assert (state.voyage.passage.departure, state.voyage.passage.verdict) == (START, "avoid")
    assert state.banner[2].startswith("From her position (45°00'N 030°00'W")
    assert not state.voyage.departures
    assert places(state.astern) == [(45, -16), (45, -28), (45, -30)]


def test_one_click_or_a_typed_departure_gives_the_whole_route_and_says_so(rig, planning):
    planning.start_from(her_position=False)
    assert (planning.state.route, planning.state.start) == (WEST, "The whole route, NOT from where she is now.")
    planning.start_from(her_position=True)
    assert planning.state.is_from_her_position
    planning.editor.enter(departure="2027-01-11 00:00")
    assert planning.state.route == WEST
    planning.start_from(her_position=True)
    assert (planning.state.is_from_her_position, planning.state.draft.departure) == (True, "")


def test_it_follows_her_by_the_half_hour(rig, planning):
    first = in_a_calm(rig, planning).voyage
    rig.wait(minutes=20)
    assert planning.state.voyage is first
    rig.wait(minutes=40)
    passage = planning.state.voyage.passage
    assert passage.departure == START + HOUR
    assert passage.length_nm == pytest.approx(first.passage.length_nm - 16, abs=0.5)


@pytest.mark.parametrize(
    ("position", "speed_kn", "is_followed"),
    [
        ((45.45, -30.0), 16, True),
        ((45.55, -30.0), 16, False),
        ((45.0, -25.0), 0, True),  # hove to
        ((45.0, -16.1), 0, False),  # in port
        ((45.0, -16.1), 8, True),
        ((45.0, -32.1), 8, False),  # arrived
    ],
)
def test_when_she_counts_as_under_way_on_it(rig, planning, position, speed_kn, is_followed):
    rig.bridge.steer(270, speed_kn)
    rig.bridge.choose_forecast(rig.bridge.forecast.files, position)
    rig.update()
    assert planning.state.is_from_her_position is is_followed
    assert planning.state.start.startswith("From her position" if is_followed else "The whole route: she is not")


def test_an_edit_ahead_keeps_what_she_has_sailed(planning):
    for lat in (45.2, 45.4):
        planning.edit(amending.moved(planning.state.route, 1, (lat, -31)))
    state = planning.state
    assert places(state.whole_route) == [(45, -16), (45, -28), (45, -30), (45.4, -31), (45, -32)]
    assert [leg.speed_kn for leg in state.whole_route.legs] == [12, 16, 16, 14]
    assert (state.whole_route.departure, state.route.departure) == (SAILED, START)
    assert places(state.route) == places(state.whole_route)[2:]


def test_a_found_route_starts_at_her_and_is_kept_as_she_sails_on(rig, planning):
    in_a_calm(rig, planning)
    planning.find_route()
    assert places(planning.state.routing.route)[0] == (45, -30)
    rig.wait(hours=1)
    found = planning.state.routing.found
    assert found.passage.departure == START + HOUR
    assert places(found.plan.route)[0] == places(planning.state.route)[0] != (45, -30)
    planning.use_found(found)
    assert places(planning.state.whole_route)[:2] == places(WEST)[:2]
    assert planning.state.is_from_her_position


def test_speeds_that_times_implied_and_a_stated_etd_are_kept():
    due = START + 30 * HOUR
    points = Waypoint(0, 0, etd=SAILED), Waypoint(0, 10, eta=SAILED + 60 * HOUR, etd=due, stay_h=18, keeps_etd=True)
    first, second = route_from(Route("", (*points, Waypoint(0, 12, speed_kn=9))), (0.1, 8), START).legs
    assert first.speed_kn == pytest.approx(10 * 60.108 / 60, rel=1e-4)  # a degree of the equator is 60.108 NM
    assert (first.start, second.due, second.speed_kn) == ((0.1, 8), due, 9)


@pytest.mark.parametrize(
    ("position", "cause"), [((47, -30), "more than 30 NM from the route 'West'"), ((95, 0), "latitude of her position")]
)
def test_a_position_that_is_not_on_the_route_is_refused(position, cause):
    with pytest.raises(InputError, match=cause):
        route_from(WEST, position, START)


def test_the_command_from_a_position_equals_that_for_the_route_cut_by_hand(rig, tmp_path):
    forecast = rig.write_forecast([3, 7, 9])
    write_route(WEST, tmp_path / "whole.rtz")
    write_route(replace(WEST, waypoints=(Waypoint(45.2, -29.5), *WEST.waypoints[2:])), tmp_path / "cut.rtz")

    def steps(route, *flags):
        common = ["c11", "--forecast", str(forecast), "--no-remedies", "--json", "--route", str(tmp_path / route)]
        return json.loads(CliRunner().invoke(voyage, [*common, *flags], catch_exceptions=False).stdout)["steps"]

    from_there = steps("whole.rtz", "--position=45.2,-29.5")
    assert len(from_there) > 2
    assert from_there == steps("cut.rtz", "--depart", START.isoformat())


def test_the_search_allows_for_what_she_shows_as_the_judge_does(rig):
    rig.type_sea(4.0)
    told, judge = rig.state.sea, Advisor()
    shown = Correction("heave and pitch", told, changed_sea(told, 1.8, 1.0, 15.0), START)
    witness = Witness(0.9, (HeavyRoll(15.0, 18.0, START, START, 200.0, 10.0),), (shown,))
    rules, (lats, lons) = replace(rig.state.rules, witness=witness), np.array([[44.0, 46.0], [-31.0, -29.0]])
    lattice = Lattice(read_forecasts([rig.write_forecast([4] * 9)]), lats, lons, START, 0.5, 3.0)
    seaway, hours = Seaway(rules, judge, lattice, ((45, -31), (45, -29)), 0.0, lambda: False), np.array([0.5, 6.5, 13])

    def margins(course_deg):
        return seaway(*np.tile([[45.0], [-30.0]], 3), hours, np.full(3, course_deg), np.full(3, 10.0))[0]

    for margin, time in zip(margins(270.0), (START + each * HOUR for each in hours), strict=True):
        sea = rules.as_judged(witness.applied_to(told, time))
        allowed_m = judge.verdicts(rules.at(time), sea, [(270.0, 10.0)]).cells[0].max_hs_m
        assert margin == pytest.approx(math.log(allowed_m / sea.hs_m), abs=0.03)
    seaway = replace(seaway, rules=replace(rules, witness=Witness(rolls=witness.rolls)))
    assert (margins(200.0) < 0).tolist() == [True, False, False]
