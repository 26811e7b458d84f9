"""A checked voyage, or a study of ballast, as a PDF to send to the ship."""

from collections.abc import Sequence
from pathlib import Path

from shipguide.gui.charts.ballast import BallastChart
from shipguide.gui.palette import Palette, mixed
from shipguide.gui.reports.document import Document, Entry
from shipguide.gui.voyage.marks import CAPTIONS, graded, word_of
from shipguide.gui.voyage.timeline import Timeline
from shipguide.gui.voyage.track import TrackChart
from shipguide.guidance.ballast import wording as ballast_wording
from shipguide.guidance.ballast.study import Ballast
from shipguide.guidance.voyage import wording
from shipguide.guidance.voyage.passage import Step
from shipguide.guidance.voyage.plan import Voyage


def save_voyage(voyage: Voyage, forecasts: Sequence[Path], path: Path) -> None:
    """Raises `InputError` if the file cannot be written."""
    passage, document = voyage.passage, Document("Voyage check", voyage.rules.condition.ship.name)
    palette = document.palette
    document.heading(voyage.plan.route.name, 0)
    verdict = _row([wording.heading(passage), wording.conclusion(voyage)], graded(passage.verdict, passage), palette)
    document.table((), [verdict], widths=(1, 3.4), size=15, ruled=False, padding=7)
    document.facts({**wording.facts(voyage), "Forecast": ", ".join(each.name for each in forecasts)})
    document.figure(TrackChart(voyage.plan.route, voyage), 310, scale=0.85)
    document.figure(Timeline(passage), 230, scale=0.85)

    for stretch in passage.stretches:
        if not stretch.acceptable:
            document.heading(f"{word_of(stretch)} {wording.span(stretch)}", 2)
            document.paragraph(wording.describe_worst(stretch))
            if lines := wording.remedy_lines(voyage, stretch):
                document.items(lines)
    if any(voyage.remedies.values()):
        document.paragraph(wording.REMEDY_CAVEAT, size=11)
    _add_departures(document, "Other departures", voyage)
    if voyage.warnings:
        document.heading("Warnings and assumptions")
        document.items(voyage.warnings)
    document.heading("Steps")
    document.paragraph(
        "Each verdict stands until the next step: the time between them is judged too. A stopped ship is shown on "
        "her worst heading. Period and direction are those of the highest wave system. "
        "A star marks a speed that is lower than planned, because the engine cannot hold more.",
        size=11,
    )
    rows = [_row(_step_row(step), graded(step.verdict, step), palette) for step in passage.steps]
    widths = (82, 116, 48, 44, 34, 36, 40, 88, 136)
    document.table(wording.STEP_HEADINGS, rows, widths=widths, align="<<>>>>>><", size=10, padding=2)
    document.save(path)


def save_ballast(ballast: Ballast, forecasts: Sequence[Path], path: Path) -> None:
    """Raises `InputError` if the file cannot be written."""
    document = Document("Ballast", ballast.rules.condition.ship.name)
    document.heading("The GM for this passage", 0)
    document.paragraph(ballast_wording.headline(ballast), bold=True)
    document.items([ballast_wording.CAVEAT, *ballast_wording.notes(ballast)])
    document.facts({**ballast_wording.facts(ballast), "Forecast": ", ".join(each.name for each in forecasts)})
    document.figure(BallastChart(ballast), 330, scale=0.85)
    rows = []
    for each in ballast.voyages:
        texts = [ballast_wording.mark(ballast, each), *ballast_wording.row(each)]
        rows.append(_row(texts, graded(each.passage.verdict, each.passage), document.palette))
    widths = (54, 50, 56, 54, 64, 56, 62, 44, 184)
    document.table(("", *ballast_wording.HEADINGS), rows, widths=widths, align="<>>>>>>><", size=10, padding=2)
    if ballast.best:
        _add_departures(document, "Other departures at the best GM", ballast.best)
    if warnings := ballast_wording.warnings(ballast):
        document.heading("Warnings and assumptions")
        document.items(warnings)
    document.save(path)


def _add_departures(document: Document, heading: str, voyage: Voyage) -> None:
    if voyage.departures:
        document.heading(heading)
        document.paragraph(wording.scan_summary(voyage))
        rows = [
            _row(wording.scan_row(each), graded(each.verdict, each), document.palette) for each in voyage.departures
        ]
        document.table(wording.SCAN_HEADINGS, rows, size=11, align="<<>>><")


def _step_row(step: Step) -> list[str]:
    *figures, word = wording.step_row(step)
    return [*figures, f"{word}, {CAPTIONS[graded('avoid', step)]}" if step.acceptable is False else word]


def _row(texts: Sequence[str], tone: str, palette: Palette) -> list[Entry]:
    """Danger is bold as well as tinted, for a printer with no colour."""
    fill = None if tone == "acceptable" else mixed(palette.panel, palette.tone_colour(tone), 0.14)
    return [Entry(text, bold=tone == "avoid", fill=fill) for text in texts]
