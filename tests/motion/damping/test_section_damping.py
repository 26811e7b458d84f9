import math

import numpy as np
import pytest

from shipguide.base.constants import WATER_DENSITY
from shipguide.motion.damping.sections import Sections, _pressure_moments

OMEGA, AMPLITUDE = 2 * math.pi / 27.6, math.radians(10.0)


def section(breadth_m=32.26, draught_m=9.5, area_coefficient=0.98, og_m=-5.4):
    return Sections(*np.array([[breadth_m], [draught_m], [area_coefficient], [og_m]]))


def test_the_worked_eddy_part():
    worked = section()
    assert worked.bilge_radius_m == pytest.approx(3.779, abs=5e-4)
    assert np.ravel(worked.lewis_form()) == pytest.approx([0.22824, -0.11769], abs=5e-6)
    assert worked.fastest_flow()[1] == pytest.approx(1.5613, abs=5e-5)
    assert worked.eddy_coefficient() == pytest.approx(0.7581, abs=5e-5)
    assert worked.eddy(OMEGA, AMPLITUDE) == pytest.approx(1.0673e5, rel=5e-5)


def test_the_worked_keel_parts():
    assert np.ravel(section().keels(0.4, OMEGA, AMPLITUDE)) == pytest.approx([3.8401e5, 1.7194e6], rel=5e-5)
    keulegan_carpenter = 22.5 / (3.1951 - 2.4)  # from the worked CD
    ratios = np.array([[32.26 / 2], [-5.4], [3.779], [0.4 * (0.3 * keulegan_carpenter + 1.95)]]) / 9.5
    assert np.ravel(_pressure_moments(*ratios)) == pytest.approx([0.7049, 0.9834], abs=2e-4)


def test_the_force_on_the_keels_against_another_program():
    """rolldecay-estimators' test has R 5 m with σ 0.93, where f is 1. Here σ follows from R, so f is taken out."""
    sigma = 1 - (4 - math.pi) * 5.0**2 / (2 * 32.26 * 9.5)
    force = section(area_coefficient=sigma).keels(0.4, OMEGA, AMPLITUDE)[0]
    assert force / (1 + 0.3 * math.exp(-160 * (1 - sigma))) ** 2 == pytest.approx(3.5090e5, rel=5e-4)


def test_a_box_has_the_drag_of_two_plates_at_its_corners_and_strong_eddies():
    box = section(20.0, 8.0, 1.0, 0.0)
    assert box.bilge_radius_m == 0.0
    force = box.keels(0.4, OMEGA, AMPLITUDE)[0]
    corner = math.hypot(10.0, 8.0)
    speed = 1.3 * corner * OMEGA * AMPLITUDE
    drag = 22.5 * 0.4 / (math.pi * 1.3 * corner * AMPLITUDE) + 2.4
    peak_moment = 2 * 0.5 * WATER_DENSITY * speed**2 * 0.4 * drag * corner
    assert force * OMEGA * AMPLITUDE == pytest.approx(8 / (3 * math.pi) * peak_moment)
    assert box.eddy_coefficient() > 5 * section(20.0, 8.0, 0.98, 0.0).eddy_coefficient()


def test_no_section_gives_negative_or_unbounded_damping():
    """From a skeg to a counter that barely touches the water, with G from far above the section to far below it."""
    grid = np.meshgrid(
        [0.01, 2.0, 16.0, 60.0], [0.01, 1.0, 8.0, 25.0], [0.02, 0.3, math.pi / 4, 0.9, 1.0], [-20, 0, 12]
    )
    sections = Sections(*(np.ravel(each).astype(float) for each in grid))
    with np.errstate(divide="raise", invalid="raise", over="raise"):
        parts = np.array([sections.eddy(OMEGA, AMPLITUDE), *sections.keels(0.4, OMEGA, AMPLITUDE)])
    reach = np.hypot(sections.breadth_m, sections.draught_m + np.abs(sections.og_m)) + 1
    assert np.all(parts >= 0)
    assert np.all(parts < 10 * WATER_DENSITY * OMEGA * reach**4)
