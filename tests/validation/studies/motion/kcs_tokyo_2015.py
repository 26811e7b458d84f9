"""KCS in regular waves against the model tests of the Tokyo 2015 workshop."""

import math
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from scipy.optimize import brentq

from shipguide.base.constants import GRAVITY, KNOT, Floats
from shipguide.motion.strip_theory import HEAVE, PITCH, ROLL
from shipguide.motion.vessel import Vessel
from tests.validation.page import image, plot, table
from tests.validation.references import amplitudes, condition, read_table

LIMITS = {"heave": 0.15, "pitch": 0.10}
PDSTRIP_ERRORS = {"heave": 0.14, "pitch": 0.08}
MOTIONS = {"heave": HEAVE, "pitch": PITCH, "roll": ROLL}


@dataclass(frozen=True)
class Case:
    motion: str
    angle_deg: float
    length_ratio: float  # wave over ship
    speed_kn: float
    computed: float
    measured: float


@cache
def _vessel(data: Path) -> Vessel:
    return Vessel(condition(data, "kcs"))


def _amplitudes(vessel: Vessel, length_ratio: Floats, angle_deg: float, speed_kn: float, roll_deg: float) -> Floats:
    omega = np.sqrt(2 * np.pi * GRAVITY / (length_ratio * vessel.condition.ship.lpp_m))
    return amplitudes(vessel.responses(omega, np.full(len(omega), math.radians(angle_deg)), speed_kn, roll_deg), omega)


def _case(vessel: Vessel, row: np.void) -> Case:
    speed = row["U_ms"] * math.sqrt(vessel.condition.ship.lpp_m / row["Lpp_m"]) / KNOT
    angle, ratio = 180.0 - row["heading_deg"], row["lambda_m"] / row["Lpp_m"]
    slope_deg = math.degrees(math.pi * row["H_m"] / row["lambda_m"])

    def at(roll_deg: float) -> Floats:
        return _amplitudes(vessel, np.array([ratio]), angle, speed, roll_deg)[0]

    # Damping is linearised at the roll amplitude that it gives.
    roll_deg = brentq(lambda roll: at(roll)[ROLL] * slope_deg - roll, -1e-6, 60.0)
    return Case(str(row["dof"]), angle, ratio, speed, at(roll_deg)[MOTIONS[row["dof"]]], row["amp1"])


@cache
def cases(data: Path) -> list[Case]:
    return [_case(_vessel(data), row) for row in read_table(data, "kcs-rao-measured")]


def head_seas(data: Path, motion: str) -> list[Case]:
    return [case for case in cases(data) if case.angle_deg == 180 and case.motion == motion]


def oblique_seas(data: Path, motion: str) -> list[Case]:
    return [case for case in cases(data) if case.angle_deg != 180 and case.motion == motion]


def mean_error(some: list[Case]) -> float:
    return float(np.mean([abs(case.computed - case.measured) for case in some]))


def section(data: Path, figures: Path) -> str:
    path, ratios = figures / "kcs-tokyo-2015.png", np.linspace(0.5, 2.2, 80)
    with plot(path, 1, 2) as axes:
        for panel, motion in zip(axes, LIMITS, strict=True):
            own = head_seas(data, motion)
            curve = _amplitudes(_vessel(data), ratios, 180.0, own[0].speed_kn, 0.0)[:, MOTIONS[motion]]
            panel.plot(ratios, curve, label="computed")
            panel.plot([case.length_ratio for case in own], [case.measured for case in own], "ko", label="measured")
            panel.set(title=f"{motion} in head seas", xlabel="wave length over ship length")
    head = [(m, mean_error(head_seas(data, m)), f"{PDSTRIP_ERRORS[m]:.2f}", f"{LIMITS[m]:.2f}") for m in LIMITS]
    oblique = [
        (motion, *(f"{c.computed:.2f} ({c.computed - c.measured:+.2f})" for c in oblique_seas(data, motion)))
        for motion in MOTIONS
    ]
    rolls = oblique_seas(data, "roll")
    shares = [case.computed / case.measured for case in rolls]
    angles = [f"{case.angle_deg:g}°" for case in rolls]
    return f"""## KCS against the Tokyo 2015 model tests

First harmonics at Froude number 0.26, measured for cases 2.10 and 2.11 of the Tokyo 2015 workshop and taken from
Ryu0523/rowbot_sim. The models' radii of gyration are not given there, so the customary ones are used.

{table(("Head seas, five wave lengths", "Mean absolute error", "PDStrip's", "Limit"), head)}

{image(path, "Heave and pitch of KCS in head seas")}

The oblique cases have waves one ship long and no limit. Each cell is the computed amplitude, with its excess over the
measured one in brackets.

{table(("Motion", *angles), oblique)}

**Roll is not validated by these tests: the computed roll is {min(shares):.0%} to {max(shares):.0%} of the measured.**
That is for a free ship, and the model was on a mount. The next section allows for it.
"""
