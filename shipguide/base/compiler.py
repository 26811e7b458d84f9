"""numba, set up with a cache that follows the source and survives a read-only install."""

import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba

from shipguide.base.cache import code_digest
from shipguide.base.folders import cache_folder

# Everything but the assumption that there are no NaNs and infinities.
_FAST_MATH = {"nsz", "arcp", "contract", "afn", "reassoc"}


def _use_cache_folder() -> bool:
    """numba notices an edit only in a kernel's own file, so the folder is named after the files kernels share."""
    parent = Path(os.environ.get("NUMBA_CACHE_DIR") or cache_folder() / "kernels")
    folder = parent / code_digest(
        "base/compiler.py",
        "base/constants.py",
        "motion/lanes.py",
        "motion/layout.py",
        "motion/reference.py",
        "ship/lever.py",
    )
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    numba.config.CACHE_DIR = str(folder)
    return True


_CACHED = _use_cache_folder()


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a serial function that runs without the interpreter lock."""
    compiled = numba.njit(nogil=True, fastmath=_FAST_MATH, error_model="numpy")(function)
    if _CACHED:
        try:
            from shipguide.base.kernel_cache import SealedCache

            compiled._cache = SealedCache(function)  # as `cache=True` does with numba's own
        except (
            ImportError,
            AttributeError,
            TypeError,
        ):  # it rests on numba's internals, which may change
            compiled.enable_caching()
    return compiled


def inlined(function: Callable[..., Any]) -> Callable[..., Any]:
    """A helper that is compiled into the kernels of its file."""
    return numba.njit(inline="always", fastmath=_FAST_MATH, error_model="numpy")(function)
