"""Forecast files, one module for each format. A file's content decides which, never its name."""

import re
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from shipguide.base.errors import InputError
from shipguide.formats import isolation
from shipguide.formats.forecasts.access import failing_clearly, head_of
from shipguide.formats.text import decode
from shipguide.formats.unpacked import Unpacked, clear_abandoned
from shipguide.sea.forecast import Forecast, Reading
from shipguide.sea.sampled.samples import Doubt, Source
from shipguide.sea.sampled.sampling import SampledForecast

if TYPE_CHECKING:
    from shipguide.formats.forecasts.grib.source import Windows

MAX_FILES = 2_000

_TEXT_SPECTRA = {
    "swan": r"\ASWAN\s+\d",
    "ww3": r"\A\s*'WAVEWATCH III SPECTRA'",
    "octopus": r"(?i)\A.*\nnfreqs\s*,",
    "triaxys": r"\A\s*TRIAXYS BUOY",
    "spotter json": r'\A\s*\{[\s\S]*"(spotterId|frequencyData|significantWaveHeight)"',
    "spotter csv": r"\A(?=.*Epoch Time).*\bf_0\b",
    "ndbc": r"\A#?YY(YY)?\s+MM\s+DD\s+hh(\s+mm)?\s+(Sep_Freq|<|spec_1|alpha[12]_1|r[12]_1|0?\.\d+\s)",
    "bulletin": r"(?im)^\s*Location\s*:.*\n(.*\n){0,3}\s*Cycle\s*:.*\n(.*\n){0,4}\s*\|",
    "json": r'\A\s*(\[\s*)?\{\s*"',
}


class _Files(SampledForecast):
    """It keeps what was unpacked for as long as it is needed, and calls those files as the user knows them."""

    def __init__(self, files: list[Path], tp_s: float | None, from_deg: float | None) -> None:
        from shipguide.formats.forecasts.grib.source import Windows

        self._unpacked, sources, windows = list[Unpacked](), list[Source](), Windows()
        for path in files:
            unpacked = Unpacked(path)
            with unpacked.naming():
                found = [source for each in unpacked.paths for source in _sources(each, windows)]
            for source in (each for first in found for each in (first, *first.companions)):
                source.origin = unpacked.named(source.origin)
            found[0].notes += tuple(map(Doubt, unpacked.notes))
            self._unpacked += [unpacked] if unpacked.paths != [path] else []
            sources += found
        super().__init__(sources, tp_s, from_deg)

    def at(self, lat: float | None = None, lon: float | None = None, time: datetime | None = None) -> Reading:
        if not self._unpacked:
            return super().at(lat, lon, time)
        with ExitStack() as stack:
            for unpacked in self._unpacked:
                stack.enter_context(unpacked.naming())
            return super().at(lat, lon, time)


def read_forecasts(
    paths: Path | str | Sequence[Path | str], tp_s: float | None = None, from_deg: float | None = None
) -> Forecast:
    """One forecast from files of later steps, other areas or other quantities. Grids are read only where asked.

    The peak period and the direction are assumed wherever the files give none, and each such reading says so.
    """
    files = [Path(paths)] if isinstance(paths, Path | str) else list(dict.fromkeys(map(Path, paths)))
    if not 1 <= len(files) <= MAX_FILES:
        raise InputError(f"a forecast is read from 1 to {MAX_FILES:,} files, not {len(files):,}")
    clear_abandoned()
    return _Files(files, tp_s, from_deg)


def get_ready_for(path: Path) -> None:
    """Start the reader of a GRIB file, which takes as long as the rest of a command does to start."""
    with suppress(InputError, OSError):  # `read_forecasts` will say what is wrong
        if format_of(head_of(path)) == "grib":
            from shipguide.formats.forecasts.grib.unpacking import warm_up

            isolation.start(warm_up)


def format_of(head: bytes) -> str | None:
    """The format that a file's first bytes show. A table shows none."""
    if head.startswith((b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")):
        return "netcdf"
    if re.search(rb"GRIB(...\x01|..[\x00-\x14]\x02)", head, re.DOTALL):  # a bulletin has a heading before it
        return "grib"
    try:
        text = decode(head.removeprefix(b"\xef\xbb\xbf"), "")
    except InputError:
        return None
    return next((name for name, mark in _TEXT_SPECTRA.items() if re.search(mark, text)), None)


def _sources(path: Path, windows: "Windows") -> Sequence[Source]:
    from shipguide.formats.forecasts import bulletin, ndbc_spectra, netcdf, table, text_spectra
    from shipguide.formats.forecasts.grib import source as grib

    kind = format_of(head_of(path))
    if kind is None:
        return [table.read(path)]
    if kind == "json":
        return [table.read_json(path)]
    if kind == "grib":
        return grib.read(path, windows)
    if kind == "netcdf":
        return netcdf.read(path)
    with failing_clearly(path, "bulletin" if kind == "bulletin" else "spectrum"):
        if kind == "bulletin":
            return bulletin.read(path)
        return [ndbc_spectra.read(path) if kind == "ndbc" else text_spectra.read(path, kind)]
