import numpy as np
import pytest

from shipguide.ship.booklet import Booklet
from shipguide.ship.windage import Windage, effective_wave_slope
from tests.shapes import BREADTH, DRAUGHT, GM, KG, LENGTH, barge


def test_a_wind_of_26_m_s_has_the_weather_criterions_pressure():
    windage = Windage.of(barge(windage_area_m2=1500.0, windage_height_m=6.0))
    weight = 1025 * 9.81 * LENGTH * BREADTH * DRAUGHT
    assert windage.steady_lever_m(26.0) == pytest.approx(504 * 1500 * (6 + DRAUGHT / 2) / weight, rel=0.002)
    assert windage.gust_lever_s(26.0) == pytest.approx(windage.steady_lever_m(26.5) - windage.steady_lever_m(25.5))
    assert windage.assumed == ()


def test_the_wind_heels_the_booklets_displacement():
    tonnes = 0.9 * 1.025 * LENGTH * BREADTH * DRAUGHT
    windage = Windage.of(barge(booklet=Booklet(DRAUGHT, 0.0, GM, displacement_t=tonnes)))
    assert windage.steady_lever_m(26.0) == pytest.approx(Windage.of(barge()).steady_lever_m(26.0) / 0.9)


def test_what_is_estimated_is_said():
    assert len(Windage.of(barge()).assumed) == 2
    assert "windage_height_m" in "".join(Windage.of(barge(windage_area_m2=1500.0)).assumed)


@pytest.mark.parametrize("period_s", [8.0, 14.0, 200.0])
def test_the_slope_coefficient_is_the_undisturbed_waves_moment_on_a_box(period_s):
    k = (2 * np.pi / period_s) ** 2 / 9.81
    y, z = np.linspace(-BREADTH / 2, BREADTH / 2, 2001), np.linspace(-DRAUGHT, 0, 2001)
    bottom = np.trapezoid(np.exp(-k * DRAUGHT) * np.sin(k * y) * y, y)
    sides = 2 * np.sin(k * BREADTH / 2) * np.trapezoid(np.exp(k * z) * (z + DRAUGHT - KG), z)
    expected = abs(bottom + sides) / (k * BREADTH * DRAUGHT * GM)
    assert effective_wave_slope(barge(), period_s) == pytest.approx(expected, rel=1e-3)
