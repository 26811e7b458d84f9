"""The kernel in regular waves and calm water, against Floquet theory, averaging and quadrature."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from shipguide.base.constants import GRAVITY, Floats
from shipguide.motion import layout
from shipguide.motion.equation import RollEquation
from shipguide.motion.roll import traces
from shipguide.motion.vessel import Vessel
from shipguide.ship.stability import stability
from tests.validation.oscillators import OMEGA_RAD_S, oscillator
from tests.validation.page import image, plot, table
from tests.validation.references import condition

TUNINGS = (0.95, 1.0, 1.05)  # half the encounter frequency over the natural frequency
DAMPING_RATIO, QUADRATIC, CUBIC = 0.03, 0.4, -0.3
DTC_DAMPING_RATIO = 0.003
SWINGS = np.linspace(0.05, 0.5, layout.LANES)  # of GM, as a share
WAVE_AMPLITUDES_M = np.geomspace(0.015, 3.2, layout.LANES)
FREE_AMPLITUDES_DEG = np.linspace(2.0, 32.0, layout.LANES)
_SMALL_RAD = 0.01  # up to which a real lever is taken as linear


@dataclass(frozen=True, eq=False)
class Case:
    """Pairs are (kernel, reference), over the sizes of the wave. Growth is per radian of natural roll."""

    name: str
    sizes: Floats
    growth: tuple[Floats, Floats]
    amplitude_deg: tuple[Floats, Floats]

    @property
    def onset(self) -> tuple[float, float]:
        return _onset(self.sizes, self.growth[0]), _onset(self.sizes, self.growth[1])

    @property
    def growing(self) -> np.ndarray:
        """Clear of the onset, near which roll takes longer than a record to settle."""
        return self.growth[1] > 0.01

    @property
    def growth_error(self) -> float:
        return float(np.abs(self.growth[0] - self.growth[1])[self.growing].max())

    @property
    def amplitude_error(self) -> float:
        return float(np.abs(self.amplitude_deg[0][self.growing] / self.amplitude_deg[1][self.growing] - 1).max())


def _onset(sizes: Floats, growth: Floats) -> float:
    """The size at which growth begins, by a parabola through the first three that grow."""
    first = np.flatnonzero(growth > 0)[:3]
    return float(np.polyval(np.polyfit(growth[first], sizes[first], 2), 0.0))


def _roll(equation: RollEquation, encounter: float, channels: np.ndarray, sizes: Floats, kick_rad: float) -> Floats:
    """Roll [step, size] in a regular wave, after a blow that alone would roll the ship by `kick_rad` per unit size."""
    time = equation.step_s * np.arange(equation.steps)
    records = (channels[: layout.WAVE, None, None] * np.exp(1j * encounter * time)).real.copy()
    records[layout.MOMENT] = 0.0
    records[layout.MOMENT, 0, 2] = kick_rad * 2 * math.pi / equation.period_s / equation.step_s
    return traces(equation, records, 0, sizes)[:, layout.ROLL].astype(float)


def _growth(roll: Floats, step_s: float) -> float:
    """The slope of ln |peak| [1/s] over the later half of the time for which roll is small, and not lost in noise."""
    size = np.abs(roll)
    peaks = 1 + np.flatnonzero((size[1:-1] > size[:-2]) & (size[1:-1] >= size[2:]))
    peaks = peaks[np.logical_and.accumulate((size[peaks] < _SMALL_RAD) & (size[peaks] > 1e-17))]
    later = peaks[len(peaks) // 2 :]
    return float(np.polyfit(step_s * later, np.log(size[later]), 1)[0])


def _floquet(stiffness: Callable[[float], Floats], linear: float, period_s: float) -> Floats:
    """The larger exponent [1/s] of φ'' + linear φ' + stiffness(t) φ = 0, for each size."""

    def slope(time: float, state: Floats) -> Floats:
        roll, speed = state.reshape(2, 2, -1)
        return np.ravel([speed, -linear * speed - stiffness(time) * roll])

    end = solve_ivp(slope, (0, period_s), np.repeat(np.eye(2), layout.LANES), "DOP853", rtol=1e-8, atol=1e-10).y[:, -1]
    return np.log(np.abs(np.linalg.eigvals(end.reshape(2, 2, -1).transpose(2, 0, 1))).max(axis=1)) / period_s


def _averaged(righting: Callable[[Floats, Floats], Floats], equation: RollEquation, encounter: float) -> float:
    """The amplitude A [rad] at which φ = A cos ψ, ψ = (ωe t + θ)/2, balances both components of the equation.

    `righting` takes roll and the wave's phase ωe t. Of several solutions, the largest is the stable one.
    """
    half, amplitudes = encounter / 2, np.radians(np.arange(0.5, 45.0, 0.5))
    psi, lags = np.arange(24) * np.pi / 24, np.arange(97) * 2 * np.pi / 96
    moment = righting(amplitudes[:, None, None] * np.cos(psi), 2 * psi - lags[:, None]) / amplitudes[:, None, None]
    in_phase = 2 * np.mean(moment * np.cos(psi), axis=-1) - half**2
    damping = half * (equation.linear + 8 / (3 * math.pi) * half * amplitudes * equation.quadratic)
    across = 2 * np.mean(moment * np.sin(psi), axis=-1) - damping[:, None]
    # As θ goes round, the two residuals trace a loop. A steady roll is where the loop passes through the origin.
    loop = in_phase + 1j * across
    inside = np.abs(np.angle(loop[:, 1:] / loop[:, :-1]).sum(axis=1)) > np.pi
    if not inside.any() or inside[-1]:
        return math.nan
    last, edges = np.flatnonzero(inside)[-1], np.diff(loop)
    along = np.clip(-(loop[:, :-1] / edges).real, 0.0, 1.0)
    distance = np.abs(loop[:, :-1] + along * edges).min(axis=1)
    return float(amplitudes[last] + np.radians(0.5) * distance[last] / distance[last : last + 2].sum())


def _closed_form(swing: float, tuning: float) -> float:
    """The averaging solution [rad] of the oscillator whose whole restoring term swings."""

    def residual(amplitude: float) -> float:
        square = CUBIC * amplitude**2
        detuning = (1 + 0.75 * square - tuning**2) / (1 + square)
        damping = tuning * (2 * DAMPING_RATIO + 8 / (3 * math.pi) * tuning * QUADRATIC * amplitude) / (1 + square / 2)
        return math.hypot(detuning, damping) - swing / 2

    return brentq(residual, 0.0, 1.2) if residual(0.0) < 0 else math.nan


def _measured(equation: RollEquation, encounter: float, channels: np.ndarray, sizes: Floats) -> tuple[Floats, Floats]:
    """Growth per radian, and the steady amplitude [deg] of the component at half the encounter frequency."""
    growth = [_growth(run, equation.step_s) for run in _roll(equation, encounter, channels, sizes, 1e-9).T]
    late = _roll(equation, encounter, channels, sizes, 0.05)[-equation.steps // 4 :]
    window = np.hanning(len(late))
    harmonic = window * np.exp(-0.5j * encounter * equation.step_s * np.arange(len(late))) @ late
    return np.array(growth) * equation.period_s / (2 * math.pi), np.degrees(2 * np.abs(harmonic) / window.sum())


@cache
def synthetic(tuning: float) -> Case:
    equation, encounter = oscillator(DAMPING_RATIO, QUADRATIC, CUBIC), 2 * tuning * OMEGA_RAD_S
    channels = np.eye(layout.CHANNELS)[layout.HEAVE_ACCELERATION]
    growth, amplitude = _measured(equation, encounter, channels, SWINGS)
    exponent = _floquet(
        lambda time: OMEGA_RAD_S**2 * (1 + SWINGS * math.cos(encounter * time)), equation.linear, 2 * np.pi / encounter
    )
    steady = np.degrees([_closed_form(swing, tuning) for swing in SWINGS])
    return Case(f"oscillator, tuning {tuning:.2f}", SWINGS, (growth, exponent / OMEGA_RAD_S), (amplitude, steady))


@cache
def integrated_amplitude_deg(tuning: float) -> Floats:
    """The oscillator's steady amplitude by an adaptive solver, which has none of the error of averaging."""
    half = tuning * OMEGA_RAD_S

    def slope(time: float, state: Floats) -> Floats:
        roll, speed = state.reshape(2, -1)
        righting = OMEGA_RAD_S**2 * (1 + SWINGS * math.cos(2 * half * time)) * (roll + CUBIC * roll**3)
        return np.ravel([speed, -(2 * DAMPING_RATIO * OMEGA_RAD_S + QUADRATIC * np.abs(speed)) * speed - righting])

    times = (120 + np.arange(64) / 32) * 2 * np.pi / half
    start = np.ravel([0 * SWINGS, 0.05 * OMEGA_RAD_S * SWINGS])
    roll = solve_ivp(slope, (0, times[-1]), start, t_eval=times, rtol=1e-6, atol=1e-9).y[: layout.LANES]
    return np.degrees(2 * np.abs(np.mean(roll * np.exp(-1j * half * times), axis=1)))


def integration_error(tuning: float) -> float:
    """The kernel's largest error of amplitude against that."""
    case = synthetic(tuning)
    return float(np.abs(case.amplitude_deg[0] / integrated_amplitude_deg(tuning) - 1)[case.growing].max())


@cache
def _dtc(data: Path) -> Vessel:
    laden = condition(data, "dtc")
    return Vessel(replace(laden, loading=replace(laden.loading, linear_damping=DTC_DAMPING_RATIO)))


@cache
def real_hull(data: Path) -> Case:
    """DTC at rest, in a following wave of half its roll period."""
    vessel = _dtc(data)
    equation, encounter, lever = vessel.equation(0.0), 2 * vessel.omega_rad_s, vessel.lever
    channels = vessel.channels(np.array([encounter]), np.zeros(1), 0.0)[0]

    def righting(roll: Floats, phase: Floats, size: Floats) -> Floats:
        wave = (np.asarray(size * np.exp(1j * phase))[..., None] * channels).real
        gz = lever.gz_m(roll, wave[..., : layout.AMPLITUDE + 1] * lever.scales_m)
        return vessel.condition.mass_kg * GRAVITY * (1 + wave[..., layout.HEAVE_ACCELERATION]) * gz / inertia

    inertia, sizes = vessel.inertia_kg_m2, WAVE_AMPLITUDES_M
    growth, amplitude = _measured(equation, encounter, channels, sizes)
    exponent = _floquet(lambda t: righting(1e-6, encounter * t, sizes) / 1e-6, equation.linear, 2 * np.pi / encounter)
    steady = [_averaged(lambda roll, phase, a=a: righting(roll, phase, a), equation, encounter) for a in sizes]
    return Case("DTC", sizes, (growth, exponent / vessel.omega_rad_s), (amplitude, np.degrees(steady)))


@cache
def free_roll(data: Path) -> tuple[Floats, Floats, Floats]:
    """DTC's undamped amplitudes [deg], and its periods [s] by the kernel and from the sections' GZ curve."""
    vessel = _dtc(data)
    equation = replace(vessel.equation(0.0), linear=0.0, quadratic=0.0)
    heel_deg = np.arange(0.0, 45.0, 0.25)
    heel, gz = np.radians(heel_deg), np.append(0.0, stability(vessel.condition, heel_deg=heel_deg[1:]).gz_m)
    stiffness = vessel.omega_rad_s**2 * gz / vessel.condition.gm_m
    energy = np.append(0.0, np.cumsum((stiffness[1:] + stiffness[:-1]) / 2 * np.diff(heel)))
    speeds = np.sqrt(2 * np.interp(FREE_AMPLITUDES_DEG, heel_deg, energy))
    runs = _roll(equation, 0.0, np.zeros(layout.CHANNELS), speeds / vessel.omega_rad_s, 1.0).T
    periods = []
    for run in runs:
        up = np.flatnonzero((run[:-1] < 0) & (run[1:] >= 0))
        periods.append(equation.step_s * np.diff(up - run[up] / (run[up + 1] - run[up])).mean())
    # With ½ φ'² = E cos² u and V(φ) = E sin² u, the quarter period is ∫ √(2V) / V' du, which has no singularity.
    amplitudes, u = np.abs(runs).max(axis=1), (np.arange(200) + 0.5) * np.pi / 400
    root = np.sqrt(2 * energy)
    per_speed = np.append(1 / vessel.omega_rad_s, root[1:] / stiffness[1:])
    exact = 2 * np.pi * np.interp(np.interp(amplitudes, heel, root)[:, None] * np.sin(u), root, per_speed).mean(axis=1)
    return np.degrees(amplitudes), np.array(periods), exact


def section(data: Path, figures: Path) -> str:
    path, cases = figures / "mathieu.png", [*map(synthetic, TUNINGS), real_hull(data)]
    amplitudes, periods, exact = free_roll(data)
    with plot(path, 2, 3) as axes:
        for n, case in enumerate(cases):
            row, size = (3, "wave amplitude [m]") if case is cases[-1] else (0, "swing of GM, h")
            pairs = {"growth rate / ω": case.growth, "steady amplitude [deg]": case.amplitude_deg}
            for panel, (name, pair) in zip(axes[row:], pairs.items(), strict=False):
                panel.plot(case.sizes, pair[1], f"C{n}", label=case.name)
                panel.plot(case.sizes, pair[0], f"C{n}o")
                panel.set(title=case.name.split(",")[0], xlabel=size, ylabel=name)
        axes[2].plot(amplitudes, exact, "C3", amplitudes, periods, "C3o")
        axes[2].set(title="DTC, free roll", xlabel="amplitude [deg]", ylabel="period [s]")
        axes[5].plot(amplitudes, 100 * (periods / exact - 1), "C3o")
        axes[5].set(title="DTC, free roll", xlabel="amplitude [deg]", ylabel="error of the period [%]")
    rows = [(c.name, *c.onset, f"{c.growth_error:.4f}", f"{c.amplitude_error:.1%}") for c in cases]
    header = ("Case", "Onset, kernel", "Onset, Floquet", "Largest error of growth / ω", "Largest error of amplitude")
    return f"""## Parametric roll in regular waves, and free roll

These are checks of the compiled kernel against mathematics, at its usual time step.

The oscillator is φ'' + 2ζω φ' + b φ'|φ'| + ω² (1 + h cos ωe t)(φ + c φ³) = 0, with ζ = {DAMPING_RATIO},
b = {QUADRATIC} and c = {CUBIC}. *Tuning* is ωe / 2ω, and its onset is a value of h. DTC is laden and at rest in a
following wave of half its roll period, with its own lever and quadratic damping; its onset is a wave amplitude in
metres. It is given ζ = {DTC_DAMPING_RATIO}. Its estimated ζ at rest is so small that roll starts to grow in waves of a
centimetre, and there the kernel's small error of growth doubles the onset.

Growth from a tiny roll is compared with the Floquet exponent of the linearised equation, which is Mathieu's for the
oscillator. The steady amplitude, at half the encounter frequency, is compared with first-order averaging, itself an
approximation. Errors are over the waves in which roll grows faster than 0.01 ω. The errors of amplitude are largest
near the onset, where a small change of frequency or damping has a large effect. They are mostly averaging's own:
against an adaptive solver of the same equation, the kernel is within {max(map(integration_error, TUNINGS)):.1%}.

{table(header, rows)}

Without damping, DTC's roll period goes from {periods[0]:.1f} s at {amplitudes[0]:.0f}° to {periods[-1]:.1f} s at
{amplitudes[-1]:.0f}°. It is within {np.abs(periods / exact - 1).max():.2%} of the quadrature of the GZ curve from the
sections, which includes the error of the fitted lever. In the plots, points are the kernel and lines the references.

{image(path, "Growth and steady amplitude of parametric roll, and the free roll period")}
"""
