"""`shipguide ships`."""

from pathlib import Path

import click

from shipguide.base.errors import InputError
from shipguide.cli import options, output


@click.group()
def ships() -> None:
    """Your own ships, which every command finds by name."""


@ships.command("list")
@options.as_json
def list_ships(as_json: bool) -> None:
    """Your own ships and the examples."""
    from shipguide.formats.ship.file import example_names, own_ships, own_ships_folder

    own = [{"id": path.stem, "name": name, "file": str(path)} for path, name in own_ships().items()]
    if as_json:
        output.show_json({"folder": str(own_ships_folder()), "ships": own, "examples": example_names()})
        return
    listed = output.table(("SHIP", "Name"), [(each["id"], each["name"]) for each in own]) if own else "None yet."
    output.show(f"Your ships, in {own_ships_folder()}", "", listed, "", f"Examples: {', '.join(example_names())}")


@ships.command(epilog=options.SHIP_HELP)
@click.argument("ship_name", metavar="SHIP")
@options.as_json
def add(ship_name: str, as_json: bool) -> None:
    """Check a ship and copy her, with her hull's file, among your own."""
    from shipguide.formats.ship.file import read_ship
    from shipguide.store.ships import Draft, save

    read_ship(ship_name)  # its messages name the line
    path = Path(str(save(Draft.open(ship_name), as_new=True).path))
    if as_json:
        output.show_json({"id": path.stem, "file": str(path)})
    else:
        output.show(f"Saved as {path}. Give {path.stem} as SHIP.")


@ships.command("import-loadings", epilog=options.SHIP_HELP)
@click.argument("ship_name", metavar="SHIP")
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--feet", is_flag=True, help="Lengths are in feet where a heading states no unit.")
@click.option("--dry-run", is_flag=True, help="Show and check what is read, and save nothing.")
@options.as_json
def import_loadings(ship_name: str, file: Path, feet: bool, dry_run: bool, as_json: bool) -> None:
    """Add the loadings in a CSV or xlsx table to a ship's file.

    The table needs draughts (mean, or aft and forward) and a fluid GM or KG. A loading of the same name is replaced.
    """
    from shipguide.formats.ship.loading_table import read_loadings
    from shipguide.ship.condition import Condition
    from shipguide.store.ships import Draft, save

    draft = Draft.open(ship_name)
    before = {each.name.casefold() for each in draft.ship().loadings}
    imported = read_loadings(file, feet=feet)
    draft = draft.with_loadings(imported.loadings)
    try:
        ship = draft.ship()
    except InputError as error:
        raise InputError(f"{file}: does not fit the ship (--feet is for lengths in feet): {error}") from error
    replaced = [each["name"] for each in imported.loadings if each["name"].casefold() in before]
    saved = None if dry_run else str(save(draft).path)
    warnings = imported.notes + [f"These replace loadings of the same name: {', '.join(replaced)}."] * bool(replaced)
    for each in imported.loadings:
        condition = Condition(ship, ship.loading(each["name"]))
        warnings += [f"Loading '{each['name']}': {slip.words}" for slip in condition.slips]
    output.warn(warnings)
    if as_json:
        output.show_json({"loadings": imported.loadings, "saved_to": saved, "warnings": warnings})
        return
    keys = list(dict.fromkeys(key for each in imported.loadings for key in each))
    rows = [[str(each.get(key, "")) for key in keys] for each in imported.loadings]
    output.show(output.table(keys, rows), "", f"Saved to {saved}." if saved else "Nothing is saved.")
