"""The one judge. Every verdict on every face comes from here."""

import math
from collections import defaultdict, deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from functools import cache, partial
from itertools import accumulate, pairwise
from typing import Literal, TypeVar

import numpy as np

from shipguide.base.constants import Floats
from shipguide.base.errors import CancelledError, InputError
from shipguide.base.workers import parallel_map
from shipguide.guidance import edges, surf_riding
from shipguide.guidance.advice import Advice, Cell, Verdicts, withheld_cell, withhold
from shipguide.guidance.alternatives import find_alternatives, wants_alternatives
from shipguide.guidance.grounds import Grounds, Withheld, too_shallow_m, why_withheld
from shipguide.guidance.hazards import Figures, max_hs_by_row_m
from shipguide.guidance.many_seas import figures_in_seas, is_plain
from shipguide.guidance.question import COURSES_DEG, FINE_COURSES_DEG, Places, Rules, Situation
from shipguide.guidance.rates.ladder import LESS_DAMPING, limit_warnings
from shipguide.guidance.rates.precision import FINE, ON_BOARD
from shipguide.guidance.rates.resonance import every_knot, with_resonances
from shipguide.guidance.rates.response import Patched
from shipguide.guidance.rates.sources import Cancelled, Effort, Motions, RateSources, Stored
from shipguide.guidance.rates.wind_heel import wind_warnings_by_sea
from shipguide.guidance.risk_curves import RiskCurves
from shipguide.guidance.standard import TRUSTED_HS_M
from shipguide.guidance.variants import MEMBERS_SHARE, Variant, variants_of
from shipguide.motion.depth import modelled_depth_m
from shipguide.sea.mixture import Seas
from shipguide.sea.waves import Sea
from shipguide.ship.condition import Condition

# When a simulation confirms a database's verdict. "close" is within `CLOSE_SHARE` of the maximum Hs.
Confirm = Literal["never", "close", "always"]
CLOSE_SHARE = 0.15

_ALL_BUT_ALTERNATIVES = 0.99  # progress
_ROWS_AT_ONCE = 2048
_Item = TypeVar("_Item")


def last(items: Iterator[_Item]) -> _Item:
    """The final one of ever better results."""
    return deque(items, maxlen=1)[0]


def is_close(cell: Cell | None, sea: Sea) -> bool:
    """Whether a cell is so near its maximum Hs that the policy "close" confirms it."""
    return bool(cell and cell.max_hs_m is not None and abs(sea.hs_m - cell.max_hs_m) <= CLOSE_SHARE * cell.max_hs_m)


class Judge:
    """Answers from a database where one applies, and by simulation otherwise. Use it from one thread at a time.

    Its methods raise `CancelledError` soon after their `cancelled()` is true.
    """

    def __init__(self, sources: RateSources) -> None:
        self.sources = sources

    def verdicts(
        self,
        rules: Rules,
        sea: Sea,
        places: Places,
        *,
        neighbours: bool = True,
        confirm: Confirm = "never",
        rolling_share: float = 1.0,
        less_damping: bool = True,
        simulate: bool = False,
        cancelled: Cancelled = lambda: False,
    ) -> Verdicts:
        """The verdict on each course and speed.

        With `neighbours`, one is marginal if another within a knot or five degrees is not acceptable. `rolling_share`
        corrects a database's heights for rolling, by what a simulation found in a like case. `less_damping` adds that
        figure, which decides nothing and costs a fifth of the time.
        """
        effort, sea = replace(_effort(confirm, simulate, cancelled), is_sketch=not less_damping), rules.as_judged(sea)
        grid, ringed = ((), places) if neighbours else (places, ())
        found = last(self._verdicts(rules, sea, grid, ringed, effort, confirm, rolling_share))
        return _as_shown(rules, sea, found)

    def verdicts_in_seas(
        self, rules: Rules, cases: Sequence[tuple[Sea, Places]], cancelled: Cancelled = lambda: False
    ) -> list[Verdicts | None]:
        """What `verdicts` gives for each case without `less_damping`, several times sooner.

        None is left for `verdicts`: an ensemble, a spectrum, a heavy roll's zone, or what the database lacks.
        """
        rules.condition.require_no_slips()
        stored, by_rivals = self.sources.stored(rules.condition, None), defaultdict(list)
        found: dict[int, Verdicts | None] = {}
        for n, (sea, places) in enumerate(cases):
            if stored.any_sea is not None and is_plain(sea) and not rules.witness.rolls:
                by_rivals[len(sea.rivals)].append((n, rules.as_judged(sea), places))
        for group in by_rivals.values():
            numbers, seas, by_sea = zip(*group, strict=True)
            found.update(zip(numbers, _in_seas(rules, stored, seas, by_sea, Effort(cancelled)), strict=True))
        return [found.get(n) for n in range(len(cases))]

    def answers(
        self,
        situation: Situation,
        *,
        confirm: Confirm = "close",
        simulate: bool = False,
        cancelled: Cancelled = lambda: False,
    ) -> Iterator[Advice]:
        """Ever better advice on the whole polar, the last of it with a progress of 1.

        `confirm` is for the present course and the alternatives. With "always", a simulated polar is also refined.
        """
        effort, withheld = _effort(confirm, simulate, cancelled), _why_withheld(situation.rules, situation.sea)
        return (withhold(advice, withheld) for advice in self._answers(situation, effort, confirm))

    def max_hs_by_row_m(
        self,
        rules: Rules,
        seas: Seas,
        course_deg: Floats,
        speed_kn: Floats,
        wind_kn: Floats,
        wind_from_deg: Floats,
        cancelled: Cancelled = lambda: False,
    ) -> Floats:
        """The maximum Hs of many cases, each as it is given, from the loading's database. What it lacks is NaN.

        A measured roll period holds beside the loading's. Raises `InputError` if the loading is not prepared.
        """
        condition = rules.condition
        condition.require_no_slips()
        if (database := (stored := self.sources.stored(condition, None)).any_sea) is None:
            raise InputError(f"{condition.place}: is not prepared: {stored.note}. Run `shipguide database build`.")
        columns = np.array([course_deg, speed_kn, wind_kn, wind_from_deg], float)

        def some(rows: np.ndarray) -> Floats:
            if cancelled():
                raise CancelledError
            stretched = (database.with_period(each) for each in {1.0, rules.witness.period_share or 1.0})
            return np.min([max_hs_by_row_m(rules, each, seas[rows], *columns[:, rows]) for each in stretched], axis=0)

        heights, order = np.empty(len(speed_kn)), np.argsort(speed_kn, kind="stable")  # like speeds share their weights
        if len(order):
            parts = np.array_split(order, math.ceil(len(order) / _ROWS_AT_ONCE))
            heights[order] = np.concatenate(parallel_map(some, parts, self.sources.threads))
        return heights

    def expected_rolls_deg(
        self, rules: Rules, sea: Sea, place: tuple[float, float], heights_m: Floats, cancelled: Cancelled
    ) -> Floats:
        """The largest roll of three hours at each height of this sea, in the worst of its readings."""
        rolls = []
        for variant in variants_of(sea, False, rules.least_depth_m, rules.witness.period_share):
            motions = self.sources.motions(
                rules, variant.sea, *_arrays([place]), Effort(cancelled), variant.period_share
            )
            rates = last(motions).rates
            rolls.append([rates.three_hour_maximum("roll", each * variant.hs_m / sea.hs_m)[0] for each in heights_m])
        return np.max(rolls, axis=0)

    def is_prepared(self, condition: Condition) -> bool:
        """Whether a database answers for this loading."""
        return self.sources.stored(condition, None).any_sea is not None

    def risk_curves(self, advice: Advice, *, cancelled: Cancelled = lambda: False) -> RiskCurves:
        """r·f against Hs for the cells of an advice that this judge has just given."""
        situation = advice.situation
        own = _arrays(situation.present)  # the very places of the verdict, since float32 sums depend on their batch
        around = edges.around(*own, situation.condition.ship.service_speed_kn)
        beside = zip(around[0].ravel().tolist(), around[1].ravel().tolist(), strict=True)
        places = sorted({*((cell.course_deg, cell.speed_kn) for cell in advice.cells), *situation.present, *beside})
        motions = partial(self.sources.motions, situation.rules, situation.sea.alone())
        rates = last(motions(*_arrays(places), Effort(cancelled))).rates
        if advice.source == "database" and advice.present and advice.present.confirmed:
            simulated = last(motions(*_arrays(situation.present), _confirming(situation.rules, cancelled)))
            rates = Patched(rates, simulated.rates, np.array([places.index(situation.present[0])]))
        return RiskCurves.of(situation, places, rates)

    def _answers(self, situation: Situation, effort: Effort, confirm: Confirm) -> Iterator[Advice]:
        rules, sea, present = situation.rules, situation.sea, situation.present
        plain = replace(effort, precisions=(ON_BOARD,))

        def polar(courses: Sequence[float], speeds: Sequence[float], effort: Effort) -> Iterator[Advice]:
            grid = [(course, speed) for speed in speeds for course in courses]
            for found in self._verdicts(rules, sea, grid, present, effort):
                yield Advice(
                    *(situation, found.source, tuple(courses), tuple(speeds), found.cells[: len(grid)]),
                    present=found.cells[-1] if present else None,
                    warnings=sea.notes + found.warnings,
                    progress=found.progress,
                    source_note=found.source_note,
                    roll_period_s=found.roll_period_s,
                )

        def judged(confirm: Confirm, places: Places) -> tuple[Cell, ...]:
            return last(self._verdicts(rules, sea, (), places, plain, confirm)).cells if places else ()

        def with_alternatives(advice: Advice, confirm: Confirm = "never") -> Advice:
            alternatives, least_bad = find_alternatives(advice, partial(judged, confirm))
            return replace(advice, alternatives=alternatives, least_bad=least_bad)

        *quick, wanted = self._grids(situation, effort)
        for grid in quick:
            yield from (
                replace(each, progress=each.progress / 2) for each in polar(*grid, replace(plain, is_sketch=True))
            )
        is_first = True
        for advice in polar(*wanted, effort):
            if advice.progress >= 1.0 and advice.source != "database":
                if is_first and wants_alternatives(advice.present):
                    yield replace(advice, progress=_ALL_BUT_ALTERNATIVES)
                is_first, advice = False, self._with_less_damping(advice, effort.cancelled)
            yield (advice := with_alternatives(advice) if advice.progress >= 1.0 else advice)
        offered = (advice.present, *advice.alternatives, advice.least_bad)
        if advice.source == "database" and any(_is_to_confirm(cell, sea, confirm) for cell in offered):
            yield with_alternatives(replace(advice, present=judged(confirm, present)[0]), confirm)

    def _grids(self, situation: Situation, effort: Effort) -> list[tuple[Sequence[float], Sequence[float]]]:
        """The courses and speeds of the polar that is wanted, after those of any that is to be shown first."""
        condition = situation.condition
        if situation.polar == "standard":
            return [(COURSES_DEG, situation.speeds_kn)]
        condition.require_no_slips()
        stored_s = 0.0 if effort.simulate else self.sources.stored(condition, situation.sea.alone()).roll_period_s
        period_s = stored_s or self.sources.simulator(condition, effort.cancelled).model.vessel.roll_period_s
        depth_m = modelled_depth_m(condition, situation.sea.depth_m)
        coarse = (COURSES_DEG, with_resonances(situation.speeds_kn, period_s, depth_m))
        fine = (FINE_COURSES_DEG, with_resonances(every_knot(condition.ship.service_speed_kn), period_s, depth_m))
        return [fine] if situation.polar == "fine" else [coarse, fine] if stored_s else [coarse]

    def _with_less_damping(self, advice: Advice, cancelled: Cancelled) -> Advice:
        """A simulation gives the effect of less damping for the present course only."""
        situation, cell = advice.situation, advice.present
        if cell is None or cell.max_hs_m is None:
            return advice
        effort = Effort(cancelled, True, damping_share=LESS_DAMPING)
        (lower_m,) = last(self._figures(situation.rules, situation.sea, *_arrays(situation.present), effort))[
            0
        ].max_hs_m
        lower_m = None if math.isnan(lower_m) else min(float(lower_m), cell.max_hs_m)
        return replace(advice, present=replace(cell, max_hs_less_damping_m=lower_m))

    def _verdicts(
        self,
        rules: Rules,
        sea: Sea,
        grid: Places,
        ringed: Places,
        effort: Effort,
        confirm: Confirm = "never",
        rolling_share: float = 1.0,
    ) -> Iterator[Verdicts]:
        """The places of `grid` are one another's neighbours. Each of `ringed` has its own judged as well."""
        rules.condition.require_no_slips()
        courses, speeds = _arrays([*grid, *ringed])
        first, hs_m = len(grid), sea.hs_m
        everywhere, owners = _with_neighbours(rules, courses, speeds, first)
        for figures, motions in self._figures(rules, sea, *everywhere, effort):
            progress, share = min(each.progress for each in motions), None
            shown = next((each for each in motions if each.source != "database"), motions[0])
            if shown.source == "database" and rolling_share != 1:
                figures = figures.scaled(np.where(figures.columns["confirmed"], 1.0, rolling_share), "rolling")
            if confirm != "never" and progress >= 1.0:
                figures, share = self._confirmed(rules, sea, courses, speeds, figures, owners, confirm, effort)
            effort.heed()
            for roll in rules.witness.rolls:
                figures = figures.after(roll, hs_m, *everywhere)
            cells = _cells(rules, figures, np.full(len(owners), hs_m), courses, speeds, first, everywhere[1])
            effort.heed()
            note = shown.source_note if shown is motions[0] else "a sea that it may be lies outside the database"
            warnings = _warnings(rules, sea, cells, motions[0].warnings)
            yield Verdicts(cells, motions[0].roll_period_s, shown.source, note, warnings, progress, None, share)

    def _confirmed(
        self,
        rules: Rules,
        sea: Sea,
        courses: Floats,
        speeds: Floats,
        figures: Figures,
        owners: np.ndarray,
        confirm: Confirm,
        effort: Effort,
    ) -> tuple[Figures, float | None]:
        """The simulation governs a place. Its neighbours, and its less damped height, move by the same share.

        Otherwise the database's margin alone would hem her in. Also returns the least of those shares.
        """
        own = figures[: len(speeds)]
        reach = math.inf if confirm == "always" else CLOSE_SHARE
        with np.errstate(invalid="ignore"):
            is_wanted = (np.abs(sea.hs_m - own.max_hs_m) <= reach * (own.max_hs_m + 1e-9)) & ~own.columns["confirmed"]
        if not len(wanted := np.flatnonzero(is_wanted)):
            return figures, None
        confirming = _confirming(rules, effort.cancelled)
        simulated = last(self._figures(rules, sea, courses[wanted], speeds[wanted], confirming))[0]
        shares = np.ones(len(speeds))
        stored_m = np.maximum(own.columns["rolling_max_hs_m"][wanted], 0.01)
        shares[wanted] = np.nan_to_num(simulated.columns["rolling_max_hs_m"] / stored_m, nan=1.0)
        figures = figures.scaled(shares[owners], "rolling")
        simulated = simulated.changed(rolling_less_damped_m=figures.columns["rolling_less_damped_m"][wanted])
        return figures.patched(wanted, simulated), float(shares[wanted].min())

    def _figures(
        self, rules: Rules, sea: Sea, courses: Floats, speeds: Floats, effort: Effort
    ) -> Iterator[tuple[Figures, list[Motions]]]:
        """The worst of all variants. They advance together, and nothing comes until each has a first result."""
        variants = variants_of(sea, rules.may_be_off, rules.least_depth_m, rules.witness.period_share)
        sources = [self._variant(rules, sea.hs_m, each, courses, speeds, effort) for each in variants]
        found = [next(source) for source in sources]
        with_members = self._ensemble(rules, sea, courses, speeds, effort) if sea.members else lambda figures: figures
        while True:
            yield with_members(Figures.worst_of([figures for figures, _ in found])), [motions for _, motions in found]
            is_coarse = any(motions.progress < 1 for _, motions in found)
            newer = [
                each if is_coarse and each[1].progress >= 1 else next(source, each)
                for source, each in zip(sources, found, strict=True)
            ]
            if newer == found:
                return
            found = newer

    def _variant(
        self, rules: Rules, hs_m: float, variant: Variant, courses: Floats, speeds: Floats, effort: Effort
    ) -> Iterator[tuple[Figures, Motions]]:
        """Its heights are those of the sea of `hs_m`, were the variant to rise and fall with it."""
        turned = np.add.outer(variant.turns_deg, courses) % 360.0 + 1j * speeds
        distinct, which = np.unique(turned.ravel(), return_inverse=True)
        places = distinct.real, distinct.imag
        for motions in self.sources.motions(rules, variant.sea, *places, effort, variant.period_share):
            motions = replace(motions, less_damped=None) if effort.is_sketch else motions
            figures = Figures.of(rules, variant.sea, variant.hs_m, *places, motions)
            figures = figures if variant.hs_m == hs_m else figures.scaled(hs_m / variant.hs_m)
            yield Figures.worst_of([figures[each] for each in which.reshape(turned.shape)]), motions

    def _ensemble(
        self, rules: Rules, sea: Sea, courses: Floats, speeds: Floats, effort: Effort
    ) -> Callable[[Figures], Figures]:
        """What joins the control's figures with those of the member that a tenth of the members are no better than.

        A database ranks the members all at once. Only those that govern, or that it lacks, are judged one by one.
        """
        members, hs_m = [each for each in sea.members if each], sea.hs_m

        @cache
        def judged(n: int) -> Figures:
            variant = Variant(members[n].alone(), members[n].hs_m)
            return last(self._variant(rules, hs_m, variant, courses, speeds, Effort(effort.cancelled)))[0]

        heights = np.full((len(sea.members), len(speeds)), np.nan)
        if members and self.is_prepared(rules.condition):
            rows = np.repeat(np.arange(len(members)), len(speeds))
            winds = np.array([(each.wind.speed_kn, each.wind.from_deg) if each.wind else (0, 0) for each in members])
            seas = Seas.of([each.alone() for each in members])
            cases = np.tile(courses, len(members)), np.tile(speeds, len(members)), winds[rows, 0], winds[rows, 1]
            allowed = self.max_hs_by_row_m(rules, seas[rows], *cases, effort.cancelled)
            heights[: len(members)] = (allowed * hs_m / seas.whole_hs_m[rows]).reshape(len(members), -1)
        for n in np.flatnonzero(np.isnan(heights[: len(members)]).any(axis=1)).tolist():
            heights[n] = judged(n).max_hs_m
        rank = math.ceil(MEMBERS_SHARE * len(heights) - 1e-9) - 1
        governing = np.argsort(heights, axis=0)[min(rank, max(len(members) - 1, 0))]  # NaN sorts last
        avoiding = (hs_m > heights).sum(axis=0)
        may_avoid = avoiding + np.isnan(heights).sum(axis=0) > rank

        def joined(control: Figures) -> Figures:
            is_lower, worse = heights[governing, np.arange(len(speeds))] < control.max_hs_m, control
            for n in np.unique(governing[is_lower]).tolist():
                places = np.flatnonzero(is_lower & (governing == n))
                worse = worse.patched(places, Figures.worst_of([control[places], judged(n)[places]]))
            return worse.changed(
                is_partial=worse.columns["is_partial"] | may_avoid,
                members_avoiding=avoiding + (hs_m > control.max_hs_m),
            )

        return joined


def _in_seas(
    rules: Rules, stored: Stored, seas: Sequence[Sea], by_sea: Sequence[Places], effort: Effort
) -> Iterator[Verdicts | None]:
    """`Judge._verdicts` of each sea's places, with their neighbours."""
    assert stored.any_sea is not None
    condition, counts = rules.condition, list(map(len, by_sea))
    courses, speeds = _arrays([place for places in by_sea for place in places])
    everywhere, owners = _with_neighbours(rules, courses, speeds, 0)
    in_sea = np.repeat(np.arange(len(seas)), counts)[owners]
    figures, inside = figures_in_seas(rules, stored, seas, in_sea, *everywhere, effort)
    cells = _cells(rules, figures, np.array([sea.hs_m for sea in seas])[in_sea], courses, speeds, 0, everywhere[1])
    of_winds, notes = wind_warnings_by_sea(condition, stored.any_sea.channels.calm_gz_m, seas), condition.notes()
    lacking = set(in_sea[~inside].tolist())
    for n, (sea, (first, end)) in enumerate(zip(seas, pairwise(accumulate(counts, initial=0)), strict=True)):
        warnings = _warnings(rules, sea, cells[first:end], notes + stored.warnings + of_winds[n])
        found = Verdicts(cells[first:end], stored.roll_period_s, "database", stored.note, warnings)
        yield None if n in lacking else _as_shown(rules, sea, found)


def _with_neighbours(
    rules: Rules, courses: Floats, speeds: Floats, first: int
) -> tuple[tuple[Floats, Floats], np.ndarray]:
    """The places, followed by the neighbours of those from `first` on; and the place that each belongs to."""
    around, own = (
        edges.around(courses[first:], speeds[first:], rules.condition.ship.service_speed_kn),
        np.arange(len(speeds)),
    )
    owners = np.append(own, np.tile(own[first:], len(around[0])))
    return (np.append(courses, around[0]), np.append(speeds, around[1])), owners


def _cells(
    rules: Rules, figures: Figures, hs_m: Floats, courses: Floats, speeds: Floats, first: int, all_speeds: Floats
) -> tuple[Cell, ...]:
    """From the figures, the heights and `all_speeds` of the places and their neighbours."""
    count, good = len(speeds), figures.is_acceptable(hs_m)
    around = (each[count:].reshape(edges.NEIGHBOURS, count - first) for each in (all_speeds, good))
    bounds = (
        edges.bounds_among(courses[:first], speeds[:first], good[:first]),
        edges.bounds_beside(courses[first:], speeds[first:], *around),
    )
    return figures[:count].cells(courses, speeds, hs_m[:count], rules.margin, np.hstack(bounds))


def _as_shown(rules: Rules, sea: Sea, found: Verdicts) -> Verdicts:
    if (withheld := _why_withheld(rules, sea)) is None:
        return found
    return replace(found, cells=tuple(withheld_cell(cell, withheld) for cell in found.cells), withheld=withheld)


def _arrays(places: Places) -> tuple[Floats, Floats]:
    courses, speeds = np.array(places, float).reshape(-1, 2).T
    return courses, speeds


def _why_withheld(rules: Rules, sea: Sea) -> Withheld | None:
    return why_withheld(Grounds(sea.validity, shallow_m=too_shallow_m(rules, sea)), datetime.now(UTC))


def _is_to_confirm(cell: Cell | None, sea: Sea, confirm: Confirm) -> bool:
    if cell is None or cell.max_hs_m is None or cell.confirmed:
        return False
    return confirm == "always" or (confirm == "close" and is_close(cell, sea))


def _effort(confirm: Confirm, simulate: bool, cancelled: Cancelled) -> Effort:
    return Effort(cancelled, simulate, (ON_BOARD, FINE) if confirm == "always" else (ON_BOARD,))


def _confirming(rules: Rules, cancelled: Cancelled) -> Effort:
    """A forecast that may be off is fifteen cases, and has a margin of its own."""
    return Effort(cancelled, True, (ON_BOARD if rules.may_be_off else FINE,))


def _warnings(rules: Rules, sea: Sea, cells: Sequence[Cell], of_motions: tuple[str, ...]) -> tuple[str, ...]:
    beyond = f"The model is trusted up to Hs {TRUSTED_HS_M:g} m. Nothing is acceptable in a higher sea."
    return (
        *[beyond] * (sea.hs_m > TRUSTED_HS_M),
        *surf_riding.warnings(cells, rules.condition, sea),
        *of_motions,
        *limit_warnings(rules.applied_limits, rules.condition),
        *rules.standard.warnings,
    )
