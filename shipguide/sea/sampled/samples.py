"""What a file gives at one node and step, and the way between two such samples."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from shipguide.base.angles import turn_deg
from shipguide.base.constants import Floats, Integers
from shipguide.sea.forecast import NoForecastError, Position
from shipguide.sea.partitions import (
    DIRECTIONS,
    PERIODS,
    TOTAL,
    WIND,
    Values,
    compose,
    first_of,
    mean_direction_deg,
)
from shipguide.sea.spectrum import Spectrum, blend_spectra

if TYPE_CHECKING:
    from shipguide.sea.places import Grid

ALIKE_DEG, ALIKE_PERIODS = 45.0, 1.35  # partitions of two nodes that differ by less are one system
NO_POSITION, _OWN_TABLE = "no stated position", "table"  # an `area`, and a `kind`
ENSEMBLE_MEAN = 10**6  # as a member's number

Key = tuple[str, str]  # of `partitions.Values`


class Doubt(str):
    """A note of something in a file that is not used, and may bear on the verdict."""

    __slots__ = ()


class BlankStepError(NoForecastError):
    """This step has no sea, though the place is not land: the steps either side of it may answer."""


@dataclass(frozen=True)
class Sample:
    """Either figures or a spectrum."""

    values: Values = field(default_factory=dict)
    spectrum: Spectrum | None = None
    notes: tuple[str, ...] = ()
    issued: datetime | None = None
    position: Position | None = None  # of a station

    @cached_property
    def parts(self) -> dict[str, "_Figures"]:
        """The values by part."""
        by_part: dict[str, dict[str, float]] = {}
        for (part, quantity), value in self.values.items():
            by_part.setdefault(part, {})[quantity] = value
        return {
            part: _Figures(own, first_of(self.values, part, PERIODS), first_of(self.values, part, DIRECTIONS))
            for part, own in by_part.items()
        }


class _Figures(NamedTuple):
    by_quantity: dict[str, float]
    period: float | None
    direction: float | None


class Source(ABC):
    """What a file holds. The attributes are as in `Forecast`."""

    origin: str
    kind: str
    area: str
    times: Sequence[datetime]
    issued: datetime | None = None  # the latest
    positions: tuple[Position, ...] = ()
    needs_position: bool = False
    quantities: frozenset[Key] = frozenset()  # all that its samples may have; none for spectra
    model: str = ""  # whatever tells it from other models. Of one model's issues the latest governs.
    member: int | None = None  # of an ensemble
    other_periods: Mapping[Key, str] = {}  # the other kind that a period may be, where the file does not show which
    unused: tuple[str, ...] = ()  # the columns, rows and variables that are not read
    notes: tuple[str, ...] = ()  # for every reading of the forecast
    companions: Sequence["Source"] = ()  # the same file's wind, and quantities with times or places of their own
    grid: "Grid | None" = None  # if its nodes are rows of latitude by columns of longitude
    has_layers: bool = False  # whether `layer` gives anything
    keeps_layers: bool = False  # so that a second `layer` of the same step costs little

    @property
    def is_unplaced(self) -> bool:
        """It is of one place, as a buoy's file is, and does not say which. A user's own table holds everywhere."""
        return self.area == NO_POSITION and self.kind != _OWN_TABLE

    def holds(self, step: int) -> frozenset[Key]:
        """The quantities that one step may have."""
        return self.quantities

    @property
    def gives_heights(self) -> bool:
        return not self.quantities or any(quantity == "hs" for _, quantity in self.quantities)

    def foresee(self, step: int, nodes: Integers) -> None:  # noqa: B027
        """This `layer` will soon be asked for, so that a source may begin to read it."""

    def layer(self, step: int, nodes: Integers) -> dict[Key, Floats]:
        """The figures at many nodes of the grid at once, unchecked. What is missing is NaN or a large number."""
        return {}

    @abstractmethod
    def sample(self, position: Position | None, step: int) -> Sample:
        """Raises `NoForecastError` over land and outside the area."""


def blend(weighted: Iterable[tuple[Sample, float]]) -> Sample:
    """Heights and periods go linearly and directions as vectors. The heaviest sample decides what there is.

    Partitions are numbered afresh at every node, so each is blended only with those that are like it.
    """
    pairs = sorted(weighted, key=lambda pair: -pair[1])
    first = pairs[0][0]
    if len(pairs) == 1:
        return first
    notes, issued, hs_m, of_heights = first.notes, first.issued, 0.0, 0.0
    for sample, weight in pairs:
        notes += sample.notes * (sample.notes != notes)
        if sample.issued and (issued is None or sample.issued < issued):
            issued = sample.issued
        if (height := height_of(sample)) is not None:
            hs_m, of_heights = hs_m + height * weight, of_heights + weight
    notes, hs_m = tuple(dict.fromkeys(notes)), hs_m / (of_heights or 1)
    if first.spectrum is not None:
        spectra = [(sample.spectrum, weight) for sample, weight in pairs if sample.spectrum is not None]
        mean = blend_spectra([each for each, _ in spectra], [weight for _, weight in spectra])
        return replace(first, spectrum=replace(mean, hs_m=max(mean.hs_m, hs_m)), notes=notes, issued=issued)
    values = {}
    for part, own in first.parts.items():
        alike = [(its, weight) for sample, weight in pairs if (its := _alike(first, part, sample))]
        for quantity in own.by_quantity:
            values[part, quantity] = _mean(quantity, alike)
    if height_of(first) is not None:
        values[TOTAL, "hs"] = hs_m
    return Sample(values, None, notes, issued, first.position)


def _mean(quantity: str, weighted: list[tuple[dict[str, float], float]]) -> float:
    """Of those that have it."""
    if quantity in DIRECTIONS:
        return mean_direction_deg([(figures[quantity], weight) for figures, weight in weighted if quantity in figures])
    total = weights = 0.0
    for figures, weight in weighted:
        if quantity in figures:
            total, weights = total + figures[quantity] * weight, weights + weight
    return total / weights


def height_of(sample: Sample) -> float | None:
    """Of the whole sea."""
    if sample.spectrum is not None:
        return sample.spectrum.hs_m
    if (TOTAL, "hs") in sample.values:
        return sample.values[TOTAL, "hs"]
    return compose(sample.values).hs_m if (WIND, "hs") in sample.values else None


def _alike(own: Sample, part: str, other: Sample) -> dict[str, float] | None:
    """The figures of the other sample's part that is like this part, if it has one."""
    figures, namesake = own.parts[part], other.parts.get(part)
    if part == TOTAL or other.values is own.values:
        return namesake.by_quantity if namesake else None
    if figures.by_quantity.get("hs") == 0:
        return None
    if not figures.period or figures.direction is None or (namesake and _unlikeness(figures, namesake) <= 1):
        return namesake.by_quantity if namesake else None
    distances = {name: _unlikeness(figures, other.parts[name]) for name in sorted(other.parts) if name != TOTAL}
    nearest = min(distances, key=distances.__getitem__, default=None)
    return other.parts[nearest].by_quantity if nearest and distances[nearest] <= 1 else None


def _unlikeness(one: _Figures, other: _Figures) -> float:
    if not (one.period and other.period) or one.direction is None or other.direction is None:
        return math.inf
    turn = abs(turn_deg(one.direction, other.direction)) / ALIKE_DEG
    return max(turn, abs(math.log(other.period / one.period)) / math.log(ALIKE_PERIODS))


def wind_figures(figures: dict[str, float]) -> dict[str, float] | None:
    """The keys "speed" and "from", if the figures make a whole wind."""
    if "speed" in figures and ("from" in figures or not figures["speed"]):
        return {"speed": figures["speed"], "from": figures.get("from", 0.0)}
    if "u" in figures and "v" in figures:
        east, north = figures["u"], figures["v"]
        return {"speed": math.hypot(east, north), "from": math.degrees(math.atan2(-east, -north)) % 360.0}
    return None
