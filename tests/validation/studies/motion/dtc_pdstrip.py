"""DTC's five linear motions against PDStrip."""

from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import numpy as np

from shipguide.base.constants import KNOT, Floats
from shipguide.motion.strip_theory import ROLL, SWAY
from shipguide.motion.vessel import Vessel
from shipguide.sea.dispersion import encounter_frequency
from shipguide.ship.condition import Condition
from tests.validation.page import image, plot, table
from tests.validation.references import MIN_ENCOUNTER_RAD_S, amplitudes, read_table, ship

LIMIT = 0.07
MOTIONS = ("sway", "heave", "roll", "pitch", "yaw")
RESONANCE_RAD_S = (0.25, 0.37)  # where the reference, which has no viscous damping, calls its roll meaningless


@dataclass(frozen=True, eq=False)
class Run:
    """One speed. Amplitudes are [case, motion], and the reference is NaN where it is not compared."""

    speed_kn: float
    angle_deg: Floats
    omega_rad_s: Floats
    computed: Floats
    reference: Floats

    @property
    def mean_errors(self) -> Floats:
        return np.nanmean(np.abs(self.computed - self.reference), axis=0)


@cache
def runs(data: Path) -> list[Run]:
    dtc = ship(data, "dtc")
    loading = replace(dtc.loading("part-laden"), roll_period_s=None, roll_gyradius_m=0.4 * dtc.breadth_m)
    vessel, rows, found = Vessel(Condition(dtc, loading)), read_table(data, "dtc-rao-pdstrip"), []
    for speed in np.unique(rows["speed_kn"]):
        own = rows[rows["speed_kn"] == speed]
        omega, angle = own["omega_rad_s"].copy(), np.radians(own["wave_angle_deg"])
        responses = vessel.responses(omega, angle, float(speed))
        responses[:, SWAY] += loading.kg_m * responses[:, ROLL]  # PDStrip's origin is at the keel
        encounter = np.abs(encounter_frequency(omega, angle, speed * KNOT))
        reference = np.column_stack([own[motion] for motion in MOTIONS])
        reference[encounter < MIN_ENCOUNTER_RAD_S] = np.nan
        reference[(encounter >= RESONANCE_RAD_S[0]) & (encounter <= RESONANCE_RAD_S[1]), ::2] = np.nan
        found.append(Run(float(speed), own["wave_angle_deg"], omega, amplitudes(responses, omega), reference))
    return found


def section(data: Path, figures: Path) -> str:
    path, shown = figures / "dtc-pdstrip.png", (runs(data)[0], runs(data)[-1])
    with plot(path, 2, 5) as axes:
        for row, run in zip(axes.reshape(2, 5), shown, strict=True):
            for motion, panel in enumerate(row):
                for colour, angle in enumerate(np.unique(run.angle_deg)[1:-1:2]):
                    own = run.angle_deg == angle
                    reference = run.reference[own, motion]
                    computed = np.where(np.isnan(reference), np.nan, run.computed[own, motion])
                    panel.plot(run.omega_rad_s[own], computed, f"C{colour}", label=f"{angle}°")
                    panel.plot(run.omega_rad_s[own], reference, f"C{colour}o")
                panel.set(title=f"{MOTIONS[motion]}, {run.speed_kn:.0f} kn", xlabel="wave frequency [rad/s]")
    rows = [(f"{run.speed_kn:g}", *run.mean_errors) for run in runs(data)]
    return f"""## Five motions of DTC against PDStrip

Mean absolute error of the amplitudes at a draught of 12 m, with sway taken at the keel. The limit is {LIMIT}. The
reference is another strip theory, PDStrip, on 30 sections. Encounter frequencies under {MIN_ENCOUNTER_RAD_S} rad/s are
left out. PDStrip has no viscous damping, so sway, roll and yaw also leave out roll resonance, {RESONANCE_RAD_S[0]} to
{RESONANCE_RAD_S[1]} rad/s.

{table(("Speed [kn]", *map(str.capitalize, MOTIONS)), rows)}

{image(path, "Motions of DTC: lines computed, dots PDStrip")}
"""
