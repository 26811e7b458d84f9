"""The flags that take a sea from a forecast file."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from shipguide.base.errors import InputError
from shipguide.cli.values import NUMBER, Numbers

if TYPE_CHECKING:
    from shipguide.sea.forecast import Forecast, Reading
    from shipguide.sea.waves import Sea

Function = Callable[..., None]

PLACE = Numbers("LAT,LON: two numbers such as 36.5,-73, with south and west negative", count=2)
FLAGS = {
    "at": "--at",
    "at_buoy": "--at-buoy",
    "time": "--time",
    "height": "--forecast-hs",
    "period": "--forecast-tp",
    "direction": "--forecast-from",
}


class Time(click.ParamType):
    """A date and time, in UTC unless it states its zone, or "now"."""

    name = "time"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> datetime:
        from shipguide.formats.forecasts.times import parse_time

        try:
            return datetime.now(UTC) if str(value).lower() == "now" else parse_time(str(value))[0]
        except ValueError as error:
            self.fail(f"{error}.", param, ctx)


def getting_ready(context: click.Context, _: click.Parameter, paths: tuple[Path, ...]) -> tuple[Path, ...]:
    """The callback of a flag for forecast files. Their reader then starts while the ship is read."""
    if paths and not context.resilient_parsing:
        from shipguide.formats.forecasts import get_ready_for

        get_ready_for(paths[0])
    return paths


files = click.option(
    "--forecast",
    "forecasts",
    callback=getting_ready,
    type=click.Path(path_type=Path),
    metavar="FILE",
    multiple=True,
    help="Take the sea from a GRIB, NetCDF, spectrum or table. Repeat it for more steps, areas or quantities.",
)


def place_and_time(command: Function) -> Function:
    """Passed as `at` and `time`."""
    text = "The time in the forecast, such as 2026-03-14T06:00, in UTC.  [default: now]"
    command = click.option("--time", type=Time(), metavar="ISO", help=text)(command)
    return click.option("--at", type=PLACE, metavar="LAT,LON", help="Her position, for the forecast and the depth.")(
        command
    )


position = click.option(
    "--position",
    type=PLACE,
    metavar="LAT,LON",
    help="She is under way there: take the rest of the route, leaving at --depart or now.",
)

at_buoy = click.option(
    "--at-buoy",
    is_flag=True,
    default=None,
    help="She is, at --at, where the sea of a buoy's file that names no position was measured.",
)


def missing_figures(command: Function) -> Function:
    """Passed as `height`, `period` and `direction`."""
    return _missing("height", "M", "The height of the whole sea")(missing_period_and_direction(command))


def missing_period_and_direction(command: Function) -> Function:
    """Passed as `period` and `direction`, for `read_forecasts`."""
    command = _missing("direction", "DEG", "The direction that the waves come from")(command)
    return _missing("period", "S", "The peak period")(command)


def _missing(name: str, metavar: str, words: str) -> Callable[[Function], Function]:
    return click.option(FLAGS[name], name, type=NUMBER, metavar=metavar, help=f"{words}, if the forecast has none.")


def reading_of(forecast: Forecast, at: tuple[float, float] | None, time: datetime | None) -> Reading:
    """At the present by default. Of a file that does not reach it, the first step, in which nothing is judged."""
    if at is None and forecast.needs_position:
        raise InputError(f"{forecast.origin}: covers {forecast.area}; give a position with --at LAT,LON")
    reading = forecast.at(at[0], at[1], time) if at else forecast.at(time=time)
    if reading.withheld and len(forecast.times) > 1:
        return reading.noting("No --time is given and the file does not cover the present: its first step is shown.")
    return reading


def sea_of(
    paths: Sequence[Path],
    at: tuple[float, float] | None,
    time: datetime | None,
    height: float | None,
    period: float | None,
    direction: float | None,
    at_buoy: bool | None = None,
) -> Sea:
    from shipguide.formats.forecasts import read_forecasts

    reading = reading_of(read_forecasts(paths), at, time)
    for name, value in (("height", height), ("period", period), ("direction", direction)):
        if value is not None and name not in reading.missing:
            reading = reading.noting(f"{FLAGS[name]} is not used: the file has its own {name}.")
    reading = reading.completed(height, period, direction)
    if reading.missing:
        raise InputError(f"{reading.origin}: {reading.problem}; {how_to_complete(reading)}")
    return replace(reading, is_unplaced=reading.is_unplaced and not at_buoy).labelled_sea(datetime.now(UTC))


@contextmanager
def suggesting_figures() -> Iterator[None]:
    """A refusal in the block for want of a period or a direction says which flags give them."""
    from shipguide.guidance.voyage.passage import IncompleteSeaError

    try:
        yield
    except IncompleteSeaError as error:
        raise InputError(f"{error}; give what is missing with {FLAGS['period']} and {FLAGS['direction']}") from error


def how_to_complete(reading: Reading) -> str:
    return "give " + " and ".join(FLAGS[name] for name in reading.missing)
