"""What is shown of the voyage at one moment."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from typing import TYPE_CHECKING

from shipguide.guidance.advice import Advice
from shipguide.guidance.voyage import wording
from shipguide.guidance.voyage.plan import Voyage
from shipguide.guidance.voyage.rest_of_route import ON_ROUTE_NM
from shipguide.guidance.voyage.route import Route
from shipguide.sea.forecast import Forecast
from shipguide.store.voyage import Draft
from shipguide.watch.state import OwnShip

if TYPE_CHECKING:
    from shipguide.guidance.ballast.study import Ballast
    from shipguide.guidance.routing.planner import Routing


@dataclass(frozen=True)
class Work:
    """How far a job has come."""

    percent: int = 0
    doing: str = "Starting"


@dataclass(frozen=True)
class BallastState:
    """The voyage at other GMs, so far."""

    found: "Ballast | None" = None
    work: Work | None = None
    message: str = ""  # why there is nothing, or no more
    usual_range_m: tuple[float, float] | None = None  # for an end that is not typed


@dataclass(frozen=True)
class VoyageState:
    """Everything in it belongs to the inputs, the files and the clock as they stand, and is None until it is known."""

    draft: Draft = field(default_factory=Draft)
    route: Route | None = None  # as it is judged: from her position, or else whole
    route_names: tuple[str, ...] = ()  # all in its file
    forecast: Forecast | None = None
    voyage: Voyage | None = None
    message: str = ""  # why there is no voyage
    error: Exception | None = None
    checking: Work | None = None
    scanned: Voyage | None = None  # one with later departures, which stay true while only the departure changes
    kept: Mapping[str, Voyage | str] = field(default_factory=dict)  # by letter; a text says why one has no result
    routing: "Routing | None" = None
    searching: Work | None = None
    search_message: str = ""  # why there is no found route, if one was asked for
    polar: Advice | str = ""  # of the step that is looked at; a text says why there is none
    minute: datetime = field(default_factory=lambda: datetime.now(UTC))
    whole_route: Route | None = None
    own_ship: OwnShip | None = None
    is_under_way: bool = False  # on the route
    ballast: BallastState = field(default_factory=BallastState)

    @property
    def is_from_her_position(self) -> bool:
        return self.route is not self.whole_route

    @property
    def astern(self) -> Route | None:
        """What she has sailed of the route, if the voyage starts at her position."""
        if not (self.is_from_her_position and self.whole_route and self.route):
            return None
        *passed, towards = self.whole_route.waypoints[: len(self.whole_route.waypoints) - len(self.route.waypoints) + 2]
        here = self.route.waypoints[0]
        return Route("", (*passed, replace(towards, lat=here.lat, lon=here.lon)))

    @property
    def start(self) -> str:
        """Where the voyage is judged from, in words, if her position is known."""
        if self.own_ship and self.is_from_her_position:
            return f"From her position ({self.own_ship.words})."
        if self.own_ship and self.route and self.route.legs:
            away = f"The whole route: she is not under way within {ON_ROUTE_NM:g} NM of it."
            return "The whole route, NOT from where she is now." if self.is_under_way else away
        return ""

    def others(self, *, with_kept: bool = True) -> dict[str, Voyage]:
        """The judged passages beside the planned one, by name."""
        found = {"found": self.routing.found, "later": self.routing.later} if self.routing else {}
        return {
            name: each
            for name, each in {**(self.kept if with_kept else {}), **found}.items()
            if isinstance(each, Voyage)
        }

    @property
    def banner(self) -> tuple[str, str, str]:
        """The tone, the word and the sentences."""
        if (voyage := self.voyage) is None:
            return ("fault", "NO RESULT", self.message) if self.error else ("unknown", "", self.message)
        hindcast = wording.age(voyage.passage, voyage.checked, is_hindcast=True) * voyage.is_hindcast
        parts = self.start, wording.summary(voyage.passage), _age(voyage, self.minute), hindcast
        return tone_of_voyage(voyage, self.minute), wording.heading(voyage.passage), " ".join(filter(None, parts))


def tone_of_voyage(voyage: Voyage, now: datetime) -> str:
    """Its verdict, or "caution" for an acceptable one in an ageing forecast, which does not get the tick."""
    return "caution" if voyage.passage.verdict == "acceptable" and _age(voyage, now) else voyage.passage.verdict


def _age(voyage: Voyage, now: datetime) -> str:
    """A passage that has ended needs no newer forecast."""
    return wording.age(voyage.passage, now, is_hindcast=False) if voyage.passage.steps[-1].time > now else ""
