"""Whether each shipped scenario teaches what it claims: holding on and following the advice, over ten seeds."""

import sys
from dataclasses import replace

from shipguide import Advisor
from shipguide.formats.scenario.file import read_scenario
from shipguide.live.sailing import sail
from shipguide.motion.vessel import Vessel
from shipguide.training.coach import Coach
from shipguide.training.debrief import debrief_of
from shipguide.training.exercise import Exercise
from shipguide.watch.exercise_rolls import ExerciseRolls
from tests.benchmarks.common import show

NAMES = ("following-swell", "hove-to", "stiff-ship", "crossing-seas", "fair-forecast")
SEEDS = range(1, 11)


def main(names=NAMES) -> None:
    for name in names:
        scenario, advisor = read_scenario(name), Advisor()
        vessel = Vessel(scenario.true_condition)
        for follows in (False, True):
            debriefs = []
            for seed in SEEDS:
                exercise = Exercise(replace(scenario, seed=seed), vessel=vessel)
                if follows and debriefs:  # the advice and her track do not depend on the seed
                    exercise = Exercise(exercise.scenario, debriefs[0].orders, vessel)
                sail(
                    exercise,
                    Coach(exercise, hear=ExerciseRolls(exercise.scenario)),
                    advisor.answers,
                    follow_advice=follows and not debriefs,
                )
                debriefs.append(debrief_of(exercise))
            rolls = " ".join(f"{each.roll_deg.value:.0f}" for each in debriefs)
            failed = sum(each.goal_met is False for each in debriefs)
            what = f"{name}, {'following the advice' if follows else 'holding on'}"
            show(what, f"limit passed in {failed} of {len(SEEDS)}; largest rolls {rolls}")
        print(*(f"  {order.time_s} s: {order.course_deg:g}°, {order.speed_kn:g} kn" for order in debriefs[0].orders))


if __name__ == "__main__":
    main(sys.argv[1:] or NAMES)
