"""Where numba keeps compiled kernels, in files that are checked before they are run.

numba's own files have no checksum, so a damaged one fails every later start, and it lets a full disk end the call.
"""

import glob
import pickle
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache
from numba.core.serialize import dumps

from shipguide.base.cache import digest, read_sealed, write_sealed


class SealedCache(FunctionCache):
    """A damaged or unwritable cache costs a compilation and nothing else."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        stem = Path(self.cache_path) / self._impl.filename_base
        self._cache_file = _SealedFiles(stem, self._impl.locator.get_source_stamp())

    def save_overload(self, signature: object, compiled: object) -> None:
        with suppress(OSError):
            super().save_overload(signature, compiled)


class _SealedFiles:
    """A file for each signature and processor, and no index for two processes to fall out over."""

    def __init__(self, stem: Path, source_stamp: object) -> None:
        self._stem, self._source_stamp = stem, source_stamp

    def load(self, key: object) -> object:
        content, stamp = read_sealed(self._path(key)), self._stamp(key)
        return pickle.loads(content[len(stamp) :]) if content and content.startswith(stamp) else None

    def save(self, key: object, compiled: object) -> None:
        write_sealed(self._path(key), self._stamp(key) + dumps(compiled))

    def flush(self) -> None:
        """Forget every signature. numba asks for this before it recompiles."""
        for file in self._stem.parent.glob(f"{glob.escape(self._stem.name)}.*.kernel"):
            with suppress(OSError):
                file.unlink()

    def _path(self, key: object) -> Path:
        return Path(f"{self._stem}.{digest(key)[:12]}.kernel")

    def _stamp(self, key: object) -> bytes:
        return digest(numba.__version__, self._source_stamp, key).encode()
