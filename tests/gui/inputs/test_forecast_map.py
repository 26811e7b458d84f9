import pytest
from PySide6.QtCore import QRectF

from shipguide.gui.charts.forecast_map import ForecastMap
from tests.gui.screen import patch, pixels


@pytest.mark.parametrize(("lons", "inside", "outside"), [((-30, -20), -25, -40), ((175, -175), -178, 165)])
def test_the_map_shows_the_area_and_the_ship_within_or_beyond_it(window, until, tmp_path, lons, inside, outside):
    nodes = [(lat, (lons[0] + east + 180) % 360 - 180) for lat in range(40, 51, 2) for east in range(0, 11, 2)]
    rows = (f"2020-03-14 06:00,{lat},{lon},4,11,270" for lat, lon in nodes)
    (tmp_path / "sea.csv").write_text("\n".join(("Time,Lat,Lon,Hs,Tp,Direction", *rows)))
    window.show_forecast([tmp_path / "sea.csv"])
    dialog = window.forecast_dialog
    until(lambda: dialog.forecast)
    dialog.lat.setText("45")
    for lon in (inside, outside):
        dialog.lon.setText(str(lon))
        chart, picture = dialog.map.figure, pixels(dialog.map)
        view = chart.view(QRectF(dialog.map.rect()))
        west, east, ship = (chart.point_of(view, (45, each)) for each in (*lons, lon))
        assert all(view.frame.contains(each) for each in (west, east, ship))
        assert (west.x() < ship.x() < east.x()) is (lon == inside)
        assert patch(picture, ship)[5, 5].tolist() == [31, 31, 31]
        assert (patch(picture, west) == (45, 84, 139)).all(axis=2).any()  # the outline, in the accent colour


def test_without_a_forecast_the_map_is_the_world(qapp):
    low, high = ForecastMap().view(QRectF(0, 0, 400, 400)).corners
    assert high[0] - low[0] >= 360
