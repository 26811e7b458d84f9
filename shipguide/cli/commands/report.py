"""`shipguide report`."""

from datetime import datetime
from pathlib import Path

import click

from shipguide.base.errors import InputError
from shipguide.cli import options, output
from shipguide.cli.forecast import Time
from shipguide.cli.values import OUTPUT_FILE
from shipguide.cli.window import loading_qt

_COPY = click.Path(exists=True, file_okay=False, path_type=Path)


@click.command()
@click.option("--from", "start", type=Time(), metavar="ISO", help="The start, in UTC.  [default: a day before the end]")
@click.option("--to", "end", type=Time(), metavar="ISO", help="The end, in UTC.  [default: now]")
@click.option("--pdf", type=OUTPUT_FILE, metavar="FILE", help="Write the report.")
@click.option("--csv", type=OUTPUT_FILE, metavar="FILE", help="Write the same as one table, minute by minute.")
@click.option("--samples", type=OUTPUT_FILE, metavar="FILE", help="Write the motions, twice a second, as CSV.")
@click.option("--remarks", default="", metavar="TEXT", help="The officer's remarks.")
@click.option("--practice", is_flag=True, help="Report the last replay or exercise, and not what she did.")
@click.option("--folder", type=_COPY, help="Read this data folder, such as a copy from a ship, and not your own.")
@options.as_json
def report(
    start: datetime | None,
    end: datetime | None,
    pdf: Path | None,
    csv: Path | None,
    samples: Path | None,
    remarks: str,
    practice: bool,
    folder: Path | None,
    as_json: bool,
) -> None:
    """Report a period: track, sea, roll, verdicts, alerts and alterations."""
    from shipguide.base.folders import data_folder
    from shipguide.store.half_hours import utc_text
    from shipguide.store.logbook import Logbook
    from shipguide.watch.record.history import ALERT, ALTERATION, VERDICT, history_of, largest_roll
    from shipguide.watch.record.history_csv import write_history, write_samples

    folder, files = folder or data_folder(), [each for each in (pdf, csv, samples) if each]
    logbook = Logbook(folder / Logbook().path.name)
    taken = {each.resolve() for each in folder.glob("*.sqlite")}
    for path in files:
        if path.resolve() in taken:
            raise InputError(f"{path}: this is the record, the log or another file of the report; choose another name")
        taken.add(path.resolve())
    with output.progress("Making the report", measured=False):
        history = history_of(logbook, start, end, is_practice=practice, remarks=remarks)
        if pdf:
            with loading_qt():
                from shipguide.gui.reports.history import save_history
            save_history(history, pdf)
        if csv:
            write_history(history, csv)
        if samples:
            write_samples(history, samples)
    output.warn(history.warnings)
    counts = {f"{kind}s": len(history.of_kind(kind)) for kind in (VERDICT, ALERT, ALTERATION)}
    period = {"from": utc_text(history.start_s), "to": utc_text(history.end_s)}
    if as_json:
        names = ("largest_roll_deg", "course_deg", "speed_kn", "lat_deg", "lon_deg")
        peaks = [
            {"time": utc_text(each.at_s)} | {name: getattr(each, name) for name in names} for each in history.peaks
        ]
        largest = history.peaks[0] if history.peaks else None
        about = {
            "practice": practice,
            "roll_recorded_s": history.roll_s,
            "largest_roll_deg": largest and abs(largest.largest_roll_deg or 0.0),
            "largest_roll_time": largest and utc_text(largest.at_s),
            "peaks": peaks,
            "half_hours": [each.document for each in history.half_hours],
        }
        output.show_json({**period, **about, **counts, "files": list(map(str, files)), "warnings": history.warnings})
        return
    output.show(f"From {period['from']} to {period['to']}.", f"Largest roll: {largest_roll(history)}.")
    output.show("Entries: " + ", ".join(f"{name} {count}" for name, count in counts.items()) + ".")
    output.show(f"Wrote {', '.join(map(str, files))}." if files else "Give --pdf and --csv to write the report.")
