"""The tab's charts."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from shipguide.gui.charts.axis import Axis
from shipguide.gui.charts.series import Line, Points, Series, level
from shipguide.gui.charts.xy import XYChart
from shipguide.gui.palette import Palette
from shipguide.gui.ship.work import HEELS_DEG, Preview
from shipguide.ship.model import Ship

if TYPE_CHECKING:
    from shipguide.formats.records.decay_record import DecayTest

SECTIONS = 21


@dataclass(frozen=True)
class BodyPlan:
    """Aft sections on the left and forward ones on the right, to one scale across and up."""

    ship: Ship | None
    draught_m: float | None

    def paint(self, painter: QPainter, area: QRectF, palette: Palette) -> None:
        chart = XYChart(Axis("Aft body | fore body", "m", ticks=()), Axis("Height", "m", ticks=()), [], "Body plan")
        if ship := self.ship:
            hull, lines = ship.hull, []
            for x in np.linspace(0, ship.lpp_m, SECTIONS):
                n, side = int(np.abs(hull.x_m - x).argmin()), 1 if x >= ship.lpp_m / 2 else -1
                y, z = np.append(0.0, hull.half_breadth_m[n]), np.append(hull.z_m[n, 0], hull.z_m[n])
                lines.append(Line(side * y, z, colour="secondary", width=1.0))
            lines.append(level(y=self.draught_m or ship.design_draught_m, colour="accent"))
            title = "Body plan, generated: approximate" if hull.approximate else "Body plan"
            chart = XYChart(Axis(chart.x.label, "m"), Axis("Height", "m"), lines, title)
            frame = chart.layout(area)[0]
            per_px = 1.08 * max(ship.breadth_m / frame.width(), ship.depth_m / frame.height())
            half, low = per_px * frame.width() / 2, -0.04 * ship.depth_m
            up = replace(chart.y, low=low, high=low + per_px * frame.height())
            chart = replace(chart, x=replace(chart.x, low=-half, high=half), y=up)
        chart.paint(painter, area, palette)


def _chart(x: Axis, y: Axis, series: list[Series], title: str) -> XYChart:
    return XYChart(x, y, series, title) if series else XYChart(replace(x, ticks=()), replace(y, ticks=()), [], title)


def lever_chart(known: Preview) -> XYChart:
    series: list[Series] = []
    title = "Righting lever"
    if (levers := known.levers) and known.condition:
        title += f", calm and on a {levers.wave_height_m:.1f} m wave"
        series = [
            Line(HEELS_DEG, levers.calm_m, "calm", colour="accent"),
            Line(HEELS_DEG, levers.crest_m, "crest", colour="warning", dash="dashed"),
            Line(HEELS_DEG, levers.trough_m, "trough", colour="secondary", dash="dashed"),
        ]
        if (booklet := known.condition.loading.booklet) and booklet.gz_m:
            series.append(Line(HEELS_DEG, levers.hull_m, "hull", colour="text", dash="dotted", width=1.5))
            series.append(Points(booklet.heel_deg, booklet.gz_m, "booklet", colour="text", marker="ring"))
    return _chart(Axis("Heel", "°", low=0, high=HEELS_DEG[-1]), Axis("GZ", "m"), series, title)


def response_chart(known: Preview) -> XYChart:
    series: list[Series] = []
    if found := known.responses:
        curves = {"roll, beam": found.roll, "pitch, head": found.pitch, "heave, head": found.heave}
        dashes = zip(curves.items(), ("solid", "dashed", "dotted"), strict=True)
        series = [Line(found.period_s, curve, name, dash=dash) for (name, curve), dash in dashes]
    up = Axis("Per slope or height", log=True, low=0.01)
    return _chart(Axis("Wave period", "s"), up, series, "Response to waves, stopped")


def decay_chart(test: DecayTest) -> XYChart:
    every = len(test.record.time_s) // 3000 + 1
    series = [
        Line(test.record.time_s[::every], test.record.roll_deg[::every], "record", colour="secondary", width=3.0),
        Line(test.decay.time_s, test.decay.fitted_deg, "fitted decay", colour="accent", width=1.2),
    ]
    return XYChart(Axis("Time", "s"), Axis("Roll", "°"), series, "Roll decay")
