"""Her limits tighten when she has rolled more than predicted for days."""

import numpy as np
import pytest

from shipguide import Advisor, Condition, Rules, Sea, WaveSystem, Wind, read_ship, simulate
from shipguide.guidance.witness.excess_roll import expected_roll_std_deg
from shipguide.store.half_hours import HalfHour, Judged, Measured
from shipguide.store.motions import MotionRecord, Stretch
from shipguide.watch.banner import banner_of
from shipguide.watch.record.roll_ratio import roll_ratio
from tests.watch.conftest import START

TIMES_S = np.arange(0, 1800, 0.5)


def stretch(hours_ago, std_deg, predicted_deg=2.0, pitch=1.0, ship=""):
    wave = 2**0.5 * np.sin(2 * np.pi * TIMES_S / 20)
    samples = np.column_stack([std_deg * wave, pitch * wave, wave, np.tile([270, 16, 45, -30], (len(wave), 1))])
    judged = Judged(ship=ship, predicted_roll_std_deg=predicted_deg)
    return Stretch(START.timestamp() - 3600 * hours_ago, samples, judged)


@pytest.mark.parametrize(
    ("every_h", "stds_deg", "options", "ratio"),
    [
        (1, [3.0] * 50, {}, 1.5),
        (1, [9.0] * 50, {}, 2.0),
        (1, [2.2] * 50, {}, 1.0),
        (1, [1.0] * 50, {}, 1.0),  # it never eases them
        (1, [3.5, 3.5, 1.5] * 17, {}, 1.0),  # scatter
        (0.5, [3.0] * 50, {}, None),  # one day
        (1, [3.0] * 50, {"pitch": np.nan}, None),  # it may be the forecast's miss
        (1, [0.6] * 50, {"predicted_deg": 0.2}, None),  # a calm
        (0.5, [3.0] * 100 + [2.0] * 100, {}, 1.0),  # newer days clear her
    ],
)
def test_the_ratio_needs_days_of_it_with_pitch_and_heave(every_h, stds_deg, options, ratio):
    parts = [stretch(-every_h * n, each, **options) for n, each in enumerate(stds_deg)]
    assert roll_ratio([HalfHour(Measured.of(e.start_s, e.times_s, e.samples), e.judged) for e in parts]) == ratio


def test_the_verdict_tightens_but_not_the_alarm_until_the_master_undoes_it(rig):
    rig.bridge.limits.type(roll="18")
    rig.type_sea(2.0, from_deg=120)
    before_m, alarm_deg = rig.state.advice.present.max_hs_m, rig.bridge.sensors.monitor.limit_deg
    MotionRecord().add([stretch(n, 3.0, ship=rig.state.ship.name) for n in range(50, 0, -1)])
    rig.wait(minutes=30)
    limits = rig.state.rules.applied_limits
    assert (limits.roll_deg, limits.acceleration_g) == (12.0, 0.33)
    assert rig.state.advice.present.max_hs_m < before_m
    assert rig.bridge.sensors.monitor.limit_deg == alarm_deg
    assert "Limits tightened: for days she has rolled 1.5 times" in banner_of(rig.state).reason
    rig.bridge.undo_tightening()
    assert rig.bridge.events[-1][1].startswith("Undone: Limits tightened")
    rig.restart()
    rig.wait(minutes=30)
    assert (rig.state.rules.applied_limits.roll_deg, rig.state.advice.present.max_hs_m) == (18, before_m)


@pytest.mark.parametrize("name", ["c11", "ro-pax"])
def test_the_predicted_standard_deviation_is_near_that_of_a_simulated_record(name):
    ship = read_ship(name)
    condition, sea = Condition(ship, ship.loading()), Sea((WaveSystem(5.0, 17.0, 120.0),), wind=Wind(0.0, 0.0))
    found = Advisor().verdicts(Rules(condition), sea, [(0.0, 12.0)])
    record = simulate(condition, sea, 0.0, 12.0, hours=6)
    assert expected_roll_std_deg(found.cells[0], found.roll_period_s) == pytest.approx(record.roll_deg.std(), rel=0.2)
