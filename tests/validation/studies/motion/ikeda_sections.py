"""Ikeda's full method, section by section, against his forced roll tests and its authors' own results."""

import math
from pathlib import Path

import numpy as np

from shipguide.base.constants import GRAVITY, WATER_DENSITY, Floats
from shipguide.motion.damping.sections import Sections
from tests.validation.page import table
from tests.validation.references import read_table

EDDY_LIMIT = 0.25
MISSED = ("H", "I")
KEEL_LIMIT = 0.06


def eddy_coefficients(data: Path) -> tuple[np.ndarray, Floats]:
    """The tests, and CR computed for each. The sections rolled about the waterline."""
    rows = read_table(data, "ikeda-eddy-measured")
    return rows, Sections(rows["B_m"], rows["d_m"], rows["sigma"], np.zeros(len(rows))).eddy_coefficient()


def keel_errors(data: Path) -> Floats:
    """Relative to the points in figure 1 of Kawahara, Maekawa and Ikeda, with the keels on the midship section."""
    breadth, draught, length, errors = 32.0, 8.0, 192.0, []
    time_s = math.sqrt(breadth / (2 * GRAVITY))
    unit = WATER_DENSITY * 0.65 * length * breadth**3 * draught / time_s
    for row in read_table(data, "ikeda-kawahara"):
        midship = Sections(*np.array([[breadth], [draught], [0.98], [row["OG_d"] * draught]]))
        per_metre = np.sum(midship.keels(0.025 * breadth, row["w_hat"] / time_s, math.radians(10)))
        errors.append(0.2 * length * per_metre / unit / row["bilge_keel"] - 1)
    return np.array(errors)


def section(data: Path, figures: Path) -> str:
    (tests, computed), keel, rows = eddy_coefficients(data), keel_errors(data), []
    for name in np.unique(tests["section"]):
        own, value = tests[tests["section"] == name], computed[tests["section"] == name][0]
        bold = "**" * (name in MISSED)
        rows.append(
            (
                name,
                f"{own['B_m'][0] / own['d_m'][0]:.2f}",
                own["sigma"][0],
                ", ".join(f"{measured:.3g}" for measured in own["CR_measured"]),
                f"{value:.3g}",
                bold + ", ".join(f"{value / measured:.2f}" for measured in own["CR_measured"]) + bold,
            )
        )
    header = ("Section", "Breadth over draught", "Area coefficient", "Measured CR", "Computed", "Over measured")
    return f"""## Roll damping of Ikeda's measured sections

The eddy coefficient CR of ten bare sections in forced roll, measured by Ikeda, Himeno and Tanaka (1978) and digitised
by Alexandersson (doi 10.17632/p3r9nmtvyj.1). The computed value is the published method's, with no fitted factor. Ikeda
made his formula from these tests, so they check the transcription and his fit, and are no independent evidence.

{table(header, rows)}

Eight sections are within {EDDY_LIMIT:.0%}. **Two miss:** H gets too little damping, and I too much, which is the unsafe
side.

The bilge keels' part is {keel.min():.1%} to {keel.max():.1%} above the method's own results at 10° in figure 1 of
Kawahara, Maekawa and Ikeda (STAB 2009), with a limit of {KEEL_LIMIT:.0%}. Those are calculations. The keels' part is
most of a container ship's damping at low speed, and [its measured evidence is thin](#bilge-keels-at-large-angles).
"""
