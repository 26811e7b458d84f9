"""What the readers share: optional libraries, their failures, and files that are read a piece at a time."""

import importlib
import mmap
import tempfile
import threading
import warnings
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any, TypeVar

from shipguide.base.errors import InputError
from shipguide.base.extras import install_command
from shipguide.formats import isolation
from shipguide.formats.text import MEGABYTE, reading
from shipguide.sea.forecast import NoForecastError

MAX_GRID_BYTES = 50_000 * MEGABYTE
MAX_NODES = 30_000_000  # of a grid; the whole globe at 1/20° has 26 million
MAX_STEPS = 1_000_000
HEAD_BYTES = 4096
MAX_HANGS = 3  # in one file, after which none of it is read
PACKAGES = ("eccodes", "netCDF4", "wavespectra")  # the extra `forecasts`

_IMPORT_S = 120.0  # a first import from a slow disk, past a virus scanner
_SMALL_BYTES = MEGABYTE
_LIBRARIES = threading.RLock()  # neither HDF5 nor ecCodes is always built for threads

Result = TypeVar("Result")


def _not_installed(name: str, path: Path) -> InputError:
    return InputError(f"{path}: reading it needs {name.split('.')[0]}; install it with: {install_command(*PACKAGES)}")


def library(name: str, path: Path) -> Any:
    """A module of the extra `forecasts`."""
    isolation.allow(_IMPORT_S)
    try:
        return importlib.import_module(name)
    except (ImportError, RuntimeError, OSError) as error:  # the last two if its compiled part is missing
        raise _not_installed(name, path) from error
    finally:
        isolation.allow()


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
def opened_netcdf(path: Path) -> Iterator[Any]:
    """On Windows, netCDF-C and HDF5 disagree on the encoding of a path (netcdf4-python, issues 941 and 1482).

    So Python opens a file whose path is not ASCII, and maps it into memory, which reads only the parts in use.
    """
    netcdf = library("netCDF4", path)
    isolation.allow(min(path.stat().st_size / (20 * MEGABYTE), 60.0))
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


def _quietly(call: Callable[[Path], Result], path: Path) -> Result:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return call(path)


class IsolatedFile:
    """A file that a child process opens again for each piece. A piece that fails is refused from then on.

    Its index is void once a newer forecast is saved over it.
    """

    def __init__(self, path: Path, kind: str, library_name: str) -> None:
        if find_spec(library_name) is None:
            raise _not_installed(library_name, path)
        self._path, self._whole_path, self._kind = path, path.resolve(), kind
        self._stamp, self._refusals, self._hangs = self._now(), dict[Hashable, str](), 0

    def run(self, call: Callable[[Path], Result], piece: Hashable = None, what: str = "") -> Result:
        """What a function of the file's path gives in the child. `what` names the piece, if it is not the whole."""
        return self.run_each([call], tuple, piece, what)[0]

    def run_each(
        self, calls: Sequence[Callable[[Path], Result]], warm_up: Callable[[], object], piece: Hashable, what: str
    ) -> list[Result]:
        """As `run`, for calls that share a piece among the cores."""
        self._require_unchanged()
        if self._hangs >= MAX_HANGS:
            raise InputError(f"{self._path}: is damaged in several places, and is read no more; fetch it again")
        if piece not in self._refusals:
            try:
                return isolation.run_each([partial(_quietly, call, self._whole_path) for call in calls], warm_up)
            except InputError as error:
                self._refusals[piece] = str(error).removeprefix(f"{self._whole_path}: ")
            except (isolation.StoppedError, RuntimeError) as error:
                self._hangs += isinstance(error, isolation.StoppedError) and error.hung
                damage = f"{what} is damaged" if what else f"is a damaged or incomplete {self._kind} file"
                self._refusals[piece] = f"{damage} ({' '.join(str(error).split())[:160]}); fetch it again"
        raise InputError(f"{self._path}: {self._refusals[piece]}")

    def run_here(self, call: Callable[[Path], Result]) -> Result:
        """In this process, for a call that can neither crash nor hang."""
        self._require_unchanged()
        return call(self._whole_path)

    def _require_unchanged(self) -> None:
        if self._now() != self._stamp:
            raise InputError(f"{self._path}: has changed or gone since it was opened; open it again")

    def _now(self) -> tuple[int, int] | None:
        try:
            status = self._whole_path.stat()
        except OSError:
            return None
        return status.st_size, status.st_mtime_ns
