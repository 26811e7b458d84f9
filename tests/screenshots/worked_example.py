"""The pictures of docs/reference/worked-example.md, from the page's own files and commands."""

import os
import runpy
import tomllib
from contextlib import chdir
from functools import cache
from pathlib import Path

from shipguide import Sea, WaveSystem, Wind
from shipguide.cli import main
from shipguide.gui.voyage.tab import VoyageTab
from shipguide.store.voyage import Draft
from tests.download.mock import Mock

_PAGE = runpy.run_path(str(Path(__file__).parent.parent.parent / "packaging" / "follow_example.py"))


@cache
def _followed():
    """The folder in which the commands have been run. That takes a few minutes."""
    folder = Path(os.environ["SHIPGUIDE_HOME"]) / "worked-example"
    folder.mkdir(parents=True)
    _PAGE["save_files"](folder)
    with chdir(folder), Mock() as mock:
        for step in _PAGE["steps"]():
            if main(step.arguments(mock.address)):
                raise RuntimeError(f"shipguide {' '.join(step.words)} failed")
    return folder


def _aboard(stage):
    folder = _followed()
    stage.context.set_ship("Aurora")
    stage.settle()
    return folder


def _passage(stage, route):
    folder = _aboard(stage)
    stage.context.show_tab("Voyage")
    tab = stage.window.findChild(VoyageTab)
    tab.editor.enter(**vars(Draft()))  # an earlier picture's voyage has come back
    tab.open_files([folder / route, folder / "atlantic.grib2"])
    stage.until(lambda: tab.voyage is not None and tab.banner.bar.isHidden())
    steps = tab.voyage.passage.steps
    tab.choose_step(steps.index(max(steps, key=lambda step: step.hs_m or 0)))
    tab.switch.select("Stretches" if tab.voyage.passage.unsafe else "Waypoints")
    stage.until(lambda: tab.chart.is_drawn)
    return stage.window


def example_booklet(stage):
    stage.window.tabs.select("Ship")
    tab = stage.window.pages["Ship"]
    stage.until(tab.save.isEnabled)
    tab.editor.replace(tomllib.loads(_PAGE["files"]()["aurora.toml"]))  # as typed: an opened file shows its folder
    tab.switch.select("Booklet")
    stage.until(lambda: tab.known.responses)
    return stage.window


def example_verdict(stage):
    _aboard(stage)
    stage.context.set_sea(Sea((WaveSystem(4, 9, 240), WaveSystem.swell(3.5, 12, 280)), wind=Wind(30, 240)))
    stage.context.steer(270, 7)
    stage.until(lambda: "beam on" in stage.bridge.blackout.text.text())
    return stage.window


def example_planned(stage):
    return _passage(stage, "plan.csv")


def example_found(stage):
    return _passage(stage, "found.rtz")
