"""The user's own ships: ship files in the folder `ships` of their data folder."""

import copy
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from shipguide.base.cache import digest
from shipguide.base.errors import InputError
from shipguide.base.files import replacing
from shipguide.formats.archives import packing_of
from shipguide.formats.hulls.mesh import MAX_MESH_BYTES
from shipguide.formats.ship.file import (
    MAX_SHIP_FILE_BYTES,
    Document,
    checked_table,
    example_names,
    hull_path,
    is_example_file,
    own_ships,
    own_ships_folder,
    read_document,
    ship_of,
)
from shipguide.formats.ship.writer import write_ship
from shipguide.formats.text import read_stored, read_text
from shipguide.ship.condition import Condition
from shipguide.ship.model import Ship

_CONFIRMATION = re.compile(r'^\s*confirmed = "\w+"', re.MULTILINE)
_WINDOWS_DEVICES = re.compile(r"con|prn|aux|nul|com\d|lpt\d")


@dataclass(frozen=True)
class Draft:
    """A ship file's content, which may be changed and need not be valid, and the file and text that it came from."""

    document: Document
    path: Path | None = None
    text: str = ""

    @classmethod
    def open(cls, name_or_path: str | Path) -> "Draft":
        path, _, text, document = read_document(name_or_path)
        return cls(document, path.absolute(), text)

    @property
    def is_example(self) -> bool:
        """It comes with the product, and is never written over."""
        return self.path is not None and is_example_file(self.path)

    def ship(self) -> Ship:
        """The ship, once each of her loadings is seen to float."""
        folder = self.path.parent if self.path else Path()
        ship = ship_of(self.document, folder, str(self.path or self.document.get("name") or "the ship"))
        for loading in ship.loadings:
            Condition(ship, loading)
        return ship

    def with_loadings(self, loadings: Sequence[Mapping[str, Any]]) -> "Draft":
        """With these added. One of a name that is there takes its place, and keeps its limits unless it has its own."""
        entries = copy.deepcopy(self.document.get("loading", []))
        for loading in loadings:
            names = [" ".join(str(each.get("name", "")).split()).casefold() for each in entries]
            if loading["name"].casefold() in names:
                index = names.index(loading["name"].casefold())
                limits = {key: value for key, value in entries[index].items() if "_limit_" in key}
                entries[index] = {**loading, **{key: value for key, value in limits.items() if key not in loading}}
            else:
                entries.append(dict(loading))
        return replace(self, document=self.document | {"loading": entries})

    def with_keys(self, index: int, keys: Mapping[str, object]) -> "Draft":
        """With some keys of one loading set, or removed by None."""
        document = copy.deepcopy(self.document)
        merged = document["loading"][index] | dict(keys)
        document["loading"][index] = {key: value for key, value in merged.items() if value is not None}
        return replace(self, document=document)


def save(draft: Draft, *, as_new: bool = False) -> Draft:
    """Check the ship and write her file. A new, packed or example ship goes among the user's own, with her hull."""
    draft.ship()
    if draft.path is not None and draft.path.is_file() and packing_of(read_stored(draft.path, MAX_SHIP_FILE_BYTES)):
        as_new = True
    if draft.path is not None and not draft.is_example and not as_new:
        if draft.path.exists() and read_text(draft.path, MAX_SHIP_FILE_BYTES) != draft.text:
            draft = _with_newer_confirmations(draft, draft.path)
        assert draft.path is not None
        path, source = draft.path, draft.path.parent
    else:
        path, source = _new_path(draft.document["name"]), draft.path.parent if draft.path else Path()
    document = copy.deepcopy(draft.document)
    if "hull" in document and (path.parent == own_ships_folder().absolute()):
        document["hull"]["file"] = _kept_hull(hull_path(source, document["hull"]["file"]), path.parent)
    return Draft(document, path, write_ship(path, document, draft.text, only_new=path != draft.path))


def save_confirmation(name_or_path: str | Path, condition: Condition) -> None:
    """Write into a ship's file that a loading is right as `condition` has it. It holds for those figures alone."""
    draft = Draft.open(name_or_path)
    if draft.path is None or draft.is_example:
        raise InputError(f"{name_or_path}: an example is never written over")
    names = [each.name for each in checked_table(draft.document, str(draft.path), draft.text).loading]
    if condition.loading.name not in names:
        raise InputError(f"{draft.path}: no longer has the loading '{condition.loading.name}'")
    confirmed = draft.with_keys(names.index(condition.loading.name), {"confirmed": condition.seal})
    write_ship(draft.path.resolve(), confirmed.document, draft.text)


def _with_newer_confirmations(draft: Draft, path: Path) -> Draft:
    """The bridge may have confirmed a loading since the file was opened. Any other change in it is refused."""
    text = read_text(path, MAX_SHIP_FILE_BYTES)
    if _CONFIRMATION.sub("", text).split() != _CONFIRMATION.sub("", draft.text).split():
        raise InputError(f"{path}: another program has changed it since it was opened; save a copy instead")
    seals = {each.get("name"): each.get("confirmed") for each in Draft.open(path).document.get("loading", [])}
    for index, each in enumerate(draft.document["loading"]):
        draft = draft.with_keys(index, {"confirmed": seals.get(each["name"]) or each.get("confirmed")})
    return replace(draft, text=text)


def _new_path(name: str) -> Path:
    folder = own_ships_folder().absolute()
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be made: {error.strerror or error}") from error
    stem = "-".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", name).casefold()))[:50] or "ship"
    taken = {*example_names(), *(path.stem.casefold() for path in own_ships())}
    number, free = 1, stem
    while free in taken or _WINDOWS_DEVICES.fullmatch(free):
        number += 1
        free = f"{stem}-{number}"
    return folder / f"{free}.toml"


def _kept_hull(file: Path, folder: Path) -> str:
    """Copy the hull's file into the folder, since it may be on a stick. Returns its name there."""
    if file.absolute().parent == folder:
        return file.name
    data = read_stored(file, MAX_MESH_BYTES)
    name = f"{digest(data)[:8]}-{file.name}"
    with replacing(folder / name) as scratch:
        scratch.write_bytes(data)
    return name
