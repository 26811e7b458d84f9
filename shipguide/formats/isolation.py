"""Calls that run in a child process, so that a library which crashes or hangs on a file takes nothing with it.

A call is a module's function with arguments and a result that pickle. Children are kept for the next call, hold no
file open between calls, and end with this program. Threads may share them.
"""

import atexit
import faulthandler
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, TypeVar

from shipguide.base.errors import InputError

TIME_LIMIT_S = 6.0  # of a call, unless it asks for more with `allow`
MEMORY_LIMIT_BYTES = 2 << 30  # of a child
MAX_CHILDREN = min(max(os.cpu_count() or 1, 2), 4)
BUNDLE_FLAG = "--read-files"  # a bundle has no interpreter to call, so packaging/entry.py takes this

_START = f"from {__name__} import serve; serve()"
_SPARE_S = 0.1  # on a time limit, so that it need not be started again for every small piece
_is_child = threading.Event()
_deadline = 0.0  # of the call that a child is making

Result = TypeVar("Result")


class StoppedError(Exception):
    """The child crashed, or was ended at its time limit."""

    def __init__(self, *, hung: bool) -> None:
        super().__init__("reading it does not end" if hung else "it crashes the library that reads it")
        self.hung = hung


class _Child:
    def __init__(self) -> None:
        arguments = [BUNDLE_FLAG] if getattr(sys, "frozen", False) else ["-P", "-c", _START]
        own = {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path)), "OPENBLAS_NUM_THREADS": "1"}
        self._process: Any = subprocess.Popen(
            [sys.executable, *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | own,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self.is_used = self.is_ended = self._owes_reply = False

    def begin(self, call: Callable[[], object]) -> None:
        """Have it make a call whose outcome is not wanted. Trouble shows at the next call."""
        with suppress(OSError):
            self._process.stdin.write(pickle.dumps(call))
            self._process.stdin.flush()
            self._owes_reply = True

    def call(self, call: Callable[[], Result]) -> Result:
        request, start = pickle.dumps(call, pickle.HIGHEST_PROTOCOL), time.monotonic()
        try:
            if self._owes_reply:
                pickle.load(self._process.stdout)
                self._owes_reply = False
            self._process.stdin.write(request)
            self._process.stdin.flush()
            result: Result
            result, error = pickle.load(self._process.stdout)
        except BaseException as failure:
            self.end()
            if not isinstance(failure, Exception):
                raise
            raise StoppedError(hung=time.monotonic() - start >= TIME_LIMIT_S) from failure
        self.is_used = True
        if error is not None:
            raise error
        return result

    def end(self) -> None:
        self.is_ended = True
        self._process.kill()
        self._process.wait()
        for pipe in (self._process.stdin, self._process.stdout):
            with suppress(OSError):
                pipe.close()


class _Pool:
    def __init__(self) -> None:
        self.idle, self.room = list[_Child](), threading.Semaphore(MAX_CHILDREN)

    def take(self) -> _Child:
        try:
            return self.idle.pop()
        except IndexError:
            return _Child()

    def call(self, call: Callable[[], Result]) -> Result:
        """A crash is believed only of a new child: a used one may have been harmed by an earlier file."""
        child = self.take()
        try:
            try:
                return child.call(call)
            except StoppedError as stopped:
                if stopped.hung or not child.is_used:
                    raise
            child = _Child()
            return child.call(call)
        finally:
            if not child.is_ended:
                self.idle.append(child)


_pools: dict[int, _Pool] = {}  # by process, since a fork must not use its parent's children


def _pool() -> _Pool:
    return _pools.get(os.getpid()) or _pools.setdefault(os.getpid(), _Pool())


def run(call: Callable[[], Result]) -> Result:
    """The call's result. It raises what the call raises, or `StoppedError`."""
    pool = _pool()
    with pool.room:
        return pool.call(call)


def start(warm_up: Callable[[], object]) -> None:
    """Start a child now, unless one is idle, so that it is ready for the first call. Nothing waits for it."""
    if not (pool := _pool()).idle:
        (child := _Child()).begin(warm_up)
        pool.idle.append(child)


def run_each(calls: Sequence[Callable[[], Result]], warm_up: Callable[[], object]) -> list[Result]:
    """The results of calls that are shared among the cores. The first failure ends them all, and is raised.

    A further child joins in only once it has run `warm_up`, so that nothing waits for it to start.
    """
    if len(calls) == 1:
        return [run(calls[0])]
    pool, waiting, changed = _pool(), deque(enumerate(calls)), threading.Condition()
    results, failures, begun = dict[int, Result](), list[BaseException](), set[int]()

    def work() -> None:
        while True:
            with changed:
                if failures or not waiting:
                    return
                number, call = waiting.popleft()
                begun.add(number)
            try:
                results[number] = pool.call(call)
            except BaseException as failure:
                failures.append(failure)
            with changed:
                begun.remove(number)
                changed.notify()

    def assist() -> None:
        try:
            with suppress(StoppedError, InputError, OSError):
                pool.call(warm_up)
                work()
        finally:
            pool.room.release()

    with pool.room:
        for _ in range(min(len(calls), os.cpu_count() or 1) - 1):
            if pool.room.acquire(blocking=False):
                threading.Thread(target=assist, daemon=True).start()
        work()
    with changed:
        changed.wait_for(lambda: not begun)
    if failures:
        raise failures[0]
    return [results[number] for number in range(len(calls))]


@atexit.register
def end_children() -> None:
    """End those that are idle. A busy one ends when it finds that nobody listens, or at its time limit."""
    with suppress(IndexError):
        while True:
            _pool().idle.pop().end()


def allow(more_s: float = 0.0) -> None:
    """In a child, start the time limit again, as a call does for each piece of a long file.

    The watchdog is a thread of C that needs no interpreter lock, so it also ends a child whose parent is gone.
    """
    global _deadline
    deadline = time.monotonic() + TIME_LIMIT_S + more_s
    if _is_child.is_set() and not 0 <= _deadline - deadline <= 2 * _SPARE_S:  # each start makes a new thread
        faulthandler.dump_traceback_later(TIME_LIMIT_S + more_s + _SPARE_S, exit=True, file=2)
        _deadline = deadline + _SPARE_S


def serve() -> None:
    """What a child does."""
    global _deadline
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # libraries print
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _limit_memory()
    _is_child.set()
    with suppress(EOFError, BrokenPipeError):
        while True:
            call, result, error = pickle.load(requests), None, None
            allow()
            try:
                result = call()
            except Exception as failure:
                error = failure if type(failure) is InputError else RuntimeError(str(failure) or repr(failure))
            faulthandler.cancel_dump_traceback_later()
            _deadline = 0.0
            pickle.dump((result, error), replies, pickle.HIGHEST_PROTOCOL)
            replies.flush()


def _limit_memory() -> None:
    """And leave no core file or dialog behind after a crash."""
    if sys.platform == "win32":
        import ctypes
        import struct

        kernel, handle = ctypes.windll.kernel32, ctypes.c_void_p
        kernel.SetErrorMode(0x0003)  # SEM_FAILCRITICALERRORS, SEM_NOGPFAULTERRORBOX
        kernel.CreateJobObjectW.restype = handle
        job = handle(kernel.CreateJobObjectW(None, None))
        # JOBOBJECT_EXTENDED_LIMIT_INFORMATION on 64 bits: LimitFlags = PROCESS_MEMORY, and ProcessMemoryLimit
        limits = struct.pack("<16xI92xQ24x", 0x100, MEMORY_LIMIT_BYTES)
        kernel.SetInformationJobObject(job, 9, limits, len(limits))
        kernel.AssignProcessToJobObject(job, handle(-1))  # this process
    else:
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError):  # a lower limit is in force
            resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_LIMIT_BYTES, MEMORY_LIMIT_BYTES))
