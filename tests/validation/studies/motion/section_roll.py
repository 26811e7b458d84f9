"""The wave moment apart from damping: a section's measured roll in regular beam waves, free and with sway held."""

import math
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
from scipy.optimize import brentq

from shipguide.base.constants import GRAVITY, Floats
from shipguide.motion.strip_theory import ROLL
from shipguide.motion.vessel import Vessel
from shipguide.ship.condition import Condition
from shipguide.ship.model import BilgeKeel
from tests.shapes import BREADTH, DEPTH, barge, prism
from tests.validation.page import table
from tests.validation.references import read_table

LIMIT = 0.10
CLEAR_OF_RESONANCE_RAD_S = 7.0
PERIODS_S = {"free": 1.26, "held": 1.28}  # measured
_SCALE = BREADTH / 0.40  # the section is computed at the size of a ship
_DRAUGHT, _BILGE_RADIUS, _GM, _GYRADIUS = _SCALE * np.array([0.20, 0.0512, 0.0629, 0.36 * 0.40])


@cache
def _vessel() -> Vessel:
    arc = np.linspace(0.0, math.pi / 2, 25)
    heights, breadths = _BILGE_RADIUS * (1 - np.cos(arc)), BREADTH / 2 - _BILGE_RADIUS * (1 - np.sin(arc))
    hull = prism(np.append(heights, DEPTH), np.append(breadths, BREADTH / 2))
    loaded = barge(hull, draught_m=_DRAUGHT, kg_m=None, gm_m=_GM, roll_gyradius_m=_GYRADIUS)
    return Vessel(Condition(replace(loaded.ship, bilge_keel=BilgeKeel(0.0, 0.0)), loaded.loading))


def _held_impedance(omega_rad_s: Floats) -> np.ndarray:
    vessel = _vessel()
    dry = vessel.condition.mass_kg * (GRAVITY * _GM - (omega_rad_s * _GYRADIUS) ** 2)
    return dry + vessel.theory.impedance(omega_rad_s, 0.0)[:, ROLL, ROLL]


def periods_s() -> dict[str, float]:
    """The model's, from its dry radius of gyration and the strips."""
    free = _vessel().omega_rad_s
    held = brentq(lambda omega: _held_impedance(np.array([omega]))[0].real, free / 2, 2 * free)
    return {"free": 2 * math.pi / free / math.sqrt(_SCALE), "held": 2 * math.pi / held / math.sqrt(_SCALE)}


def rolls_deg(data: Path, damping_share: float = 1.0) -> tuple[np.ndarray, Floats]:
    """The runs, and the roll computed for each with the damping at its measured amplitude, or a share of that."""
    vessel, runs = _vessel(), read_table(data, "section-roll-measured")
    omega, beam = runs["omega_rad_s"] / math.sqrt(_SCALE), np.full(len(runs), math.pi / 2)
    linear, quadratic = vessel.damping(0.0)
    damping = linear + 8 / (3 * math.pi) * vessel.omega_rad_s * np.radians(runs["roll_deg"]) * quadratic
    damping_nms = damping_share * damping * vessel.inertia_kg_m2
    # The free section obeys the product's roll equation. The held one has its own wave damping in its impedance.
    stiffness = vessel.inertia_kg_m2 * (vessel.omega_rad_s**2 - omega**2)
    free = vessel.held_roll(omega, beam, 0.0).moment_nm / (stiffness + 1j * omega * damping_nms)
    viscous_nms = damping_nms - damping_share * vessel.hull_damping.parts(0.0).wave
    held = vessel.theory.forces(omega, beam, omega, 0.0)[:, ROLL] / (_held_impedance(omega) + 1j * omega * viscous_nms)
    return runs, np.degrees(np.abs(np.where(runs["sway"] == "free", free, held))) * runs["wave_amplitude_m"] * _SCALE


def section(data: Path, figures: Path) -> str:
    (runs, computed), undamped, periods = rolls_deg(data), rolls_deg(data, 0.0)[1], periods_s()
    errors, clear = computed / runs["roll_deg"] - 1, runs["omega_rad_s"] >= CLEAR_OF_RESONANCE_RAD_S
    rows = []
    for case in np.unique(runs[["sway", "omega_rad_s", "wave_amplitude_m"]]):
        own = runs[["sway", "omega_rad_s", "wave_amplitude_m"]] == case
        sway, omega, amplitude = case
        measured = ", ".join(f"{roll:.2f}" for roll in runs["roll_deg"][own])
        found = (f"{computed[own].mean():.2f}", f"{undamped[own].mean():.2f}", f"{max(errors[own], key=abs):+.1%}")
        rows.append((sway, f"{omega:.2f}", f"{1000 * amplitude:.0f}", measured, *found))
    header = ("Sway", "Frequency [rad/s]", "Wave amplitude [mm]", "Measured roll [°]", "Computed", "Undamped")
    return f"""## The wave moment on a section in beam waves

A midship section 0.40 m broad and 0.20 m deep rolled in regular beam waves, free to sway or held at G (Sundsdal, Greco,
Hanssen and Lugni, NTNU, 2025). Nothing is fitted: the calculation has the model's GM and dry radius of gyration. It
gives roll periods of {periods["free"]:.3f} s free and {periods["held"]:.3f} s held, and {PERIODS_S["free"]} s and
{PERIODS_S["held"]} s were measured.

{table((*header, "Largest error"), rows)}

From {CLEAR_OF_RESONANCE_RAD_S:g} rad/s up, leaving the damping out changes the roll by at most
{np.abs(undamped / computed - 1)[clear].max():.1%}, so those runs test the wave moment alone. They are met within
{np.abs(errors[clear]).max():.0%}, and the limit is {LIMIT:.0%}. Holding sway raises the roll there by 30% to 50%,
in the tank and in the calculation.

Nearer to resonance the error is up to {max(errors[~clear], key=abs):+.0%}. Those runs depend on the damping, the
model's greater friction and the rig's are left out, and below 5.5 rad/s the measured roll was not quite steady.

This supports the wave moment in beam seas at rest. It says nothing of oblique waves, forward speed or a shallow
section.
"""
