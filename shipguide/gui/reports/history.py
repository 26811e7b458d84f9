"""The report of a period, as a PDF."""

import re
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path

from shipguide.gui.charts.record import TrackMap, roll_chart, samples_chart, sea_chart, time_axis
from shipguide.gui.reports.document import Document, Entry
from shipguide.guidance.voyage.wording import position
from shipguide.watch.record.history import (
    ALERT,
    ALTERATION,
    EVENT,
    VERDICT,
    Happening,
    History,
    largest_roll,
    place_text,
    roll_text,
    second_text,
    steering_text,
)

MOST_ROWS, MOST_SEAS, MOST_SHIPS = 2000, 24, 10
_HEADING = re.compile(r"^[A-Z]+(?: \([^)]*\))?")  # such as AVOID (DANGER)
PRACTICE = (
    "This is a replayed log or an exercise, and not what the ship did. If it ran faster than the clock, the times of "
    "its verdicts and alerts do not match those of its motions."
)
NOTES = (
    "Times are UTC by the computer's clock. Roll, course, speed and position are the sensors', unchecked. Roll is kept "
    "twice a second, from upright, so it includes any list.",
    "The predicted roll and the sea are shown for each half hour as they stood at its largest roll, but for what her "
    "own roll added to the prediction. The sea is not measured: it is forecast, typed, or inferred from her motions.",
    "Verdicts are those that the window showed, where they changed. An alteration is one of 10° or 2 kn, timed to "
    "within two minutes; while no sensors gave her course, it is a change in what was typed.",
)


def save_history(history: History, path: Path) -> int:
    """Returns the number of pages. Raises `InputError` if the file cannot be written."""
    title = "Report of a replay or an exercise" if history.is_practice else "Report of motions and advice"
    names = dict.fromkeys(each.judged.ship for each in history.half_hours if each.judged.ship)
    document = Document(title, ", ".join(names) or next(reversed(history.ships), "").partition(", ")[0])
    document.heading(title, 0)
    if history.is_practice:
        document.paragraph(PRACTICE, bold=True)
    more = [f"and {len(history.ships) - MOST_SHIPS} more"] * (len(history.ships) > MOST_SHIPS)
    document.facts(
        {
            "Period": f"{second_text(history.start_s)} to {second_text(history.end_s)} UTC",
            "Ship and loading": "\n".join(history.ships[:MOST_SHIPS] + more) or "not recorded",
            "Roll recorded for": f"{history.roll_s / 3600:.2f} h",
            "Largest roll": largest_roll(history),
        }
    )
    if history.warnings:
        document.items(history.warnings)
    document.heading("Remarks")
    document.paragraph(history.remarks or "None were given.")
    document.heading("Track")
    if any(each.lat_deg is not None for each in history.spans):
        document.figure(TrackMap(history.spans, history.peaks), 300)
    else:
        document.paragraph("The sensors gave no position.")
    _add_roll(document, history)
    _add_sea(document, history)
    verdicts = groupby(history.of_kind(VERDICT), lambda each: _HEADING.findall(each.text))
    _add_list(document, history, "Verdicts", [next(same) for _, same in verdicts])
    for heading, kind in (("Alerts", ALERT), ("Alterations", ALTERATION), ("Other entries of the log", EVENT)):
        _add_list(document, history, heading, history.of_kind(kind))
    document.heading("How to read this report")
    document.items(NOTES)
    document.save(path)
    return document.page


def _add_roll(document: Document, history: History) -> None:
    document.heading("Roll")
    if not history.peaks:
        document.paragraph("No roll is recorded.")
        return
    across = time_axis(history.spans[0].first_s, history.spans[-1].last_s)
    document.figure(roll_chart(history.spans, history.half_hours, history.peaks, across), 250, scale=0.8)
    document.heading("The largest rolls, at least five minutes apart", 2)
    rows: list[list[str | Entry]] = []
    for n, peak in enumerate(history.peaks, 1):
        own = steering_text(peak.course_deg, peak.speed_kn) or "not known"
        rows.append([str(n), Entry(roll_text(peak), bold=n == 1), second_text(peak.at_s), place_text(peak), own])
    document.table(["", "Roll", "UTC", "Position", "Course and speed"], rows, widths=(1, 5, 5, 5, 5), size=12)
    if (samples := history.around_peak) and len(samples.times_s):
        document.heading("Around the largest roll", 2)
        document.figure(samples_chart(samples), 220, scale=0.8)
    if half_hour := history.judged_at(history.peaks[0].at_s):
        judged = half_hour.judged
        predicted = "not known" if judged.predicted_roll_deg is None else f"{judged.predicted_roll_deg:.1f}°"
        facts = {"Verdict then": judged.verdict, "Predicted in 3 h": predicted, "In the sea": judged.sea or "not known"}
        document.facts(facts)


def _add_sea(document: Document, history: History) -> None:
    document.heading("Sea")
    if history.spans and any(each.judged.judged_hs_m is not None for each in history.half_hours):
        across = time_axis(history.spans[0].first_s, history.spans[-1].last_s)
        document.figure(sea_chart(history.half_hours, across), 190, scale=0.8)
    timed = [(each.time_s, each.sea) for each in history.of_kind(VERDICT)]
    timed += [(each.measured.at_s, each.judged.sea) for each in history.half_hours if each.judged.sea]
    seas = [next(same) for _, same in groupby(sorted(timed), lambda each: each[1])]
    if not seas:
        document.paragraph("No sea was judged.")
        return
    rows = [[second_text(time_s), sea] for time_s, sea in seas[:: -(-len(seas) // MOST_SEAS)]]
    document.table(["UTC", "The sea that was judged"], rows, widths=(1, 4), size=11)
    if len(rows) < len(seas):
        document.paragraph(f"These are {len(rows)} of {len(seas)} seas. The CSV has them all.", size=11)


def _add_list(document: Document, history: History, heading: str, happenings: Sequence[Happening]) -> None:
    document.heading(heading)
    if not happenings:
        document.paragraph("None are recorded.")
        return
    if len(happenings) > MOST_ROWS:
        document.paragraph(f"These are the last {MOST_ROWS:,} of {len(happenings):,}. The CSV has them all.", bold=True)
    rows: list[list[str | Entry]] = []
    for each in happenings[-MOST_ROWS:]:
        place, before = history.place_at(each.time_s), "\n(before the period)" * (each.time_s < history.start_s)
        words = Entry(each.text, bold=each.verdict == "AVOID")
        rows.append([second_text(each.time_s) + before, position(*place) if place else "", words])
    document.table(["UTC", "Position", ""], rows, widths=(1, 1, 3.2), size=11)
