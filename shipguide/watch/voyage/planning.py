"""From what is entered for a voyage, its files, the bridge's rules and the clock to the one state that is shown."""

import math
import time
from collections.abc import Callable, Generator
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from functools import cache, partial
from pathlib import Path
from typing import Any

from shipguide.base.constants import HOUR
from shipguide.base.errors import InputError
from shipguide.guidance.advice import Advice
from shipguide.guidance.grounds import OLD_SEA_S, Grounds, why_loading_is_old
from shipguide.guidance.question import Rules
from shipguide.guidance.routing.waters import ClosedArea
from shipguide.guidance.voyage import amending, wording
from shipguide.guidance.voyage.passage import IncompleteSeaError
from shipguide.guidance.voyage.plan import USUAL_SCAN_H, Progress, Voyage
from shipguide.guidance.voyage.remedies import Remedy
from shipguide.guidance.voyage.rest_of_route import with_astern
from shipguide.guidance.voyage.route import Route
from shipguide.sea.forecast import Forecast
from shipguide.ship.condition import Condition
from shipguide.store.voyage import Closed, Draft
from shipguide.watch.ages import Age
from shipguide.watch.entries import typed_number
from shipguide.watch.files import opened_forecast
from shipguide.watch.state import OwnShip, State
from shipguide.watch.tasks import Cancelled, Derived, FileStamps, Run, Task, cause_of, run_at_once
from shipguide.watch.voyage import jobs
from shipguide.watch.voyage.ballast import BallastSearch
from shipguide.watch.voyage.draft import DraftEditor
from shipguide.watch.voyage.jobs import MakeJudge, Opened, Orders, Waters
from shipguide.watch.voyage.others import Comparison, Kept, RouteSearch, has_lapsed
from shipguide.watch.voyage.state import VoyageState, Work
from shipguide.watch.voyage.under_way import UnderWay

_DAY_S = 24 * HOUR
_USUAL_SPEED_KN = 12.0


class Planning(Derived[VoyageState]):
    """Change it through `editor` and its methods, and call `update` as the clock runs. Use it from one thread.

    `on_state` hears each new `state`, and before that `on_entry` hears what in the draft has changed. While it
    `is_held`, a result goes with its inputs as ever, but no new check begins.
    """

    def __init__(
        self, make_judge: MakeJudge, run: Run = run_at_once, notify: Callable[[str], None] = lambda words: None
    ) -> None:
        super().__init__(VoyageState())
        self.is_held, self._notify = False, notify
        self.on_entry: Callable[[frozenset[str]], None] = lambda names: None
        self.editor = DraftEditor(self._entered, notify)
        self._route: Task[Opened] = Task("voyage route", run, self.update)
        self._forecast: Task[Forecast] = Task("voyage forecast", run, self.update)
        self._check: Task[Progress] = Task("passage check", run, self.update)
        self._polar: Task[Advice] = Task("voyage polar", run, self.update)
        self._areas: Task[list[Closed]] = Task("closed areas", run, self._close_areas)
        self._saving: Task[bool] = Task("voyage autosave", run, self._tell_unsaved)
        self._judge, self._polar_judge = cache(make_judge), cache(make_judge)
        self._comparison = Comparison(make_judge, run, self.update)
        self._search = RouteSearch(make_judge, run, self.update)
        self.ballast = BallastSearch(make_judge, run, self.update)
        self._rules: Rules | None = None
        self._grounds = Grounds()
        self._sea_age, self._restored_files = Age(lambda: time.time()), self.editor.draft.forecast_files
        self._timeless: FileStamps | None = None
        self._waters: Waters | None = None
        self._inputs: tuple[Rules, Waters, Orders] | None = None
        self._scanned: tuple[object, Voyage] | None = None
        self._looked_at: int | None = None
        self._own_ship: OwnShip | None = None
        self._under_way = UnderWay()
        self._has_begun = self._wants_scan = self._wants_whole = False

    def follow(self, bridge: State) -> None:
        """Judge by the bridge's rules and from its position, and not at all while its loading is old."""
        self._own_ship = bridge.own_ship
        age_s = bridge.grounds.loading_age_s
        age_s = age_s if math.isinf(age_s) else age_s // _DAY_S * _DAY_S
        grounds = Grounds(loading_age_s=age_s, has_called=bridge.grounds.has_called)
        self._rules, self._grounds = bridge.rules, grounds if why_loading_is_old(grounds) else Grounds()
        self.update()

    def start_from(self, *, her_position: bool) -> None:
        """From where she is if she is under way on the route, or else from its beginning."""
        self._wants_whole = not her_position
        if her_position:
            self.editor.amend(departure="")
        self.update()

    def edit(self, route: Route, **changes: Any) -> None:
        """Put it in the place of `state.route`, as `DraftEditor.amend` does. What she has sailed of that stays."""
        if (state := self.state).is_from_her_position and state.whole_route and state.route:
            route = with_astern(state.whole_route, state.route, route)
        self.editor.amend(edited=route, **changes)

    def save(self) -> None:
        """Store the draft in the background, if it is new."""
        self._saving.want(self._failures_to_save, (self.editor.draft,))

    def stop(self) -> None:
        """End the check. What has been found stays."""
        self._check.stop()
        self.update()

    def scan(self) -> None:
        """Try later departures whatever the verdict, and even by simulation."""
        self._wants_scan = True
        self._check.forget()
        self.update()

    def look_at(self, step: int | None) -> None:
        """Work out the polar of this step, or of none."""
        self._looked_at = step
        self.update()

    def apply(self, remedy: Remedy) -> None:
        if self.state.voyage is not None:
            self.edit(amending.remedied(self.state.voyage, remedy), speed="")

    def keep(self, voyage: Voyage) -> None:
        """One of those in `state`, to compare with."""
        if not any(isinstance(each, Voyage) and each.passage is voyage.passage for each in self.state.kept.values()):
            self._comparison.add(Kept(lambda: voyage.rules, voyage.plan, voyage, self._waters))
            self.update()

    def keep_with_loading(self, voyage: Voyage, index: int) -> None:
        ship = voyage.rules.condition.ship
        self._comparison.add(
            Kept(lambda: voyage.rules.with_condition(Condition(ship, ship.loadings[index])), voyage.plan)
        )
        self.update()

    def drop(self, letter: str) -> None:
        self._comparison.drop(letter)
        self.update()

    def close_box(self, south: float, north: float, west: float, east: float) -> None:
        try:
            corners = ClosedArea.box(south, north, west, east).corners
        except InputError as error:
            self._notify(f"NOT CLOSED: {error}.")
            return
        name = f"{wording.position(south, west)} to {wording.position(north, east)}"
        self.editor.amend(closed=(*self.editor.draft.closed, (name, corners)))

    def close_from(self, path: Path) -> None:
        self._areas.forget()
        self._areas.want(jobs.areas_in, (path,))

    def find_route(self) -> None:
        """Between the ends of the planned one."""
        draft, route = self.editor.draft, self.state.route
        whole = self.state.whole_route if self.state.is_from_her_position else None
        try:
            if route is None or not route.legs:
                raise InputError("open a route, or draw its two ends with New route")
            if self._waters is None:
                raise InputError("the forecast is not read" if draft.forecast_files else "open or download a forecast")
            if self._rules is None:
                raise InputError("complete the inputs on Bridge")
            self._search.start(self._rules, self._waters, Orders.of(route, draft, whole), draft)
        except InputError as error:
            self._search.end(f"NO ROUTE: {error}.")
        self.update()

    def cancel_search(self) -> None:
        self._search.end("The search was cancelled.")
        self.update()

    def use_found(self, found: Voyage) -> None:
        """It is judged anew, with the pilotage of the search. The planned route is kept to compare with."""
        if (routing := self.state.routing) is not None and routing.planned is not None:
            self.keep(routing.planned)
        route = replace(found.plan.route, name=amending.unmarked(found.plan.route.name))
        self.edit(route, departure="", speed="", pilotage=f"{found.plan.pilotage_nm:g}")

    def typed_speed_kn(self) -> float | None:
        """If it is one that she can sail by."""
        with suppress(InputError):
            return max(typed_number("the speed", self.editor.draft.speed) or 0.0, 0.0) or None
        return None

    def forecast_hours(self, route: Route) -> float:
        """How far from now a forecast for this route should reach: until two days after she arrives."""
        speed_kn, now = self.typed_speed_kn(), datetime.now(UTC)
        departure = route.departure or now
        with suppress(InputError):
            departure = Orders(route, None, None, self.editor.draft.departure.strip()).leaving(None)
        hours = sum(leg.wait_h + leg.length_nm / (speed_kn or leg.speed_kn or _USUAL_SPEED_KN) for leg in route.legs)
        return hours + route.last_stay_h + max(departure - now, timedelta()) / timedelta(hours=1) + USUAL_SCAN_H

    def _entered(self, names: frozenset[str]) -> None:
        self._wants_whole &= names.isdisjoint({"route_file", "route_number"})
        self.on_entry(names)
        self.update()

    def _state(self) -> VoyageState:
        draft, now, refusal, orders = self.editor.draft, datetime.now(UTC), None, None
        file = None if draft.edited or not draft.route_file else (draft.route_file, draft.route_number)
        opened = self._route.want(jobs.opened_route, file)
        whole, names = (draft.edited, (draft.edited.name,)) if draft.edited else opened or (None, ())
        rest = self._under_way.rest_of(whole, self._own_ship, now)
        route, files = whole if self._wants_whole or draft.departure.strip() else rest or whole, None
        try:
            orders = Orders.of(route, draft, None if route is whole else whole) if route else None
        except InputError as error:
            refusal = error
        try:
            period = typed_number("the assumed period", draft.period)
            files = draft.forecast_files, period, typed_number("the assumed direction", draft.direction)
        except InputError as error:
            refusal = error
        forecast = self._forecast.want(opened_forecast, files if draft.forecast_files else None)
        grounds = replace(self._grounds, sea_age_s=self._sea_age_s(draft, forecast))
        self._waters = waters = Waters(forecast, draft.closed, grounds) if forecast else None
        rules, is_route = self._rules, route and len(route.waypoints) > 1
        inputs = (rules, waters, orders) if rules and waters and orders and is_route else None
        progress = self._checked(inputs, now)
        voyage = progress.voyage if progress else None
        fault = (None if self.is_held else refusal) or self._route.error or self._forecast.error or self._check.error
        work = Work(round(100 * progress.share), progress.doing) if progress else Work()
        routing, search_message = self._search.update(rules, waters, orders, draft, now)
        return VoyageState(
            draft,
            route,
            names,
            forecast,
            voyage,
            self._message(draft, fault),
            fault,
            work if self._check.is_busy else None,
            self._scanned[1] if self._scanned else None,
            self._comparison.update(waters, now),
            routing,
            self._search.work,
            search_message,
            self._polar_of(voyage),
            now.replace(second=0, microsecond=0),
            whole,
            self._own_ship,
            rest is not None,
            self.ballast.update(rules, inputs, now),
        )

    def _sea_age_s(self, draft: Draft, forecast: Forecast | None) -> float:
        """In whole hours, of a forecast that states no time and is too old. Otherwise nothing.

        It counts from when its files were opened or saved anew, and after a restart from when they were saved.
        """
        if forecast is None or forecast.times:
            return 0.0
        if (stamps := FileStamps.of(draft.forecast_files)) != self._timeless:
            self._sea_age.renew()
            if self._timeless is None and draft.forecast_files is self._restored_files:
                with suppress(OSError):
                    self._sea_age.dated_s = max(path.stat().st_mtime for path in draft.forecast_files)
            self._timeless = stamps
        age_s = self._sea_age.seconds()
        return 0.0 if age_s <= OLD_SEA_S else age_s if math.isinf(age_s) else age_s // HOUR * HOUR + 1

    def _checked(self, inputs: tuple[Rules, Waters, Orders] | None, now: datetime) -> Progress | None:
        voyage = self._check.value.voyage if self._check.value else None
        leaves_now = bool(inputs and inputs[2].leaves_now and not self._check.is_busy)
        if inputs != self._inputs or (voyage and has_lapsed(voyage, now, leaves_now)):
            self._inputs, self._has_begun, self._wants_scan = inputs, False, False
            self._check.forget()
        any_departure = inputs and (*inputs[:2], inputs[2]._replace(departure=""))
        if self._scanned and (self._scanned[0] != any_departure or has_lapsed(self._scanned[1], now, leaves_now)):
            self._scanned = None
        if inputs is None or (self.is_held and not self._has_begun):
            return None
        self._has_begun, scanned = True, self._scanned[1].departures if self._scanned else ()
        is_scanned = inputs[2].departure in (wording.as_typed(each.departure) for each in scanned)
        scan_h = USUAL_SCAN_H if self._wants_scan else 0.0 if is_scanned else None
        scan_h = 0.0 if inputs[2].whole else scan_h  # she cannot put off her departure from the open sea
        progress = self._check.want(partial(jobs.checks, self._judge, scan_h), inputs)
        if progress and progress.voyage and progress.voyage.departures:
            self._scanned = any_departure, progress.voyage
        return progress

    def _polar_of(self, voyage: Voyage | None) -> Advice | str:
        steps = voyage.passage.steps[self._looked_at :] if voyage and self._looked_at is not None else ()
        inputs = (voyage.rules, steps[0]) if voyage and steps and steps[0].sea else None
        advice = self._polar.want(partial(jobs.polars, self._polar_judge), inputs)
        return advice or (f"No polar: {cause_of(self._polar.error)}" if self._polar.error else "")

    def _message(self, draft: Draft, fault: Exception | None) -> str:
        if fault:
            return cause_of(fault) + ". Enter what to assume, above." * isinstance(fault, IncompleteSeaError)
        if not (draft.route_file or draft.edited):
            return "Open a route, drop its file here or draw one with New route. Or try the example."
        if draft.edited and len(draft.edited.waypoints) < 2:
            return "Click the departure on the chart, and then each waypoint. The two ends are enough to find a route."
        if not draft.forecast_files:
            return "Open a forecast, or download one for the route's surroundings."
        if self._rules is None:
            return "Complete the inputs on Bridge."
        is_stopped = self._has_begun and not self._check.is_busy
        return "The check was stopped. Change an input to start it again." if is_stopped else "Checking…"

    def _close_areas(self) -> None:
        if self._areas.error:
            self._notify(f"NOT CLOSED: {cause_of(self._areas.error)}.")
        elif self._areas.value and not self._areas.is_busy:
            self.editor.amend(closed=(*self.editor.draft.closed, *self._areas.value))

    def _failures_to_save(self, draft: Draft, cancelled: Cancelled) -> Generator[bool, None, None]:
        yield not self.editor.write()

    def _tell_unsaved(self) -> None:
        if self._saving.value and not self._saving.is_busy:
            self._notify("The voyage cannot be saved for the next start.")
