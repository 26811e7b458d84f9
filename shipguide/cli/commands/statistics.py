"""`shipguide statistics` and `shipguide examine`."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from shipguide.base.errors import InputError
from shipguide.cli import options, output
from shipguide.cli.values import NUMBER, OUTPUT_FILE
from shipguide.cli.window import loading_qt

if TYPE_CHECKING:
    from shipguide.assessment.roll_study import RollStudy
    from shipguide.sea.waves import Sea
    from shipguide.ship.condition import Condition

_LEVEL_HELP = (
    "An event is an upcrossing of this roll angle, from zero and on one side only. A negative one is passed downward."
)
_BOTH_SIDES = click.option(
    "--both-sides", is_flag=True, help="Count crossings of |roll| instead, as a roll limit does."
)
_DURATION = options.number(
    "--duration", "duration_s", "S", "Take maxima over this time.  [default: up to three hours, to suit the records]"
)
_PNG = click.option("--png", type=OUTPUT_FILE, metavar="FILE", help="Also draw the plots. It needs no display.")


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=click.Path(path_type=Path))
@options.number("--level", "level_deg", "DEG", _LEVEL_HELP, required=True)
@_BOTH_SIDES
@click.option("--column", metavar="NAME", help="The heading or number of the roll column.  [default: guessed]")
@click.option("--time-column", metavar="NAME", help="Likewise, of the time column.")
@click.option("--radians/--degrees", default=None, help="The file's unit. The level stays in degrees.")
@options.number("--rate", "rate_hz", "HZ", "Samples per second, where there is no time column.  [default: 1]")
@options.number("--skip", "skip_s", "S", "Settling time at the start of each record, as in a simulation from rest.")
@options.number("--split", "split_s", "S", "Cut long records into runs of this length, each with its own first event.")
@_DURATION
@click.option("--twin", is_flag=True, help="Also analyse a Gaussian process with the same spectrum.")
@click.option("--twin-out", type=OUTPUT_FILE, metavar="FILE", help="Write that linear twin as CSV.")
@_PNG
@options.seed
@options.as_json
def statistics(
    files: tuple[Path, ...],
    level_deg: float,
    both_sides: bool,
    skip_s: float | None,
    duration_s: float | None,
    twin: bool,
    twin_out: Path | None,
    png: Path | None,
    seed: int,
    as_json: bool,
    **reading: Any,
) -> None:
    """Statistics of measured or simulated roll records, beside Gaussian theory.

    A FILE is CSV, xlsx or columns of text, with one record or many. All must be of one sea, course and loading.
    """
    from shipguide.assessment.roll_study import roll_level, study_roll
    from shipguide.formats.records.roll_files import RollFiles, write_records
    from shipguide.statistics.process.twin import linear_twin

    level = roll_level(level_deg, both_sides)
    for written in (png, twin_out):
        if written and written.resolve() in {path.resolve() for path in files}:
            raise InputError(f"{written}: is one of the records, and would be overwritten")
    with output.progress("Analysing") as advance:
        source = RollFiles(files, skip_s=skip_s or 0.0, **reading)
        try:
            study = study_roll(
                source,
                level,
                duration_s=duration_s,
                twin=twin,
                seed=seed,
                warnings=source.warnings,
                expected_records=source.records,
                on_progress=advance,
            )
        except InputError as error:
            raise InputError(f"{source.name}: {error}") from error
    if twin_out:
        write_records(twin_out, linear_twin(study.roll.survey, seed))
    _report(study, {"Records": source.name}, {"files": list(map(str, files)), "seed": seed} if as_json else None, png)


@click.command(epilog=options.SHIP_HELP)
@options.waves
@options.condition
@options.course_and_speed(required=True)
@click.option("--runs", type=int, default=100, metavar="N", help="Independent runs.  [default: 100]")
@click.option("--hours", type=NUMBER, default=3.0, metavar="N", help="Of each run, once it has settled.  [default: 3]")
@options.number("--level", "level_deg", "DEG", f"{_LEVEL_HELP}  [default: the loading's roll limit, or 20]")
@_BOTH_SIDES
@_DURATION
@click.option("--twin/--no-twin", default=True, help="Also analyse a Gaussian process with the same spectrum.")
@_PNG
@options.seed
@options.threads
@options.as_json
def examine(
    condition: Condition,
    sea: Sea,
    course_deg: float,
    speed_kn: float,
    runs: int,
    hours: float,
    level_deg: float | None,
    both_sides: bool,
    duration_s: float | None,
    twin: bool,
    png: Path | None,
    seed: int,
    threads: int | None,
    as_json: bool,
) -> None:
    """Simulate roll records on one course and speed, and give their statistics.

    \b
    Wandji's study:
      shipguide examine c11 --sea 6,12.5,180 --course 0 --speed 0 --runs 1000 --level 20
    """
    from shipguide.assessment.roll_runs import SimulatedRuns, usual_level_deg
    from shipguide.assessment.roll_study import roll_level, study_roll
    from shipguide.cli.result_header import describe_run
    from shipguide.formats.results.condition_json import run_document

    level = roll_level(usual_level_deg(condition) if level_deg is None else level_deg, both_sides)
    with output.progress("Simulating") as advance:
        source = SimulatedRuns(condition, sea, course_deg, speed_kn, runs, hours, seed=seed, threads=threads)
        study = study_roll(
            source,
            level,
            duration_s=duration_s,
            twin=twin,
            seed=seed,
            warnings=sea.notes + source.warnings,
            expected_records=runs,
            on_progress=advance,
        )
    about = {**run_document(condition, sea, course_deg, speed_kn), "runs": runs, "hours": hours, "seed": seed}
    _report(study, describe_run(condition, sea, course_deg, speed_kn), about if as_json else None, png)


def _report(study: RollStudy, heading: dict[str, str], about: Mapping[str, object] | None, png: Path | None) -> None:
    """As JSON if there is `about`, which it starts with."""
    from shipguide.assessment import roll_wording
    from shipguide.formats.results.roll_study_json import study_document

    if png:
        with loading_qt():
            from shipguide.gui.charts.figure import save_png
            from shipguide.gui.charts.roll_sheet import StudySheet
        sheet = StudySheet(study, "; ".join(heading.values()))
        save_png(sheet, png, *sheet.size)
    output.warn(study.warnings)
    if about is not None:
        output.show_json({**about, **study_document(study)})
        return
    tables = [output.table(*table) for table in roll_wording.tables(study)]
    words = f"{roll_wording.headline(study)}.\n{roll_wording.summary(study)}"
    output.show("\n\n".join([output.figures(heading), words, *tables]))
