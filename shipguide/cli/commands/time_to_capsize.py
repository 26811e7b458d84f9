"""`shipguide time-to-capsize`."""

from pathlib import Path
from typing import Any

import click

from shipguide.base.errors import InputError
from shipguide.cli import options, output
from shipguide.cli.values import OUTPUT_FILE
from shipguide.cli.window import loading_qt


@click.command("time-to-capsize")
@click.argument("files", metavar="FILE...", nargs=-1, type=click.Path(path_type=Path))
@click.option("--example", is_flag=True, help="In place of FILE: 100 times drawn from the paper's fitted parameters.")
@options.number(
    "--t-max", "t_max_s", "S", "The length of a run. One that lasts so long survived.  [default: the longest]"
)
@click.option(
    "--criterion",
    metavar="NAME|DEG",
    help="For traces: solas (15°), ittc (30°), ittc-mean (a mean of 20° over 3 min), or an angle.  [default: ittc]",
)
@click.option("--persons", type=int, metavar="N", help="Persons on board, for the potential loss of life.")
@options.number("--flooding-probability", "probability", "P", "Of this damage, for the same.  [default: 1]")
@options.number("--evacuation-time", "evacuation_min", "MIN", "The longest allowed, for equation 14.  [default: 80]")
@click.option(
    "--evacuation-curve",
    "curve",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="In place of equation 14: columns 'time [min]' and 'evacuated [%]'.",
)
@click.option("--modes", type=click.IntRange(1, 3), default=3, metavar="N", help="At most so many.  [default: 3]")
@click.option("--column", metavar="NAME", help="The heading of the times or the roll, or its number from 1.")
@click.option("--traces/--times", default=None, help="What the files hold.  [default: as the headings say]")
@click.option("--radians/--degrees", default=None, help="The roll's unit.  [default: as the heading says]")
@options.number("--rate", "rate_hz", "HZ", "Samples per second, for traces with no time column.")
@options.number("--start", "start_s", "S", "When the flooding begins, on a trace's clock.  [default: at its start]")
@options.number("--scale", "scale", "S", "For model tests: the ship's length over the model's.  [default: 1]")
@click.option("--png", type=OUTPUT_FILE, metavar="FILE", help="Also draw the distribution and the Weibull plot.")
@options.seed
@options.as_json
def time_to_capsize(
    files: tuple[Path, ...],
    example: bool,
    t_max_s: float | None,
    criterion: str | None,
    persons: int | None,
    probability: float | None,
    evacuation_min: float | None,
    curve: Path | None,
    modes: int,
    scale: float | None,
    png: Path | None,
    seed: int,
    as_json: bool,
    **reading: Any,
) -> None:
    """How soon a damaged ship capsizes, from repeated runs.

    FILE is CSV, xlsx or columns of text, with the times to capsize or the roll traces of flooding simulations or model
    tests of one case. The flooding itself is not simulated here. The method is Mauro and Vassalos's (2024).
    """
    from shipguide.assessment import capsize_wording as wording
    from shipguide.assessment.capsize_criteria import Criterion
    from shipguide.assessment.fatalities import EVACUATION_MIN, Consequences
    from shipguide.assessment.time_to_capsize import study_capsizes
    from shipguide.formats.records.capsize_runs import EXAMPLE, read_capsize_runs
    from shipguide.formats.records.evacuation_curve import read_evacuation_curve
    from shipguide.formats.results.capsize_json import capsize_document

    if example == bool(files):
        raise InputError("give either a FILE of times to capsize or of roll traces, or --example")
    if curve and evacuation_min is not None:
        raise InputError("give either --evacuation-time or --evacuation-curve")
    consequences = Consequences(
        persons,
        1.0 if probability is None else probability,
        EVACUATION_MIN if evacuation_min is None else evacuation_min,
        read_evacuation_curve(curve, persons) if curve else None,
    )
    chosen, scale = None if criterion is None else Criterion.named(criterion), 1.0 if scale is None else scale
    runs = read_capsize_runs(files or [EXAMPLE], t_max_s=t_max_s, criterion=chosen, scale=scale, **reading)
    study = study_capsizes(runs, t_max_s, consequences, most_modes=modes, seed=seed)
    if png:
        with loading_qt():
            from shipguide.gui.charts.capsize import capsize_sheet
            from shipguide.gui.charts.figure import save_png
        sheet = capsize_sheet(study)
        save_png(sheet, png, *sheet.size)
    output.warn(study.warnings)
    if as_json:
        output.show_json(capsize_document(study) | {"seed": seed})
        return
    output.show(runs.origin, wording.describe_runs(study), "", output.table(*wording.percentiles_table(study)), "")
    if study.fit:
        output.show("Weibull mixture of TTC* = t-max − TTC", output.table(*wording.modes_table(study)))
    output.show(wording.describe_fit(study), "", *wording.describe_losses(study), *([f"\nWrote {png}."] if png else []))
