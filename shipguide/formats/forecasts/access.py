"""What the readers share: optional libraries, their failures, and files that are read a piece at a time."""

import importlib
import mmap
import tempfile
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from shipguide.base.errors import InputError
from shipguide.formats.text import MEGABYTE, reading
from shipguide.sea.forecast import NoForecastError

MAX_GRID_BYTES = 50_000 * MEGABYTE
MAX_NODES = 30_000_000  # of a grid; the whole globe at 1/20° has 26 million
MAX_STEPS = 1_000_000
HEAD_BYTES = 4096
INSTALL = 'python -m pip install "shipguide[forecasts]"'

_SMALL_BYTES = MEGABYTE
_LIBRARIES = threading.RLock()  # neither HDF5 nor ecCodes is always built for threads


def library(name: str, path: Path) -> Any:
    """A module of the extra `forecasts`."""
    try:
        return importlib.import_module(name)
    except (ImportError, RuntimeError, OSError) as error:  # the last two if its compiled part is missing
        raise InputError(f"{path}: reading it needs {name.split('.')[0]}; install it with: {INSTALL}") from error


def head_of(path: Path) -> bytes:
    """The first bytes of an ordinary file that is neither empty nor too large."""
    with reading(path) as size:
        if size > MAX_GRID_BYTES:
            raise InputError(f"{path}: is too large: the limit is {MAX_GRID_BYTES / MEGABYTE / 1000:g} GB")
        with path.open("rb") as file:
            head = file.read(HEAD_BYTES)
    if not head:
        raise InputError(f"{path}: the file is empty")
    return head


@contextmanager
def failing_clearly(path: Path, kind: str) -> Iterator[None]:
    """Use a library alone and quietly, and turn whatever it raises into an `InputError` that names the file."""
    try:
        with _LIBRARIES, warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except InputError as error:
        if isinstance(error, NoForecastError) or str(error).startswith(str(path)):
            raise
        raise InputError(f"{path}: {error}") from error
    except Exception as error:
        cause = " ".join(str(error).split())[:160] or type(error).__name__
        raise InputError(f"{path}: is a damaged or incomplete {kind} file ({cause})") from error


@contextmanager
def clean_copy(text: str) -> Iterator[Path]:
    """For libraries that open a file themselves, and go by its name and the machine's encoding."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        copy = Path(folder) / "spectra.txt"
        copy.write_text(text.rstrip() + "\n", encoding="ascii", errors="replace")
        yield copy


@contextmanager
def opened_netcdf(file: "Unchanged") -> Iterator[Any]:
    """On Windows, netCDF-C and HDF5 disagree on the encoding of a path (netcdf4-python, issues 941 and 1482).

    So Python opens a file whose path is not ASCII, and maps it into memory, which reads only the parts in use.
    """
    path = file.path
    netcdf = library("netCDF4", path)
    if str(path).isascii():
        with netcdf.Dataset(path) as dataset:
            yield dataset
        return
    with path.open("rb") as stream:
        is_classic = stream.read(3) == b"CDF"
        if is_classic and path.stat().st_size < _SMALL_BYTES:  # its header is read in blocks, which may pass the end
            memory: Any = path.read_bytes() + bytes(_SMALL_BYTES)
        else:
            memory = mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ)
    with netcdf.Dataset("forecast.nc", memory=memory) as dataset:
        yield dataset


class Unchanged:
    """A file that is opened again for each piece. Its index is void once a newer forecast is saved over it."""

    def __init__(self, path: Path) -> None:
        self._path, self._whole_path = path, path.resolve()
        self._stamp = self._now()

    def _now(self) -> tuple[int, int] | None:
        try:
            status = self._whole_path.stat()
        except OSError:
            return None
        return status.st_size, status.st_mtime_ns

    @property
    def path(self) -> Path:
        if self._now() != self._stamp:
            raise InputError(f"{self._path}: has changed or gone since it was opened; open it again")
        return self._whole_path
