"""The roll that has a 1 % chance on a passage, against Rayleigh's law and against counted simulations."""

import math
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from types import SimpleNamespace

import pytest
from scipy.optimize import brentq

from shipguide import (
    Advisor,
    Cell,
    Limits,
    Passage,
    Plan,
    Route,
    Rules,
    Sea,
    Voyage,
    Waypoint,
    check_passage,
    count_rate,
)
from shipguide.guidance.rates.sources import Stored
from shipguide.guidance.voyage import wording
from shipguide.guidance.voyage.lashing_roll import LashingRoll, lashing_roll
from shipguide.guidance.voyage.passage import PILOTAGE, Step
from shipguide.guidance.witness.findings import Witness
from shipguide.sea.forecast import Reading

START, PERIOD_S, DEG_PER_M = datetime(2026, 1, 10, tzinfo=UTC), 20.0, 0.7
ONE_IN_100 = -math.log(0.99)


def passage_of(*spells):
    """Each is so many hours in one sea, or in none."""
    steps, time = [], START
    for hours, sea in spells:
        sea = Sea.of(sea, 14, 0) if isinstance(sea, int) else sea
        cell = sea and Cell(0, 10, True, 15.0, expected_roll_deg=1.0)
        steps += [Step(time + timedelta(hours=each), 0, 0, 0, 1, 0, 10, 10, 0, sea, cell) for each in (0, hours)]
        time = steps[-1].time
    return Passage.of((), steps)


def by_rayleigh_deg(*spells):
    def events(angle):
        return sum(3600 * h / PERIOD_S * math.exp(-((angle / DEG_PER_M / hs) ** 2) / 2) for h, hs in spells)

    return brentq(lambda angle: events(angle) - ONE_IN_100, 0, 90)


@pytest.fixture
def roll(example, rayleigh):
    """Of a linear ship."""

    def motions(rules, sea, courses, *rest):
        yield SimpleNamespace(rates=rayleigh([DEG_PER_M] * len(courses), period_s=PERIOD_S))

    judge = SimpleNamespace(sources=SimpleNamespace(stored=lambda *_: Stored(None, ""), motions=motions))
    return lambda passage, **more: lashing_roll(judge, Rules(example("c11"), **more), passage)


@pytest.mark.parametrize("spells", [[(240, 4)], [(3, 4)], [(200, 5), (2, 6), (30, 2)]])
def test_a_linear_ship_follows_rayleigh(roll, spells):
    found = roll(passage_of(*spells))
    assert 0 <= found.angle_deg - by_rayleigh_deg(*spells) <= 0.1
    assert not found.is_at_least


def test_the_worst_reading_a_tenth_of_the_members_and_her_own_record_count(roll):
    low, high, higher = (Sea.of(each, 14, 0) for each in (3, 5, 8))
    for sea in (replace(low, rivals=(high,)), replace(low, members=(higher, high, *[low] * 18))):
        assert 0 <= roll(passage_of((10, sea))).angle_deg - by_rayleigh_deg((10, 5)) <= 0.1
    for more, share in (({"may_be_off": True}, 1.1), ({"witness": Witness(roll_ratio=1.3)}, 1.3)):
        assert 0 <= roll(passage_of((10, 5)), **more).angle_deg - share * by_rayleigh_deg((10, 5)) <= 0.25


def test_it_is_at_least_where_a_part_is_unknown_and_over_beyond_the_levels(roll):
    partly = passage_of((10, 4), (5, None))
    assert wording.lashing_roll(roll(partly)) == f"at least {roll(passage_of((10, 4))).angle_deg}°"
    piloted = Passage.of((), [each if each.sea else replace(each, unknown_kind=PILOTAGE) for each in partly.moments])
    assert not roll(piloted).is_at_least
    assert wording.lashing_roll(roll(passage_of((5, None)))) == "unknown"
    assert wording.lashing_roll(roll(passage_of((240, 14)))) == "over 50°"


def test_it_stands_beside_the_roll_limit(example):
    def words(angle_deg):
        roll = LashingRoll(angle_deg)
        return wording.lashing_roll_and_limit(Voyage(Rules(example("c11")), None, None, lashing_roll=roll))

    assert words(25.0) == "25.0° has a 1 % chance of being passed on this passage; the roll limit is 25°"
    assert words(25.1).endswith("ABOVE the roll limit of 25°")


def test_from_a_database_it_is_the_judges_own_rate_and_a_little_above_counted_runs(example):
    condition, sea = example("c11"), Sea.of(6, 16, 180)
    forecast = SimpleNamespace(at=lambda lat, lon, time: Reading("made up", time, known_sea=sea), times=())
    plan = Plan(Route("east", (Waypoint(0, -150), Waypoint(0, -149.8))), START, 12.0, find_remedies=False)
    voyage = check_passage(Rules(condition), plan, forecast)
    angle_deg, allowed_per_s = voyage.lashing_roll.angle_deg, ONE_IN_100 / (3600 * voyage.passage.hours)
    assert voyage.sources == ["database"]

    def counted(limit_deg):
        return count_rate(condition, sea, 90, 12, 1500, roll_limit_deg=limit_deg)

    assert counted(angle_deg).rate_per_s < allowed_per_s < counted(0.8 * angle_deg).rate_lower_per_s
    above, below = (
        Advisor().verdicts(Rules(condition, Limits(3.0, each)), sea, [(90, 12)]).cells[0].rate_per_s
        for each in (angle_deg, angle_deg - 0.1)
    )
    assert above <= allowed_per_s < below
