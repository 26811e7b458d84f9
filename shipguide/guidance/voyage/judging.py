"""A moment's verdict from its cells, and which of a passage's moments need a verdict of their own."""

import cmath
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice, pairwise

from shipguide.base.angles import turn_deg
from shipguide.base.frozen import copied
from shipguide.guidance.advice import Cell, Verdicts, withheld_cell
from shipguide.guidance.question import COURSES_DEG, Places
from shipguide.guidance.voyage.passage import WORST_FIRST, Step
from shipguide.sea.waves import Sea

# A moment between two judged ones is passed over only if its sea stays under the maximum Hs of both, after that has
# been lowered by these shares (as logarithms).
_RESERVE = 0.15
_PER_PERIOD = 6.0  # for each share by which a period differs
_PER_DEGREE = 0.03
_PER_KNOT = 0.4
_PER_INVERSE_DEPTH = 40.0  # m
_PER_KNOT_OF_WIND = 0.02
MOST_AT_ONCE = 96  # spans

# It is told which moments will be judged next, and says whether hearing of many at once saves time.
Foresee = Callable[[Sequence[Step]], bool]


def places_of(step: Step, sea: Sea) -> Places:
    """A stopped ship may lie on any heading: those of the polar, and the four that are square to the sea."""
    if not step.is_stopped:
        return [(step.course_deg, step.speed_kn)]
    square = (round(sea.dominant.from_deg + turn, 1) % 360 for turn in (0, 90, 180, 270))
    return [(heading, 0.0) for heading in dict.fromkeys((*COURSES_DEG, *square))]


def with_verdicts(step: Step, found: Verdicts) -> Step:
    """The worst cell governs, as far as the step's grounds hold."""
    cells = [withheld_cell(each, step.withheld) for each in found.cells]
    cell = min(cells, key=_merit)
    step = copied(step, cell=cell, source=found.source, notes=step.notes + found.warnings)
    if step.is_stopped:
        good = tuple(each.course_deg for each in cells[: len(COURSES_DEG)] if each.acceptable)
        step = copied(step, course_deg=cell.course_deg, acceptable_headings_deg=good)
    if cell.acceptable is None and step.withheld:
        return copied(step, unknown_kind=step.withheld.reason.value, unknown_reason=step.withheld.text)
    if cell.acceptable is None:
        return copied(step, unknown_kind="no result", unknown_reason="this sea lies outside the model's range")
    return step


def judged_moments(
    moments: Iterable[Step], judged: Callable[[Step], Step], foresee: Foresee = lambda steps: False
) -> Iterator[Step]:
    """In order, without those that lie well within the verdicts on both sides of them.

    A span between two moments that must be judged is halved until its ends vouch for it. While `foresee` says that
    it gains by it, ever more spans are taken at once. Little is sailed or judged beyond what the caller takes.
    """
    spans, open_spans, at_once = _spans(moments), list[_Span](), 1
    yield (last := judged(next(spans)[0]))
    while True:
        wanted = [span for span in open_spans if not span.is_settled][:at_once]
        new = [_Span(each[:-1], each[-1]) for each in islice(spans, at_once - len(wanted))]
        if not (wanted := wanted + new):
            return
        gains = foresee([span.next_moment for span in wanted])
        halves = {span: span.halved(judged(span.next_moment)) for span in wanted}
        open_spans = [each for span in open_spans + new for each in halves.get(span, (span,))]
        before = last
        for span in open_spans:
            span.settle(before)
            before = span.end
        while open_spans and open_spans[0].is_settled:
            yield (last := open_spans.pop(0).end)
        at_once = min(2 * at_once, MOST_AT_ONCE) if gains else 1


@dataclass(eq=False)
class _Span:
    """The moments after a judged one, up to an `end` that is judged first."""

    inner: Sequence[Step]
    end: Step
    is_end_judged: bool = False
    is_settled: bool = False  # none of the inner moments needs a verdict
    _is_new: bool = True

    @property
    def next_moment(self) -> Step:
        return self.inner[len(self.inner) // 2] if self.is_end_judged else self.end

    def halved(self, judged: Step) -> tuple["_Span", ...]:
        """What it becomes with the verdict of its next moment."""
        if not self.is_end_judged:
            return (_Span(self.inner, judged, True),)
        half = len(self.inner) // 2
        return _Span(self.inner[:half], judged, True), _Span(self.inner[half + 1 :], self.end, True)

    def settle(self, before: Step) -> None:
        if self._is_new:
            self.is_settled, self._is_new = _vouch_for_all(before, self.inner, self.end), False


def _spans(moments: Iterable[Step]) -> Iterator[list[Step]]:
    """Cut after each moment that must be judged. The first is one of those."""
    span, before = [], None
    for moment, after in pairwise(chain(moments, [None])):
        assert moment is not None
        span.append(moment)
        if (
            moment.is_always_judged
            or moment.is_listed
            or before is None
            or after is None
            or any(each.sea is None or each.withheld != moment.withheld for each in (before, moment, after))
        ):
            yield span
            span = []
        before = moment


def _merit(cell: Cell) -> tuple[int, bool, float]:
    return WORST_FIRST.index(cell.verdict), not cell.danger, cell.max_hs_m or 0.0


def _vouch_for_all(before: Step, moments: Sequence[Step], after: Step) -> bool:
    if before.acceptable is not after.acceptable:
        return not moments
    if (before.danger and after.danger) or (before.withheld and after.withheld):
        return True
    # The farthest moment is the likeliest to fail.
    return all(_vouches_for(before, each) for each in reversed(moments)) and all(
        _vouches_for(after, each) for each in moments
    )


def unlikeness(known: Step, moment: Step) -> float:
    """The most by which the maximum Hs of the one is taken to differ from the other's, as a logarithm."""
    return _changes(known, moment)[0]


def _changes(known: Step, moment: Step) -> tuple[float, float]:
    """Their `unlikeness`, and the most by which the height of a system grows, as a ratio."""
    pairs, period, veer, shoaling, wind, growth = _readings(known, moment), 0.0, 0.0, 0.0, 0.0, 0.0
    if not pairs or any(len(old.systems) != len(new.systems) for old, new in pairs):
        return math.inf, math.inf
    for old, new in pairs:
        shoaling = max(shoaling, abs(1 / (new.depth_m or math.inf) - 1 / (old.depth_m or math.inf)))
        wind = max(wind, abs(_wind_kn(new) - _wind_kn(old)))
        for was, now in zip(old.systems, new.systems, strict=True):
            period = max(period, abs(math.log(now.tp_s / was.tp_s)), abs(math.log(now.tz_s / was.tz_s)))
            veer, growth = max(veer, abs(turn_deg(was.from_deg, now.from_deg))), max(growth, now.hs_m / was.hs_m)
    turn = 0.0 if moment.is_stopped else abs(turn_deg(known.course_deg, moment.course_deg))
    loss = (
        _PER_INVERSE_DEPTH * shoaling
        + _PER_PERIOD * period
        + _PER_DEGREE * (veer + turn)
        + _PER_KNOT * abs(moment.speed_kn - known.speed_kn)
    )
    return loss + _PER_KNOT_OF_WIND * wind, growth


def _vouches_for(known: Step, moment: Step) -> bool:
    """Whether the moment is surely acceptable, as the known one is, or like it surely no danger."""
    if known.cell is None or known.sea is None or known.verdict not in ("acceptable", "avoid"):
        return False
    loss, growth = _changes(known, moment)
    bound_m = known.max_hs_m if known.acceptable else known.cell.danger_hs_m
    return growth * known.sea.hs_m <= (bound_m or 0.0) * math.exp(-_RESERVE - loss)


def _readings(one: Step, other: Step) -> list[tuple[Sea, Sea]]:
    """The two moments' seas, rivals and members, side by side. None at all if they do not match."""
    if one.sea is None or other.sea is None:
        return []
    old, new = ([sea, *sea.rivals, *filter(None, sea.members)] for sea in (one.sea, other.sea))
    return list(zip(old, new, strict=True)) if len(old) == len(new) else []


def _wind_kn(sea: Sea) -> complex:
    return cmath.rect(sea.wind.speed_kn, math.radians(sea.wind.from_deg)) if sea.wind else 0j
