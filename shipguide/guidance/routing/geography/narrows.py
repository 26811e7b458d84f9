"""The canals, straits and rivers of the main trades, from resources/waters/narrows.toml."""

import re
import tomllib
import unicodedata
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from shipguide.base.constants import Complexes
from shipguide.base.errors import InputError
from shipguide.base.folders import shipped
from shipguide.guidance.routing import plane
from shipguide.guidance.voyage.route import Position

BESIDE_NM, BESIDE_CANAL_NM = 3.0, 5.0  # of a way, which is only roughly where ships go
_COMMON_WORDS = {"the", "of", "canal", "strait", "straits", "channel", "passage", "pass", "river"}

Size = tuple[float, float, float]  # length overall, breadth and draught [m]


@dataclass(frozen=True, eq=False)
class Narrows:
    """As the file's head describes them."""

    name: str
    across: tuple[Position, ...]
    way: tuple[Position, ...] = ()
    largest_m: Size | None = None
    canal: tuple[int, int] | None = None
    hours: float = 0.0
    wait_h: float = 0.0
    sheltered: bool = False
    also: tuple[str, ...] = ()  # other names

    @cached_property
    def points(self) -> Complexes:
        return plane.line_through(self.way) if self.way else np.zeros(0, complex)

    @cached_property
    def canal_points(self) -> Complexes:
        return self.points[self.canal[0] : self.canal[1] + 1] if self.canal else self.points[:0]

    @cached_property
    def canal_kn(self) -> float:
        """The even speed at which the canal takes its time."""
        return round(float(plane.lengths_nm(self.canal_points[:-1], self.canal_points[1:]).sum()) / self.hours, 2)

    def takes(self, size: Size) -> bool:
        return self.largest_m is None or all(own <= most for own, most in zip(size, self.largest_m, strict=True))

    def refusal(self, size: Size) -> str:
        """Why it does not take a ship of this size."""
        measures = zip(("a length of about", "a breadth of", "a draught of"), size, self.largest_m or size, strict=True)
        over = [f"{what} {own:.3g} m where {most:g} m is the most" for what, own, most in measures if own > most]
        return f"She is too large for the {self.name.removeprefix('The ')}, with {' and '.join(over)}."

    def is_in_canal(self, points: Complexes) -> NDArray[np.bool_]:
        return ~np.isnan(_feet(self.canal_points, points, BESIDE_CANAL_NM))


@cache
def all_narrows() -> tuple[Narrows, ...]:
    table = tomllib.loads((shipped("resources") / "waters" / "narrows.toml").read_text(encoding="utf-8"))
    del table["format_version"]
    return tuple(Narrows(name, **{key: _frozen(each[key]) for key in each}) for name, each in table.items())


def narrows_named(name: str) -> Narrows:
    """In any letter case, with or without accents and words such as "canal" and "strait"."""
    for each in all_narrows():
        if _key(name) in map(_key, (each.name, *each.also)):
            return each
    known = ", ".join(sorted(each.name for each in all_narrows()))
    raise InputError(f"no canal or strait is known by the name '{name[:60]}'. These are: {known}")


def is_sheltered(points: Complexes) -> NDArray[np.bool_]:
    """Whether each lies along a canal, a river or a strait that is too narrow for a forecast to have its sea."""
    return ~np.isnan(on_sheltered_way(points))


def on_sheltered_way(points: Complexes) -> Complexes:
    """The nearest place on such a way, or NaN."""
    found = np.full(len(points), np.nan, complex)
    for each in all_narrows():
        if each.sheltered:
            found = np.where(np.isnan(found), _feet(each.points, points, BESIDE_NM), found)
    return found


def _feet(way: Complexes, points: Complexes, reach_nm: float) -> Complexes:
    """The nearest places on it. NaN for points that are out of reach, or beyond either end."""
    found = np.full(len(points), np.nan, complex)
    points, reach = plane.beside(points, way[0]), reach_nm / plane.scale_nm(way[0])
    if len(near := np.flatnonzero(np.abs(points - way[0]) < np.abs(way - way[0]).max() + reach)):
        feet = plane.nearest_on(points[near, None], way[:-1], way[1:])
        feet = feet[np.arange(len(near)), np.abs(feet - points[near, None]).argmin(axis=1)]
        is_end = np.abs(feet[:, None] - way[[0, -1]]).min(axis=1) < 1e-12
        found[near] = np.where(np.abs(feet - points[near]) < np.where(is_end, 0.01 * reach, reach), feet, np.nan)
    return found


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value


def _key(name: str) -> str:
    plain = "".join(each for each in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(each))
    return "".join(word for word in re.findall(r"[^\W_]+", plain) if word not in _COMMON_WORDS)
