"""Reading a user's file within a size limit, unpacking it if it is packed, and decoding it however it was saved."""

import codecs
import io
import stat
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from shipguide.base.errors import InputError
from shipguide.formats.archives import Unpacker, packing_of, plain_name, spooled

MEGABYTE = 1_000_000
MAX_TEXT_BYTES = 20 * MEGABYTE

# UTF-32 comes first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DOS_END_OF_FILE = "\x1a"
_ESCAPED_AS_CP1252 = {0xDC00 + byte: bytes([byte]).decode("cp1252", errors="replace") for byte in range(128, 256)}


@dataclass(frozen=True)
class Member:
    """A file's content, out of any packing."""

    origin: str  # to start a message with, such as "sea.zip, monday.csv"
    name: str  # without folders or packing, such as "monday.csv"
    data: bytes


@contextmanager
def reading(path: Path) -> Iterator[int]:
    """Yields the size of an ordinary file. Anything else, and any failure to read it in the block, is refused."""
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise InputError(f"{path}: is {'a folder, ' if stat.S_ISDIR(status.st_mode) else ''}not a file")
        yield status.st_size
    except FileNotFoundError as error:
        raise InputError(f"{path}: no such file") from error
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror or error}") from error


def read_stored(path: Path, max_bytes: int) -> bytes:
    """An ordinary file as it lies on the disk, packed or not. It is neither empty nor larger than `max_bytes`."""
    with reading(path) as size:
        if size > max_bytes:
            raise InputError(
                f"{path}: is too large: {size / MEGABYTE:.1f} MB, and the limit for this kind of file "
                f"is {max_bytes / MEGABYTE:g} MB"
            )
        data = path.read_bytes()
    if not data:
        raise InputError(f"{path}: the file is empty")
    return data


def read_members(path: Path, max_bytes: int, suffixes: tuple[str, ...] = ()) -> tuple[list[Member], tuple[str, ...]]:
    """The files in a gzip, bzip2, ZIP or tar file, or else the file itself; and a note of any that are left unread.

    Together they are no larger than `max_bytes`. If some end in one of `suffixes`, only those are read.
    """
    data = read_stored(path, max_bytes)
    if not packing_of(data[:300]):
        return [Member(str(path), path.name, data)], ()
    unpacker, members = Unpacker(str(path), len(data), max_bytes, suffixes), []
    with reading(path):
        for file in unpacker.files(io.BufferedReader(io.BytesIO(data)), path.name):
            with spooled(file.stream) as whole:
                members.append(Member(file.origin, file.name, whole.read()))
    if not any(member.data for member in members):
        raise InputError(f"{members[0].origin}: the file is empty")
    empty = [member.name for member in members if not member.data]
    return [member for member in members if member.data], unused_notes(path, unpacker.unused + empty)


def unused_notes(path: Path, names: Sequence[str]) -> tuple[str, ...]:
    return (f"In {path.name}, these files are not read: {', '.join(names)[:300]}.",) if names else ()


def read_member(path: Path, max_bytes: int, suffixes: tuple[str, ...] = ()) -> Member:
    """As `read_members`, where one file is wanted. An archive that leaves a choice is refused."""
    members, _ = read_members(path, max_bytes, suffixes)
    if len(members) > 1:
        names = ", ".join(member.name for member in members)[:300]
        raise InputError(f"{path}: holds {len(members)} files ({names}); unpack it, and open the one that you mean")
    return members[0]


def read_bytes(path: Path, max_bytes: int) -> bytes:
    """The content of a file, unpacked if it is packed. It is neither empty nor larger than `max_bytes`."""
    return read_member(path, max_bytes).data


def read_heads(path: Path, count: int, max_bytes: int) -> list[Member]:
    """As `read_members`, but only the first `count` bytes of each, which show what kind of file it is."""
    with reading(path) as size, path.open("rb") as stream:
        files = Unpacker(str(path), size, max_bytes).files(stream, path.name)
        heads = [Member(file.origin, file.name, file.stream.read(count)) for file in files]
    if not any(head.data for head in heads):
        raise InputError(f"{heads[0].origin}: the file is empty")
    return [head for head in heads if head.data]


def inner_name(path: Path) -> str:
    """The name of the first file in an archive, or else the file's own, without its packing. For going by a suffix."""
    name = plain_name(path.name)
    if path.name.lower().endswith((".zip", ".tar", ".tgz", ".tbz2", ".tar.gz", ".tar.bz2")):
        with suppress(InputError):  # which whoever reads the file will meet and report
            return read_heads(path, 1, 10 * MAX_TEXT_BYTES)[0].name
    return name


def read_text(path: Path, max_bytes: int = MAX_TEXT_BYTES) -> str:
    """The text of a file, as `decode` gives it."""
    return decode(read_bytes(path, max_bytes), path)


def decode(data: bytes, origin: Path | str) -> str:
    """Text with no byte-order mark and with `\\n` for line ends. What is not Unicode is taken as Windows-1252."""
    encoding = _marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"{origin}: byte {error.start}: damaged {encoding.upper()} text") from error
        # Byte by byte, so that one character pasted into a UTF-8 file does not garble the others.
        text = data.decode("utf-8", errors="surrogateescape").translate(_ESCAPED_AS_CP1252)
    text = text.lstrip("\ufeff").rstrip("\0" + _DOS_END_OF_FILE)
    if "\0" in text:
        raise InputError(f"{origin}: is not a text file")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _marked_encoding(data: bytes) -> str | None:
    """The encoding shown by a byte-order mark, or by the zero in every other byte of mostly Latin UTF-16."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:400:2], data[1:400:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > 0.6 * len(high) and low.count(0) < 0.05 * len(low):
            return encoding
    return None
