"""Upright hydrostatics of the benchmark hulls."""

from functools import cache
from pathlib import Path

from shipguide.ship.hydrostatics import Upright, upright
from tests.validation.page import table
from tests.validation.references import read_table, ship

VOLUME_LIMIT, KM_LIMIT_M = 0.003, 0.1
PUBLISHED_VOLUME_M3 = {"dtc": 173_400.0, "kcs": 52_030.0}  # at the design draught
PUBLISHED_KCS_KM_M = 14.92


def _afloat(data: Path, name: str, draught_m: float | None = None) -> Upright:
    built = ship(data, name)
    return upright(built.hull, built.lpp_m, draught_m or built.design_draught_m)


@cache
def volumes_m3(data: Path) -> dict[str, tuple[float, float]]:
    """Computed and reference."""
    return {name.upper(): (_afloat(data, name).volume_m3, volume) for name, volume in PUBLISHED_VOLUME_M3.items()}


@cache
def metacentres_m(data: Path) -> dict[str, tuple[float, float]]:
    """Computed and reference KM."""
    pairs = {"KCS": (_afloat(data, "kcs").km_m, PUBLISHED_KCS_KM_M)}
    rows = read_table(data, "dtc-gz-in-waves")
    for row in rows[rows["wave_height_m"] == 0]:
        loading = ship(data, "dtc").loading(str(row["loading"]))
        pairs[f"DTC at {loading.draught_m:g} m"] = (
            _afloat(data, "dtc", loading.draught_m).km_m,
            loading.kg_m + float(row["gm_m"]),
        )
    return pairs


def section(data: Path, figures: Path) -> str:
    rows = [
        (f"Volume, {name}", f"{ours:,.0f} m³", f"{ours / theirs - 1:+.2%}", f"{VOLUME_LIMIT:.1%}")
        for name, (ours, theirs) in volumes_m3(data).items()
    ]
    rows += [
        (f"KM, {name}", f"{ours:.2f} m", f"{ours - theirs:+.3f} m", f"{KM_LIMIT_M} m")
        for name, (ours, theirs) in metacentres_m(data).items()
    ]
    return f"""## Hydrostatics

The Duisburg Test Case (DTC, mesh from OpenFOAM's examples) and the KRISO container ship (KCS, mesh from
baptistelabat/shipbuilder). The volumes and KCS's KM are compared with published figures at the design draught. DTC's KM
is compared with a separate calculation on 160 sections of the same mesh.

{table(("Quantity", "Computed", "Error", "Limit"), rows)}
"""
