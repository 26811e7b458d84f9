"""A verdict is for now unless a time is named, and for the place that the file is of."""

from datetime import UTC, datetime, timedelta

import pytest

from shipguide import Condition, Situation, advise, read_ship
from shipguide.formats.forecasts import read_forecasts

ADVISE = "advise c11 --course 0 --speed 15 --json"


def stamp(hours):
    return f"{datetime.now(UTC) + timedelta(hours=hours):%Y-%m-%dT%H:%MZ}"


@pytest.fixture
def table(tmp_path):
    def table(heights_by_hour, position=""):
        rows = "".join(f"{stamp(hours)},{hs},12,270{position}\n" for hours, hs in heights_by_hour.items())
        (tmp_path / "sea.csv").write_text(f"Time,Hs [m],Tp [s],From{',Lat,Lon' * bool(position)}\n{rows}")
        return tmp_path / "sea.csv"

    return table


@pytest.mark.parametrize(
    ("heights", "words"),
    [
        ({-100: 1.5, -88: 4, -76: 7}, "ended 3 days ago"),
        ({-9: 1.5, -3.1: 1.5}, "ended 3 h ago"),
        ({-50: 1.5}, "ended 50 h ago"),
        ({3.2: 1.5, 9: 7}, "begins in 3 h"),
        ({-40: 1.5, -20: 1.5, 20: 1.5}, "no step here within 3 h"),
    ],
)
def test_a_file_that_does_not_reach_the_present_gives_no_verdict(run, table, heights, words):
    first, path = stamp(min(heights)), table(heights)
    found = run(f"{ADVISE} --forecast", path).json
    cells = (*found["cells"], found["present"])
    assert {(cell["acceptable"], cell["verdict"]) for cell in cells} == {(None, "unknown")}
    assert (found["alternatives"], found["least_bad"], found["hindcast"]) == ([], None, False)
    for text in (found["verdict"], " ".join(found["warnings"])):
        assert words in text
        assert "--time" in text
    assert run("inspect --json", path).json["hs_m"] == 1.5

    asked, is_past = run(f"{ADVISE} --time {first} --forecast", path).json, min(heights) < 0
    assert (asked["present"]["acceptable"], asked["hindcast"]) == (True, is_past)
    assert ("hindcast" in " ".join(asked["warnings"])) == ("HINDCAST" in asked["sea"]["forecast"]) == is_past


@pytest.mark.parametrize(
    ("heights", "hs_m"), [({-6: 1, 6: 3}, 2), ({-20: 1, -2.8: 7}, 7), ({2.8: 7, 9: 1}, 7), ({-30: 1, -1: 7, 30: 1}, 7)]
)
def test_with_no_time_the_sea_is_that_of_now(run, table, heights, hs_m):
    found = run(f"{ADVISE} --forecast", table(heights)).json
    assert found["sea"]["hs_m"] == pytest.approx(hs_m, abs=0.02)
    assert found["present"]["acceptable"] is not None
    assert found["hindcast"] is False


def test_figures_of_ones_own_do_not_revive_an_old_file(run, tmp_path):
    (tmp_path / "sea.csv").write_text(f"Time,Hs\n{stamp(-30)},1.5\n")
    found = run(f"{ADVISE} --forecast-tp 12 --forecast-from 270 --forecast", tmp_path / "sea.csv").json
    assert found["present"]["acceptable"] is None


def test_a_program_gets_no_verdict_from_an_old_file_either(table):
    ship, forecast = read_ship("c11"), read_forecasts(table({-30: 1.5}))
    advice = advise(Situation(Condition(ship, ship.loading()), forecast.at().sea, None, 0, 15))
    assert {cell.acceptable for cell in (*advice.cells, advice.present)} == {None}
    assert "ended 30 h ago" in advice.warnings[0]


def test_a_single_position_holds_within_30_miles(run, table):
    path = table({-1: 1.5, 1: 1.5}, position=",48,-20")
    assert run(f"{ADVISE} --at 48.49,-20 --forecast", path).json["present"]["acceptable"]
    assert "outside" in run(f"{ADVISE} --at 48.51,-20 --forecast", path).refusal
    assert "only within 30 NM" in run(f"{ADVISE} --forecast", path).err
