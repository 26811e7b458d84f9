"""`shipguide download`."""

from datetime import UTC, datetime
from pathlib import Path

import click

from shipguide.base.errors import InputError
from shipguide.cli import options, output
from shipguide.cli.values import OUTPUT_FILE, Numbers

_AREA = Numbers("SOUTH,NORTH,WEST,EAST: four numbers such as 25,65,-80,0, with south and west negative", count=4)


@click.command()
@click.option("--area", type=_AREA, metavar="SOUTH,NORTH,WEST,EAST", help="In degrees, eastwards from WEST to EAST.")
@click.option(
    "--route", "route_file", type=click.Path(path_type=Path), metavar="FILE", help="Or a route's surroundings."
)
@click.option("--route-name", metavar="NAME", help="Which of a file's routes, by name or number.  [default: the first]")
@options.number("--around", "around_nm", "NM", "How far on each side of the route.  [default: 300]")
@options.number("--hours", "hours", "N", "How far ahead of the present, up to 360.", required=True)
@click.option(
    "--every", "every_h", type=int, default=3, metavar="HOURS", help="Between steps: 3, 6 or 12.  [default: 3]"
)
@click.option("--out", type=OUTPUT_FILE, metavar="FILE", help="The GRIB file. It is replaced only by a whole forecast.")
@click.option("--server", metavar="URL", help="A scheme and host in place of the setting's, which at first is NOAA's.")
@click.option("--size-only", is_flag=True, help="Show the size, and fetch nothing.")
@click.option("--saildocs", is_flag=True, help="Write the request to send by mail, and fetch nothing.")
@options.as_json
def download(
    area: tuple[float, float, float, float] | None,
    route_file: Path | None,
    route_name: str | None,
    around_nm: float | None,
    hours: float,
    every_h: int,
    out: Path | None,
    server: str | None,
    size_only: bool,
    saildocs: bool,
    as_json: bool,
) -> None:
    """Fetch NOAA's GFS-Wave forecast, with its wind sea, swells and wind, for an area or a route.

    It uses the internet. If it is interrupted, the same command goes on from the steps that came.
    """
    from shipguide.download.area import AROUND_NM, Area
    from shipguide.download.fetch import DownloadError
    from shipguide.download.fetch import download as fetch
    from shipguide.download.order import MAILBOX, Order, bytes_text, newest_cycle
    from shipguide.download.service import saved_service
    from shipguide.formats.routes import read_route
    from shipguide.formats.strict_json import iso_text
    from shipguide.sea.forecast import time_text

    if area is not None and route_file is None and around_nm is None:
        box = Area.of(*area)
    elif route_file is not None and area is None:
        route = read_route(route_file, route_name)
        box = Area.around(route, AROUND_NM if around_nm is None else around_nm)
    else:
        raise click.UsageError("Give either --area, or --route with or without --around.", click.get_current_context())
    order, now = Order(box, hours, every_h), datetime.now(UTC)
    document: dict[str, object] = {"area": vars(box), "saildocs": {"to": MAILBOX, "body": order.saildocs()}}
    if saildocs:
        output.tell(f"Mail this to {MAILBOX} as plain text, with any subject:")
        output.show_json(document) if as_json else output.show(order.saildocs())
        return
    service = saved_service().at(server)
    size = f"GFS-Wave for {box}: {order.size_text(service, now)}."
    if size_only:
        count = len(order.steps_h(newest_cycle(now), now))
        estimate = {**document, "issued": None, "steps": count, "bytes": count * order.step_bytes}
        output.show_json(estimate) if as_json else output.show(size)
        return
    if out is None:
        raise click.UsageError("Missing option '--out'.", click.get_current_context())
    if route_file is not None and out.resolve() == route_file.resolve():
        raise InputError(f"{out}: is the route, and would be overwritten; choose another name")
    output.tell(size)
    try:
        with output.long_progress("Downloading") as advance:
            for progress in fetch(order, service, out, now=now):
                advance(progress.share)
                if progress.is_retry:
                    output.tell(f"{progress.doing}.")
    except DownloadError as error:
        raise click.ClickException(str(error)) from error
    done = progress.result
    assert done is not None
    output.warn(done.warnings)
    if as_json:
        document |= {"issued": iso_text(done.issued), "steps": len(done.times), "bytes": done.size_bytes}
        document |= {"first": iso_text(done.times[0]), "last": iso_text(done.times[-1]), "file": str(out)}
        document |= {"resumed_steps": done.resumed_steps, "server": service.server, "warnings": done.warnings}
        output.show_json(document)
    else:
        steps = f"{len(done.times)}, from {time_text(done.times[0])} to {time_text(done.times[-1])}"
        file = f"{out}, {bytes_text(done.size_bytes)}"
        output.show(output.figures({"File": file, "Area": str(box), "Issued": time_text(done.issued), "Steps": steps}))
