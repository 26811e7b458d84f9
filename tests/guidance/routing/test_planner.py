"""Routing with the shipped databases, in the mock's made-up storm."""

from collections import deque
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from shipguide import Advisor
from shipguide.base.errors import CancelledError
from shipguide.formats.forecasts import read_forecasts
from shipguide.formats.routes import read_route
from shipguide.guidance.routing import wording
from shipguide.guidance.routing.planner import Request, find_route
from shipguide.guidance.voyage.navigator import Rules
from tests.cli.conftest import run  # noqa: F401
from tests.download.mock import grib_step

START = datetime(2026, 3, 14, tzinfo=UTC)
HOUR = timedelta(hours=1)


def forecast_file(path, box, hours, every=6, grid_deg=1.0, **storm):
    steps = range(0, hours + 1, every)
    path.write_bytes(b"".join(grib_step(box, START, step, step, grid_deg=grid_deg, **storm) for step in steps))
    return path


@pytest.fixture(scope="module")
def storm(tmp_path_factory):
    path = tmp_path_factory.mktemp("storm") / "storm.grib2"
    return forecast_file(path, (38, 56, -48, -14), 72, peak_m=14.0, start=(47, -38), radius_nm=170.0)


@pytest.fixture(scope="module")
def routed(example):
    rules = Rules(example("post-panamax"))

    def routed(file, *asked, pilot=None, **more):
        work = find_route(rules, Request(*asked, **more), read_forecasts(file), pilot or Advisor(threads=1))
        return deque(work, maxlen=1)[0].routing

    return routed


def test_round_a_moving_storm_and_read_back(run, storm, tmp_path):  # noqa: F811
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


def test_from_within_the_storm_the_least_bad_and_a_later_departure(routed, storm):
    routing = routed(storm, (47, -38), (44, -38), START, 20.0, scan_h=96)
    assert routing.acceptable is False
    assert routing.route.name.startswith("NOT SAFE")
    assert wording.headline(routing).startswith("NOT SAFE: No safe passage was found")
    assert "14 Mar 00:00" in wording.findings(routing)[0]
    assert (routing.later.passage.acceptable, routing.later.passage.departure) == (True, START + 24 * HOUR)


def test_a_forecast_that_ends_first_is_not_called_safe(routed, storm):
    routing = routed(storm, (39, -46), (39, -42), START + 66 * HOUR, 15.0)
    assert (routing.acceptable, routing.later_tried) == (None, ())
    assert "after the forecast ends" in wording.findings(routing)[0]
    assert routing.found.passage.hours == pytest.approx(187.1 / 15, rel=0.01)


def test_an_arrival_is_kept_with_less_energy_and_pilotage_is_listed(routed, tmp_path):
    file = forecast_file(tmp_path / "norway.grib2", (59, 63, 0, 7), 24, every=12, grid_deg=0.25)
    routing = routed(file, (61.1, 5.3), (60.5, 1.0), START, 20.0, arrival=START + 12 * HOUR)
    passage = routing.found.passage
    assert (routing.acceptable, passage.steps[0].unknown_kind, routing.late_h) == (True, "pilotage", 0)
    assert passage.hours > 11.7
    assert max(leg.speed_kn for leg in routing.route.legs) < 13


def test_what_the_check_refuses_is_searched_for_again(routed, storm):
    class Hopeful(Advisor):
        def max_hs_of(self, *given, **more):
            return 1.2 * super().max_hs_of(*given, **more)

    routing = routed(storm, (47, -27), (47, -38), START, 22.0, pilot=Hopeful(threads=1), scan_h=0)
    assert routing.acceptable


def test_progress_rises_and_it_can_be_cancelled(example, storm):
    shares, request = [], Request((47, -20), (47, -42), START, 20.0)
    work = find_route(
        Rules(example("post-panamax")), request, read_forecasts(storm), Advisor(), lambda: len(shares) > 3
    )
    with pytest.raises(CancelledError):
        shares.extend(each.share for each in work)
    assert np.all(np.diff(shares) >= 0)
    assert 0 < shares[-1] < 1


@pytest.mark.parametrize(
    ("line", "words"),
    [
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
def test_bad_input(run, storm, line, words):  # noqa: F811
    assert words in run(f"route post-panamax {line} --forecast", storm).refusal
