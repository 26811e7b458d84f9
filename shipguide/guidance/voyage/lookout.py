"""The navigator of an outlook, who knows the speed that she is making but not whether she can keep it."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import replace

from shipguide.guidance.grounds import Reason, Withheld
from shipguide.guidance.routing.waters import ClosedArea, enters
from shipguide.guidance.voyage.navigator import Navigator
from shipguide.guidance.voyage.passage import WORST_FIRST, Step
from shipguide.guidance.voyage.route import Position
from shipguide.guidance.voyage.speed_loss import attainable_speed_kn
from shipguide.guidance.voyage.trespass import APPROACH_NM, is_in_port
from shipguide.sea.coast import crosses_coast

LOST_KN = 0.5  # a smaller loss of speed lies among the neighbours that are judged anyway

_COAST = Withheld(Reason.CROSSES_LAND, "This course meets the coast. Alter before then.")
_CLOSED = Withheld(Reason.CLOSED_AREA, "This course enters a closed area. Alter before then.")


class Lookout(Navigator):
    """Once she has left her present place, the worse governs of the stated speed and the one that she can hold."""

    def judged(self, step: Step) -> Step:
        stated = super().judged(step)
        if step.sea is None or step.is_stopped or not step.run_nm:
            return stated
        most_kn = round(attainable_speed_kn(self.rules.condition, step.sea, step.course_deg), 1)
        if most_kn >= step.speed_kn - LOST_KN:
            return stated
        return min(stated, super().judged(replace(step, speed_kn=most_kn)), key=_merit)


def within_waters(moments: Sequence[Step], closed: tuple[ClosedArea, ...]) -> list[Step]:
    """A steady course's moments, withheld from where it meets the coast or enters a closed area.

    The land at 1 km says nothing of the way out of a port.
    """
    found = list(moments)
    from_nm = APPROACH_NM if is_in_port((found[0].lat, found[0].lon)) else 0.0
    offshore = bisect_left(found, from_nm, key=lambda step: step.run_nm)
    for withheld, first in (
        (_COAST, offshore + _first_beyond(found[offshore:], crosses_coast)),
        (_CLOSED, _first_beyond(found, lambda track: bool(closed) and enters(closed, track))),
    ):
        found[first:] = (
            replace(step, withheld=step.withheld or withheld) if step.sea else step for step in found[first:]
        )
    return found


def _first_beyond(moments: Sequence[Step], trespasses: Callable[[list[Position]], bool]) -> int:
    """The index of the first moment that she cannot reach without a trespass, or the count if there is none."""

    def is_beyond(n: int) -> bool:
        return trespasses([(step.lat, step.lon) for step in (*moments[:n:4], moments[n])])

    if len(moments) < 2 or not is_beyond(len(moments) - 1):
        return len(moments)
    return bisect_left(range(len(moments)), True, lo=1, key=is_beyond)


def _merit(step: Step) -> tuple[int, bool, float]:
    return WORST_FIRST.index(step.verdict), not step.danger, step.max_hs_m or 0.0
