"""`shipguide decay`."""

from pathlib import Path

import click

from shipguide.base.errors import InputError
from shipguide.cli import options, output


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--column", metavar="NAME", help="The roll's heading, or its number from 1.  [default: guessed]")
@click.option("--time-column", metavar="NAME", help="Likewise for the time.")
@click.option("--radians/--degrees", default=None, help="The roll's unit.  [default: as the heading says]")
@options.number("--scale", "scale", "S", "For a model test: the ship's length over the model's.  [default: 1]")
@options.number("--rate", "rate_hz", "HZ", "Samples per second, if there is no time column.")
@click.option("--save", "ship_name", metavar="SHIP", help="Write the period and the damping into this ship's file.")
@click.option("--loading", metavar="NAME", help="The loading that they are saved to, if there are several.")
@options.as_json
def decay(
    file: Path,
    column: str | None,
    time_column: str | None,
    radians: bool | None,
    scale: float | None,
    rate_hz: float | None,
    ship_name: str | None,
    loading: str | None,
    as_json: bool,
) -> None:
    """Roll period and damping from a roll-decay record.

    FILE is CSV, xlsx or columns of text. The free decay is found in it, and a steady list is taken off.
    """
    from shipguide.formats.records.decay_record import read_decay

    if loading is not None and ship_name is None:
        raise InputError("--loading says where the result is saved: give --save SHIP too")
    scale = 1.0 if scale is None else scale
    test = read_decay(file, column, radians=radians, scale=scale, rate_hz=rate_hz, time_column=time_column)
    found = test.decay
    output.warn(test.warnings)
    saved = None if ship_name is None else _save(ship_name, loading, test.loading_keys())
    start_s, end_s = float(found.time_s[0]), float(found.time_s[-1])
    if as_json:
        figures = {name: value for name, value in vars(found).items() if isinstance(value, float)}
        rest = {"start_s": start_s, "end_s": end_s, "scale": scale, "saved_to": saved, "warnings": test.warnings}
        output.show_json(figures | rest)
        return
    first, last = found.first_amplitude_deg, found.last_amplitude_deg
    lines = {
        "Free decay": f"{start_s:.1f} to {end_s:.1f} s: {found.cycles:g} rolls, from {first:.1f}° to {last:.1f}°",
        "Steady list": f"{found.offset_deg:.2f}°, taken off",
        "Roll period": f"{found.roll_period_s:.2f} s" + f" at full scale (1:{scale:g})" * (scale != 1),
        "At small roll": f"{found.small_roll_period_s:.2f} s",
        "Linear damping": f"{found.linear_damping:.4f} of critical",
        "Quadratic damping": f"{found.quadratic_damping:.3f} per radian",
        "Together": ", ".join(f"{100 * found.damping_at(at):.2f} % of critical at {at:.1f}°" for at in (first, last)),
        "Misfit": f"{found.misfit_deg:.3f}° root mean square",
    }
    output.show(test.record.origin, "", output.figures(lines), *([f"\nSaved to {saved}."] if saved else []))


def _save(ship_name: str, loading: str | None, keys: dict[str, float | None]) -> str:
    from shipguide.store.ships import Draft, save

    draft = Draft.open(ship_name)
    ship = draft.ship()
    if loading is None and len(ship.loadings) > 1:
        names = ", ".join(each.name for each in ship.loadings)
        raise InputError(f"{ship_name}: say which loading the test was made in (--loading); it has {names}")
    return str(save(draft.with_keys(ship.loadings.index(ship.loading(loading)), keys)).path)
