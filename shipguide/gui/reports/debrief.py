"""The debrief of an exercise, as charts and as a PDF."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from shipguide.gui.charts.axis import Axis
from shipguide.gui.charts.figure import Grid
from shipguide.gui.charts.series import Line, Series, level
from shipguide.gui.charts.xy import XYChart
from shipguide.gui.palette import mixed
from shipguide.gui.polar.chart import Chart
from shipguide.gui.polar.views import MAX_HS
from shipguide.gui.reports.document import Document, Entry
from shipguide.guidance.wording import describe_sea
from shipguide.training import wording
from shipguide.training.debrief import Debrief

MOST_POINTS = 900  # in a line


def debrief_charts(debrief: Debrief, columns: int) -> Grid:
    """Roll, acceleration, the sea against what was allowed, and how she was steered."""
    track, limits = debrief.track, debrief.scenario.goal.limits
    minutes = track.column("time_s", 0, debrief.sailed_s) / 60
    across = Axis("Time", "min", low=0.0, high=max(float(minutes[-1]), 1.0))
    stride = -(-len(minutes) // MOST_POINTS)

    def motion(name: str, axis: Axis, limit: float | None) -> XYChart:
        values = track.column(name, 0, debrief.sailed_s)
        # Each stretch gives its lowest and its highest sample, so that thinning out loses no peak.
        stretches = np.pad(values, (0, -len(values) % (2 * stride))).reshape(-1, 2 * stride)
        ends = np.sort([stretches.argmin(axis=1), stretches.argmax(axis=1)], axis=0).T
        kept = np.minimum((ends + 2 * stride * np.arange(len(ends))[:, None]).ravel(), len(values) - 1)
        reach = 1.1 * max(float(np.abs(values).max()), limit or 0.0, 0.01)
        spans = np.array([(start / 60, end / 60, np.nan) for start, end in debrief.avoid_spans_s]).ravel()
        edge, series = np.full(len(spans), reach), list[Series]()
        if len(spans):
            series.append(Line(spans, 0 * edge, "in an avoid zone", low=-edge, high=edge, colour="warning", width=0))
        series.append(Line(minutes[kept], values[kept], colour="accent", width=1))
        if limit:
            series += [level(y=limit, label="limit", colour="alarm"), level(y=-limit, colour="alarm")]
        return XYChart(across, replace(axis, low=-reach, high=reach), series)

    seconds = np.arange(0, int(debrief.sailed_s), max(stride // 4, 1))
    heights = [Line(seconds / 60, [debrief.scenario.sea_at(t).hs_m for t in seconds.tolist()], "sea", colour="text")]
    if debrief.advice:
        times_s, forecast = np.transpose([(time_s, each.situation.sea.hs_m) for time_s, each in debrief.advice])
        forecast = forecast[np.searchsorted(times_s, seconds, "right") - 1]
        heights.append(Line(seconds / 60, forecast, "forecast", colour="secondary", dash="dotted", width=1.5))
        heights.append(Line(seconds / 60, debrief.margins_m[seconds] + forecast, "allowed", colour="accent"))
    heading, speed = (track.column(name, 0, debrief.sailed_s)[::stride] for name in ("heading_deg", "speed_kn"))
    helm = [
        Line(minutes[::stride], heading - heading[0], "turned to starboard [°]"),
        Line(minutes[::stride], speed, "speed [kn]", dash="dashed"),
    ]
    charts = [
        motion("roll_deg", Axis("Roll", "°"), limits.roll_deg),
        motion("acceleration_g", Axis("Acceleration", "g"), limits.acceleration_g),
        XYChart(across, Axis("Hs", "m", low=0.0), heights),
        XYChart(across, Axis("Turn and speed"), helm),
    ]
    return Grid(charts, columns)


def save_debrief(debrief: Debrief, path: Path) -> None:
    """Raises `InputError` if the file cannot be written."""
    scenario = debrief.scenario
    document = Document("Training debrief", scenario.condition.ship.name)
    palette = document.palette
    document.heading(scenario.title, 0)
    fill = mixed(palette.panel, palette.verdict_colour(debrief.goal_met), 0.14)
    document.table((), [[Entry(wording.outcome(debrief), bold=True, fill=fill)]], size=18, ruled=False, padding=7)
    document.paragraph(f"{scenario.briefing} {wording.goal(scenario)}".strip())
    rows = [(each.what, each.result, Entry(wording.MARKS[each.met], each.met is False)) for each in debrief.checks]
    document.table(["Goal", "Result", ""], rows, widths=(3, 1, 1))
    document.facts(wording.figures(debrief))
    document.figure(debrief_charts(debrief, 2), 440, scale=0.8)
    if scenario.lesson:
        document.heading("The lesson")
        document.paragraph(scenario.lesson)
    if events := wording.events(debrief):
        document.heading("Advice and orders")
        document.table(["Time", "What happened"], events, widths=(1, 10), size=12)
    if debrief.advice:
        time_s, advice = [each for each in debrief.advice if each[0] <= debrief.roll_deg.time_s][-1]
        document.heading(f"The polar before the largest roll, at {wording.clock(time_s)}")
        document.figure(Chart.of(advice, MAX_HS), 340, scale=0.8)
        document.paragraph(describe_sea(advice.situation.sea), size=11)
    document.heading("Warnings and assumptions")
    document.items([wording.NOTICE, *debrief.warnings])
    document.save(path)
