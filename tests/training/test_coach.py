"""The advice in an exercise is for the very ship, limits, wind and water that are simulated."""

from dataclasses import replace

import pytest

from shipguide import Advisor
from shipguide.base.errors import InputError
from shipguide.formats.scenario.file import read_scenario, scenario_of
from shipguide.guidance.standard import class_roll_deg
from shipguide.training.coach import Coach
from shipguide.training.debrief import debrief_of
from shipguide.training.exercise import Exercise
from shipguide.watch.exercise_rolls import ExerciseRolls

PLAIN = """title = "Plain"
ship = "post-panamax"
course_deg = 0
speed_kn = 18
minutes = 2
{}
[[sea]]
hs_m = 2
tp_s = 8
from_deg = 90
"""


def test_the_first_offer_holds_to_the_end_of_a_rising_swell():
    exercise, answers = Exercise(replace(read_scenario("following-swell"), duration_s=1080)), Advisor().answers
    coach = Coach(exercise, hear=ExerciseRolls(exercise.scenario))
    coach.catch_up(answers)
    first = coach.bulletins[0].alternatives[0]
    exercise.order(first.course_deg, first.speed_kn)
    exercise.advance_to(1080)
    coach.catch_up(answers)
    debrief = debrief_of(exercise, coach)
    assert (debrief.goal_met, debrief.unheeded_s, coach.bulletins[-1].present.acceptable) == (True, 0, True)


def test_the_goal_has_the_limits_of_the_advice_and_the_advice_the_wind_that_raises_the_sea(tmp_path):
    scenario = scenario_of(PLAIN.format(""), "plain", tmp_path)
    coach = Coach(Exercise(scenario))
    coach.catch_up(Advisor().answers)
    (advice,) = coach.bulletins
    assert advice.situation.applied_limits == scenario.goal.limits
    assert scenario.goal.limits.roll_deg == class_roll_deg(scenario.condition)
    assert (advice.situation.sea.wind.from_deg, advice.present.wind_heel_deg < 0) == (90, True)  # she heels to port


def test_a_scenario_may_state_a_depth_in_which_her_roll_is_known(tmp_path):
    scenario = scenario_of(PLAIN.format("depth_m = 30"), "plain", tmp_path)
    assert scenario.sea_at(0).depth_m == Exercise(scenario).waves.depth_m == 30
    with pytest.raises(InputError, match=r"plain, line 6.*1\.5 draughts"):
        scenario_of(PLAIN.format("depth_m = 14"), "plain", tmp_path)
