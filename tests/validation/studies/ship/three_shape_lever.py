"""The simulation's lever against integration over the sections under the whole irregular wave."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from shipguide.base.constants import GRAVITY, Floats
from shipguide.motion import layout
from shipguide.motion.strip_theory import HEAVE, PITCH
from shipguide.motion.vessel import Vessel
from shipguide.sea.waves import WaveSystem
from shipguide.ship.heeling import HeeledSections
from shipguide.ship.lever import REACH, section_levers_m, shapes
from tests.validation.page import image, plot, table
from tests.validation.references import condition

HEADINGS = {"head": 180.0, "following": 0.0, "quartering": 45.0}
SEAS = {"dtc": ((6.0, 14.0), (12.0, 14.0), (6.0, 10.0)), "kcs": ((6.0, 12.0),)}  # Hs [m] and Tp [s]
SPEED_KN = 10.0
HEELS_RAD = np.radians([5.0, 10.0, 20.0, 30.0])
COMPONENTS, INSTANTS = 600, 500


@dataclass(frozen=True, eq=False)
class Case:
    """Each lever is its change from calm water [instant, heel]."""

    ship: str
    heading: str
    hs_m: float
    tp_s: float
    direct_m: Floats
    projected_m: Floats  # the sections under the three shapes
    plain_m: Floats  # the same with the shapes from plain least squares
    fitted_m: Floats  # what the simulation uses
    beyond_reach: float  # share of the instants

    @property
    def swing_m(self) -> float:
        return _swing(self.direct_m)

    @property
    def error_m(self) -> float:
        return _rms(self.fitted_m - self.direct_m)

    @property
    def fit_error_m(self) -> float:
        return _rms(self.fitted_m - self.projected_m)

    @property
    def bias_m(self) -> float:
        return float(np.mean(self.fitted_m - self.direct_m))

    @property
    def swing_ratio(self) -> float:
        return _swing(self.fitted_m) / self.swing_m

    @property
    def plain_swing_ratio(self) -> float:
        return _swing(self.plain_m) / self.swing_m


def _swing(levers_m: Floats) -> float:
    return _rms(levers_m - levers_m.mean(axis=0))


def _rms(values: Floats) -> float:
    return float(np.sqrt(np.mean(values**2)))


def _case(name: str, vessel: Vessel, sections: HeeledSections, heading: str, hs_m: float, tp_s: float) -> Case:
    loaded, lever, random = vessel.condition, vessel.lever, np.random.default_rng(1)
    system = WaveSystem(hs_m, tp_s, HEADINGS[heading])
    omega = np.linspace(0.6, 3.0, COMPONENTS) * 2 * np.pi / tp_s
    angle_deg = HEADINGS[heading] - 90 + 180 * (np.arange(COMPONENTS) * (5**0.5 - 1) / 2 % 1)  # evenly scattered
    energy = system.spectrum(omega) * system.spread(angle_deg) * (omega[1] - omega[0]) * np.pi
    waves = np.sqrt(2 * energy) * np.exp(2j * np.pi * random.random((INSTANTS, COMPONENTS)))

    angle, x = np.radians(angle_deg), loaded.ship.hull.x_m - vessel.theory.x_g_m
    motions = vessel.held_roll(omega, angle, SPEED_KN).motions
    elevation = np.exp(-1j * np.outer(omega**2 / GRAVITY * np.cos(angle), x))
    rise = (waves @ (elevation - motions[:, [HEAVE]] + motions[:, [PITCH]] * x)).real
    scaled = (waves @ vessel.channels(omega, angle, SPEED_KN)[:, : layout.AMPLITUDE + 1]).real
    three = scaled * lever.scales_m

    calm = section_levers_m(loaded, sections, np.zeros((1, len(x))))[:, 1:]
    direct = section_levers_m(loaded, sections, rise)[:, 1:]
    basis = shapes(loaded.ship.hull.x_m, loaded.ship.lpp_m)
    projected = section_levers_m(loaded, sections, three @ basis)[:, 1:]
    weighted = basis * loaded.ship.hull.dx_m
    plain = section_levers_m(loaded, sections, rise @ np.linalg.solve(weighted @ basis.T, weighted).T @ basis)[:, 1:]
    fitted = lever.gz_m(HEELS_RAD, three[:, None])
    beyond = float(np.mean(np.linalg.norm(scaled, axis=1) > REACH))
    return Case(name.upper(), heading, hs_m, tp_s, direct - calm, projected - calm, plain - calm, fitted - calm, beyond)


@cache
def cases(data: Path) -> list[Case]:
    found = []
    for name, seas in SEAS.items():
        vessel = Vessel(condition(data, name))
        sections = HeeledSections.of(vessel.condition.ship.hull, np.append(0.0, HEELS_RAD))
        found += [_case(name, vessel, sections, heading, *sea) for sea in seas for heading in HEADINGS]
    return found


def section(data: Path, figures: Path) -> str:
    path = figures / "three-shape-lever.png"
    with plot(path, 1, 3) as axes:
        for panel, case in zip(axes, cases(data), strict=False):
            panel.plot(case.direct_m[:400, 2], case.fitted_m[:400, 2], ".", alpha=0.5)
            panel.axline((0, 0), slope=1, color="k", lw=0.8, label="equal")
            title = f"{case.ship}, {case.heading}, Hs {case.hs_m:g} m, Tp {case.tp_s:g} s"
            panel.set(title=title, xlabel="change of GZ at 20°, direct [m]", ylabel="three shapes [m]")
    rows = [
        (c.ship, f"{c.hs_m:g}, {c.tp_s:g}", c.heading, c.swing_m, f"{c.swing_ratio:.2f}", c.error_m, c.fit_error_m,
         f"{c.bias_m:+.3f}", f"{c.beyond_reach:.1%}")
        for c in cases(data)
    ]  # fmt: skip
    header = ("Ship", "Hs [m], Tp [s]", "Sea", "Swing [m]", "Swing kept", "Error [m]", "Fit error [m]", "Bias [m]")
    plain = [case.plain_swing_ratio for case in cases(data)]
    return f"""## The three-shape lever against direct integration

The simulation's [lever in waves](method.md#the-lever-in-waves) is compared with GZ
from the sections under the whole water level, at {INSTANTS}
independent instants of the same short-crested sea, at {SPEED_KN:g} kn and heels of 5° to 30°. DTC is laden. Both
calculations take the level on the centre line, with hydrostatic pressure under it.

*Swing* is the standard deviation of the direct GZ, and *swing kept* the polynomial's over that. *Error* is the root
mean square difference, and *fit error* that of the polynomial from the sections under the same three shapes. *Bias* is
the mean difference, positive where the simulated ship is the stiffer. *Held* is the share of the time beyond the fitted
range.

Plain least squares on the level (Grim's
effective wave) keeps {min(plain):.2f} to {max(plain):.2f} of the swing in these seas.

{table((*header, "Held"), rows)}

{image(path, "The three-shape lever against the direct one")}
"""
