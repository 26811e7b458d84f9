"""The running simulation, against the fast path, closed forms and itself."""

from dataclasses import replace

import numpy as np
import pytest

from shipguide import Advisor
from shipguide.base.constants import GRAVITY, KNOT
from shipguide.formats.scenario.file import read_scenario
from shipguide.guidance.rates import direct
from shipguide.guidance.voyage.speed_loss import attainable_speed_kn
from shipguide.live.sailing import sail
from shipguide.motion import layout
from shipguide.motion.vessel import Vessel
from shipguide.sea.waves import WaveSystem
from shipguide.training.channels import Channels
from shipguide.training.coach import Coach
from shipguide.training.debrief import debrief_of
from shipguide.training.exercise import Exercise
from shipguide.training.helm import Helm, Order
from shipguide.training.scenario import ChangingSystem, Goal
from shipguide.training.track import STEP_S
from shipguide.training.waves import WaveField


@pytest.fixture(scope="module")
def scenario():
    return read_scenario("following-swell")


@pytest.fixture(scope="module")
def vessel(scenario):
    return Vessel(scenario.condition)


def steady(scenario, system, **changes):
    return replace(scenario, systems=(ChangingSystem((0.0,), (system,)),), **changes)


def sailed(scenario, vessel, orders=()):
    exercise = Exercise(scenario, orders, vessel)
    exercise.advance_to(scenario.duration_s)
    return exercise


@pytest.mark.parametrize(
    ("name", "system", "speed_kn", "tolerance"),
    [("stiff-ship", WaveSystem(5, 14, 280), 12.5, 0.1), ("following-swell", WaveSystem(3, 12, 225), 18.0, 0.15)],
)
def test_a_steady_course_agrees_with_the_fast_path(name, system, speed_kn, tolerance):
    """Over eight seeds: few of one seed's waves fall within a sharp resonance, so its roll varies by 15 %."""
    held = steady(read_scenario(name), system, speed_kn=speed_kn, duration_s=1200)
    vessel = Vessel(held.condition)
    tracks = [sailed(replace(held, seed=seed), vessel).track for seed in range(1, 9)]
    roll, lateral, wave = (
        np.std([track.column(name, 150) for track in tracks]) for name in ("roll_deg", "acceleration_g", "wave_m")
    )
    fast = direct.simulate(held.condition, held.sea_at(0), held.course_deg, speed_kn, 20.0)
    assert (roll, lateral) == pytest.approx((fast.roll_deg.std(), fast.lateral_acceleration_g.std()), rel=tolerance)
    assert 4 * wave == pytest.approx(system.hs_m, rel=0.06)


def test_nothing_jumps_in_a_turn_through_north_with_a_changing_sea_and_speed(scenario, vessel):
    sea = ChangingSystem((0.0, 400.0), (WaveSystem.swell(3.0, 14.0, 340.0), WaveSystem.swell(4.0, 12.0, 30.0)))
    turning = replace(scenario, systems=(sea,), course_deg=40.0, duration_s=400)
    track = sailed(turning, vessel, [Order(90, 330.0, 15.0)]).track
    assert track.at(400).heading_deg == pytest.approx(-30.0, abs=1.0)
    for name in ("wave_m", "roll_deg", "heave_m", "pitch_deg"):
        # A jump would stand out in the third differences.
        values = track.column(name, 90)
        rough = np.abs(np.diff(values, 3))
        assert rough.max() < 8 * rough.std() + rough.mean(), name
        assert np.abs(np.diff(values)).max() < 2.0 * STEP_S * np.abs(values).max(), name
    # The sign changes when another point becomes the worst, but the size is continuous.
    sizes = np.abs(track.column("acceleration_g", 90))
    assert np.abs(np.diff(sizes)).max() < 2.0 * STEP_S * sizes.max()


def test_phase_advances_at_the_encounter_frequency(scenario):
    waves, helm = WaveField(scenario.systems, 0), Helm(scenario.condition.ship, 60.0, 12.0)
    helm.tick(25.0)
    omega, angle = waves.omega_rad_s, np.radians(60.0 - waves.from_deg - 180.0)
    advance = waves.phases_rad(1, helm.east_m, helm.north_m) - waves.phases_rad(0, 0, 0)
    assert advance == pytest.approx(omega - omega**2 / GRAVITY * 12 * KNOT * np.cos(angle))


def test_a_changing_sea_has_the_height_period_and_direction_of_the_moment():
    sea = ChangingSystem((0.0, 600.0), (WaveSystem(2.0, 8.0, 350.0), WaveSystem(6.0, 14.0, 70.0)))
    waves = WaveField((sea,), 3)
    for time_s, hs_m, tp_s, from_deg in ((0, 2.0, 8.0, -10.0), (300, 4.0, 130**0.5, 30.0), (900, 6.0, 14.0, 70.0)):
        variances = waves.amplitudes_m(time_s) ** 2 / 2
        assert 4 * np.sqrt(variances.sum()) == pytest.approx(hs_m)
        assert 2 * np.pi / np.average(waves.omega_rad_s, weights=variances) == pytest.approx(0.834 * tp_s, rel=0.03)
        assert np.angle(variances @ np.exp(1j * np.radians(waves.from_deg)), deg=True) == pytest.approx(from_deg, abs=3)


@pytest.mark.parametrize("heading_deg", [131.25, 231.25])
def test_channels_keep_their_phase_halfway_between_nodes(scenario, vessel, heading_deg):
    waves = WaveField(scenario.systems, 0)
    exact = vessel.channels(waves.omega_rad_s, np.radians(heading_deg - waves.from_deg - 180.0), 9.5)
    error = Channels(vessel, waves).at(heading_deg, 9.5)[:, : layout.CHANNELS] - exact
    assert (np.linalg.norm(error, axis=0) < 0.04 * np.linalg.norm(exact, axis=0)).all()


def test_she_answers_with_a_lag_and_never_passes_her_attainable_speed(scenario):
    condition, sea = scenario.condition, steady(scenario, WaveSystem(9.0, 14.0, 270.0)).sea_at(0)
    helm, history = Helm(condition.ship, 95.0, 12.0), []
    helm.obey(Order(0, 270.0, 25.0))
    for _ in range(1500):
        most = attainable_speed_kn(condition, sea, helm.heading_deg)
        helm.tick(most)
        assert helm.speed_kn <= most < 25
        history.append((helm.heading_deg, helm.speed_kn))
    heading, speed = np.transpose(history)
    assert heading[9] < 97 and speed[9] < 13
    assert np.abs(np.diff(heading)).max() < 1.0 and heading.max() < 271.0
    assert (heading[-1], speed[-1]) == pytest.approx((270.0, most), abs=0.05)


def test_the_same_seed_and_orders_replay_identically_however_time_is_stepped(scenario, vessel):
    short, random = replace(scenario, duration_s=150), np.random.default_rng(0)
    live = Exercise(short, (), vessel)
    for order in ((100.0, None), (None, 13.0), (85.0, 12.0)):
        live.advance_to(live.time_s + random.uniform(5, 40))
        live.order(*order)
    while not live.is_over:
        live.advance_to(live.time_s + random.uniform(0.01, 3))
    assert np.array_equal(sailed(short, vessel, live.orders).track.rows, live.track.rows)
    other = sailed(replace(short, seed=2), vessel, live.orders)
    assert not np.allclose(other.track.column("wave_m"), live.track.column("wave_m"), atol=0.1)


def test_in_the_following_swell_holding_on_passes_the_limit_and_the_advice_does_not(scenario, vessel):
    """Over four seeds and twenty minutes. `python -m tests.benchmarks scenarios` takes ten, and every scenario."""
    short = replace(scenario, duration_s=1200)
    advised = Exercise(short, (), vessel)
    coach = Coach(advised)
    sail(advised, coach, Advisor().answers, follow_advice=True)
    debrief = debrief_of(advised, coach)
    assert debrief.goal_met and debrief.unknown_s == 0
    assert debrief.avoid_spans_s[0][0] == 0 and debrief.advice[-1][1].present.acceptable
    assert {order.by for order in debrief.orders} == {"advice"}
    seeds = [replace(short, seed=seed) for seed in range(2, 5)]
    assert all(debrief_of(sailed(each, vessel, advised.orders)).goal_met for each in seeds)
    assert sum(debrief_of(sailed(each, vessel)).goal_met is False for each in [short, *seeds]) >= 3


def test_what_is_unfinished_or_unjudged_is_not_a_goal_met(scenario, vessel):
    exercise = Exercise(replace(scenario, duration_s=120), (), vessel)
    exercise.advance_to(60)
    assert debrief_of(exercise).goal_met is None
    exercise.advance_to(120)
    debrief = debrief_of(exercise)
    assert debrief.goal_met and debrief.made_good_nm == pytest.approx(12 * 120 / 3600)
    for goal, met in ((dict(avoid_minutes=1), None), (dict(made_good_nm=0.5), False), (dict(made_good_nm=0.3), True)):  # noqa: C408
        assert (
            replace(debrief, scenario=replace(debrief.scenario, goal=Goal(scenario.goal.limits, **goal))).goal_met
            is met
        )


def test_a_capsize_ends_the_exercise(scenario, vessel):
    exercise = sailed(steady(scenario, WaveSystem.swell(12.0, 13.0, 270.0)), vessel)
    debrief = debrief_of(exercise)
    assert debrief.capsized and debrief.goal_met is False and debrief.sailed_s < scenario.duration_s
    assert debrief.roll_deg.passed_s < debrief.roll_deg.time_s == debrief.sailed_s
