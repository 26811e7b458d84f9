"""Regenerate docs/theory/validation.md and its plots: `python -m tests.validation.report [NAME ...]`.

A study is a module under `studies` with `section(data, figures)`, which saves its plots in the folder `figures` and
returns Markdown that starts with a second-level heading.
"""

import argparse
import importlib
import os
import re
from collections.abc import Sequence
from pathlib import Path

STUDIES = {  # in the page's order, each with its folder
    "hydrostatics": "ship",
    "dtc_gz": "ship",
    "s175_shipx": "motion",
    "dtc_pdstrip": "motion",
    "shallow_water": "motion",
    "section_roll": "motion",
    "kcs_tokyo_2015": "motion",
    "kcs_roll": "motion",
    "ikeda_sections": "motion",
    "kvlcc2_decay": "motion",
    "keels_at_large_angles": "motion",
    "three_shape_lever": "ship",
    "mathieu": "motion",
    "exact_statistics": "statistics",
    "time_step": "motion",
    "sum_of_cosines": "motion",
    "generated_hull": "ship",
    "generated_polar": "guidance",
    "wandji_c11": "guidance",
    "wandji_statistics": "statistics",
    "chi_square_size": "statistics",
    "mauro_time_to_capsize": "statistics",
    "accidents": "guidance",
    "chicago_express": "guidance",
    "sea_routes": "guidance",
    "dead_ship": "assessment",
    "live_alerts": "guidance",
    "listening": "guidance",
    "brute_force": "guidance",
    "seeds": "guidance",
    "database": "guidance",
    "everyday_seas": "guidance",
    "ordinary_days": "guidance",
    "belenky_vulnerability": "assessment",
}
PAGE = Path(__file__).resolve().parents[2] / "docs" / "theory" / "validation.md"

INTRODUCTION = """# Validation

Each section compares one part of shipguide with a reference. None of it amounts to approval, or to compliance with any
rule.

| Part | Compared with | Finding |
| --- | --- | --- |
| [Hydrostatics](#hydrostatics) | Published figures | Agrees |
| [Lever in waves](#righting-lever-of-dtc) | A separate calculation | Agrees |
| [Heave and pitch](#kcs-against-the-tokyo-2015-model-tests) | Model tests, two programs | Agrees in head seas |
| [Wave moment in beam seas](#the-wave-moment-on-a-section-in-beam-waves) | Model tests | Agrees at rest |
| [Roll in oblique waves](#roll-of-kcs-in-oblique-waves) | One model test | **Not validated**, and may be too small |
| [Roll in shallow water](#roll-of-dtc-in-shallow-water) | Another program, at rest | Agrees down to 2.5 draughts |
| [Roll damping](#roll-decay-of-kvlcc2) | Decay tests of four models | **Fitted, not validated** |
| [Parametric roll](#parametric-roll-in-regular-waves-and-free-roll) | Theory, one program | **No model tests** |
| [Generated hulls](#maximum-hs-on-generated-hulls) | Two real hulls | **Fitted**, and approximate |
| [Rates](#the-extrapolation-against-brute-force) | Exact answers, brute force | Agrees, and leans to the safe side |
| [Databases](#databases-in-unseen-seas) | The simulation | Agrees, and leans to the safe side |
| [Warnings](#accidents-would-shipguide-have-warned) | Six uncertain cases | Five warned of, **one missed** |
| [Routes](#routes-between-ports) | The land at 1 km, another program | None crosses land; **no chart was used** |
| [Alerts](#live-alerts-and-the-measured-roll-period), corrections | The model itself | **Not tried at sea** |
| [The dead ship](#the-dead-ship), vulnerability | Theory, direct calculations | **No measurements** |
| Wind heel, surf-riding, cautions, attainable speed | No measurement | **Not validated** |

`python run.py validate` writes this page and its plots, and `python run.py validate NAME` rewrites one section.
`python run.py test tests/validation` holds the same figures to their limits. Both need `SHIPGUIDE_REFERENCE_DATA` to
name the folder of third-party hulls and tables, which is not distributed with shipguide.

Wave angles are 0° in following seas and 180° in head seas. Sway and heave are per wave amplitude, and roll, pitch and
yaw per wave slope."""

_SECTION = re.compile(r"^<!-- study: (\w+) -->\n(.*?)(?=^<!-- study: |\Z)", re.DOTALL | re.MULTILINE)


def regenerate(page: Path, data: Path, names: Sequence[str]) -> None:
    """Compute the named sections and keep the others. The page is saved after each, since some take minutes."""
    figures = page.with_suffix("")
    figures.mkdir(parents=True, exist_ok=True)
    for name in names:
        print(name, flush=True)
        text = importlib.import_module(f"tests.validation.studies.{STUDIES[name]}.{name}").section(data, figures)
        sections = dict(_SECTION.findall(page.read_text(encoding="utf-8"))) if page.exists() else {}
        sections[name] = f"{text.strip()}\n\nCommand: `python run.py validate {name}`"
        parts = [f"<!-- study: {study} -->\n{sections[study].strip()}" for study in STUDIES if study in sections]
        page.write_text("\n\n".join([INTRODUCTION, *parts]) + "\n", encoding="utf-8", newline="\n")


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python run.py validate", description="Regenerate docs/theory/validation.md.")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"all, if none is given: {', '.join(STUDIES)}")
    names = parser.parse_args(arguments).names
    if unknown := [name for name in names if name not in STUDIES]:
        parser.error(f"no study '{unknown[0]}'; there are {', '.join(STUDIES)}")
    folder = os.environ.get("SHIPGUIDE_REFERENCE_DATA")
    if not folder or not Path(folder).is_dir():
        parser.error("SHIPGUIDE_REFERENCE_DATA does not name the folder of third-party reference data")
    regenerate(PAGE, Path(folder), names or list(STUDIES))


if __name__ == "__main__":
    main()
