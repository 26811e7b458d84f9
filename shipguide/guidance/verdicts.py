"""From what a database or a simulation has found to the cells that are shown."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from shipguide.base.constants import Floats
from shipguide.guidance import forecast_error as doubt
from shipguide.guidance import surf_riding
from shipguide.guidance.advice import MARGIN, Cell, Situation
from shipguide.guidance.cautions import caution_figures, over_limits
from shipguide.guidance.decision import judge
from shipguide.guidance.rates.ladder import MAX_HS_M, limit_warnings
from shipguide.guidance.rates.response import Response

Places = Sequence[tuple[float, float]]  # of course and speed


@dataclass(frozen=True, eq=False)
class Finding:
    """The motions at some places in one shape of sea, and where they come from."""

    response: Response
    vertical_moments: Floats
    roll_period_s: float
    source: str
    source_note: str
    warnings: tuple[str, ...]
    progress: float
    at_best_marginal: bool = False  # the source is too coarse to call anything plainly acceptable


@dataclass(frozen=True, eq=False)
class Verdicts:
    """A cell for each place. The other fields are those of `Advice`."""

    cells: tuple[Cell, ...]
    roll_period_s: float
    source: str
    source_note: str
    warnings: tuple[str, ...]
    progress: float


Finder = Callable[[Situation, Places], Iterator[Finding]]


def verdicts_of(situation: Situation, places: Places, find: Finder) -> Iterator[Verdicts]:
    """Ever better verdicts, from a source of ever better findings."""
    situation.condition.require_no_slips()
    if situation.may_be_off:
        yield from _in_doubt(situation, places, find)
        return
    for finding in find(situation, places):
        yield _verdicts(situation, _cells(situation, places, finding, situation.sea.hs_m), [finding])


def _in_doubt(situation: Situation, places: Places, find: Finder) -> Iterator[Verdicts]:
    """All variants advance together, and nothing is shown until each has a first result."""
    hs, wider = situation.sea.hs_m, list(dict.fromkeys(each for place in places for each in doubt.turned(place)))
    index = {place: n for n, place in enumerate(wider)}
    sources = [find(situation, wider)]
    findings = [next(sources[0])]
    variants = [situation, *doubt.other_situations(situation, findings[0].roll_period_s)]
    sources += [find(variant, wider) for variant in variants[1:]]
    findings += map(next, sources[1:])
    while True:
        judged = [
            _cells(variant, wider, found, doubt.HS_FACTOR * hs)
            for variant, found in zip(variants, findings, strict=True)
        ]
        groups = ([cells[index[each]] for cells in judged for each in doubt.turned(place)] for place in places)
        yield _verdicts(situation, tuple(doubt.worst_of(group, hs) for group in groups), findings)
        is_coarse = any(finding.progress < 1 for finding in findings)
        newer = [
            finding if is_coarse and finding.progress >= 1 else next(source, finding)
            for source, finding in zip(sources, findings, strict=True)
        ]
        if newer == findings:
            return
        findings = newer


def _cells(situation: Situation, places: Places, finding: Finding, hs_m: float) -> tuple[Cell, ...]:
    cells = judge(finding.response, places, situation.sea, situation.applied_limits, situation.standard, hs_m)
    columns = caution_figures(finding.vertical_moments, situation.condition, hs_m, situation.caution_limits)
    completed = []
    for cell, row in zip(cells, zip(*(column.tolist() for column in columns.values()), strict=True), strict=True):
        figures = dict(zip(columns, row, strict=True))
        cautions = over_limits(figures, hs_m)
        completed.append(replace(cell, cautions=cautions, **figures))
    return surf_riding.applied(completed, situation.condition, situation.sea, hs_m)


def _verdicts(situation: Situation, cells: tuple[Cell, ...], findings: list[Finding]) -> Verdicts:
    first, capped = findings[0], any(each.at_best_marginal for each in findings)
    cells = tuple(
        replace(cell, verdict="marginal")
        if capped or situation.sea.hs_m > (1 - MARGIN) * (cell.max_hs_m or 0)
        else cell
        for cell in cells
    )
    if situation.sea.withheld:
        cells = tuple(Cell(cell.course_deg, cell.speed_kn) for cell in cells)
    shown = next((each for each in findings if each.source != "database"), first)
    note = shown.source_note if shown is first else "the errors that the forecast may have lie outside the database"
    warnings = first.warnings + limit_warnings(situation.applied_limits, situation.condition)
    warnings += situation.standard.warnings
    warnings = surf_riding.warnings(cells, situation) + warnings
    if situation.sea.hs_m > MAX_HS_M:
        warnings += (f"Seas above {MAX_HS_M:g} m are not simulated, and are never acceptable.",)
    return Verdicts(cells, first.roll_period_s, shown.source, note, warnings, min(each.progress for each in findings))
