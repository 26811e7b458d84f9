"""`shipguide listen`."""

from __future__ import annotations

import math
import time
from contextlib import suppress
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

import click

from shipguide.base.errors import InputError, require_range
from shipguide.cli import options, output

if TYPE_CHECKING:
    from shipguide.guidance.standard import Limits
    from shipguide.live.alerts import Event
    from shipguide.sea.waves import Sea
    from shipguide.ship.condition import Condition
    from shipguide.watch.bridge import Bridge
    from shipguide.watch.listening import Listening

TICK_S = 0.1
MAX_KEPT = 10_000  # alerts, and changes of the verdict
LONGEST_S = 1e8


@click.command(epilog=options.SHIP_HELP)
@options.followed_sea
@options.condition
@click.option(
    "--nmea",
    "addresses",
    metavar="ADDRESS",
    required=True,
    multiple=True,
    help="udp:PORT, udp:HOST:PORT, tcp:HOST:PORT, serial:DEVICE[@BAUD], iec450:[GROUPS][@IP] or log:FILE[@PACE]. "
    "Repeat it for several feeds.",
)
@options.course_and_speed(required=False)
@options.limits
@options.r2()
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
    addresses: tuple[str, ...],
    course_deg: float | None,
    speed_kn: float | None,
    limits: Limits,
    r2: float | None,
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

    With a sea it also judges her course and speed, and tells her own period from the waves'. A forecast's sea follows
    her position and time. With an inclinometer alone, give --course and --speed.
    """
    from shipguide.api import Advisor
    from shipguide.formats.nmea.address import parse_feeds
    from shipguide.guidance.question import require_course_and_speed
    from shipguide.guidance.rates.ladder import limit_warnings
    from shipguide.guidance.standard import R2_RANGE
    from shipguide.live.period import contradiction
    from shipguide.live.sensors import QUANTITIES
    from shipguide.live.wording import counts_text, feed_warnings, link_text, senders_document, sensor_lines
    from shipguide.motion.vessel import Vessel
    from shipguide.sea.waves import DEPTH_RANGE_M
    from shipguide.watch.listening import Listening

    for flag, value in (("--seconds", seconds), ("--until-silent", silent_s)):
        if value is not None:
            require_range(flag, value, TICK_S, LONGEST_S, "s")
    place, flags = parse_feeds(*addresses), click.get_current_context().params
    limits = limits.within(condition)
    for name, value, (low, high) in (("--r2", r2, R2_RANGE), ("--depth", flags["depth_m"], DEPTH_RANGE_M)):
        if value is not None:
            require_range(name, value, low, high)
    loading_s = Vessel(condition).roll_period_s
    listening = Listening(lambda: Advisor(seed=seed), place, flags["time"])
    bridge, has_sea = listening.bridge, bool(sea or flags["forecasts"])
    bridge.roll_period_s = loading_s
    if course_deg is not None and speed_kn is not None:
        require_course_and_speed(condition, course_deg, speed_kn)
        bridge.sensors.steers = False
        bridge.steer(course_deg, speed_kn)
    elif course_deg is not None or speed_kn is not None:
        raise InputError("give both --course and --speed, or neither")
    _enter(bridge, condition, sea, flags)
    bridge.sensors.chosen = dict(
        zip(QUANTITIES, (heading_source, speed_source, position_source, roll_source), strict=True)
    )
    teller = _Teller(listening, has_sea)
    listening.connect(once=until_closed)
    receiver, monitor = bridge.sensors.receiver, bridge.sensors.monitor
    assert receiver is not None
    try:
        _watch(listening, seconds or math.inf, silent_s or math.inf)
    finally:
        receiver.close()
    listening.tick(is_last=True)
    teller.recorder.close()
    if receiver.trouble and not receiver.openings:
        raise InputError(receiver.trouble if place.kind == "log" else f"{place}: cannot be opened: {receiver.trouble}")
    state, alerts, readings = bridge.state, teller.alerts, bridge.sensors.readings
    period = bridge.sensors.period(state.sea)
    warnings = list(filter(None, [contradiction(period, loading_s, condition.gm_m)]))
    warnings += (*condition.unconfirmed_slips(), *limit_warnings(limits, condition))
    warnings += monitor.warnings() + feed_warnings(receiver, monitor) + receiver.never_opened
    warnings += state.sea.notes if state.sea else ()
    warnings += state.rules.standard.warnings if state.rules and has_sea else ()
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
    judged, cell = (state.advice.situation.sea, state.advice.present) if state.advice else (None, None)
    heading, speed = readings.heading.fresh, readings.speed.fresh
    document: dict[str, Any] = {
        "verdict": teller.verdicts[-1]["verdict"] if teller.verdicts else "unknown",
        "danger": bool(cell and cell.danger),
        "withheld": state.withheld.reason.value if state.withheld and has_sea else None,
        "verdicts": teller.verdicts,
        "shown": state.shown or None,
        "hs_in_use_m": judged and judged.hs_m,
        "alternatives": [asdict(each) for each in state.advice.alternatives] if state.advice else [],
        "least_bad": asdict(state.advice.least_bad) if state.advice and state.advice.least_bad else None,
        "sentences": receiver.reader.accepted,
        "rejected": receiver.reader.rejected,
        "heading_deg": heading and heading.deg,
        "speed_kn": speed and speed.kn,
        "speed_through_water": speed and speed.through_water,
        "roll_samples": monitor.roll_samples,
        "record_s": monitor.record_s,
        "largest_roll_deg": monitor.largest_roll_deg if monitor.roll_samples else None,
        "roll_limit_deg": monitor.limit_deg,
        "roll_limit_origin": limits.roll_origin,
        "wind_origin": judged and judged.wind_origin,
        "depth_m": judged and judged.depth_m,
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


def _enter(bridge: Bridge, condition: Condition, sea: Sea | None, flags: dict[str, Any]) -> None:
    """Put the flags to the bridge as an officer would enter them. Raises `InputError` if its forecast cannot serve."""
    from shipguide.watch.entries import TypedLoading, figure_text
    from shipguide.watch.forecast_feed import ForecastChoice

    is_changed = any(flags[name] is not None for name in ("draught_m", "trim_m", "gm_m", "roll_period_s"))
    bridge.loading.pick(flags["ship_name"], flags["loading"], TypedLoading.of(condition) if is_changed else None)
    if flags["confirm_loading"]:
        bridge.update()
        bridge.loading.confirmed = bridge.state.condition.seal if bridge.state.condition else None
    bridge.limits.type(
        roll="none" if flags["roll_deg"] == math.inf else figure_text(flags["roll_deg"]),
        acceleration=figure_text(flags["acceleration_g"]),
        max_hs=figure_text(flags["max_hs_m"]),
        max_wind=figure_text(flags["max_wind_kn"]),
        r2="" if flags["r2"] is None else repr(flags["r2"]),
    )
    bridge.depth.type(depth=figure_text(flags["depth_m"]))
    if sea and flags["at"] and not flags["forecasts"]:
        bridge.forecast.sense(flags["at"])  # the depth follows her from there
        bridge.give_sea(sea.with_depth(None))
    elif sea:
        bridge.give_sea(sea)
    elif flags["forecasts"]:
        choice = ForecastChoice(None, None, flags["period"], flags["direction"])
        bridge.choose_forecast(flags["forecasts"], flags["at"], choice)
        bridge.wind.type(**dict(zip(bridge.wind.NAMES, map(figure_text, flags["wind"] or ()), strict=False)))
    bridge.update()
    forecast = bridge.forecast.opened.value
    if (error := bridge.forecast.error) and (forecast is None or flags["at"] or not forecast.needs_position):
        raise error


class _Teller:
    """Tells and logs what happens. `alerts` are all but the doubts about the sensors, and `verdicts` the changes."""

    def __init__(self, listening: Listening, has_sea: bool) -> None:
        from shipguide.store.logbook import Logbook
        from shipguide.watch.record.recording import Recorder

        self._listening, self._has_sea, self._logbook, self._told = listening, has_sea, Logbook(), ""
        self.recorder = Recorder(listening.bridge, tell=lambda words: output.warn([words]), logs_advice=False)
        self.alerts: list[Event] = []
        self.verdicts: list[dict[str, Any]] = []
        listening.after_update, listening.bridge.sensors.on_event = self._review, self._tell

    def _tell(self, event: Event) -> None:
        from shipguide.live.alerts import DOUBT

        output.tell(f"{event.record_s:7.0f} s  {event.what.upper()}: {event.text}")
        if event.what == "alert" and event.kind != DOUBT and len(self.alerts) < MAX_KEPT:
            self.alerts.append(event)

    def _review(self) -> None:
        from shipguide.guidance import wording
        from shipguide.guidance.witness.wording import order

        bridge = self._listening.bridge
        self.recorder.update()
        while bridge.events:
            if not self._logbook.record_event(*bridge.events.popleft()):
                output.warn(filter(None, [self._logbook.problem]))
        state = bridge.state
        said = (wording.verdict(state.advice), state.shown, order(state.advice)) if state.advice else ()
        words = " ".join(filter(None, said)) or f"UNKNOWN {state.message}"
        if not self._has_sea or words == self._told or not (self._told or state.sensed or not state.is_sensed):
            return
        output.tell(words)
        self._told, verdict = (
            words,
            state.advice.present.verdict if state.advice and state.advice.present else "unknown",
        )
        if not self.verdicts or verdict != self.verdicts[-1]["verdict"]:
            self.verdicts[MAX_KEPT - 1 :] = []
            self.verdicts.append({"time_s": round(self._listening.elapsed_s(), 1), "verdict": verdict})


def _watch(listening: Listening, seconds: float, silent_s: float) -> None:
    """Keep the bridge going, and tell how the link is, until it is time to stop."""
    receiver, link, heard = listening.bridge.sensors.receiver, "", 0
    assert receiver is not None
    start_s, heard_s, is_over = time.monotonic(), math.inf, False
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
            listening.tick()
