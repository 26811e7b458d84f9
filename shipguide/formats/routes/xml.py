"""XML within limits, with no entities, and with names in lower case and free of their namespaces."""

import codecs
import re
from contextlib import suppress
from xml.etree.ElementTree import Element, ParseError, TreeBuilder

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from shipguide.base.errors import InputError
from shipguide.formats.text import decode

MAX_DEPTH = 64
MAX_ELEMENTS = 300_000


class _Builder(TreeBuilder):
    def __init__(self, origin: str) -> None:
        super().__init__()
        self._origin, self._depth, self._count = origin, 0, 0

    def start(self, tag: str, attrs: dict[str, str], /) -> Element:
        self._depth, self._count = self._depth + 1, self._count + 1
        if self._depth > MAX_DEPTH:
            raise InputError(f"{self._origin}: is nested more than {MAX_DEPTH} deep, which is the limit")
        if self._count > MAX_ELEMENTS:
            raise InputError(f"{self._origin}: has more than {MAX_ELEMENTS:,} elements, which is the limit")
        return super().start(_local(tag), {_local(name): value.strip() for name, value in attrs.items()})

    def end(self, tag: str, /) -> Element:
        self._depth -= 1
        return super().end(_local(tag))


def is_xml(data: bytes) -> bool:
    """In any encoding."""
    return data[:2000].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<")


def parse_xml(data: bytes, origin: str) -> Element:
    """The root element."""
    parser = DefusedXMLParser(target=_Builder(origin))
    try:
        parser.feed(xml_text(data, origin))
        root: Element = parser.close()
    except DefusedXmlException as error:
        raise InputError(f"{origin}: declares XML entities, which a route has no use for") from error
    except ParseError as error:
        raise InputError(f"{origin}: is not well-formed XML: {error}") from error
    return root


def xml_text(data: bytes, origin: str) -> str:
    """Decoded, and without its declaration. Each line keeps its number."""
    text = _decoded(data, origin)
    body = text.lstrip()
    return "\n" * text.count("\n", 0, len(text) - len(body)) + re.sub(r"^<\?xml[^>\n]*\?>", "", body)


def _decoded(data: bytes, origin: str) -> str:
    """Editors save as UTF-8 and leave the declaration as it was, so that counts only where UTF-8 does not fit."""
    with suppress(UnicodeError):
        data.decode("utf-8")
        return decode(data, origin)
    if declared := re.match(rb"""\s*<\?xml[^>]{0,80}encoding=["']([\w-]{1,30})""", data):
        with suppress(LookupError, UnicodeError):
            if not codecs.lookup(encoding := declared[1].decode()).name.startswith(("utf", "puny", "idna")):
                data = data.decode(encoding).encode()
    return decode(data, origin)


def _local(name: str) -> str:
    return name.rpartition("}")[2].lower()
