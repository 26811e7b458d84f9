"""The flags that name a passage, which `voyage` and `ballast` share. `route` has the same `--forecast`."""

from __future__ import annotations

from collections.abc import Callable
from datetime import UTC, datetime
from functools import partial, wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import click

from shipguide.base.errors import InputError
from shipguide.cli import options
from shipguide.cli.forecast import Time, getting_ready, missing_period_and_direction, position
from shipguide.cli.values import OUTPUT_FILE

if TYPE_CHECKING:
    from shipguide.guidance.voyage.plan import Plan
    from shipguide.sea.forecast import Forecast

_FILE = click.Path(path_type=Path)
_OF_THE_PLAN = ("speed_kn", "step_h", "pilotage_nm", "scan_h", "scan_every_h")

forecast_files = click.option(
    "--forecast",
    "forecasts",
    callback=getting_ready,
    type=_FILE,
    metavar="FILE...",
    multiple=True,
    required=True,
    help="One or more.",
)


class Asked(NamedTuple):
    """A passage, its forecast, and the files that are to be written."""

    plan: Plan
    forecast_files: list[Path]
    read_forecast: Callable[[], Forecast]
    csv_file: Path | None
    pdf: Path | None


def passage(command: options.Function) -> options.Function:
    """Passed as `asked`. It goes below `options.condition`."""

    @click.argument("more_forecasts", type=_FILE, nargs=-1, metavar="")
    @click.option(
        "--route", "route_file", type=_FILE, metavar="FILE", required=True, help="RTZ, GPX, KML, CSV or the like."
    )
    @options.route_name
    @position
    @forecast_files
    @missing_period_and_direction
    @click.option(
        "--depart",
        type=Time(),
        metavar="ISO",
        help="Such as 2026-01-10T06:00, in UTC unless it says.  [default: the route's]",
    )
    @options.number("--speed", "speed_kn", "KN", "Speed through the water.  [default: the route's own speeds]")
    @options.number("--step", "step_h", "HOURS", "Time between listed steps, 0.25 to 6; all is judged.  [default: 3]")
    @options.number(
        "--pilotage", "pilotage_nm", "NM", "So near either end, land in the forecast is not judged.  [default: 0]"
    )
    @options.number("--scan", "scan_h", "HOURS", "Also try departures up to so much later, such as 48.")
    @options.number("--scan-every", "scan_every_h", "HOURS", "Time between those departures.  [default: 6]")
    @click.option("--no-remedies", is_flag=True, help="Do not look for changes of speed and course.")
    @click.option("--csv", "csv_file", type=OUTPUT_FILE, metavar="FILE", help="Also write the table into this file.")
    @click.option("--pdf", type=OUTPUT_FILE, metavar="FILE", help="Also write a report for the ship. Needs no display.")
    @wraps(command)
    def with_passage(
        more_forecasts: tuple[Path, ...],
        route_file: Path,
        route_name: str | None,
        position: tuple[float, float] | None,
        forecasts: tuple[Path, ...],
        depart: datetime | None,
        no_remedies: bool,
        csv_file: Path | None,
        pdf: Path | None,
        period: float | None = None,
        direction: float | None = None,
        **rest: Any,
    ) -> None:
        from shipguide.formats.forecasts import read_forecasts
        from shipguide.formats.results.voyage_files import EXAMPLE_FORECAST, EXAMPLE_ROUTE, or_example
        from shipguide.formats.routes import read_route
        from shipguide.guidance.voyage.plan import Plan
        from shipguide.guidance.voyage.rest_of_route import route_from

        route_file = or_example(route_file, EXAMPLE_ROUTE)
        files = [or_example(each, EXAMPLE_FORECAST) for each in (*forecasts, *more_forecasts)]
        for target in filter(None, (csv_file, pdf)):
            if target.resolve() in [each.resolve() for each in (route_file, *files)]:
                raise InputError(f"{target}: is one of the inputs, and would be overwritten; choose another name")
        given = {name: value for name in _OF_THE_PLAN if (value := rest.pop(name)) is not None}
        route = read_route(route_file, route_name)
        route = route_from(route, position, depart or datetime.now(UTC)) if position else route
        plan = Plan(route, depart, find_remedies=not no_remedies, **given)
        command(asked=Asked(plan, files, partial(read_forecasts, files, period, direction), csv_file, pdf), **rest)

    return with_passage
