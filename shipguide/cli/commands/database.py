"""`shipguide database build`, `info` and `verify`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

from shipguide.base.errors import InputError
from shipguide.cli import options, output
from shipguide.cli.values import Numbers

if TYPE_CHECKING:
    from shipguide.ship.model import Ship
    from shipguide.store.database import RateDatabase

_FILE = click.argument("path", metavar="FILE", type=click.Path(path_type=Path))


@click.group()
def database() -> None:
    """Precomputed rates, from which a polar comes at once."""


@database.command(epilog=options.SHIP_HELP)
@click.argument("ship_names", metavar="SHIP...", nargs=-1, required=True)
@click.option("--loading", "loadings", metavar="NAME", multiple=True, help="May be repeated.  [default: all]")
@options.loading_changes
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="The file, or a folder for several ships.  [default: the user's folder, where advise finds it]",
)
@click.option(
    "--periods",
    type=Numbers("LOW,HIGH: two peak periods in seconds, such as 8,18", count=2),
    metavar="LOW,HIGH",
    help="Build only for seas of these peak periods.  [default: 2,30]",
)
@click.option("--scheduler", metavar="ADDRESS", help="Run on this dask.distributed cluster, and not on local threads.")
@options.seed
@options.threads
@options.as_json
def build(
    ship_names: tuple[str, ...],
    loadings: tuple[str, ...],
    out: Path | None,
    periods: tuple[float, float] | None,
    scheduler: str | None,
    seed: int,
    threads: int | None,
    as_json: bool,
    **changes: float | None,
) -> None:
    """Simulate each loading in many random seas, and store what answers for any sea.

    What the file already holds is kept: run it again to finish an interrupted build, or to add a loading.
    """
    from shipguide.cli.database_report import database_document, database_text
    from shipguide.formats.ship.file import read_ship
    from shipguide.sea.waves import TP_RANGE_S
    from shipguide.ship.condition import Condition
    from shipguide.store import build as building
    from shipguide.store.cluster import on_cluster
    from shipguide.store.database import read_database
    from shipguide.store.library import file_name

    runner = on_cluster(scheduler) if scheduler else building.on_threads(threads)
    periods_s = periods or TP_RANGE_S
    is_changed = any(value is not None for value in changes.values())
    fleet = []
    for ship in map(read_ship, ship_names):
        chosen = [ship.loading(name) for name in loadings] or ship.loadings[: 1 if is_changed else None]
        fleet.append([Condition(ship, loading).changed(**changes) for loading in chosen])
    in_folder = out is not None and (out.is_dir() or len(fleet) > 1)
    if out is not None and len(fleet) > 1 and not out.is_dir() and (out.suffix or out.exists()):
        raise InputError(f"--out {out}: each ship has a database of its own, so for several ships name a folder")
    paths, jobs = [], []
    for conditions in fleet:
        path = out / file_name(conditions[0].ship) if out and in_folder else out
        path, more = building.plan(conditions, path, seed=seed, periods_s=periods_s, threads=threads)
        paths.append(path)
        jobs += more
    with output.long_progress("Building") as advance:
        for share in building.build(jobs, runner) if jobs else ():
            advance(share)
    databases = [read_database(path) for path in dict.fromkeys(paths)]
    if as_json:
        output.show_json({"blocks_built": len(jobs), "databases": [database_document(each) for each in databases]})
    else:
        output.show("\n\n".join(map(database_text, databases)))


@database.command("list")
@options.as_json
def list_(as_json: bool) -> None:
    """The user's databases and the shipped ones, and whether each can answer."""
    from shipguide.cli.database_report import listing
    from shipguide.store.library import stored_files

    rows = [listing(path) for path in stored_files()]
    if as_json:
        output.show_json({"databases": rows})
    else:
        output.show("\n\n".join(output.figures({"File": row["file"], "State": row["state"]}) for row in rows))


@database.command()
@_FILE
@options.as_json
def info(path: Path, as_json: bool) -> None:
    """What a database holds."""
    from shipguide.cli.database_report import database_document, database_text, database_warnings
    from shipguide.store.database import read_database

    found = read_database(path)
    warnings = database_warnings(found)
    output.warn(warnings)
    if as_json:
        output.show_json(database_document(found) | {"warnings": warnings})
    else:
        output.show(database_text(found))


@database.command()
@_FILE
@click.option("--ship", "ship_name", metavar="SHIP", help="The ship it must belong to.  [default: an example]")
@options.as_json
def verify(path: Path, ship_name: str | None, as_json: bool) -> None:
    """Check that a database is whole, complete and of the current model.

    With its ship, a sample of each loading is also simulated again. The exit status is 2 if anything is wrong.
    """
    from shipguide.cli.database_report import database_document, errors_text
    from shipguide.formats.ship.file import read_ship
    from shipguide.store.database import read_database
    from shipguide.store.verify import verify as check

    found = read_database(path)
    with output.progress("Checking", measured=False):
        reruns = check(found, read_ship(ship_name) if ship_name else _example_of(found))
    if as_json:
        output.show_json({**database_document(found), "ok": True, "simulated_again": [vars(rerun) for rerun in reruns]})
        return
    lines = [
        f"'{each.loading}': {each.cells} seas simulated again differ by {100 * each.mean_difference:.1f} % on average."
        for each in reruns
    ]
    hint = ["Give --ship to compare a sample with a new simulation."]
    output.show(f"{path}: whole, complete and of the current model.", *(lines or hint), errors_text(found))


def _example_of(found: RateDatabase) -> Ship | None:
    from shipguide.formats.ship.file import example_names, read_ship
    from shipguide.guidance.identity import ship_fingerprint

    return next((ship for ship in map(read_ship, example_names()) if ship_fingerprint(ship) == found.fingerprint), None)
