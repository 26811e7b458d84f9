import zipfile
from contextlib import suppress
from datetime import UTC, datetime
from random import Random

import pytest

from shipguide.base.errors import InputError
from shipguide.formats.results.voyage_files import EXAMPLE_ROUTE
from shipguide.formats.routes import read_route

RTZ = EXAMPLE_ROUTE.read_bytes()
GPX = b'<gpx><trk><trkseg><trkpt lat="0" lon="0"><time>2026-01-01T00:00:00Z</time></trkpt><trkpt lat="0" lon="1"><time>2026-01-01T07:00:00+01:00</time></trkpt></trkseg></trk></gpx>'  # noqa: E501
CSV = b"Name,Lat,Lon,Leg,Speed [kn],ETA\nA,47.5,-52.25,,,2026-01-20 06:00\nB,-10.75,170.5,GC,15,\n"


@pytest.fixture
def read(tmp_path):
    def read(content, name=None):
        (tmp_path / "route").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_route(tmp_path / "route", name)

    return read


def packed(tmp_path, **files):
    with zipfile.ZipFile(tmp_path / "packed", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(f"{name}.rtz", content)
    return (tmp_path / "packed").read_bytes()


@pytest.mark.parametrize(
    ("name", "count", "first"),
    [
        ("RTZ1.0MandatoryElementsAndAttributes.rtz", 6, (34.25855, 137.17882)),
        ("JPNGO_STLAW_MANUFACTURER_RTZ.rtz", 6, (34.25855, 137.17882)),
        ("RTZ1.2AllOptionalElementsAndAttributes.rtz", 6, (36.4846, 140.62967)),
        ("defaultwaypoint.rtzp", 12, (47.56667, -52.69167)),
        ("wxroute_opencpn.gpx", 62, (55.1764, 13.89293)),
    ],
)
def test_real_files(reference_data, name, count, first):
    route = read_route(reference_data / "routes" / name)
    assert len(route.waypoints) == count
    assert route.legs[0].start == pytest.approx(first, abs=1e-5)


def test_legs_take_as_long_as_a_chart_system_calculated(reference_data):
    route = read_route(reference_data / "routes" / "JPNGO_STLAW_MANUFACTURER_RTZ.rtz")
    assert [leg.great_circle for leg in route.legs] == [False, False, True, True, True]
    for leg, left, reached in zip(route.legs, route.waypoints, route.waypoints[1:], strict=False):
        assert leg.length_nm / leg.speed_kn == pytest.approx((reached.eta - left.etd).total_seconds() / 3600, rel=1e-3)


@pytest.mark.parametrize("namespace", [b"", b'xmlns="urn:own"'])
def test_any_namespace_and_encoding(read, namespace):
    route = read(RTZ.replace(b'xmlns="http://www.cirm.org/RTZ/1/2"', namespace).decode().encode("utf-16"))
    assert [(leg.great_circle, leg.speed_kn) for leg in route.legs] == [
        (False, 14),
        (True, 17),
        (True, 17),
        (False, 14),
    ]
    assert route.departure == datetime(2026, 1, 10, tzinfo=UTC)


def test_times_give_speeds(read):
    assert read(GPX).legs[0].speed_kn == pytest.approx(60.1077 / 6, rel=1e-5)


def test_an_archive_of_several(read, tmp_path):
    archive = packed(tmp_path, a=RTZ, b=RTZ.replace(b"Example: Tokyo Bay to Juan de Fuca", b"Other"))
    assert "2 routes" in read(archive).assumed[0]
    assert read(archive, "other").name == read(archive, "2").name == "Other"


@pytest.mark.parametrize(
    "text",
    [
        CSV,
        "Plan\n\nLATITUDE;LONGITUDE\n47°30,0' N;052°15,0' W\n10°45,0' S;170°30,0' E\n",
        "lon,lat\n307.75,N47 30 00\n170.5,S10 45 00\n",
        "WPT,LAT,,,LON,,,SPD\n1,47,30.0,N,52,15.0,W,\n2,10,45.0,S,170,30.0,E,12\n",
        "Lat deg,Lat min,Lon [°W]\n47,30,52.25\n-10,45,189.5\n",
    ],
)
def test_positions_as_people_write_them(read, text):
    (leg,) = read(text).legs
    assert (leg.start, leg.end) == ((47.5, -52.25), (-10.75, 170.5))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("lat,lon\n1,2\n95,3\n", "line 3: the latitude is 95"),
        ("lat,lon\n1,2\n47 61 N,3\n", "not a latitude"),
        ("lat,lon\n1,2\n1,2\n", "two waypoints"),
        ("lat,lon\n" + "1,2\n" * 10_001, "10,000 waypoints"),
        ("<route>" + "<a>" * 100_000, "nested"),
        ('<!DOCTYPE r [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><route>&b;</route>', "entities"),
        ("<route>" + " " * 20_000_000, "too large"),
    ],
    ids=range(7),
)
def test_refusals(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_an_archive_that_swells(read, tmp_path):
    with pytest.raises(InputError, match="unpacks to more"):
        read(packed(tmp_path, a=b" " * 20_000_001))


def test_damaged_files_give_a_route_or_a_clear_error(read, tmp_path):
    random, routes = Random(6), []
    for sample in (RTZ, GPX, CSV, packed(tmp_path, a=RTZ)):
        for _ in range(100):
            at, junk = random.randrange(len(sample)), [b"", b"nan", b"9" * 30, b"-", b'"', b"\0", b"\xff", b",", b"e9"]
            with suppress(InputError):
                routes.append(read(sample[:at] + random.choice(junk) + sample[at + random.randrange(6) :]))
    assert len(routes) > 40
    assert all(0 < leg.length_nm < 12_000 for route in routes for leg in route.legs)
