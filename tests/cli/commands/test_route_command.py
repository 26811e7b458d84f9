"""`shipguide route`, with the shipped databases in a made-up storm."""

from datetime import timedelta

import numpy as np
import pytest

from shipguide.formats.routes import read_route
from shipguide.sea.places import distances_nm
from tests.download.mock import START, forecast_file, storm_file

HOUR = timedelta(hours=1)
QUIET = "route post-panamax --from=40,-16 --to=40,-19 --depart 2026-03-14T00:00 --speed 20"  # 138.3 NM, far from it


@pytest.fixture(scope="module")
def storm(tmp_path_factory):
    return storm_file(tmp_path_factory.mktemp("storm") / "storm.grib2")


def test_round_a_moving_storm_and_read_back(run, storm, tmp_path):
    (straight := tmp_path / "straight.csv").write_text("lat,lon\n47,-20\n47,-42\n")
    rtz, gpx = tmp_path / "found.rtz", tmp_path / "found.gpx"
    line = "route post-panamax --depart 2026-03-14T00:00 --speed 22 --json --forecast"
    found = run(line, storm, "--route", straight, "--out", rtz, "--out", gpx).json
    assert (found["planned"]["acceptable"], found["acceptable"], found["passage"]["acceptable"]) == (False, True, True)
    assert 900 < found["distance_nm"] < 1200
    assert len(found["waypoints"]) <= 8
    assert "ECDIS" in found["caveat"]
    again = run("voyage post-panamax --step 0.5 --json --no-remedies --forecast", storm, "--route", rtz).json
    assert (again["acceptable"], again["hours"]) == (True, pytest.approx(found["hours"], abs=0.01))
    assert again["energy_mwh"] == pytest.approx(found["energy_mwh"], rel=0.01)
    assert abs(read_route(rtz).waypoints[-1].eta - START - found["hours"] * HOUR) < timedelta(seconds=1)
    assert read_route(gpx).legs == read_route(rtz).legs


def test_the_keys_and_an_arrival(run, storm):
    found = run(f"{QUIET} --arrive 2026-03-14T12:00 --json --forecast", storm).json
    assert (found["distance_nm"], found["late_h"]) == (pytest.approx(138.3, rel=0.002), 0)
    assert 11.8 < found["hours"] <= 12
    first, *_, last = found["waypoints"]
    assert [(each["lat"], each["lon"]) for each in (first, last)] == [(40, -16), (40, -19)]
    assert set(found["passage"]["steps"][0]) >= {"time", "lat", "lon", "hs_m", "max_hs_m", "acceptable"}
    assert (found["ship"], found["loading"]) == (found["passage"]["ship"], found["passage"]["loading"])


def test_an_arrival_that_cannot_be_kept_is_told(run, storm):
    text = run(f"{QUIET} --arrive 2026-03-14T05:00 --forecast", storm).out
    assert "she is 1.9 h late" in text
    assert "ECDIS" in text


def test_closed_areas_and_the_energy_against_the_planned_route(run, storm, tmp_path):
    (planned := tmp_path / "planned.csv").write_text("lat,lon\n40,-16\n40,-19\n")
    (area := tmp_path / "range.csv").write_text("lat,lon\n39,-17.8\n39,-17.2\n39.8,-17.5\n")
    more = ("--route", planned, "--closed", area, "--out", rtz := tmp_path / "found.rtz")
    text = run(f"{QUIET} --closed 40.05,-17.5,25 --forecast", storm, *more).out
    lats, lons = np.array([point for leg in read_route(rtz).legs for point in leg.points(1.0)]).T
    assert distances_nm((40.05, -17.5), lats, lons).min() > 25
    assert lats.min() > 39.99  # the south side is the shorter, but for the second area
    assert "% more than on the planned route" in text
    assert "The planned route enters a closed area" in text
    assert "enters" not in run(f"{QUIET} --closed 41,-17.5,25 --forecast", storm, "--route", planned).out


def test_a_planned_route_keeps_its_confined_legs_with_all_that_its_file_says(run, tmp_path):
    file = forecast_file(tmp_path / "biscay.grib2", (42, 50, -12, -3), 48, every=12)
    places = [(48.36, -4.5), (48.33, -4.6), (48.28, -4.8), (48.2, -5.3), (46.0, -11.0), (43.6, -8.5), (43.39, -8.37)]
    points = "".join(
        f'<waypoint id="{10 * n}" name="Mark {n}" radius="0.4"><position lat="{lat}" lon="{lon}"/>'
        f'<leg starboardXTD="0.1{n}"/></waypoint>'
        for n, (lat, lon) in enumerate(places, 1)
    )
    speeds = "".join(f'<scheduleElement waypointId="{10 * n}" speed="{8 if n < 4 else 20}"/>' for n in range(2, 8))
    (planned := tmp_path / "planned.rtz").write_text(
        '<route xmlns="http://www.cirm.org/RTZ/1/2" version="1.2"><routeInfo routeName="planned"/>'
        f'<waypoints>{points}</waypoints><schedules><schedule id="1"><manual>{speeds}</manual></schedule></schedules>'
        "</route>"
    )
    line, out = "route post-panamax --depart 2026-03-14T00:00 --rtz-version 1.0 --json --forecast", tmp_path / "out.rtz"
    found = run(line, file, "--route", planned, "--out", out).json
    assert [(each["lat"], each["lon"]) for each in found["waypoints"]] == places[:4] + places[5:]
    assert [leg.speed_kn for leg in read_route(out).legs] == [8, 8, 20, 20, 20]
    assert (found["passages"], found["acceptable"]) == ([], True)
    written = out.read_text()
    assert all(f'starboardXTD="0.1{n}"' in written for n in (2, 3, 4, 7))
    assert ('name="Mark 6"' in written, "RTZ/1/0" in written) == (True, True)


def test_a_canal_takes_its_time_unjudged_and_the_written_route_gets_the_same_verdict(run, tmp_path):
    file, rtz = forecast_file(tmp_path / "suez.grib2", (26, 34, 30, 36), 48, 12, 0.25), tmp_path / "found.rtz"
    line = "route post-panamax --from=32,32 --to=27,34.7 --depart 2026-03-14T00:00 --speed 20 --json --forecast"
    found = run(line, file, "--out", rtz).json
    assert (found["acceptable"], found["passages"]) == (True, ["Suez Canal", "Gulf of Suez", "Red Sea"])
    check = "voyage post-panamax --json --no-remedies --forecast"
    again, fast = (run(check, file, "--route", rtz, *more).json for more in ((), ("--speed", "20")))
    assert again["passage_verdict"] == found["passage_verdict"]
    assert again["hours"] == pytest.approx(found["hours"], abs=0.01)
    assert fast["hours"] == pytest.approx(14 + (found["distance_nm"] - 88) / 20, abs=0.15)  # it is 88 NM long


def test_a_doubtful_loading_is_refused_before_its_database_is_built(run, storm, monkeypatch):
    asked = []

    def entries(conditions, *_):
        asked.append(conditions[0].gm_m)
        raise KeyboardInterrupt

    monkeypatch.setattr("shipguide.cli.stored.entries", entries)
    assert (run(f"{QUIET} --gm 9.7 --forecast", storm).status, asked) == (2, [])
    run(f"{QUIET} --gm 9.7 --confirm-loading --forecast", storm)
    assert asked == [pytest.approx(9.7)]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("--from=48.85,2.35 --to=47,-25 --depart 2026-03-14T06:00 --speed 9", "the start, 48.85°N 2.35°E, is on land"),
        ("--from=47,-20 --to=47,340 --depart 2026-03-14T06:00 --speed 9", "less than 1 NM apart"),
        ("--from=55,16 --to=56,5 --depart 2026-03-14T06:00 --speed 9 --closed great-belt", "too large for the Sound"),
        ("--from=55,16 --to=56,5 --depart 2026-03-14T06:00 --speed 9 --closed sues", "Suez Canal, Sunda Strait"),
        ("--from=47,-20 --to=47,-25 --depart 2026-03-14T06:00 --speed 9 --gm 9.7", "--confirm-loading"),
        ("--from=47,-20 --speed 20", "'--to' and '--depart'"),
        ("--from=47,-20 --to=47,-25 --depart 2026-04-01T00:00 --speed 20", "before the departure"),
        ("--from=47,-20 --to=47,-25 --depart 2026-03-14T06:00 --speed 0", "the speed is 0"),
        ("--from=47,-20 --to=47,-25 --depart 2026-03-14T06:00 --speed 9 --arrive 2026-03-14T05:00", "not after"),
        ("--from=47,-20 --to=47,-25 --depart 2026-03-14T06:00 --speed 9 --closed 47,-25.5,40", "in the closed area"),
        ("--from=47,-20 --to=47,-25 --depart 2026-03-14T06:00 --speed 9 --closed 48,46,1,2", "--closed 48,46,1,2"),
        ("--from=47,-20 --to=47,-25 --depart 2026-03-14T06:00 --speed 9 --closed none.gpx", "no such file"),
        ("--from=47,-20 --to=47,-25 --depart 2026-03-14T06:00 --speed 9 --out found.kml", "RTZ or GPX"),
    ],
)
def test_bad_input(run, storm, line, words):
    assert words in run(f"route post-panamax {line} --forecast", storm).refusal
