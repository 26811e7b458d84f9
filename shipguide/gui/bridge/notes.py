"""The warnings that bear on a decision, gravest first, apart from what was assumed of a file."""

from typing import NamedTuple

from shipguide.gui.ship.keys import in_words
from shipguide.sea.sampled.samples import Doubt
from shipguide.ship.windage import Windage
from shipguide.watch.state import State

_OF_THE_MODEL = ("Ikeda's", "The roll radius of gyration", "The hull is closed by its own deck")


class Notes(NamedTuple):
    warnings: tuple[str, ...]
    assumed: tuple[str, ...]  # the Forecast… dialog and the Ship tab show these beside their files


def notes_of(state: State) -> Notes:
    """Whatever is not known to be a mere assumption is a warning. An alert that stands is not said again."""
    condition, polar, reading = state.condition, state.polar, state.reading
    of_ship, of_sea = condition.notes() if condition else (), polar.situation.sea.notes if polar else ()
    found = (*polar.warnings, *polar.situation.standard.warnings) if polar else of_ship
    every = dict.fromkeys((*found, *(state.outlook.notes if state.outlook else ())))
    plain = {each for each in reading.assumed if not isinstance(each, Doubt)} if reading else set()
    plain |= {*condition.ship.assumed, *Windage.of(condition).assumed} if condition else set()
    assumed = [each for each in every if each in plain or each.startswith(_OF_THE_MODEL)]
    said = {*assumed, *(alert.text for alert in state.alerts)}
    warnings = sorted((each for each in every if each not in said), key=lambda each: (each in of_ship, each in of_sea))
    return Notes(tuple(map(in_words, warnings)), tuple(map(in_words, assumed)))
