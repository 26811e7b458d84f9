"""One passage judged at each of several GMs, and the GM that serves it best."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import NamedTuple

from shipguide.base.errors import InputError
from shipguide.guidance.ballast.intact import LeastGm, least_gm
from shipguide.guidance.ballast.options import GmRange, gm_range_m, gms_to_try_m, rules_at
from shipguide.guidance.grounds import Withheld
from shipguide.guidance.judge import Judge
from shipguide.guidance.question import Rules
from shipguide.guidance.rates.sources import Cancelled, Effort
from shipguide.guidance.voyage.passage import Passage
from shipguide.guidance.voyage.plan import Plan, Voyage, check_voyage, sailed_moments
from shipguide.sea.forecast import Forecast

# GMs serve equally if they differ by no more.
EQUAL_H, EQUAL_MARGIN_M = 0.5, 0.3
_SIMULATING = 0.7  # the share of the work on one GM


@dataclass(frozen=True, eq=False)
class Ballast:
    """What is known so far. Each voyage has the rules of its own GM."""

    rules: Rules  # of the present loading
    range_m: tuple[float, float]  # as it was asked for
    least: LeastGm
    gms_m: tuple[float, ...]  # all that are offered, rising
    left_out: tuple[tuple[float, str], ...] = ()  # GMs that she cannot have, and why
    present: Voyage | None = None  # whether or not it is among the options
    options: tuple[Voyage, ...] = ()  # by rising GM

    @property
    def is_finished(self) -> bool:
        return self.present is not None and len(self.options) == len(self.gms_m)

    @property
    def voyages(self) -> list[Voyage]:
        """The options and the present loading, by rising GM."""
        return sorted({*self.options, *filter(None, [self.present])}, key=gm_of)

    @property
    def withheld(self) -> Withheld | None:
        return next(filter(None, (each.passage.withheld for each in self.voyages)), None)

    @cached_property
    def best(self) -> Voyage | None:
        """None until all are judged, and where a verdict is withheld or nothing is known."""
        return best_of(self.options, self.rules.condition.gm_m) if self.is_finished and not self.withheld else None


class Trying(NamedTuple):
    """How far the study has come."""

    share: float
    doing: str
    ballast: Ballast


def gm_of(voyage: Voyage) -> float:
    return voyage.rules.condition.gm_m


def best_of(voyages: Sequence[Voyage], present_gm_m: float) -> Voyage | None:
    """The least danger, then the fewest hours to avoid, then the most margin until no step is marginal.

    Unknown hours count as danger. Of those that serve equally it is the smallest change; none never equals a little.
    """

    def lack_of_margin_m(passage: Passage) -> float:
        is_clear = not any(step.verdict in ("marginal", "avoid") for step in passage.moments)
        return -math.inf if is_clear else -(passage.least_margin_m or 0.0)

    measures: tuple[tuple[Callable[[Passage], float], float], ...] = (
        (lambda passage: passage.danger_h + passage.hours_judged(None), EQUAL_H),
        (lambda passage: passage.danger, 0.0),
        (lambda passage: passage.hours_judged(False) + passage.hours_judged(None), EQUAL_H),
        (lambda passage: bool(passage.unsafe), 0.0),
        (lack_of_margin_m, EQUAL_MARGIN_M),
    )
    left = [each for each in voyages if each.passage.least_margin_m is not None]
    for measure, equal in measures:
        least = min((measure(each.passage) for each in left), default=0.0)
        left = [each for each in left if measure(each.passage) <= least + equal]
    return min(left, key=lambda each: abs(gm_of(each) - present_gm_m), default=None)


def study_ballast(
    rules: Rules,
    plan: Plan,
    forecast: Forecast,
    judge: Judge,
    gm_range: GmRange = (None, None),
    cancelled: Cancelled = lambda: False,
    seed: int = 0,
) -> Iterator[Trying]:
    """The present loading first, and then ever farther from it. No remedies are looked for.

    A loading's own database answers where there is one. Raises `CancelledError` once `cancelled()` is true.
    """
    condition, plan = rules.condition, replace(plan, find_remedies=False, scan_h=plan.scan_h or 0.0)
    condition.require_no_slips()
    low_m, high_m = gm_range_m(condition, gm_range)
    judge.sources.simulator(condition, cancelled)  # which waits for the compiler, as all that follows must
    from shipguide.guidance.ballast.passage_rates import Draws, PassageDatabase

    least, offered, left_out = least_gm(condition), [], []
    for gm_m in gms_to_try_m(max(low_m, least.gm_m), high_m, condition.gm_m):
        try:
            offered.append(rules if gm_m == condition.gm_m else rules_at(rules, gm_m))
        except InputError as error:
            left_out.append((gm_m, str(error)))
    gms_m = tuple(sorted(each.condition.gm_m for each in offered))
    ballast = Ballast(rules, (low_m, high_m), least, gms_m, tuple(sorted(left_out)))
    draws = cache(lambda: Draws.around(rules, sailed_moments(rules, plan, forecast, judge, cancelled), seed))
    in_turn = [rules, *(each for each in offered if each is not rules)]
    for n, each in enumerate(in_turn):
        own, doing = judge, f"GM {each.condition.gm_m:.2f} m, {n + 1} of {len(in_turn)}"
        yield Trying(n / len(in_turn), doing, ballast)
        if not judge.is_prepared(each.condition) and (drawn := draws()):
            database = PassageDatabase(judge, each.condition, drawn, seed, Effort(cancelled))
            for share in database.simulate():
                yield Trying((n + _SIMULATING * share) / len(in_turn), doing, ballast)
            own = database.judge()
        for progress in check_voyage(each, plan, forecast, own, cancelled):
            yield Trying((n + _SIMULATING + (1 - _SIMULATING) * progress.share) / len(in_turn), doing, ballast)
        assert progress.voyage is not None
        options = (*ballast.options, *[progress.voyage] * any(each is other for other in offered))
        ballast = replace(
            ballast, present=ballast.present or progress.voyage, options=tuple(sorted(options, key=gm_of))
        )
    yield Trying(1.0, "", ballast)
