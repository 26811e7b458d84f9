import numpy as np
import pytest
from scipy.integrate import solve_ivp

from shipguide.base.constants import GRAVITY
from shipguide.formats.ship.file import read_ship
from shipguide.motion import layout, roll
from shipguide.motion.equation import RollEquation
from shipguide.motion.vessel import Vessel
from shipguide.ship.condition import Condition
from shipguide.ship.lever import RANGE_RAD

HEIGHTS = np.linspace(0.5, 8.0, 16)
OMEGAS = np.array([0.31, 0.43, 0.52, 0.47, 0.25, 0.6, 0.55])
SIZES = np.array([0.05, 0.1, 0.2, 0.01, 4e-4, 4e-3, 5e-5])


def inputs(time):
    return SIZES * np.sin(np.multiply.outer(time, OMEGAS))


@pytest.fixture(scope="module")
def vessel():
    ship = read_ship("c11")
    return Vessel(Condition(ship, ship.loading()))


def driven(vessel, step_s, steps, gain=1.0):
    full = vessel.equation(10.0)
    equation = RollEquation(full.restoring, full.linear, full.quadratic, full.arms_m, full.period_s, step_s, steps)
    return equation, gain * inputs(step_s * np.arange(steps)).T[:, None].astype(np.float32)


@pytest.mark.parametrize("lane", [0, 7, 15])  # the last goes beyond the lever's reach, and capsizes
def test_each_lane_solves_the_roll_equation(vessel, lane):
    equation, records = driven(vessel, 0.05, 2000)
    stiffness = vessel.omega_rad_s**2 / vessel.condition.gm_m

    def angular(time, heel, speed):
        now = HEIGHTS[lane] * inputs(time)
        lever = vessel.lever.gz_m(heel, now[..., :3] * vessel.lever.scales_m)
        return (
            now[..., 4]
            - (equation.linear + equation.quadratic * abs(speed)) * speed
            - (1 + now[..., 3]) * stiffness * lever
        )

    times = 0.05 * np.arange(2000)
    heel, speed = solve_ivp(lambda t, y: (y[1], angular(t, *y)), (0, 100), (0, 0), t_eval=times, rtol=1e-7, atol=1e-9).y
    now, (ahead, above) = HEIGHTS[lane] * inputs(times), equation.arms_m.T[:, :, None]
    lateral = np.sin(heel) - above * angular(times, heel, speed) / GRAVITY + now[:, 5] + ahead * now[:, 6]
    afloat = np.maximum.accumulate(np.abs(heel)) < 0.95 * RANGE_RAD
    heel, lateral, trace = heel[afloat], lateral[:, afloat], roll.traces(equation, records, 0, HEIGHTS)[afloat, :, lane]
    assert len(heel) > 1000
    assert trace[:, layout.ROLL] == pytest.approx(heel, abs=0.002 * np.abs(heel).max())
    worst = np.abs(lateral).max(axis=0)
    assert np.abs(trace[:, layout.ACCELERATION]) == pytest.approx(worst, abs=0.004 * worst.max())


def test_passages_are_those_of_the_trace(vessel):
    equation, records = driven(vessel, 0.5, 1024)
    levels = (np.radians([2.0, 8.0, 14.0]), np.array([0.05, 0.2]))
    times = roll.first_passages(equation, records, HEIGHTS, *levels)[0][0]
    trace = np.abs(roll.traces(equation, records, 0, HEIGHTS))
    over = np.array([trace[:, row] >= level for row in (0, 1) for level in levels[row]])
    expected = np.where(over.any(axis=1), 0.5 * over.argmax(axis=1), np.inf)
    assert 0 < np.isfinite(expected).sum() < expected.size
    assert times == pytest.approx(expected, abs=0.5 * layout.LANES / 2)


def test_a_capsized_run_passes_every_level_and_stays_finite(vessel):
    equation, records = driven(vessel, 0.75, 1024, gain=300.0)
    times = roll.first_passages(equation, records, HEIGHTS, np.array([RANGE_RAD, 3.0]), np.array([1e9]))[0][0]
    assert np.isfinite(times).all()
    assert (times == times[0]).all()
    assert np.isfinite(roll.traces(equation, records, 0, HEIGHTS)).all()


def test_records_of_another_length_are_refused(vessel):
    equation, records = driven(vessel, 0.5, 1024)
    with pytest.raises(ValueError, match="do not fit"):
        roll.traces(equation, records[:, :, :512], 0, HEIGHTS)
