"""An A4 document that flows over pages, each with the title, ship, date, page number and disclaimer.

    document = Document("Voyage plan", ship.name)
    document.heading("Legs")
    document.table(["Leg", "Hs [m]"], [["1", "4.5"], ["2", Entry("7.0", bold=True)]], align="<>")
    document.figure(chart, height=300)
    document.save(path)

Lengths are the window's pixels, 96 to the inch. All text is plain. No display is needed.
"""

import datetime
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QLineF, QMarginsF, QRectF
from PySide6.QtGui import QColor, QPageLayout, QPageSize, QPainter, QPdfWriter

from shipguide.base.files import replacing
from shipguide.gui.charts.figure import Figure
from shipguide.gui.drawing import pen
from shipguide.gui.offscreen import ensure_application
from shipguide.gui.palette import palettes
from shipguide.gui.reports.text import LEADING, draw_line, print_font, wrapped
from shipguide.guidance.wording import DISCLAIMER

A4 = (794.0, 1123.0)
MARGIN, TOP, BOTTOM = 56.0, 78.0, 68.0
TEXT_PX = 13
_DOTS = 4  # of the device, to a unit of the layout
_HEADING_PX = {0: 26, 1: 18, 2: 14}
_PADDING, _GAP = 4.0, 8.0
_MOST_ROW_LINES = 20  # a taller row of a table is split, so that it can turn the page


@dataclass(frozen=True)
class Entry:
    """A table's cell with emphasis. The colours are "#rrggbb"."""

    text: str
    bold: bool = False
    fill: str | None = None
    colour: str | None = None


@dataclass(frozen=True)
class _Strip:
    """The page's full width, and never split."""

    height: float
    paint: Callable[[QPainter, QRectF], None]


class Document:
    """Add to it from top to bottom, and then `save` it."""

    def __init__(self, title: str, ship: str, *, date: datetime.date | None = None, landscape: bool = False) -> None:
        ensure_application()
        self.title, self.ship, self.date = title, ship, date or datetime.date.today()
        self.palette, self._landscape = palettes()["Day"], landscape
        self._size = A4[::-1] if landscape else A4
        self.width = self._size[0] - 2 * MARGIN
        self._pages: list[list[tuple[float, _Strip]]] = [[]]
        self._y = TOP
        self._held: list[_Strip] = []  # headings, which go on the page of what follows them

    @property
    def page(self) -> int:
        """The number of the page being filled."""
        return len(self._pages)

    @property
    def room(self) -> float:
        """The height that is left on this page."""
        return self._size[1] - BOTTOM - self._y - sum(strip.height for strip in self._held)

    def new_page(self) -> None:
        """Go on at the top of a page."""
        if self._pages[-1]:
            self._pages.append([])
        self._y = TOP

    def space(self, height: float = _GAP) -> None:
        self._y += height

    def heading(self, text: str, level: int = 1) -> None:
        """Level 0 is a document's title, 1 a section's and 2 a subsection's."""
        if self._pages[-1] and not self._held:
            self.space()
        self._held += [*self._lines(text, _HEADING_PX[level], bold=True), _Strip(4, lambda *_: None)]

    def paragraph(self, text: str, *, bold: bool = False, size: int = TEXT_PX) -> None:
        for strip in self._lines(text, size, bold=bold):
            self._add(strip)
        self.space()

    def items(self, texts: Iterable[str], *, numbered: bool = False) -> None:
        """A list, with bullets or numbers."""
        rows = [[f"{n}." if numbered else "•", text] for n, text in enumerate(texts, 1)]
        self.table((), rows, widths=(26, self.width - 26), ruled=False)

    def facts(self, facts: Mapping[str, str]) -> None:
        """Labelled values, one under another."""
        self.table((), [[Entry(name, bold=True), text] for name, text in facts.items()], widths=(1, 3.4))

    def table(
        self,
        headings: Sequence[str],
        rows: Iterable[Sequence[str | Entry]],
        *,
        widths: Sequence[float] | None = None,
        align: str = "",
        size: int = TEXT_PX,
        ruled: bool = True,
        padding: float = 3.0,
    ) -> None:
        """Cells wrap, and the headings are repeated on each page.

        `widths` are the columns' proportions. `align` has "<", "^" or ">" for each column; the last goes for the rest.
        """

        def strips(row: Sequence[str | Entry], rule: float) -> list[_Strip]:
            shares = widths or [1.0] * len(row)
            columns = [self.width * share / sum(shares) for share in shares]
            entries = [each if isinstance(each, Entry) else Entry(each) for each in row]
            lines = [
                wrapped(entry.text, print_font(size, bold=entry.bold), column - 2 * _PADDING)
                for entry, column in zip(entries, columns, strict=True)
            ]
            sides, parts = align.ljust(len(row), align[-1:] or "<"), []
            for first in range(0, max(map(len, lines)), _MOST_ROW_LINES):
                part = [each[first : first + _MOST_ROW_LINES] for each in lines]
                cells = [replace(entry, text="\n".join(text)) for entry, text in zip(entries, part, strict=True)]
                paint = partial(self._paint_row, list(zip(cells, columns, sides, strict=False)), size, padding, rule)
                parts.append(_Strip(max(map(len, part)) * size * LEADING + 2 * padding, paint))
            return parts

        head = strips([Entry(text, bold=True) for text in headings], 1.4) if headings else []
        self._held += head
        for n, strip in enumerate(strip for row in rows for strip in strips(row, 0.5 if ruled else 0.0)):
            if n and strip.height > self.room:
                self.new_page()
                self._held += head
            self._add(strip)
        self._add(_Strip(0, lambda *_: None))
        self.space()

    def figure(self, figure: Figure, height: float, *, scale: float = 1.0) -> None:
        """A figure over the page's width. A `scale` under 1 makes its type and lines smaller."""

        def paint(painter: QPainter, box: QRectF) -> None:
            painter.translate(box.topLeft())
            painter.scale(scale, scale)
            figure.paint(painter, QRectF(0, 0, box.width() / scale, box.height() / scale), self.palette)

        self._add(_Strip(height, paint))
        self.space()

    def save(self, path: Path) -> None:
        """Write the PDF, whole or not at all. Raises `InputError` if the file cannot be written."""
        if self._held:
            self._add(_Strip(0, lambda *_: None))
        pages = [page for page in self._pages if page] or [[]]
        buffer = QBuffer()  # Qt would not report a full disk
        buffer.open(QIODevice.OpenModeFlag.WriteOnly)
        writer = QPdfWriter(buffer)
        turn = QPageLayout.Orientation.Landscape if self._landscape else QPageLayout.Orientation.Portrait
        writer.setPageLayout(QPageLayout(QPageSize(QPageSize.PageSizeId.A4), turn, QMarginsF()))
        writer.setResolution(96 * _DOTS)
        writer.setTitle(f"{self.title}: {self.ship}")
        writer.setCreator("shipguide")
        with QPainter(writer) as painter:
            painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.LosslessImageRendering)
            painter.scale(_DOTS, _DOTS)
            for number, page in enumerate(pages, 1):
                if number > 1:
                    writer.newPage()
                self._paint_margins(painter, f"Page {number} of {len(pages)}")
                for y, strip in page:
                    painter.save()
                    strip.paint(painter, QRectF(MARGIN, y, self.width, strip.height))
                    painter.restore()
        with replacing(path) as scratch:
            scratch.write_bytes(buffer.data().data())

    def _add(self, strip: _Strip) -> None:
        if strip.height > self.room + 1e-6:
            self.new_page()
        for each in (*self._held, strip):
            self._pages[-1].append((self._y, each))
            self._y += each.height
        self._held = []

    def _lines(self, text: str, size: int, *, bold: bool) -> list[_Strip]:
        face = print_font(size, bold=bold)
        paint = partial(draw_line, face=face, colour=self.palette.text)
        return [_Strip(size * LEADING, partial(paint, text=line)) for line in wrapped(text, face, self.width)]

    def _paint_row(
        self, cells: list[tuple[Entry, float, str]], size: int, pad: float, rule: float, painter: QPainter, box: QRectF
    ) -> None:
        x, pitch = box.left(), size * LEADING
        for entry, width, side in cells:
            if entry.fill:
                painter.fillRect(QRectF(x, box.top(), width, box.height()), QColor(entry.fill))
            face = print_font(size, bold=entry.bold)
            for n, line in enumerate(entry.text.split("\n")):
                place = QRectF(x + _PADDING, box.top() + pad + n * pitch, width - 2 * _PADDING, pitch)
                draw_line(painter, place, line, face, entry.colour or self.palette.text, side)
            x += width
        if rule:
            painter.setPen(pen(self.palette.text if rule > 1 else self.palette.frame, rule))
            painter.drawLine(QLineF(box.left(), box.bottom() - rule / 2, box.right(), box.bottom() - rule / 2))

    def _paint_margins(self, painter: QPainter, page: str) -> None:
        face, colour = print_font(11), self.palette.secondary
        head, foot = QRectF(MARGIN, 40, self.width, 18), QRectF(MARGIN, self._size[1] - 56, self.width, 18)
        draw_line(painter, head.adjusted(0, 0, -90, 0), f"{self.title}  ·  {self.ship}", face, colour)
        draw_line(painter, head, self.date.isoformat(), face, colour, ">")
        draw_line(painter, foot, DISCLAIMER, face, colour)
        draw_line(painter, foot, page, face, colour, ">")
        painter.setPen(pen(self.palette.frame, 0.7))
        painter.drawLines([QLineF(head.bottomLeft(), head.bottomRight()), QLineF(foot.topLeft(), foot.topRight())])
