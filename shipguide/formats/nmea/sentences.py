"""NMEA 0183, and the TSS1 lines of motion sensors: from bytes to measurements, and an account of all the rest."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import TypeVar

from pynmeagps import calc_checksum

from shipguide.formats.nmea.decoders import DECODERS, Seapath, Unused, Why, kind_of, why_unused
from shipguide.formats.nmea.measurements import Measurement

K = TypeVar("K")

MAX_LINE_BYTES = 4096  # the standard allows 82
MAX_NAMES = 500  # of sentences and transducers that are counted by name
MAX_NAMED = 8  # in one warning
CORRUPT_SHARE = 0.1  # of one kind of sentence, beyond which it is warned of

TSS1 = r":[0-9A-Fa-f]{6} ([ +-]\d{4})([A-Za-z?])([ +-]\d{4}) ([ +-]\d{4})"
_TSS1 = re.compile(TSS1.encode() + rb"\Z")
_SENTENCE = re.compile(rb"[$!][^$!]*")
_WHOLE = re.compile(rb"[$!][^$!*]*\*[0-9A-Fa-f]{2}\Z")
_ADDRESS = re.compile(rb"[$!]([A-Za-z0-9]{3,16})(?=[,*])")
_CHECKSUM = re.compile(r"[0-9A-Fa-f]{1,2}")  # some senders drop its leading zero
_STATION = re.compile(rb"[\\,]s:([\w-]{1,15})[,*]")
_BARE_PRDID = re.compile(r"PRDID(,[+-]?\d{1,3}\.\d\d){3}")  # some makers define it without a checksum


class Reader:
    """Takes a stream in pieces of any size. Sound sentences of other kinds count as accepted, and give nothing.

    A sentence with no checksum is read only if its sender has never sent one, and it has that sender's usual number
    of fields. So a sentence that was cut short is not taken for such a one. `station` stands in for a tag block's.
    """

    def __init__(self, station: str = "") -> None:
        self._station = station
        self.accepted = self.rejected = 0
        self.kinds: Counter[str] = Counter()  # of the accepted sentences that are understood
        self._rest = b""
        seapath = Seapath()
        self._decoders = DECODERS | {"PSXN,20": seapath.quality, "PSXN,23": seapath.attitude}
        self._unused: Counter[tuple[str, Why]] = Counter()
        self._read, self._corrupt, self._unchecked = Counter[str](), Counter[str](), Counter[str]()  # by address
        self._checked: Counter[str] = Counter()
        self._widths: dict[str, Counter[int]] = {}  # of the sentences with no checksum

    @property
    def unused(self) -> dict[str, int]:
        """How often each sentence, or part of one, was sound and not used."""
        counts = Counter[str]()
        for (name, _), count in list(self._unused.items()):
            counts[name] += count
        return dict(counts.most_common())

    def warnings(self, is_lacking: bool) -> list[str]:
        """Of what was passed over and may matter. Unknown sentences do if roll or heading `is_lacking`."""
        unused, corrupt = list(self._unused), list(self._corrupt.items())
        doubtful = (Why.ATTITUDE, Why.UNKNOWN) if is_lacking else (Why.ATTITUDE,)
        named = {
            "Not read, and may hold roll or heading": [name for name, why in unused if why in doubtful],
            "Not used where the sender marks it as not valid": [name for name, why in unused if why is Why.INVALID],
            "Often corrupt, and then dropped": [
                name for name, count in corrupt if count > CORRUPT_SHARE * (count + self._read[name])
            ],
            "Read without a checksum, so damage would go unseen": list(self._unchecked),
        }
        return [
            f"{words}: {'; '.join(names[:MAX_NAMED])}{' and more' * (len(names) > MAX_NAMED)}."
            for words, names in named.items()
            if names
        ]

    def preview(self, lines: Iterable[bytes]) -> None:
        """Learn from a whole log which senders have no checksums, so that their first sentence is not lost."""
        for line in lines:
            for sentence in _SENTENCE.findall(line):
                if found := _ADDRESS.match(sentence):
                    self._is_usual(found[1].decode().upper(), b"*" in sentence, sentence.count(b","))

    def feed(self, data: bytes) -> list[Measurement]:
        *lines, self._rest = re.split(rb"[\r\n]", self._rest + data)
        if len(self._rest) > MAX_LINE_BYTES or _WHOLE.search(self._rest) or _TSS1.search(self._rest):
            lines.append(self._rest)  # a datagram often has no line end
            self._rest = b""
        return [measurement for line in lines for measurement in self.line(line)]

    def interrupt(self) -> None:
        """The stream broke: what was begun must not be joined to what comes next."""
        self.rejected += bool(self._rest.strip())
        self._rest = b""

    def line(self, line: bytes) -> list[Measurement]:
        """Of what stands before the first sentence, such as a time stamp, only a tag block's source is used."""
        line = line.strip()
        if not line or line.startswith(b"#"):
            return []
        if len(line) > MAX_LINE_BYTES:
            self.rejected += 1
            return []
        sentences, tag = _SENTENCE.findall(line), _STATION.search(line)
        station = tag[1].decode().upper() if tag else self._station
        if not sentences and (motion := _TSS1.search(line)):
            return self._decode("TSS1", [field.decode().strip() for field in motion.groups()], station)
        self.rejected += not sentences
        return [found for sentence in sentences for found in self._sentence(sentence, station)]

    def _sentence(self, sentence: bytes, station: str) -> list[Measurement]:
        if not (found := _ADDRESS.match(sentence)):
            self.rejected += 1
            return []
        address = found[1].decode().upper()
        content, star, end = sentence[1:].decode("latin-1").rstrip().partition("*")
        fields = [field.strip() for field in content.upper().split(",")[1:]]
        is_sound = self._is_usual(address, bool(star), len(fields)) or bool(_BARE_PRDID.fullmatch(content))
        if star:
            checksum = _CHECKSUM.match(end)
            is_sound = checksum is not None and checksum[0].upper().zfill(2) == calc_checksum(content)
        if not is_sound or not content.isascii():
            self._reject(address, kind_of(address, fields))
            return []
        measurements = self._decode(address, fields, station)
        if measurements and not star and address != "PRDID":
            _count(self._unchecked, address)
        return measurements

    def _is_usual(self, address: str, has_checksum: bool, width: int) -> bool:
        """Notes a sentence's form. Returns whether it has no checksum, and is as its sender always writes it."""
        if has_checksum:
            _count(self._checked, address)
        if address in self._checked or (address not in self._widths and len(self._widths) >= MAX_NAMES):
            return False
        widths = self._widths.setdefault(address, Counter())
        _count(widths, width)
        return widths[width] >= max(3, *widths.values())

    def _decode(self, address: str, fields: list[str], station: str) -> list[Measurement]:
        kind = kind_of(address, fields)
        decode, talker = self._decoders.get(kind), "" if kind.startswith(address) else address[:2]
        try:
            parts = list(decode(fields)) if decode else [Unused(why_unused(kind))]
        except (ValueError, IndexError):
            self._reject(address, kind)
            return []
        self.accepted += 1
        _count(self._read, address)
        found = [replace(part, talker=talker, station=station) for part in parts if not isinstance(part, Unused)]
        for part in parts:
            if isinstance(part, Unused):
                _count(self._unused, (f"{talker}{kind} {part.part}".rstrip(), part.why))
        if found or not parts:
            self.kinds[kind.partition(",")[0]] += 1
        return found

    def _reject(self, address: str, kind: str) -> None:
        self.rejected += 1
        if kind in self._decoders:
            _count(self._corrupt, address)


class Tally:
    """The counts and warnings of several readers together."""

    def __init__(self, readers: list[Reader]) -> None:
        self._readers = readers

    @property
    def accepted(self) -> int:
        return sum(each.accepted for each in self._readers)

    @property
    def rejected(self) -> int:
        return sum(each.rejected for each in self._readers)

    @property
    def unused(self) -> dict[str, int]:
        return dict(sum((Counter(each.unused) for each in self._readers), Counter[str]()).most_common())

    def warnings(self, is_lacking: bool) -> list[str]:
        return list(dict.fromkeys(words for each in self._readers for words in each.warnings(is_lacking)))


def _count(counts: Counter[K], key: K) -> None:
    if key in counts or len(counts) < MAX_NAMES:
        counts[key] += 1
