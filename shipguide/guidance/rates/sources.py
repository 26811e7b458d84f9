"""The two sources of rates: a loading's database, and simulation for whatever that cannot answer."""

from __future__ import annotations

import threading
from collections import OrderedDict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

import numpy as np

from shipguide.base.constants import Floats
from shipguide.base.errors import CancelledError
from shipguide.guidance.identity import LoadingFigures, ship_fingerprint
from shipguide.guidance.question import Rules
from shipguide.guidance.rates.any_sea import AnySea
from shipguide.guidance.rates.precision import ON_BOARD, Precision
from shipguide.guidance.rates.response import Patched, Rates, WorseOf, patched
from shipguide.guidance.rates.wind_heel import heels_in_wind_deg, wind_heels_deg, wind_warnings
from shipguide.sea.mixture import Seas
from shipguide.sea.waves import Sea
from shipguide.ship.condition import Condition

if TYPE_CHECKING:  # a database answers without the compiler, which is slow to import
    from shipguide.guidance.rates.model import Model
    from shipguide.guidance.rates.simulation import Simulator

Cancelled = Callable[[], bool]

KEPT_MODELS = 3  # in the whole process, of about 45 MB each. A forecast that may be off needs three

_models: OrderedDict[object, tuple[Model, WeakKeyDictionary[RateSources, Simulator]]] = OrderedDict()
_models_lock = threading.Lock()


@dataclass(frozen=True)
class Stored:
    """What the databases have for a loading."""

    any_sea: AnySea | None
    note: str  # the database's file, or why none answers
    roll_period_s: float = 0.0
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Effort:
    """How rates are to be found."""

    cancelled: Cancelled = lambda: False
    simulate: bool = False  # even where a database answers
    precisions: Sequence[Precision] = (ON_BOARD,)  # one after another; the progress is that towards the first
    damping_share: float = 1.0  # of a simulation
    is_sketch: bool = False  # a first picture, which leaves out the effect of less damping

    def heed(self) -> None:
        if self.cancelled():
            raise CancelledError


@dataclass(frozen=True, eq=False)
class Motions:
    """The rates and the vertical motions at some courses and speeds, in one shape of sea."""

    rates: Rates
    vertical_moments: Floats
    heel_deg: Floats  # by the wind
    is_simulated: np.ndarray  # to the end
    roll_period_s: float
    source: str  # "database" or "simulation"
    source_note: str
    warnings: tuple[str, ...]
    progress: float = 1.0
    less_damped: Rates | None = None


class RateSources:
    """Use it from one thread at a time. `before_simulating` is called with `cancelled`, and may wait."""

    def __init__(
        self,
        stored: Callable[[Condition, Sea | None], Stored],
        seed: int,
        threads: int | None,
        before_simulating: Callable[[Cancelled], object],
    ) -> None:
        self.stored, self.threads = stored, threads
        self._seed, self._before_simulating = seed, before_simulating

    def motions(
        self, rules: Rules, sea: Sea, courses_deg: Floats, speeds_kn: Floats, effort: Effort, period_share: float = 1.0
    ) -> Iterator[Motions]:
        """Ever better motions. `period_share` lengthens her roll period at the same GM."""
        condition = rules.condition
        stored = Stored(None, "it was asked for") if effort.simulate else self.stored(condition, sea)
        found, outside, note = None, np.arange(len(speeds_kn)), stored.note
        if stored.any_sea is not None:
            found, inside = from_database(stored, condition, sea, courses_deg, speeds_kn, period_share, effort.heed)
            effort.heed()
            if inside.all():
                yield found
                return
            if inside.any():
                yield replace(found, progress=0.0)  # the others are unknown until they are simulated
                outside, effort = outside[~inside], replace(effort, precisions=effort.precisions[:1])
            else:
                found, note = None, "the database does not apply: this case lies outside what it was built from"
        if period_share != 1:
            period_s = stored.roll_period_s or self.simulator(condition, effort.cancelled).model.vessel.roll_period_s
            rules = replace(rules, condition=condition.changed(roll_period_s=period_share * period_s))
        unused = stored.warnings if stored.any_sea is None else ()
        for part in self._simulated(rules, sea, courses_deg[outside], speeds_kn[outside], effort):
            if found is None:
                yield replace(part, source_note=note, warnings=condition.notes() + part.warnings + unused)
            else:
                yield replace(
                    found,
                    rates=Patched(found.rates, part.rates, outside),
                    vertical_moments=patched(found.vertical_moments, part.vertical_moments, outside),
                    is_simulated=patched(found.is_simulated, part.is_simulated, outside),
                    progress=part.progress,
                )

    def for_search(self, condition: Condition) -> RateSources:
        """The sources for a search, on which no verdict rests: the loading's database, found once, and rough."""
        stored = self.stored(condition, None)
        stored = replace(stored, any_sea=stored.any_sea and stored.any_sea.rough())
        return RateSources(lambda *_: stored, self._seed, self.threads, self._before_simulating)

    def simulator(self, condition: Condition, cancelled: Cancelled = lambda: False) -> Simulator:
        """The simulator of this condition, with whatever it has counted so far."""
        self._before_simulating(cancelled)
        from shipguide.guidance.rates.model import Model
        from shipguide.guidance.rates.simulation import Simulator

        key = (ship_fingerprint(condition.ship), LoadingFigures.of(condition))
        kept = _models.get(key) or (Model(condition), WeakKeyDictionary())
        with _models_lock:
            model, simulators = _models.setdefault(key, kept)
            _models.move_to_end(key)
            if len(_models) > KEPT_MODELS:
                _models.popitem(last=False)
            return simulators.setdefault(self, Simulator(model, self._seed, self.threads))

    def _simulated(
        self, rules: Rules, sea: Sea, courses_deg: Floats, speeds_kn: Floats, effort: Effort
    ) -> Iterator[Motions]:
        condition, simulator = rules.condition, self.simulator(rules.condition, effort.cancelled)
        from shipguide.guidance.rates.model import Encounter

        model = simulator.model
        heels = wind_heels_deg(condition, model.calm_gz_m, sea, courses_deg, speeds_kn)

        def encounters(heels_deg: Floats) -> list[Encounter]:
            cases = np.transpose([courses_deg, speeds_kn, heels_deg]).tolist()
            return [replace(Encounter.of(sea, *each), damping_share=effort.damping_share) for each in cases]

        calm, windy = encounters(0.0 * heels), encounters(heels) if heels.any() else []
        warnings = model.vessel.model_warnings() + wind_warnings(condition, model.calm_gz_m, sea)
        moments = cache(model.vertical_moments)
        for precision in effort.precisions:
            for done in simulator.run(calm + windy, rules.applied_limits, rules.standard, precision, effort.cancelled):
                rates: Rates = simulator.response(calm)
                rates = WorseOf(rates, simulator.response(windy)) if windy else rates
                progress = done if precision is effort.precisions[0] else 1.0
                arrays = np.array(list(map(moments, calm))), heels, np.full(len(heels), progress >= 1.0)
                yield Motions(rates, *arrays, model.vessel.roll_period_s, "simulation", "", warnings, progress)


def from_database(
    stored: Stored,
    condition: Condition,
    sea: Sea,
    courses_deg: Floats,
    speeds_kn: Floats,
    period_share: float,
    heed: Callable[[], None] = lambda: None,
) -> tuple[Motions, np.ndarray]:
    """A database's motions, and which of the places it can answer."""
    assert stored.any_sea is not None
    calm_gz_m = stored.any_sea.channels.calm_gz_m
    heels = wind_heels_deg(condition, calm_gz_m, sea, courses_deg, speeds_kn)
    found = stored.any_sea.with_period(period_share).in_sea(sea, courses_deg, speeds_kn, heels, heed)
    arrays = found.rates, found.vertical_moments, heels, np.zeros(len(heels), bool)
    warnings = condition.notes() + stored.warnings + wind_warnings(condition, calm_gz_m, sea)
    period_s = period_share * stored.roll_period_s
    return Motions(*arrays, period_s, "database", stored.note, warnings, 1.0, found.less_damped), found.inside


def from_database_by_row(
    stored: Stored,
    condition: Condition,
    seas: Seas,
    courses_deg: Floats,
    speeds_kn: Floats,
    winds: Floats,
    period_share: float,
) -> tuple[Motions, np.ndarray]:
    """The same with a sea and a wind [place, (kn, from)] for each place. It leaves out warnings and less damping."""
    assert stored.any_sea is not None
    calm_gz_m = stored.any_sea.channels.calm_gz_m
    heels = heels_in_wind_deg(condition, calm_gz_m, winds[:, 0], winds[:, 1], courses_deg, speeds_kn)
    found = stored.any_sea.with_period(period_share).in_seas(seas, courses_deg, speeds_kn, heels)
    arrays = found.rates, found.vertical_moments, heels, np.zeros(len(heels), bool)
    return Motions(*arrays, period_share * stored.roll_period_s, "database", stored.note, ()), found.inside
