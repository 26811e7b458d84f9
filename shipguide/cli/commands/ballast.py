"""`shipguide ballast`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

from shipguide.cli import options, output
from shipguide.cli.forecast import suggesting_figures
from shipguide.cli.passage import Asked, passage
from shipguide.cli.values import Numbers
from shipguide.cli.window import loading_qt

if TYPE_CHECKING:
    from shipguide.guidance.question import Rules


@click.command(epilog=options.SHIP_HELP)
@options.condition
@click.option(
    "--gm-range",
    type=Numbers("LOW,HIGH: two numbers such as 1.5,3.5, in metres", count=2),
    metavar="LOW,HIGH",
    help="The fluid GMs that she can reach.  [default: a fortieth of her breadth either side of the present one]",
)
@passage
@options.passage_rules
@options.as_json
def ballast(
    rules: Rules,
    gm_range: tuple[float, float] | None,
    asked: Asked,
    database: Path | None,
    seed: int,
    threads: int | None,
    as_json: bool,
) -> None:
    """Find the GM that suits a passage, of up to eight that she can reach.

    Course and speed stay as planned. The loading computer must confirm any change. To try it on made-up files:

    \b
      shipguide ballast c11 --route example --forecast example
    """
    from shipguide.api import Advisor
    from shipguide.cli.voyage_text import ballast_text
    from shipguide.formats.results.ballast_files import ballast_document, write_options
    from shipguide.guidance.ballast import wording
    from shipguide.guidance.ballast.study import study_ballast

    if asked.pdf:
        with loading_qt():
            from shipguide.gui.reports.voyage import save_ballast
    advisor = Advisor(seed=seed, threads=threads, database=database)
    with output.progress("Trying GMs") as advance, suggesting_figures():
        forecast = asked.read_forecast()
        for trying in study_ballast(rules, asked.plan, forecast, advisor, gm_range or (None, None), seed=seed):
            advance(trying.share)
    found = trying.ballast
    if asked.csv_file:
        write_options(found, asked.csv_file)
    if asked.pdf:
        save_ballast(found, asked.forecast_files, asked.pdf)
    output.warn(wording.warnings(found))
    if as_json:
        output.show_json({**ballast_document(found), "forecasts": list(map(str, asked.forecast_files)), "seed": seed})
    else:
        output.show(ballast_text(found))
