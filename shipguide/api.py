"""The calls behind the window and the command line."""

from __future__ import annotations

from collections import OrderedDict, deque
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from shipguide.guidance.advice import COURSES_DEG, Advice, Cell, Situation
from shipguide.guidance.alternatives import find_alternatives, wants_alternatives
from shipguide.guidance.identity import LoadingFigures, ship_fingerprint
from shipguide.guidance.rates.precision import FINE, ON_BOARD
from shipguide.guidance.risk_curves import RiskCurves
from shipguide.guidance.verdicts import Finding, Places, Verdicts, verdicts_of
from shipguide.ship.condition import Condition
from shipguide.store.library import Library, Lookup

if TYPE_CHECKING:  # a database answers without the compiler, which is slow to import
    from shipguide.guidance.rates.simulation import Simulator

_KEPT_CONDITIONS = 4
_ALL_BUT_ALTERNATIVES = 0.99  # progress


class Advisor:
    """Answers from a database where one applies, and by simulation otherwise.

    It keeps recent simulations, so that a new Hs or limit is answered at once. Use it from one thread at a time.
    A new advisor gives the same figures for a seed, whatever the threads.
    """

    def __init__(
        self,
        *,
        seed: int = 0,
        threads: int | None = None,
        database: Path | str | None = None,
        before_simulating: Callable[[Callable[[], bool]], object] = lambda cancelled: None,
    ) -> None:
        """`database` names the only file to use. By default the user's and the shipped ones are searched.

        `before_simulating` is called with `cancelled` whenever the simulator is needed, and may wait.
        """
        self._before_simulating = before_simulating
        self._seed, self._threads = seed, threads
        self.library = Library(None if database is None else Path(database))
        self._simulators: OrderedDict[tuple[str, LoadingFigures], Simulator] = OrderedDict()

    def answers(
        self,
        situation: Situation,
        *,
        simulate: bool = False,
        refine: bool = False,
        cancelled: Callable[[], bool] = lambda: False,
    ) -> Iterator[Advice]:
        """Ever better advice, until its progress is 1. With `refine`, a simulation goes on to finer advice.

        Raises `CancelledError` soon after `cancelled()` is true.
        """
        places = [(course, speed) for speed in situation.speeds_kn for course in COURSES_DEG]
        if situation.course_deg is not None and situation.speed_kn is not None:
            places.append((situation.course_deg, situation.speed_kn))
        is_final = False

        def judged(more: Places) -> tuple[Cell, ...]:
            return deque(self.verdicts(situation, more, simulate=simulate, cancelled=cancelled), maxlen=1)[0].cells

        for verdicts in self.verdicts(situation, places, simulate=simulate, refine=refine, cancelled=cancelled):
            advice = _advice(situation, verdicts)
            if verdicts.progress >= 1.0:
                if verdicts.source != "database" and not is_final and wants_alternatives(advice.present):
                    yield replace(advice, progress=_ALL_BUT_ALTERNATIVES)
                alternatives, least_bad = find_alternatives(advice, judged)
                advice, is_final = replace(advice, alternatives=alternatives, least_bad=least_bad), True
            yield advice

    def verdicts(
        self,
        situation: Situation,
        places: Places,
        *,
        simulate: bool = False,
        refine: bool = False,
        cancelled: Callable[[], bool] = lambda: False,
    ) -> Iterator[Verdicts]:
        """As `answers`, for just the courses and speeds given. Only those are simulated."""

        def find(variant: Situation, where: Places) -> Iterator[Finding]:
            return self.findings(variant, where, simulate=simulate, refine=refine, cancelled=cancelled)

        return verdicts_of(situation, places, find)

    def findings(
        self,
        situation: Situation,
        places: Places,
        *,
        simulate: bool = False,
        refine: bool = False,
        cancelled: Callable[[], bool] = lambda: False,
    ) -> Iterator[Finding]:
        """As `verdicts`, before the decision rule."""
        condition, sea = situation.condition, situation.sea
        fastest = max(speed for _, speed in places)
        lookup = Lookup(None, reason="it was asked for") if simulate else self.library.find(condition, sea, fastest)
        if lookup.entry is not None:
            warnings = condition.notes() + lookup.entry.loading.warnings + lookup.warnings
            table, period = lookup.entry.table, lookup.entry.loading.natural_period_s
            motions = (table.response(sea, places), table.vertical_moments(sea, places), period)
            yield Finding(*motions, "database", str(lookup.path), warnings, 1.0)
            return

        self._before_simulating(cancelled)
        from shipguide.guidance.rates.model import Encounter

        simulator = self.simulator(condition)
        encounters = [Encounter.of(sea, *place) for place in places]
        vessel = simulator.model.vessel  # it may have been made for a ship of another name
        own = vessel.model_warnings()
        moments = cache(simulator.model.vertical_moments)
        for precision in (ON_BOARD, FINE) if refine else (ON_BOARD,):
            for done in simulator.run(encounters, situation.applied_limits, situation.standard, precision, cancelled):
                warnings, progress = condition.notes() + own + lookup.warnings, done if precision is ON_BOARD else 1.0
                motions = (
                    simulator.response(encounters),
                    np.array(list(map(moments, encounters))),
                    vessel.roll_period_s,
                )
                yield Finding(*motions, "simulation", lookup.reason, warnings, progress)

    def risk_curves(self, advice: Advice, *, cancelled: Callable[[], bool] = lambda: False) -> RiskCurves:
        """r·f against Hs for the cells of an advice that this advisor has just given."""
        cells = (*advice.cells, advice.present) if advice.present else advice.cells
        places = [(cell.course_deg, cell.speed_kn) for cell in cells]
        finding = deque(self.findings(advice.situation, places, cancelled=cancelled), maxlen=1)[0]
        return RiskCurves.of(advice.situation, places, finding.response)

    def simulator(self, condition: Condition) -> Simulator:
        """The simulator of this condition, with whatever it has counted so far."""
        from shipguide.guidance.rates.model import Model
        from shipguide.guidance.rates.simulation import Simulator

        key = (ship_fingerprint(condition.ship), LoadingFigures.of(condition))
        if key not in self._simulators:
            self._simulators[key] = Simulator(Model(condition), self._seed, self._threads)
        self._simulators.move_to_end(key)
        if len(self._simulators) > _KEPT_CONDITIONS:
            self._simulators.popitem(last=False)
        return self._simulators[key]


def advise(
    situation: Situation,
    *,
    simulate: bool = False,
    seed: int = 0,
    threads: int | None = None,
    database: Path | str | None = None,
) -> Advice:
    """The finished advice for one situation. `simulate` asks for simulation even where a database applies."""
    advisor = Advisor(seed=seed, threads=threads, database=database)
    return deque(advisor.answers(situation, simulate=simulate), maxlen=1)[0]


def _advice(situation: Situation, verdicts: Verdicts) -> Advice:
    cells, present = (
        (verdicts.cells, None) if situation.course_deg is None else (verdicts.cells[:-1], verdicts.cells[-1])
    )
    return Advice(
        situation,
        verdicts.source,
        COURSES_DEG,
        situation.speeds_kn,
        cells,
        present,
        warnings=situation.sea.notes + verdicts.warnings,
        progress=verdicts.progress,
        source_note=verdicts.source_note,
        roll_period_s=verdicts.roll_period_s,
    )
