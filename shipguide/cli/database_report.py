"""What a database holds, as JSON and as text."""

from dataclasses import asdict

from shipguide.base.errors import InputError
from shipguide.cli import output
from shipguide.guidance.identity import MODEL_VERSION
from shipguide.guidance.rates.table import ANGLES_DEG
from shipguide.store.database import RateDatabase


def database_warnings(found: RateDatabase) -> tuple[str, ...]:
    """Why it cannot answer, if it is of another model."""
    try:
        found.require_current()
    except InputError as error:
        return (str(error),)
    return ()


def database_document(found: RateDatabase) -> dict[str, object]:
    loadings = [
        {
            "name": entry.loading.name,
            **asdict(entry.loading.figures),
            "natural_period_s": entry.loading.natural_period_s,
            "fingerprint": entry.loading.figures.fingerprint,
            "share_built": entry.share_built,
            "wave_angles_deg": ANGLES_DEG,
            **asdict(entry.loading.settings),
        }
        for entry in found.entries
    ]
    return {
        "file": str(found.path),
        "ship": found.ship_name,
        "fingerprint": found.fingerprint,
        "format_version": found.format_version,
        "model_version": found.model_version,
        "current": found.model_version == MODEL_VERSION,
        "built_by": found.built_by,
        "loadings": loadings,
    }


def database_text(found: RateDatabase) -> str:
    rows = []
    for entry in found.entries:
        stored, settings = entry.loading, entry.loading.settings
        afloat = (f"{stored.figures.draught_m:.2f}", f"{stored.figures.gm_m:.2f}", f"{stored.natural_period_s:.1f}")
        grid = (f"0-{settings.speeds_kn[-1]:g}", f"{settings.periods_s[0]:g}-{settings.periods_s[-1]:g}")
        rows.append((stored.name, *afloat, *grid, str(settings.seed), f"{int(100 * entry.share_built)} %"))
    about = {
        "File": str(found.path),
        "Ship": f"{found.ship_name} (fingerprint {found.fingerprint})",
        "Made by": f"{found.built_by}, model {found.model_version}, format {found.format_version}",
    }
    headings = ("Loading", "Draught [m]", "GM [m]", "Roll period [s]", "Speed [kn]", "Tp [s]", "Seed", "Built")
    return f"{output.figures(about)}\n\n{output.table(headings, rows)}"
