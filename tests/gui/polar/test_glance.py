"""What the polar says at a glance, coarse or fine."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtWidgets import QLabel

from shipguide.gui.charts.figure import FigureWidget
from shipguide.gui.palette import palettes
from shipguide.gui.polar.chart import Chart
from shipguide.gui.polar.dial import Dial
from shipguide.gui.polar.marks import LABEL_SPOKES, speed_labels
from shipguide.gui.polar.summary import Summary
from shipguide.gui.polar.views import MAX_HS, VIEWS
from shipguide.guidance.advice import Cell
from tests.gui.conftest import synthetic_cell
from tests.gui.screen import kind, patch, pixels

COURSES = tuple(map(float, range(0, 360, 5)))
RINGS = tuple(sorted((*map(float, range(26)), 9.4, 18.7)))
LUMA = [0.2126, 0.7152, 0.0722]


def regridded(advice, edit=lambda cell: cell, courses=COURSES, rings=RINGS):
    cells = (edit(synthetic_cell(advice.situation, course, speed)) for speed in rings for course in courses)
    return replace(advice, courses_deg=courses, speeds_kn=rings, cells=tuple(cells))


def painted(advice, palette, view=MAX_HS):
    widget = FigureWidget(chart := Chart.of(advice, view))
    widget.set_palette(palettes()[palette])
    widget.resize(760, 520)
    picture, dial = pixels(widget), chart.dial(QRectF(widget.rect()))
    return lambda course, speed: patch(picture, dial.point(course, speed))


def marginal_abeam(cell):
    return replace(cell, verdict="marginal") if 180 <= cell.course_deg <= 210 else cell


def test_it_opens_on_maximum_hs_and_r_f_is_one_click_away(window):
    bridge = window.bridge

    def has_powers():
        return any("10⁻" in each.text() for each in bridge.findChildren(QLabel) if each.isVisible())

    assert bridge.polar.chart.view is MAX_HS and not bridge.risk_plot.isVisible() and not has_powers()
    bridge.display.views.buttons["Risk r·f"].click()
    assert bridge.risk_plot.isVisible() and has_powers()


@pytest.mark.parametrize("palette", palettes())
def test_marginal_has_a_colour_and_a_pattern_of_its_own(qapp, advice_for, palette):
    at = painted(regridded(advice_for(), marginal_abeam), palette)
    assert [kind(at(course, 12.5)) for course in (100, 195, 255)] == ["avoid", "marginal", "acceptable"]
    assert np.ptp(at(195, 12.5) @ LUMA) > 20


@pytest.mark.parametrize("palette", ["Dusk", "Night"])
@pytest.mark.parametrize("view", VIEWS, ids=lambda view: view.name)
def test_in_the_dark_danger_is_brightest_and_the_acceptable_dims_towards_it(qapp, advice_for, palette, view):
    at = painted(regridded(advice_for(), marginal_abeam), palette, view)
    danger, marginal, near, far = (np.median(at(course, 7.5) @ LUMA) for course in (100, 195, 135, 255))
    assert danger > max(marginal, far) and far > near


@pytest.mark.parametrize("radius", [90, 130, 170, 210, 400])
@pytest.mark.parametrize("top_kn", [7, 14, 20.5, 25, 35])
def test_the_rings_labels_are_inside_the_rim_and_apart(qapp, radius, top_kn):
    for spoke in LABEL_SPOKES:
        boxes = [box for box, _ in speed_labels(Dial(QPointF(), radius, top_kn), spoke)]
        assert boxes and not any(one.intersects(other) for one, other in combinations(boxes, 2))
        corners = [
            np.hypot(x, y) for box in boxes for x in (box.left(), box.right()) for y in (box.top(), box.bottom())
        ]
        assert max(corners) <= radius + 1


def test_a_layer_lies_at_its_own_speed_between_uneven_rings(advice_for):
    def slamming(cell):
        return replace(cell, slamming_max_hs_m=0.5 if cell.speed_kn >= 3 else 9.0)

    advice = advice_for(hs_m=1.0)
    advice = regridded(advice, slamming, advice.courses_deg, (0.0, 1.0, 2.0, 3.0, 25.0))
    (layer,) = Chart.of(advice, MAX_HS).layers
    speeds = np.concatenate([speeds for _, speeds in layer.edges])
    assert speeds.min() > 2 and speeds.max() < 3


def test_a_fine_polar_draws_every_cell_as_it_is_judged(advice_for):
    advice = regridded(advice_for())
    field = Chart.of(advice, MAX_HS).field
    assert all(field.acceptable_at(c.course_deg, c.speed_kn) == c.acceptable for c in advice.cells[::7])


@pytest.mark.parametrize(
    "change",
    [
        {"acceptable": False, "max_hs_m": 0.5},
        {"acceptable": None},
        {"verdict": "marginal"},
        {"cautions": ("slamming",)},
    ],
)
def test_the_table_of_a_fine_polar_is_small_and_hides_no_worse_cell(advice_for, change):
    def spoilt(cell):
        return replace(cell, **change) if (cell.course_deg, cell.speed_kn) == (355, 9.4) else cell

    summary = Summary.of(regridded(advice_for(hs_m=1.0), spoilt))
    expected = replace(Cell(0, 0, True), **change)
    found = [
        (speed, course, cell.verdict, cell.cautions)
        for speed, ring in zip(summary.speeds, summary.cells, strict=True)
        for course, cell in zip(summary.courses_deg, ring, strict=True)
        if cell.verdict != "acceptable" or cell.cautions
    ]
    assert (len(summary.courses_deg), len(summary.speeds)) == (24, 9)
    assert found == [("9.4–11 kn", 0, expected.verdict, expected.cautions)]
