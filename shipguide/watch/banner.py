"""The bridge's state as the few lines at the top of the screen."""

from typing import NamedTuple

from shipguide.base.rounding import rounded_down
from shipguide.guidance import wording
from shipguide.guidance.advice import Advice, Alternative, Cell
from shipguide.guidance.grounds import Reason
from shipguide.guidance.witness.findings import HEAVY_ROLL
from shipguide.watch.state import Phase, State

MAX_ERROR_LENGTH = 200
_CONFIRMATIONS = {Reason.OLD_SEA: "The sea still holds", Reason.UNPLACED: "She is at that buoy"}
_MILD = (Reason.EXAMPLE, Reason.LATER_SEA, Reason.ALTERING, Reason.SETTLING)  # nothing is wrong


class Banner(NamedTuple):
    tone: str
    word: str
    reason: str
    qualifier: str = ""  # under the word, such as OLD SEA
    detail: str = ""  # before the offers
    offers: tuple[Alternative, ...] = ()
    is_least_bad: bool = False  # the one offer
    margin: str = ""
    until: str = ""
    note: str = ""
    ahead: str = ""  # the zone to avoid that is coming
    confirmation: str = ""  # the caption of a button for `Bridge.confirm_sea`


def tone_of_cell(cell: Cell | None) -> str:
    """A cell's verdict, or "over" if it is only over the standard, or "caution" if it is acceptable with one."""
    if cell is not None and cell.acceptable is False and not cell.danger:
        return "over"
    return "unknown" if cell is None else "caution" if cell.verdict == "acceptable" and cell.cautions else cell.verdict


def banner_of(state: State) -> Banner:
    advice, withheld = state.advice, state.withheld
    if state.phase is Phase.REFUSED:
        return Banner("fault", "NO VERDICT", _sentence(state.message))
    if state.phase is Phase.FAILED:
        detail = " ".join(state.message.split())[:MAX_ERROR_LENGTH]
        return Banner("fault", "NO VERDICT", "The calculation failed. Take no course or speed as safe.", detail=detail)
    if advice is None:
        return _while_working(state)
    if advice.situation.course_deg is None and not withheld:
        reason = "Enter own course and speed, or click the polar and press Adopt."
        return Banner("unknown", "NO COURSE", reason, detail=wording.overview(advice))
    cell = advice.present
    words = (
        wording.verdict_word(cell),
        f"{wording.explanation(advice)} {state.shown}".strip(),
        wording.qualifier(cell, withheld),
    )
    banner = Banner(
        tone_of_cell(cell), *words, confirmation=_CONFIRMATIONS.get(withheld.reason, "") if withheld else ""
    )
    if cell is None or cell.acceptable is None:
        return banner._replace(tone="fault" if withheld and withheld.reason not in _MILD else "unknown")
    offers = advice.alternatives or ((advice.least_bad,) if advice.least_bad else ())
    bounds = wording.edge_bounds(cell)  # height to spare is no comfort beside a zone to avoid
    margin = "danger close by" if bounds[1:] else bounds[0] if bounds else wording.margin(cell, advice.situation.sea)
    banner = banner._replace(detail=_second_line(advice, cell), margin=margin, note=_offer_note(advice, offers))
    return _with_outlook(banner._replace(offers=offers, is_least_bad=advice.least_bad is not None), cell, state)


def _while_working(state: State) -> Banner:
    """Each heavier roll starts the work anew, and the screen must not look calm meanwhile."""
    situation = state.situation
    if situation and situation.present and (roll := situation.witness.roll_on(*situation.present[0])):
        reason = f"{wording.rolled(roll)}. Do not hold on: the way out is being worked out."
        return Banner("avoid" if roll.is_danger else "over", "WORKING", reason)
    return Banner("unknown", "WORKING", "No verdict yet for these inputs.")


def outlook_record(state: State) -> str:
    """What the banner says is coming, for a record. Nothing without an acceptable verdict and an outlook."""
    if not (state.outlook and state.advice and state.advice.present and state.advice.present.acceptable):
        return ""
    from shipguide.watch import coming  # brings the voyage's engine

    return coming.for_the_record(state.outlook, state.minute)


def _with_outlook(banner: Banner, cell: Cell, state: State) -> Banner:
    if state.outlook is None:
        until = "now; no outlook" if state.outlook_problem else "now; looking ahead…"
        return banner._replace(until=until if cell.acceptable else "")
    from shipguide.watch import coming  # brings the voyage's engine

    if cell.governed_by == HEAVY_ROLL:
        return banner  # no forecast knows when that ends
    if not cell.acceptable:
        until = coming.danger_lasts(state.outlook, is_danger=cell.danger)
        return banner._replace(until=until, margin="now " * bool(until and banner.margin[0].isdigit()) + banner.margin)
    next_up = coming.coming(state.outlook, state.minute)
    tone = "caution" if next_up.is_near and banner.tone == "acceptable" else banner.tone
    banner = banner._replace(tone=tone, until=next_up.until, margin=_least_margin(banner.margin, cell, state))
    if cell.verdict == "acceptable" and (marginal := coming.marginal_from(state.outlook, state.minute)):
        banner = banner._replace(reason=f"{banner.reason} {marginal}")
    if next_up.is_calm:
        return banner._replace(reason=f"{banner.reason} {next_up.line}", note=f"{banner.note} {next_up.note}".strip())
    note = f"{_warnings(next_up.offers)} {next_up.note}".strip()
    return banner._replace(
        ahead=next_up.line, detail=next_up.order, offers=next_up.offers, is_least_bad=False, note=note
    )


def _least_margin(present: str, cell: Cell, state: State) -> str:
    """What stands under "until" is the least on the way there."""
    assert state.outlook is not None and state.situation is not None
    if (least_m := state.outlook.least_margin_m) is None or wording.edge_bounds(cell):
        return present
    least_m = min(least_m, (cell.max_hs_m or 0.0) - state.situation.sea.hs_m)
    return f"at least {rounded_down(max(least_m, 0.0)):.1f} m to spare"


def _second_line(advice: Advice, cell: Cell) -> str:
    coarse = "First estimate, on the cautious side. " if advice.progress < 1.0 else ""
    if advice.alternatives:
        return "Now go to:" if cell.governed_by == HEAVY_ROLL else f"{coarse}Nearest safe:"
    if advice.least_bad:
        wanting = "free of cautions" if advice.least_bad.acceptable else "safe"
        return f"Nothing within reach is {wanting}. Least bad:"
    if not cell.acceptable:
        return "" if advice.withheld else coarse + wording.overview(advice)
    meeting = wording.encounter(cell.course_deg, advice.situation.sea.dominant.from_deg).capitalize()
    return f"{coarse}{meeting}. Largest roll to expect in three hours: {wording.expected_roll(cell)}."


def _offer_note(advice: Advice, offers: tuple[Alternative, ...]) -> str:
    if (cell := advice.least_bad) is None:
        return _warnings(offers)
    verdict = "" if cell.acceptable else f"Still to be avoided: it allows {wording.allowed_height(cell)}."
    return " ".join(filter(None, (verdict, wording.cautions(cell), cell.warning)))


def _warnings(offers: tuple[Alternative, ...]) -> str:
    """Offers with the same warning share it."""
    warned: dict[str, list[str]] = {}
    for each in offers:
        if each.warning:
            warned.setdefault(each.warning, []).append(wording.course_and_speed(each))
    return "  ".join(f"▲ {' and '.join(places)}: {warning}" for warning, places in warned.items())


def _sentence(message: str) -> str:
    """A message may begin with a file's name, whose case has to be kept."""
    return message[0].upper() + message[1:] if message.startswith(("the ", "enter ")) else message
