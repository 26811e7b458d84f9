"""Threads for work that releases the interpreter lock."""

import os
import sys
import threading
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from functools import cache
from typing import TypeVar

from threadpoolctl import threadpool_limits

Task = TypeVar("Task")
Result = TypeVar("Result")

# Set while a window is open. The pools' threads then give way to it, on Linux, where niceness is a thread's own.
give_way = threading.Event()
_NICENESS = 10


def core_count() -> int:
    """The cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def use_serial_algebra() -> None:
    """The matrices here are small: the algebra library's own threads would only spin against ours."""
    threadpool_limits(1, user_api="blas")


def parallel_results(
    work: Callable[[Task], Result], tasks: Iterable[Task], threads: int | None = None
) -> Generator[Result, None, None]:
    """Results in the order of the tasks. Closing the iterator, or an error, drops the tasks not yet begun."""
    use_serial_algebra()
    errors: list[BaseException] = []

    def unless_failed(task: Task) -> Result:
        if errors:  # the caller may not have heard of it yet
            raise errors[0]
        try:
            return work(task)
        except BaseException as error:
            errors.append(error)
            raise

    with ThreadPoolExecutor(threads or core_count(), "shipguide", _begin) as pool:
        results = pool.map(unless_failed, tasks)
        with closing(results):  # type: ignore[type-var]
            yield from results


def parallel_map(work: Callable[[Task], Result], tasks: Iterable[Task], threads: int | None = None) -> list[Result]:
    """All results, in the order of the tasks."""
    return list(parallel_results(work, tasks, threads))


def _begin() -> None:
    if give_way.is_set() and sys.platform == "linux":
        with suppress(OSError):
            os.nice(_NICENESS)
