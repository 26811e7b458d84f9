"""`shipguide hydrostatics`."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import click

from shipguide.base.errors import InputError
from shipguide.cli import options, output

if TYPE_CHECKING:
    from shipguide.ship.condition import Condition
    from shipguide.ship.stability import StillWave


@click.command(epilog=options.SHIP_HELP)
@options.condition
@options.number("--wave-height", "height_m", "M", "Crest to trough, of a wave frozen along the hull.")
@options.number("--wave-length", "length_m", "M", "That wave's length.  [default: the ship's, Lpp]")
@options.number("--crest-at", "crest_x_m", "X", "Its crest, in m forward of the aft perpendicular.  [default: Lpp/2]")
@options.as_json
def hydrostatics(
    condition: Condition, height_m: float | None, length_m: float | None, crest_x_m: float | None, as_json: bool
) -> None:
    """Volume, KM, GM and GZ, in calm water or on a wave.

    The ship is free to sink and trim at every heel. A loading's figures from the stability booklet are used,
    and the hull's own are shown beside them.
    """
    from dataclasses import asdict

    from shipguide.cli.result_header import describe_condition
    from shipguide.formats.results.condition_json import condition_document
    from shipguide.ship.stability import hull_stability, stability

    wave = _wave(condition, height_m, length_m, crest_x_m)
    known_to_deg, short_hull = _known_heel(condition, wave)
    result = stability(condition, wave)
    levers = [gz if heel <= known_to_deg else None for heel, gz in zip(result.heel_deg, result.gz_m, strict=True)]
    upright, warnings = result.upright, (*condition.notes(), *short_hull)
    displacement_t, km_m = condition.displacement_t, upright.km_m + condition.km_correction_m
    booklet = condition.loading.booklet
    own = hull_stability(condition, wave).gz_m if booklet and booklet.gz_m else result.gz_m
    own_levers = [None if gz is None else each for gz, each in zip(levers, own, strict=True)]
    hull = {"km_m": upright.km_m, "displacement_t": condition.mass_kg / 1000, "gz_m": own_levers}
    output.warn(warnings)
    if as_json:
        output.show_json(
            {
                **condition_document(condition),
                "wave": wave and asdict(wave),
                "volume_m3": upright.volume_m3,
                "displacement_t": displacement_t,
                "lcb_m": upright.lcb_m,
                "kb_m": upright.kb_m,
                "km_m": km_m,
                "gm_m": result.gm_m,
                "heel_deg": result.heel_deg,
                "gz_m": levers,
                "booklet": booklet and asdict(booklet),
                "hull": hull,
                "warnings": warnings,
            }
        )
        return
    figures = {
        "Volume": f"{upright.volume_m3:.0f} m³",
        "Displacement": f"{displacement_t:.0f} t",
        "LCB": f"{upright.lcb_m:.2f} m forward of the aft perpendicular",
        "KB": f"{upright.kb_m:.2f} m",
        "KM": f"{km_m:.2f} m",
        "KG": f"{condition.stated_kg_m:.2f} m",
        "GM": f"{result.gm_m:.2f} m",
    }
    if booklet and booklet.km_m:
        figures["KM"] += f" by the booklet; the hull's is {upright.km_m:.2f} m"
    if booklet and booklet.displacement_t:
        figures["Displacement"] += f" by the booklet; the hull's is {condition.mass_kg / 1000:.0f} t"
    water = "In calm water"
    if wave:
        water = f"On a wave {wave.height_m:g} m high and {wave.length_m:g} m long, crest at x = {wave.crest_x_m:g} m"
    columns = {"GZ [m]": levers}
    if booklet and booklet.gz_m:
        columns = {"GZ by the booklet [m]": levers, "Hull alone [m]": own_levers}
    rows = [
        (f"{heel:g}", *("unknown" if gz is None else f"{gz:.3f}" for gz in each))
        for heel, *each in zip(result.heel_deg, *columns.values(), strict=True)
    ]
    curve = output.table(("Heel [deg]", *columns), rows)
    output.show(describe_condition(condition), water, "", output.figures(figures), "", curve)


def _wave(
    condition: Condition, height_m: float | None, length_m: float | None, crest_x_m: float | None
) -> StillWave | None:
    from shipguide.ship.stability import StillWave

    if height_m is None:
        if length_m is not None or crest_x_m is not None:
            raise InputError("--wave-length and --crest-at describe a wave: give its --wave-height too")
        return None
    lpp_m = condition.ship.lpp_m
    return StillWave(height_m, lpp_m if length_m is None else length_m, lpp_m / 2 if crest_x_m is None else crest_x_m)


def _known_heel(condition: Condition, wave: StillWave | None) -> tuple[float, tuple[str, ...]]:
    """The heel [deg] up to which the hull's shape is known where it meets the water, and a warning if that is short."""
    try:
        condition.require_whole_hull()
    except InputError:
        if wave is not None and wave.height_m > 0:
            raise
        ship = condition.ship
        heel_deg = math.degrees(math.atan2(ship.hull.top_m - condition.loading.draught_m, ship.breadth_m / 2))
        return heel_deg, (f"The hull's sections stop short of the deck, so GZ is unknown beyond {heel_deg:.0f}°.",)
    return math.inf, ()
