"""`shipguide listen`."""

from __future__ import annotations

import math
import time
from contextlib import suppress
from typing import TYPE_CHECKING, Any

import click

from shipguide.base.errors import InputError, require_range
from shipguide.cli import options, output

if TYPE_CHECKING:
    from shipguide.formats.nmea.links import Receiver
    from shipguide.live.alerts import Event
    from shipguide.live.monitor import Monitor
    from shipguide.live.watchkeeper import Watchkeeper
    from shipguide.sea.waves import Sea
    from shipguide.ship.condition import Condition

TICK_S = 0.1
MAX_KEPT_ALERTS = 10_000
LONGEST_S = 1e8


@click.command(epilog=options.SHIP_HELP)
@options.optional_sea
@options.condition
@click.option(
    "--nmea",
    "address",
    metavar="ADDRESS",
    required=True,
    help="udp:PORT, udp:HOST:PORT, tcp:HOST:PORT, serial:DEVICE[@BAUD] or log:FILE[@PACE].",
)
@options.limits
@options.number("--seconds", "seconds", "S", "Stop after so long.  [default: at Ctrl+C, or at the end of a log]")
@options.number("--until-silent", "silent_s", "S", "Stop once a feed that was heard has been silent for so long.")
@click.option("--until-closed", is_flag=True, help="Stop when the connection ends, and do not open it again.")
@click.option("--heading-source", default="", metavar="NAME", help="Take the heading from this alone, such as HEHDT.")
@click.option("--speed-source", default="", metavar="NAME", help="Take the speed from this alone, such as VDVBW.")
@click.option("--position-source", default="", metavar="NAME", help="Take the position from this alone.")
@click.option(
    "--roll-source", default="", metavar="NAME", help="Prefer this roll, such as YXXDR:ROLL. The alarms heed all."
)
@options.seed
@options.as_json
def listen(
    condition: Condition,
    sea: Sea | None,
    address: str,
    roll_limit_deg: float | None,
    acceleration_limit_g: float | None,
    seconds: float | None,
    silent_s: float | None,
    until_closed: bool,
    seed: int,
    as_json: bool,
    heading_source: str = "",
    speed_source: str = "",
    position_source: str = "",
    roll_source: str = "",
) -> None:
    """Watch NMEA sensors: raise the alerts, and measure the roll period.

    With a sea it also judges her course and speed, and tells her own period from the waves'.
    """
    from shipguide.api import Advisor
    from shipguide.formats.nmea.address import parse_address
    from shipguide.formats.nmea.links import Receiver
    from shipguide.guidance.advice import Situation
    from shipguide.guidance.rates.ladder import limit_warnings
    from shipguide.guidance.standard import Limits
    from shipguide.live.monitor import Monitor
    from shipguide.live.period import contradiction
    from shipguide.live.roll_watch import roll_limit_deg as limit_of
    from shipguide.live.sensors import QUANTITIES
    from shipguide.live.watchkeeper import Watchkeeper
    from shipguide.live.wording import counts_text, feed_warnings, link_text, senders_document, sensor_lines
    from shipguide.motion.vessel import Vessel
    from shipguide.store.standards import standard_of

    for flag, value in (("--seconds", seconds), ("--until-silent", silent_s)):
        if value is not None:
            require_range(flag, value, TICK_S, LONGEST_S, "s")
    place, limits = parse_address(address), Limits.of(condition.loading, roll_limit_deg, acceleration_limit_g)
    limits = limits.within(condition)
    loading_s, advisor = Vessel(condition).roll_period_s, Advisor(seed=seed)
    monitor = Monitor(limit_deg=limit_of(condition, limits, loading_s))
    for quantity, name in zip(QUANTITIES, (heading_source, speed_source, position_source, roll_source), strict=True):
        monitor.choose(quantity, name)
    situation = Situation(condition, sea, limits, standard=standard_of(condition.ship)) if sea else None
    keeper = Watchkeeper(monitor, situation, lambda asked: list(advisor.answers(asked))[-1])
    receiver = Receiver(place, monitor.take, once=until_closed).start()
    try:
        alerts = _watch(receiver, monitor, keeper, seconds or math.inf, silent_s or math.inf)
    finally:
        receiver.close()
    if receiver.trouble and not receiver.openings:
        raise InputError(receiver.trouble if place.kind == "log" else f"{place}: cannot be opened: {receiver.trouble}")
    period, readings = keeper.period(), keeper.readings
    warnings = list(filter(None, [contradiction(period, loading_s, condition.gm_m)]))
    warnings += (*condition.unconfirmed_slips(), *limit_warnings(limits, condition))
    warnings += monitor.warnings() + feed_warnings(receiver, monitor)
    warnings += situation.sea.notes + situation.standard.warnings if situation else ()
    output.warn(warnings)
    if not as_json:
        passed = "not passed" if monitor.limit_passed_s is None else f"first passed at {monitor.limit_passed_s:.0f} s"
        roll = f"Largest roll {monitor.largest_roll_deg:.1f}°; the limit of {monitor.limit_deg:.1f}° was {passed}."
        lines = [line.text for line in sensor_lines(readings).values()]
        lines += [f"Sources of {name}: {'; '.join(all_)}" for name, all_ in monitor.senders().items() if len(all_) > 1]
        lines += [f"Not used: {counts_text(unused)}"] if (unused := receiver.reader.unused) else []
        output.show(link_text(receiver), *lines, *([roll] if monitor.roll_samples else []), period.text)
        output.show(f"Alerts: {len(alerts)}", *(f"{each.record_s:7.0f} s  {each.text}" for each in alerts))
        return
    heading, speed = readings.heading.fresh, readings.speed.fresh
    document: dict[str, Any] = {
        "sentences": receiver.reader.accepted,
        "rejected": receiver.reader.rejected,
        "heading_deg": heading and heading.deg,
        "speed_kn": speed and speed.kn,
        "speed_through_water": speed and speed.through_water,
        "roll_samples": monitor.roll_samples,
        "record_s": monitor.record_s,
        "largest_roll_deg": monitor.largest_roll_deg if monitor.roll_samples else None,
        "roll_limit_deg": monitor.limit_deg,
        "limit_passed_s": monitor.limit_passed_s,
        "roll_period_s": period.period_s if period.confidence else None,
        "roll_period_uncertainty_s": period.uncertainty_s,
        "confidence": period.confidence,
        "finding": period.finding,
        "loading_roll_period_s": loading_s,
        "alerts": [{"kind": each.kind, "time_s": each.record_s, "text": each.text} for each in alerts],
        "sources": senders_document(monitor.senders(), **{name: getattr(readings, name).last for name in QUANTITIES}),
        "unused": receiver.reader.unused,
    }
    output.show_json(document | {"warnings": warnings})


def _watch(receiver: Receiver, monitor: Monitor, keeper: Watchkeeper, seconds: float, silent_s: float) -> list[Event]:
    """Tell and log what happens until it is time to stop. Returns the alerts, but for doubts about the sensors."""
    from shipguide.live.alerts import DOUBT
    from shipguide.store.logbook import Logbook

    logbook, alerts, link, heard = Logbook(), list["Event"](), "", 0
    start_s, heard_s, is_over = time.monotonic(), math.inf, False
    replay = "Replay: " if receiver.address.kind == "log" else ""
    with suppress(KeyboardInterrupt):
        while not is_over:
            is_over, now_s = receiver.ended.wait(TICK_S), time.monotonic()
            if receiver.reader.accepted != heard:
                heard, heard_s = receiver.reader.accepted, now_s
            is_over |= now_s - start_s >= seconds or now_s - heard_s >= silent_s
            port = f" (port {receiver.port})" if receiver.port else ""
            state = f"Listening to {receiver.address}{port}" if receiver.is_open else receiver.trouble
            if state and state != link and not receiver.ended.is_set():
                output.tell(state if receiver.is_open else f"{receiver.address}: {state}. Trying again.")
                link = state
            if verdict := keeper.tick():
                output.tell(verdict)
            for event in monitor.take_events():
                output.tell(f"{event.record_s:7.0f} s  {event.what.upper()}: {event.text}")
                if not logbook.record_event(event.what, replay + event.text):
                    output.warn(filter(None, [logbook.problem]))
                if event.what == "alert" and event.kind != DOUBT and len(alerts) < MAX_KEPT_ALERTS:
                    alerts.append(event)
    return alerts
