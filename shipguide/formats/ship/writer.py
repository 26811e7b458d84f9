"""Writing a ship file. What did not change stays as it was written, with its comments and its order."""

import tomllib
from collections.abc import Mapping, MutableMapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT

from shipguide.base.errors import InputError
from shipguide.base.files import replacing
from shipguide.formats.ship.file import Document, checked_table
from shipguide.formats.ship.schema import FORMAT_VERSION, REPEATED_TABLES


def ship_text(document: Document, earlier: str = "") -> str:
    """TOML that reads back as `document`, made by changing the `earlier` text."""
    document = {key: value for key, value in document.items() if value != []}
    if not earlier:
        document = {"format_version": FORMAT_VERSION} | document
    # tomlkit cannot edit every layout that TOML allows. The figures matter more than the comments.
    with suppress(TOMLKitError, tomllib.TOMLDecodeError):
        edited = tomlkit.parse(earlier if earlier.endswith("\n") or not earlier else earlier + "\n")
        _update(edited, document)
        if earlier and tomllib.loads(text := tomlkit.dumps(edited)) == document:
            return text
    return tomlkit.dumps(document)


def write_ship(path: Path, document: Document, earlier: str = "", *, only_new: bool = False) -> str:
    """Check the document and write it as UTF-8, whole or not at all. Returns the text."""
    checked_table(document, str(path))
    text = ship_text(document, earlier)
    if path.exists() and not path.stat().st_mode & 0o200:
        raise InputError(f"{path}: cannot be written: it is read-only")
    with replacing(path.resolve(), only_new=only_new) as scratch:
        scratch.write_text(text, encoding="utf-8")
    return text


def _update(table: MutableMapping[str, Any], wanted: Mapping[str, Any]) -> None:
    for key in [key for key in table if key not in wanted]:
        del table[key]
    for key, value in wanted.items():
        old = table.get(key)
        if key in REPEATED_TABLES and isinstance(old, AoT):
            _update_entries(old, value)
        elif isinstance(value, dict) and isinstance(old, MutableMapping):
            _update(old, value)
        elif old != value:
            table[key] = value


def _update_entries(entries: AoT, wanted: list[dict[str, Any]]) -> None:
    """An entry keeps its comments if it keeps its name, or if it is only renamed."""
    names = [each["name"] for each in wanted]
    known = {str(each.get("name")): each for each in entries}
    renamed = len(entries) == len(wanted)
    tables = []
    for index, each in enumerate(wanted):
        table = known.get(each["name"])
        if table is None:
            table = entries[index] if renamed and entries[index].get("name") not in names else tomlkit.table()
        tables.append(table)
    for table, each in zip(tables, wanted, strict=True):
        _update(table, each)
    kept = 0
    while kept < min(len(entries), len(tables)) and entries[kept] is tables[kept]:
        kept += 1
    for index in reversed(range(kept, len(entries))):
        del entries[index]
    for table in tables[kept:]:
        entries.append(table)
