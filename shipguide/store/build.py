"""Building databases, on this machine's threads or on a cluster."""

from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from shipguide.base.errors import CancelledError, InputError
from shipguide.base.workers import parallel_results
from shipguide.guidance.advice import polar_speeds_kn
from shipguide.guidance.identity import LoadingFigures
from shipguide.guidance.rates.precision import DATABASE, Precision
from shipguide.guidance.rates.table import PERIODS_S
from shipguide.guidance.standard import Limits
from shipguide.ship.condition import Condition
from shipguide.ship.model import Ship
from shipguide.store import writer
from shipguide.store.blocks import Task, compute_block, compute_vertical, model_of
from shipguide.store.database import DamagedDatabaseError, RateDatabase, read_database
from shipguide.store.library import file_name, user_folder
from shipguide.store.schema import Block, Settings, StoredLoading, loading_key


@dataclass(frozen=True, eq=False)
class Job:
    """One block to build, and where it goes."""

    path: Path
    key: str
    condition: Condition
    task: Task


Runner = Callable[[Sequence[Job]], Generator[tuple[Job, Block], None, None]]


def periods_between(low_s: float, high_s: float) -> tuple[float, ...]:
    """The standard periods that cover a range."""
    if not PERIODS_S[0] <= low_s <= high_s <= PERIODS_S[-1]:
        raise InputError(f"the periods must rise, and lie from {PERIODS_S[0]:g} to {PERIODS_S[-1]:g} s")
    first, last = max(each for each in PERIODS_S if each <= low_s), min(each for each in PERIODS_S if each >= high_s)
    return tuple(period for period in PERIODS_S if first <= period <= last)


def plan(
    conditions: Sequence[Condition],
    path: Path | None = None,
    *,
    seed: int = 0,
    periods_s: tuple[float, ...] = PERIODS_S,
    precision: Precision = DATABASE,
    limits: Limits | None = None,
) -> tuple[Path, list[Job]]:
    """Enter loadings of one ship in her database, by default the user's own, and list what it still lacks."""
    ship = conditions[0].ship
    for condition in conditions:
        condition.require_whole_hull()
    database = _opened(ship, path)
    built = {entry.loading.key: set(entry.blocks) for entry in database.entries}
    entered, jobs = {entry.loading.key for entry in database.entries if entry.vertical}, []
    for condition in conditions:
        figures = LoadingFigures.of(condition)
        settings = Settings(polar_speeds_kn(ship), periods_s, limits or Limits.of(condition.loading), precision, seed)
        key = loading_key(figures, settings)
        if key not in entered:
            vessel = model_of(condition).vessel
            warnings = vessel.model_warnings()
            stored = StoredLoading(condition.loading.name, figures, round(vessel.roll_period_s, 3), settings, warnings)
            writer.add_loading(database.path, stored, compute_vertical(condition, settings))
        missing = [place for place in settings.grid if place not in built.get(key, ())]
        jobs += [Job(database.path, key, condition, Task(*place, settings)) for place in missing]
        built[key] = set(settings.grid)
    return database.path, jobs


def on_threads(threads: int | None = None) -> Runner:
    """Runs jobs on this machine."""
    return lambda jobs: parallel_results(lambda job: (job, compute_block(job.condition, job.task)), jobs, threads)


def build(
    jobs: Sequence[Job], runner: Runner | None = None, cancelled: Callable[[], bool] = lambda: False
) -> Generator[float, None, None]:
    """Run the jobs and store each result as it comes. Yields the share done."""
    with closing((runner or on_threads())(jobs)) as results:
        for done, (job, block) in enumerate(results, 1):
            writer.add_block(job.path, job.key, block)
            yield done / len(jobs)
            if cancelled() and done < len(jobs):
                raise CancelledError


def _opened(ship: Ship, named: Path | None) -> RateDatabase:
    """A named file that is unfit is refused. The user's own is set aside if damaged."""
    path = named or user_folder() / file_name(ship)
    if path.exists() and path.stat().st_size > 0:
        try:
            database = read_database(path)
        except DamagedDatabaseError as error:
            if named:
                raise InputError(f"{error} This file is left as it is: remove it, or name another.") from error
            try:
                path.replace(path.with_suffix(".damaged"))
            except FileNotFoundError:
                pass  # another build was first
            except OSError as fault:
                raise InputError(f"{error} It cannot be set aside: {fault.strerror or fault}") from fault
        else:
            database.require_current(ship)
            return database
    writer.create(path, ship)
    return read_database(path)
