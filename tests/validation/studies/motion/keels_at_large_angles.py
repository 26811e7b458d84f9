"""The damping of three ships with bilge keels, against the decays of their models."""

import math
from dataclasses import astuple
from functools import cache

from shipguide.motion.vessel import Vessel
from tests.validation.page import table
from tests.validation.references import evidence_ship

AMPLITUDES_DEG = (5.0, 10.0, 20.0)
# In % of critical. The RoPax's is 100 N φ / π, with N from MSC.1/Circ.1227, 4.2. The others are read from a figure of
# Kawahara, Maekawa and Ikeda (2009).
MEASURED = {
    "circ1227-ropax": (math.nan, 3.9, 6.9),
    "kawahara-wspcc": (5.7, 6.1, 7.2),
    "kawahara-pcc": (8.1, 8.1, 8.1),
}


@cache
def vessel(name):
    return Vessel(evidence_ship(name))


def used(name, amplitude_deg):
    """The simulation's damping at rest, in % of critical."""
    ship = vessel(name)
    linear, quadratic = ship.damping(0.0)
    return 100 * (linear / (2 * ship.omega_rad_s) + 4 / (3 * math.pi) * quadratic * math.radians(amplitude_deg))


def unreduced(name, amplitude_deg):
    """The same with the keels' part as published."""
    ship = vessel(name)
    total = sum(astuple(ship.hull_damping.parts(math.radians(amplitude_deg))))
    return 100 * total / (2 * ship.omega_rad_s * ship.inertia_kg_m2)


def section(data, figures):
    names = dict(zip(MEASURED, ("RoPax", "Wide, shallow car carrier", "Car carrier"), strict=True))
    rows = [
        (
            names[name],
            f"{vessel(name).ikeda.breadth_m / vessel(name).ikeda.draught_m:.1f}",
            f"{amplitude:g}°",
            *(f"{each:.1f}" for each in (measured, unreduced(name, amplitude), used(name, amplitude))),
            f"{used(name, amplitude) / measured:.2f}",
        )
        for name, values in MEASURED.items()
        for amplitude, measured in zip(AMPLITUDES_DEG, values, strict=True)
        if not math.isnan(measured)
    ]
    header = ("Ship", "Breadth over draught", "Amplitude", "Measured", "Keels as published", "shipguide")
    return f"""## Bilge keels at large angles

Damping at rest in % of critical, against the decays of three models with bilge keels. The hulls are generated.

{table((*header, "Over measured"), rows)}

**The [reduction at large angles](method.md#roll-damping) was fitted to the first two ships, so their agreement is no
validation.** The RoPax is that of MSC.1/Circ.1227, and her breadth, draught and keels are unconfirmed. The car
carriers' damping is read by eye from a figure of Kawahara, Maekawa and Ikeda (STAB 2009). The last ship is a miss: she
is given far too little damping, and so too much roll.
"""
