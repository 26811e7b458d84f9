"""One version of RTZ from another, by the differences between CIRM's schemas.

What the new version has no place for goes into an extension of shipguide's, and comes back with a version that has.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from xml.etree.ElementTree import Element

from shipguide.base.constants import KNOT
from shipguide.base.errors import InputError
from shipguide.formats.routes import values
from shipguide.formats.routes.rtz_writing.document import add_extension, child, elements, structure, take_extension

VERSIONS = ("1.0", "1.1", "1.2")

_DURATIONS = ("stay", "etdWindowBefore", "etdWindowAfter", "etaWindowBefore", "etaWindowAfter")
_WINDS = ("vesselMaxWind", "windSpeed")  # in m/s in 1.0, and since then in knots
_MAX_RADIUS_NM = 5.0  # 1.0 allows up to 10
_HELD = "otherVersion"


def duration(hours: float, version: str) -> str | None:
    """1.0 writes it as a time of day, and so has none of 24 hours or more."""
    minutes, seconds = divmod(round(3600 * hours), 60)
    if version != "1.0":
        return f"PT{minutes}M" + f"{seconds}S" * bool(seconds)
    return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}" if minutes < 24 * 60 else None


@contextmanager
def as_version(root: Element, old: str, new: str) -> Iterator[None]:
    """The block changes a tree that has the new version's values, and all that was held back in its own place."""
    is_converted = old != new
    if is_converted:
        root.attrib = {name: value for name, value in root.items() if not name.endswith(":schemaLocation")}
    for element in list(structure(root)):
        if old != new and "1.0" in (old, new):
            _convert_values(element, new)
        if (held := take_extension(element, _HELD)) is not None:
            _restore(element, held)
            is_converted = True
    yield
    for element in list(structure(root)) if is_converted else ():
        _hold_back(element, new)
    root.attrib = {"xmlns": f"http://www.cirm.org/RTZ/{new.replace('.', '/')}", **root.attrib, "version": new}
    for element in structure(root):
        element.text = element.text and element.text.strip()  # some may hold nothing, not even a space
        if element.tag == "scheduleElement" and new == "1.0":
            element.tag = "sheduleElement"


def _convert_values(element: Element, new: str) -> None:
    spellings = ("absFuelSave", "absFuelSace")[:: 1 if new == "1.0" else -1]
    if spellings[0] in element.attrib:
        element.set(spellings[1], element.attrib.pop(spellings[0]))
    for name, text in element.items():
        with suppress(ValueError, InputError):  # what cannot be read stays as the user had it
            if name in _WINDS:
                element.set(name, f"{float(text) * (KNOT if new == '1.0' else 1 / KNOT):.2f}")
            elif name in _DURATIONS and text:
                element.set(name, duration(values.stay_h(text.strip(), None, None, ""), new) or text)


def _restore(element: Element, held: Element) -> None:
    for part in held:
        if part.tag == "attributes":
            element.attrib.update(part.attrib)
        elif part.tag == "legExtensions":
            child(child(element, "leg"), "extensions").extend(part)


def _hold_back(element: Element, version: str) -> None:
    parts = []
    if unfit := [name for name, text in element.items() if not _fits(name, text, version)]:
        parts.append(Element("attributes", {name: element.attrib.pop(name) for name in unfit}))
    for leg in element.findall("leg[extensions]") if version != "1.2" else ():
        parts.append(held := Element("legExtensions"))
        for holder in leg.findall("extensions"):
            held.extend(holder)
            leg.remove(holder)
    if parts:
        add_extension(element, _HELD).extend(parts)
    for holder in element.findall("extensions") if version != "1.0" else ():  # 1.0 takes any element there
        for part in elements(holder):
            if part.tag != "extension" or not (part.get("manufacturer") and part.get("name")):
                holder.remove(part)
                add_extension(element, "unnamed").append(part)


def _fits(name: str, text: str, version: str) -> bool:
    if version == "1.0":  # whose schema has the history as a number
        return name != "routeChangesHistory" and not (name in _DURATIONS and text.strip().startswith("P"))
    with suppress(ValueError):
        return name != "radius" or float(text) <= _MAX_RADIUS_NM
    return True
