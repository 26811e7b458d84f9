"""Routing with the shipped databases, in the mock's made-up storm."""

from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

import shipguide
from shipguide import Advisor
from shipguide.base.errors import CancelledError
from shipguide.formats.forecasts import read_forecasts
from shipguide.guidance.question import Rules
from shipguide.guidance.routing import planner, wording
from shipguide.guidance.routing.geography.narrows import narrows_named
from shipguide.guidance.routing.planner import Request, find_route
from shipguide.guidance.routing.waters import ClosedArea
from shipguide.guidance.voyage.plan import Plan, passage_only
from shipguide.guidance.voyage.route import Route, Waypoint
from shipguide.sea.forecast import Forecast
from tests.download.mock import START, forecast_file, storm_file

HOUR = timedelta(hours=1)


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    """These tests are of what the planner makes of a search. The search's own are in test_track.py."""
    monkeypatch.setattr("shipguide.guidance.routing.search.PATIENCE", 4_000)
    monkeypatch.setattr("shipguide.guidance.routing.roadmap.CELLS", 12)


@pytest.fixture(scope="module")
def storm(tmp_path_factory):
    return storm_file(tmp_path_factory.mktemp("storm") / "storm.grib2")


@pytest.fixture(scope="module")
def routed(example):
    rules = Rules(example("post-panamax"))

    def routed(file, *asked, pilot=None, **more):
        work = find_route(rules, Request(*asked, **more), read_forecasts(file), pilot or Advisor(threads=1))
        shares = [(last := each).share for each in work]
        assert np.diff(shares).min() > -1e-9
        assert (shares[0], shares[-1]) == (0, 1)
        return last.routing

    return routed


def calm_forecast(folder):
    rows = (f"{START + hours * HOUR:%Y-%m-%dT%H:%MZ},1,8,270\n" for hours in range(0, 73, 6))
    (folder / "calm.csv").write_text("Time,Hs,Tp,From\n" + "".join(rows))
    return read_forecasts(folder / "calm.csv")


def test_from_within_the_storm_the_least_bad_and_a_later_departure(routed, storm):
    routing = routed(storm, (47, -38), (44, -38), START, 20.0, scan_h=96)
    assert routing.acceptable is False
    assert routing.route.name.startswith("NOT SAFE")
    assert wording.headline(routing).startswith("AVOID (DANGER): No safe passage was found")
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


def test_what_the_check_refuses_is_searched_for_again(routed, storm, monkeypatch):
    checked, check = [], planner.check_voyage
    monkeypatch.setattr(planner, "check_voyage", lambda *given: checked.append(given) or check(*given))

    class Hopeful(Advisor):
        def max_hs_by_row_m(self, *given, **more):
            return 1.2 * super().max_hs_by_row_m(*given, **more)

    routing = routed(storm, (47, -27), (47, -38), START, 22.0, pilot=Hopeful(threads=1), scan_h=0)
    assert routing.acceptable
    assert len(checked) > 1


@pytest.mark.parametrize("kind", ["rivals", "members"])
def test_a_storm_that_only_a_rival_or_the_members_foresee_is_passed_at_a_distance(example, storm, tmp_path, kind):
    calm, stormy = calm_forecast(tmp_path), read_forecasts(storm)
    others = {"rivals": (), "members": ()} | {kind: (stormy,)}

    class Doubted(Forecast):
        origin, times, rivals, members = "doubted", stormy.times, others["rivals"], others["members"]

        def at(self, *where):
            return calm.at(*where).with_others(*([each.at(*where) for each in some] for some in others.values()))

    rules, ends = Rules(example("post-panamax")), ((47, -27), (47, -38))
    straight = Route("", tuple(Waypoint(*each) for each in ends))
    routing = shipguide.find_route(rules, Request(*ends, START, 22.0, planned=straight, scan_h=0), Doubted())
    assert (routing.planned.passage.acceptable, routing.found.passage.verdict) == (False, "acceptable")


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
    ("start", "end", "delay_h", "words"),
    [
        ((40, -16), (40, -12), 0, "does not cover the whole way"),
        ((20, -40), (22, -45), 0, "does not cover the whole way"),
        ((40, -16), (40, -19), -3, "before the forecast begins"),
    ],
    ids=["partly outside", "wholly outside", "too early"],
)
def test_what_the_forecast_lacks_is_not_called_safe_or_compared(routed, storm, start, end, delay_h, words):
    routing = routed(storm, start, end, START + delay_h * HOUR, 20.0)
    assert routing.acceptable is None
    assert routing.route.name.startswith("NOT KNOWN TO BE SAFE")
    assert "could not be judged" in (remark := wording.remark(routing.found)) or "No step could be judged" in remark
    assert words in wording.findings(routing)[-1]
    assert "%" not in wording.energy(routing)
    assert len(routing.route.waypoints) <= 3


def test_a_canal_that_is_closed_is_not_passed_as_pilotage(example, tmp_path):
    forecast = calm_forecast(tmp_path)
    route = Route("", tuple(Waypoint(*each) for each in [(32.5, 32.4), *narrows_named("suez").way[1:6]]))
    open_plan = Plan(route, START, 20.0)
    passages = [
        passage_only(Rules(example("post-panamax")), plan, forecast, Advisor(threads=1), lambda: False).passage
        for plan in (open_plan, replace(open_plan, closed=(ClosedArea.named("suez"),)))
    ]
    assert [each.acceptable for each in passages] == [True, None]


def test_south_of_the_equator_across_the_date_line(routed, tmp_path):
    file = forecast_file(tmp_path / "south.grib2", (-36, -28, 175, 185), 24, every=12)
    routing = routed(file, (-31, 178), (-33, 182), START, 40.0)
    assert (routing.acceptable, routing.route.waypoints[-1].lon) == (True, -178)
    assert routing.found.passage.length_nm == pytest.approx(236.6, rel=0.005)  # by the haversine
    assert wording.facts(routing)["Aim"].endswith("up to 25 kn")


def test_a_planned_route_with_other_ends_is_not_compared(routed, storm):
    planned = Route("", (Waypoint(40, -16), Waypoint(40, -17)))
    routing = routed(storm, (40, -16), (40, -18), START, 20.0, planned=planned)
    assert wording.energy(routing).endswith("on the shortest way")
    assert wording.findings(routing) == ["The planned route has other ends, so its figures do not compare."]
