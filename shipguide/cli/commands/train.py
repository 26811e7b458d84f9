"""`shipguide train`."""

from __future__ import annotations

import time
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from shipguide.base.errors import InputError, require_range
from shipguide.cli import options, output, window
from shipguide.cli.values import OUTPUT_FILE

if TYPE_CHECKING:
    from shipguide.formats.nmea.address import Address
    from shipguide.formats.scenario.run import Run
    from shipguide.training.debrief import Debrief

SPEED_UP_RANGE = (0.1, 10_000.0)
_PATIENCE_S = 10.0  # with a TCP listener that falls behind


@click.command(
    epilog="SCENARIO is a scenario file, a saved run (.json) to replay, or one of following-swell, hove-to, "
    "stiff-ship, crossing-seas and fair-forecast."
)
@click.argument("source", metavar="SCENARIO")
@click.option("--headless", is_flag=True, help="Sail it with no window, and print the debrief.")
@click.option("--orders", type=click.Path(path_type=Path), metavar="FILE", help="A table of minutes, course and speed.")
@click.option("--follow-advice", is_flag=True, help="Order whatever the guidance offers.")
@click.option("--no-advice", is_flag=True, help="Leave the guidance out, which is quicker.")
@click.option("--seed", type=click.IntRange(0, 2**31 - 1), metavar="N", help="Other waves than the scenario's.")
@options.number("--speed-up", "speed_up", "N", "Times real time.  [default: 1; headless with no NMEA, all it can]")
@click.option("--nmea-in", metavar="ADDRESS", help="Take heading and speed from udp:PORT, tcp:HOST:PORT or serial:DEV.")
@click.option("--nmea-out", metavar="ADDRESS", help="Send her sensors' readings to udp:PORT, or serve tcp:PORT.")
@click.option("--pdf", type=OUTPUT_FILE, metavar="FILE.pdf", help="Write the debrief.")
@click.option("--save", type=OUTPUT_FILE, metavar="FILE.json", help="Save the run, to replay it.")
@options.as_json
def train(
    source: str,
    headless: bool,
    orders: Path | None,
    follow_advice: bool,
    no_advice: bool,
    seed: int | None,
    speed_up: float | None,
    nmea_in: str | None,
    nmea_out: str | None,
    pdf: Path | None,
    save: Path | None,
    as_json: bool,
) -> None:
    """Sail a training scenario, in the window or headless.

    It is headless with no display, and with --json, --orders, --follow-advice, --no-advice, --pdf or --save.
    """
    from shipguide.formats.nmea.address import parse_address
    from shipguide.formats.scenario.orders import read_orders
    from shipguide.formats.scenario.run import SUFFIX, open_run

    if sum(map(bool, (orders, follow_advice, nmea_in))) > 1 or (follow_advice and no_advice):
        raise click.UsageError("Give one of --orders, --nmea-in and --follow-advice; the last needs the advice.")
    if speed_up is not None:
        require_range("--speed-up", speed_up, *SPEED_UP_RANGE)
    if save and save.suffix.lower() != SUFFIX:
        raise InputError(f"{save}: the name of a saved run must end in {SUFFIX}")
    links = (None if nmea_in is None else parse_address(nmea_in), None if nmea_out is None else parse_address(nmea_out))
    run = open_run(source)
    if run.sailed_s is not None and (orders or follow_advice or nmea_in or seed is not None):
        raise InputError(f"{source}: a saved run is replayed with its own seed and orders")
    if seed is not None:
        run = replace(run, scenario=replace(run.scenario, seed=seed))
    if orders:
        unread: list[str] = []
        run = replace(run, orders=tuple(read_orders(orders, run.scenario, unread)))
        output.warn(unread)
    if not any((headless, as_json, orders, follow_advice, no_advice, pdf, save)) and window.has_display():
        click.get_current_context().exit(
            window.open_window(lambda shown: shown.open_tab("Training").begin(run, speed_up or 1.0, *links))
        )
    if pdf:
        with window.loading_qt():
            from shipguide.gui.reports.debrief import save_debrief
    debrief = _sailed(run, links, speed_up or (1.0 if any(links) else None), follow_advice, no_advice, save)
    if pdf:
        save_debrief(debrief, pdf)
    _show(debrief, as_json)


def _sailed(
    run: Run,
    links: tuple[Address | None, Address | None],
    speed_up: float | None,
    follow_advice: bool,
    no_advice: bool,
    save: Path | None,
) -> Debrief:
    from shipguide.api import Advisor
    from shipguide.formats.scenario.run import Run, write_run
    from shipguide.guidance.saved_standard import standard_of
    from shipguide.live.sailing import sail
    from shipguide.live.simulator_link import SimulatorLink
    from shipguide.training.coach import Coach
    from shipguide.training.debrief import debrief_of
    from shipguide.training.exercise import Exercise
    from shipguide.watch.exercise_rolls import ExerciseRolls

    exercise, answers = Exercise(run.scenario, run.orders, None, run.changes, run.trainee), Advisor().answers
    coach = Coach(exercise, standard_of(run.scenario.condition.ship), ExerciseRolls(run.scenario))
    if any(links):  # compile now, or a listener would take the first silence for a dead link
        Exercise(run.scenario, vessel=exercise.vessel).advance_to(1)
    with closing(SimulatorLink(*links, _PATIENCE_S)) as link:
        if link.sender and links[1] and links[1].kind == "tcp":
            output.tell(f"Waiting for a listener on tcp:{links[1].place}:{link.sender.port}.")
            while not link.sender.clients():
                time.sleep(0.05)
        # Ctrl+C ends an exercise that runs by the clock, and the debrief covers what was sailed.
        with output.progress("Sailing") as advance, suppress(*([KeyboardInterrupt] if speed_up else [])):
            sail(
                exercise, coach, answers, follow_advice=follow_advice, speed_up=speed_up, link=link,
                until_s=run.sailed_s, on_progress=advance,
            )  # fmt: skip
        notes = run.differences(exercise) + link.warnings()
    if save:
        write_run(save, Run.of(exercise))
    if not no_advice:
        with output.progress("Judging", measured=False):
            coach.catch_up(answers)
    return debrief_of(exercise, coach, notes)


def _show(debrief: Debrief, as_json: bool) -> None:
    from shipguide.formats.results.scenario_json import debrief_document
    from shipguide.training import wording

    output.warn(debrief.warnings)
    if as_json:
        changes, untold = [vars(change) for change in debrief.changes], wording.untold(debrief)
        output.show_json(debrief_document(debrief) | {"trainee": debrief.trainee, "changes": changes, "untold": untold})
        return
    checks = {check.what: f"{check.result}: {wording.MARKS[check.met]}" for check in debrief.checks}
    output.show(f"{debrief.scenario.title}. {wording.outcome(debrief)}", "", output.figures(checks), "")
    output.show(output.figures(wording.figures(debrief)), "", *map("  ".join, wording.events(debrief)))
    if debrief.scenario.lesson:
        output.show("", debrief.scenario.lesson)
