"""Users' files of roll as a source of records for the statistics."""

import math
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import numpy as np

from shipguide.base.constants import YEAR
from shipguide.base.errors import InputError, require_range
from shipguide.base.files import replacing
from shipguide.formats.records.roll_record import all_assumed, read_roll_records
from shipguide.formats.tables.table import UNUSED_COLUMNS
from shipguide.statistics.process.records import Record

MAX_FILES = 100_000
MAX_RECORDS = 1_000_000
ASSUMED_RATE_HZ = 1.0
_KEPT_SAMPLES = 10_000_000  # files beyond these are read again, so that memory stays flat
_TOLD = 6  # sentences on what was assumed


class RollFiles:
    """A `Source` [degrees]. Every file is read and checked at once. Each stretch between gaps is a record.

    `skip_s` is the settling time at the start of each record in a file. `split_s` cuts records into shorter ones.
    """

    def __init__(
        self,
        paths: Sequence[Path],
        column: str | None = None,
        *,
        radians: bool | None = None,
        rate_hz: float | None = None,
        time_column: str | None = None,
        skip_s: float = 0.0,
        split_s: float | None = None,
    ) -> None:
        require_range("the number of files", len(paths), 1, MAX_FILES)
        require_range("the time to skip", skip_s, 0.0, YEAR, "s")
        if split_s is not None:
            require_range("the length to split into", split_s, 1.0, YEAR, "s")
        self._column, self._radians, self._rate_hz, self._time_column = column, radians, rate_hz, time_column
        self._skip_s, self._split_s = skip_s, split_s
        self._kept: dict[Path, list[Record] | None] = {}
        self.records, samples, seen = 0, 0, set()
        assumed: list[str] = []
        for path in paths:
            if path.resolve() in seen:
                raise InputError(f"{path}: is given twice; records must be independent")
            seen.add(path.resolve())
            records, notes = self._read(path)
            self.records += len(records)
            require_range(f"{path}: the number of records so far", self.records, 0, MAX_RECORDS)
            samples += sum(len(record.values) for record in records)
            self._kept[path] = records if samples <= _KEPT_SAMPLES else None
            assumed += notes
        assumed.sort(key=lambda sentence: (UNUSED_COLUMNS in sentence, sentence.endswith("are assumed.")))
        more = [f"There are {len(assumed) - _TOLD} more such remarks on the files."] * (len(assumed) > _TOLD)
        self.warnings = (*assumed[:_TOLD], *more)
        self.name = str(paths[0]) + (f" and {len(paths) - 1} more" if len(paths) > 1 else "")

    def __call__(self) -> Iterator[Record]:
        for path, kept in self._kept.items():
            yield from self._read(path)[0] if kept is None else kept

    def _read(self, path: Path) -> tuple[list[Record], tuple[str, ...]]:
        found = read_roll_records(
            path,
            self._column,
            radians=self._radians,
            rate_hz=self._rate_hz,
            time_column=self._time_column,
            assumed_rate_hz=ASSUMED_RATE_HZ,
        )
        records = []
        for whole in found:
            for stretch in whole.stretches():
                step_s = float(np.ptp(stretch.time_s)) / (len(stretch.time_s) - 1)
                values = np.round(stretch.roll_deg, 7)  # resampling must not move a value off a level that it equals
                settling = max(math.ceil((whole.time_s[0] + self._skip_s - stretch.time_s[0]) / step_s - 1e-6), 0)
                steps = max(round(self._split_s / step_s), 1) if self._split_s else len(values)
                records.append(Record(values[: settling + steps + 1], step_s, settling))
                starts = range(settling + steps, len(values) - 1, steps)
                records += [Record(values[start : start + steps + 1], step_s) for start in starts]
        return records, all_assumed(found)


def write_records(path: Path, records: Iterable[Record]) -> None:
    """As CSV that `RollFiles` reads: `run`, `time_s` and `roll_deg`."""
    with replacing(path) as scratch, scratch.open("w", encoding="ascii", newline="\n") as file:
        file.write("run,time_s,roll_deg\n")
        for run, record in enumerate(records, 1):
            rows = np.column_stack([record.step_s * np.arange(len(record.values)), record.values])
            np.savetxt(file, rows, fmt=f"{run},%.10g,%.6g")
