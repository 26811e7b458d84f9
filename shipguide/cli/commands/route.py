"""`shipguide route`."""

from __future__ import annotations

import atexit
import gc
import math
import textwrap
from collections.abc import Callable
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

import click

from shipguide.base.errors import InputError
from shipguide.cli import options, output, stored
from shipguide.cli.forecast import PLACE, Time, missing_period_and_direction, position, suggesting_figures
from shipguide.cli.passage import forecast_files
from shipguide.cli.values import OUTPUT_FILE, Numbers

if TYPE_CHECKING:
    from shipguide.guidance.question import Rules
    from shipguide.guidance.routing.request import Routing
    from shipguide.guidance.routing.waters import ClosedArea
    from shipguide.sea.forecast import Forecast

_FILE = click.Path(path_type=Path)
_AREA = Numbers("a file, a name, LAT,LON,NM for a circle, or SOUTH,NORTH,WEST,EAST for a box")


@click.command(epilog=options.SHIP_HELP)
@options.condition
@click.argument("more_forecasts", type=_FILE, nargs=-1, metavar="")
@click.option("--from", "start", type=PLACE, metavar="LAT,LON", help="The start.  [default: the planned route's]")
@click.option("--to", "end", type=PLACE, metavar="LAT,LON", help="The destination.  [default: the planned route's]")
@click.option(
    "--route",
    "route_file",
    type=_FILE,
    metavar="FILE",
    help="A planned route, to improve on.",
)
@options.route_name
@position
@forecast_files
@missing_period_and_direction
@click.option("--depart", type=Time(), metavar="ISO", help="In UTC unless it says.  [default: the planned route's]")
@options.number("--speed", "speed_kn", "KN", "The highest speed to plan with.  [default: the planned route's]")
@click.option("--arrive", type=Time(), metavar="ISO", help="Find the gentlest speeds that arrive by then.")
@options.number("--clearance", "clearance_nm", "NM", "From land.  [default: 5; less only in narrows]")
@options.number("--pilotage", "pilotage_nm", "NM", "So near either end, the clearance is waived.  [default: 30]")
@click.option(
    "--closed",
    metavar="AREA",
    multiple=True,
    help="Keep out of a canal or strait by its name, LAT,LON,NM (a circle), SOUTH,NORTH,WEST,EAST (a box), or the "
    "corners in a route file.",
)
@click.option("--polar-waters", is_flag=True, help="Allow polar waters, and those where ice is usual.")
@options.number(
    "--scan", "scan_h", "HOURS", "If nothing is safe, try departures so much later.  [default: 48; 0 with --position]"
)
@options.number("--step", "step_h", "HOURS", "Time between the steps in the JSON, 0.25 to 6.  [default: 3]")
@click.option(
    "--out", type=OUTPUT_FILE, metavar="FILE", multiple=True, help="Write it as .rtz or .gpx. Repeat for both."
)
@click.option(
    "--rtz-version", type=click.Choice(["1.0", "1.2"]), help="Of an RTZ.  [default: the planned route's, or else 1.2]"
)
@options.passage_rules
@options.as_json
def route(
    rules: Rules,
    more_forecasts: tuple[Path, ...],
    start: tuple[float, float] | None,
    end: tuple[float, float] | None,
    route_file: Path | None,
    route_name: str | None,
    position: tuple[float, float] | None,
    forecasts: tuple[Path, ...],
    period: float | None,
    direction: float | None,
    depart: datetime | None,
    speed_kn: float | None,
    arrive: datetime | None,
    closed: tuple[str, ...],
    polar_waters: bool,
    out: tuple[Path, ...],
    rtz_version: str | None,
    database: Path | None,
    seed: int,
    threads: int | None,
    as_json: bool,
    **figures: float | None,
) -> None:
    """Find the quickest passage on which every moment is acceptable, with course and speed both free.

    It knows no depths or traffic schemes: check the route in the ECDIS. The exit status is 0 whatever the verdict.
    To try it on made-up files:

    \b
      shipguide route c11 --route example --forecast example --speed 20
    """
    _collect_seldom()
    from shipguide.api import Advisor
    from shipguide.base.workers import parallel_map
    from shipguide.formats.forecasts import read_forecasts
    from shipguide.formats.results.routing_json import routing_document
    from shipguide.formats.results.voyage_files import EXAMPLE_FORECAST, EXAMPLE_ROUTE, or_example
    from shipguide.formats.routes import read_route
    from shipguide.formats.routes.writer import format_for, write_route
    from shipguide.guidance.routing import wording
    from shipguide.guidance.routing.planner import Request, find_route, loads_for
    from shipguide.guidance.voyage.rest_of_route import route_from

    files = [or_example(each, EXAMPLE_FORECAST) for each in (*forecasts, *more_forecasts)]
    route_file = route_file and or_example(route_file, EXAMPLE_ROUTE)
    for target in out:
        format_for(target)
        if target.resolve() in [Path(each).resolve() for each in (route_file, *files, *closed) if each]:
            raise InputError(f"{target}: is one of the inputs, and would be overwritten; choose another name")
    planned = read_route(route_file, route_name) if route_file else None
    if position and start:
        raise click.UsageError("Give --from or --position, not both.", click.get_current_context())
    if position:  # she may have left the planned route far behind, and cannot put off her departure
        start, depart, figures["scan_h"] = position, depart or datetime.now(UTC), figures["scan_h"] or 0.0
        planned = planned and route_from(planned, position, depart, within_nm=math.inf)
    if planned:
        start, end, depart = start or planned.legs[0].start, end or planned.legs[-1].end, depart or planned.departure
        speed_kn = max(leg.speed_kn or 0.0 for leg in planned.legs) or None if speed_kn is None else speed_kn
    if start is None or end is None or depart is None or speed_kn is None:
        given = {"--from": start, "--to": end, "--depart": depart, "--speed": speed_kn}
        missing = " and ".join(f"'{flag}'" for flag, value in given.items() if value is None)
        raise click.UsageError(f"Missing option {missing}.", click.get_current_context())
    areas = tuple(area for text in closed for area in _closed_areas(text))
    more: dict[str, Any] = {name: value for name, value in figures.items() if value is not None}
    request = Request(
        start, end, depart, speed_kn, arrive, closed=areas, planned=planned, polar_waters=polar_waters, **more
    )
    advisor = Advisor(seed=seed, threads=threads, database=database)
    tasks: list[Callable[[], object]] = [partial(read_forecasts, files, period, direction), *loads_for(rules, advisor)]
    forecast = cast("Forecast", parallel_map(lambda task: task(), tasks, threads)[0])
    stored.entries(options.vouched_for([rules.condition], False), database, seed, threads)
    with output.progress("Finding the route") as advance, suggesting_figures():
        for progress in find_route(rules, request, forecast, advisor):
            advance(progress.share)
    routing = progress.routing
    assert routing is not None
    for target in out:
        write_route(routing.route, target, wording.remark(routing.found), rtz_version)
    output.warn(routing.warnings)
    if as_json:
        output.show_json({**routing_document(routing), "forecasts": list(map(str, files)), "seed": seed})
    else:
        output.show(_text(routing))


def _collect_seldom() -> None:
    """A routing makes a great many objects and few cycles, and to look for those takes a fifteenth of its time."""
    click.get_current_context().call_on_close(partial(gc.set_threshold, *gc.get_threshold()))
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)


def _closed_areas(text: str) -> list[ClosedArea]:
    from shipguide.formats.routes import read_routes
    from shipguide.guidance.routing.waters import ClosedArea

    try:
        if Path(text).suffix[1:2].isalpha() or Path(text).is_file():
            outlines = read_routes(Path(text))
            return [ClosedArea(tuple((at.lat, at.lon) for at in each.waypoints), each.name) for each in outlines]
        if not any(each.isdigit() for each in text):
            return [ClosedArea.named(text)]
        match _AREA.convert(text, None, click.get_current_context()):
            case (lat, lon, radius_nm):
                return [ClosedArea.circle(lat, lon, radius_nm, text)]
            case (south, north, west, east):
                return [ClosedArea.box(south, north, west, east, text)]
        raise InputError(f"is not {_AREA.form}")
    except InputError as error:
        raise InputError(f"--closed {text}: {str(error).removeprefix(f'{text}: ')}") from error


def _text(routing: Routing) -> str:
    from shipguide.cli.voyage_text import WIDTH
    from shipguide.guidance.routing import wording
    from shipguide.guidance.wording import DISCLAIMER

    lines = [*wording.findings(routing), wording.headline(routing), wording.CAVEAT, DISCLAIMER]
    if routing.later:
        lines.insert(
            -3, f"For that route, run it again with --depart {routing.later.passage.departure:%Y-%m-%dT%H:%M}."
        )
    parts = (
        output.figures(wording.facts(routing)),
        output.table(wording.WAYPOINT_HEADINGS, wording.waypoint_rows(routing.found)),
        output.table(wording.COMPARISON_HEADINGS, wording.comparison_rows(routing)),
        "\n".join(textwrap.fill(line, WIDTH, subsequent_indent="  ") for line in lines),
    )
    return "\n\n".join(parts)
