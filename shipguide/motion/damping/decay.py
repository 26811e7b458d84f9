"""The roll period and damping of a free decay.

For φ'' + 2ζω φ' + b2 φ'|φ'| + ω² φ (1 + c φ²) = 0, averaging over a cycle (Krylov and Bogoliubov) gives an amplitude
that obeys A' = −ζω A − 4/(3π) ω b2 A², and a frequency that moves with A². That motion is fitted to all the samples.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.integrate import cumulative_trapezoid
from scipy.ndimage import uniform_filter1d
from scipy.optimize import least_squares
from scipy.signal import find_peaks
from scipy.special import exprel

from shipguide.base.constants import Floats
from shipguide.base.errors import InputError, require_range

MIN_SWINGS = 4  # from one side to the other
MAX_MISFIT = 0.15  # of the roll's root mean square, beyond the sensor's noise
MIN_FREE_SHARE = 0.3  # of all swings; in a seaway only a few die away in a row, by chance
_MAX_FITTED = 4000  # samples


@dataclass(frozen=True, eq=False)
class Decay:
    """Periods are undamped and at full scale. Times are the record's own."""

    roll_period_s: float  # the mean of the rolls
    small_roll_period_s: float  # what it tends to as they die away
    linear_damping: float  # ζ, the share of critical
    quadratic_damping: float  # b2 / (I + A) [1/rad]
    offset_deg: float
    first_amplitude_deg: float
    last_amplitude_deg: float
    cycles: float
    time_s: Floats  # of the part that was fitted
    fitted_deg: Floats
    misfit_deg: float  # root mean square

    def damping_at(self, amplitude_deg: float) -> float:
        """The share of critical that takes as much energy at this amplitude."""
        return self.linear_damping + 4 / (3 * math.pi) * self.quadratic_damping * math.radians(amplitude_deg)

    def warnings(self) -> tuple[str, ...]:
        notes = []
        if self.last_amplitude_deg > 0.6 * self.first_amplitude_deg:
            notes.append("The amplitude falls too little to tell linear from quadratic damping well. Record longer.")
        if self.first_amplitude_deg < 5:
            notes.append(
                f"The decay starts at only {self.first_amplitude_deg:.1f}°, so damping at large roll is uncertain."
            )
        return tuple(notes)


def fit_decay(stretches: Sequence[tuple[Floats, Floats]], scale: float = 1.0) -> Decay:
    """The best free decay in evenly sampled stretches of (time [s], roll [deg]). `scale` is ship over model length."""
    require_range("the scale", scale, 1, 1000)
    candidates, swings, free = [], 0, 0
    for time, roll in stretches:
        turns, noise = _turns(roll)
        swings += max(len(turns) - 1, 0)
        for run in _dying_runs(turns, roll, noise):
            free += len(run) if len(run) > 2 * MIN_SWINGS or len(turns) <= 4 * MIN_SWINGS else 0
            candidates.append((float(np.abs(np.diff(roll[run])).sum()), time, roll, run, noise))
    if not candidates or free < MIN_FREE_SHARE * swings:
        raise InputError("holds no free decay: that takes three or more rolls that die away steadily, in calm water")
    _, time, roll, run, noise = max(candidates, key=lambda each: each[0])
    # The ship may still be held or pushed at the first turn.
    decay = _fit(time, roll, run[1:], scale)
    spread = float(np.std(decay.fitted_deg))
    if decay.misfit_deg > math.hypot(MAX_MISFIT * spread, 1.5 * noise) or decay.damping_at(spread) < 1e-4:
        raise InputError(
            f"the roll from {decay.time_s[0]:.4g} to {decay.time_s[-1]:.4g} s is no free decay: it does not die away, "
            "or waves or the rudder disturb it"
        )
    return decay


def _turns(roll: Floats) -> tuple[np.ndarray, float]:
    """Where the roll turns, to either side by turns, and the noise's standard deviation."""
    if len(roll) < 4 * MIN_SWINGS:
        return np.array([], int), 0.0
    noise = float(np.median(np.abs(np.diff(roll, 4)))) / 0.6745 / math.sqrt(70)  # as for white noise
    # Padded, so that a heel held from the start of the record counts as a turn.
    padded = np.pad(roll, 1, constant_values=np.median(roll))
    least = max(0.04 * float(np.ptp(roll)), 9 * noise, 1e-9)
    found = sorted((n - 1, side) for side in (1, -1) for n in find_peaks(side * padded, prominence=least)[0])
    turns: list[tuple[int, int]] = []
    for index, side in found:
        if not turns or turns[-1][1] != side:
            turns.append((index, side))
        elif side * roll[index] > side * roll[turns[-1][0]]:
            turns[-1] = (index, side)
    return np.array([index for index, _ in turns if index < len(roll) - 1], int), noise


def _dying_runs(turns: np.ndarray, roll: Floats, noise: float) -> list[np.ndarray]:
    if len(turns) <= MIN_SWINGS:
        return []
    heights, lengths = np.abs(np.diff(roll[turns])), np.diff(turns)
    slack = 1.02 + (np.pi / 2 / lengths[1:]) ** 2 / 2  # coarse samples miss the peaks
    dying = (heights[1:] < slack * heights[:-1] + 4 * noise) & (np.abs(np.log(lengths[1:] / lengths[:-1])) < 0.5)
    runs = np.split(np.arange(len(heights)), np.flatnonzero(~dying) + 1)
    return [turns[run[0] : run[-1] + 2] for run in runs if len(run) > MIN_SWINGS]


def _fit(time: Floats, roll: Floats, turns: np.ndarray, scale: float) -> Decay:
    every = math.ceil((turns[-1] - turns[0]) / max(_MAX_FITTED, 16 * len(turns)))
    part = slice(turns[0], turns[-1] + 1, every)
    measured = np.radians(uniform_filter1d(roll, every - 1 + every % 2)[part])
    omega = math.pi * (len(turns) - 1) / (time[turns[-1]] - time[turns[0]])
    angle = omega * (time[part] - time[turns[0]])
    heights = np.radians(np.abs(np.diff(roll[turns]))) / 2

    def motion(figures: Floats) -> tuple[Floats, Floats]:
        start, linear, quadratic, rate, stiffening, phase, offset = figures
        cycle = rate * angle
        spent = 4 / (3 * math.pi) * quadratic * start * cycle * exprel(-linear * cycle)
        amplitude = start * np.exp(-linear * cycle) / (1 + spent)
        drift = stiffening * cumulative_trapezoid(amplitude**2, cycle, initial=0)
        return offset + amplitude * np.cos(math.sqrt(1 - linear**2) * cycle + drift + phase), amplitude

    linear = min(max(math.log(heights[0] / heights[-1]) / angle[-1], 1e-4), 0.4)
    phase = 0.0 if roll[turns[0]] > roll[turns[1]] else math.pi
    guess = [heights[0], linear, 0.01, 1.0, 0.0, phase, measured.mean()]
    bounds = ([0, 0, 0, 0.5, -20, -np.inf, -np.inf], [np.inf, 0.5, 500, 2, 20, np.inf, np.inf])
    best = least_squares(lambda figures: motion(figures)[0] - measured, guess, bounds=bounds, x_scale="jac").x
    fitted, amplitude = motion(best)
    period = float(2 * math.pi / (omega * best[3]) * math.sqrt(scale))  # Froude's law
    return Decay(
        roll_period_s=period / float(1 + best[4] * np.mean(amplitude**2)),
        small_roll_period_s=period,
        linear_damping=float(best[1]),
        quadratic_damping=float(best[2]),
        offset_deg=math.degrees(best[6]),
        first_amplitude_deg=math.degrees(amplitude[0]),
        last_amplitude_deg=math.degrees(amplitude[-1]),
        cycles=(len(turns) - 1) / 2,
        time_s=time[part],
        fitted_deg=np.degrees(fitted),
        misfit_deg=math.degrees(np.std(fitted - measured)),
    )
