import math
import tracemalloc

import numpy as np
import pytest
from scipy.signal import lsim

from shipguide.formats.nmea import writer as nmea_writer
from shipguide.formats.nmea.measurements import Heading, MagneticHeading, Roll, Speed
from shipguide.formats.nmea.sentences import Reader
from shipguide.formats.ship.file import read_ship
from shipguide.guidance.standard import Limits
from shipguide.live.alerts import AVOID, GROWTH, LOST, NEAR_LIMIT
from shipguide.live.following import Follower
from shipguide.live.monitor import Monitor
from shipguide.live.period import contradiction, estimate_period
from shipguide.live.record import KEPT_S, STEP_S, RollBuffer
from shipguide.live.roll_watch import roll_limit_deg
from shipguide.live.wording import sensor_lines, why_unknown
from shipguide.sea.waves import Sea, WaveSystem
from shipguide.ship.condition import Condition


@pytest.fixture
def now():
    return [0.0]


@pytest.fixture
def monitor(now):
    return Monitor(lambda: now[0], limit_deg=25.0)


def roll(monitor, now, amplitude, seconds, heel_deg=0.0):
    """At a period of 20 s. The amplitude is a function of the time since the call."""
    for step in range(2 * seconds):
        now[0] += 0.5
        monitor.take([Roll(heel_deg + amplitude(step / 2) * math.sin(now[0] * math.pi / 10), "XDR")])


def happened(monitor):
    return [(event.what, event.kind) for event in monitor.take_events()]


def test_values_fall_back_and_expire(monitor, now):
    monitor.take([Heading(10, "HDT"), Heading(12, "VHW"), Speed(9, False, "VTG"), Speed(8, True, "VHW")])
    assert (monitor.check().heading.fresh.deg, monitor.check().speed.fresh.kn) == (10, 8)
    now[0] = 11
    monitor.take([Heading(12, "VHW"), Speed(9, False, "VTG")])
    assert monitor.check().heading.fresh.deg == 12
    assert sensor_lines(monitor.check())["speed"] == ("Speed 9.0 kn OVER GROUND · VTG", False)
    assert happened(monitor) == []
    now[0] = 17
    assert sensor_lines(monitor.check())["heading"].text == "Heading: LOST 6 s ago · VHW"
    assert happened(monitor) == [("alert", LOST)]
    monitor.acknowledge(LOST)
    now[0] = 30
    monitor.check()
    assert [(each.text, each.is_acknowledged) for each in monitor.alerts()] == [
        ("Lost from the sensors: heading, speed.", False)
    ]


def test_a_magnetic_heading_gives_no_course(monitor):
    monitor.take([MagneticHeading(10, "HDM"), Speed(8, True, "VHW")])
    assert why_unknown(monitor.check()).startswith("No true heading from")


def test_a_roll_sensor_whose_time_has_frozen_expires(monitor, now):
    for now[0] in range(8):
        monitor.take([Roll(2.0, "PASHR", 100.0)])
    assert monitor.check().lost == ["roll"]


def test_the_record_is_even_over_midnight_and_leaves_gaps_empty():
    record = RollBuffer()
    for time_s, deg in ((86_399, 0), (0, 2), (86_399.5, 50), (1, 4), (5, 0), (6, 2)):
        record.add(time_s, deg, "PASHR")
    np.testing.assert_array_equal(record.values(), [0, 1, 2, 3, 4, *[math.nan] * 8, 1, 2])


def test_growth_is_told_a_cycle_or_more_before_the_limit(monitor, now):
    roll(monitor, now, lambda t: 2 * 1.35 ** (t / 20), 190)
    growth, near = monitor.take_events()
    assert (growth.kind, near.kind) == (GROWTH, NEAR_LIMIT)
    assert growth.record_s + 20 < 20 * math.log(25 / 2, 1.35) < monitor.limit_passed_s
    roll(monitor, now, lambda t: 3, 200)
    assert [(each.kind, each.is_active) for each in monitor.alerts()] == [(NEAR_LIMIT, False), (GROWTH, False)]
    for kind in (NEAR_LIMIT, GROWTH):
        monitor.acknowledge(kind)
    assert monitor.alerts() == []


@pytest.mark.parametrize(
    ("amplitude", "heel_deg"),
    [
        (lambda t: 15, 0),
        (lambda t: 8 + t / 100, 0),
        (lambda t: min(1.35 ** (t / 20), 7), 10),
        (lambda t: 5 + 3 * math.sin(t / 17) + 9 * math.exp(-(((t - 390) / 30) ** 2)), 0),
    ],
    ids=["steady", "slowly rising", "small, about a heel", "a group of rolls to half the limit"],
)
def test_other_roll_raises_nothing(monitor, now, amplitude, heel_deg):
    roll(monitor, now, amplitude, 600, heel_deg)
    assert happened(monitor) == []


def test_steep_growth_is_told_at_half_the_limit(monitor, now):
    roll(monitor, now, lambda t: 8, 200)
    roll(monitor, now, lambda t: {0: 3, 1: 3, 2: 6, 3: 10, 4: 17}[t // 10], 50)
    assert happened(monitor) == [("alert", GROWTH)]


def test_roll_that_hovers_at_the_threshold_alerts_once(monitor, now):
    roll(monitor, now, lambda t: 19.5 + math.sin(t / 30), 1200)
    assert happened(monitor) == [("alert", NEAR_LIMIT)]


def test_a_verdict_that_wavers_alerts_once_and_an_unknown_one_ends_nothing(monitor, now):
    for now[0] in range(0, 200, 10):
        monitor.judge(now[0] % 20 == 10, "")
    now[0] = 500
    monitor.judge(None, "")
    assert happened(monitor) == [("alert", AVOID)]
    monitor.judge(True, "")
    assert happened(monitor) == [("alert ended", AVOID)]


def test_memory_is_bounded(monitor):
    reader, sizes, count = Reader(), [], round(KEPT_S / 3)
    tracemalloc.start()
    for lap in range(3):
        for step in range(lap * count, (lap + 1) * count):
            monitor.take(reader.feed(nmea_writer.attitude(3 * step, 10, step % 7) + b"x" * 500 * (step % 2)))
        reader.feed(b"x" * 1_000_000)
        sizes.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    assert len(monitor.roll_deg()) == KEPT_S / STEP_S
    assert sizes[2] - sizes[1] < 20_000


def test_a_wandering_gyro_asks_seldom_and_a_turn_is_never_left_behind():
    follower, asked = Follower(), []
    for t in np.arange(0, 600, 0.25):
        follower.update(t, (359 + 4 * math.sin(t / 2.3)) % 360, 12 + 0.6 * math.sin(t / 1.7))
        asked.append(follower.asked)
        assert not follower.is_altering
    assert len(set(asked)) == 1
    for t in np.arange(0, 150, 0.25):
        heading = min(t, 90)
        follower.update(600 + t, heading, 12)
        asked.append(follower.asked)
        assert follower.is_altering or abs((follower.asked[0] - heading + 180) % 360 - 180) <= 8
    assert len(set(asked)) <= 12
    assert follower.asked == (pytest.approx(90, abs=3), 12)
    assert not follower.is_altering
    follower.update(751, 90, -3)
    assert follower.asked is None


def test_without_a_roll_limit_the_lashing_limit_gives_one():
    ship = read_ship("post-panamax")
    condition = Condition(ship, ship.loading())
    assert roll_limit_deg(condition, Limits(0.5), 1e6) == pytest.approx(30)
    assert roll_limit_deg(condition, Limits(0.5), 15) < 22
    assert roll_limit_deg(condition, Limits(0.5, 12), 15) == 12


TIME_S = np.arange(0, 1800, STEP_S)


def oscillator(period_s, seed=0):
    """With 3 % of critical damping, in white noise."""
    omega, force = 2 * math.pi / period_s, np.random.default_rng(seed).normal(size=len(TIME_S))
    response = lsim(([1.0], [1, 0.06 * omega, omega**2]), force, TIME_S)[1]
    return 3 * response / response.std()


@pytest.mark.parametrize("period_s", [9, 18, 30])
def test_the_period_of_an_oscillator_is_found_through_a_heel_and_a_gap(period_s):
    records = np.array([oscillator(period_s, seed) + 4 for seed in range(6)])
    records[:, 1000:1100] = math.nan
    usable = [each for record in records if (each := estimate_period(record, Sea.of(4, 13, 90), 0, 0)).is_usable]
    assert len(usable) >= 4
    for found in usable:
        assert found.period_s == pytest.approx(period_s, rel=0.05)
        assert contradiction(found, period_s, 2.0) == ""
    assert f"GM may be {2 * (1.2 * period_s / found.period_s) ** 2:.2f} m" in contradiction(found, 1.2 * period_s, 2.0)


def test_a_roll_that_only_follows_the_waves_is_not_taken_for_hers():
    swell, omega = WaveSystem.swell(3, 12, 90), 2 * math.pi * np.fft.rfftfreq(len(TIME_S), STEP_S)
    phases = np.exp(2j * math.pi * np.random.default_rng(2).random(len(omega)))
    record = np.fft.irfft(np.append(0, np.sqrt(swell.spectrum(omega[1:]))) * phases)
    record *= 2 / record.std()
    found = estimate_period(record, Sea((swell,)), 0, 0)
    assert (found.finding, found.period_s) == ("waves", pytest.approx(12, rel=0.05))
    assert "only the wave period" in found.text
    assert not found.contradicts(25)
    assert not estimate_period(record).is_usable


def test_too_little_gives_no_period():
    assert estimate_period(oscillator(18)[:600]).finding == "short"
    assert estimate_period(0 * TIME_S + 3).finding == "calm"
