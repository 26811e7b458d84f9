"""The study of ballast in the voyage's state: it fills, can be cancelled, and never outlives its inputs."""

from datetime import UTC, datetime, timedelta

import pytest
import time_machine

from shipguide import Advisor, CancelledError, Condition, Limits, Route, Rules, Waypoint, read_ship
from shipguide.watch.state import State
from shipguide.watch.tasks import run_at_once
from shipguide.watch.voyage.planning import Planning

START = datetime(2027, 1, 10, 6, tzinfo=UTC)


@pytest.fixture
def clock():
    with time_machine.travel(START, tick=False) as traveller:
        yield traveller


@pytest.fixture
def rules():
    ship = read_ship("c11")
    return Rules(Condition(ship, ship.loading()))


@pytest.fixture
def jobs():
    return {}


@pytest.fixture
def planning(monkeypatch, clock, rules, jobs, tmp_path):
    """Its study is left in `jobs` for the test to run."""

    def run(name, *job):
        (jobs.__setitem__(name, job) if name == "ballast" else run_at_once(name, *job))

    monkeypatch.setenv("SHIPGUIDE_HOME", str(tmp_path / "home"))
    rows = (f"{START + timedelta(hours=hours):%FT%RZ},{START:%FT%RZ},2,12.5,270\n" for hours in (0, 96))
    (sea := tmp_path / "sea.csv").write_text("Time,Issued,Hs,Tp,From\n" + "".join(rows))
    planning = Planning(Advisor, run)
    planning.follow(State(rules=rules))
    route = Route("West", (Waypoint(45, -30), Waypoint(45, -30.2)))
    planning.editor.enter(edited=route, speed="16", forecast_files=(sea,))
    return planning


def test_it_fills_as_it_goes_and_a_cancelled_one_names_no_best(planning, jobs):
    planning.ballast.start()
    job, produced, _ = jobs["ballast"]
    results = job(lambda: jobs["ballast"][0] is None)
    while not (planning.state.ballast.found and planning.state.ballast.found.options):
        produced(next(results))
    state = planning.state.ballast
    assert (state.work.doing, state.found.range_m) == ("GM 2.50 m, 2 of 8", (1.75, 3.75))
    assert state.found.present.passage.least_margin_m == planning.state.voyage.passage.least_margin_m
    planning.ballast.cancel()
    with pytest.raises(CancelledError):
        next(results)
    state = planning.state.ballast
    assert (state.work, len(state.found.options), state.found.best) == (None, 1, None)


@pytest.mark.parametrize("change", ["range", "speed", "limits", "forecast", "clock"])
def test_a_result_goes_with_its_inputs(planning, jobs, rules, clock, change):
    planning.ballast.enter_range("2,75", "2.75")
    planning.ballast.start()
    run_at_once("", *jobs["ballast"])
    assert planning.state.ballast.found.best is not None
    (sea,) = planning.editor.draft.forecast_files
    {
        "range": lambda: planning.ballast.enter_range("2", "3"),
        "speed": lambda: planning.editor.enter(speed="15"),
        "limits": lambda: planning.follow(State(rules=Rules(rules.condition, Limits(roll_deg=20)))),
        "forecast": lambda: sea.write_text(sea.read_text().replace(",2,", ",2.5,")),
        "clock": lambda: clock.shift(timedelta(hours=1)),
    }[change]()
    planning.update()
    assert (planning.state.ballast.found, planning.state.ballast.work) == (None, None)


def test_a_bad_range_is_named(planning, jobs):
    planning.ballast.enter_range("two", "")
    planning.ballast.start()
    assert planning.state.ballast.message == "NO RESULT: the lowest GM is 'two', which is not a number."
    planning.ballast.enter_range("3", "2")
    planning.ballast.start()
    run_at_once("", *jobs["ballast"])
    assert planning.state.ballast.message == "NO RESULT: the lowest GM, 3 m, is above the highest, 2 m."
