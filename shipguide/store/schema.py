"""What a rate database holds. docs/reference/databases.md describes the format."""

import json
from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from typing import Any, NamedTuple

from shipguide.base.cache import digest
from shipguide.guidance.identity import LoadingFigures
from shipguide.guidance.rates.precision import Precision
from shipguide.guidance.standard import Limits

FORMAT_VERSION = 3
APPLICATION_ID = int.from_bytes(b"SGdb")  # in the SQLite header
SUFFIX = ".sqlite"
MAX_BYTES = 2**30
ANY_PERIOD = 0.0  # stands for the period of a block of random seas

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
create table channels (loading_id integer primary key references loadings, packed blob, checksum text);
create table regressions (
    loading_id integer primary key references loadings, packed blob, errors text, fits_checksum text, checksum text
);
"""


@dataclass(frozen=True)
class Settings:
    """How one loading was built: from random seas, or in format 1, which is only listed, on a grid."""

    speeds_kn: tuple[float, ...]
    periods_s: tuple[float, ...]  # a grid's, or the bounds of those of random seas
    limits: Limits
    precision: Precision
    seed: int
    seas_each: int = 0  # random seas at each speed; a grid has none
    most_heel_deg: float = 0.0  # by the wind, in those seas

    @property
    def is_grid(self) -> bool:
        return self.seas_each == 0

    def to_json(self) -> str:
        return json.dumps(asdict(self))

    @classmethod
    def from_json(cls, text: str) -> "Settings":
        data = json.loads(text)
        grid = (tuple(data["speeds_kn"]), tuple(data["periods_s"]))
        random = (data.get("seas_each", 0), data.get("most_heel_deg", 0.0))
        return cls(*grid, Limits(**data["limits"]), Precision(**data["precision"]), data["seed"], *random)

    @property
    def grid(self) -> list[tuple[float, float]]:
        """The (speed, period) of each block."""
        periods = self.periods_s if self.is_grid else (ANY_PERIOD,)
        return [(speed, period) for speed in self.speeds_kn for period in periods]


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
    """Equal for builds that give the same figures. The limits are only noted, and change none."""
    return digest(figures.fingerprint, replace(settings, limits=Limits()).to_json())


class Fit(NamedTuple):
    """One row of `fits`, after its loading, speed and period."""

    wave_angle_deg: float
    limit_kind: str
    limit_level: float
    events: int | None  # these four are null since format 2
    exposure_s: int | None
    a: float | None
    b_m2: float | None
    hs_at_1e6_m: float


@dataclass(frozen=True)
class Block:
    """The random seas at one speed."""

    speed_kn: float
    tp_s: float
    packed: bytes


@dataclass(frozen=True)
class Learned:
    """What is fitted to a loading's blocks once all are built."""

    packed: bytes
    errors: str  # as JSON
    fits: tuple[tuple[float, float, Fit], ...]  # speed, period and row


def block_checksum(key: str, speed_kn: float, tp_s: float, packed: bytes) -> str:
    return digest(key, float(speed_kn), float(tp_s), packed)


def fits_checksum(fits: Iterable[tuple[Any, ...]]) -> str:
    return digest(
        [[float(each) + 0.0 if isinstance(each, int | float) else each for each in fit] for fit in sorted(fits)]
    )
