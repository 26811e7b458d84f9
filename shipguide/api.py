"""The judge on this computer's databases, and the calls that docs/reference/python-api.md describes."""

import math
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from shipguide.base.constants import Floats
from shipguide.guidance.advice import Advice
from shipguide.guidance.judge import Judge, last
from shipguide.guidance.question import HER_OWN, Rules, Situation
from shipguide.guidance.rates.sources import Cancelled, RateSources, Stored
from shipguide.guidance.standard import Limits, Standard
from shipguide.sea.mixture import Seas
from shipguide.sea.waves import Sea
from shipguide.ship.condition import Condition
from shipguide.store.library import Library

if TYPE_CHECKING:
    from shipguide.guidance.ballast.study import Ballast
    from shipguide.guidance.routing.planner import Request, Routing
    from shipguide.guidance.voyage.plan import Plan, Voyage
    from shipguide.sea.forecast import Forecast


class Advisor(Judge):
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
        before_simulating: Callable[[Cancelled], object] = lambda cancelled: None,
    ) -> None:
        """`database` names the only file to use. By default the user's and the shipped ones are searched.

        `before_simulating` is called with `cancelled` whenever the simulator is needed, and may wait.
        """
        self.library = library = Library(None if database is None else Path(database))

        def stored(condition: Condition, sea: Sea | None) -> Stored:
            found = library.find(condition, sea)
            if (entry := found.entry) is None:
                return Stored(None, found.reason, warnings=found.warnings)
            warnings = entry.loading.warnings + found.warnings
            return Stored(entry.any_sea, str(found.path), entry.loading.natural_period_s, warnings)

        super().__init__(RateSources(stored, seed, threads, before_simulating))

    def max_hs_of(
        self,
        condition: Condition,
        seas: Seas,
        course_deg: ArrayLike,
        speed_kn: ArrayLike,
        *,
        wind_kn: ArrayLike = math.nan,
        wind_from_deg: ArrayLike = 0.0,
        limits: Limits | None = None,
        standard: Standard | None = None,
        cancelled: Cancelled = lambda: False,
    ) -> Floats:
        """A cell's `max_hs_m` for each of many cases, from the loading's database. Nothing is simulated or confirmed.

        The arrays have a value for each of the seas, or one for all. A wind of NaN is assumed. What lies outside the
        database is NaN, which is never acceptable. Raises `InputError` if the loading is not prepared.
        """
        given = (course_deg, speed_kn, wind_kn, wind_from_deg)
        courses, speeds, winds, winds_from = (np.broadcast_to(each, len(seas.hs_m)) for each in given)
        rules = Rules(condition, limits, standard or HER_OWN)
        return self.max_hs_by_row_m(rules, seas, courses, speeds, winds, winds_from, cancelled)


def advise(
    situation: Situation,
    *,
    simulate: bool = False,
    seed: int = 0,
    threads: int | None = None,
    database: Path | str | None = None,
) -> Advice:
    """The finished advice for one situation. `simulate` asks for simulation even where a database applies."""
    return last(Advisor(seed=seed, threads=threads, database=database).answers(situation, simulate=simulate))


def check_passage(
    rules: Rules,
    plan: "Plan",
    forecast: "Forecast",
    *,
    advisor: Advisor | None = None,
    cancelled: Cancelled = lambda: False,
) -> "Voyage":
    """The finished check of a passage, with its remedies and the later departures that the plan asks for."""
    from shipguide.guidance.voyage.plan import check_voyage

    voyage = last(check_voyage(rules, plan, forecast, advisor or Advisor(), cancelled)).voyage
    assert voyage is not None
    return voyage


def find_ballast(
    rules: Rules,
    plan: "Plan",
    forecast: "Forecast",
    *,
    gm_range_m: tuple[float | None, float | None] = (None, None),
    advisor: Advisor | None = None,
    seed: int = 0,
    cancelled: Cancelled = lambda: False,
) -> "Ballast":
    """The passage judged at up to eight GMs, by default about the present one, and the best of them."""
    from shipguide.guidance.ballast.study import study_ballast

    judge = advisor or Advisor(seed=seed)
    return last(study_ballast(rules, plan, forecast, judge, gm_range_m, cancelled, seed)).ballast


def find_route(
    rules: Rules,
    request: "Request",
    forecast: "Forecast",
    *,
    advisor: Advisor | None = None,
    cancelled: Cancelled = lambda: False,
) -> "Routing":
    """The quickest acceptable route, or else the least bad. Raises `InputError` if the loading is not prepared."""
    from shipguide.guidance.routing import planner

    routing = last(planner.find_route(rules, request, forecast, advisor or Advisor(), cancelled)).routing
    assert routing is not None
    return routing
