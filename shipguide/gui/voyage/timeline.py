"""The forecast Hs against the allowed Hs, over the passage."""

import math
from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter

from shipguide.gui.charts.axis import Axis
from shipguide.gui.charts.series import Line, Placing, Points, Series
from shipguide.gui.charts.xy import XYChart
from shipguide.gui.drawing import pen
from shipguide.gui.palette import Palette
from shipguide.gui.voyage.marks import CAPTIONS, bands_of, paint_band
from shipguide.guidance.voyage import wording
from shipguide.guidance.voyage.passage import Passage

HEADROOM = 1.6  # of the highest sea; an allowed height above that is of no interest


@dataclass(frozen=True, eq=False, kw_only=True)
class _Bands(Series):
    """From each x to its `until`, over the chart's whole height."""

    until: list[float]
    tone: str
    palette: Palette

    def paint(self, painter: QPainter, across: Placing, up: Placing, colour: str) -> None:
        for left, right in zip(across(self.x), across(self.until), strict=True):
            box = QRectF(QPointF(min(left, right - 3), float(up(np.inf))), QPointF(right, float(up(0.0))))
            paint_band(painter, box, self.tone, self.palette)

    def paint_sample(self, painter: QPainter, box: QRectF, colour: str) -> None:
        paint_band(painter, box, self.tone, self.palette)


@dataclass(frozen=True, eq=False)
class Timeline:
    passage: Passage
    is_low: bool = False  # it does without the name of its time axis

    def paint(self, painter: QPainter, area: QRectF, palette: Palette) -> None:
        self._chart(palette).paint(painter, self._room(area), palette)

    def paint_cursor(self, painter: QPainter, area: QRectF, palette: Palette, index: int) -> None:
        frame, across, _ = self._chart(palette).layout(self._room(area))
        x = frame.left() + frame.width() * float(across.share(self._hours[index]))
        painter.setPen(pen(palette.text, 1.5))
        painter.drawLine(QLineF(x, frame.top(), x, frame.bottom()))

    def step_at(self, area: QRectF, palette: Palette, point: QPointF) -> int | None:
        """The step whose verdict stands for the hour under the point."""
        frame, across, _ = self._chart(palette).layout(self._room(area))
        if not frame.adjusted(-8, -8, 8, 24).contains(point):
            return None
        hour = (point.x() + 1 - frame.left()) / frame.width() * across.high
        return max(int(np.searchsorted(self._hours, hour, "right")) - 1, 0)

    def _room(self, area: QRectF) -> QRectF:
        return area.adjusted(0, -6, 0, 27) if self.is_low else area

    @cached_property
    def _hours(self) -> np.ndarray:
        return np.array([self.passage.hours_to(step) for step in self.passage.steps])

    @cached_property
    def spread_m(self) -> np.ndarray:
        """The lowest and the highest Hs of an ensemble's members, as [2, moment]. NaN where there are none."""
        seas = (step.sea for step in self.passage.moments)
        heights = ([each.hs_m for each in sea.members if each] if sea else [] for sea in seas)
        return np.array([(min(each, default=np.nan), max(each, default=np.nan)) for each in heights]).T

    def _chart(self, palette: Palette) -> XYChart:
        passage, steps = self.passage, self.passage.moments
        hours = np.array([passage.hours_to(step) for step in steps])
        forecast = np.array([step.hs_m for step in steps], float)
        low, high = self.spread_m
        top = max(4, math.ceil(max(HEADROOM * np.nan_to_num(forecast).max(), np.nan_to_num(high).max())))
        allowed = np.array([step.max_hs_m for step in steps], float)
        series: list[Series] = []
        bands = [band for stretch in passage.stretches if not stretch.acceptable for band in bands_of(stretch)]
        for tone in ("over", "avoid", "unknown"):
            if found := [band for band in bands if band[0] == tone]:
                starts = [passage.hours_to(first) for _, first, _ in found]
                until = [passage.hours_to(end) for _, _, end in found]
                series.append(_Bands(starts, [], CAPTIONS.get(tone, tone), until=until, tone=tone, palette=palette))
        if not np.isnan(high).all():
            series.append(Line(hours, forecast, "ensemble's spread", low=low, high=high, colour="text", width=0))
        cut = f", shown up to {top} m" if (allowed > top).any() else ""
        series += [
            Line(hours, np.minimum(allowed, top), f"allowed Hs{cut}", colour="accent", dash="dashed"),
            Line(hours, forecast, "forecast Hs", colour="text"),
        ]
        if thin := [n for n, step in enumerate(steps) if step.verdict == "marginal"]:
            series.append(Points(hours[thin], forecast[thin], "marginal", colour="warning", size=4))
        if slowed := [n for n, step in enumerate(steps) if step.is_slowed]:
            at = hours[slowed]
            series.append(Points(at, np.full(len(at), 0.04 * top), "speed not held", colour="warning", size=2))
        return XYChart(
            Axis(
                *(("", "") if self.is_low else ("Time", "UTC")),
                low=min(self._hours[0], 0.0),
                high=max(self._hours[-1], 0.1),
                ticks=self._ticks(),
            ),
            Axis("Hs", "m", low=0.0, high=1.02 * top, ticks=[(0, "0"), (top, f"{top}")] if self.is_low else None),
            series,
        )

    def _ticks(self) -> list[tuple[float, str]]:
        start, hours = self.passage.departure, float(self._hours[-1])
        every = next((each for each in (1, 3, 6, 12) if hours <= 8 * each), 24 * math.ceil(hours / 24 / 14))
        midnight = start.replace(hour=0, minute=0, second=0, microsecond=0)
        times = [midnight + timedelta(hours=n * every) for n in range(int((hours + 24) / every) + 2)]
        return [
            ((time - start).total_seconds() / 3600, f"{time:%H:%M}" if time.hour else wording.day(time))
            for time in times
        ]
