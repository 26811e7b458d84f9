"""A checked voyage, a study of ballast and an outlook as text."""

import textwrap

from shipguide.cli import output
from shipguide.guidance.ballast import wording as ballast_wording
from shipguide.guidance.ballast.study import Ballast
from shipguide.guidance.voyage import outlook_wording, wording
from shipguide.guidance.voyage.outlook import Outlook
from shipguide.guidance.voyage.plan import Voyage
from shipguide.guidance.wording import DISCLAIMER

WIDTH = 110


def voyage_text(voyage: Voyage) -> str:
    """The steps come first, so that the conclusions stay on the screen."""
    passage = voyage.passage
    steps = output.table(wording.STEP_HEADINGS, map(wording.step_row, passage.steps))
    slowed = "\n* The planned speed cannot be held." if any(step.is_slowed for step in passage.steps) else ""
    parts = [output.figures(wording.facts(voyage)), steps + slowed]
    for stretch in passage.stretches:
        if not stretch.acceptable:
            lines = [wording.describe_stretch(stretch), *wording.remedy_lines(voyage, stretch)]
            body = (textwrap.fill(line, WIDTH, initial_indent="  ", subsequent_indent="    ") for line in lines)
            parts.append("\n".join((f"{wording.word_for(stretch)} {wording.span(stretch)}", *body)))
    if any(voyage.remedies.values()):
        parts.append(textwrap.fill(wording.REMEDY_CAVEAT, WIDTH))
    if voyage.departures:
        scan = output.table(wording.SCAN_HEADINGS, map(wording.scan_row, voyage.departures))
        parts.append(f"{scan}\n{wording.scan_summary(voyage)}")
    elif passage.unsafe:
        parts.append("To try later departures, add --scan 48.")
    return "\n\n".join((*parts, f"{wording.verdict(voyage)}\n{DISCLAIMER}"))


def ballast_text(ballast: Ballast) -> str:
    """Likewise."""
    rows = ([ballast_wording.mark(ballast, each), *ballast_wording.row(each)] for each in ballast.voyages)
    parts = [output.figures(ballast_wording.facts(ballast)), output.table(("", *ballast_wording.HEADINGS), rows)]
    if ballast.best and ballast.best.departures:
        scan = output.table(wording.SCAN_HEADINGS, map(wording.scan_row, ballast.best.departures))
        parts.append(f"At the best GM:\n{scan}\n{wording.scan_summary(ballast.best)}")
    lines = (*ballast_wording.notes(ballast), ballast_wording.headline(ballast), ballast_wording.CAVEAT, DISCLAIMER)
    return "\n\n".join((*parts, "\n".join(textwrap.fill(line, WIDTH, subsequent_indent="  ") for line in lines)))


def outlook_text(outlook: Outlook) -> str:
    """Likewise."""
    steps = output.table(wording.STEP_HEADINGS, map(wording.step_row, outlook.passage.steps))
    lines = [*outlook_wording.what_comes(outlook), *outlook_wording.what_to_do(outlook)]
    lines += [outlook_wording.CHANGE_CAVEAT] * bool(outlook.changes)
    body = (textwrap.fill(line, WIDTH, initial_indent="  ", subsequent_indent="    ") for line in lines)
    ending = "\n".join((outlook_wording.headline(outlook), *body, DISCLAIMER))
    return "\n\n".join((output.figures(outlook_wording.facts(outlook)), steps, ending))
