"""The files inside gzip, bzip2, ZIP and tar, as streams and within limits. The content shows the packing.

Readers do not call this themselves. `formats.text` unpacks into memory, and `formats.unpacked` onto the disk.
"""

import copy
import io
import re
import shutil
import tempfile
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import IO, TYPE_CHECKING, Any, cast

from shipguide.base.errors import InputError

if TYPE_CHECKING:
    from zipfile import ZipFile, ZipInfo

MAX_MEMBERS = 1_000
MAX_LAYERS = 3  # such as a .gz in a .zip in a .zip; a workbook's own packing is not counted
MAX_RATIO = 200  # of unpacked to packed size. Real tables reach about 20, and grids that are mostly land 100.
ANY_RATIO_BYTES = 32_000_000  # up to this size the ratio is free
PACKED_SUFFIXES = (".gz", ".gzip", ".tgz", ".bz2", ".tbz2", ".zip", ".tar")

_PIECE_BYTES = 1 << 16
_SPOOL_BYTES = 8_000_000  # more than this waits on the disk, so that a bomb never fills the memory
_MAX_INDEX_BYTES = 1_000 * MAX_MEMBERS
_MARKS = {
    "gzip": rb"\x1f\x8b",
    "bzip2": rb"BZh[1-9](1AY&SY|\x17rE8P\x90)",
    "ZIP": rb"PK(\x03\x04|\x05\x06|\x07\x08|00PK)",
    "tar": rb".{257}ustar(\x0000|  \x00)",
    "xz": rb"\xfd7zXZ\x00",
    "7-Zip": rb"7z\xbc\xaf\x27\x1c",
    "RAR": rb"Rar!\x1a\x07",
    "Zstandard": rb"\x28\xb5\x2f\xfd",
}
_LITTER = re.compile(r"(^|/)(__MACOSX/|\._|\.DS_Store$|Thumbs\.db$|desktop\.ini$)", re.IGNORECASE)
_PAPERS = re.compile(
    r"(^|/)(read_?me|licen[cs]e|copying|(md5|sha\d+)sums?)[^/]*$|\.(pdf|md|html?|docx?|png|jpe?g|md5|sha\d+|idx)$",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Packed:
    """A file inside another, or a plain file as it is. Read it before asking for the next."""

    origin: str  # to start a message with, such as "sea.zip, monday.csv"
    name: str  # without folders or packing, such as "monday.csv"
    stream: IO[bytes]


def packing_of(head: bytes) -> str | None:
    """What the first 300 bytes show. A workbook shows ZIP."""
    return next((kind for kind, mark in _MARKS.items() if re.match(mark, head, re.DOTALL)), None)


def plain_name(name: str) -> str:
    """A file's name without the suffixes of its packing: `sea.csv` for `sea.csv.gz`."""
    while name.lower().endswith(PACKED_SUFFIXES):
        name = name.rpartition(".")[0]
    return name


@contextmanager
def spooled(stream: IO[bytes]) -> Iterator[IO[bytes]]:
    """All of a stream, with the means to go back in it."""
    with tempfile.SpooledTemporaryFile(_SPOOL_BYTES) as spool:
        shutil.copyfileobj(stream, spool, _PIECE_BYTES)
        spool.seek(0)
        yield spool


class Unpacker:
    """One pass through one file of `size` bytes.

    Where an archive holds files that end in one of `suffixes`, only those are unpacked. Otherwise all are but papers,
    such as a read-me. `unused` names what was left.
    """

    def __init__(self, origin: str, size: int, max_bytes: int, suffixes: tuple[str, ...] = ()) -> None:
        self.unused: list[str] = []
        self._origin, self._size, self._max_bytes, self._suffixes = origin, size, max_bytes, suffixes
        self._members, self._bytes = 0, Counter[int]()

    def files(self, stream: IO[bytes], name: str) -> Iterator[Packed]:
        """At least one. A workbook stays as it is, once its parts are known to be within the limits."""
        count = 0
        for file in self._opened(Packed(self._origin, name, stream), 0):
            count += 1
            yield file
        if not count:
            raise InputError(f"{self._origin}: is an archive with no file in it")

    def _opened(self, file: Packed, layer: int) -> Iterator[Packed]:
        kind = packing_of(cast(io.BufferedReader, file.stream).peek(300))
        if kind is None:
            yield file
        elif kind == "ZIP" and layer == 0:
            yield from self._zip(file, layer)
        elif kind in ("ZIP", "tar"):
            with spooled(file.stream) as whole:
                yield from (self._zip if kind == "ZIP" else self._tar)(Packed(file.origin, file.name, whole), layer)
        elif kind in ("gzip", "bzip2"):
            import bz2
            import gzip

            source = gzip.GzipFile(fileobj=file.stream) if kind == "gzip" else bz2.BZ2File(file.stream)
            yield from self._inner(file.origin, plain_name(file.name), source, kind, layer)
        else:
            raise InputError(f"{file.origin}: is packed with {kind}; unpack it first. gzip, bzip2 and ZIP are read")

    def _inner(self, origin: str, name: str, source: Any, kind: str, layer: int) -> Iterator[Packed]:
        if layer >= MAX_LAYERS:
            raise InputError(f"{self._origin}: is packed more than {MAX_LAYERS} times over, which is the limit")
        with source:
            stream = io.BufferedReader(_Metered(source, self, origin, kind, layer), _PIECE_BYTES)
            yield from self._opened(Packed(origin, name.rpartition("/")[2], stream), layer + 1)

    def _zip(self, file: Packed, layer: int) -> Iterator[Packed]:
        import zipfile

        with _failing(file.origin, "ZIP"):
            archive = zipfile.ZipFile(cast(IO[bytes], _SmallReads(file.stream, self._origin)))
        self._count(len(archive.infolist()))
        entries = [(_tidy(entry.filename), entry) for entry in archive.infolist()]
        is_workbook = "[Content_Types].xml" in archive.namelist() or file.name.lower().endswith((".xlsx", ".xlsm"))
        entries = entries if is_workbook else self._chosen(entries)
        self._require_within(self._bytes[layer] + sum(entry.file_size for _, entry in entries))
        for name, entry in entries:
            source = _zip_entry(archive, entry, file.origin, is_workbook)
            if is_workbook:
                with source:
                    part = _Metered(source, self, file.origin, "ZIP", layer)
                    while part.read(_PIECE_BYTES):
                        pass
            else:
                yield from self._inner(f"{file.origin}, {name}", name, source, "ZIP", layer)
        if is_workbook:
            file.stream.seek(0)
            yield file

    def _tar(self, file: Packed, layer: int) -> Iterator[Packed]:
        import tarfile

        entries = []
        with _failing(file.origin, "tar"):
            archive = tarfile.TarFile(fileobj=cast(IO[bytes], _SmallReads(file.stream, self._origin)))
            for entry in archive:
                self._count(1)
                entries += [(_tidy(entry.name), entry)] if entry.isfile() else []
        for name, entry in self._chosen(entries):
            yield from self._inner(f"{file.origin}, {name}", name, archive.extractfile(entry), "tar", layer)

    def _chosen(self, entries: list[tuple[str, Any]]) -> list[tuple[str, Any]]:
        files = [each for each in entries if not each[0].endswith("/") and not _LITTER.search(each[0])]
        chosen = [each for each in files if plain_name(each[0]).lower().endswith(self._suffixes)]
        chosen = chosen or [each for each in files if not _PAPERS.search(each[0])] or files
        names = {name for name, _ in chosen}
        self.unused += [name for name, _ in files if name not in names]
        return chosen

    def _count(self, members: int) -> None:
        self._members += members
        if self._members > MAX_MEMBERS:
            raise InputError(f"{self._origin}: holds more than {MAX_MEMBERS:,} files, which is the limit")

    def charge(self, layer: int, count: int) -> None:
        """Count bytes that have come out of a layer of packing."""
        self._bytes[layer] += count
        self._require_within(self._bytes[layer])

    def _require_within(self, count: int) -> None:
        if count > self._max_bytes:
            raise InputError(f"{self._origin}: unpacks to more than {self._max_bytes / 1e6:g} MB, which is the limit")
        if count > max(ANY_RATIO_BYTES, MAX_RATIO * self._size):
            raise InputError(
                f"{self._origin}: unpacks to more than {MAX_RATIO} times its size, which is the limit; "
                "if you trust it, unpack it first"
            )


class _Metered(io.RawIOBase):
    """What a decoder gives, a piece at a time and counted."""

    def __init__(self, source: IO[bytes], unpacker: Unpacker, origin: str, kind: str, layer: int) -> None:
        self._source, self._unpacker, self._origin, self._kind, self._layer = source, unpacker, origin, kind, layer

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        with _failing(self._origin, self._kind):
            piece = self._source.read(min(len(buffer), _PIECE_BYTES))
        self._unpacker.charge(self._layer, len(piece))
        buffer[: len(piece)] = piece
        return len(piece)


class _SmallReads:
    """zipfile and tarfile read a list of members whole, however long it is, before it can be counted."""

    def __init__(self, stream: IO[bytes], origin: str) -> None:
        self._stream, self._origin = stream, origin
        self.seek, self.tell, self.seekable = stream.seek, stream.tell, stream.seekable

    def read(self, count: int = -1) -> bytes:
        if count > _MAX_INDEX_BYTES:
            raise InputError(f"{self._origin}: is damaged, or holds more than the limit of {MAX_MEMBERS:,} files")
        return self._stream.read(count)


def _zip_entry(archive: "ZipFile", entry: "ZipInfo", origin: str, is_workbook: bool) -> IO[bytes]:
    import bz2
    import zipfile

    if entry.flag_bits & 1:
        raise InputError(f"{origin}: is protected by a password; unpack it first")
    whole = copy.copy(entry)
    whole.file_size = 1 << 62  # what comes out is counted, not what the entry declares
    with _failing(origin, "ZIP"):
        if entry.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            return archive.open(whole)
        if entry.compress_type == zipfile.ZIP_BZIP2 and not is_workbook:  # zipfile would unpack it all at once
            whole.compress_type = zipfile.ZIP_STORED
            del whole.CRC  # bzip2 has its own
            return cast(IO[bytes], bz2.BZ2File(archive.open(whole)))
    raise InputError(f"{origin}: is packed in an unusual way; unpack it first")


def _tidy(name: str) -> str:
    return "".join(each if each.isprintable() else "?" for each in name[-200:].replace("\\", "/"))


@contextmanager
def _failing(origin: str, kind: str) -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # each decoder raises errors of its own
        raise InputError(f"{origin}: the {kind} file is damaged or cut short") from error
