"""Routes from RTZ 1.0 to 1.2, RTZP, GPX and tables. The content says which it is, not the suffix."""

import io
import zipfile
from dataclasses import replace
from pathlib import Path

from shipguide.base.errors import InputError
from shipguide.formats.routes.gpx import gpx_routes
from shipguide.formats.routes.rtz import rtz_route
from shipguide.formats.routes.table import table_route
from shipguide.formats.routes.xml import is_xml, parse_xml
from shipguide.formats.text import MEGABYTE, read_bytes
from shipguide.guidance.voyage.route import Route

MAX_ROUTE_BYTES = 20 * MEGABYTE  # also of the routes in an archive, once unpacked
MAX_ARCHIVE_ENTRIES = 1_000


def read_route(path: Path, name: str | None = None) -> Route:
    """The route of that name or number (from 1), or else the file's first."""
    routes = read_routes(path)
    names = ", ".join(f"{n} '{route.name}'" for n, route in enumerate(routes, 1))[:300]
    if name is None and len(routes) > 1:
        note = f"The file holds {len(routes)} routes ({names}); the first is used."
        route = replace(routes[0], assumed=(note, *routes[0].assumed))
    else:
        chosen = [each for each in routes if name is None or each.name.casefold() == name.casefold()]
        chosen += [each for n, each in enumerate(routes, 1) if name == str(n)]
        if not chosen:
            raise InputError(f"{path}: has no route '{name}'; it has {names}")
        route = chosen[0]
    if not route.legs:
        raise InputError(f"{path}: a route needs at least two waypoints, in different places")
    return route


def read_routes(path: Path) -> list[Route]:
    """Every route in the file: at least one."""
    data = read_bytes(path, MAX_ROUTE_BYTES)
    documents = _unpacked(data, path) if data.startswith(b"PK") else [(str(path), data)] if is_xml(data) else []
    routes = []
    for origin, content in documents:
        root = parse_xml(content, origin)
        if root.tag not in ("route", "gpx"):
            raise InputError(f"{origin}: is XML, but neither RTZ nor GPX: it begins with <{root.tag[:40]}>")
        routes += [rtz_route(root, origin)] if root.tag == "route" else gpx_routes(root, origin)
    return [replace(each, name=each.name or path.stem) for each in routes or [table_route(path, MAX_ROUTE_BYTES)]]


def _unpacked(data: bytes, path: Path) -> list[tuple[str, bytes]]:
    """The routes in an archive, or nothing if it is a workbook. Attachments and inner archives stay packed."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        if len(archive.infolist()) > MAX_ARCHIVE_ENTRIES:
            raise InputError(f"{path}: holds more than {MAX_ARCHIVE_ENTRIES:,} files, which is the limit")
        if "[Content_Types].xml" in archive.namelist():
            return []
        entries = [
            entry
            for entry in archive.infolist()
            if entry.filename.lower().endswith((".rtz", ".gpx")) and not Path(entry.filename).name.startswith("._")
        ]
        if not entries:
            raise InputError(f"{path}: is a ZIP archive with no .rtz or .gpx file in it")
        if sum(entry.file_size for entry in entries) > MAX_ROUTE_BYTES:
            raise InputError(f"{path}: unpacks to more than {MAX_ROUTE_BYTES / MEGABYTE:g} MB, which is the limit")
        # Only these two are unpacked a piece at a time, so that an entry that lies about its size does no harm.
        if any(entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for entry in entries):
            raise InputError(f"{path}: is packed in an unusual way; unpack it, and open the route itself")
        # In RTZP the main route is named like the archive.
        entries.sort(key=lambda entry: Path(entry.filename).stem.casefold() != path.stem.casefold())
        return [(f"{path}, {entry.filename}", archive.open(entry).read(entry.file_size)) for entry in entries]
    except InputError:
        raise
    except Exception as error:  # zipfile raises whatever its decoders do
        raise InputError(f"{path}: is not a readable ZIP archive ({error})") from error
