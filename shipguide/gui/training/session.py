"""An exercise in the window. A worker sails it just ahead of what is shown. It is imported on that worker."""

import threading
from collections.abc import Callable

from shipguide.formats.scenario.run import Run
from shipguide.gui.training.scene import Light, Scene
from shipguide.guidance.saved_standard import standard_of
from shipguide.live.simulator_link import SimulatorLink
from shipguide.training.coach import Coach
from shipguide.training.exercise import Exercise
from shipguide.training.track import Moment
from shipguide.watch.exercise_rolls import ExerciseRolls

LEAD_S = 0.15  # of real time


class Session:
    def __init__(self, run: Run) -> None:
        self.run, self.scenario, self.is_replay = run, run.scenario, run.sailed_s is not None
        self.exercise = Exercise(run.scenario, run.orders, None, run.changes, run.trainee)
        self.coach = Coach(self.exercise, standard_of(run.scenario.condition.ship), ExerciseRolls(run.scenario))
        self.scene = Scene(self.exercise)
        self.end_s = run.scenario.duration_s if run.sailed_s is None else run.sailed_s
        self.shown_s = self._wanted_s = 0.0
        self.link: SimulatorLink | None = None
        self._wake = threading.Event()
        self.scene.draw(self.now, 8, 8, 0.0, Light())  # which loads its kernel here, and not on the window's thread

    @property
    def now(self) -> Moment:
        return self.exercise.track.at(self.shown_s)

    @property
    def is_over(self) -> bool:
        return self.shown_s >= (self.exercise.track.end_s if self.exercise.capsized else self.end_s)

    @property
    def takes_orders(self) -> bool:
        return not (self.is_replay or self.is_over or (self.link and self.link.receiver))

    def play(self, seconds: float, speed_up: float) -> None:
        """Show that much more of real time. If the worker is behind, the picture waits for it."""
        before_s = self.shown_s
        self.shown_s = min(before_s + seconds * speed_up, self.exercise.track.end_s, self.end_s)
        self._wanted_s = min(self.shown_s + LEAD_S * speed_up, self.end_s)
        self._wake.set()
        if self.link:
            self.link.send(self.exercise, before_s, self.shown_s)

    def sail(self, cancelled: Callable[[], bool]) -> None:
        """The worker's part, until it is withdrawn."""
        while not cancelled() and not self.exercise.is_over:
            if self.exercise.time_s >= self._wanted_s:
                self._wake.wait(0.1)
                self._wake.clear()
                continue
            if (link := self.link) and not self.is_replay:
                link.steer(self.exercise)
            self.exercise.advance_to(self.exercise.time_s + 1)
