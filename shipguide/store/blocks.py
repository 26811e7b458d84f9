"""The unit of work of a database build: the seas at one speed. It may run on any machine."""

import threading
from collections import OrderedDict, deque
from dataclasses import dataclass

import numpy as np

from shipguide.base.errors import InputError
from shipguide.guidance.identity import MODEL_VERSION, LoadingFigures, ship_fingerprint
from shipguide.guidance.rates.fitting import fit_tallies
from shipguide.guidance.rates.ladder import KINDS, LEVELS, LISTED_LEVELS
from shipguide.guidance.rates.model import Encounter, Model
from shipguide.guidance.rates.simulation import Simulator
from shipguide.guidance.rates.table import ANGLES_DEG
from shipguide.guidance.standard import MAX_RATE_PER_S, Standard
from shipguide.motion.patches import patch_variances
from shipguide.sea.waves import Sea
from shipguide.ship.condition import Condition
from shipguide.statistics.curves import UPPER, heights_at
from shipguide.store.packing import Totals, pack, pack_moments
from shipguide.store.random_blocks import simulate_block
from shipguide.store.schema import Block, Fit, Settings

_KEPT_MODELS = 2
_models: OrderedDict[tuple[str, LoadingFigures], Model] = OrderedDict()
_lock = threading.Lock()


@dataclass(frozen=True)
class Task:
    speed_kn: float
    tp_s: float
    settings: Settings
    model_version: int = MODEL_VERSION


def model_of(condition: Condition) -> Model:
    """The model that this process's tasks share."""
    key = (ship_fingerprint(condition.ship), LoadingFigures.of(condition))
    with _lock:
        if key not in _models:
            _models[key] = Model(condition)
        _models.move_to_end(key)
        while len(_models) > _KEPT_MODELS:
            _models.popitem(last=False)
        return _models[key]


def compute_block(condition: Condition, task: Task) -> Block:
    """The same task gives the same block, wherever and whenever it runs."""
    if task.model_version != MODEL_VERSION:
        raise InputError(f"a worker has model {MODEL_VERSION} and the build {task.model_version}: update one")
    if task.settings.is_grid:
        return _grid_block(condition, task)
    return Block(task.speed_kn, task.tp_s, simulate_block(model_of(condition), task.speed_kn, task.settings), ())


def _grid_block(condition: Condition, task: Task) -> Block:
    """All wave angles of the standard sea, at one speed and period."""
    settings, sea = task.settings, Sea.of(1.0, task.tp_s, 180.0)
    simulator = Simulator(model_of(condition), settings.seed, threads=1)
    encounters = [Encounter.of(sea, angle, task.speed_kn) for angle in ANGLES_DEG]
    deque(simulator.run(encounters, settings.limits, Standard(), settings.precision), maxlen=0)
    response, tallies = simulator.response(encounters), [simulator.tally(encounter) for encounter in encounters]
    fit = fit_tallies(tallies, simulator.model.vessel.roll_period_s)
    heights = heights_at(response.heights_m[:, :, UPPER], MAX_RATE_PER_S)
    fits = []
    for cell, angle in enumerate(ANGLES_DEG):
        for kind, listed in LISTED_LEVELS.items():
            for n in KINDS[kind].start + np.searchsorted(LEVELS[KINDS[kind]], listed):
                a, b = (None if np.isnan(each[cell, n]) else round(each[cell, n], 2) for each in (fit.a, fit.b_m2))
                events, exposure = int(fit.events[cell, n]), round(fit.exposure_s[cell, n])
                fits.append(
                    Fit(angle, kind, float(LEVELS[n]), events, exposure, a, b, int(100 * heights[cell, n]) / 100)
                )
    return Block(task.speed_kn, task.tp_s, pack(response, Totals(fit.events, fit.exposure_s)), tuple(fits))


def compute_vertical(condition: Condition, settings: Settings) -> bytes:
    """The moments of the vertical motions over a whole grid. They are linear, and take a second."""
    model, seas = model_of(condition), [Sea.of(1.0, tp, 180.0) for tp in settings.periods_s]
    variances = np.array([[patch_variances(sea, angle) for angle in ANGLES_DEG] for sea in seas])
    by_speed = [model.at_speed(speed)[1].vertical_moments(variances) for speed in settings.speeds_kn]
    return pack_moments(np.stack(by_speed, axis=1))
