"""Routes as chart systems and people write them, by the kind of thing that can go wrong."""

import json
from datetime import UTC, datetime
from pathlib import Path

import pytest

from shipguide.base.errors import InputError
from shipguide.cli import main
from shipguide.cli.inspection import inspect_file
from shipguide.cli.inspection.kind import Request
from shipguide.formats.routes import read_route, read_routes
from tests.packing import zipped

CASES = Path(__file__).parent / "cases"


@pytest.fixture
def saved(tmp_path):
    """A case by its name, or a file of this content."""

    def saved(content):
        if isinstance(content, str) and "\n" not in content and content[0] not in "<{[":
            return CASES / content
        (tmp_path / "route").write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / "route"

    return saved


@pytest.fixture
def inspect(saved):
    def inspect(content):
        report = inspect_file(Request(saved(content)))
        assert report.kind == "route"
        return report.document

    return inspect


def said(document):
    return " ".join(document["assumed"])


def rtz(*entries, leg=""):
    """20.1 NM and then 100.7 NM along 48°N."""
    points = "".join(
        f'<waypoint id="{n}"><position lat="48" lon="{lon}"/>{leg}</waypoint>'
        for n, lon in enumerate((-30, -29.5, -27))
    )
    schedule = "".join(f'<scheduleElement waypointId="{n}" {entry}/>' for n, entry in enumerate(entries))
    return f"<route><waypoints>{points}</waypoints><schedules><schedule><manual>{schedule}</manual></schedule></schedules></route>"  # noqa: E501


@pytest.mark.parametrize(
    ("content", "count", "miles"),
    [
        ("route-last-rows-dropped.csv", 5, 4145.2),
        ("route-hash-name.csv", 3, 1606.2),
        ("WP;Lat;Lon;Speed\n1;48,0;-29,0;\n2;48,0;-28,0;12\nTotal;48,0;-26,0;\nTotal distance;;;\n", 3, 120.9),
        ("Name,Lat,Lon\n#1,48,-29\n# 2 buoy,48,-28\n#3,48,-26\n", 3, 120.9),
        ("Name,Lat,Lon\nA,48N,29W\nB,48N,28W\nC,48N,26W\n", 3, 120.9),
        ("No,Lat,Lon,Remark\n1,48 00 N,029 00 W,x\nPilot,48 00 N,026 00 W\n", 2, 120.9),
    ],
)
def test_no_waypoint_is_dropped(inspect, content, count, miles):
    found = inspect(content)
    assert (len(found["waypoints"]), found["distance_nm"]) == (count, pytest.approx(miles, abs=0.05))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("Name,Lat,Lon\nA,48,-29\n// Old,50,-28\nB,48,-26\n", "line 3 ('// Old 50 -28')"),
        ("WP,Lat,Lon\n1,10,-29\n2,12,-26\nTotal,22,-55\n", "line 4 ('Total 22 -55')"),
        ("Lat,Lon\n48,-29\n#50,-28\n48,-26\n", "line 3"),
        ("Pilot,47.5,-30.5\nName,Lat,Lon\nA,48,-29\nB,48,-26\n", "Pilot 47.5 -30.5"),
        ("Lat,Lon,Delay at anchor,Remark\n48,-29,,x\n48,-26,12,y\n", "times: Delay at anchor."),
        (rtz("", "", "", 'speed="9"'), "that the route lacks are not used: 3"),
        (
            '<gpx><rte><rtept lat="48" lon="-29"><time>2027-01-10T00:00Z</time></rtept>'
            '<rtept lat="48" lon="-26"><time>2027-01-10T10:00Z</time></rtept></rte></gpx>',
            "<time> is not used",
        ),
    ],
)
def test_what_is_left_and_may_matter_is_a_warning(inspect, content, words):
    assert words in said(inspect(content))


def test_what_is_left_and_does_not_matter_is_named(saved):
    report = inspect_file(Request(saved("Lat,Lon,Leg,XTD\n48,-29,,1\n48,-26,RL,1\n")))
    assert (report.document["unused"], report.warnings) == (["XTD"], ())
    assert "Not used" in report.text


LEAVES = 'etd="2026-12-21T06:00:00Z"'


@pytest.mark.parametrize(
    ("content", "flags", "leaves", "arrives"),
    [
        ("etd_ignored.rtz", "", "12-21T06:00", "12-22T14:24"),
        ("etd_ignored.gpx", "", "12-21T06:00", "12-22T14:24"),
        ("stay_first.rtz", "", "12-22T06:00", "12-22T16:04"),
        ("eta_ignored.rtz", "", "12-21T06:00", "12-22T08:00"),
        ("etd_eta_only.rtz", "", "12-21T06:00", "12-21T16:00"),
        ("etd_ignored.rtz", "--speed 10", "12-21T06:00", "12-22T16:04"),  # she still leaves at the ETD
        ("etd_ignored.rtz", "--depart 2026-12-20T06:00", "12-20T06:00", "12-21T14:24"),
    ],
)
def test_a_voyage_keeps_the_schedule(saved, capsys, tmp_path, content, flags, leaves, arrives):
    (calm := tmp_path / "calm.csv").write_text("Time,Hs,Tp,From\n2026-12-21T06:00Z,0.5,9,270\n")
    line = f"voyage c11 --no-remedies --json {flags}".split()
    assert main([*line, "--forecast", str(calm), "--route", str(saved(content))]) == 0
    found = json.loads(capsys.readouterr().out)
    for key, wanted in (("departure", leaves), ("arrival", arrives)):
        assert abs(datetime.fromisoformat(found[key]) - datetime.fromisoformat(f"2026-{wanted}Z")).total_seconds() < 60


@pytest.mark.parametrize(
    ("content", "speeds", "waits"),
    [
        ("eta_ignored.rtz", [12, 4.1], [0, 0]),
        ("etd_eta_only.rtz", [12.1, 12.1], [0, 0]),
        (rtz(LEAVES, 'stay="PT2H"', 'eta="2026-12-21T18:00Z"', leg='<leg speedMax="18"/>'), [12.1, 12.1], [0, 2]),
        (rtz(LEAVES, 'speed="12" eta="2026-12-21T07:41Z" stay="PT1H" etd="2026-12-21T12:41Z"', ""), [12, None], [0, 5]),
        (
            "Lat,Lon,Speed,ETD\n48,-30,,2026-12-21 06:00\n48,-29.5,12,2026-12-22 06:00\n48,-27,12,\n",
            [12, 12],
            [0, 22.3],
        ),
        ("Lat,Lon,Speed,Stay [min]\n48,-30,,\n48,-29.5,12 kn,90\n48,-27,12,\n", [12, 12], [0, 1.5]),
        ("ETD: 2026-12-21 06:00\nETA: 2026-12-21 16:00\nLat,Lon\n48,-30\n48,-29.5\n48,-27\n", [12.1, 12.1], [0, 0]),
        (
            "Lat,Lon,ETA date,ETA time\n48,-30,2026-12-21,06:00\n48,-29.5,,\n48,-27,2026-12-21,16:00\n",
            [12.1, 12.1],
            [0, 0],
        ),
    ],
)
def test_times_give_speeds_and_stays(saved, content, speeds, waits):
    legs = read_route(saved(content)).legs
    assert [leg.speed_kn for leg in legs] == pytest.approx(speeds, abs=0.05)
    assert [leg.wait_h for leg in legs] == pytest.approx(waits, abs=0.05)


@pytest.mark.parametrize(
    ("content", "leaves", "words"),
    [
        ("stale-etd.gpx", "2027-01-10T00:00", "36 days earlier"),
        (rtz(LEAVES, 'speed="12"', 'speed="12" eta="2026-12-22T08:00Z"'), "2026-12-21T06:00", "3 is 15.9 h later"),
        (rtz(LEAVES, 'speed="12" etd="2026-12-20T06:00Z"', 'speed="12"'), "2026-12-21T06:00", "before an earlier one"),
        (rtz(LEAVES, 'speed="2"', 'eta="2026-12-21T08:00Z"'), "2026-12-21T06:00", "no time to sail leg 2"),
        (rtz("", 'speed="12"', 'eta="2026-12-21T16:05Z"'), "2026-12-21T06:00", "worked back"),
    ],
)
def test_times_that_cannot_all_be_kept_are_named(inspect, content, leaves, words):
    found = inspect(content)
    assert found["departure"].startswith(leaves)
    assert words in said(found)


@pytest.mark.parametrize(
    "content",
    [
        "plan-jst.csv",
        "plan-zone-column.csv",
        "Lat,Lon,ETD UTC+9\n48,-29,2027-01-10 09:00\n48,-26,\n",
        "Times in UTC-2\nLat,Lon,ETD\n48,-29,2027-01-09 22:00\n48,-26,\n",
        "Lat,Lon,ETD (LT),ETD (UTC)\n48,-29,2027-01-09 22:00,2027-01-10 00:00\n48,-26,,\n",
        "Lat,Lon,Departure local time,ZD\n48,-29,2027-01-09 22:00,+2\n48,-26,,+2\n",
        "ETD (JST): 2027-01-10 09:00\nLat,Lon\n48,-29\n48,-26\n",
    ],
)
def test_a_stated_zone_counts(inspect, content):
    found = inspect(content)
    assert found["departure"] == "2027-01-10T00:00:00Z"
    assert "no zone" not in said(found)


def test_each_row_has_its_own_zone(inspect):
    last = inspect("plan-zone-column.csv")["waypoints"][-1]
    assert (last["eta"], last["speed_kn"]) == ("2027-01-13T19:00:00Z", pytest.approx(16.1, abs=0.05))


def test_chart_systems_tables(inspect):
    jrc, furuno, notations = map(inspect, ("jrc.csv", "furuno.txt", "plan-notations.csv"))
    assert [each["distance_nm"] for each in (jrc, furuno, notations)] == pytest.approx(
        [3002.0, 4064.6, 3431.9], abs=0.05
    )
    assert [(each["leg"], each["speed_kn"]) for each in jrc["waypoints"][1:]] == [("great circle", 16)] * 2
    assert [each["speed_kn"] for each in furuno["waypoints"]] == [None, 16, 16, 16]
    assert furuno["departure"] == "2027-01-10T06:00:00Z"
    assert "lead from its waypoint" in said(furuno)
    assert [(each["lat"], each["lon"]) for each in notations["waypoints"]][3:] == [(-22.5, -40)]


def point(lon, **properties):
    return {"type": "Feature", "properties": properties, "geometry": {"type": "Point", "coordinates": [lon, 48]}}


def line(*lons, **properties):
    geometry = {"type": "LineString", "coordinates": [[lon, 48, 0] for lon in lons]}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def features(*each):
    return json.dumps({"type": "FeatureCollection", "features": each})


KML = (CASES / "route.kml").read_bytes()


@pytest.mark.parametrize(
    "content",
    [
        "route-no-header.txt",
        "1 48 00.0 N 029 00.0 W 12\n2 48 00.0 N 026 00.0 W 12\n",
        "A,N,48,00.0,W,029,00.0\nB,N,48,00.0,W,026,00.0\n",
        "WP;Position;Speed\nA;48°00.0'N 029°00.0'W;--.-\nB;48°00.0'N 026°00.0'W;12\n",
        "Lat,Lon\n480000N,0290000W\n48N00.0,026W00.0\n",
        "eglobe.rte",
        "route.geojson",
        "route.rt3",
        "route.kml",
        zipped({"doc.kml": KML, "files/icon.png": b"x"}),
        KML.replace(b"-29,48,0 ", b"\n\t-29, 48\n\t"),
        "<kml><Folder><Placemark><Point><coordinates>-29,48</coordinates></Point></Placemark>"
        "<Placemark><Point><coordinates>-26,48</coordinates></Point></Placemark></Folder></kml>",
        features(point(-29), point(-26)).encode("utf-16"),
        '{"type": "MultiLineString", "coordinates": [[[331, 48], [334, 48]]]}',
        (CASES / "route.rt3").read_text().replace('"-1740"', '"-1740,0"'),
    ],
    ids=range(15),
)
def test_other_formats_give_the_same_leg(inspect, content):
    found = inspect(content)
    assert [(each["lat"], each["lon"]) for each in found["waypoints"]] == [(48, -29), (48, -26)]
    assert found["distance_nm"] == pytest.approx(120.9, abs=0.05)


def test_a_maps_lines_are_joined_and_take_their_marks_names_and_times(saved):
    marks = point(-29, name="A", etd="2027-01-10T09:00+09:00"), point(-20, name="Buoy")
    route = read_route(saved(features(*marks, line(-29, -28, speed=8, stroke="red"), line(-28, -26, speed=12))))
    assert [leg.speed_kn for leg in route.legs] == [8, 12]
    assert (route.waypoints[0].name, route.departure) == ("A", datetime(2027, 1, 10, tzinfo=UTC))
    assert "1 point(s) in the file are no corner" in " ".join(route.assumed)
    assert route.unused == ("stroke",)
    assert len(read_routes(saved(features(line(-29, -28), line(-27, -26))))) == 2


def test_a_kml_track_and_an_rt3_schedule_give_speeds(saved):
    track = "<when>2027-01-10T00:00Z</when><when>2027-01-10T10:00Z</when><coord>-29 48 0</coord><coord>-26 48 0</coord>"
    (leg,) = read_route(saved(f"<kml><Placemark><Track>{track}</Track></Placemark></kml>")).legs
    assert leg.speed_kn == pytest.approx(12.09, abs=0.005)
    entries = '<WayPointEx Speed="0" ETD="45000"/><WayPointEx Speed="14.5"/>'
    schedule = f"<Calculations><Calculation><WayPointExs>{entries}</WayPointExs></Calculation></Calculations></TSH_"
    text = (CASES / "route.rt3").read_text().replace("</TSH_", schedule).replace('"B" LegType="0"', '"B" LegType="1"')
    route = read_route(saved(text))
    assert (route.legs[0].speed_kn, route.legs[0].great_circle) == (14.5, True)
    assert "times (ETD) are not read" in route.assumed[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Lat,Lon,ETD (LT)\n48,-29,2027-01-10 09:00\n48,-26,\n", "local time"),
        ("Lat,Lon\n4875.0N,02900.0W\n4800.0N,02600.0W\n", "not a latitude"),
        ("A\t48 00N\t029 00W\nB\t48 00\t028 00W\nC\t48 00N\t026 00W\n", "line 2: has no position"),
        ('{"type": "LineString", "crs": {"properties": {"name": "EPSG:3857"}}, "coordinates": []}', "WGS 84"),
        ('{"type": "Polygon", "coordinates": []}', "no line and no point"),
        (features(line(-29, -26)).replace("[-29, 48, 0]", "[48, -129]"), "point 1: the latitude is -129"),
        ("Lat,Lon\n1,2" + ",0" * 99, "more than 100 columns"),
        ("<NewDataSet/>", "not RTZ, GPX, RT3 or KML"),
    ],
)
def test_what_would_be_a_guess_is_refused(saved, content, message):
    with pytest.raises(InputError, match=message):
        read_route(saved(content))


@pytest.mark.parametrize(
    "text",
    [
        "time,latitude,longitude,Thgt\n2027-01-10T00:00Z,48,332,5\n2027-01-10T03:00Z,48,332,5\n",
        "latitude,longitude\n35.0,142.0\n\ntime,wave_height (m)\n2027-01-10T09:00,5.0\n",
        '{"type": "Feature", "geometry": {"type": "Point"}, "properties": {"sea_surface_wave_height": 2}}',
    ],
)
def test_a_forecast_with_a_place_is_no_route(saved, text):
    from shipguide.cli.inspection.route import recognises

    assert not recognises(Request(saved(text)))


@pytest.mark.parametrize(
    ("name", "speed_kn"), [("route-with-wave-height.geojson", 13.4), ("route-speed-with-unit.geojson", 13.4)]
)
def test_geojson_points_whose_properties_have_units(inspect, saved, name, speed_kn):
    inspect(name)
    route = read_route(saved(name))
    assert (len(route.waypoints), route.length_nm) == (2, pytest.approx(80.6, abs=0.05))
    assert route.legs[0].speed_kn == pytest.approx(speed_kn, abs=0.05)


def test_a_geojson_speed_in_other_units(saved):
    text = (CASES / "route-speed-with-unit.geojson").read_text().replace('"value":6.9,"unit"', '"Value":18.52,"units"')
    assert read_route(saved(text.replace("m/s", "km/h"))).legs[0].speed_kn == pytest.approx(10)
    with pytest.raises(InputError, match=r"18\.52 furlongs"):
        read_route(saved(text.replace("m/s", "furlongs")))


def marks(**properties):
    """80.6 NM along 48°N, with the properties first, as some programs write them."""
    places = ({"coordinates": [lon, 48], "type": "Point"} for lon in (-30, -28))
    features = [{"properties": properties, "geometry": each, "type": "Feature"} for each in places]
    return json.dumps({"features": features, "type": "FeatureCollection"})


@pytest.mark.parametrize(
    "content",
    [
        marks(hs=2.5, swell_height=1, tp=9, remark="x" * 5000),
        "Waypoint,Lat,Lon,Speed,Tide height\nA,48,-30,,1\nB,48,-28,12,2\n",
        "WP,Lat,Lon,Speed,Max wave height\nA,48,-30,,4\nB,48,-28,12,4\n",
    ],
    ids=["GeoJSON", "tide", "limit"],
)
def test_a_route_may_speak_of_waves(inspect, content):
    assert inspect(content)["distance_nm"] == pytest.approx(80.6, abs=0.05)


@pytest.mark.parametrize(
    "content",
    [
        marks(speed="5.144 m/s"),
        marks(speed={"value": "18.52", "uom": "km/h"}),
        marks(speed=5.144, speed_unit="m s-1"),
        rtz("", 'speed="18,52 km/h"'),
        "<gpx><rte><extensions><planned_speed>10 kts</planned_speed></extensions>"
        '<rtept lat="48" lon="-30"/><rtept lat="48" lon="-28"/></rte></gpx>',
        '<kml><Placemark><ExtendedData><Data name="speed"><value>11.508 mph</value></Data></ExtendedData>'
        "<LineString><coordinates>-30,48 -28,48</coordinates></LineString></Placemark></kml>",
        "Lat;Lon;Speed [km/h]\n48;-30;\n48;-28;5,144m/s\n",
        "Speed (km/h): 18.52\nName,Lat,Lon\nA,48,-30\nB,48,-28\n",
    ],
    ids=range(8),
)
def test_a_speed_may_have_its_unit(saved, content):
    assert read_route(saved(content)).legs[0].speed_kn == pytest.approx(10, abs=0.002)


@pytest.mark.parametrize("stay", ["90 min", "1.5h", "1 h 30 min", {"value": 5400, "unit": "s"}])
def test_a_stay_may_have_its_unit(saved, stay):
    assert read_route(saved(marks(stay=stay))).last_stay_h == pytest.approx(1.5)


@pytest.mark.parametrize("properties", [{"speed": "80 rpm"}, {"speed": 8, "speed_unit": "%"}, {"stay": "2 m"}])
def test_an_unknown_unit_is_refused(saved, properties):
    with pytest.raises(InputError, match="unit that is known; use"):
        read_route(saved(marks(**properties)))


def test_a_misspelt_geometry_costs_no_waypoint(saved):
    assert len(read_route(saved(marks().replace('"Point"', '"point "', 1))).waypoints) == 2
    with pytest.raises(InputError, match="feature 1: 'Piont' is no type"):
        read_route(saved(marks().replace('"Point"', '"Piont"', 1)))


def test_a_faulty_route_that_speaks_of_waves_gets_a_routes_message(inspect):
    with pytest.raises(InputError, match=r"line 3.*Speed"):
        inspect("WP,Lat,Lon,Speed,Max wave height\nA,48,-30,,4\nB,48,-28,fast,4\n")
