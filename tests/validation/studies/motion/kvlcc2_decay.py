"""The damping that the simulation uses, against three roll decays of a model of KVLCC2."""

import math
from dataclasses import astuple
from functools import cache
from pathlib import Path

import numpy as np

from shipguide.base.constants import KNOT, Floats
from shipguide.motion.damping.hull import FITTED, Factors, HullDamping
from shipguide.motion.vessel import Vessel
from tests.validation.page import table
from tests.validation.references import condition, read_table

MOST, LEAST = 1.1, 0.65  # of the measured damping, and of that less the model's friction
BOUNDED_DEG = (2, 5, 9)
MODEL_FRICTION = {0.0: 0.15, 15.5: 0.21}  # % of critical at each speed [kn], by Kato's formula
SCALE = 68


@cache
def vessel(data: Path) -> Vessel:
    return Vessel(condition(data, "kvlcc2"))


def decays(data: Path) -> np.ndarray:
    return read_table(data, "kvlcc2-decay-measured")


def bounds(rows: np.ndarray) -> tuple[Floats, Floats]:
    """The least and the most damping that is accepted [% of critical]."""
    return LEAST * _less_friction(rows), MOST * rows["percent_of_critical"]


def simulated(data: Path) -> Floats:
    """[% of critical] for each row of `decays`, from the roll equation's two coefficients."""
    ship, rows = vessel(data), decays(data)
    linear, quadratic = np.array([ship.damping(speed) for speed in rows["speed_kn"]]).T
    return 100 * (linear / (2 * ship.omega_rad_s) + 4 / (3 * math.pi) * quadratic * np.radians(rows["amplitude_deg"]))


def with_factors(data: Path, factors: Factors) -> Floats:
    """As `simulated`, from the sum of the parts with other factors."""
    ship = vessel(data)
    estimate = HullDamping(ship.condition, ship.ikeda, ship.wave_damping_nms, factors)
    parts = [estimate.parts(math.radians(row["amplitude_deg"]), row["speed_kn"] * KNOT) for row in decays(data)]
    return percent_of_critical(ship, np.array([sum(astuple(each)) for each in parts]))


def percent_of_critical(ship: Vessel, damping_nms: Floats) -> Floats:
    return 100 * damping_nms / (2 * ship.inertia_kg_m2 * ship.omega_rad_s)


def _less_friction(rows: np.ndarray) -> Floats:
    return rows["percent_of_critical"] - np.array([MODEL_FRICTION[speed] for speed in rows["speed_kn"]])


def section(data: Path, figures: Path) -> str:
    tests, used, published = decays(data), simulated(data), with_factors(data, Factors())
    measured, ship_scale = tests["percent_of_critical"], _less_friction(tests)
    over, over_ship = used / measured, used / ship_scale
    rows = [
        (
            test["record"],
            f"{test['speed_kn']:g}",
            f"{test['amplitude_deg']}°",
            *(f"{column[n]:.2f}" for column in (measured, ship_scale, published, used)),
            f"**{over[n]:.2f}**" if over[n] > MOST else f"{over[n]:.2f}",
            f"{over_ship[n]:.2f}",
        )
        for n, test in enumerate(tests)
    ]
    header = ("Record", "Speed [kn]", "Amplitude", "Measured", "Less the model's friction", "Published method")
    return f"""## Roll decay of KVLCC2

Damping in % of critical, from three decays of a tanker's model at scale {SCALE} without bilge keels (Alexandersson and
Kjellberg, SSPA, doi 10.17632/2stvkyngj9.1). The measurements are good to about 0.02 at rest and 0.08 at speed. A model
has far more friction than its ship, so the next column takes it out by Kato's formula.

{table((*header, "shipguide", "Over measured", "Over measured less friction"), rows)}

Ikeda's method as published gives up to {(published / measured).max():.1f} times the measured damping, which is the
unsafe side. At rest most of that is the eddy part of the midship sections, whose bilge is sharp. shipguide therefore
multiplies the eddy part by {FITTED.eddy:.2f}, the wave part by {FITTED.wave:.2f} and the lift by {FITTED.lift:.2f}, for
every ship.

**These factors were fitted to this one ship, so the agreement above is no validation of them.** They are just low
enough to give at most {MOST:g} times the measured value at 2°, 5° and 9°, where the damping must also be at least
{LEAST:g} times the measured value less friction. The decays cannot tell lift from waves. The lift's factor is therefore
the one that Alexandersson, Mao and Ringsberg (doi 10.1080/17445302.2021.1907070) found in a regression over about 250
decays of other models, and the wave part takes the rest. [Bilge keels](#bilge-keels-at-large-angles) follow.

Two misses remain. A bold figure is above {MOST:g}, by less than the measurement's uncertainty. And if Kato's formula is
right about the model, **the ship is still given {over_ship.min():.1f} to {over_ship.max():.1f} times her true
damping**. A decay test of your own ship is better than this estimate.
"""
