"""NetCDF from Copernicus, ERA5, WAVEWATCH III and whoever else follows the CF conventions."""

import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from shipguide.base.constants import Floats, Integers
from shipguide.base.errors import InputError
from shipguide.formats.forecasts import names, netcdf_spectra
from shipguide.formats.forecasts.access import Unchanged, failing_clearly, library, opened_netcdf
from shipguide.formats.forecasts.fields import doubt_of, node_values, offered
from shipguide.formats.forecasts.names import Key
from shipguide.formats.forecasts.netcdf_axes import Axes, Index, attribute, floats
from shipguide.formats.forecasts.netcdf_variables import Contents, Variable, contents_of, statistic_of
from shipguide.sea.partitions import AIR, TOTAL
from shipguide.sea.samples import ENSEMBLE_MEAN, BlankStepError, Sample, Source

MAX_CHUNK_VALUES = 250_000_000  # a chunk is unpacked whole, however little of it is wanted
MAX_ENTRIES = 100_000  # dimensions, variables, or attributes of one

_TYPE_BYTES = dict(enumerate((1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8), 1))  # by the numbers of the classic format
_MEMBERS = re.compile(r"number|member|reali[sz]ation|ens|ensemble(_?member)?\d?")
_SEARCHED = ("expver", "depth", "deph")  # dimensions along which one value at most is there


def read(path: Path) -> Source:
    file = Unchanged(path)
    _require_sound_header(file.path)
    with opened_netcdf(file) as dataset:
        _require_whole(dataset, file.path.stat().st_size)
        contents, sources = contents_of(dataset), []
        spectral = netcdf_spectra.density_of(dataset)
        has_sea = (TOTAL, "hs") in contents.used and any(
            key[0] != AIR and names.is_direction(key[1]) for key in contents.used
        )
        if spectral and not (has_sea and netcdf_spectra.lacks_directions(dataset, spectral)):
            if instead := statistic_of(dataset, dataset[spectral]):
                raise InputError(f"variable '{spectral}' is {instead}, not the sea")
            sources.append(netcdf_spectra.read(path, file, dataset, spectral))
            for key in [key for key in contents.used if key[0] != AIR]:
                contents.leave(contents.used.pop(key).name, "the spectrum is used")
            for name in (spectral, *netcdf_spectra.MOMENTS):
                contents.unused.pop(name, None)
        for variables in _groups(dataset, contents):
            try:
                sources.append(_source(path, file, dataset, variables))
            except InputError as error:
                if not sources:
                    raise
                for each in variables.values():
                    contents.leave(each.name, str(error), bears=True)
        if not sources or (
            contents.unused and not sources[0].gives_heights and any("(" in each for each in contents.unused.values())
        ):
            held = "; ".join(contents.unused.values()) or ", ".join(dataset.variables)
            if not sources or any(names.key_of(name) == (TOTAL, "hs") for name in contents.unused):
                raise InputError(f"has no wave height, period or direction that can be used; it holds {held[:400]}")
    first = sources[0]
    reserves = [
        f"{each.name} (only where a better figure is missing)"
        for key, each in contents.used.items()
        if names.is_reserve(key, contents.used)
    ]
    first.companions, first.unused = sources[1:], (*first.unused, *contents.unused.values(), *dict.fromkeys(reserves))
    first.notes += doubt_of(said for name, said in contents.unused.items() if name in contents.doubtful)
    return first


def _require_sound_header(path: Path) -> None:
    """The library sets aside memory for any count in a classic header, so each is first held against the size."""
    with path.open("rb") as stream:
        magic, size = stream.read(4), path.stat().st_size
        if not magic.startswith(b"CDF"):
            return
        width = 8 if magic[3] == 5 else 4

        def skip(count: int) -> None:
            if stream.tell() + count > size:
                raise InputError("is cut short, or its header is damaged; fetch it again")
            stream.seek(count + -count % 4, 1)

        def number(length: int = width) -> int:
            return int.from_bytes(stream.read(length))

        def named_entries() -> Iterator[None]:
            skip(4)
            if (count := number()) > MAX_ENTRIES:
                raise InputError(f"its header is damaged, or lists more than the limit of {MAX_ENTRIES:,} entries")
            for _ in range(count):
                skip(number() or size)
                yield

        def attributes() -> None:
            for _ in named_entries():
                skip(_TYPE_BYTES.get(number(4), size) * number())

        skip(width)
        for _ in named_entries():  # dimensions
            skip(width)
        attributes()
        for _ in named_entries():  # variables
            skip(width * number())
            attributes()
            skip(4 + width + (4 if magic[3] == 1 else 8))


def _require_whole(dataset: Any, size: int) -> None:
    """The library reads zeros beyond the end of a classic file that was cut short."""
    variables = dataset.variables.values()
    if dataset.data_model.startswith("NETCDF3"):
        texts = [each.getncattr(name) for each in (dataset, *variables) for name in each.ncattrs()]
        header = sum(16 + (len(each) if isinstance(each, str) else 0) for each in texts) + 32 * len(variables)
        if header + sum(math.prod(each.shape) * each.dtype.itemsize for each in variables) > size:
            raise InputError("is cut short; fetch it again")
    elif any(math.prod(each.chunking()) > MAX_CHUNK_VALUES for each in variables if each.chunking() != "contiguous"):
        raise InputError(f"is packed in chunks of more than {MAX_CHUNK_VALUES:,} values, which is the limit")


def _groups(dataset: Any, contents: Contents) -> list[dict[Key, Variable]]:
    """The variables that share their times and places. The whole sea's height comes first, and the wind last."""
    groups: dict[tuple[bool, frozenset[str]], dict[Key, Variable]] = {}
    for key in sorted(contents.used, key=lambda key: (key[0] == AIR, key[1] != "hs", key[0] != TOTAL)):
        variable = contents.used[key]
        along = {name for name in dataset[variable.name].dimensions if len(dataset.dimensions[name]) != 1}
        groups.setdefault((key[0] == AIR, frozenset(along - dict(variable.at).keys())), {})[key] = variable
    return list(groups.values())


def _source(path: Path, file: Unchanged, dataset: Any, variables: dict[Key, Variable]) -> Source:
    first = next(iter(variables.values()))
    leading = dataset[first.name]
    axes = Axes.of(dataset, leading, library("netCDF4", path).num2date)
    fixed, member = _other_dimensions(dataset, leading, {*axes.time_shape, *axes.place_shape, *dict(first.at)})
    if (
        axes.is_turned
        and any(
            key[1] in "uv"
            and not re.search(
                "(east|north)ward",
                attribute(dataset[each.name], "standard_name") + attribute(dataset[each.name], "long_name").lower(),
            )
            for key, each in variables.items()
        )
        and (AIR, "from") not in variables
    ):
        raise InputError("it may lie along the grid's axes, not east and north")
    stated = tuple(dict.fromkeys(note for each in variables.values() for note in each.notes)) + axes.notes

    def one(opened: Any, index: Index) -> Sample | None:
        notes = list(stated)
        values = node_values(
            {key: each.value(opened, fixed | index, notes) for key, each in variables.items()}, str(path)
        )
        if values is None and len(notes) > len(stated):
            raise BlankStepError("land", f"{path}: the sea at this place and time is marked as bad: it is unknown")
        return None if values is None else Sample(values, notes=tuple(notes), issued=axes.issued)

    def fetch(indices: list[Index]) -> list[Sample | None]:
        with failing_clearly(path, "NetCDF"), opened_netcdf(file) as opened:
            return [one(opened, index) for index in indices]

    def is_empty(index: Index) -> bool:
        """At every node. A few rows are read at a time, and the first with a sea in them ends the search."""
        at, (rows, count) = fixed | index | dict(first.at), next(iter(axes.place_shape.items()))
        at = {name: n for name, n in at.items() if name not in axes.place_shape}
        many = max(1, 250_000 * count // axes.places.count)
        with failing_clearly(path, "NetCDF"), opened_netcdf(file) as opened:
            variable = opened[first.name]
            for start in range(0, count, many):
                part = (
                    slice(start, start + many) if name == rows else at.get(name, slice(None))
                    for name in variable.dimensions
                )
                heights = floats(variable[tuple(part)]) * first.factor
                if ((heights > 0) & (heights < 99)).any():
                    return False
        return True

    def layer(index: Index, places: dict[str, Integers]) -> dict[Key, Floats]:
        with failing_clearly(path, "NetCDF"), opened_netcdf(file) as opened:
            return {key: each.values(opened, fixed | index, places) for key, each in variables.items()}

    source = axes.source(str(path), "NetCDF", fetch, is_empty if next(iter(variables))[1] == "hs" else None, layer)
    source.quantities, source.member = offered(variables), member
    return source


def _other_dimensions(dataset: Any, variable: Any, located: set[str]) -> tuple[Index, int | None]:
    """Where to read along those that are neither time nor place, and which member of an ensemble that is."""
    fixed, member = Index(), None
    kind, methods = attribute(variable, "GRIB_dataType"), attribute(variable, "cell_methods")
    if kind == "em" or re.search(r"(realization|ensemble|number|member)\w*:\s*me(di)?an", methods):
        member = ENSEMBLE_MEAN
    for name, each in dataset.variables.items():
        is_members = _MEMBERS.fullmatch(name.lower()) or attribute(each, "standard_name") == "realization"
        if (
            is_members
            and member is None
            and getattr(each.dtype, "kind", "U") in "fiu"
            and each.ndim <= 1
            and each.size <= 10_000
        ):
            numbers = np.nan_to_num(floats(each[...]).ravel())
            if each.size > 1 and each.dimensions[0] in set(variable.dimensions) - located:
                fixed[each.dimensions[0]], member = int(numbers.argmin()), int(numbers.min())
            elif each.size == 1 and (numbers[0] or kind in ("cf", "pf") or name != "number"):  # ERA5 calls itself 0
                member = int(numbers[0])
    for name, size in zip(variable.dimensions, variable.shape, strict=True):
        if size > 1 and name not in located and name not in fixed and name.lower() not in _SEARCHED:
            levels = (
                floats(dataset[name][:1000])
                if name.lower().startswith("height") and name in dataset.variables
                else None
            )
            if _MEMBERS.fullmatch(name.lower()):
                fixed[name], member = 0, 0
            elif levels is not None and (levels == 10).any():
                fixed[name] = int((levels == 10).argmax())
            else:
                raise InputError(f"variable '{variable.name}' runs along '{name}', which is no known time or place")
    return fixed, member
