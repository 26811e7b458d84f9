"""A GRIB file as sources. Opening reads only the headers; a step is unpacked when a position needs it."""

import threading
from collections import Counter, OrderedDict, defaultdict
from collections.abc import Collection, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache, partial
from itertools import pairwise
from pathlib import Path

import numpy as np

from shipguide.base.constants import Floats, Integers
from shipguide.base.errors import InputError
from shipguide.formats.forecasts.access import IsolatedFile
from shipguide.formats.forecasts.fields import doubt_of, node_values, offered
from shipguide.formats.forecasts.grib.grid import Layout
from shipguide.formats.forecasts.grib.index import Label, Place, index_of
from shipguide.formats.forecasts.grib.unpacking import Values, unpack, unpack_plain, values_at, warm_up
from shipguide.formats.forecasts.names import Key, member_in
from shipguide.sea.forecast import Position, time_text
from shipguide.sea.partitions import AIR, TOTAL
from shipguide.sea.places import Grid
from shipguide.sea.sampled.samples import BlankStepError, Sample, Source

KEPT_BYTES = 256_000_000  # of unpacked values, for all files of a forecast
KEPT_SAMPLES = 64  # of a source: a passage asks for the same nodes many times in a row
WHOLE_NODES = 5_000  # a field of no more is kept whole, and otherwise a window round the nodes that were wanted
WHOLE_LAYER_BYTES = 1.5 * KEPT_BYTES  # of a member's fields, up to which a search keeps them whole
SHARED_NODES = 20_000  # fields of more are shared among the cores

Field = tuple[Place, Label]
Steps = dict[datetime, dict[Key, Field]]


@dataclass(frozen=True, eq=False)
class _Window:
    """A step's fields at some nodes, in rising order, or at all of them as they are stored."""

    nodes: Integers | None
    fields: dict[Key, Values]

    @property
    def size(self) -> int:
        return sum(each.kept.nbytes + 500 for each in self.fields.values()) + getattr(self.nodes, "nbytes", 0)


class Windows:
    """What was unpacked, by source and step. The least recently used goes first."""

    def __init__(self) -> None:
        self._kept: OrderedDict[tuple[Source, int], list[_Window]] = OrderedDict()
        self._size, self._lock = 0, threading.Lock()
        self.layouts: dict[str, Layout] = {}  # by grid, so that files share them
        self.whole_bytes = Counter[int | None]()  # that all fields would take, by member
        self.ahead = ThreadPoolExecutor(1, "shipguide-unpacking")  # unpacks or waits for the child, beside a search

    def of(self, source: Source, step: int) -> list[_Window]:
        with self._lock:
            if (source, step) in self._kept:
                self._kept.move_to_end((source, step))
            return self._kept.get((source, step), [])

    def keep(self, source: Source, step: int, window: _Window) -> None:
        with self._lock:
            self._kept[source, step] = [window, *self._kept.pop((source, step), [])]
            self._size += window.size
            while self._size > KEPT_BYTES:
                self._size -= sum(each.size for each in self._kept.popitem(last=False)[1])


def read(path: Path, windows: Windows) -> list[Source]:
    """A source for each grid, model, cycle and member. The wind, and steps with no height, have their own."""
    file = IsolatedFile(path, "GRIB", "eccodes")
    index = file.run(index_of)
    unused = list(index.unused)
    if not index.fields:
        held = f": it holds {'; '.join(unused)[:400]}" if unused else ""
        held += f"{';' if held else ':'} its wave fields are empty at every node" if index.empty else ""
        raise InputError(
            f"{path}: is a GRIB file with no wave height, period or direction in it{held}; ask for the wave fields"
        )
    runs = defaultdict(list)
    for place, label in index.fields:
        runs[label.grid, label.model, label.meaning.member].append((place, label))
    sources = list[Source]()
    for (grid, model, member), fields in runs.items():
        is_noaas = fields[0][1].meaning.is_noaas
        for cycle in _cycles(fields):
            copies = _copies(cycle)
            is_ensemble = member is None and is_noaas and len(copies) > 1  # WAVEWATCH III does not number its members
            own = member_in(path.name) if member is None and is_noaas else member
            for number, steps in enumerate(copies):
                for some in _by_kind(steps):
                    source = _GribSource(
                        str(path), file, some, windows, windows.layouts.setdefault(grid, index.layouts[grid])
                    )
                    source.model, source.member = model, number if is_ensemble else own
                    count = index.layouts[grid].places.count * sum(map(len, some.values()))
                    windows.whole_bytes[source.member] += 2 * count
                    sources.append(source)
    if empty := sorted(index.empty - {time for source in sources if source.gives_heights for time in source.times}):
        unused.append(f"{len(empty)} step(s) with no wave height at any node, from {time_text(empty[0])}")
    sources[0].unused = tuple(unused)
    sources[0].notes = doubt_of(name for name, bears in index.unused.items() if bears)
    return sources


def _cycles(fields: list[Field]) -> list[list[Field]]:
    """Issues whose times overlap are kept apart. Those that follow each other, as a hindcast's do, are one."""
    by_issue = defaultdict(list)
    for each in fields:
        by_issue[each[1].issued].append(each)
    valid = [[label.valid for _, label in by_issue[issued]] for issued in sorted(by_issue)]
    overlaps = any(max(earlier) >= min(later) for earlier, later in pairwise(valid))
    return list(by_issue.values()) if overlaps else [fields]


def _copies(fields: list[Field]) -> list[Steps]:
    """The steps, once for each time that the file gives their heights. What it gives only once serves them all."""
    given: dict[datetime, dict[Key, list[Field]]] = defaultdict(lambda: defaultdict(list))
    for place, label in fields:
        assert label.meaning.key is not None
        given[label.valid][label.meaning.key].append((place, label))
    copies: dict[int, Steps] = defaultdict(dict)
    for time, step in given.items():
        best = {key: [field for field in same if not field[1].meaning.is_reserve] or same for key, same in step.items()}
        if {(AIR, "speed"), (AIR, "from")} <= best.keys():
            best = {key: same for key, same in best.items() if key not in ((AIR, "u"), (AIR, "v"))}
        for number in range(max((len(same) for key, same in best.items() if key[1] == "hs"), default=1)):
            copies[number][time] = {
                key: same[min(number, len(same) - 1)]
                for key, same in best.items()
                if number < len(same) or len(same) == 1
            }
    return list(copies.values())


def _by_kind(steps: Steps) -> Iterator[Steps]:
    """The waves of steps with a height, those of the other steps, and the wind."""
    heights, others, winds = Steps(), Steps(), Steps()
    for time, step in steps.items():
        waves = heights if any(key[1] == "hs" for key in step) else others
        for key, field in step.items():
            (winds if key[0] == AIR else waves).setdefault(time, {})[key] = field
    return filter(None, (heights, others, winds))


def _heights(keys: Collection[Key]) -> list[Key]:
    """Those without which a step has no sea."""
    return [(TOTAL, "hs")] if (TOTAL, "hs") in keys else [key for key in keys if key[1] == "hs"]


class _GribSource(Source):
    kind, needs_position = "GRIB", True

    def __init__(self, origin: str, file: IsolatedFile, steps: Steps, windows: Windows, layout: Layout) -> None:
        self.origin, self._file, self._windows, self._layout = origin, file, windows, layout
        self.times, self.area = sorted(steps), layout.places.area
        self._steps = [steps[time] for time in self.times]
        labels = [(key, label) for step in self._steps for key, (_, label) in step.items()]
        self.issued = max(label.issued for _, label in labels)
        self.quantities = offered(key for key, _ in labels)
        self.other_periods = {key: label.meaning.or_else for key, label in labels if label.meaning.or_else}
        if isinstance(layout.places, Grid):
            self.grid, self.has_layers = layout.places, True
        self._blended = lru_cache(KEPT_SAMPLES)(self._blend)
        self._coming: dict[int, tuple[Integers, Future[dict[Key, Values]]]] = {}  # by step, with its nodes
        self._held = lru_cache(KEPT_SAMPLES)(lambda step: offered(self._steps[step]))
        self._samples = lru_cache(KEPT_SAMPLES)(self._samples_at)
        self._of_node = lru_cache(KEPT_SAMPLES)(self._sample_of)
        self._stated = lru_cache(KEPT_SAMPLES)(self._stated_at)

    @property
    def keeps_layers(self) -> bool:  # type: ignore[override]
        return self._windows.whole_bytes[self.member] <= WHOLE_LAYER_BYTES

    def holds(self, step: int) -> frozenset[Key]:
        return self._held(step)

    def sample(self, position: Position | None, step: int) -> Sample:
        return self._blended(position, step)

    def _blend(self, position: Position | None, step: int) -> Sample:
        weights = self._layout.places.require(position, self.origin)
        samples = self._samples(tuple(node for node, _ in weights), step)
        return self._layout.places.blended(position, weights, samples, self.origin)

    def _stated_at(self, step: int) -> tuple[tuple[str, ...], datetime]:
        """The notes and the issue of a step."""
        labels = {key: label for key, (_, label) in self._steps[step].items()}
        stated = (each.meaning.note for key, each in labels.items() if key[0] == TOTAL or (key[0], "hs") in labels)
        return tuple(dict.fromkeys(filter(None, stated))), max(label.issued for label in labels.values())

    def _samples_at(self, nodes: tuple[int, ...], step: int) -> list[Sample | None]:
        fields, places = self._around(np.array(nodes), step)
        heights = _heights(fields)
        if heights and all(fields[key].is_empty for key in heights):
            raise BlankStepError(
                "after", f"{self.origin}: the step of {time_text(self.times[step])} is empty at every node"
            )
        read = zip(nodes, values_at(fields.values(), places).T.tolist(), strict=True)
        return [self._of_node(node, step, tuple(figures)) for node, figures in read]

    def _sample_of(self, node: int, step: int, figures: tuple[float, ...]) -> Sample | None:
        read = dict(zip(self._steps[step], figures, strict=True))
        values = node_values(self._layout.turned(read, node), self.origin)
        return Sample(values, None, *self._stated(step)) if values else None

    def foresee(self, step: int, nodes: Integers) -> None:
        if step not in self._coming:
            self._coming[step] = nodes, self._windows.ahead.submit(self._for_layer, step, nodes)

    def layer(self, step: int, nodes: Integers) -> dict[Key, Floats]:
        foreseen, coming = self._coming.pop(step, (nodes, None))
        will_do = self.keeps_layers or np.array_equal(foreseen, nodes)
        fields = coming.result() if coming and will_do else self._for_layer(step, nodes)
        places = self._layout.stored(nodes) if self.keeps_layers else slice(None)
        return dict(zip(fields, values_at(fields.values(), places), strict=True))

    def _for_layer(self, step: int, nodes: Integers) -> dict[Key, Values]:
        """Whole if layers are kept, and otherwise at the nodes."""
        if not self.keeps_layers:
            return self._unpacked(step, self._layout.stored(nodes))
        whole = next((each for each in self._windows.of(self, step) if each.nodes is None), None)
        return (whole or self._kept(step, None)).fields

    def _around(self, nodes: Integers, step: int) -> tuple[dict[Key, Values], Integers]:
        """The step's fields in a window that holds the nodes, and where these stand in it."""
        for window in self._windows.of(self, step):
            if window.nodes is None:
                return window.fields, self._layout.stored(nodes)
            found = np.searchsorted(window.nodes, nodes).clip(0, len(window.nodes) - 1)
            if (window.nodes[found] == nodes).all():
                return window.fields, found
        if self._layout.places.count <= WHOLE_NODES:
            return self._kept(step, None).fields, self._layout.stored(nodes)
        near = np.sort(np.append(self._layout.places.near(int(nodes[0])), nodes)).astype(np.int32)
        return self._kept(step, near).fields, np.searchsorted(near, nodes)

    def _kept(self, step: int, nodes: Integers | None) -> _Window:
        window = _Window(nodes, self._unpacked(step, None if nodes is None else self._layout.stored(nodes)))
        self._windows.keep(self, step, window)
        return window

    def _unpacked(self, step: int, stored: Integers | None) -> dict[Key, Values]:
        fields, count = self._steps[step], self._layout.places.count
        places, heights = [place for place, _ in fields.values()], [fields[key][0] for key in _heights(fields)]
        is_simple = all(label.is_simple for _, label in fields.values())
        plainly = partial(unpack_plain, places=places, count=count, stored=stored, heights=heights)
        if is_simple and (plain := self._file.run_here(plainly)):
            return dict(zip(fields, plain, strict=True))
        shares = [[place] for place in places] if count > SHARED_NODES and not is_simple else [places]
        found = self._file.run_each(
            [partial(unpack, places=share, count=count, stored=stored, heights=heights) for share in shares],
            warm_up,
            piece=places[0],
            what=f"the step of {time_text(self.times[step])}",
        )
        return dict(zip(self._steps[step], (each for share in found for each in share), strict=True))
