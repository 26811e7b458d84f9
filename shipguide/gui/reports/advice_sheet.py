"""The advice on one A4 page for the log book, in black and white."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

from shipguide.formats.results.advice_csv import allowed_m, computed_for
from shipguide.gui.palette import Palette
from shipguide.gui.polar.chart import Chart
from shipguide.gui.polar.summary import MERGED_NOTE, Summary
from shipguide.gui.polar.views import MAX_HS
from shipguide.gui.reports.document import Document, Entry
from shipguide.guidance import circular_1228, wording
from shipguide.guidance.advice import Advice, Cell

POLAR_HEIGHTS = (270.0, 470.0)  # the least and the most
POLAR_LAYOUT_HEIGHT = 460.0  # a lower polar is scaled down from this
COURSES_A_ROW = 12
TABLE_KEY = (
    "Maximum Hs [m]. Avoid black (danger) and ○ (over the standard). ~ marginal. ?: unknown, not safe. ! caution. "
    "+ at least."
)
_BLANK = "_" * 32
# The type's size, the most warnings and the most characters of a text, tried in turn until the page holds them.
_FITS = ((12, 99, 2000), (11, 99, 2000), (10, 99, 2000), (9, 99, 2000), (9, 12, 400), (9, 6, 300), (8, 2, 200))


def save_pdf(
    advice: Advice, path: Path, *, time: datetime | None = None, position: str = "", remarks: Sequence[str] = ()
) -> None:
    """Write the page, whole or not at all. Raises `InputError` if the file cannot be written. Needs no display.

    `time` is now by default. Without a `position` there is a line to write it on. `remarks` follow the verdict.
    Text too long for the page is set smaller, and then visibly cut short.
    """
    time = (time or datetime.now(UTC)).astimezone(UTC)
    least, most = POLAR_HEIGHTS
    for fit in _FITS:
        trial = _compose(advice, time, position, remarks, least, *fit)
        if trial.page == 1:
            break
    _compose(advice, time, position, remarks, min(least + max(trial.room, 0.0), most), *fit).save(path)


def _compose(
    advice: Advice,
    time: datetime,
    position: str,
    remarks: Sequence[str],
    polar_height: float,
    size: int,
    warnings: int,
    letters: int,
) -> Document:
    def cut(text: str) -> str:
        text = " ".join(text.split())
        return text if len(text) <= letters else f"{text[:letters]}… (cut short)"

    def labelled(facts: dict[str, str]) -> None:
        rows = [(Entry(label, bold=True), cut(text)) for label, text in facts.items() if text]
        document.table((), rows, widths=(1, 5.8), size=size, padding=1.5)

    document = Document("Heavy-weather advice", advice.situation.condition.ship.name, date=time.date())
    document.palette = _in_grey(document.palette)
    document.paragraph(wording.verdict(advice), bold=True, size=size + 4)
    for remark in remarks:
        document.paragraph(cut(remark), bold=True, size=size + 2)
    when_and_where = {"Time": f"{time:%Y-%m-%d %H:%M} UTC", "Position": position or _BLANK}
    if advice.withheld and advice.present:  # the verdict's sentence may not name them
        when_and_where["Steering"] = wording.course_and_speed(advice.present)
    labelled({**_instead(advice), **when_and_where, **computed_for(advice)})
    document.figure(Chart.of(advice, MAX_HS), polar_height, scale=min(polar_height / POLAR_LAYOUT_HEIGHT, 0.9))
    summary = Summary.of(advice)
    document.paragraph(f"{TABLE_KEY} {MERGED_NOTE}" if summary.is_merged else TABLE_KEY, size=11)
    for first in range(0, len(summary.courses_deg), COURSES_A_ROW):
        part = slice(first, first + COURSES_A_ROW)
        rows = [
            [Entry(speed, bold=True), *map(_entry, ring[part])]
            for speed, ring in zip(summary.speeds, summary.cells, strict=True)
        ]
        headings = ["", *map(wording.bearing, summary.courses_deg[part])]
        widths = [1.8, *[1.0] * (len(headings) - 1)]
        document.table(headings, rows, widths=widths, align=">^", size=10, padding=0.3)
    lines = [f"Warning: {cut(warning)}" for warning in advice.warnings[:warnings]]
    if left_out := len(advice.warnings) - len(lines):
        lines.append(f"Further warnings that do not fit on this page: {left_out}. The CSV table has them all.")
    if lines:
        document.paragraph("\n".join(lines), size=size - 1)
    document.space(16)
    document.paragraph(f"Officer of the watch {_BLANK}     Signature {_BLANK}", size=11)
    return document


def _instead(advice: Advice) -> dict[str, str]:
    offers = (f"{wording.course_and_speed(c)}. {getattr(c, 'warning', '') or ''}".strip() for c in advice.alternatives)
    facts = {f"Nearest safe {n}": offer for n, offer in enumerate(offers, 1)}
    facts["Least bad"] = wording.least_bad(advice)
    if advice.present is not None:
        zones = circular_1228.zones_at(advice, advice.present.course_deg, advice.present.speed_kn)
        facts["Circ.1228"] = f"In the zone of {', '.join(zones)}. {circular_1228.NOTE}" if zones else ""
    return facts


def _entry(cell: Cell) -> Entry:
    height = allowed_m(cell)
    text = "?" if height is None else f"{height:.1f}" + "+" * cell.max_hs_at_least
    text += "!" * bool(cell.cautions)
    if cell.acceptable is None:
        return Entry(text, fill="#c8c8c8")
    if cell.verdict == "marginal":
        return Entry(f"~{text}", bold=True, fill="#e6e6e6")
    if cell.acceptable:
        return Entry(text)
    return Entry(
        text if cell.danger else f"○{text}", bold=True, fill="#000000" if cell.danger else "#767676", colour="#ffffff"
    )


def _in_grey(day: Palette) -> Palette:
    """What is to be avoided is darker than anything acceptable, and danger is darkest, as well as hatched."""
    return replace(
        day,
        accent="#000000",
        alarm="#000000",
        warning="#535353",
        caution="#dcdcdc",  # paler than the grey of what is unknown
        hatch="#000000",
        marginal="#d2d2d2",
        acceptable_ramp=("#ffffff", "#f8f8f8", "#ececec", "#dedede"),
        over="#000000",
        over_ramp=("#cccccc", "#c8c8c8", "#c4c4c4", "#c0c0c0"),
        avoid_ramp=("#a0a0a0", "#949494", "#888888", "#787878"),
    )
