"""The voyage's state: grounds that go, one word on every face, and what is kept."""

import csv
import json
import os
import re
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest
import time_machine

from shipguide import Advisor, Condition, Limits, Route, Rules, Waypoint, read_route, read_ship, write_route
from shipguide.formats.results.voyage_files import write_json, write_steps
from shipguide.guidance.grounds import Grounds
from shipguide.guidance.routing.wording import comparison_row, remark
from shipguide.guidance.voyage import amending, wording
from shipguide.guidance.voyage.route import MARKS, marked
from shipguide.watch.state import State
from shipguide.watch.voyage.planning import Planning

CASES, START, HOUR = Path(__file__).parent / "cases", datetime(2027, 1, 10, 6, tzinfo=UTC), timedelta(hours=1)
WEST = Route("West", (Waypoint(45, -30), Waypoint(45, -32)))


def write_sea(path, *heights_m):
    """From 270°, in steps of 12 h from the start, when it is issued."""
    times = (START + 12 * n * HOUR for n in range(len(heights_m)))
    rows = (
        f"{time.isoformat()},{START.isoformat()},{hs},12.5,270\n" for time, hs in zip(times, heights_m, strict=True)
    )
    path.with_suffix(".new").write_text("Time,Issued,Hs,Tp,From\n" + "".join(rows))
    return path.with_suffix(".new").replace(path)


@pytest.fixture
def clock():
    with time_machine.travel(START, tick=False) as traveller:
        yield traveller


@pytest.fixture
def rules():
    ship = read_ship("c11")
    return Rules(Condition(ship, ship.loading()))


@pytest.fixture
def planning(monkeypatch, clock, rules, tmp_path):
    monkeypatch.setenv("SHIPGUIDE_HOME", str(tmp_path / "home"))
    planning = Planning(Advisor)
    planning.follow(State(rules=rules))
    planning.editor.enter(edited=WEST, speed="16", forecast_files=(write_sea(tmp_path / "sea.csv", *[2] * 11),))
    assert planning.state.banner[:2] == ("acceptable", "ACCEPTABLE")
    return planning


@pytest.fixture
def word(tmp_path):
    """The banner's, after checking that every file and table has the same."""

    def on_every_face(state):
        voyage, shown = state.voyage, state.banner[1]
        write_json(voyage, tmp_path / "out.json")
        write_steps(voyage, tmp_path / "out.csv")
        document = json.loads((tmp_path / "out.json").read_text())
        row = next(csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines()))
        plain, reason = re.fullmatch(r"(\w+)(?: \((.*)\))?", shown).groups("")
        if plain == "AVOID":
            grade, _, reason = reason.partition(", ")
            assert grade == ("DANGER" if document["danger"] else "OVER THE STANDARD")
        assert (document["passage_verdict"], document["withheld"] or "") == (plain.lower(), reason.lower())
        assert document["acceptable"] is {"UNKNOWN": None, "AVOID": False}.get(plain, True)
        assert (row["passage_verdict"], row["passage_withheld"]) == (plain, reason.lower())
        assert comparison_row("", voyage)[-1] == wording.scan_row(voyage.passage)[-1] == shown
        for path in (tmp_path / "out.rtz", tmp_path / "out.gpx"):
            write_route(amending.scheduled(voyage), path, remark(voyage))
            assert f"{shown} for " in path.read_text("utf-8")
            name = "out" if path.suffix == ".rtz" else voyage.plan.route.name
            assert read_route(path).name == marked(name, MARKS[plain.lower()])
        return shown

    return on_every_face


def test_a_forecast_or_a_route_that_is_saved_over_is_read_again(planning, word, tmp_path):
    planning.keep(planning.state.voyage)
    (route := tmp_path / "route.csv").write_text("Lat,Lon\n45,-30\n45,-31\n")
    planning.editor.open_route(route)
    route.write_text("Lat,Lon\n45,-30\n45,-30.25\n")
    planning.update()
    assert planning.state.voyage.passage.legs[-1].end == (45, -30.25)
    shown = []
    planning.on_state = lambda state: shown.extend(
        each.passage.verdict for each in (state.voyage, *state.others().values()) if each
    )
    write_sea(tmp_path / "sea.csv", 12, 12)
    planning.update()
    assert (word(planning.state), planning.state.kept["A"].passage.verdict, set(shown)) == (
        "AVOID (DANGER)",
        "avoid",
        {"avoid"},
    )


def test_a_route_across_france_is_withheld(planning, word):
    planning.editor.open_route(CASES / "across-france.csv")
    assert word(planning.state) == "UNKNOWN (CROSSES LAND)"


def test_a_closed_area_withholds_the_planned_the_kept_and_the_later_passages(planning, word):
    planning.keep(planning.state.voyage)
    planning.scan()
    planning.close_box(44.9, 45.1, -31.1, -30.9)
    assert (word(planning.state), planning.state.scanned) == ("UNKNOWN (CLOSED AREA)", None)
    planning.scan()
    others = (planning.state.kept["A"].passage, *planning.state.scanned.departures)
    assert {wording.heading(each) for each in others} == {"UNKNOWN (CLOSED AREA)"}


def test_a_stay_at_the_end_in_open_water_is_judged(planning, word, tmp_path):
    write_sea(tmp_path / "sea.csv", 2, 2, *[12] * 4)
    planning.editor.open_route(CASES / "stay-at-end.csv")
    stretches = planning.state.voyage.passage.unsafe
    assert (word(planning.state), {each.steps[0].is_stopped for each in stretches}) == ("AVOID (DANGER)", {True})


def test_a_marginal_step_makes_a_marginal_passage(planning, word, tmp_path):
    write_sea(tmp_path / "sea.csv", *[round(0.95 * planning.state.voyage.passage.steps[0].max_hs_m, 2)] * 2)
    planning.editor.enter(speed="15.9")
    assert (word(planning.state), planning.state.banner[0]) == ("MARGINAL", "marginal")


def test_every_passage_is_withheld_once_the_forecast_is_48_hours_old(planning, clock, word):
    def headings():
        state = planning.state
        return {wording.heading(each.passage) for each in (state.voyage, state.kept["A"], state.routing.found)}

    planning.editor.enter(departure=wording.as_typed(START + 60 * HOUR))
    planning.keep(planning.state.voyage)
    planning.find_route()
    planning.scan()
    clock.shift(47 * HOUR)
    planning.update()
    assert (headings(), planning.state.banner[0]) == ({"ACCEPTABLE"}, "caution")
    clock.shift(2 * HOUR)
    planning.update()
    assert (headings(), planning.state.scanned) == ({word(planning.state)}, None)
    assert headings() == {"UNKNOWN (OLD FORECAST)"}


def test_a_sea_with_no_time_is_old_after_six_hours_and_a_restart_does_not_renew_it(planning, rules, clock, word):
    (path := planning.editor.draft.forecast_files[0]).write_text("Hs,Tp,From\n2,12.5,270\n")
    os.utime(path, (START.timestamp(),) * 2)
    for hours, expected in ((0, "ACCEPTABLE"), (5, "ACCEPTABLE"), (2, "UNKNOWN (OLD SEA)"), (-7, "UNKNOWN (OLD SEA)")):
        clock.shift(hours * HOUR)
        planning.update()
        assert word(planning.state) == expected
    planning.save()
    clock.shift(7 * HOUR)
    (again := Planning(Advisor)).follow(State(rules=rules))
    assert word(again.state) == "UNKNOWN (OLD SEA)"


def test_an_old_loading_withholds_the_passage(planning, rules, word):
    planning.follow(State(rules=rules, grounds=Grounds(loading_age_s=15 * 86400)))
    assert word(planning.state) == "UNKNOWN (OLD LOADING)"


def test_a_found_route_is_kept_and_judged_again_under_other_rules_and_at_a_later_time(planning, rules, clock):
    planning.find_route()
    routing = planning.state.routing
    planning.follow(State(rules=rules, wind="retyped"))
    assert (planning.state.routing, routing.acceptable) == (routing, True)
    planning.follow(State())
    assert (planning.state.routing, "is kept" in planning.state.search_message) == (None, True)
    clock.shift(2 * HOUR)
    planning.follow(State(rules=replace(rules, limits=Limits(acceleration_g=0.05, roll_deg=3))))
    again = planning.state.routing
    assert [leg.end for leg in again.route.legs] == [leg.end for leg in routing.route.legs]
    assert again.found.passage.least_margin_m < routing.found.passage.least_margin_m
    clock.shift(HOUR)
    planning.update()
    assert planning.state.routing.found.passage.departure == planning.state.voyage.passage.departure == START + 3 * HOUR
    planning.editor.enter(speed="12")
    assert planning.state.routing is None


def test_the_manuals_passage_and_route_run(tmp_path, monkeypatch):
    page = (Path(__file__).parents[2] / "docs" / "reference" / "python-api.md").read_text("utf-8")
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"## A passage and a route\s+```python(.*?)```", page, re.S)[1], names := {})
    assert (names["passage"].verdict, names["routing"].acceptable) == ("acceptable", True)
    assert read_route(tmp_path / "found.rtz").length_nm > names["route"].length_nm + 3  # round the circle
