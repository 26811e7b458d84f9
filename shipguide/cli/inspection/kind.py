"""What `inspect` asks of each kind of file, and what it gets."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from pathlib import Path

from shipguide.formats.text import Member, read_heads
from shipguide.formats.unpacked import MAX_UNPACKED_BYTES

_HEAD_BYTES = 4096


@dataclass(frozen=True)
class Request:
    path: Path
    at: tuple[float, float] | None = None
    time: datetime | None = None
    png: Path | None = None

    @cached_property
    def heads(self) -> list[Member]:
        """The first 4 kB of each file in an archive, or of the file itself."""
        return read_heads(self.path, _HEAD_BYTES, MAX_UNPACKED_BYTES)

    @cached_property
    def head(self) -> bytes:
        """The first of those."""
        return self.heads[0].data

    @cached_property
    def head_text(self) -> str:
        """The same as text, roughly, whatever its encoding."""
        return self.head.replace(b"\0", b"").decode("ascii", errors="ignore")


@dataclass(frozen=True)
class Report:
    kind: str
    document: Mapping[str, object]  # the keys of the JSON
    text: str
    warnings: tuple[str, ...] = ()
