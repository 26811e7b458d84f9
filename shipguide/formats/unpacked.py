"""A packed file's contents as real files, for libraries that open a file themselves or read it a piece at a time."""

import re
import shutil
import tempfile
import time
import weakref
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from shipguide.base.errors import InputError
from shipguide.base.folders import cache_folder
from shipguide.formats.archives import Packed, Unpacker, packing_of
from shipguide.formats.text import MEGABYTE, reading, unused_notes

MAX_UNPACKED_BYTES = 4_000 * MEGABYTE
_PREFIX = "shipguide-unpacked-"
_ABANDONED_S = 14 * 24 * 3600  # longer than any forecast is of use


class Unpacked:
    """`paths` are the files in `path`, or `path` itself if it is not packed. They last as long as this object does.

    They keep their names and lie side by side, so that a reader finds a file's siblings. Their folder means nothing
    to the user: read them within `naming()`, and pass any other text through `named`.
    """

    def __init__(self, path: Path, max_bytes: int = MAX_UNPACKED_BYTES, suffixes: tuple[str, ...] = ()) -> None:
        self.paths = [path]
        self.notes: tuple[str, ...] = ()  # about files in the archive that are left unread
        self._origins: dict[str, str] = {}
        with reading(path) as size, path.open("rb") as stream:
            if packing_of(stream.peek(300)):
                folder = _new_folder()
                remove = weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
                unpacker = Unpacker(str(path), size, max_bytes, suffixes)
                try:
                    self.paths = [self._written(file, folder) for file in unpacker.files(stream, path.name)]
                except BaseException:
                    remove()
                    raise
                self.notes = unused_notes(path, unpacker.unused)

    def named(self, text: str) -> str:
        """The text with each of `paths` called as the user knows it, such as "sea.zip, monday.nc"."""
        for path in sorted(self._origins, key=len, reverse=True):
            text = text.replace(path, self._origins[path])
        return text

    @contextmanager
    def naming(self) -> Iterator[None]:
        """Any `InputError` in the block has its message `named`."""
        try:
            yield
        except InputError as error:
            error.args = (self.named(str(error)),)
            raise

    def _written(self, file: Packed, folder: Path) -> Path:
        name = re.sub(r"[^\w .+=,()-]", "_", file.name).encode()[-120:].decode(errors="ignore").strip(". ") or "file"
        if re.match(r"(?i)(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", name):  # devices on Windows
            name = f"_{name}"
        target = folder / name
        try:
            if target.exists():
                target = Path(tempfile.mkdtemp(dir=folder)) / name
            with target.open("xb") as copy:
                shutil.copyfileobj(file.stream, copy)
        except OSError as error:
            raise InputError(f"{file.origin}: cannot be unpacked into {folder.parent}: {error.strerror}") from error
        self._origins[str(target)] = file.origin
        return target


def _new_folder() -> Path:
    """In the cache if that can be written, since the system's folder for such files may be held in memory."""
    parent = cache_folder() / "unpacked"
    with suppress(OSError):
        for old in parent.glob(f"{_PREFIX}*"):  # left by a program that was killed
            if time.time() - old.stat().st_mtime > _ABANDONED_S:
                shutil.rmtree(old, ignore_errors=True)
    with suppress(OSError):
        parent.mkdir(parents=True, exist_ok=True)
        return Path(tempfile.mkdtemp(prefix=_PREFIX, dir=parent)).resolve()
    return Path(tempfile.mkdtemp(prefix=_PREFIX)).resolve()
