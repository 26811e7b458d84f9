"""S175's heave and pitch against the strip theory of ShipX."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from shipguide.base.constants import GRAVITY, KNOT, Floats
from shipguide.motion.strip_theory import HEAVE, PITCH
from shipguide.motion.vessel import Vessel
from shipguide.sea.dispersion import encounter_frequency
from tests.validation.page import image, plot, table
from tests.validation.references import MIN_ENCOUNTER_RAD_S, amplitudes, condition, read_table

LIMIT = 0.07
MOTIONS = ("heave", "pitch")


@dataclass(frozen=True, eq=False)
class Run:
    """One speed. Amplitudes are [case, (heave, pitch)]."""

    speed_kn: float
    angle_deg: Floats
    omega_rad_s: Floats
    computed: Floats
    reference: Floats

    @property
    def errors(self) -> Floats:
        return np.abs(self.computed - self.reference)

    @property
    def worst_heading(self) -> Floats:
        """The largest of the headings' mean errors, for each motion."""
        return np.max([self.errors[self.angle_deg == angle].mean(axis=0) for angle in set(self.angle_deg)], axis=0)


@cache
def runs(data: Path) -> list[Run]:
    vessel, rows, found = Vessel(condition(data, "s175")), read_table(data, "s175-rao-shipx"), []
    encounter = encounter_frequency(rows["omega_rad_s"], np.radians(180.0 - rows["heading_deg"]), rows["U_ms"])
    for speed in np.unique(rows["U_ms"]):
        own = rows[(rows["U_ms"] == speed) & (np.abs(encounter) >= MIN_ENCOUNTER_RAD_S)]
        omega, angle = own["omega_rad_s"].copy(), 180.0 - own["heading_deg"]
        computed = amplitudes(vessel.responses(omega, np.radians(angle), speed / KNOT), omega)[:, [HEAVE, PITCH]]
        reference = np.column_stack([own["heave_amp"], own["pitch_amp"] * GRAVITY / omega**2])
        found.append(Run(speed / KNOT, angle, omega, computed, reference))
    return found


def section(data: Path, figures: Path) -> str:
    path, shown = figures / "s175-shipx.png", (runs(data)[0], runs(data)[-1])
    with plot(path, 2, 2) as axes:
        for row, run in zip(axes.reshape(2, 2), shown, strict=True):
            for motion, panel in enumerate(row):
                for colour, angle in enumerate((180, 120, 90, 30)):
                    own = (run.angle_deg == angle) & (run.omega_rad_s < 1.3)
                    panel.plot(run.omega_rad_s[own], run.computed[own, motion], f"C{colour}", label=f"{angle}°")
                    panel.plot(run.omega_rad_s[own], run.reference[own, motion], f"C{colour}o")
                panel.set(title=f"{MOTIONS[motion]}, {run.speed_kn:.0f} kn", xlabel="wave frequency [rad/s]")
    rows = [(f"{r.speed_kn:.1f}", len(r.errors), *r.errors.mean(axis=0), *r.worst_heading) for r in runs(data)]
    header = ("Speed [kn]", "Cases", "Heave", "Pitch", "Heave, worst heading", "Pitch, worst heading")
    return f"""## Heave and pitch of S175 against ShipX

Mean absolute error of the amplitudes over all headings, leaving out encounter frequencies under {MIN_ENCOUNTER_RAD_S}
rad/s. The limit is {LIMIT}. The reference is another strip theory, ShipX VERES 4.02.3, as published in
cybergalactic/MSS (MIT). Its sway, roll and yaw include anti-roll tanks and are not compared.

{table(header, rows)}

{image(path, "Heave and pitch of S175: lines computed, dots ShipX")}
"""
