"""ShipX (VERES) offsets, `.mgf`.

Four lines of text, the length between perpendiculars, and then for each half section its number, its x (aft of
midships), its number of points and that many pairs of y and z.
"""

import math
import re
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np

from shipguide.base.constants import Floats
from shipguide.base.errors import InputError
from shipguide.formats.hulls.check import Particulars, check_extent, check_hull, sane
from shipguide.formats.text import MEGABYTE, read_text
from shipguide.ship.hull import LOW_DECK_SHARE, Hull
from shipguide.ship.slicing import section_offsets

MAX_OFFSETS_BYTES = 2 * MEGABYTE
SECTIONS_RANGE = (5, 500)
POINTS_RANGE = (2, 2000)
STATIONS = 100  # about; the file's own sections are among them
LPP_TOLERANCE = 0.01

_STEP_PER_DEPTH = 0.1  # a deck that rises by more between two stations has a step, and not sheer
_TITLE_LINES = 4
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", re.ASCII)


def read_offsets(path: Path, stated: Particulars, *, scale: float = 1.0) -> Hull:
    """The hull in a `.mgf` file, checked against its particulars."""
    lines = _Lines(path, read_text(path, MAX_OFFSETS_BYTES))
    lpp_m = scale * lines.lengths("the length between perpendiculars", 1)[0]
    sections = _sections(lines)
    x_aft = sorted(sections, reverse=True)
    x_m = lpp_m / 2 - scale * np.array(x_aft)
    outlines = [scale * sections[x] for x in x_aft]
    points = np.concatenate(outlines)
    check_extent(path, np.r_[x_m[0], points.min(axis=0)], np.r_[x_m[-1], points.max(axis=0)], stated, scale)
    if not np.diff(x_m).min() > 1e-9 * np.ptp(x_m):
        raise InputError(f"{path}: two sections are at the same x")
    if abs(lpp_m / stated.lpp_m - 1) > LPP_TOLERANCE:
        raise InputError(
            f"{path}: the file's length between perpendiculars is {lpp_m:g} m, but lpp_m is {stated.lpp_m:g}"
        )
    hull = hull_of_outlines(x_m, outlines, stated)
    check_hull(path, hull, stated)
    return hull


class _Lines:
    """The lines after the title that are not blank, taken in turn."""

    def __init__(self, path: Path, text: str) -> None:
        self.path = path
        numbered = list(enumerate(text.split("\n"), start=1))[_TITLE_LINES:]
        self.remaining = [(number, line) for number, line in reversed(numbered) if line.strip()]
        self.number = _TITLE_LINES

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.path}, line {self.number}: {cause}")

    def numbers(self, what: str, count: int) -> list[float]:
        if not self.remaining:
            raise self.error(f"the file ends before {what}")
        self.number, line = self.remaining.pop()
        # Fortran writes D for a double's exponent, and takes commas between values.
        words = line.lower().replace("d", "e").replace("−", "-").replace(",", " ").split()
        values = [float(word) if _NUMBER.fullmatch(word) else math.nan for word in words]
        if len(values) != count or not all(map(math.isfinite, values)):
            hint = "; decimals take a point, not a comma" if re.search(r"\d,\d", line) else ""
            raise self.error(f"expected {what}, found '{line.strip()[:60]}'{hint}")
        return values

    def lengths(self, what: str, count: int) -> list[float]:
        values = np.array(self.numbers(what, count))
        return [float(each) for each in sane(f"{self.path}, line {self.number}", values)]


def _sections(lines: _Lines) -> dict[float, Floats]:
    """Each section's points (y, z) under its x, as in the file."""
    sections: dict[float, Floats] = {}
    while lines.remaining:
        name = f"section {lines.numbers('a section number', 1)[0]:g}"
        (x,) = lines.lengths(f"the x of {name}", 1)
        if x in sections:
            raise lines.error(f"{name} is at x = {x:g}, like an earlier one; give one outline for each x")
        (count,) = lines.numbers(f"the number of points of {name}", 1)
        if not (count.is_integer() and POINTS_RANGE[0] <= count <= POINTS_RANGE[1]):
            raise lines.error(f"{name} has {count:g} points; it must have {POINTS_RANGE[0]} to {POINTS_RANGE[1]}")
        sections[x] = np.array([lines.lengths(f"y and z of point {i + 1} of {name}", 2) for i in range(int(count))])
    if not SECTIONS_RANGE[0] <= len(sections) <= SECTIONS_RANGE[1]:
        raise lines.error(f"{len(sections)} sections; a hull needs {SECTIONS_RANGE[0]} to {SECTIONS_RANGE[1]}")
    return sections


def hull_of_outlines(x_m: Floats, outlines: Sequence[Floats], stated: Particulars) -> Hull:
    """The hull through half sections of points (y, z), at ascending x."""
    pieces = [np.stack([line[:-1], line[1:]], axis=1) for line in outlines]
    rows = {x: section_offsets(each, stated.depth_m) for x, each in zip(x_m.tolist(), pieces, strict=True)}
    hull = _through(rows)
    if hull.top_m >= LOW_DECK_SHARE * stated.depth_m:
        return hull
    # A ramp between two stations would invent buoyancy, so the lower deck runs on right up to the higher station.
    tops, steps = [z[-1] for z, _ in rows.values()], {}
    for pair in pairwise(range(len(x_m))):
        low, high = sorted(pair, key=tops.__getitem__)
        if tops[low] > stated.design_draught_m and tops[high] - tops[low] > _STEP_PER_DEPTH * stated.depth_m:
            steps[x_m[high] + 0.02 * (x_m[low] - x_m[high])] = section_offsets(pieces[high], tops[low])
    return _through(rows | steps)


def _through(rows: dict[float, tuple[Floats, Floats]]) -> Hull:
    x_m = sorted(rows)
    return faired(np.array(x_m), np.array([rows[x][0] for x in x_m]), np.array([rows[x][1] for x in x_m]))


def faired(x_m: Floats, z_m: Floats, half_breadth_m: Floats) -> Hull:
    """The sections with others between them, on curves that do not overshoot."""
    from scipy.interpolate import PchipInterpolator  # slow to import, and only offsets need it

    spacing = (x_m[-1] - x_m[0]) / STATIONS
    parts = np.maximum(np.rint(np.diff(x_m) / spacing), 1).astype(int)
    between = [np.linspace(a, b, n, endpoint=False) for a, b, n in zip(x_m[:-1], x_m[1:], parts, strict=True)]
    stations = np.concatenate([*between, x_m[-1:]])
    z, y = (PchipInterpolator(x_m, values)(stations) for values in (z_m, half_breadth_m))
    return Hull(stations, np.maximum.accumulate(z, axis=1), np.maximum(y, 0.0))
