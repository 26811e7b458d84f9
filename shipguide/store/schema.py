"""What a rate database holds. docs/databases.md describes the format."""

import json
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import Any, NamedTuple

from shipguide.base.cache import digest
from shipguide.guidance.identity import LoadingFigures
from shipguide.guidance.rates.precision import Precision
from shipguide.guidance.standard import Limits

FORMAT_VERSION = 1
APPLICATION_ID = int.from_bytes(b"SGdb")  # in the SQLite header
SUFFIX = ".sqlite"
MAX_BYTES = 2**30

TABLES = f"""
pragma application_id = {APPLICATION_ID};
create table ship (
    format_version integer, model_version integer, name text, fingerprint text, built_by text
);
create table loadings (
    id integer primary key, name text, key text unique, figures text, natural_period_s real, settings text,
    warnings text, checksum text
);
create table blocks (
    loading_id integer references loadings, speed_kn real, tp_s real, packed blob, fits_checksum text, checksum text,
    primary key (loading_id, speed_kn, tp_s)
);
create table fits (
    loading_id integer references loadings, speed_kn real, tp_s real, wave_angle_deg real, limit_kind text,
    limit_level real, events integer, exposure_s integer, a real, b_m2 real, hs_at_1e6_m real,
    primary key (loading_id, speed_kn, tp_s, wave_angle_deg, limit_kind, limit_level)
) without rowid;
create table vertical (loading_id integer primary key references loadings, packed blob, checksum text);
"""


@dataclass(frozen=True)
class Settings:
    """How one loading is built. The runs gather around `limits`, and serve any others too."""

    speeds_kn: tuple[float, ...]
    periods_s: tuple[float, ...]
    limits: Limits
    precision: Precision
    seed: int

    def to_json(self) -> str:
        return json.dumps(asdict(self))

    @classmethod
    def from_json(cls, text: str) -> "Settings":
        data = json.loads(text)
        grid = (tuple(data["speeds_kn"]), tuple(data["periods_s"]))
        return cls(*grid, Limits(**data["limits"]), Precision(**data["precision"]), data["seed"])

    @property
    def grid(self) -> list[tuple[float, float]]:
        """The (speed, period) of each block."""
        return [(speed, period) for speed in self.speeds_kn for period in self.periods_s]


@dataclass(frozen=True)
class StoredLoading:
    name: str
    figures: LoadingFigures
    natural_period_s: float
    settings: Settings
    warnings: tuple[str, ...]  # of the motion model

    @property
    def key(self) -> str:
        return loading_key(self.figures, self.settings)

    def to_row(self) -> dict[str, Any]:
        row = {
            "name": self.name,
            "key": self.key,
            "figures": json.dumps(self.figures.document()),
            "natural_period_s": self.natural_period_s,
            "settings": self.settings.to_json(),
            "warnings": json.dumps(self.warnings),
        }
        return row | {"checksum": digest(*row.values())}

    @classmethod
    def from_row(cls, row: dict[str, Any]) -> "StoredLoading":
        """Raises `ValueError` if the row is not as it was written."""
        if digest(*(value for name, value in row.items() if name not in ("id", "checksum"))) != row["checksum"]:
            raise ValueError("a loading's figures are not as they were written")
        figures = LoadingFigures.from_document(json.loads(row["figures"]))
        settings = Settings.from_json(row["settings"])
        return cls(row["name"], figures, row["natural_period_s"], settings, tuple(json.loads(row["warnings"])))


def loading_key(figures: LoadingFigures, settings: Settings) -> str:
    """Equal for builds that give the same figures."""
    return digest(figures.fingerprint, settings.to_json())


class Fit(NamedTuple):
    """One row of `fits`, after its loading, speed and period."""

    wave_angle_deg: float
    limit_kind: str
    limit_level: float
    events: int
    exposure_s: int
    a: float | None
    b_m2: float | None
    hs_at_1e6_m: float


@dataclass(frozen=True)
class Block:
    """All wave angles at one speed and period."""

    speed_kn: float
    tp_s: float
    packed: bytes
    fits: tuple[Fit, ...]


def block_checksum(key: str, speed_kn: float, tp_s: float, packed: bytes) -> str:
    return digest(key, float(speed_kn), float(tp_s), packed)


def fits_checksum(fits: Iterable[Fit]) -> str:
    return digest(
        [[float(each) + 0.0 if isinstance(each, int | float) else each for each in fit] for fit in sorted(fits)]
    )
