"""Ships' own logs, replayed through `listen`. The link's clock is a fake, so that a slow pace takes no time."""

import pytest

from shipguide.formats.nmea import links
from shipguide.formats.nmea.measurements import Sounding
from shipguide.live.alerts import AVOID, OVER_STANDARD
from shipguide.live.surroundings import Surroundings
from shipguide.watch import listening


class Clock:
    def __init__(self):
        self.now_s = 0.0

    def monotonic(self):
        return self.now_s

    def time(self):
        return 1_800_000_000 + self.now_s

    def sleep(self, seconds):
        self.now_s += max(seconds, 1e-6)


@pytest.fixture
def replay(run, reference_data, monkeypatch):
    """At its own pace and at a thousand times that, which must find the same."""

    def replay(name, length_s):
        found = []
        for pace in (1000, 1):
            clock, log = Clock(), reference_data / "nmea" / name
            for module in (links, listening):
                monkeypatch.setattr(module, "time", clock)
            document = run("listen feeder --sea 0.5,8,220 --json --nmea", f"log:{log}@{pace}").json
            assert pace * clock.now_s == pytest.approx(length_s, rel=0.05, abs=1)
            found.append({key: document[key] for key in ("verdicts", "alerts", "hs_in_use_m")})
        assert found[0] == found[1]
        return found[0]

    return replay


@pytest.mark.parametrize(
    ("name", "length_s", "verdicts"),
    [("gofree-merrimac.log", 141, ["acceptable"]), ("rst39.log", 4, ["acceptable", "unknown"])],
    ids=["moored", "turning"],
)
def test_a_log_in_still_water_raises_no_alarm(replay, name, length_s, verdicts):
    found = replay(name, length_s)
    assert (found["alerts"], [each["verdict"] for each in found["verdicts"]]) == ([], verdicts)


def test_a_log_from_the_ocean_raises_no_alarm_but_for_the_sea_that_it_shows(replay):
    """Her heave has a standard deviation of 1.10 m, so its significant height alone is 4.4 m."""
    found = replay("NBP1406_seap-2014-08-01.log", 714)
    assert [(each["kind"] in (AVOID, OVER_STANDARD), each["time_s"]) for each in found["alerts"]] == [(True, 600)]
    assert [each["verdict"] for each in found["verdicts"]] == ["acceptable", "avoid"]
    assert found["hs_in_use_m"] == pytest.approx(4.4, rel=0.25)


def test_a_depth_that_is_sent_twice_is_not_averaged_with_a_guess():
    """As in gofree-merrimac.log, whose transducer is 0.5 m down and has 0.5 m under it."""
    around = Surroundings()
    for second in range(5):
        around.take_sounding(Sounding(0.5, None, "DBT"), second, 8.0)
        around.take_sounding(Sounding(0.5, 0.5, "DPT"), second, 8.0)
    assert around.depth_m(5) == 1.0
