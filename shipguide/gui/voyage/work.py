"""What the tab's worker threads do. The readers and the engine are slow to import, so they are imported there."""

from __future__ import annotations

from collections.abc import Callable, Generator
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING

from shipguide.gui.warming import Warmer
from shipguide.guidance.advice import Advice, Situation
from shipguide.guidance.voyage.navigator import Rules
from shipguide.guidance.voyage.plan import USUAL_SCAN_H, Plan, Progress, Voyage, check_voyage
from shipguide.guidance.voyage.route import Route
from shipguide.sea.coast import land_rings
from shipguide.sea.forecast import CURRENT_WITHIN, Forecast

if TYPE_CHECKING:
    from shipguide.api import Advisor

Cancelled = Callable[[], bool]


@dataclass(frozen=True)
class Request:
    """What the user has entered. `departure` is as typed; with none, the route's own applies, or else the present."""

    route_file: Path
    route_number: int = 1
    forecast_files: tuple[Path, ...] = ()
    departure: str = ""
    speed_kn: float | None = None
    scan: bool = False  # whatever the verdict, and even by simulation


@dataclass(frozen=True)
class Opened:
    """The route to check, among the names of all in its file."""

    route: Route
    names: tuple[str, ...]


class Worker:
    """Keeps its advisor and the last forecast between jobs. Use it from one thread."""

    def __init__(self, warmer: Warmer) -> None:
        self._warmer = warmer
        self._advisor: Advisor | None = None
        self._forecast: tuple[object, Forecast] | None = None

    def check(
        self, request: Request, rules: Rules | None, cancelled: Cancelled
    ) -> Generator[Opened | Progress, None, None]:
        from shipguide.formats.routes import read_route, read_routes
        from shipguide.formats.routes.values import departure_time

        route = read_route(request.route_file, str(request.route_number))
        land_rings()
        yield Opened(route, tuple(each.name for each in read_routes(request.route_file)))
        if rules is None or not request.forecast_files:
            return
        forecast, now = self._read(request.forecast_files), datetime.now(UTC)
        departure = departure_time(request.departure, "the departure") if request.departure else route.departure
        scan_h = USUAL_SCAN_H if request.scan else None
        if departure is None:
            first = next(iter(forecast.times), now)
            departure = first if now < first <= now + CURRENT_WITHIN else now.replace(second=0, microsecond=0)
        plan = Plan(route, departure, request.speed_kn, scan_h=scan_h)
        yield from check_voyage(rules, plan, forecast, self._adviser(), cancelled)

    def polar(self, situation: Situation, cancelled: Cancelled) -> Generator[Advice, None, None]:
        yield from self._adviser().answers(situation, cancelled=cancelled)

    def _adviser(self) -> Advisor:
        from shipguide.gui.advice.patient_advisor import PatientAdvisor

        self._advisor = self._advisor or PatientAdvisor(self._warmer)
        return self._advisor

    def _read(self, files: tuple[Path, ...]) -> Forecast:
        from shipguide.formats.forecasts import read_forecasts

        stamp = [(each, each.stat().st_mtime_ns if each.exists() else None) for each in files]
        if self._forecast is None or self._forecast[0] != stamp:
            self._forecast = stamp, read_forecasts(files)
        return self._forecast[1]


def export(voyage: Voyage, forecasts: tuple[Path, ...], kind: str, path: Path) -> Generator[Path, None, None]:
    """`kind` is "PDF", "CSV" or "JSON"."""
    from shipguide.formats.results.voyage_files import write_json, write_steps
    from shipguide.gui.reports.voyage import save_voyage

    if kind == "PDF":
        save_voyage(voyage, forecasts, path)
    else:
        (write_steps if kind == "CSV" else write_json)(voyage, path)
    yield path
