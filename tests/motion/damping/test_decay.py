"""Decays from scipy's solution of the roll equation, which the fit does not use."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.signal import lfilter

from shipguide.base.errors import InputError
from shipguide.motion.damping.decay import fit_decay


def released(period_s, linear, quadratic, start_deg, step_s, stiffening=0.0, rolls=14):
    omega = 2 * np.pi / period_s

    def slope(_, state):
        roll, rate = state
        return rate, -(2 * linear * omega + quadratic * abs(rate)) * rate - omega**2 * roll * (1 + stiffening * roll**2)

    time = np.arange(0, rolls * period_s, step_s)
    return np.degrees(
        solve_ivp(slope, time[[0, -1]], [np.radians(start_deg), 0], t_eval=time, rtol=1e-8, atol=1e-10).y[0]
    )


@pytest.mark.parametrize(
    ("period_s", "linear", "quadratic", "start_deg", "step_s", "stiffening", "noise_deg"),
    [
        (24.0, 0.01, 0.4, 15, 0.2, 0.0, 0.0),
        (12.0, 0.05, 0.0, -10, 0.1, 0.0, 0.0),
        (18.0, 0.02, 0.3, 12, 1.0, 0.0, 0.02),
        (30.0, 0.015, 0.3, 20, 0.1, 1.0, 0.05),
        (9.0, 0.08, 0.6, 20, 0.05, 0.0, 0.0),
    ],
)
def test_finds_the_figures_of_the_equation(period_s, linear, quadratic, start_deg, step_s, stiffening, noise_deg):
    free = released(period_s, linear, quadratic, start_deg, step_s, stiffening)
    heeling = start_deg * np.clip(np.arange(-100, 150, step_s) / 60, 0, 1)  # at rest, pulled over, and held
    roll = 1.5 + np.append(heeling, free) + np.random.default_rng(0).normal(0, noise_deg, len(heeling) + len(free))
    found = fit_decay([(step_s * np.arange(len(roll)), roll)])
    assert found.time_s[0] > 249
    assert found.small_roll_period_s == pytest.approx(period_s, rel=0.003)
    assert found.linear_damping == pytest.approx(linear, rel=0.05, abs=0.001)
    assert found.quadratic_damping == pytest.approx(quadratic, abs=0.03)
    assert found.offset_deg == pytest.approx(1.5, abs=0.03)


def test_only_the_period_changes_with_scale():
    roll = released(2.0, 0.02, 0.3, 10, 0.01)
    model, ship = (fit_decay([(0.01 * np.arange(len(roll)), roll)], scale) for scale in (1, 100))
    assert (model.roll_period_s, ship.roll_period_s) == pytest.approx((2.0, 20.0), rel=0.002)
    assert (ship.linear_damping, ship.quadratic_damping) == (model.linear_damping, model.quadratic_damping)


def test_a_seaway_a_steady_roll_and_rest_are_no_decay():
    time, pole = np.arange(0, 1800, 0.5), 0.99 * np.exp(0.5j * 2 * np.pi / 20)
    seas = [
        lfilter([1], np.poly([pole, pole.conjugate()]), np.random.default_rng(n).normal(size=len(time)))
        for n in range(5)
    ]
    for roll in (*(5 * each / each.std() for each in seas), 5 * np.sin(time / 3), 0 * time):
        with pytest.raises(InputError, match="no free decay"):
            fit_decay([(time, roll)])
