"""GRIB 1 and 2. Opening reads only the headers; a field is unpacked when a position needs it."""

from collections import OrderedDict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import UTC, datetime
from itertools import islice
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from shipguide.base.constants import Floats, Integers
from shipguide.base.errors import InputError
from shipguide.formats.forecasts.access import MAX_NODES, Unchanged, failing_clearly, library
from shipguide.formats.forecasts.fields import doubt_of, node_values, offered
from shipguide.formats.forecasts.grib_fields import Header, Meaning, code_of, meaning_of, require_sound, single_fields
from shipguide.formats.forecasts.grib_grid import Layout
from shipguide.formats.forecasts.names import Key, may_bear
from shipguide.sea.forecast import Position, time_text
from shipguide.sea.partitions import AIR, TOTAL
from shipguide.sea.places import Grid
from shipguide.sea.samples import BlankStepError, Doubt, Sample, Source

MAX_MESSAGES = 200_000
MAX_GRIDS = 50
MAX_LEAD_H = 100 * 8766  # a hindcast may count its steps from its start
MAX_UNUSED = 500  # kinds of field that are named
KEPT_SAMPLES = 200
KEPT_WINDOWS = 2_000  # of about 30 kB each
KEPT_LAYER_NODES = 100_000_000  # of two bytes each, in fields that were read whole
LARGEST_KEPT_LAYER = 300_000  # nodes

_MISSING, _MISSING_COUNT = 1e20, 2**16 - 1
_UNIT_HOURS = {0: 1 / 60, 1: 1, 2: 24, 3: 730, 10: 3, 11: 6, 12: 12, 13: 1 / 3600, 14: 0.25, 254: 1 / 3600}  # table 4.4


@dataclass(frozen=True)
class _Field:
    offset: int
    length: int
    number: int  # within its message
    issued: datetime
    meaning: Meaning


Steps = dict[datetime, dict[Key, list[_Field]]]


@dataclass
class _Index:
    grids: dict[str, dict[tuple[int | None, bool], Steps]] = field(default_factory=dict)  # by member, and if wind
    unused: dict[tuple[object, ...], tuple[str, bool]] = field(default_factory=dict)  # and whether it may bear
    empty: set[datetime] = field(default_factory=set)


def read(path: Path) -> list[Source]:
    """A source for each grid and member in the file. The wind, and steps with no height, have their own."""
    codes, file, index = library("eccodes", path), Unchanged(path), _Index()
    with path.open("rb") as stream:
        require_sound(stream, MAX_MESSAGES)
    with path.open("rb") as stream:
        for count, (message, place) in enumerate(_messages(codes, stream), 1):
            if count > MAX_MESSAGES:
                raise InputError(f"has more than {MAX_MESSAGES:,} messages, which is the limit")
            _enter(Header(codes, message), place, index)
    unused = list(dict.fromkeys(name for name, _ in index.unused.values()))
    if not index.grids:
        held = f": it holds {'; '.join(unused)[:400]}" if unused else ""
        held += f"{';' if held else ':'} its wave fields are empty at every node" if index.empty else ""
        raise InputError(
            f"is a GRIB file with no wave height, period or direction in it{held}; ask for the wave fields"
        )
    sources, windows = list[Source](), _Windows()
    for runs in index.grids.values():
        layout = None
        for (member, _), steps in runs.items():
            heights = {time: step for time, step in steps.items() if any(key[1] == "hs" for key in step)}
            for some in filter(None, (heights, {time: step for time, step in steps.items() if time not in heights})):
                source = _GribSource(codes, str(path), file, some, windows, layout)
                source.member, layout = member, source.layout
                sources.append(source)
    if empty := sorted(index.empty - {time for source in sources if source.gives_heights for time in source.times}):
        unused.append(f"{len(empty)} step(s) with no wave height at any node, from {time_text(empty[0])}")
    sources[0].unused = tuple(unused)
    sources[0].notes = doubt_of(name for name, bears in index.unused.values() if bears)
    return sources


def _messages(codes: Any, stream: BinaryIO) -> Iterator[tuple[int, tuple[int, int, int]]]:
    """Each field's handle, which lasts until the next, with its message's offset and length and its number in that."""
    with Path(stream.name).open("rb") as again:  # ecCodes reads `stream` through a buffer of its own
        while (first := codes.codes_grib_new_from_file(stream)) is not None:
            try:
                offset, length = int(codes.codes_get_message_offset(first)), codes.codes_get_long(first, "totalLength")
                yield first, (offset, length, 0)
            finally:
                codes.codes_release(first)
            again.seek(offset)
            for number, pieces in enumerate(islice(single_fields(again.read(length)), 1, None), 1):
                message = codes.codes_new_from_message(b"".join(pieces))
                try:
                    yield message, (offset, length, number)
                finally:
                    codes.codes_release(message)


def _enter(get: Header, place: tuple[int, int, int], index: _Index) -> None:
    def time(date: str, clock: str) -> datetime:
        return datetime.strptime(f"{get(date):08}{get(clock):04}", "%Y%m%d%H%M").replace(tzinfo=UTC)

    meaning = meaning_of(get)
    if meaning.key is None:
        code = code_of(get)
        if (code, meaning.instead) not in index.unused and len(index.unused) < MAX_UNUSED:
            name = next((each for each in map(get.text, ("name", "parameterName")) if len(each) > 7), "unknown")
            is_of_waves = code[:-1] in ((10, 0), (192, 140), (140,))
            is_odd = meaning.instead.startswith("of template") or (is_of_waves and name == "unknown")
            bears = is_odd or (not meaning.instead and may_bear(name) and (is_of_waves or "wind" not in name.lower()))
            said = f": {meaning.instead}" if meaning.instead else ""
            index.unused[code, meaning.instead] = f"{name} (code {'-'.join(map(str, code))}{said})", bears
        return
    if max(get("numberOfDataPoints"), get("numberOfValues")) > MAX_NODES:
        raise InputError(f"has a grid of more than {MAX_NODES:,} nodes, which is the limit")
    _require_plausible_step(get)
    valid = time("validityDate", "validityTime")
    if meaning.key == (TOTAL, "hs") and get("bitmapPresent") and get("edition") == 2 and not get("numberOfValues"):
        index.empty.add(valid)
        return
    steps = index.grids.setdefault(get.text("md5GridSection"), {}).setdefault(
        (meaning.member, meaning.key[0] == AIR), {}
    )
    if len(index.grids) > MAX_GRIDS:
        raise InputError(f"has more than {MAX_GRIDS} grids, which is the limit")
    steps.setdefault(valid, {}).setdefault(meaning.key, []).append(
        _Field(*place, time("dataDate", "dataTime"), meaning)
    )


def _require_plausible_step(get: Header) -> None:
    """ecCodes never arrives at the valid time if a step or its unit is damaged."""
    spans = [("forecastTime", "indicatorOfUnitOfTimeRange"), ("lengthOfTimeRange", "indicatorOfUnitForTimeRange")]
    for span, unit in spans if get("edition") == 2 else [("P1", "unitOfTimeRange")]:
        hours = _UNIT_HOURS.get(get(unit, 1))
        if hours is None or (get("edition") == 2 and abs(get(span)) * hours > MAX_LEAD_H):
            raise InputError(f"has a step with no known unit, or more than {MAX_LEAD_H // 8766} years from its issue")


@dataclass(frozen=True, eq=False)
class _Counts:
    """A field as the whole numbers that GRIB packs. They take a quarter of the room, and give the very same values."""

    counts: NDArray[np.uint16]
    reference: float
    step: float
    scale: float

    @classmethod
    def of(cls, get: Header, whole: Floats) -> "_Counts | None":
        """None if that would change any value."""
        reference = get.number("referenceValue")
        with np.errstate(all="ignore"):
            step, scale = np.power([2.0, 10.0], [get("binaryScaleFactor"), -get("decimalScaleFactor")])
            counts = whole * (1 / (scale * step))
            counts += 0.5 - reference / step
            kept = cls(np.minimum(counts, _MISSING_COUNT, out=counts).astype(np.uint16), reference, step, scale)
            return kept if np.array_equal(kept.values(slice(None)), whole) else None

    def values(self, places: Integers | slice) -> Floats:
        counts = self.counts[places]
        values = counts * self.step
        values += self.reference
        values *= self.scale
        values[counts == _MISSING_COUNT] = _MISSING
        return values


class _Windows:
    """Of an unpacked field, only a window round the nodes that were wanted is kept.

    One that was read as a layer is kept whole while there is room: the check of a route follows its search.
    """

    def __init__(self) -> None:
        self._kept: OrderedDict[tuple[_Field, int], tuple[Integers, Floats]] = OrderedDict()
        self._centres: dict[_Field, list[int]] = {}
        self.empty: set[_Field] = set()  # at every node
        self._recent: dict[object, Any] = {}
        self.layers: dict[_Field, _Counts] = {}
        self.room = KEPT_LAYER_NODES

    def remembered(self, key: object, find: Callable[[], Any]) -> Any:
        """A passage asks for the same nodes many times in a row."""
        if (found := self._recent.get(key)) is None:
            if len(self._recent) > KEPT_SAMPLES:
                self._recent = {}
            found = self._recent[key] = find()
        return found

    def find(self, field: _Field, nodes: Integers) -> Floats | None:
        for centre in self._centres.get(field, ()):
            kept, values = self._kept[field, centre]
            found = np.searchsorted(kept, nodes).clip(0, len(kept) - 1)
            if (kept[found] == nodes).all():
                self._kept.move_to_end((field, centre))
                return values[found]
        return None

    def keep(self, field: _Field, centre: int, nodes: Integers, values: Floats) -> None:
        if (field, centre) not in self._kept:
            self._centres.setdefault(field, []).append(centre)
        self._kept[field, centre] = nodes, values
        if len(self._kept) > KEPT_WINDOWS:
            (dropped, oldest), _ = self._kept.popitem(last=False)
            self._centres[dropped].remove(oldest)


class _GribSource(Source):
    kind, needs_position = "GRIB", True

    def __init__(
        self, codes: Any, origin: str, file: Unchanged, steps: Steps, windows: _Windows, layout: Layout | None
    ) -> None:
        self._codes, self.origin, self._file, self._windows = codes, origin, file, windows
        self.times = sorted(steps)
        self._steps = [steps[time] for time in self.times]
        fields = [field for step in self._steps for each in step.values() for field in each]
        self.issued = max(field.issued for field in fields)
        self.quantities = offered(key for step in self._steps for key in step)
        if layout is None:
            with self._message(fields[0]) as message:
                layout = Layout(Header(codes, message))
        self.layout, self.area = layout, layout.places.area
        if isinstance(layout.places, Grid):
            self.grid, self.has_layers = layout.places, True

    def holds(self, step: int) -> frozenset[Key]:
        return offered(self._steps[step])

    def sample(self, position: Position | None, step: int) -> Sample:
        return self._windows.remembered((self, step, position), lambda: self._blended(position, step))

    def _blended(self, position: Position | None, step: int) -> Sample:
        weights = self.layout.places.require(position, self.origin)
        nodes = tuple(node for node, _ in weights)
        samples = self._windows.remembered((self, step, "nodes", nodes), lambda: self._at(np.array(nodes), step))
        return self.layout.places.blended(position, weights, samples, self.origin)

    def _at(self, nodes: Integers, step: int) -> list[Sample | None]:
        issued, chosen = self._latest(step)
        notes = [
            each[0].meaning.note for key, each in chosen.items() if key[0] == TOTAL or (key[0], "hs") in self.quantities
        ]
        with failing_clearly(Path(self.origin), "GRIB"):
            read = {key: self._values(each[0], nodes) for key, each in chosen.items()}
            for key, each in chosen.items():
                if key[1] == "hs" and any((self._values(other, nodes) > 1.01 * read[key]).any() for other in each[1:4]):
                    notes.append(
                        Doubt("The file gives a wave height twice, and the second is higher: the first is used.")
                    )
        heights = [
            each[0]
            for key, each in chosen.items()
            if key == (TOTAL, "hs") or (key[1] == "hs" and (TOTAL, "hs") not in chosen)
        ]
        if heights and self._windows.empty.issuperset(heights):
            raise BlankStepError(
                "after", f"{self.origin}: the step of {time_text(self.times[step])} is empty at every node"
            )
        samples = []
        for n, node in enumerate(nodes.tolist()):
            figures = {key: float(each[n]) for key, each in read.items()}
            values = node_values(self.layout.turned(figures, node), self.origin)
            samples.append(Sample(values, None, tuple(dict.fromkeys(filter(None, notes))), issued) if values else None)
        return samples

    def layer(self, step: int, nodes: Integers) -> dict[Key, Floats]:
        stored = self.layout.stored(nodes)
        with failing_clearly(Path(self.origin), "GRIB"):
            return {key: self._unpacked(each[0], keep=True)[stored] for key, each in self._latest(step)[1].items()}

    def _latest(self, step: int) -> tuple[datetime, dict[Key, list[_Field]]]:
        fields = self._steps[step]
        issued = max(field.issued for each in fields.values() for field in each)
        return issued, {
            key: [field for field in same if not field.meaning.is_primary] or same
            for key, each in fields.items()
            if (same := [field for field in each if field.issued == issued])
        }

    @contextmanager
    def _message(self, field: _Field) -> Iterator[int]:
        with self._file.path.open("rb") as stream:
            stream.seek(field.offset)
            pieces = next(islice(single_fields(stream.read(field.length)), field.number, None))
        message = self._codes.codes_new_from_message(b"".join(pieces))
        try:
            yield message
        finally:
            self._codes.codes_release(message)

    def _unpacked(self, field: _Field, keep: bool = False) -> Floats:
        windows = self._windows
        if counts := windows.layers.get(field):
            return counts.values(slice(None))
        with self._message(field) as message:
            self._codes.codes_set(message, "missingValue", _MISSING)
            whole = self._codes.codes_get_values(message)
            if keep and len(whole) <= min(windows.room, LARGEST_KEPT_LAYER):
                counts = _Counts.of(Header(self._codes, message), whole)
        if len(whole) != self.layout.places.count:
            raise InputError(f"the message at byte {field.offset} does not fit its grid")
        if not ((whole > 0) & (whole < 99)).any():
            windows.empty.add(field)
        if counts:
            windows.layers[field], windows.room = counts, windows.room - len(whole)
        return whole

    def _values(self, field: _Field, nodes: Integers) -> Floats:
        if counts := self._windows.layers.get(field):
            return counts.values(self.layout.stored(nodes))
        if (found := self._windows.find(field, nodes)) is not None:
            return found
        whole = self._unpacked(field)
        centre = int(nodes[0])
        kept = np.sort(np.append(self.layout.places.near(centre), nodes)).astype(np.int32)
        self._windows.keep(field, centre, kept, whole[self.layout.stored(kept)])
        return whole[self.layout.stored(nodes)]
