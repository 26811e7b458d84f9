"""One second of roll, by the reference method's equation and Runge-Kutta steps."""

import cmath
import math

import numpy as np

from shipguide.base.compiler import kernel
from shipguide.base.constants import GRAVITY, Complexes, Floats
from shipguide.motion import layout
from shipguide.motion.reference import angular_acceleration, runge_kutta_step


@kernel
def sum_waves(phases: Floats, next_phases: Floats, channels: Complexes, next_channels: Complexes, parts: int) -> Floats:
    """The channels [parts + 1, channel] through a tick, in which each wave's phase and amplitudes change evenly."""
    inputs = np.zeros((parts + 1, channels.shape[1]))
    for wave in range(len(phases)):
        phasor, turn = cmath.exp(1j * phases[wave]), cmath.exp(1j * (next_phases[wave] - phases[wave]) / parts)
        for part in range(parts + 1):
            share = part / parts
            for channel in range(channels.shape[1]):
                start, end = (channels[wave, channel] * phasor).real, (next_channels[wave, channel] * phasor).real
                inputs[part, channel] += start + share * (end - start)
            phasor *= turn
    return inputs


@kernel
def roll_on(state: Floats, inputs: Floats, restoring: Floats, damping: Floats, arms: Floats, step: float) -> Floats:
    """Advance `state`, roll and its rate, through inputs at half steps.

    Returns roll [rad] and the lateral acceleration at the worst point [g] after each step, as [step, 2].
    """
    motion = np.empty((len(inputs) // 2, 2))
    roll, speed, linear, quadratic = state[0], state[1], damping[0], damping[1]
    a1 = angular_acceleration(restoring, linear, quadratic, inputs[0], roll, speed)
    for n in range(len(motion)):
        half, end = inputs[2 * n + 1], inputs[2 * n + 2]
        roll, speed = runge_kutta_step(restoring, linear, quadratic, half, end, roll, speed, a1, step)
        a1 = angular_acceleration(restoring, linear, quadratic, end, roll, speed)
        lateral = math.sin(roll) - arms[:, 1] * a1 / GRAVITY + end[layout.SWAY_ACCELERATION]
        lateral += arms[:, 0] * end[layout.YAW_ACCELERATION]
        motion[n, 0], motion[n, 1] = roll, lateral[np.abs(lateral).argmax()]
    state[0], state[1] = roll, speed
    return motion
