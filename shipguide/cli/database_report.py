"""What a database holds, as JSON and as text."""

from dataclasses import asdict
from pathlib import Path

from shipguide.base.errors import InputError
from shipguide.cli import output
from shipguide.guidance.identity import MODEL_VERSION
from shipguide.guidance.rates.table import ANGLES_DEG
from shipguide.store.database import RateDatabase, read_database


def database_warnings(found: RateDatabase) -> tuple[str, ...]:
    """Why it gives no verdicts of itself, if it is of another model."""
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
            "wave_angles_deg": ANGLES_DEG if entry.loading.settings.is_grid else None,
            **asdict(entry.loading.settings),
            "errors": entry.errors,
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
    return "\n\n".join(filter(None, [output.figures(about), output.table(headings, rows), errors_text(found)]))


def errors_text(found: RateDatabase) -> str:
    """Empty for a database that has measured none."""
    rows = [
        (
            entry.loading.name,
            str(errors["seas"]),
            f"{100 * (errors['rms_without_margin'] or 0):.1f} %",
            f"{100 * (errors['median'] or 0):+.1f} %",
            f"{100 * (errors['share_over_3_percent'] or 0):.1f} %",
            f"{100 * (errors['highest'] or 0):+.1f} %",
        )
        for entry in found.entries
        if (errors := entry.errors) and errors["heights"]
    ]
    headings = ("Loading", "Seas", "Rms before margin", "Median", "Over +3 %", "Highest")
    title = "Errors in Hs, against longer simulations of seas left out of the fit. Plus is the unsafe side."
    return f"{title}\n{output.table(headings, rows)}" if rows else ""


def listing(path: Path) -> dict[str, str]:
    """A file, and its state in words."""
    try:
        found = read_database(path)
    except InputError as error:
        return {"file": str(path), "state": str(error).removeprefix(f"{path}: ")}
    ready = ", ".join(entry.loading.name for entry in found.entries if entry.share_built == 1) or "no finished loading"
    unused = "" if found.model_version == MODEL_VERSION else f". It is of model {found.model_version}, and is not used"
    return {"file": str(path), "state": f"{found.ship_name}: {ready}{unused}"}
