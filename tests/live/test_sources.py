import math
from datetime import UTC, datetime, timedelta

import pytest

from shipguide.formats.nmea.measurements import SIMULATED, Heading, Roll, Time
from shipguide.live.alerts import GROWTH, NEAR_LIMIT
from shipguide.live.monitor import Monitor
from shipguide.live.sensors import Sensors
from shipguide.live.sources import MAX_SOURCES

TODAY = datetime(2027, 1, 10, 6, tzinfo=UTC)


def hear(monitor, from_s, to_s, **sources):
    """Each source is a function of the time and a sine of period 20 s."""
    for step in range(2 * from_s, 2 * to_s):
        wave = math.sin(math.pi * step / 20)
        monitor.take([Roll(deg(step / 2, wave), kind) for kind, deg in sources.items()], step / 2)


def raised(monitor, kind):
    return [event for event in monitor.take_events() if (event.what, event.kind) == ("alert", kind)]


@pytest.fixture
def monitor():
    return Monitor(lambda: 0.0, 25.0)


def test_an_alarm_that_a_stuck_sensor_holds_on_does_not_swallow_a_real_one(monitor):
    hear(monitor, 0, 100, PASHR=lambda t, wave: 40, XDR=lambda t, wave: 5 * wave)
    monitor.acknowledge(NEAR_LIMIT)
    hear(monitor, 100, 120, PASHR=lambda t, wave: 40, XDR=lambda t, wave: 22 * wave)
    assert [event.text.split()[-1] for event in raised(monitor, NEAR_LIMIT)][-1] == "XDR."
    assert not monitor.alerts()[0].is_acknowledged


def test_choosing_another_source_silences_a_stuck_one(monitor):
    monitor.choose("roll", "xdr")
    hear(monitor, 0, 30, PASHR=lambda t, wave: 40, XDR=lambda t, wave: 5 * wave)
    monitor.acknowledge(NEAR_LIMIT)
    assert monitor.alerts() == []


@pytest.mark.parametrize("share", [0.0, 0.4, 1.0])
def test_growth_is_told_once_whatever_the_chosen_source_shows(monitor, share):
    def growing(t, wave):
        return 2 * 1.35 ** (t / 20) * wave

    monitor.choose("roll", "PASHR")
    hear(monitor, 0, 155, PASHR=lambda t, wave: share * growing(t, wave), XDR=growing)
    assert len(raised(monitor, GROWTH)) == 1


def test_a_sensor_that_freezes_or_falls_silent_gives_way(monitor):
    hear(monitor, 0, 100, PASHR=lambda t, wave: 8 * wave * (t < 90), HRM=lambda t, wave: 8 * wave)
    assert monitor.check().roll.fresh.source == "HRM"
    hear(monitor, 100, 120, XDR=lambda t, wave: 22 * wave)
    assert monitor.check().roll.fresh.source == "XDR"
    assert raised(monitor, NEAR_LIMIT)[0].record_s == pytest.approx(104, abs=1)


@pytest.mark.parametrize(
    ("behind", "used_behind", "words"),
    [
        (timedelta(weeks=1024), timedelta(), "rollover"),
        (timedelta(weeks=2048, hours=2), timedelta(hours=2), "2,048 weeks"),
        (timedelta(hours=-3), timedelta(hours=-3), "3 h ahead of this computer"),
        (timedelta(seconds=40), timedelta(seconds=40), ""),
    ],
)
def test_a_live_time_is_checked_against_the_computers(behind, used_behind, words):
    sensors = Sensors(lambda: TODAY)
    sensors.take(Time(0.0, TODAY - behind, "RMC"), 0.0)
    readings = sensors.readings(0.0)
    assert readings.utc == TODAY - used_behind
    assert [words in each for each in readings.doubts] == [True] * bool(words)


def test_a_simulated_heading_is_used_only_on_purpose():
    plain, chosen, trainer = Sensors(), Sensors(), Sensors(takes_simulated=True)
    chosen.choose("heading", "INTHS")
    for each in (plain, chosen, trainer):
        each.take(Heading(90, "THS", talker="IN", mark=SIMULATED), 0.0)
    assert [bool(each.readings(0.0).heading.fresh) for each in (plain, chosen, trainer)] == [False, True, True]
    assert "simulated" in plain.readings(0.0).doubts[0] and "simulated" in chosen.readings(0.0).doubts[0]


def test_a_flood_of_names_is_bounded_and_hides_no_alarm(monitor):
    for number in range(200):
        monitor.take([Roll(0.0, "XDR", name=f"ROLL{number}")], number / 2)
    monitor.take([Roll(30.0, "HRM")], 100.0)
    assert len(monitor.senders()["roll"]) == MAX_SOURCES
    assert raised(monitor, NEAR_LIMIT)
