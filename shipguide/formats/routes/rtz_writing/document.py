"""An RTZ document as it was written, with its prefixes, comments and extensions, and shipguide's own extensions."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element, SubElement, TreeBuilder
from xml.parsers.expat import ParserCreate

from shipguide.formats.routes.rtz import MANUFACTURER

BLANK = '<route version="1.2"><routeInfo routeName="" routeAuthor="shipguide"/><waypoints/></route>'

_SPELLINGS = {
    name.lower(): name
    for name in (
        *("route", "routeInfo", "waypoints", "defaultWaypoint", "waypoint", "position", "leg", "extensions"),
        *("schedules", "schedule", "manual", "calculated", "scheduleElement", "waypointId", "geometryType"),
        *("version", "routeName", "routeStatus", "id", "revision", "name", "lat", "lon"),
    )
} | {"sheduleelement": "scheduleElement"}


def verbatim(text: str) -> Element:
    """The tree of a text that `parse_xml` has accepted. RTZ's own elements are in no namespace, and spelt as in 1.2.

    Namespaces are not resolved, because an extension may use a prefix in a value, as in `xsi:type`.
    """
    builder, parser = TreeBuilder(insert_comments=True), ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
    parser.CharacterDataHandler, parser.CommentHandler = builder.data, builder.comment
    parser.Parse(text, True)
    root = builder.close()
    prefix = root.tag.rpartition(":")[0]
    own, usual = root.get(f"xmlns:{prefix}" if prefix else "xmlns", ""), root.get("xmlns", "")
    for element in structure(root):
        element.tag = _SPELLINGS.get(element.tag.rpartition(":")[2].lower(), element.tag)
        element.attrib = {_SPELLINGS.get(name.lower(), name): value for name, value in element.items()}
        if element.tag in _SPELLINGS.values():
            element.attrib.pop("xmlns", None)
    for part in (part for holder in structure(root) if holder.tag == "extensions" for part in elements(holder)):
        if part.tag == f"{prefix}:extension" or (part.tag == "extension" and part.get("xmlns", usual) == own):
            part.tag, inner = "extension", elements(part)
            part.attrib.pop("xmlns", None)
        else:
            inner = [part]
        for each in inner if prefix else ():
            each.attrib.setdefault("xmlns", usual)
    return root


def elements(parent: Element) -> list[Element]:
    """Its children, without the comments."""
    return [each for each in parent if isinstance(each.tag, str)]


def structure(element: Element) -> Iterator[Element]:
    """It and all below it, but for what is inside `extensions`."""
    yield element
    if element.tag != "extensions":
        for each in elements(element):
            yield from structure(each)


def child(parent: Element, tag: str, *before: str) -> Element:
    """The child of that name. If there is none, it is made ahead of those named `before` and of the extensions."""
    if (found := parent.find(tag)) is None:
        index = next((n for n, each in enumerate(parent) if each.tag in (*before, "extensions")), len(parent))
        parent.insert(index, found := Element(tag))
    return found


def add(parent: Element, tag: str, **attributes: str | None) -> Element:
    """A last child, with those of the attributes that have a value."""
    return SubElement(parent, tag, {name: value for name, value in attributes.items() if value})


def add_extension(parent: Element, name: str) -> Element:
    return add(child(parent, "extensions"), "extension", manufacturer=MANUFACTURER, name=name, version="1")


def take_extension(parent: Element, name: str) -> Element | None:
    """Removes shipguide's extension of that name, and returns it."""
    for holder in parent.findall("extensions"):
        if (found := holder.find(f"extension[@manufacturer='{MANUFACTURER}'][@name='{name}']")) is not None:
            holder.remove(found)
            if not len(holder):
                parent.remove(holder)
            return found
    return None


def fresh_ids(parts: list[Element]) -> Iterator[str]:
    """Numbers above every `id` of theirs."""
    highest = max((number for each in parts if (number := whole(each.get("id"))) is not None), default=0)
    while True:
        highest += 1
        yield str(highest)


def whole(text: str | None) -> int | None:
    """An id or a revision, if it is one."""
    figures = (text or "").strip()
    return int(figures) if figures.isascii() and figures.isdigit() and len(figures) < 100 else None
