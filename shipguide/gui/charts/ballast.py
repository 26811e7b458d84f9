"""Hours to avoid and the least margin against GM, one above the other."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from shipguide.gui.charts.axis import Axis
from shipguide.gui.charts.series import Line, Points, Series, level
from shipguide.gui.charts.xy import XYChart
from shipguide.gui.palette import Palette
from shipguide.guidance.ballast.study import Ballast, gm_of
from shipguide.guidance.voyage.passage import Passage

_AXIS_PX = 28  # of the title of an x axis, which only the lower chart shows


@dataclass(frozen=True)
class BallastChart:
    """A GM that is not yet judged, or of which nothing is known, has no point."""

    ballast: Ballast

    def charts(self) -> tuple[XYChart, XYChart]:
        ballast, present_m = self.ballast, self.ballast.rules.condition.gm_m
        passages = {gm_of(each): each.passage for each in ballast.voyages}
        gms_m = sorted({*ballast.gms_m, present_m})
        best_m = gm_of(ballast.best) if ballast.best else None

        def by_gm(figure: Callable[[Passage], float | None]) -> np.ndarray:
            return np.array([figure(passages[gm]) if gm in passages else None for gm in gms_m], float)

        def curve(values: np.ndarray, label: str, colour: str, dash: str = "solid") -> list[Series]:
            return [
                Line(gms_m, values, label, colour=colour, dash=dash),
                Points(gms_m, values, colour=colour, size=2.5),
            ]

        def marks(values: np.ndarray) -> list[Series]:
            best = np.array(gms_m) == best_m
            ring = [Points(np.array(gms_m)[best], values[best], "best", colour="accent", marker="ring", size=8)]
            return [level(x=present_m, label="present", colour="text"), *(ring if best.any() else [])]

        margins = by_gm(lambda passage: passage.least_margin_m)
        avoid = by_gm(lambda passage: passage.hours_judged(False)) + 0 * margins
        danger = by_gm(lambda passage: passage.danger_h) + 0 * margins
        unclear = by_gm(lambda passage: passage.hours_judged(False) + passage.hours_judged(None))
        hours = curve(avoid, "to avoid", "over")
        hours += curve(danger, "danger", "alarm", "dashed") if np.nansum(danger) else []
        hours += curve(unclear, "or unknown", "secondary", "dotted") if np.nansum(unclear) > np.nansum(avoid) else []
        most_h, room_m = max(np.nan_to_num(unclear).max(), 1.0), 0.04 * (gms_m[-1] - gms_m[0]) or 0.1
        low_m, high_m = np.nanmin([*margins, 0.0]), np.nanmax([*margins, 0.0])
        gap_m = 0.15 * max(high_m - low_m, 1.0)
        across = Axis("GM", "m", low=gms_m[0] - room_m, high=gms_m[-1] + room_m)
        above = _ticked(Axis("Hours", low=-0.12 * most_h, high=1.12 * most_h))
        below = _ticked(Axis("Margin", "m", low=low_m - gap_m, high=high_m + gap_m))
        unnamed = [replace(each, label="") for each in marks(margins)]
        return (
            XYChart(replace(across, label="", unit=""), above, [*hours, *marks(avoid)]),
            XYChart(across, below, [level(y=0.0), *curve(margins, "", "accent"), *unnamed]),
        )

    def paint(self, painter: QPainter, area: QRectF, palette: Palette) -> None:
        """Their frames are of one width and one height, so that a GM lies at one place in both."""
        upper, lower = self.charts()
        legend_px = upper.layout(area)[0].top() - lower.layout(area)[0].top()
        height = (area.height() + _AXIS_PX - legend_px) / 2
        boxes = area.adjusted(0, 0, 0, _AXIS_PX - height), area.adjusted(0, area.height() - height, 0, 0)
        lefts = [chart.layout(box)[0].left() for chart, box in zip((upper, lower), boxes, strict=True)]
        for chart, box, left in zip((upper, lower), boxes, lefts, strict=True):
            chart.paint(painter, box.adjusted(max(lefts) - left, 0, 0, 0), palette)


def _ticked(axis: Axis) -> Axis:
    """With two to five ticks: left to itself, a low chart would have only the zero."""
    return replace(axis, ticks=axis.fitted(np.empty(0), 5).ticks)
