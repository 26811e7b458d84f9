"""CSV for spreadsheets, in which text can never become a formula."""

import csv
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import numpy as np

from shipguide.base.constants import Floats
from shipguide.base.files import replacing

Value = str | float | None

# A spreadsheet set up for semicolons or tabs starts a new cell at those, and at a line's end, whatever the quoting.
_FORMULA = re.compile(r"(^|[;\t\r\n])(?=[\s\"\x00-\x1f\ufeff\u200b]{0,64}[=+\-@＝＋－＠])")
_PADDING = re.compile(r"[\s\"\x00-\x1f\ufeff\u200b]{65,}")


def write_csv(path: Path, rows: Iterable[Sequence[Value]]) -> None:
    """Write UTF-8 with the mark that Excel needs, whole or not at all. Raises `InputError` if it cannot.

    Pass numbers as numbers. None and NaN are left empty. Text that could be read as a formula gets an apostrophe.
    """
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
        csv.writer(file).writerows([_inert(value) for value in row] for row in rows)


def write_columns(path: Path, columns: Mapping[str, Floats], formats: Sequence[str]) -> None:
    """Numbers alone under the program's own headings, as plain ASCII, whole or not at all."""
    with replacing(path) as scratch, scratch.open("w", encoding="ascii", newline="\n") as file:
        rows = np.column_stack(list(columns.values()))
        np.savetxt(file, rows, fmt=formats, delimiter=",", header=",".join(columns), comments="")


def _inert(value: Value) -> Value:
    if isinstance(value, str):
        return _FORMULA.sub(r"\1'", _PADDING.sub(" ", value))
    return value if value is not None and math.isfinite(value) else None
