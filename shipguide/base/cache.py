"""A disk cache of arrays. A damaged or unwritable cache costs time and nothing else."""

import hashlib
import io
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path

import numpy as np

from shipguide.base.errors import InputError
from shipguide.base.files import replacing
from shipguide.base.folders import cache_folder
from shipguide.version import __version__

MAX_ENTRIES = 200  # of each kind; the oldest go first
_SEAL_BYTES = hashlib.sha256().digest_size

Arrays = dict[str, np.ndarray]


def digest(*parts: object) -> str:
    """A short hash of arrays, bytes and values with a stable `repr`."""
    hashed = hashlib.sha256()
    for part in parts:
        if isinstance(part, np.ndarray):
            part = np.ascontiguousarray(part).tobytes()
        hashed.update(part if isinstance(part, bytes) else repr(part).encode())
        hashed.update(b"\0")
    return hashed.hexdigest()[:24]


@cache
def code_digest(*patterns: str) -> str:
    """A hash of the release and of the package's files that match, so that an edit outdates what they computed."""
    package = Path(__file__).resolve().parent.parent
    matches = {pattern: sorted(package.glob(pattern)) for pattern in patterns}
    if missing := [pattern for pattern, files in matches.items() if not files]:
        raise FileNotFoundError(f"no file of the package matches '{missing[0]}', so an edit would outdate no cache")
    return digest(__version__, *(file.read_bytes() for files in matches.values() for file in files))


def read_sealed(path: Path) -> bytes | None:
    """What `write_sealed` stored, or None if it is missing or differs in any byte."""
    try:
        stored = path.read_bytes()
    except OSError:
        return None
    content = stored[:-_SEAL_BYTES]
    return content if hashlib.sha256(content).digest() == stored[-_SEAL_BYTES:] else None


def write_sealed(path: Path, content: bytes) -> None:
    """Store the content with its hash. A full disk or a read-only folder stores nothing, and is no error."""
    with suppress(OSError, InputError):
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as scratch:
            scratch.write_bytes(content + hashlib.sha256(content).digest())


def cached_arrays(kind: str, key: str, compute: Callable[[], Arrays]) -> Arrays:
    """The arrays stored under `key`, computed and stored first if they are missing or damaged."""
    path = cache_folder() / kind / f"{key}.npz"
    if content := read_sealed(path):  # a zip file's own checks miss a lost member and a changed shape
        with np.load(io.BytesIO(content)) as stored:
            return dict(stored)
    arrays, packed = compute(), io.BytesIO()
    np.savez(packed, **arrays)  # type: ignore[arg-type]
    write_sealed(path, packed.getvalue())
    with suppress(OSError):
        for old in sorted(path.parent.glob("*.npz"), key=lambda entry: entry.stat().st_mtime)[:-MAX_ENTRIES]:
            old.unlink()
    return arrays
