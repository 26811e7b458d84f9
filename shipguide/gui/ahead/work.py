"""What the look-out's worker threads do. The readers and the engine are slow to import, so they are imported there."""

from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from shipguide.base.angles import turn_deg
from shipguide.base.errors import InputError
from shipguide.gui.advice.worker import Question
from shipguide.guidance.advice import Advice, Cell, Places, Situation
from shipguide.guidance.voyage.route import Position, Route
from shipguide.sea.forecast import Forecast, Reading
from shipguide.ship.condition import Condition

if TYPE_CHECKING:
    from shipguide.guidance.verdicts import Verdicts
    from shipguide.guidance.voyage.judging import Counsel
    from shipguide.guidance.voyage.outlook import Outlook

ON_TRACK_DEG = 15.0  # steering further off the route's course than this, she is not following it

Cancelled = Callable[[], bool]


class Source(NamedTuple):
    """A forecast, and the reading of it that the user chose, with whatever they entered that the files lack."""

    forecast: Forecast
    chosen: Reading | None = None

    def completed(self) -> Forecast:
        from shipguide.sea.sampling import for_passage

        chosen = self.chosen
        if chosen is None or not self.forecast.at(chosen.lat, chosen.lon, chosen.time).missing:
            return self.forecast
        return _Completed(self.forecast if chosen.lat is None else for_passage(self.forecast), chosen)


class Sketch(NamedTuple):
    """The track and its seas, before anything is judged."""

    outlook: "Outlook"


class _Completed(Forecast):
    def __init__(self, forecast: Forecast, chosen: Reading) -> None:
        self._forecast, self._chosen, self.origin, self.times = forecast, chosen, forecast.origin, forecast.times

    def at(self, lat: float | None = None, lon: float | None = None, time: datetime | None = None) -> Reading:
        """A height is never carried to another time."""
        return self._forecast.at(lat, lon, time).completed(None, self._chosen.tp_s, self._chosen.from_deg)


class _NoJudge:
    """Leaves everything unknown, at once."""

    def verdicts(self, situation: Situation, places: Places, **_: Any) -> Iterator["Verdicts"]:
        from shipguide.guidance.verdicts import Verdicts

        yield Verdicts(tuple(Cell(*place) for place in places), 0.0, "", "", (), 1.0)

    def answers(self, situation: Situation, **_: Any) -> Iterator[Advice]:
        return iter(())


class _Unconfirmed:
    """The database's own verdicts, which take no simulation."""

    def __init__(self, advisor: "Counsel") -> None:
        self.verdicts, self._advisor = advisor.verdicts, advisor

    def answers(self, situation: Situation, **options: Any) -> Iterator[Advice]:
        yield next(advice for advice in self._advisor.answers(situation, **options) if advice.progress >= 1.0)


def reopened(files: Sequence[Path], cancelled: Cancelled) -> Generator[Forecast, None, None]:
    from shipguide.formats.forecasts import read_forecasts

    yield read_forecasts(files)


def last_route(cancelled: Cancelled) -> Generator[Route, None, None]:
    """The one that the Voyage tab comes back with, if it has any."""
    from shipguide.store.voyage import load_draft, voyage_file

    if (draft := load_draft(voyage_file())) is None:
        raise InputError("The stored voyage cannot be read, and is set aside.")
    route = draft.edited
    if route is None and draft.route_file is not None:
        from shipguide.formats.routes import read_route

        route = read_route(draft.route_file, str(draft.route_number))
    if route is not None and route.legs:
        yield route


def present_sea(source: Source, position: Position | None, cancelled: Cancelled) -> Generator[Reading, None, None]:
    lat, lon = position or (None, None)
    reading = source.completed().present(lat, lon, datetime.now(UTC))
    if withheld := reading.sea.withheld:
        raise InputError(withheld)
    yield reading


def outlooks(
    advisor: Callable[[], "Counsel"],
    condition: Condition,
    question: Question,
    source: Source,
    position: Position,
    route: Route | None,
    is_first: bool,
    cancelled: Cancelled,
) -> Generator["Sketch | Outlook", None, None]:
    """Confirming a storm's close hours takes a while, so the first for new inputs is also given from the database."""
    from shipguide.api import Advisor
    from shipguide.guidance.voyage.navigator import Rules
    from shipguide.guidance.voyage.outlook import Watch, look_ahead
    from shipguide.guidance.voyage.rest_of_route import rest_of_route

    course_deg, notes = question.course_deg or 0.0, tuple[str, ...]()
    legs = rest_of_route(route, position, course_deg, datetime.now(UTC))[0] if route else ()
    if route and legs and abs(turn_deg(course_deg, legs[0].at(0.0)[2])) > ON_TRACK_DEG:
        notes, route = (f"She is not steering along '{route.name}'. The outlook is for the present course.",), None
    rules, forecast = Rules.of(question.about(condition)), source.completed()
    watch = Watch(position, course_deg, question.speed_kn or 0.0, route=route)
    yield Sketch(next(look_ahead(rules, watch, forecast, _NoJudge(), cancelled)))
    judge, quick = advisor(), None
    if is_first and isinstance(judge, Advisor) and judge.is_prepared(condition):
        for quick in look_ahead(rules, watch, forecast, _Unconfirmed(judge), cancelled):
            yield replace(quick, notes=(*notes, *quick.notes))
    for outlook in look_ahead(rules, watch, forecast, judge, cancelled):
        if quick is None or outlook.changes is not None or _ends_sooner(outlook, quick):
            yield replace(outlook, notes=(*notes, *outlook.notes))


def _ends_sooner(outlook: "Outlook", other: "Outlook") -> bool:
    until, others = outlook.acceptable_until, other.acceptable_until
    return others is not None and (until is None or until < others)
