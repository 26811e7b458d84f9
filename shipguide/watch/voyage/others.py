"""The passages that stand beside the planned one: those kept to compare with, and a found route."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from functools import cache, partial
from typing import TYPE_CHECKING

from shipguide.guidance.question import Rules
from shipguide.guidance.voyage.plan import Plan, Voyage
from shipguide.store.voyage import Draft
from shipguide.watch.tasks import Run, Task, cause_of
from shipguide.watch.voyage import jobs
from shipguide.watch.voyage.jobs import MakeJudge, Orders, Waters
from shipguide.watch.voyage.state import Work
from shipguide.watch.voyage.under_way import NOW_LASTS

if TYPE_CHECKING:
    from shipguide.guidance.routing.planner import Routing, Searching

LETTERS = "ABC"  # a further one takes the place of the oldest


def has_lapsed(voyage: Voyage, now: datetime, leaves_now: bool = False) -> bool:
    """Whether the clock alone has made a result untrue."""
    return voyage.has_grown_old(now) or (leaves_now and abs(now - voyage.checked) > NOW_LASTS)


@dataclass(frozen=True, eq=False)
class Kept:
    """A passage with rules of its own. `voyage` is its result in `waters`, if it has been judged."""

    rules: Callable[[], Rules]  # for the worker to call
    plan: Plan
    voyage: Voyage | None = None
    waters: Waters | None = None


class Comparison:
    """All are judged in the forecast and the closed areas that are open now."""

    def __init__(self, make_judge: MakeJudge, run: Run, changed: Callable[[], None]) -> None:
        self._kept: dict[str, Kept] = {}
        self._tasks = {name: Task[Voyage](f"compared voyage {name}", run, changed) for name in LETTERS}
        self._jobs = {name: partial(jobs.passages, cache(make_judge)) for name in LETTERS}

    def add(self, kept: Kept) -> None:
        name = next((each for each in LETTERS if each not in self._kept), next(iter(self._kept), ""))
        self.drop(name)
        self._kept[name] = kept

    def drop(self, name: str) -> None:
        self._kept.pop(name, None)
        self._tasks[name].forget()

    def update(self, waters: Waters | None, now: datetime) -> dict[str, Voyage | str]:
        return {name: self._result(name, waters, now) for name in sorted(self._kept)}

    def _result(self, name: str, waters: Waters | None, now: datetime) -> Voyage | str:
        kept, task = self._kept[name], self._tasks[name]
        if kept.voyage and kept.waters == waters and not has_lapsed(kept.voyage, now):
            return kept.voyage
        self._kept[name] = Kept(kept.rules, kept.plan)
        if task.value and has_lapsed(task.value, now):
            task.forget()
        voyage = task.want(self._jobs[name], waters and (kept.rules, kept.plan, waters))
        return voyage or (
            f"NO RESULT: {cause_of(task.error)}" if task.error else "Checking…" if waters else "No forecast."
        )


class RouteSearch:
    """A found route goes only with what it was asked for. Other rules, forecasts and times have it judged again."""

    def __init__(self, make_judge: MakeJudge, run: Run, changed: Callable[[], None]) -> None:
        self._search: Task[Searching] = Task("route search", run, changed)
        self._again: Task[Routing] = Task("found route", run, changed)
        self._judges = cache(make_judge), cache(make_judge)
        self._asked: tuple[Rules, Waters, Orders, Draft] | None = None
        self._is_as_found, self._note = True, ""

    @property
    def work(self) -> Work | None:
        progress = self._search.value
        if not self._search.is_busy or (progress and progress.routing):
            return None
        return Work(round(100 * progress.share), progress.doing) if progress else Work()

    def start(self, rules: Rules, waters: Waters, orders: Orders, draft: Draft) -> None:
        self.end("")
        self._asked = rules, waters, orders, draft
        self._search.want(partial(jobs.searches, self._judges[0]), self._asked)

    def end(self, note: str) -> None:
        self._asked, self._is_as_found, self._note = None, True, note
        self._search.forget()
        self._again.forget()

    def update(
        self, rules: Rules | None, waters: Waters | None, orders: Orders | None, draft: Draft, now: datetime
    ) -> tuple[Routing | None, str]:
        """The found route, or else why there is none."""
        if self._asked and _wishes(orders, draft) != _wishes(*self._asked[2:]):
            self.end("An input changed, so the search was stopped." if self.work else "")
        routing = self._search.value.routing if self._search.value else None
        if routing and orders and self._asked:
            self._is_as_found &= (rules, waters, orders) == self._asked[:3] and not _has_lapsed(routing, now, orders)
            if not self._is_as_found:
                if self._again.value and _has_lapsed(self._again.value, now, orders):
                    self._again.forget()
                inputs = (routing, rules, waters, orders) if rules and waters else None
                routing = self._again.want(partial(jobs.routings, self._judges[1]), inputs)
                self._note = "The found route is kept, and has no verdict for these inputs yet."
        error = self._search.error or self._again.error
        return routing, "" if routing else f"NO ROUTE: {cause_of(error)}." if error else self._note


def _wishes(orders: Orders | None, draft: Draft) -> tuple[object, ...]:
    return orders and orders.as_entered, draft.closed, draft.arrival, draft.clearance, draft.polar_waters


def _has_lapsed(routing: Routing, now: datetime, orders: Orders) -> bool:
    voyages = filter(None, (routing.found, routing.planned, routing.later))
    return any(has_lapsed(each, now, orders.leaves_now) for each in voyages)
