"""The keys of a ship file, with their types, their ranges and the rules between them."""

from collections.abc import Iterable
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, StringConstraints, model_validator

from shipguide.formats.archives import PACKED_SUFFIXES, plain_name
from shipguide.formats.hulls.mesh import MESH_SUFFIXES
from shipguide.formats.hulls.offsets_table import TABLE_SUFFIXES
from shipguide.guidance.standard import HS_CEILING_RANGE_M, WIND_CEILING_RANGE_KN

FORMAT_VERSION = 1
OFFSETS_SUFFIX = ".mgf"
HULL_SUFFIXES = (*MESH_SUFFIXES, *TABLE_SUFFIXES, OFFSETS_SUFFIX)
MAX_LOADINGS = 200

Location = tuple[str | int, ...]
Name = Annotated[
    str,
    StringConstraints(strip_whitespace=True, min_length=1, max_length=100),
    AfterValidator(lambda name: " ".join(name.split())),  # a pasted no-break space could not be typed after --loading
]


class RuleError(ValueError):
    """A broken rule between keys. `location` leads from the table that raised it to the key at fault."""

    def __init__(self, cause: str, *location: str | int) -> None:
        super().__init__(cause)
        self.location: Location = location


class StrictTable(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, frozen=True)


class HullTable(StrictTable):
    file: str = Field(min_length=1, max_length=1000)
    scale: float = Field(1.0, ge=1e-4, le=1e4)
    y_scale: float = Field(1.0, ge=1e-4, le=1e4)
    z_scale: float = Field(1.0, ge=1e-4, le=1e4)
    x_axis: Literal["forward", "aft"] = "forward"
    z_axis: Literal["up", "down"] = "up"
    x_offset_m: float = Field(0.0, ge=-1000, le=1000)
    z_offset_m: float = Field(0.0, ge=-200, le=200)

    @property
    def is_offsets(self) -> bool:
        return plain_name(self.file).lower().endswith(OFFSETS_SUFFIX)

    @property
    def is_table(self) -> bool:
        return plain_name(self.file).lower().endswith(TABLE_SUFFIXES)

    @model_validator(mode="after")
    def _rules(self) -> Self:
        if not self.file.isprintable():
            raise RuleError("holds a control character; write a Windows path with / or in 'single quotes'", "file")
        if not self.file.lower().endswith(HULL_SUFFIXES + PACKED_SUFFIXES):
            raise RuleError(f"'{self.file}' must end in {', '.join(HULL_SUFFIXES[:-1])} or {OFFSETS_SUFFIX}", "file")
        if self.is_offsets and (extra := sorted(self.model_fields_set - {"file", "scale"})):
            raise RuleError(f"is for meshes only; a {OFFSETS_SUFFIX} file has fixed axes", extra[0])
        is_named = plain_name(self.file).lower().endswith(HULL_SUFFIXES)  # a ZIP need not say what it holds
        if is_named and not self.is_table and (extra := sorted(self.model_fields_set & {"y_scale", "z_scale"})):
            raise RuleError("is for tables of offsets only", extra[0])
        return self


class BilgeKeelTable(StrictTable):
    length_m: float = Field(ge=0, le=500)
    breadth_m: float = Field(ge=0, le=3)


class PropulsionTable(StrictTable):
    speeds_kn: list[float] = Field([], max_length=100)
    resistance_kilonewtons: list[float] = Field([], max_length=100)
    propeller_count: int = Field(1, ge=1, le=6)
    propeller_diameter_m: float | None = Field(None, ge=0.2, le=15)
    thrust_coefficients: list[float] = Field([], max_length=100)
    wake_fraction: float | None = Field(None, ge=0, le=0.6)
    thrust_deduction: float | None = Field(None, ge=0, le=0.5)

    @model_validator(mode="after")
    def _rules(self) -> Self:
        speeds, forces, curve = self.speeds_kn, self.resistance_kilonewtons, self.thrust_coefficients
        if len(speeds) != len(forces):
            raise RuleError(f"has {len(forces)} figures for {len(speeds)} speeds", "resistance_kilonewtons")
        for key, values, top in (("speeds_kn", speeds, 100), ("resistance_kilonewtons", forces, 100_000)):
            if any(not a < b <= top for a, b in pairwise([0.0, *values])):
                raise RuleError(f"must rise from one figure to the next, above 0 and up to {top}", key)
        if curve and not (len(curve) == 3 and 0.05 <= curve[0] <= 1.5 and max(map(abs, curve)) <= 3 and curve[2] <= 0):
            raise RuleError(
                "must be k0, k1 and k2 of KT = k0 + k1 J + k2 J², such as [0.45, -0.28, -0.14], with k0 from 0.05 "
                "to 1.5, k1 within ±3 and k2 from -3 to 0",
                "thrust_coefficients",
            )
        return self


class PointTable(StrictTable):
    name: Name
    x_m: float
    y_m: float = 0.0
    z_m: float = Field(ge=0, le=150)


class LoadingTable(StrictTable):
    name: Name
    draught_m: float = Field(gt=0, le=40)
    trim_m: float = Field(0.0, ge=-20, le=20)
    kg_m: float | None = Field(None, gt=0, le=60)
    gm_m: float | None = Field(None, le=40)
    roll_period_s: float | None = Field(None, ge=3, le=150)
    roll_gyradius_m: float | None = Field(None, gt=0)
    pitch_gyradius_m: float | None = Field(None, gt=0)
    probability: float | None = Field(None, ge=0, le=1)
    roll_limit_deg: float | None = Field(None, ge=2, le=90)
    acceleration_limit_g: float | None = Field(None, ge=0.05, le=2)
    min_gm_m: float | None = Field(None, gt=0, le=40)
    linear_damping: float | None = Field(None, ge=0, le=0.5)
    quadratic_damping: float | None = Field(None, ge=0, le=5)
    windage_area_m2: float | None = Field(None, gt=0, le=50_000)
    windage_height_m: float | None = Field(None, gt=0, le=80)
    booklet_km_m: float | None = Field(None, gt=0, le=100)
    booklet_displacement_t: float | None = Field(None, gt=0, le=1_000_000)
    booklet_heel_deg: list[float] | None = Field(None, max_length=200)
    booklet_gz_m: list[float] | None = Field(None, max_length=200)
    confirmed: str | None = Field(None, max_length=40)

    @model_validator(mode="after")
    def _rules(self) -> Self:
        if self.kg_m is None and self.gm_m is None:
            raise RuleError("give kg_m or gm_m")
        if self.kg_m is not None and self.gm_m is not None:
            raise RuleError("give kg_m or gm_m, not both", "gm_m")
        if self.gm_m is not None and self.gm_m <= 0:
            raise RuleError(f"is {self.gm_m:g}; GM must be above 0, or the ship is not stable upright", "gm_m")
        if self.roll_period_s is not None and self.roll_gyradius_m is not None:
            raise RuleError("give roll_period_s or roll_gyradius_m, not both", "roll_gyradius_m")
        if self.booklet_heel_deg is not None or self.booklet_gz_m is not None:
            _check_curve(self.booklet_heel_deg or [], self.booklet_gz_m or [])
        return self


def _check_curve(heels: list[float], levers: list[float]) -> None:
    if len(heels) != len(levers):
        raise RuleError(f"has {len(levers)} levers for {len(heels)} angles of heel", "booklet_gz_m")
    if any(b - a < 0.1 for a, b in pairwise(heels)) or not all(heel == 0 or 0.1 <= heel <= 90 for heel in heels):
        raise RuleError("must rise from one angle to the next, within 0 to 90 degrees", "booklet_heel_deg")
    heeled = [heel for heel in heels if heel > 0]
    if len(heeled) < 3 or heeled[0] > 15 or heeled[1] > 30 or heeled[-1] < 20:
        raise RuleError(
            "needs three or more angles above 0: the first at most 15, the second at most 30 and the last at least 20 "
            "degrees",
            "booklet_heel_deg",
        )
    if heels[0] == 0 and abs(levers[0]) > 0.005:
        raise RuleError(f"is {levers[0]:g} upright; give the curve of the ship without a list", "booklet_gz_m")
    if max(map(abs, levers)) > 30:
        raise RuleError("holds a lever of more than 30 m; give GZ in metres", "booklet_gz_m")


class ShipTable(StrictTable):
    format_version: int = Field(FORMAT_VERSION, ge=1, le=FORMAT_VERSION)
    name: Name
    example: bool = False
    lpp_m: float = Field(ge=10, le=500)
    breadth_m: float = Field(ge=2, le=100)
    depth_m: float = Field(ge=1, le=60)
    design_draught_m: float = Field(ge=0.5, le=40)
    service_speed_kn: float = Field(ge=1, le=50)
    block_coefficient: float | None = Field(None, ge=0.3, le=1)
    midship_coefficient: float | None = Field(None, ge=0.5, le=1)
    waterplane_coefficient: float | None = Field(None, ge=0.5, le=1)
    bow_height_m: float | None = Field(None, ge=1, le=80)
    severe_vertical_acceleration_g: float | None = Field(None, ge=0.1, le=1.5)
    severe_green_water_per_hour: float | None = Field(None, ge=0.1, le=100)
    severe_slams_per_hour: float | None = Field(None, ge=0.1, le=100)
    deck_tiers: int | None = Field(None, ge=0, le=14)
    max_hs_m: float | None = Field(None, ge=HS_CEILING_RANGE_M[0], le=HS_CEILING_RANGE_M[1])
    max_wind_kn: float | None = Field(None, ge=WIND_CEILING_RANGE_KN[0], le=WIND_CEILING_RANGE_KN[1])
    hull: HullTable | None = None
    bilge_keel: BilgeKeelTable | None = None
    propulsion: PropulsionTable | None = None
    point: list[PointTable] = Field([], max_length=50)
    loading: list[LoadingTable] = Field(min_length=1, max_length=MAX_LOADINGS)

    @model_validator(mode="after")
    def _rules(self) -> Self:
        self._check_particulars()
        if self.bilge_keel:
            self._check_share(self.bilge_keel.length_m, "lpp_m", 0, 1, "bilge_keel", "length_m")
        for index, point in enumerate(self.point):
            self._check_share(point.x_m, "lpp_m", -0.15, 1.15, "point", index, "x_m")
            self._check_share(point.y_m, "breadth_m", -0.75, 0.75, "point", index, "y_m")
        for index, loading in enumerate(self.loading):
            self._check_loading(index, loading)
        _check_names("point", (point.name for point in self.point))
        _check_names("loading", (loading.name for loading in self.loading))
        return self

    def _check_particulars(self) -> None:
        self._check_share(self.breadth_m, "lpp_m", 0.05, 0.5, "breadth_m")
        if self.design_draught_m >= self.depth_m:
            raise RuleError(f"is {self.design_draught_m:g}, at or above depth_m ({self.depth_m:g})", "design_draught_m")
        if self.bow_height_m is not None and not self.depth_m <= self.bow_height_m <= 3 * self.depth_m:
            allowed = f"from depth_m ({self.depth_m:g}) to three times that"
            raise RuleError(f"is {self.bow_height_m:g}; it is in metres above the keel, {allowed}", "bow_height_m")
        if self.block_coefficient is None:
            if self.hull is None:
                raise RuleError("is missing; without [hull] the hull is generated from it", "block_coefficient")
            return
        for key in ("midship_coefficient", "waterplane_coefficient"):
            value = getattr(self, key)
            if value is not None and value < self.block_coefficient:
                raise RuleError(f"is {value:g}; it cannot be below block_coefficient ({self.block_coefficient:g})", key)

    def _check_loading(self, index: int, loading: LoadingTable) -> None:
        deck = f"at or above depth_m ({self.depth_m:g})"
        if loading.draught_m >= self.depth_m:
            raise RuleError(f"is {loading.draught_m:g}, {deck}", "loading", index, "draught_m")
        deepest = loading.draught_m + abs(loading.trim_m) / 2
        if deepest >= self.depth_m:
            end = "aft" if loading.trim_m > 0 else "forward"
            raise RuleError(f"makes the draught {end} {deepest:g} m, {deck}", "loading", index, "trim_m")
        self._check_share(loading.roll_gyradius_m, "breadth_m", 0.15, 0.7, "loading", index, "roll_gyradius_m")
        self._check_share(loading.pitch_gyradius_m, "lpp_m", 0.15, 0.4, "loading", index, "pitch_gyradius_m")

    def _check_share(self, value_m: float | None, of: str, low: float, high: float, *location: str | int) -> None:
        whole = getattr(self, of)
        if value_m is not None and not low <= value_m / whole <= high:
            allowed = f"from {low * whole:.4g} to {high * whole:.4g} m"
            raise RuleError(f"is {value_m:g}; with {of} = {whole:g} it must be {allowed}", *location)


TABLES: dict[str, type[StrictTable]] = {
    "hull": HullTable,
    "bilge_keel": BilgeKeelTable,
    "propulsion": PropulsionTable,
    "point": PointTable,
    "loading": LoadingTable,
}
REPEATED_TABLES = ("point", "loading")


def _check_names(table: str, names: Iterable[str]) -> None:
    seen = set()
    for index, name in enumerate(names):
        if name.casefold() in seen:
            raise RuleError(f"an earlier {table} is also called '{name}'", table, index, "name")
        seen.add(name.casefold())
