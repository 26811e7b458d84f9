"""What the log keeps of a piece of advice, and the polar made again from that."""

import json
from dataclasses import asdict, dataclass, fields
from datetime import datetime
from typing import Any, cast

from shipguide.formats.results.advice_csv import computed_for
from shipguide.formats.results.advice_json import advice_document
from shipguide.formats.results.condition_json import sea_document
from shipguide.formats.strict_json import to_json
from shipguide.guidance import wording
from shipguide.guidance.advice import Advice, Alternative, Cell
from shipguide.guidance.cautions import HEIGHT_FIELDS, CautionLimits
from shipguide.guidance.grounds import Reason, Withheld
from shipguide.guidance.question import MARGIN, Situation
from shipguide.guidance.standard import Limits, Standard
from shipguide.guidance.voyage.speed_loss import reach_kn
from shipguide.guidance.witness import wording as witness_wording
from shipguide.guidance.witness.findings import Correction, HeavyRoll, MoreWind, Witness
from shipguide.sea.waves import TP_RANGE_S, Sea, WaveSystem, steepest_hs_m
from shipguide.sea.wind import Wind
from shipguide.store.log_columns import as_cells, as_columns

ADVICE = "advice"

_MOST_WHOLE_CELLS = 300
_DRAWN = (
    "course_deg",
    "speed_kn",
    "acceptable",
    "verdict",
    "danger",
    "danger_hs_m",
    "max_hs_m",
    "cautions",
    "surf_riding_max_hs_m",
    *HEIGHT_FIELDS,
)
_COLOURING = ("rf", "expected_roll_deg")


@dataclass(frozen=True)
class LogEntry:
    """A line of the log, in the words of the time. An event has only the first four fields."""

    id: int
    time_utc: str  # "2026-03-01T12:00:00Z"
    kind: str  # "advice", or an event's
    text: str
    verdict: str = ""  # ACCEPTABLE, MARGINAL, AVOID or UNKNOWN; empty without a present course
    course_deg: float | None = None
    speed_kn: float | None = None
    alternatives: str = ""
    ship: str = ""
    loading: str = ""
    sea: str = ""
    limits: str = ""
    source: str = ""
    warnings: str = ""


COLUMNS = tuple(field.name for field in fields(LogEntry))


@dataclass(frozen=True)
class _LoggedSituation:
    """A situation without its ship, whose file may have changed or gone since."""

    sea: Sea
    applied_limits: Limits
    standard: Standard
    caution_limits: CautionLimits
    may_be_off: bool
    course_deg: float | None
    speed_kn: float | None
    speeds_kn: tuple[float, ...]
    margin: float
    reach_kn: tuple[float, ...]
    witness: Witness


def _logged_cells(cells: Any) -> list[dict[str, Any]]:
    """A fine polar keeps every cell, but only what is drawn of it."""
    if len(cells) <= _MOST_WHOLE_CELLS:
        return cells
    return [
        {name: cell[name] for name in _DRAWN if cell[name] is not None}
        | {name: float(f"{cell[name]:.2g}") for name in _COLOURING if cell[name] is not None}
        for cell in cells
    ]


def packed(advice: Advice) -> tuple[dict[str, Any], str]:
    """The entry's columns, and its cells as JSON. Those are apart because many entries share them."""
    situation, document = advice.situation, advice_document(advice)
    cells = to_json({"columns": as_columns(_logged_cells(document.pop("cells")))}, indent=None)
    document |= {"course_deg": situation.course_deg, "speed_kn": situation.speed_kn}
    document |= {"roll_period_s": advice.roll_period_s, "loading_as_given": asdict(situation.condition.loading)}
    document["withheld_text"] = advice.withheld and advice.withheld.text
    document["reach_kn"] = reach_kn(situation)
    document["witness"] = _witness_document(situation.witness)
    offers = [f"{wording.course_and_speed(c)}. {getattr(c, 'warning', '') or ''}".strip() for c in advice.alternatives]
    return {
        "kind": ADVICE,
        "text": wording.verdict(advice),
        "verdict": "" if situation.course_deg is None and not advice.withheld else wording.verdict_word(advice.present),
        "course_deg": situation.course_deg,
        "speed_kn": situation.speed_kn,
        "alternatives": "\n".join(offers) or wording.least_bad(advice),
        **{label.lower(): text for label, text in computed_for(advice).items()},
        "warnings": "\n".join(dict.fromkeys([*_findings(advice), *advice.warnings])),
        "detail": to_json(document, indent=None),
    }, cells


def _findings(advice: Advice) -> list[str]:
    """What she had shown, in words. The verdict names only a roll on the present course and speed."""
    witness = advice.situation.witness
    seas = [
        f"Sea at {each.time:%H:%M} UTC ({each.origin}): "
        f"Hs {each.shown.hs_m:.1f} m, where {each.told.hs_m:.1f} m was given."
        for each in witness.corrections
    ]
    rolls = [
        f"{wording.rolled(each)} on {wording.bearing(each.course_deg)} at {each.speed_kn:.3g} kn."
        for each in witness.rolls
    ]
    return list(
        filter(
            None, (*rolls, *seas, witness_wording.both_periods(advice), witness_wording.tightened(witness.roll_ratio))
        )
    )


def _witness_document(witness: Witness) -> dict[str, Any]:
    def dated(finding: HeavyRoll | Correction | MoreWind, **parts: object) -> dict[str, object]:
        return vars(finding) | {"time": finding.time.isoformat(), **parts}

    return {
        "period_share": witness.period_share,
        "rolls": [dated(each, last_time=each.last_time.isoformat()) for each in witness.rolls],
        "corrections": [
            dated(each, told=sea_document(each.told), shown=sea_document(each.shown)) for each in witness.corrections
        ],
        "wind": witness.wind and dated(witness.wind, wind=asdict(witness.wind.wind)),
    }


def _kept_witness(kept: dict[str, Any]) -> Witness:
    def dated(finding: dict[str, Any], **parts: object) -> dict[str, Any]:
        return finding | {"time": datetime.fromisoformat(finding["time"]), **parts}

    wind = kept["wind"]
    return Witness(
        kept["period_share"],
        tuple(HeavyRoll(**dated(each, last_time=datetime.fromisoformat(each["last_time"]))) for each in kept["rolls"]),
        tuple(
            Correction(**dated(each, told=_drawn_sea(each["told"]), shown=_drawn_sea(each["shown"])))
            for each in kept["corrections"]
        ),
        wind and MoreWind(**dated(wind, wind=Wind(**wind["wind"]))),
    )


def _drawn_sea(kept: dict[str, Any]) -> Sea:
    """From the keys of `sea_document`."""
    wind = kept["sea"].get("wind")
    sea = Sea(
        tuple(_drawn_system(system) for system in kept["sea"]["systems"]),
        source=kept["sea"].get("forecast", ""),
        wind=wind and Wind(**wind),
        wind_origin=kept.get("wind_origin") or "given",
    )
    return sea.with_depth(kept["depth_m"], kept["depth_origin"]) if kept.get("depth_m") else sea


def _drawn_system(kept: dict[str, float]) -> WaveSystem:
    """A spectrum is logged by its height, period and direction."""
    if not kept.get("spectrum"):
        return WaveSystem(**kept)
    tp_s = min(max(kept["tp_s"], TP_RANGE_S[0]), TP_RANGE_S[1])
    return WaveSystem(min(kept["hs_m"], steepest_hs_m(tp_s)), tp_s, kept["from_deg"])


def unpacked(detail: str, cells: str) -> Advice:
    """The advice again, for drawing only: its situation has no `condition`."""
    kept, polar = json.loads(detail), json.loads(cells)
    rows = polar["cells"] if "cells" in polar else as_cells(polar["columns"])
    speeds = tuple(kept["speeds_kn"])
    situation = _LoggedSituation(
        _drawn_sea(kept),
        Limits(kept["acceleration_limit_g"], kept["roll_limit_deg"]),
        Standard(kept["r2"]),
        CautionLimits(**kept["caution_limits"]),
        kept["may_be_off"],
        kept["course_deg"],
        kept["speed_kn"],
        speeds,
        kept.get("margin", MARGIN),
        tuple(kept.get("reach_kn", ())),
        _kept_witness(kept["witness"]) if kept.get("witness") else Witness(),
    )
    return Advice(
        cast(Situation, situation),
        kept["source"],
        tuple(kept["courses_deg"]),
        speeds,
        tuple(Cell(**_arguments(cell)) for cell in rows),
        present=Cell(**_arguments(kept["present"])) if kept.get("present") else None,
        alternatives=tuple(Alternative(**_arguments(cell)) for cell in kept.get("alternatives", ())),
        warnings=tuple(kept["warnings"]),
        least_bad=Alternative(**_arguments(kept["least_bad"])) if kept.get("least_bad") else None,
        roll_period_s=kept["roll_period_s"],
        withheld=Withheld(Reason(kept["withheld"]), kept["withheld_text"]) if kept.get("withheld") else None,
    )


def _arguments(cell: dict[str, Any]) -> dict[str, Any]:
    # An entry from before there were two grades was shown as danger.
    return {"danger": cell.get("acceptable") is False} | cell | {"cautions": tuple(cell["cautions"])}
