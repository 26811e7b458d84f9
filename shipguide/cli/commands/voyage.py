"""`shipguide voyage`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

from shipguide.cli import options, output
from shipguide.cli.forecast import suggesting_figures
from shipguide.cli.passage import Asked, passage
from shipguide.cli.window import loading_qt

if TYPE_CHECKING:
    from shipguide.guidance.question import Rules


@click.command(epilog=options.SHIP_HELP)
@options.condition
@passage
@options.passage_rules
@options.as_json
def voyage(rules: Rules, asked: Asked, database: Path | None, seed: int, threads: int | None, as_json: bool) -> None:
    """Check a whole passage against the forecast, with remedies and other departures.

    The exit status is 0 whatever the verdict. To try it on made-up files:

    \b
      shipguide voyage c11 --route example --forecast example
    """
    from shipguide.api import Advisor
    from shipguide.cli.voyage_text import voyage_text
    from shipguide.formats.results.voyage_files import voyage_document, write_steps
    from shipguide.guidance.voyage.plan import check_voyage

    if asked.pdf:
        with loading_qt():
            from shipguide.gui.reports.voyage import save_voyage
    advisor = Advisor(seed=seed, threads=threads, database=database)
    with output.progress("Checking the voyage") as advance, suggesting_figures():
        for progress in check_voyage(rules, asked.plan, asked.read_forecast(), advisor):
            advance(progress.share)
    checked = progress.voyage
    assert checked is not None
    if asked.csv_file:
        write_steps(checked, asked.csv_file)
    if asked.pdf:
        save_voyage(checked, asked.forecast_files, asked.pdf)
    output.warn(checked.warnings)
    if as_json:
        output.show_json({**voyage_document(checked), "forecasts": list(map(str, asked.forecast_files)), "seed": seed})
    else:
        output.show(voyage_text(checked))
