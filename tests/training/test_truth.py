"""A truth that the trainee is not told, and the instructor's changes."""

import json
from dataclasses import replace

import numpy as np
import pytest

from shipguide import Advisor, InputError
from shipguide.formats.scenario.file import read_scenario
from shipguide.formats.scenario.run import Run, read_run, write_run
from shipguide.motion.vessel import Vessel
from shipguide.sea.waves import WaveSystem
from shipguide.training import wording
from shipguide.training.changes import EngineChange, SeaChange
from shipguide.training.coach import Coach
from shipguide.training.debrief import debrief_of
from shipguide.training.exercise import Exercise
from shipguide.training.helm import Order
from shipguide.training.scenario import ChangingSystem
from shipguide.watch.exercise_rolls import ExerciseRolls


@pytest.fixture(scope="module")
def scenario():
    return read_scenario("fair-forecast")


@pytest.fixture(scope="module")
def vessel(scenario):
    return Vessel(scenario.true_condition)


def sailed(exercise, to_s=None):
    exercise.advance_to(to_s or exercise.scenario.duration_s)
    return exercise


def test_the_fair_forecast_is_acceptable_until_she_rolls_heavily_and_the_way_out_comes_in_time(scenario, vessel):
    held = sailed(Exercise(scenario, (), vessel))
    coach = Coach(held, hear=ExerciseRolls(scenario))
    coach.catch_up(Advisor().answers)
    debrief, limit_deg = debrief_of(held, coach), scenario.goal.limits.roll_deg
    notice_s, heavy = next((time_s, advice) for time_s, advice in debrief.advice if advice.situation.witness.rolls)
    rolls = np.abs(held.track.column("roll_deg"))
    assert rolls[: 4 * (notice_s - 1)].max() < 0.6 * limit_deg + 0.5 and rolls[: 4 * notice_s + 1].max() > 12
    assert all(advice.present.acceptable == (time_s < notice_s) for time_s, advice in debrief.advice)
    assert (debrief.avoid_spans_s, debrief.goal_met) == (((notice_s, scenario.duration_s),), False)
    assert notice_s + 300 < debrief.roll_deg.passed_s and "UTC" not in str(wording.events(debrief))
    assert debrief_of(sailed(Exercise(scenario, [Order(notice_s + 60, None, 16.0)], vessel))).kept_limits
    offer = heavy.alternatives[0]
    order = Order(notice_s + 60, offer.course_deg, offer.speed_kn)
    assert debrief_of(sailed(Exercise(scenario, [order], vessel))).kept_limits
    untold = " ".join(map(" ".join, wording.untold(debrief).items()))
    assert "Forecast for 40:00 Hs 2.5 m" in untold and "True sea at 40:00 Hs 7.5 m" in untold


def test_she_rolls_by_the_true_period_and_damping_and_the_advice_is_told_neither(scenario):
    """In a calm, from a small heel: the period between upward crossings, and the logarithmic decrement."""
    calm = (ChangingSystem((0.0,), (WaveSystem(0.01, 5.0, 300.0),)),)
    told = replace(scenario, systems=calm, forecast=None, duration_s=200, damping_share=1.0, true_roll_period_s=None)

    def decay(exercise):
        exercise._roll[0] = np.radians(1.0)
        roll = sailed(exercise).track.column("roll_deg", 1)
        rises = np.flatnonzero((roll[:-1] < 0) & (roll[1:] >= 0))
        return np.diff(rises).mean() / 4, np.log(roll[rises[0] : rises[1]].max() / roll[rises[2] : rises[3]].max())

    slow = Exercise(replace(told, true_roll_period_s=30.0))
    assert decay(slow)[0] == pytest.approx(30.0, rel=0.02)
    light = Exercise(replace(told, damping_share=0.5))
    assert decay(light)[1] / decay(Exercise(told))[1] == pytest.approx(0.5, rel=0.1)
    asked = []
    advice = next(iter(Advisor().answers(Coach(light)._bulletin(0, Advisor().answers).situation)))
    Coach(slow).catch_up(lambda situation: asked.append(situation.condition) or [advice])
    assert asked and all(each is told.condition for each in asked)
    assert wording.untold(debrief_of(slow))["True roll period"].startswith("30.0 s")
    assert wording.untold(debrief_of(light)) == {"True roll damping": "50 % of what the advice assumed"}


def test_a_changed_sea_comes_without_a_jump_and_has_the_new_figures(scenario, vessel):
    plain = sailed(Exercise(scenario, (), vessel), 400)
    exercise = sailed(Exercise(scenario, (), vessel, [SeaChange(0, 2.0, 7.0, 30.0, time_s=190)]), 400)
    assert exercise.track.rows[:801] == pytest.approx(plain.track.rows[:801], abs=1e-9)
    rough = np.abs(np.diff(exercise.track.column("wave_m", 150, 330), 3))
    assert rough.max() < 8 * rough.std() + rough.mean()
    waves = exercise.waves
    variances = waves.amplitudes_m(320) ** 2 / 2
    assert 4 * np.sqrt(variances.sum()) == pytest.approx(2.0)
    assert 2 * np.pi / np.average(waves.omega_rad_s, weights=variances) == pytest.approx(0.834 * 7, rel=0.03)
    assert np.angle(variances @ np.exp(1j * np.radians(waves.from_deg)), deg=True) == pytest.approx(30, abs=3)
    assert 4 * exercise.track.column("wave_m", 320).std() == pytest.approx(2.0, rel=0.3)


@pytest.mark.parametrize(("told", "heights_m"), [(False, [2.5, 2.5]), (True, [2.5, 6])])
def test_the_advice_hears_of_a_change_only_if_it_is_told_and_then_before_it_begins(scenario, vessel, told, heights_m):
    honest = replace(scenario, systems=scenario.forecast, forecast=None)
    exercise = sailed(Exercise(honest, (), vessel, [SeaChange(0, 6.0, 13.0, 300.0, told, 10)]), 200)
    coach = Coach(exercise)
    coach.catch_up(Advisor().answers)
    debrief = debrief_of(exercise, coach)
    assert [each.situation.sea.hs_m for each in coach.bulletins] == pytest.approx(heights_m)
    assert debrief.scenario.sea_at(180).hs_m == pytest.approx(2.5 if told else 6)
    assert bool(wording.untold(debrief).keys() - wording.untold(debrief_of(Exercise(honest, (), vessel)))) != told


def test_with_the_engine_stopped_she_loses_way_and_that_is_not_held_against_the_trainee(scenario, vessel):
    changes = [EngineChange(True, 0), EngineChange(False, 1200)]
    honest = replace(scenario, systems=scenario.forecast, forecast=None)
    exercise = sailed(Exercise(honest, [Order(10, None, 15.0)], vessel, changes), 1200)
    speeds = exercise.track.column("speed_kn")
    assert (np.diff(speeds) < 0).all() and speeds[40] > 0.9 * speeds[0] and speeds[-1] < 0.3 * speeds[0]
    coach = Coach(exercise)
    coach.catch_up(Advisor().answers)
    debrief = debrief_of(exercise, coach)
    assert debrief.avoid_s > 660 and debrief.unheeded_s == 0
    assert sailed(exercise, 1300).helm.speed_kn > speeds[-1] + 2


def test_a_run_with_changes_replays_bit_for_bit_and_a_damaged_one_is_refused(scenario, vessel, tmp_path):
    live, path = Exercise(scenario, (), vessel, trainee="<b>Åse</b>"), tmp_path / "run.json"
    for change in (SeaChange(0, 4.0, 9.0, 10.0, True), EngineChange(True), SeaChange(0, 3.0, 15.0, 200.0)):
        sailed(live, live.time_s + 33.3).change(change)
    for wrong in (SeaChange(0, 9.0, 4.0, 0.0), SeaChange(1, 3.0, 9.0, 0.0)):
        with pytest.raises(InputError):
            live.change(wrong)
    write_run(path, Run.of(sailed(live, 240)))
    run = read_run(path)
    replay = sailed(Exercise(run.scenario, run.orders, vessel, run.changes, run.trainee), run.sailed_s)
    assert np.array_equal(replay.track.rows, live.track.rows)
    assert wording.figures(debrief_of(replay))["Trainee"] == "<b>Åse</b>"
    assert ("01:08", "The instructor stops the engine.") in wording.events(debrief_of(replay))
    document = json.loads(path.read_text())
    document["changes"][2]["system"] = 4
    path.write_text(json.dumps(document))
    with pytest.raises(InputError, match="change 3: the sea has no wave system number 5"):
        read_run(path)
