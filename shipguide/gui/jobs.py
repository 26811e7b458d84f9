"""The window's one worker thread, on which a new job withdraws the older ones."""

import threading
import time
from collections.abc import Callable, Generator
from contextlib import closing

from PySide6.QtCore import QObject, Qt, Signal

from shipguide.base.errors import CancelledError

# A job is given a function that says whether it has been withdrawn, and yields results as it goes.
Job = Callable[[Callable[[], bool]], Generator[object, None, None]]

RIGHT_OF_WAY_S = 0.15  # in which an urgent job should have its first result on the screen


class JobRunner(QObject):
    """The signals come on the window's thread, and only ever for the newest job.

    All threads share the interpreter lock. So when an urgent job is submitted, the jobs of every other runner that
    are not urgent rest for a moment, as they next ask whether they are withdrawn.
    """

    _urgent_until = 0.0

    produced = Signal(object)
    failed = Signal(object)  # the exception
    finished = Signal()
    _reported = Signal(int, str, object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._changed = threading.Condition()
        self._ticket = 0
        self._waiting: Job | None = None
        self._closed = self._is_urgent = False
        self._reported.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        self._thread = threading.Thread(target=self._work, name="shipguide-jobs", daemon=True)
        self._thread.start()

    def submit(self, job: Job | None, *, urgent: bool = False) -> None:
        """Withdraw whatever is running or waiting, and run this job, if there is one."""
        with self._changed:
            self._ticket += 1
            self._waiting, self._is_urgent = job, urgent
            if urgent:
                JobRunner._urgent_until = time.monotonic() + RIGHT_OF_WAY_S
            self._changed.notify()

    def close(self) -> None:
        """Withdraw everything and let the thread end. It does not wait: compiling cannot be interrupted."""
        with self._changed:
            self._closed = True
            self.submit(None)

    def wait(self, timeout_s: float | None = None) -> bool:
        """Whether the thread has ended, after `close`."""
        self._thread.join(timeout_s)
        return not self._thread.is_alive()

    def _work(self) -> None:
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._closed or self._waiting is not None)
                if self._closed or self._waiting is None:
                    return
                job, ticket, self._waiting = self._waiting, self._ticket, None
            self._run(job, ticket)

    def _run(self, job: Job, ticket: int) -> None:
        def withdrawn() -> bool:
            if (
                ticket == self._ticket
                and not self._is_urgent
                and (rest := JobRunner._urgent_until - time.monotonic()) > 0
            ):
                time.sleep(rest)
            return ticket != self._ticket

        try:
            with closing(job(withdrawn)) as results:
                for result in results:
                    if ticket != self._ticket:
                        raise CancelledError
                    self._report(ticket, "produced", result)
        except Exception as error:
            self._report(ticket, "failed", error)
        else:
            self._report(ticket, "finished", None)

    def _report(self, ticket: int, kind: str, payload: object) -> None:
        with self._changed:  # so that nothing is emitted once `close` has returned
            if ticket == self._ticket:
                self._reported.emit(ticket, kind, payload)

    def _deliver(self, ticket: int, kind: str, payload: object) -> None:
        if ticket != self._ticket:  # withdrawn while the report was in the queue
            return
        if kind == "produced":
            self.produced.emit(payload)
        elif kind == "failed":
            self.failed.emit(payload)
        else:
            self.finished.emit()
