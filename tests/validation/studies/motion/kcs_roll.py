"""What the Tokyo 2015 measurements of KCS's roll in oblique waves can decide: one unknown changed at a time."""

import math
from dataclasses import dataclass, replace
from functools import cache
from itertools import product
from pathlib import Path

import numpy as np
from scipy.optimize import brentq

from shipguide.base.constants import GRAVITY, KNOT, Complexes, Floats
from shipguide.motion.strip_theory import ROLL, SWAY
from shipguide.motion.vessel import Vessel
from shipguide.sea.dispersion import encounter_frequency
from shipguide.ship.condition import Condition
from shipguide.ship.stability import StillWave, stability
from tests.validation.page import table
from tests.validation.references import condition, read_table
from tests.validation.studies.motion.kcs_tokyo_2015 import oblique_seas

STEEPNESS = 0.045 / 2.7  # of the test's waves, which are one ship long
QUARTERING_DEG = 45.0
MILLIMETRE_M = 0.001 * 230.0 / 2.7  # of the model, at full scale
TEST_GM_MM = 7.0
GYRADII_PER_BREADTH = (0.30, 0.35, 0.40, 0.45)
PIVOT_MM = 10.0


@dataclass(frozen=True)
class Rig:
    """What may differ between the tank and the calculation. Millimetres are the model's."""

    held: bool = False  # in sway and yaw, at the pivot
    damped: bool = True  # with the linear part of Ikeda's damping, which is nearly all of it at this speed
    gyradius_per_breadth: float | None = None
    gm_mm: float | None = None
    pivot_mm: float = 0.0  # above G


MOUNT = Rig(held=True, gm_mm=TEST_GM_MM)


@cache
def _vessel(data: Path) -> Vessel:
    return Vessel(condition(data, "kcs"))


def _impedance(vessel: Vessel, rig: Rig, encounter_rad_s: Floats, speed_kn: float) -> Complexes:
    loaded = vessel.condition
    gyradius = rig.gyradius_per_breadth * loaded.ship.breadth_m if rig.gyradius_per_breadth else loaded.roll_gyradius_m
    gm = rig.gm_mm * MILLIMETRE_M if rig.gm_mm else loaded.gm_m
    impedance = vessel.theory.impedance(encounter_rad_s, speed_kn * KNOT)
    impedance[:, ROLL, ROLL] += loaded.mass_kg * (GRAVITY * gm - (encounter_rad_s * gyradius) ** 2)
    if rig.damped:
        impedance[:, ROLL, ROLL] += 1j * encounter_rad_s * vessel.inertia_kg_m2 * vessel.damping(speed_kn)[0]
    return impedance


def _about_pivot(rig: Rig) -> Floats:
    """The motions of G in one radian of roll."""
    return np.eye(5)[ROLL] + rig.pivot_mm * MILLIMETRE_M * np.eye(5)[SWAY]


def coupled_roll(data: Path, rig: Rig) -> Floats:
    """Roll per wave slope in the oblique cases, from the strip theory's whole impedance at the encounter frequency."""
    vessel, rolls = _vessel(data), oblique_seas(data, "roll")
    k = 2 * np.pi / (np.array([case.length_ratio for case in rolls]) * vessel.condition.ship.lpp_m)
    omega, angle, speed_kn = np.sqrt(GRAVITY * k), np.radians([case.angle_deg for case in rolls]), rolls[0].speed_kn
    encounter = encounter_frequency(omega, angle, speed_kn * KNOT)
    impedance = _impedance(vessel, rig, encounter, speed_kn)
    forces = vessel.theory.forces(omega, angle, encounter, speed_kn * KNOT)
    if rig.held:
        mode = _about_pivot(rig)
        return np.abs(forces @ mode / (impedance @ mode @ mode)) / k
    return np.abs(np.linalg.solve(impedance, forces[..., None])[:, ROLL, 0]) / k


def held_period_s(data: Path, rig: Rig) -> float:
    """The natural period on the mount at rest, at full scale."""
    vessel, mode = _vessel(data), _about_pivot(rig)
    omega = brentq(lambda omega: (_impedance(vessel, rig, np.array([omega]), 0.0)[0] @ mode @ mode).real, 0.05, 1.0)
    return 2 * math.pi / omega


def span(data: Path) -> tuple[Floats, Floats]:
    """The least and the most roll on the mount, over all combinations of the unknowns."""
    unknowns = product(GYRADII_PER_BREADTH, TEST_GM_MM + np.array([-1, 0, 1]), np.linspace(-PIVOT_MM, PIVOT_MM, 5))
    rolls = np.array([coupled_roll(data, Rig(True, True, *each)) for each in unknowns])
    return rolls.min(axis=0), rolls.max(axis=0)


def gm_in_quartering_waves(loaded: Condition) -> Floats:
    """GM [m] as the test's wave passes along the hull."""
    height, length = STEEPNESS * loaded.ship.lpp_m, loaded.ship.lpp_m / math.cos(math.radians(QUARTERING_DEG))
    waves = (StillWave(height, length, crest * length / 10) for crest in range(10))
    return np.array([stability(loaded, wave, np.empty(0)).gm_m for wave in waves])


def section(data: Path, figures: Path) -> str:
    loaded, rolls = _vessel(data).condition, oblique_seas(data, "roll")
    customary = loaded.roll_gyradius_m / loaded.ship.breadth_m
    others = [share for share in GYRADII_PER_BREADTH if not math.isclose(share, customary)]
    rigs = {
        "**On the mount: sway and yaw held at G**": MOUNT,
        "With no viscous or lift damping": replace(MOUNT, damped=False),
        **{f"Radius of gyration {share:.2f} B": replace(MOUNT, gyradius_per_breadth=share) for share in others},
        "GM 1 mm less": replace(MOUNT, gm_mm=TEST_GM_MM - 1),
        "GM 1 mm more": replace(MOUNT, gm_mm=TEST_GM_MM + 1),
        f"Pivot {PIVOT_MM:g} mm below G": replace(MOUNT, pivot_mm=-PIVOT_MM),
        f"Pivot {PIVOT_MM:g} mm above G": replace(MOUNT, pivot_mm=PIVOT_MM),
    }
    (least, most), gm, free = span(data), gm_in_quartering_waves(loaded), f"{_vessel(data).roll_period_s:.1f}"
    rows = [
        ("**Measured**", "unknown", [case.measured for case in rolls]),
        ("A free ship, as shipguide has it", free, [case.computed for case in rolls]),
        ("The same, with all five motions solved together", free, coupled_roll(data, Rig())),
        *((name, f"{held_period_s(data, rig):.1f}", coupled_roll(data, rig)) for name, rig in rigs.items()),
        ("The least of all their combinations", "", least),
        ("The most", "", most),
    ]
    header = ("Roll per wave slope", "Roll period [s]", *(f"{case.angle_deg:g}°" for case in rolls))
    slope_deg, records = math.degrees(math.pi * STEEPNESS), read_table(data, "kcs-rao-measured")
    bow = records[records["dof"] == "roll"][0]
    return f"""## Roll of KCS in oblique waves

The model of case 2.11 was 2.7 m long and was towed on a mount. No sway or yaw is reported, so they were probably held,
and the free ship of the last section is the wrong one to compare. The model's GM is given as {TEST_GM_MM:g} mm, to one
figure. Its radius of gyration, its roll period and the height of the pivot are not given. The calculation on the mount
assumes {customary:.2f} B and a pivot at G, and each row after it changes one thing. The product uses none.

{table(header, [(name, period, *(f"{value:.2f}" for value in values)) for name, period, values in rows])}

- **At 45° and 90° the test cannot decide.** The measurements lie within what these guesses can give. At 45° the roll
  period alone moves the result threefold. At 90° the pivot does more, because the sway force that it holds is large
  beside so small a GM. In the quartering wave GM also swings from {gm.min():.2f} to {gm.max():.2f} m at full scale,
  which the roll simulation includes and these linear figures do not.
- **At 135° a miss remains, on the unsafe side.** No combination reaches the measured roll. That roll is only
  {bow["amp1"] * slope_deg:.1f}°, and the miss on the mount is
  {(bow["amp1"] - coupled_roll(data, MOUNT)[0]) * slope_deg:.1f}°. The same record has a mean heel of
  {abs(bow["mean"]) * slope_deg:.1f}° and a second harmonic of {bow["amp2"] * slope_deg:.1f}°, so moments that no linear
  theory has were as large as the miss. The calculation also has no rudder, no cross-flow drag in the wave moment, and
  no change of GM with the ship's own wave; what these would add is not known.
- **Damping is not the cause**, since no case is at resonance. Nor is the reduction of five motions to one equation.

These tests do not confirm the wave moment in oblique waves at speed. Directly excited roll may be underestimated there.
"""
