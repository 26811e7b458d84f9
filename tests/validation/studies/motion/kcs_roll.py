"""Why the computed roll of KCS in oblique waves is below the Tokyo 2015 measurements: one input changed at a time."""

import math
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import numpy as np

from shipguide.base.constants import GRAVITY, KNOT, Floats
from shipguide.motion.strip_theory import ROLL, encounter_frequency
from shipguide.motion.vessel import Vessel
from shipguide.ship.condition import Condition
from shipguide.ship.stability import StillWave, stability
from tests.validation.page import table
from tests.validation.references import condition
from tests.validation.studies.motion.kcs_tokyo_2015 import oblique_seas

STEEPNESS = 0.045 / 2.7  # of the test's waves, which are one ship long
QUARTERING_DEG = 45.0
OTHER_GYRADIUS_PER_BREADTH = 0.35


@dataclass(frozen=True)
class Rig:
    """What may differ between the tank and the calculation."""

    held: bool = False  # in sway and yaw, at G
    damped: bool = True  # with the linear part of Ikeda's damping, which is nearly all of it at this speed
    gyradius_per_breadth: float | None = None
    gm_m: float | None = None


@cache
def _vessel(loaded: Condition) -> Vessel:
    return Vessel(loaded)


@cache
def _design(data: Path) -> Condition:
    return condition(data, "kcs")


def coupled_roll(data: Path, rig: Rig) -> Floats:
    """Roll per wave slope in the oblique cases, from the strip theory's whole impedance at the encounter frequency."""
    loaded, rolls = _design(data), oblique_seas(data, "roll")
    vessel, speed_kn = _vessel(loaded), rolls[0].speed_kn
    k = 2 * np.pi / (np.array([case.length_ratio for case in rolls]) * loaded.ship.lpp_m)
    omega, angle, speed = np.sqrt(GRAVITY * k), np.radians([case.angle_deg for case in rolls]), speed_kn * KNOT
    encounter = encounter_frequency(omega, angle, speed)
    gyradius = rig.gyradius_per_breadth * loaded.ship.breadth_m if rig.gyradius_per_breadth else loaded.roll_gyradius_m
    impedance, forces = vessel.theory.impedance(encounter, speed), vessel.theory.forces(omega, angle, encounter, speed)
    impedance[:, ROLL, ROLL] += loaded.mass_kg * (GRAVITY * (rig.gm_m or loaded.gm_m) - (encounter * gyradius) ** 2)
    if rig.damped:
        impedance[:, ROLL, ROLL] += 1j * encounter * vessel.inertia_kg_m2 * vessel.damping(speed_kn)[0]
    if rig.held:
        return np.abs(forces[:, ROLL] / impedance[:, ROLL, ROLL]) / k
    return np.abs(np.linalg.solve(impedance, forces[..., None])[:, ROLL, 0]) / k


def gm_in_quartering_waves(loaded: Condition) -> Floats:
    """GM [m] as the test's wave passes along the hull."""
    height, length = STEEPNESS * loaded.ship.lpp_m, loaded.ship.lpp_m / math.cos(math.radians(QUARTERING_DEG))
    waves = (StillWave(height, length, crest * length / 10) for crest in range(10))
    return np.array([stability(loaded, wave, np.empty(0)).gm_m for wave in waves])


def section(data: Path, figures: Path) -> str:
    loaded, rolls = _design(data), oblique_seas(data, "roll")
    gm, held = gm_in_quartering_waves(loaded), Rig(held=True)
    lighter = replace(held, gyradius_per_breadth=OTHER_GYRADIUS_PER_BREADTH)
    rigs = {
        "All five motions solved together": Rig(),
        "The same, with no viscous or lift damping": Rig(damped=False),
        "Sway and yaw held at G": held,
        f"Held, with a radius of gyration of {OTHER_GYRADIUS_PER_BREADTH:g} B": lighter,
        f"The same, with the mean GM in the quartering wave, {gm.mean():.2f} m": replace(lighter, gm_m=gm.mean()),
    }
    rows = [
        ("Measured", [case.measured for case in rolls]),
        ("shipguide", [case.computed for case in rolls]),
        *((name, list(coupled_roll(data, rig))) for name, rig in rigs.items()),
    ]
    header = ("Roll per wave slope", *(f"{case.angle_deg:g}°" for case in rolls))
    slope_deg = math.degrees(math.pi * STEEPNESS)
    gaps = ", ".join(f"{(case.measured - case.computed) * slope_deg:.1f}°" for case in rolls)
    return f"""## Roll of KCS in oblique waves

The computed roll is below the measured, which is the unsafe side: by {gaps} in the three cases. The
calculation has the test's KG, which gives a GM of {loaded.gm_m:.2f} m against the test's 0.60 m. The data give no
radius of gyration, roll period or bilge keels, and do not say how the towed model was held. The calculation assumes
{loaded.roll_gyradius_m / loaded.ship.breadth_m:.2f} B and a free ship. The rows below show what each unknown can do;
none of them is used in the product.

{table(header, [(name, *(f"{value:.2f}" for value in values)) for name, values in rows])}

- **Not the cause.** No case is at resonance, so damping, bilge keels and the amplitude of linearisation hardly matter.
  Reducing five coupled motions to one roll equation loses nothing here. The workshop's own file for 45° labels its roll
  as per wave slope, as it is read here.
- **Enough to explain most of the gap at 45°.** The restraint and the radius of gyration, both unknown. The beam-sea
  measurement lies between the free and the held ship. In the quartering wave GM also swings from {gm.min():.2f} to
  {gm.max():.2f} m, which the roll simulation includes and these linear figures do not.
- **Unexplained.** At 135° every row stays under half the measured roll. The model has no rudder, no cross-flow drag in
  the wave moment, and no change of GM with the ship's own wave at speed; what these would add is not known.

These tests therefore neither confirm the wave moment nor show it to be wrong. Directly excited roll at high speed and
small GM may be underestimated.
"""
