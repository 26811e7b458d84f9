"""`shipguide voyage`."""

from __future__ import annotations

from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from shipguide.base.errors import InputError
from shipguide.cli import options, output
from shipguide.cli.forecast import Time, missing_period_and_direction, position, suggesting_figures
from shipguide.cli.values import OUTPUT_FILE
from shipguide.cli.window import loading_qt

if TYPE_CHECKING:
    from shipguide.guidance.question import Rules

_FILE = click.Path(path_type=Path)


@click.command(epilog=options.SHIP_HELP)
@options.condition
@click.argument("more_forecasts", type=_FILE, nargs=-1, metavar="")
@click.option("--route", "route_file", type=_FILE, metavar="FILE", required=True, help="RTZ, RTZP, GPX, CSV or xlsx.")
@options.route_name
@position
@click.option(
    "--forecast", "forecasts", type=_FILE, metavar="FILE...", multiple=True, required=True, help="One or more."
)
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
@click.option("--csv", "csv_file", type=OUTPUT_FILE, metavar="FILE", help="Also write the steps into this file.")
@click.option("--pdf", type=OUTPUT_FILE, metavar="FILE", help="Also write a report for the ship. Needs no display.")
@options.passage_rules
@options.as_json
def voyage(
    rules: Rules,
    more_forecasts: tuple[Path, ...],
    route_file: Path,
    route_name: str | None,
    position: tuple[float, float] | None,
    forecasts: tuple[Path, ...],
    depart: datetime | None,
    no_remedies: bool,
    csv_file: Path | None,
    pdf: Path | None,
    database: Path | None,
    seed: int,
    threads: int | None,
    as_json: bool,
    period: float | None = None,
    direction: float | None = None,
    **figures: float | None,
) -> None:
    """Check a whole passage against the forecast, with remedies and other departures.

    The exit status is 0 whatever the verdict. To try it on made-up files:

    \b
      shipguide voyage c11 --route example --forecast example
    """
    from shipguide.api import Advisor
    from shipguide.cli.voyage_text import voyage_text
    from shipguide.formats.forecasts import read_forecasts
    from shipguide.formats.results.voyage_files import (
        EXAMPLE_FORECAST,
        EXAMPLE_ROUTE,
        or_example,
        voyage_document,
        write_steps,
    )
    from shipguide.formats.routes import read_route
    from shipguide.guidance.voyage.plan import Plan, check_voyage
    from shipguide.guidance.voyage.rest_of_route import route_from

    route_file = or_example(route_file, EXAMPLE_ROUTE)
    files = [or_example(each, EXAMPLE_FORECAST) for each in (*forecasts, *more_forecasts)]
    for target in filter(None, (csv_file, pdf)):
        if target.resolve() in [each.resolve() for each in (route_file, *files)]:
            raise InputError(f"{target}: is one of the inputs, and would be overwritten; choose another name")
    given: dict[str, Any] = {name: value for name, value in figures.items() if value is not None}
    route = read_route(route_file, route_name)
    route = route_from(route, position, depart or datetime.now(UTC)) if position else route
    plan = Plan(route, depart, find_remedies=not no_remedies, **given)
    if pdf:
        with loading_qt():
            from shipguide.gui.reports.voyage import save_voyage
    advisor = Advisor(seed=seed, threads=threads, database=database)
    with output.progress("Checking the voyage") as advance, suggesting_figures():
        for progress in check_voyage(rules, plan, read_forecasts(files, period, direction), advisor):
            advance(progress.share)
    checked = progress.voyage
    assert checked is not None
    if csv_file:
        write_steps(checked, csv_file)
    if pdf:
        save_voyage(checked, files, pdf)
    output.warn(checked.warnings)
    if as_json:
        output.show_json({**voyage_document(checked), "forecasts": list(map(str, files)), "seed": seed})
    else:
        output.show(voyage_text(checked))
