"""A study of ballast as JSON and CSV."""

import math
from pathlib import Path

from shipguide.formats.results.condition_json import limits_document
from shipguide.formats.results.voyage_files import csv_cell, lashing_roll_document, rules_document, totals_document
from shipguide.formats.tables.safe_csv import write_csv
from shipguide.guidance.ballast import wording
from shipguide.guidance.ballast.study import Ballast, gm_of
from shipguide.guidance.voyage.plan import Voyage

FORMAT_VERSION = 1


def ballast_document(ballast: Ballast) -> dict[str, object]:
    def option(voyage: Voyage) -> dict[str, object]:
        return _option(voyage) | {"departures": [totals_document(each) for each in voyage.departures]}

    present, least = ballast.present, ballast.least
    return {
        "format_version": FORMAT_VERSION,
        "verdict": wording.headline(ballast),
        "best_gm_m": ballast.best and gm_of(ballast.best),
        "withheld": ballast.withheld and ballast.withheld.reason.value,
        "hindcast": present and present.is_hindcast,
        "route": present and present.plan.route.name,
        **rules_document(ballast.rules),
        "gm_range_m": list(ballast.range_m),
        "least_gm_m": least.gm_m if math.isfinite(least.gm_m) else None,
        "least_gm_criterion": least.criterion,
        "notes": wording.notes(ballast),
        "caveat": wording.CAVEAT,
        "warnings": [*wording.warnings(ballast), wording.CAVEAT],
        "present": present and option(present),
        "options": list(map(option, ballast.options)),
    }


def write_options(ballast: Ballast, path: Path) -> None:
    """One row for each GM that was judged, under one line of headings. What is unknown is empty."""
    rows = [
        _option(each)
        | {"present": each is ballast.present, "offered": each in ballast.options, "best": each is ballast.best}
        | {"hindcast": each.is_hindcast, "format_version": FORMAT_VERSION}
        for each in ballast.voyages
    ]
    write_csv(path, [list(rows[0]), *([*map(csv_cell, row.values())] for row in rows)])


def _option(voyage: Voyage) -> dict[str, object]:
    passage = voyage.passage
    heights_m = [step.max_hs_m for step in passage.moments if step.max_hs_m is not None]
    totals = totals_document(passage)
    return {
        "gm_m": gm_of(voyage),
        "hours_to_avoid": totals["avoid_h"] if heights_m else None,
        "danger_h": passage.danger_h if heights_m else None,
        "least_max_hs_m": min(heights_m, default=None),
        **lashing_roll_document(voyage),
        **{name: value for name, value in totals.items() if name != "avoid_h"},
        **limits_document(voyage.rules.applied_limits),
    }
