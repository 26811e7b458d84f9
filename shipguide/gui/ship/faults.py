"""What is wrong with the ship that is being edited, in the words of the forms."""

from dataclasses import dataclass

from shipguide.gui.ship import keys
from shipguide.gui.ship.fields import Table

Location = tuple[str | int, ...]


@dataclass(frozen=True)
class Fault:
    location: Location  # in the document; empty if no one field is at fault
    words: str
    is_omission: bool = False  # nothing is wrong but that the form is not finished


def parts(location: Location) -> tuple[str, int | None, str]:
    """The table ("" for the particulars), the entry's index and the key."""
    match location:
        case (str(table), int(index), *rest):
            return table, index, str(rest[0]) if rest else ""
        case (str(table), str(key), *_):
            return table, None, key
        case (str(key),):
            return "", None, key
    return "", None, ""


def rule_fault(document: Table) -> Fault | None:
    """The first of the ship file's rules that the document breaks."""
    from pydantic import ValidationError  # slow to import

    from shipguide.formats.ship.faults import first_fault
    from shipguide.formats.ship.schema import ShipTable

    try:
        ShipTable.model_validate(document)
    except ValidationError as error:
        location, cause = first_fault(error)
    else:
        return None
    if location[0] == "loading" and "block_coefficient" not in document and "hull" not in document:
        location, cause = ("block_coefficient",), "is missing"  # in the order of the forms
    elif cause == "give kg_m or gm_m":
        location, cause = (*location, "gm_m"), "is missing"
    table, index, key = parts(location)
    field = f"“{keys.caption(table, key)}”"
    if index is not None:
        field += f" of {table} '{document[table][index].get('name', index + 1)}'"
    if len(location) > 3 and isinstance(line := location[3], int):
        field += f", point {line + 1}"
    if cause.startswith("is missing"):
        return Fault(location, f"Next, enter {field}.", is_omission=True)
    return Fault(location, f"{field}: {keys.in_words(cause)}.")
