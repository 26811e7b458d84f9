"""The handover of the watch on one A4 page, in black and white."""

from pathlib import Path

from shipguide.gui.bridge.notes import notes_of
from shipguide.gui.reports.document import Document, Entry
from shipguide.watch.handover import HOUR_HEADINGS, HOURS, Handover, Hour, handover_of
from shipguide.watch.state import State

LEAST_ORDER_LINES = 5
_ORDER_LINE_PX, _SIGNATURES_PX = 26.0, 56.0
_BLANK = "_" * 22
# The type's size and the most characters of a text, tried in turn until the page holds them.
_FITS = ((12, 2000), (11, 2000), (10, 2000), (9, 2000), (9, 900), (8, 600), (8, 300))


def save_pdf(state: State, path: Path) -> None:
    """Write the page, whole or not at all. Raises `InputError` if the file cannot be written. Needs no display.

    Text too long for the page is set smaller, and then visibly cut short.
    """
    handover = handover_of(state)
    if "Warnings" in handover.facts:
        handover.facts["Warnings"] = "\n".join(notes_of(state).warnings) or "none"
    for fit in _FITS:
        document = Document("Handover of the watch", state.ship.name if state.ship else "", date=state.minute.date())
        _compose(document, handover, *fit)
        lines = int((document.room - _SIGNATURES_PX) // _ORDER_LINE_PX)
        if document.page == 1 and lines >= LEAST_ORDER_LINES:
            break
    document.table((), [[""]] * max(lines, 1), size=10, padding=(_ORDER_LINE_PX - 14) / 2)
    document.space(20)
    document.paragraph(f"Handed over {_BLANK}    Taken over {_BLANK}    Master {_BLANK}", size=11)
    document.save(path)


def _compose(document: Document, handover: Handover, size: int, letters: int) -> None:
    def cut(text: str) -> str:
        text = text if letters == _FITS[0][1] else " ".join(text.split())
        return text if len(text) <= letters else f"{text[:letters]}… (cut short)"

    document.heading(handover.heading)
    document.paragraph(cut(handover.reason), bold=True, size=size + 1)
    facts = [(Entry(label, bold=True), cut(text)) for label, text in handover.facts.items()]
    document.table((), facts, widths=(1, 7.5), size=size, padding=1.5)
    document.heading("What to do, and by when (UTC)", 2)
    document.paragraph("\n".join(map(cut, handover.to_do)), size=size)
    document.heading(f"The next {HOURS} h" + ", by the forecast, if she holds on" * bool(handover.hours), 2)
    document.paragraph(cut("\n".join(handover.ahead)), size=size)
    if handover.hours:
        rows = [[*map(Entry, hour.row[:-1]), _verdict(hour)] for hour in handover.hours]
        widths = (1.6, 1.0, 1.5, 1.1, 1.1, 1.0, 2.0, 4.4)
        document.table(HOUR_HEADINGS, rows, widths=widths, align="<>>>>>^<", size=min(size, 10), padding=1.0)
        slowed = " * She cannot hold the ordered speed." * any(hour.worst.is_slowed for hour in handover.hours)
        document.paragraph(f"Each row is the worst in or next to its hour.{slowed}", size=9)
    document.heading("Master's orders", 2)


def _verdict(hour: Hour) -> Entry:
    """In the greys of the page for the log book."""
    word, step = hour.row[-1], hour.worst
    if step.acceptable is False:
        return Entry(word, bold=True, fill="#000000" if step.danger else "#767676", colour="#ffffff")
    return Entry(word, fill={"unknown": "#c8c8c8", "marginal": "#e6e6e6"}.get(step.verdict))
