"""The seas that she and her officers show, kept from one comparison to the next."""

from collections.abc import Callable, Generator, Sequence
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from shipguide.base.angles import turn_deg
from shipguide.formats.sea_json import restored_system, saved_system
from shipguide.guidance.question import Rules
from shipguide.guidance.witness.findings import ROLL_STANDS, Correction, Origin, with_rivals
from shipguide.live.following import is_beyond
from shipguide.live.motions import RecentMotions
from shipguide.live.record import KEPT_S, STEP_S
from shipguide.sea.waves import Sea
from shipguide.watch.entries import Steering
from shipguide.watch.heavy_rolls import STEADY
from shipguide.watch.tasks import Cancelled, Run, Task

if TYPE_CHECKING:
    from shipguide.guidance.judge import Judge

EVERY_S = 300.0
LEAST_S, LEAST_AFTER_HEAVY_S = 600.0, 120.0  # of record on one course and speed
RENEWED_AFTER = timedelta(minutes=50)  # before it begins to fade
ALIKE = (0.05, 0.5, 10.0)  # as a share of Hs, in seconds and in degrees
_MEASURED: tuple[Origin, ...] = ("heave and pitch", "roll")


class _Compared(NamedTuple):
    place: Steering
    by_motions: Sea | None
    by_roll: Sea | None
    is_unexplained: bool


class Corrections:
    """A correction goes when she no longer shows it on the course where she did. Anywhere else it only fades."""

    def __init__(self, run: Run, changed: Callable[[], None], judge: Callable[[], "Judge"]) -> None:
        self._task: Task[_Compared] = Task("shown sea", run, changed)
        self._judge = judge
        self.forget()

    def forget(self) -> None:
        self._task.forget()
        self._kept: dict[str, tuple[Correction, Steering | None]] = {}
        self._told: Sea | None = None
        self._taken: _Compared | None = None
        self.unexplained_s: float | None = None  # when she last rolled as no sea explains, while that stands

    @property
    def standing(self) -> tuple[Correction, ...]:
        return tuple(correction for correction, _ in self._kept.values())

    @property
    def error(self) -> Exception | None:
        return self._task.error

    def saved(self) -> list[list[Any]]:
        """An officer's sea is kept with the inputs."""
        return [
            [
                origin,
                *([*map(saved_system, sea.systems)] for sea in (each.told, each.shown)),
                each.time.timestamp(),
                place,
            ]
            for origin, (each, place) in self._kept.items()
            if place
        ]

    def restore(self, saved: Sequence[Sequence[Any]]) -> None:
        for origin, *seas, time_s, (course_deg, speed_kn) in saved:
            told, shown = (Sea(tuple(map(restored_system, each))) for each in seas)
            correction = Correction(
                _MEASURED[_MEASURED.index(origin)], told, shown, datetime.fromtimestamp(time_s, UTC)
            )
            self._kept[origin] = correction, (float(course_deg), float(speed_kn))

    def follow(self, now: datetime, told: Sea, observed: Sea | None, *, is_forecast: bool) -> None:
        """`told` is the forecast's sea if there is one. A forecast drifts and takes them along; a new sea does not."""
        before, self._told = self._told, told
        if self.unexplained_s and now.timestamp() - self.unexplained_s >= ROLL_STANDS.total_seconds():
            self.unexplained_s = None
        has_jumped = before and before.systems != told.systems and not (is_forecast and _is_alike(before, told))
        for origin, (correction, place) in list(self._kept.items()):
            shown = correction.applied_to(before or told, now)
            if shown is None or (origin == "observed" and (observed is None or has_jumped)):
                del self._kept[origin]
            elif has_jumped:
                self._kept[origin] = replace(correction, told=told, shown=shown), place
        known = self._kept.get("observed", (None,))[0]
        if observed and not (known and known.shown.systems == observed.systems and now - known.time < RENEWED_AFTER):
            self._kept["observed"] = Correction("observed", told, observed, now), None

    def compare(
        self,
        now: datetime,
        rules: Rules | None,
        sea: Sea | None,
        steering: Steering | None,
        held_s: float,
        motions: Callable[[], RecentMotions] | None,
        heavy_deg: float,
    ) -> None:
        """Set her motions against `sea`, every few minutes, and sooner after a heavier roll."""
        least_s = LEAST_AFTER_HEAVY_S if heavy_deg else LEAST_S
        if not (rules and sea and motions and steering and held_s >= least_s):
            self._task.want(_compared, None)
            return
        job = partial(_compared, self._judge, sea, motions, min(held_s, KEPT_S))
        entered = None if sea.validity and sea.validity.time else sea.systems
        found = self._task.want(job, (rules, steering), (held_s // EVERY_S, round(heavy_deg), entered))
        if found is None or found is self._taken or self._told is None:
            return
        self._taken, self.unexplained_s = found, now.timestamp() if found.is_unexplained else None
        for origin, shown in zip(_MEASURED, (found.by_motions, found.by_roll), strict=True):
            known, place = self._kept.get(origin, (None, None))
            is_lull = origin == "roll" and known and now - known.time < ROLL_STANDS  # resonance comes in bursts
            if shown and not (known and now - known.time < RENEWED_AFTER and _is_alike(known.shown, shown)):
                self._kept[origin] = Correction(origin, self._told, shown.alone(), now), found.place
            elif not (shown or is_lull) and place and not is_beyond(place, found.place, STEADY):
                del self._kept[origin]


def _is_alike(one: Sea, other: Sea) -> bool:
    mine, theirs = one.dominant, other.dominant
    apart = one.hs_m / other.hs_m - 1, mine.tp_s - theirs.tp_s, turn_deg(mine.from_deg, theirs.from_deg)
    return all(abs(each) <= most for each, most in zip(apart, ALIKE, strict=True))


def _compared(
    make_judge: Callable[[], "Judge"],
    sea: Sea,
    motions: Callable[[], RecentMotions],
    held_s: float,
    rules: Rules,
    place: Steering,
    cancelled: Cancelled,
) -> Generator[_Compared, None, None]:
    """She is compared only on her present course, and not as she settles on it."""
    from shipguide.guidance.shown_sea import shown_sea
    from shipguide.guidance.witness.excess_roll import excess_roll

    judge, sea = make_judge(), rules.as_judged(replace(sea, validity=None))
    roll, pitch, heave = (each[-round((held_s - 60.0) / STEP_S) :] for each in motions()[:3])
    by_motions = shown_sea(judge, rules, sea.alone(), *place, pitch, heave, STEP_S, cancelled)
    latest = roll[-round(LEAST_S / STEP_S) :]
    excess = excess_roll(judge, rules, with_rivals(sea, filter(None, [by_motions])), place, latest, STEP_S, cancelled)
    yield _Compared(place, by_motions, excess and excess.sea, bool(excess and excess.sea is None))
