"""Changes and remedies keep clear of the marginal band, of the coast and of danger, for a ship of known habits."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from types import SimpleNamespace

import pytest

from shipguide.base.angles import turn_deg
from shipguide.guidance.advice import Alternative, Cell, Verdicts
from shipguide.guidance.routing.waters import ClosedArea
from shipguide.guidance.voyage import amending, outlook_wording, wording
from shipguide.guidance.voyage.handling import longest_change_s
from shipguide.guidance.voyage.outlook import Watch, look_ahead
from shipguide.guidance.voyage.plan import Plan, check_voyage
from shipguide.guidance.voyage.route import Route, Waypoint
from shipguide.training.helm import Helm, Order
from tests.guidance.voyage.test_moments import EAST, HOUR, START, check, forecast_of, rules_of

RISING = forecast_of(lambda _, __, hours: (min(2 + hours / 2, 6), 12, 270))  # 5 m after 6 h, and 6 m from 8 h


@pytest.fixture(scope="module")
def rules():
    return rules_of("c11")


def judge_of(allowed, offers=(), danger=None):
    """`allowed(course, speed)` is her maximum Hs. Above `danger(course, speed)`, or else above that, is danger."""

    def cell(hs_m, *place):
        most, grave = allowed(*place), (danger or allowed)(*place)
        word = "marginal" if hs_m > 0.8 * most else "acceptable"
        return Cell(*place, hs_m <= most, most, verdict=word, danger=hs_m > grave, danger_hs_m=grave)

    def verdicts(rules, sea, places, **policy):
        return Verdicts(tuple(cell(sea.hs_m, *place) for place in places), 25.0, "simulation")

    def answers(situation, **policy):
        found = (
            Alternative(*place, True, change=kind) for place, kind in zip(offers, ("speed", "course"), strict=False)
        )
        yield SimpleNamespace(alternatives=tuple(found), least_bad=None)

    return SimpleNamespace(verdicts=verdicts, answers=answers)


def outlook_of(rules, judge, forecast=RISING, position=(0, -150), course=90, speed=10, **watch):
    forecast = SimpleNamespace(**vars(forecast), origin="made up")
    return list(look_ahead(rules, Watch(position, course, speed, START, 24, **watch), forecast, judge))[-1]


def by_speed_or_course(faster_m, turned_m):
    return lambda course, speed: faster_m if speed > 11 else turned_m if abs(turn_deg(90, course)) > 10 else 5


@pytest.mark.parametrize(
    ("faster_m", "turned_m", "kinds"), [(9, 9, 2), (6.1, 9, 1), (7, 9, 1), (6.1, 7, 1), (6.8, 7, 2), (6.1, 6.2, 2)]
)
def test_a_change_with_less_margin_is_offered_only_among_its_like(rules, faster_m, turned_m, kinds):
    outlook = outlook_of(rules, judge_of(by_speed_or_course(faster_m, turned_m), [(90, 14), (120, 10)]))
    assert len(outlook.changes) == kinds
    assert outlook.changes[0].least_margin_m == pytest.approx(turned_m - 6)
    assert f"with at least {turned_m - 6:.1f} m to spare" in outlook_wording.what_to_do(outlook)[0]


def test_until_names_the_least_margin_and_she_is_to_act_in_time(rules):
    outlook = outlook_of(rules, judge_of(lambda *_: 5.2))
    assert outlook_wording.headline(outlook).startswith("ACCEPTABLE until 06:15 UTC, with at least 0.0 m to spare.")
    assert outlook.act_by.time == START + 6 * HOUR
    assert outlook_of(rules_of("post-panamax"), judge_of(lambda *_: 5.2), speed=4).act_by.time == START + 5.75 * HOUR


@pytest.mark.parametrize(("from_kn", "course", "speed"), [(5, 179, 5), (5, 0, 23), (23, 0, 5), (20, 179, 6)])
def test_the_trainers_ship_gets_there_in_the_time_allowed(rules, from_kn, course, speed):
    helm = Helm(ship := rules.condition.ship, 0.0, from_kn)
    helm.obey(Order(0, course, speed))
    for _ in range(round(longest_change_s(ship, from_kn))):
        helm.tick(25.0)
    assert abs(helm.heading_deg - course) < 5 and abs(helm.speed_kn - speed) <= 0.5


def test_a_way_through_danger_gives_way_to_another_and_is_else_named(rules):
    def allowed(course, speed):
        return 9 if speed > 13 or course > 115 else 2 if course > 100 else 5

    assert [each.to.change for each in outlook_of(rules, judge_of(allowed, [(90, 14), (120, 10)])).changes] == ["speed"]
    (only,) = outlook_of(rules, judge_of(allowed, [(120, 10)])).changes
    assert "passes 103° at 10 kn (danger)" in only.to.warning


def test_a_change_into_a_closed_area_or_on_to_the_coast_does_not_clear_the_danger(rules):
    judge = judge_of(by_speed_or_course(9, 9), [(90, 14), (0, 10)])
    closed = (ClosedArea.box(1, 2, -150, -148),)
    assert [each.to.course_deg for each in outlook_of(rules, judge, closed=closed).changes] == [90]
    south_of_hawaii = {"position": (17.5, -156.6)}
    assert [each.to.course_deg for each in outlook_of(rules, judge, **south_of_hawaii).changes] == [90]
    outlook = outlook_of(rules, judge_of(by_speed_or_course(9, 9), [(0, 10)]), **south_of_hawaii)
    (change,) = outlook.changes
    assert (change.clears, change.meets_coast) == (False, True)
    assert change.last.lat == pytest.approx(18.95, abs=0.15)  # Ka Lae is at 18°55'N
    assert "after which it meets the coast" in outlook_wording.what_to_do(outlook)[0]


def test_a_steady_course_is_not_acceptable_over_land(rules):
    outlook = outlook_of(rules, judge_of(lambda *_: 9), position=(17.5, -155.6), course=0)
    assert outlook.passage.acceptable is None
    assert (outlook.acceptable_until - START) / HOUR == pytest.approx(8.7, abs=0.6)


def test_a_speed_that_the_sea_takes_from_her_is_judged_too(rules):
    outlook = outlook_of(rules, judge_of(lambda _, speed: 9 if speed > 21.5 else 5), course=270, speed=22)
    worst = outlook.danger.worst
    assert (worst.ordered_kn, worst.is_slowed, worst.acceptable) == (22, True, False)
    assert "She cannot hold 22 kn" in outlook_wording.what_comes(outlook)[0]


def test_the_outlook_says_when_over_the_standard_turns_into_danger(rules):
    (text,) = outlook_wording.what_comes(outlook_of(rules, judge_of(lambda *_: 4, danger=lambda *_: 5)))
    assert text.startswith("AVOID (over the standard) from 04:15 on, with danger from 06:15.")


PATCH = forecast_of(lambda _, lon, __: (6 if -149.2 < lon < -148.8 else 2, 12, 270))


@pytest.mark.parametrize(("most_m", "speed_kn"), [(9, 15), (7, 13), (6.5, 12), (6.2, 11)])
def test_a_remedy_takes_the_smallest_change_with_all_half_or_a_quarter_of_the_margin(rules, most_m, speed_kn):
    def allowed(_, speed):
        return min({11: 6.1, 12: 6.4, 13: 6.9, 14: 7.3}.get(speed, 9 if speed > 14 else 5), most_m)

    ((remedy,),) = check(rules, EAST, PATCH, judge_of(allowed), find_remedies=True).remedies.values()
    assert remedy.size == speed_kn


def test_no_marginal_remedy_stands_beside_one_that_is_clear(rules):
    voyage = check(rules, EAST, PATCH, judge_of(by_speed_or_course(7, 9)), find_remedies=True)
    assert [[each.change for each in found] for found in voyage.remedies.values()] == [["course"]]


def test_where_nothing_is_acceptable_a_remedy_leaves_the_danger(rules):
    judge = judge_of(lambda *_: 5, danger=lambda _, speed: 8 if speed > 13 else 5.5)
    voyage = check(rules, EAST, PATCH, judge, find_remedies=True)
    ((remedy,),) = voyage.remedies.values()
    assert (remedy.size, wording.heading(remedy.passage)) == (14, "AVOID (OVER THE STANDARD)")
    assert "still to be avoided" in wording.describe_remedy(remedy, voyage.passage)
    assert wording.describe_stretch(voyage.passage.unsafe[0]).startswith("Danger. Worst at")


def test_a_stay_before_the_departure_is_judged_in_open_water_and_kept_in_a_written_route(rules):
    route = replace(EAST, waypoints=(Waypoint(0, -150, stay_h=5, rtz_index=3), EAST.waypoints[1]), rtz="<route/>")
    forecast = forecast_of(lambda _, __, hours: (6 if hours < -2 else 2, 12, 270))
    voyage = check(rules, route, forecast, judge_of(lambda *_: 5), find_remedies=True, scan_h=6)
    assert [(each.departure, each.acceptable) for each in voyage.departures] == [
        (START, False),
        (START + 6 * HOUR, True),
    ]
    assert (voyage.not_judged, voyage.passage.hours) == ((), pytest.approx(12.02, abs=0.01))
    written = amending.scheduled(voyage)
    assert (written.departure, written.waypoints[0].stay_h) == (START, 5)
    assert (written.rtz, written.waypoints[0].rtz_index) == ("<route/>", 3)


def test_a_stay_in_port_and_what_is_over_of_one_are_not_judged(rules):
    forecast, judge = forecast_of(lambda *_: (2, 12, 270)), judge_of(lambda *_: 5)
    honolulu = Route("", (Waypoint(21.28, -157.87, stay_h=5), Waypoint(20, -159)))
    assert check(rules, honolulu, forecast, judge).not_judged[0].startswith("The stay of 5.0 h at the first")
    route, now = replace(EAST, waypoints=(Waypoint(0, -150, stay_h=48), EAST.waypoints[1])), datetime.now(UTC)
    *_, progress = check_voyage(rules, Plan(route, now + 2 * HOUR, 10), forecast, judge)
    assert abs(progress.voyage.passage.steps[0].time - now) < timedelta(minutes=1)
