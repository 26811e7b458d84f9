from datetime import UTC, datetime, timedelta

import pytest

from shipguide.base.errors import InputError
from shipguide.formats.routes import read_route
from shipguide.formats.routes.writer import write_route
from shipguide.guidance.voyage.route import Route, Waypoint

START = datetime(2026, 3, 14, 6, tzinfo=UTC)
ROUTE = Route(
    'Ålesund <&"> 東京',
    (
        Waypoint(40.0, 170.0, "Start", etd=START),
        Waypoint(41.123456, 180.0, "WP 1", speed_kn=18.5, eta=START + timedelta(hours=27)),
        Waypoint(-2.5, -170.25, "End", speed_kn=7.3, eta=START + timedelta(hours=400)),
    ),
)


@pytest.mark.parametrize("name", ["route.rtz", "route.GPX"])
def test_it_reads_back_with_its_speeds_and_departure(tmp_path, name):
    write_route(ROUTE, tmp_path / name, "Not for\x00 navigation")
    read = read_route(tmp_path / name)
    assert (read.name, read.departure) == ("route" if name == "route.rtz" else ROUTE.name, START)
    assert [(each.name, each.lat, each.lon % 360) for each in read.waypoints] == [
        ("Start", 40, 170),
        ("WP 1", 41.123456, 180),
        ("End", -2.5, 189.75),
    ]
    assert [(leg.speed_kn, leg.wait_h, leg.great_circle) for leg in read.legs] == [(18.5, 0, False), (7.3, 0, False)]
    assert "navigation" in (tmp_path / name).read_text(encoding="utf-8")


def test_rtz_keeps_arrivals_stays_and_great_circles(tmp_path):
    stay = Waypoint(45, -40, speed_kn=12.0, eta=START + timedelta(hours=99), stay_h=5.5, great_circle=True)
    write_route(Route("", (Waypoint(50, -10, etd=START), stay, Waypoint(40, -60, speed_kn=9.0))), tmp_path / "a.rtz")
    read = read_route(tmp_path / "a.rtz")
    assert read.waypoints[1].eta == stay.eta
    assert [(leg.great_circle, leg.wait_h) for leg in read.legs] == [(True, 0), (False, 5.5)]


def test_gpx_follows_a_great_circle_with_points(tmp_path):
    route = Route("", (Waypoint(50, -10), Waypoint(40, -60, great_circle=True)))
    write_route(route, tmp_path / "a.gpx")
    assert read_route(tmp_path / "a.gpx").length_nm == pytest.approx(route.length_nm, rel=1e-3)


def test_another_suffix_is_refused(tmp_path):
    with pytest.raises(InputError, match="RTZ or GPX"):
        write_route(ROUTE, tmp_path / "route.kml")
    assert list(tmp_path.iterdir()) == []
