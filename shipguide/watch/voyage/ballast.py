"""The study of ballast for the voyage on the chart."""

from collections.abc import Callable, Generator
from datetime import datetime
from functools import partial

from shipguide.base.errors import InputError
from shipguide.guidance.ballast.options import GmRange, gm_range_m
from shipguide.guidance.ballast.study import Trying, study_ballast
from shipguide.guidance.question import Rules
from shipguide.watch.entries import typed_number
from shipguide.watch.tasks import Cancelled, Run, Task, cause_of
from shipguide.watch.voyage.jobs import MakeJudge, Orders, Waters, plan_of
from shipguide.watch.voyage.others import has_lapsed
from shipguide.watch.voyage.state import BallastState, Work

Inputs = tuple[Rules, Waters, Orders]


class BallastSearch:
    """It takes a minute or two, so it begins only when asked. Its results go as soon as any input changes."""

    def __init__(self, make_judge: MakeJudge, run: Run, changed: Callable[[], None]) -> None:
        self._task: Task[Trying] = Task("ballast", run, changed)
        self._make_judge, self._changed = make_judge, changed
        self._inputs: Inputs | None = None
        self._asked: Inputs | None = None
        self._typed, self._note = ("", ""), ""

    def enter_range(self, low: str, high: str) -> None:
        """As it is typed. An empty end is the usual one."""
        if (low.strip(), high.strip()) != self._typed:
            self._typed = low.strip(), high.strip()
            self._end("")
            self._changed()

    def start(self) -> None:
        self._end("")
        try:
            if self._inputs is None:
                raise InputError("first complete the route, the forecast, and the inputs on Bridge")
            gm_range = typed_number("the lowest GM", self._typed[0]), typed_number("the highest GM", self._typed[1])
        except InputError as error:
            self._note = f"NO RESULT: {error}."
        else:
            self._asked = self._inputs
            self._task.want(partial(_studies, self._make_judge), (*self._asked, gm_range))
        self._changed()

    def cancel(self) -> None:
        """The GMs that have been judged stay."""
        self._task.stop()
        self._note = "Cancelled before all GMs were judged, so none is called best."
        self._changed()

    def update(self, rules: Rules | None, inputs: Inputs | None, now: datetime) -> BallastState:
        self._inputs, trying = inputs, self._task.value
        if self._asked and inputs != self._asked:
            self._end("An input has changed, or she has sailed on. Try the GMs again.")
        elif (
            self._asked
            and trying
            and any(has_lapsed(each, now, self._asked[2].leaves_now) for each in trying.ballast.voyages)
        ):
            self._end("The results have grown old. Try the GMs again.")
        trying, error = self._task.value, self._task.error
        work = Work(round(100 * trying.share), trying.doing) if trying else Work()
        return BallastState(
            trying.ballast if trying else None,
            work if self._task.is_busy and not (trying and trying.ballast.is_finished) else None,
            f"NO RESULT: {cause_of(error)}." if error else self._note,
            gm_range_m(rules.condition) if rules else None,
        )

    def _end(self, note: str) -> None:
        self._asked, self._note = None, note
        self._task.forget()


def _studies(
    judge: MakeJudge, rules: Rules, waters: Waters, orders: Orders, gm_range: GmRange, cancelled: Cancelled
) -> Generator[Trying, None, None]:
    yield from study_ballast(rules, plan_of(waters, orders), waters.forecast, judge(), gm_range, cancelled)
