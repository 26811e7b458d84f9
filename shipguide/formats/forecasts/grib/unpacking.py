"""The values of GRIB fields, at the nodes that are asked for and in the least room."""

import struct
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from shipguide.base.constants import Floats, Integers
from shipguide.base.errors import InputError
from shipguide.formats import isolation
from shipguide.formats.forecasts.access import library
from shipguide.formats.forecasts.grib.fields import Header, Pieces, opened, single_fields
from shipguide.formats.forecasts.grib.index import Place, index_of

_MISSING, _MISSING_COUNT = 1e20, 2**16 - 1
_GLANCE = (slice(None, None, 101), slice(None))  # a few nodes mostly show that a field is not empty
_SIMPLE = struct.Struct(">5xIHfHHB")  # section 5: values, template, reference, binary and decimal scale, bits

_Octets = NDArray[np.uint8]
_Counts = tuple[NDArray[np.bool_], NDArray[Any]]  # which nodes have a value, and the whole numbers of those


@dataclass(frozen=True, eq=False)
class Values:
    """Of one field. If they fit, as the whole numbers that GRIB packs: a quarter of the room for the same values."""

    kept: NDArray[Any]
    is_empty: bool  # the whole field has no figure that a wave height could be; known only of heights
    packing: tuple[float, float, float] | None = None  # reference, step and scale

    @classmethod
    def of(cls, get: Header, values: Floats, is_empty: bool) -> "Values":
        reference = get.number("referenceValue")
        with np.errstate(all="ignore"):
            step, scale = np.power([2.0, 10.0], [get("binaryScaleFactor"), -get("decimalScaleFactor")]).tolist()
            counts = np.minimum((values / scale - reference) / step + 0.5, _MISSING_COUNT).astype(np.uint16)
            packed = cls(counts, is_empty, (reference, step, scale))
            return packed if np.array_equal(packed.at(slice(None)), values) else cls(values, is_empty)

    def at(self, places: Integers | slice) -> Floats:
        """What is missing is a large number."""
        return values_at([self], places)[0]


def values_at(fields: Collection[Values], places: Integers | slice) -> Floats:
    """As [field, place]."""
    values = np.array([each.kept[places] for each in fields], float)
    packings = [(*each.packing, _MISSING_COUNT) if each.packing else (0.0, 1.0, 1.0, np.nan) for each in fields]
    reference, step, scale, missing = np.array(packings).T[:, :, None]
    is_missing = values == missing
    values *= step
    values += reference
    values *= scale
    np.copyto(values, _MISSING, where=is_missing)
    return values


def unpack(
    path: Path, places: Sequence[Place], count: int, stored: Integers | None, heights: Collection[Place] = ()
) -> list[Values]:
    """Fields of `count` nodes, at the places `stored` or else whole."""
    codes, found = library("eccodes", path), []
    with path.open("rb") as stream:
        for place in places:
            isolation.allow(count / 1e6)
            pieces = _pieces(stream, place)
            if values := _plain(pieces, count, stored, is_height=place in heights):
                found.append(values)
                continue
            with opened(codes, pieces) as get:
                codes.codes_set_double(get.message, "missingValue", _MISSING)
                whole = codes.codes_get_double_array(get.message, "values")
                if len(whole) != count:
                    raise InputError(f"the message at byte {place.offset} does not fit its grid")
                found.append(Values.of(get, whole if stored is None else whole[stored], _is_empty(whole)))
    return found


def unpack_plain(
    path: Path, places: Sequence[Place], count: int, stored: Integers | None, heights: Collection[Place]
) -> list[Values] | None:
    """As `unpack`, with no library that could crash, and so in any process. None if a field needs ecCodes."""
    with suppress(InputError, OSError, StopIteration), path.open("rb") as stream:  # `unpack` will say what is wrong
        found = [_plain(_pieces(stream, each), count, stored, is_height=each in heights) for each in places]
        return list(filter(None, found)) if all(found) else None
    return None


def _pieces(stream: BinaryIO, place: Place) -> Pieces:
    stream.seek(place.offset)
    return next(islice(single_fields(stream.read(place.length)), place.number, None))


def _plain(pieces: Pieces, count: int, stored: Integers | None, *, is_height: bool) -> Values | None:
    """Whether a height that is missing at these nodes is so everywhere is left to ecCodes."""
    values = _picked(pieces, count, stored)
    return None if values and is_height and all(_is_empty(values.at(each)) for each in _GLANCE) else values


def _is_empty(values: Floats) -> bool:
    return not ((values > 0) & (values < 99)).any()


def _picked(pieces: Pieces, count: int, stored: Integers | None) -> Values | None:
    """Simple packing (template 5.0) at some nodes or at all, as its whole numbers. ecCodes would unpack all to floats.

    None leaves the field to ecCodes: another packing, or lengths that do not agree.
    """
    if len(pieces) == 1 or len(pieces[-4]) < _SIMPLE.size or len(pieces[-3]) < 6:
        return None
    packing, bitmap, data = pieces[-4:-1]
    present, template, reference, binary, decimal, width = _SIMPLE.unpack_from(packing)
    if (
        template
        or width > 16
        or (decimal and not width)  # libraries differ on whether a constant is scaled
        or 8 * (len(data) - 5) < present * width
        or max(binary & 0x7FFF, decimal & 0x7FFF) > 99
    ):
        return None
    marks = None
    if bitmap[5] == 0 and len(bitmap) - 6 == (count + 7) // 8:
        marks = np.frombuffer(bitmap, np.uint8, offset=6)
        if np.bitwise_count(marks).sum() != present or marks[-1] & (0xFF >> (count - 1) % 8 + 1):
            return None
    elif bitmap[5] != 255 or present != count:
        return None
    is_given, counts = _all(data, width, marks, count, present) if stored is None else _some(data, width, marks, stored)
    if width == 16 and (counts == _MISSING_COUNT).any():
        return None
    kept = np.full(len(is_given), _MISSING_COUNT, np.uint16)
    kept[is_given] = counts
    binary, decimal = (-(each & 0x7FFF) if each & 0x8000 else each for each in (binary, decimal))
    return Values(kept, False, (reference, 2.0**binary, 10.0**-decimal))


def _all(data: bytes | memoryview, width: int, marks: _Octets | None, count: int, present: int) -> _Counts:
    """Every eighth number begins at the same bit of a byte."""
    groups = (present + 7) // 8
    padded, counts = b"".join([data[5:], bytes(width + 4)]), np.zeros((groups, 8), np.uint16)
    for n in range(8 if width else 0):
        octet, bit = divmod(n * width, 8)
        words = np.ndarray(groups, ">u4", padded, octet, (width,))
        counts[:, n] = words >> (32 - width - bit)
    counts &= 2**width - 1
    is_given = np.ones(count, bool) if marks is None else np.unpackbits(marks, count=count).view(bool)
    return is_given, counts.ravel()[:present]


def _some(data: bytes | memoryview, width: int, marks: _Octets | None, stored: Integers) -> _Counts:
    order, is_given = stored.astype(np.int64), np.ones(len(stored), bool)
    if marks is not None:
        through = np.cumsum(np.bitwise_count(marks), dtype=np.int32)
        from_node = marks[order >> 3] << (order & 7).astype(np.uint8)  # its own mark, and the later ones of its byte
        is_given = from_node >= 0x80
        order = (through[order >> 3] - np.bitwise_count(from_node))[is_given].astype(np.int64)
    bit = order * width
    words = np.ndarray(len(data) - 4, ">u4", b"".join([data[5:], bytes(4)]), 0, (1,))
    return is_given, (words[bit >> 3] >> (32 - width - (bit & 7))) & (2**width - 1)


def try_unpacking(path: Path, most: int) -> None:
    """Unpack the first fields that are used, and keep nothing."""
    index = index_of(path)
    for place, label in index.fields[:most]:
        unpack(path, [place], index.layouts[label.grid].places.count, np.array([0]))


def warm_up() -> None:
    """Load ecCodes and its tables."""
    codes = library("eccodes", Path())
    codes.codes_release(codes.codes_grib_new_from_samples("GRIB2"))
