"""The Training tab."""

from dataclasses import replace

from shipguide.formats.scenario.file import read_scenario
from shipguide.formats.scenario.run import Run


def training(stage):
    """Hove to, and held so until her first heavy roll."""
    tab = stage.window.open_tab("Training")
    tab.begin(Run(replace(read_scenario("hove-to"), seed=1)))
    stage.until(lambda: tab.player.session is not None)
    session = tab.player.session
    session.exercise.advance_to(1500)
    roll = session.exercise.track.column("roll_deg")
    session.shown_s = float(session.exercise.track.column("time_s")[(roll > 19).argmax()])
    tab.player.play()
    tab.player.speed_up = 0.0
    stage.until(lambda: not session.coach.is_behind and tab.guidance.polar.chart.advice is not None)
    return stage.window
