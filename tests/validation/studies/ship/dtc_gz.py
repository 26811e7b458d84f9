"""DTC's righting lever in calm water and on frozen waves."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from shipguide.base.constants import Floats
from shipguide.ship.stability import StillWave, stability
from tests.validation.page import image, plot, table
from tests.validation.references import condition, read_table

LIMIT_M = 0.03
HEELS_DEG = np.array([10, 20, 30, 40])
CURVE_DEG = np.arange(0.0, 46.0, 2.5)


@dataclass(frozen=True, eq=False)
class Case:
    loading: str
    wave: StillWave
    curve_m: Floats  # at CURVE_DEG
    reference_m: Floats  # at HEELS_DEG
    gm_error_m: float

    @property
    def error_m(self) -> float:
        return float(np.abs(np.interp(HEELS_DEG, CURVE_DEG, self.curve_m) - self.reference_m).max())


@cache
def cases(data: Path) -> list[Case]:
    found = []
    for row in read_table(data, "dtc-gz-in-waves"):
        wave = StillWave(float(row["wave_height_m"]), float(row["wave_length_m"]), float(row["crest_x_m"]))
        result = stability(condition(data, "dtc", str(row["loading"])), wave, CURVE_DEG)
        reference = np.array([row[f"gz_{heel}_m"] for heel in HEELS_DEG])
        found.append(Case(str(row["loading"]), wave, result.gz_m, reference, abs(result.gm_m - row["gm_m"])))
    return found


def section(data: Path, figures: Path) -> str:
    path, rows = figures / "dtc-gz.png", []
    with plot(path, 1, 2) as axes:
        for panel, loading in zip(axes, ("laden", "part-laden"), strict=True):
            own = [case for case in cases(data) if case.loading == loading]
            for height in sorted({case.wave.height_m for case in own}):
                alike = [case for case in own if case.wave.height_m == height]
                errors = (max(case.error_m for case in alike), max(case.gm_error_m for case in alike))
                rows.append((loading, f"{height:g}", len(alike), *errors))
                colour = f"C{round(height / 6)}"
                lines = panel.plot(CURVE_DEG, np.transpose([case.curve_m for case in alike]), color=colour, lw=1)
                lines[0].set_label(f"{height:g} m wave" if height else "calm")
                panel.plot(HEELS_DEG, np.transpose([case.reference_m for case in alike]), "o", color=colour)
            panel.set(title=loading, xlabel="heel [°]", ylabel="GZ [m]")
    header = ("Loading", "Wave height [m]", "Cases", "Largest GZ error [m]", "Largest GM error [m]")
    return f"""## Righting lever of DTC

GZ from 10° to 40°, free to sink and trim, on a wave one ship long with its crest at several places. The reference is a
separate calculation on 160 sections of the same mesh, not a measurement. The limit on GZ is {LIMIT_M} m.

{table(header, rows)}

{image(path, "GZ of DTC: lines computed, dots reference")}
"""
