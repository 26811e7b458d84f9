"""A response as bytes.

Heights are kept as whole steps of `STEP` in their logarithm, rounded so that the upper bound on a rate never falls.
Their differences along the levels and rungs are small numbers, which zlib packs well.
"""

import zlib
from dataclasses import dataclass

import numpy as np

from shipguide.base.constants import Floats, Integers
from shipguide.guidance.rates.ladder import HEIGHTS_M, LEVELS
from shipguide.guidance.rates.response import Response
from shipguide.motion.stations import RESPONSES
from shipguide.statistics.curves import RATES_PER_S

STEP = 0.008
_ROUNDING = np.array([0.0, 0.5, 0.5])[:, None]  # down for the upper bound, to the nearest for the others
_COUNTED_FROM_M = np.append(HEIGHTS_M, np.inf)
_EXPOSURE_STEP = 0.01
_MOMENT_STEP = 0.004
_CURVE = (len(LEVELS), 3, len(RATES_PER_S))
_OTHERS = 5  # numbers for each level beside its curves


@dataclass(frozen=True, eq=False)
class Totals:
    """The events and exposure on which each fit rests, as [cell, level]."""

    events: Integers
    exposure_s: Floats


def pack(response: Response, totals: Totals) -> bytes:
    steps = np.floor(np.log(response.heights_m) / STEP + _ROUNDING).astype(np.int16)
    for axis in (2, 3):
        steps = np.diff(steps, axis=axis, prepend=np.int16(0))
    others = (
        np.searchsorted(-HEIGHTS_M, -response.counted_from_m) + np.isinf(response.counted_from_m) * len(HEIGHTS_M),
        response.bounded,
        response.cause,
        np.minimum(totals.events, 30_000),
        np.rint(np.log1p(totals.exposure_s) / _EXPOSURE_STEP),
    )
    numbers = np.concatenate([steps.transpose(2, 3, 0, 1).ravel(), np.ravel(others)]).astype(np.int16)
    folded = ((numbers << 1) ^ (numbers >> 15)).astype("<u2")  # small either side of zero becomes small
    return zlib.compress(folded.view(np.uint8).reshape(-1, 2).T.tobytes(), 9)


def unpack(packed: bytes, cells: int) -> tuple[Response, Totals]:
    """Raises `ValueError` if the bytes are not those of so many cells."""
    curves = cells * int(np.prod(_CURVE))
    size = curves + cells * len(LEVELS) * _OTHERS
    try:
        plain = zlib.decompressobj().decompress(packed, 2 * size + 1)
    except zlib.error as error:
        raise ValueError(str(error)) from error
    low, high = np.frombuffer(plain, np.uint8).reshape(2, size).astype(np.uint16)
    folded = low | high << 8
    numbers = (folded >> 1).astype(np.int16) ^ -(folded & 1).astype(np.int16)
    steps = numbers[:curves].reshape(*_CURVE[1:], cells, len(LEVELS))
    steps = steps.cumsum(axis=0, dtype=np.int16).cumsum(axis=1, dtype=np.int16).transpose(2, 3, 0, 1)
    counted, bounded, cause, events, exposure = numbers[curves:].reshape(_OTHERS, cells, -1)
    heights = np.exp(np.ascontiguousarray(steps) * np.float32(STEP))
    response = Response(heights, _COUNTED_FROM_M.take(counted, mode="clip"), bounded != 0, cause)
    return response, Totals(events, np.expm1(exposure * _EXPOSURE_STEP))


def pack_moments(moments: Floats) -> bytes:
    steps = np.rint(np.log(np.maximum(moments, 1e-30)) / _MOMENT_STEP).astype("<i2")
    return zlib.compress(steps.tobytes(), 9)


def unpack_moments(packed: bytes, periods: int, speeds: int, angles: int) -> Floats:
    shape = (periods, speeds, angles, RESPONSES, 2)
    plain = zlib.decompressobj().decompress(packed, 2 * int(np.prod(shape)))
    return np.exp(np.frombuffer(plain, "<i2").reshape(shape) * _MOMENT_STEP)
