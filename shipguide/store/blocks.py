"""The unit of work of a database build: the seas at one speed. It may run on any machine."""

import threading
from copy import copy
from dataclasses import dataclass

from shipguide.base.errors import InputError
from shipguide.base.lru import LruCache
from shipguide.guidance.identity import MODEL_VERSION, LoadingFigures, ship_fingerprint
from shipguide.guidance.rates.model import Model
from shipguide.ship.condition import Condition
from shipguide.store.random_blocks import simulate_block
from shipguide.store.schema import Block, Settings

_models: LruCache[tuple[str, LoadingFigures], Model] = LruCache(2)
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
        return _models.get_or_make(key, lambda: Model(condition))


def compute_block(condition: Condition, task: Task) -> Block:
    """The same task gives the same block, wherever and whenever it runs."""
    if task.model_version != MODEL_VERSION:
        raise InputError(f"a worker has model {MODEL_VERSION} and the build {task.model_version}: update one")
    model = copy(model_of(condition))  # no other block has this speed, so its transfer functions go with the copy
    return Block(task.speed_kn, task.tp_s, simulate_block(model, task.speed_kn, task.settings))
