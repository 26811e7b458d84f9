"""A ship file."""

import re

from shipguide.cli import output
from shipguide.cli.inspection.kind import Report, Request


def recognises(request: Request) -> bool:
    return bool(re.search(r"^\s*((lpp_m|breadth_m)\s*=|\[\[loading\]\])", request.head_text, re.MULTILINE))


def report(request: Request) -> Report:
    from shipguide.cli.result_header import describe_condition
    from shipguide.formats.results.condition_json import condition_document
    from shipguide.formats.ship.file import read_ship
    from shipguide.ship.condition import Condition

    ship = read_ship(request.path)
    conditions = [Condition(ship, loading) for loading in ship.loadings]
    sizes = {"lpp_m": ship.lpp_m, "breadth_m": ship.breadth_m, "service_speed_kn": ship.service_speed_kn}
    document = {"name": ship.name, **sizes, "loadings": [condition_document(each)["loading"] for each in conditions]}
    figures = {
        "Ship": ship.name,
        "Size": f"Lpp {ship.lpp_m:g} m, breadth {ship.breadth_m:g} m, service speed {ship.service_speed_kn:g} kn",
        **{
            f"Loading {n}": describe_condition(each).removeprefix(f"{ship.name}, ")
            for n, each in enumerate(conditions, 1)
        },
    }
    notes = dict.fromkeys(note for each in conditions for note in each.notes())
    return Report("ship", document, output.figures(figures), tuple(notes))
