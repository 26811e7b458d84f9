"""The index of a GRIB file, from its headers alone: where each field lies, and what it is."""

from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any, NamedTuple

from shipguide.base.errors import InputError
from shipguide.formats import isolation
from shipguide.formats.forecasts.access import MAX_NODES, library
from shipguide.formats.forecasts.grib.fields import (
    Header,
    Meaning,
    Pieces,
    code_of,
    meaning_of,
    message_spans,
    opened,
    single_fields,
)
from shipguide.formats.forecasts.grib.grid import Layout
from shipguide.formats.forecasts.names import may_bear
from shipguide.sea.partitions import TOTAL

MAX_MESSAGES = 200_000
MAX_GRIDS = 50
MAX_LEAD_H = 100 * 8766  # a hindcast may count its steps from its start
MAX_UNUSED = 500  # kinds of field that are named
KEPT_HEADERS = 10_000

_UNIT_HOURS = {0: 1 / 60, 1: 1, 2: 24, 3: 730, 10: 3, 11: 6, 12: 12, 13: 1 / 3600, 14: 0.25, 254: 1 / 3600}  # table 4.4
_MEMBER_TEMPLATES, _MEMBER_OCTET = (b"\0\x01", b"\0\x0b"), 35  # templates 4.1 and 4.11, counted from zero
_INSTANT_TEMPLATES, _UNIT_OCTET, _LEAD_OCTETS, _HOURS = (b"\0\0", b"\0\x01", b"\0\x02"), 17, slice(18, 22), 1
_LONGEST_KEPT_HEADER = 2_000  # bytes; a reduced grid lists its rows


class Place(NamedTuple):
    """Of a field in its file."""

    offset: int
    length: int
    number: int  # within its message


@dataclass(frozen=True)
class Label:
    """What a field's header says."""

    meaning: Meaning
    grid: str
    model: str
    issued: datetime
    valid: datetime
    is_simple: bool  # in its packing, which is quick to read
    is_empty: bool  # a total height with no value at any node


class _Unused(NamedTuple):
    name: str
    bears: bool  # on the verdict, perhaps


@dataclass
class Index:
    fields: list[tuple[Place, Label]] = field(default_factory=list)
    layouts: dict[str, Layout] = field(default_factory=dict)
    unused: dict[str, bool] = field(default_factory=dict)  # and whether it may bear on the verdict
    empty: set[datetime] = field(default_factory=set)


# By header, without the member and the step, since ecCodes takes a millisecond for each.
_labels: dict[bytes, Label | _Unused] = {}


def index_of(path: Path) -> Index:
    codes, index = library("eccodes", path), Index()
    with path.open("rb") as stream:
        spans = []
        for span in message_spans(stream, MAX_MESSAGES):
            spans.append(span)
            isolation.allow()
        for offset, length in spans:
            isolation.allow(length / 1e6)
            stream.seek(offset)
            for number, pieces in enumerate(single_fields(stream.read(length))):
                if len(index.fields) >= MAX_MESSAGES:
                    raise InputError(f"has more than {MAX_MESSAGES:,} messages, which is the limit")
                _enter(codes, pieces, Place(offset, length, number), index)
    return index


def _enter(codes: Any, pieces: Pieces, place: Place, index: Index) -> None:
    label = _remembered_label(codes, pieces)
    if isinstance(label, _Unused):
        if len(index.unused) < MAX_UNUSED:
            index.unused[label.name] = label.bears
    elif label.is_empty:
        index.empty.add(label.valid)
    else:
        index.fields.append((place, label))
        if label.grid not in index.layouts:
            if len(index.layouts) == MAX_GRIDS:
                raise InputError(f"has more than {MAX_GRIDS} grids, which is the limit")
            with opened(codes, pieces) as get:
                isolation.allow(get("numberOfDataPoints") / 1e6)
                index.layouts[label.grid] = Layout(get)


def _remembered_label(codes: Any, pieces: Pieces) -> Label | _Unused:
    header, member, lead = b"", None, None
    if len(pieces) > 1:  # edition 2
        start, _, *leading, product, packing, bitmap, _, _ = pieces
        product, count = bytes(product), int.from_bytes(packing[5:9])
        if product[7:9] in _MEMBER_TEMPLATES and len(product) > _MEMBER_OCTET:
            product, member = product[:_MEMBER_OCTET] + product[_MEMBER_OCTET + 1 :], product[_MEMBER_OCTET]
        if (lead := _lead(product)) is not None:
            product = product[: _LEAD_OCTETS.start] + product[_LEAD_OCTETS.stop :]
        kinds = bytes([count > 0, count > MAX_NODES, lead is None])
        header = b"".join([start, *leading, product, kinds, packing[9:11], bitmap[5:6]])
    if (label := _labels.get(header)) is None:
        with opened(codes, pieces) as get:
            label = _label(get)
        if len(_labels) >= KEPT_HEADERS:
            _labels.clear()
        is_plain = lead is None or isinstance(label, _Unused) or label.valid == label.issued + lead
        if is_plain and 0 < len(header) <= _LONGEST_KEPT_HEADER:
            _labels[header] = label
    elif isinstance(label, Label):
        meaning = label.meaning if member is None else replace(label.meaning, member=member)
        label = replace(label, meaning=meaning, valid=label.valid if lead is None else label.issued + lead)
    return label


def _lead(product: bytes) -> timedelta | None:
    """From the issue to the valid time, where the product section gives that as a plain number of hours."""
    if product[7:9] not in _INSTANT_TEMPLATES or len(product) < _LEAD_OCTETS.stop or product[_UNIT_OCTET] != _HOURS:
        return None
    hours = int.from_bytes(product[_LEAD_OCTETS])
    return timedelta(hours=hours) if hours <= MAX_LEAD_H else None


def _label(get: Header) -> Label | _Unused:
    def time(date: str, clock: str) -> datetime:
        return datetime.strptime(f"{get(date):08}{get(clock):04}", "%Y%m%d%H%M").replace(tzinfo=UTC)

    meaning = meaning_of(get)
    if meaning.key is None:
        code = code_of(get)
        name = next((each for each in map(get.text, ("name", "parameterName")) if len(each) > 7), "unknown")
        is_of_waves = code[:-1] in ((10, 0), (192, 140), (140,))
        is_odd = meaning.instead.startswith("of template") or (is_of_waves and name == "unknown")
        bears = is_odd or (not meaning.instead and may_bear(name) and (is_of_waves or "wind" not in name.lower()))
        said = f": {meaning.instead}" if meaning.instead else ""
        return _Unused(f"{name} (code {'-'.join(map(str, code))}{said})", bears)
    if max(get("numberOfDataPoints"), get("numberOfValues")) > MAX_NODES:
        raise InputError(f"has a grid of more than {MAX_NODES:,} nodes, which is the limit")
    _require_plausible_step(get)
    is_empty = get("bitmapPresent") and get("edition") == 2 and not get("numberOfValues")
    return Label(
        meaning,
        get.text("md5GridSection"),
        f"centre {get('centre')}, process {get('generatingProcessIdentifier')}",
        time("dataDate", "dataTime"),
        time("validityDate", "validityTime"),
        get("edition") == 2 and get("dataRepresentationTemplateNumber") == 0,
        meaning.key == (TOTAL, "hs") and bool(is_empty),
    )


def _require_plausible_step(get: Header) -> None:
    """ecCodes never arrives at the valid time if a step or its unit is damaged."""
    spans = [("forecastTime", "indicatorOfUnitOfTimeRange"), ("lengthOfTimeRange", "indicatorOfUnitForTimeRange")]
    for span, unit in spans if get("edition") == 2 else [("P1", "unitOfTimeRange")]:
        hours = _UNIT_HOURS.get(get(unit, 1))
        if hours is None or (get("edition") == 2 and abs(get(span)) * hours > MAX_LEAD_H):
            raise InputError(f"has a step with no known unit, or more than {MAX_LEAD_H // 8766} years from its issue")
