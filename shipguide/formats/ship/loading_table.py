"""A list of loadings, one in each row of a CSV or xlsx table, as a loading computer exports it."""

import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import ValidationError

from shipguide.base.errors import InputError
from shipguide.formats.hulls.offsets_table import LENGTH_UNITS
from shipguide.formats.ship.faults import code_page_notes, first_fault
from shipguide.formats.ship.schema import MAX_LOADINGS, LoadingTable
from shipguide.formats.tables.table import Column, Table, read_table
from shipguide.formats.text import MEGABYTE

MAX_LOADINGS_BYTES = 5 * MEGABYTE
_LONG_TON_T = 1.0160469
_CONTROLS = re.compile(r"\x1b\[[\d;]*m|[\x00-\x08\x0e-\x1f]")  # such as a terminal's colours
_FLUID = ("fluid", "corrected", "corr", "liquid")
_QUALIFIER = re.compile(r"[(\[](fluid|corrected|corr\.?|liquid|solid|uncorrected|aft|fwd|fore|forward|mean|mid)[)\]]")


def _draught(*places: str) -> Column:
    names = [
        f"{a} {b}"
        for place in places
        for word in ("draught", "draft", "T", "d")
        for a, b in ((word, place), (place, word))
    ]
    return Column(*(name.strip() for name in names), units=LENGTH_UNITS)


def _height(*names: str) -> Column:
    fluid = [each for name in names for word in _FLUID for each in (f"{name} {word}", f"{word} {name}")]
    return Column(*fluid, *names, units=LENGTH_UNITS)


NAME = Column("name", "loading", "condition", "loading condition", "load case", "case", "description")
AFT, FORE = _draught("aft", "AP", "a"), _draught("forward", "fwd", "fore", "FP", "f")
_COLUMNS = {
    "draught_m": _draught("mean", "mid", "midships", "amidships", ""),
    "trim_m": Column("trim", "trim by stern", units=LENGTH_UNITS),
    "gm_m": _height("GoM", "GMf", "GM", "GMt"),
    "kg_m": _height("KGo", "KGf", "KG", "VCG"),
    "roll_period_s": Column(
        "roll period", "rolling period", "natural roll period", "Troll", "Tr", units={"s": 1, "sec": 1}
    ),
    "roll_gyradius_m": Column("roll gyradius", "kxx", units=LENGTH_UNITS),
    "pitch_gyradius_m": Column("pitch gyradius", "kyy", units=LENGTH_UNITS),
    "probability": Column("probability", "share", units={"-": 1, "percent": 0.01}),
    "roll_limit_deg": Column("roll limit", "max roll", units={"deg": 1, "°": 1, "degrees": 1}),
    "acceleration_limit_g": Column("acceleration limit", units={"g": 1}),
    "linear_damping": Column("linear damping", units={"-": 1}),
    "quadratic_damping": Column("quadratic damping", units={"1/rad": 1}),
    "windage_area_m2": Column("windage area", units={"m2": 1, "m²": 1, "ft2": 0.3048**2}),
    "windage_height_m": Column("windage height", units=LENGTH_UNITS),
    "booklet_km_m": Column("KM", "KMt", "booklet KM", units=LENGTH_UNITS),
    "booklet_displacement_t": Column(
        "displacement", "displ", "disp", "booklet displacement", units={"t": 1, "tonnes": 1, "mt": 1, "LT": _LONG_TON_T}
    ),
}
_FREE_SURFACE = Column("free surface correction", "FSC", "GGo", "FS correction", units=LENGTH_UNITS)


@dataclass(frozen=True)
class Imported:
    loadings: list[dict[str, Any]]  # with the ship file's keys
    places: list[str]  # of each in the file
    notes: list[str]  # what was assumed or left out


def read_loadings(path: Path, *, feet: bool = False) -> Imported:
    """With `feet`, a length whose heading states no unit is in feet."""
    table = read_table(path, [NAME, AFT, FORE, *_COLUMNS.values()], max_bytes=MAX_LOADINGS_BYTES)
    if len(table) > MAX_LOADINGS:
        raise InputError(f"{path}: has {len(table):,} rows, and a ship may have {MAX_LOADINGS} loadings")
    # "GM (solid) [m]" must not pass for GM.
    plain = (_QUALIFIER.sub(r" \1 ", heading.lower()).replace("%", "percent").strip() for heading in table.headings)
    named = replace(table, headings=tuple(plain))
    values, used = {}, set()
    for key, column in {**_COLUMNS, "aft": AFT, "fore": FORE}.items():
        if found := named.find(column):
            in_feet = feet and not found.unit and column.units == LENGTH_UNITS
            values[key] = table.numbers(found, allow_missing=True) * (LENGTH_UNITS["ft"] if in_feet else 1.0)
            used.add(found.index)
    _require_columns(table, values)
    name = named.find(NAME)
    names = [_CONTROLS.sub("", each) for each in table.texts(name)] if name else [""] * len(table)
    unused = [
        each for n, each in enumerate(table.headings) if each and n not in used and not (name and n == name.index)
    ]
    notes = [f"These columns are not used: {', '.join(unused)[:300]}."] * bool(unused)
    notes += code_page_notes(path, names, MAX_LOADINGS_BYTES)
    if named.find(_FREE_SURFACE):
        notes.append("GM and KG are taken as already corrected for free surfaces. Check that they are.")
    if "trim_m" in values and "aft" not in values:
        notes.append("Trim is taken as positive by the stern.")
    loadings: list[dict[str, Any]] = []
    for row in range(len(table)):
        given = {key: float(column[row]) for key, column in values.items() if not np.isnan(column[row])}
        loading = _loading(table.place(row), names[row] or f"loading {row + 1}", given)
        if any(loading["name"].casefold() == other["name"].casefold() for other in loadings):
            raise InputError(f"{table.place(row)}: an earlier loading is also called '{loading['name']}'")
        loadings.append(loading)
    return Imported(loadings, [table.place(row) for row in range(len(table))], notes)


def _require_columns(table: Table, values: dict[str, Any]) -> None:
    present = f"its columns are {', '.join(table.headings)[:300]}" if table.headings else "it has no header row"
    if ("aft" in values) != ("fore" in values) or not {"aft", "draught_m"} & set(values):
        raise InputError(
            f"{table.sheet.origin}: needs a column 'draught', or 'draught aft' and 'draught fwd'; {present}"
        )
    if not {"gm_m", "kg_m"} & set(values):
        raise InputError(f"{table.sheet.origin}: needs a column 'GM' or 'KG', corrected for free surfaces; {present}")


def _loading(place: str, name: str, given: dict[str, float]) -> dict[str, Any]:
    aft, fore = given.pop("aft", None), given.pop("fore", None)
    if aft is not None and fore is not None:
        mean = (aft + fore) / 2
        if abs(given.get("draught_m", mean) - mean) > 0.05 * abs(mean):
            raise InputError(f"{place}: the mean draught is not midway between those aft and forward")
        given |= {"draught_m": mean, "trim_m": aft - fore}
    elif (aft, fore) != (None, None):
        raise InputError(f"{place}: give the draught both aft and forward")
    if "gm_m" in given:
        given.pop("kg_m", None)
    if "roll_period_s" in given:
        given.pop("roll_gyradius_m", None)
    loading = {"name": name} | {key: round(given[key], 5) for key in _COLUMNS if key in given}
    try:
        return loading | {"name": LoadingTable.model_validate(loading).name}
    except ValidationError as error:
        location, cause = first_fault(error, ("loading", 0))
        hint = " If lengths are in feet, say so." if given.get("draught_m", 0) > 25 else ""
        raise InputError(f"{', '.join([place, *map(str, location[2:])])}: {cause}.{hint}") from error
