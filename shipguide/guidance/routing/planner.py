"""Finding a route in a forecast. The search proposes, and the passage check that any route gets decides."""

import math
from collections import Counter
from collections.abc import Callable, Generator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import partial
from typing import TypeVar

import numpy as np

from shipguide.guidance.alternatives import STEERAGE_SHARE
from shipguide.guidance.judge import Judge
from shipguide.guidance.question import Rules
from shipguide.guidance.rates import depths
from shipguide.guidance.routing import plane
from shipguide.guidance.routing.costs import Aim
from shipguide.guidance.routing.geography.net import shipped_net
from shipguide.guidance.routing.geography.shore import shore
from shipguide.guidance.routing.layout import Layout
from shipguide.guidance.routing.memory import Memory
from shipguide.guidance.routing.request import Request, Routing, checked, hours_late
from shipguide.guidance.routing.seaway import COMFORT, Seaway, rough_judge
from shipguide.guidance.routing.track import Track, shared_out
from shipguide.guidance.variants import HS_FACTOR
from shipguide.guidance.voyage.amending import scheduled
from shipguide.guidance.voyage.passage import Passage
from shipguide.guidance.voyage.plan import Plan, Voyage, check_voyage, passage_only
from shipguide.guidance.voyage.route import Route
from shipguide.sea.depth import depth_at
from shipguide.sea.forecast import Forecast
from shipguide.sea.lattice import Lattice
from shipguide.sea.mixture import Seas
from shipguide.sea.sampled.sampling import for_passage

RESERVES = (0.01, 0.04, 0.09, 0.18)  # of margin, in each try for a route that the passage check accepts
LATER_SHARES = (0.25, 0.5, 1.0)  # of the scan: the later departures that are tried
MEMBERS_PER_TRY = 3  # of an ensemble, which join the search once the passage check has found them avoiding
FINEST_H = 0.1  # between samples; the passage check looks every quarter of an hour
_HOUR = timedelta(hours=1)

Result = TypeVar("Result")


@dataclass(frozen=True)
class Searching:
    """The last one has a share of 1 and the `routing`."""

    share: float
    doing: str
    routing: Routing | None = None


def find_route(
    rules: Rules, request: Request, forecast: Forecast, judge: Judge, cancelled: Callable[[], bool] = lambda: False
) -> Generator[Searching, None, None]:
    """Raises `InputError` if the loading has no database, and `CancelledError` once `cancelled()` is true."""
    yield Searching(0.0, "Finding the way by sea")
    planner = _Planner(rules, request, for_passage(forecast), judge, cancelled)
    request = planner.request
    found = yield from _told(planner.best(request.departure), 0.1, 0.7, "Searching")
    planned = None
    if request.planned:
        planned = yield from _told(planner.check(request.planned), 0.7, 0.8, "Checking the planned route")
    later, tried = None, list[datetime]()
    departures = planner.later_departures() if found.passage.unsafe else []
    for n, departure in enumerate(departures):
        low, high = (0.8 + 0.2 * each / len(departures) for each in (n, n + 1))
        tried.append(departure)
        if not planner.may_be_safe(departure):
            continue
        voyage = yield from _told(planner.best(departure), low, high, "Trying a later departure")
        if voyage.passage.acceptable:
            later = voyage
            break
    figures = planner.shortest(), planner.router.bounds.clearance_nm
    notes = (*planner.notes, *planner.layout.notes(found.passage.legs))
    yield Searching(1.0, "", Routing(request, found, *figures, planned, later, tuple(tried), notes))


def loads_for(rules: Rules, judge: Judge) -> list[Callable[[], object]]:
    """Calls that load what a search will need, for threads that would otherwise only wait for the forecast."""

    def database() -> None:
        if any_sea := judge.sources.stored(rules.condition, None).any_sea:
            for depth in range(len(depths.TABLED)):
                any_sea.channels.layer(depth)

    return [database, shore, shipped_net, partial(depth_at, 0.0, 0.0)]


def judged_again(
    routing: Routing, rules: Rules, forecast: Forecast, judge: Judge, cancelled: Callable[[], bool] = lambda: False
) -> Routing:
    """The same routes under other rules, in another forecast, or with the request's departure or grounds changed."""
    request = routing.request

    def again(voyage: Voyage, departure: datetime) -> Voyage:
        plan = replace(voyage.plan, departure=departure, grounds=request.grounds)
        return passage_only(rules, plan, forecast, judge, cancelled)

    later = routing.later and _scheduled(again(routing.later, max(routing.later.passage.departure, request.departure)))
    return replace(
        routing,
        found=_scheduled(again(routing.found, request.departure)),
        planned=routing.planned and again(routing.planned, request.departure),
        later=later if later and later.passage.acceptable else None,
        later_tried=(),
        is_judged_again=True,
    )


class _Planner:
    def __init__(
        self, rules: Rules, request: Request, forecast: Forecast, judge: Judge, cancelled: Callable[[], bool]
    ) -> None:
        self._rules, self._forecast, self._judge, self._cancelled = rules, forecast, judge, cancelled
        self.notes: list[str] = []
        self.request = request = checked(request, forecast)
        service_kn = rules.condition.ship.service_speed_kn
        if request.speed_kn > service_kn:
            self.notes.append(f"No more than the service speed of {service_kn:g} kn is planned with.")
        top_kn = min(request.speed_kn, service_kn)
        least_kn = min(math.ceil(10 * STEERAGE_SHARE * service_kn - 1e-9) / 10, top_kn)
        band = -math.log(1 - rules.margin)
        self._aim = Aim(top_kn, least_kn, comfort=COMFORT, band=band, finest_nm=FINEST_H * top_kn)
        self.layout = Layout(request, rules.condition, cancelled)
        self.router = self.layout.router
        roadmap = self.router.roadmap
        reach = roadmap.cell_nm / plane.scale_nm(roadmap.nodes) * np.array([[1 + 1j], [-1 - 1j]])
        around = (roadmap.nodes + reach).ravel()
        every_h = min(3.0, roadmap.cell_nm / top_kn)
        lats, lons = plane.positions(around)[0], np.degrees(around.real)
        self._lattice_of = lambda each: Lattice(each, lats, lons, request.departure, roadmap.cell_nm / 90, every_h)
        lattice, rivals = self._lattice_of(forecast), tuple(map(self._lattice_of, forecast.rivals))
        self._members: dict[int, Lattice] = {}
        ends, rough = (request.start, request.end), rough_judge(judge, rules)
        self._seaway = Seaway(rules, rough, lattice, ends, request.pilotage_nm, cancelled, rivals, memory=Memory())

    def best(self, departure: datetime) -> Generator[float, None, Voyage]:
        """It keeps out of the marginal band, unless only a marginal passage arrives in time."""
        aim, request = self._aim_from(departure), self.request
        share = 0.8 if request.arrival else 1.0
        tries = yield from shared_out(self._tries(departure, aim), 0.0, share)
        if all(hours_late(each.passage, request) for each in tries) and self._can_be_in_time(aim):
            tries += yield from shared_out(self._tries(departure, replace(aim, band=0.0)), share, 1.0)
        return _scheduled(min(tries, key=lambda each: _badness(each.passage, request)))

    def may_be_safe(self, departure: datetime) -> bool:
        aim = self._aim_from(departure)
        return self.router.may_be_safe(replace(self._seaway_from(departure), reserve=aim.band), aim, self._cancelled)

    def _seaway_from(self, departure: datetime) -> Seaway:
        return replace(self._seaway, delay_h=(departure - self.request.departure) / _HOUR)

    def _can_be_in_time(self, aim: Aim) -> bool:
        return self.router.roadmap.length_nm <= aim.top_kn * (aim.arrive_h or math.inf)

    def _tries(self, departure: datetime, aim: Aim) -> Generator[float, None, list[Voyage]]:
        """Where the check finds worse than the search foresaw, it searches again with more in reserve."""
        request, router, tries = self.request, self.router, list[Voyage]()
        seaway = self._seaway_from(departure)
        for n, reserve in enumerate(RESERVES):
            low, high = 1 - 0.3**n, 1 - 0.3 ** (n + 1)
            memory = seaway.memory if reserve < RESERVES[-1] else None  # in case it is the memory that misleads
            others = (*seaway.others, *self._members.values())
            field = replace(seaway, others=others, reserve=aim.band + reserve, memory=memory)
            track = yield from shared_out(router.search(field, aim, self._cancelled), low, (low + 2 * high) / 3)
            check = self._judged(self.layout.route_of(track, router), departure)
            tries.append((yield from shared_out(check, (low + 2 * high) / 3, high)))
            passage, foreseen = tries[-1].passage, {each.kind for each in track.troubles}
            late_h = 0.0 if "late" in foreseen else hours_late(passage, request)
            gaps = [step for step in passage.moments if step.unknown_kind in ("land", "outside", "no result")]
            is_surprise = passage.unsafe and (self._heed_members(passage) or "unsafe" not in foreseen)
            is_thin = n < 2 and aim.band and track.least_margin >= 0 and _is_in_band(passage, self._rules)
            if not (late_h or is_surprise or is_thin or (gaps and "unknown" not in foreseen)):
                break
            if late_h and aim.arrive_h:
                aim = replace(aim, arrive_h=aim.arrive_h - 1.5 * late_h - 0.1)
            if masked := [(step.lat, step.lon) for step in gaps if step.unknown_kind == "land"]:
                before, router = router, self.layout.keeping_off(router, masked)
                if router is before and len(masked) == len(gaps) and not (late_h or is_surprise or is_thin):
                    break  # as in a strait that the forecast has as land, which no reserve will clear
        return tries

    def check(self, route: Route) -> Generator[float, None, Voyage]:
        """A planned route keeps its own speeds if it has them. Otherwise she makes the highest, or just arrives."""
        aim, speed_kn = self._aim_from(self.request.departure), None
        if route.legs[0].speed_kn is None:
            needed_kn = route.length_nm / aim.arrive_h if aim.arrive_h else aim.top_kn
            speed_kn = float(aim.ordered(np.array(needed_kn + aim.speed_step_kn / 2)))
        return self._judged(route, self.request.departure, speed_kn)

    def shortest(self) -> Track:
        aim = replace(self._aim_from(self.request.departure), band=0.0)
        return self.router.shortest(self._seaway, aim, self._cancelled)

    def later_departures(self) -> list[datetime]:
        """Those from which she could arrive within the forecast."""
        request, times = self.request, self._forecast.times
        delays_h = sorted({round(share * request.scan_h) for share in LATER_SHARES} - {0})
        quickest = self.router.roadmap.length_nm / self._aim.top_kn * _HOUR
        later = (request.departure + delay_h * _HOUR for delay_h in delays_h)
        return [each for each in later if times and each + quickest <= times[-1]]

    def _heed_members(self, passage: Passage) -> bool:
        """Add the members that most often avoid this passage to the search. It says whether there were any new."""
        cases = [
            (n, step, sea)
            for step in passage.moments
            if step.acceptable is False and step.sea
            for n, sea in enumerate(step.sea.members)
            if sea and n not in self._members
        ]
        if not cases:
            return False
        seas = Seas.of([sea.alone() for _, _, sea in cases])
        winds = [(sea.wind.speed_kn, sea.wind.from_deg) if sea.wind else (0.0, 0.0) for _, _, sea in cases]
        courses, speeds = np.array([(step.course_deg, step.speed_kn) for _, step, _ in cases]).T
        knots, winds_from = np.array(winds).T
        allowed = self._judge.max_hs_by_row_m(self._rules, seas, courses, speeds, knots, winds_from, self._cancelled)
        heights = seas.whole_hs_m * (HS_FACTOR if self._rules.may_be_off else 1.0)
        avoiding = Counter(n for (n, _, _), avoids in zip(cases, heights > allowed, strict=True) if avoids)
        for n, _ in avoiding.most_common(MEMBERS_PER_TRY):
            self._members[n] = self._lattice_of(self._forecast.members[n])
        return bool(avoiding)

    def _aim_from(self, departure: datetime) -> Aim:
        arrival, times = self.request.arrival, self._forecast.times
        arrive_h = max((arrival - departure) / _HOUR, 0.1) if arrival else None
        return replace(self._aim, arrive_h=arrive_h, until_h=(times[-1] - departure) / _HOUR if times else math.inf)

    def _judged(
        self, route: Route, departure: datetime, speed_kn: float | None = None
    ) -> Generator[float, None, Voyage]:
        request = self.request
        plan = Plan(route, departure, speed_kn, request.step_h, False, pilotage_nm=request.pilotage_nm)
        plan = replace(plan, closed=request.closed, grounds=request.grounds)
        for progress in check_voyage(self._rules, plan, self._forecast, self._judge, self._cancelled):
            yield min(progress.share / 0.4, 1.0)
        assert progress.voyage is not None
        return progress.voyage


def _badness(passage: Passage, request: Request) -> tuple[bool, float, bool, bool, float]:
    """Danger is worst. Then come the hours and the excess height of what is not acceptable, lateness, and the band."""
    excess = sum(
        (step.hours + 0.1) * (1.0 if step.margin_m is None else 0.1 - step.margin_m / (step.hs_m or 1.0))
        for step in passage.moments
        if not (step.acceptable or step.is_exempt or step.unknown_kind in ("before", "after"))
    )
    marginal_h = sum(step.hours for step in passage.moments if step.verdict == "marginal")
    return passage.danger, excess, passage.acceptable is not True, hours_late(passage, request) > 0, marginal_h


def _is_in_band(passage: Passage, rules: Rules) -> bool:
    return any(step.acceptable and not step.has_margin(rules.margin) for step in passage.moments)


def _scheduled(voyage: Voyage) -> Voyage:
    return replace(voyage, plan=replace(voyage.plan, route=scheduled(voyage)))


def _told(
    work: Generator[float, None, Result], low: float, high: float, doing: str
) -> Generator[Searching, None, Result]:
    shares = shared_out(work, low, high)
    try:
        while True:
            yield Searching(next(shares), doing)
    except StopIteration as end:
        return end.value
