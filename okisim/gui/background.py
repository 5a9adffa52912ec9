"""The one way in which slow work leaves the GUI thread."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QThread, Signal

from okisim.base.errors import InputError
from okisim.readers.choices import Cancelled

_PROGRESS_STEPS = 200


class Job(QThread):
    """Ends with `succeeded` or `failed`, or with neither if it was cancelled."""

    progressed = Signal(int, int)
    succeeded = Signal(object)
    failed = Signal(object)

    def __init__(self, parent: QObject, work: Callable[[Callable[[int, int], None]], object]) -> None:
        """`work` is given a progress callback, which raises once the job is cancelled."""
        super().__init__(parent)
        self._work = work
        self._cancelled = False
        self._outcome: object = None
        self.finished.connect(self._deliver)

    def run(self) -> None:
        try:
            self._outcome = self._work(self._progress)
        except Exception as error:
            self._outcome = error

    def _progress(self, done: int, count: int) -> None:
        if self._cancelled:
            raise Cancelled
        if done % (count // _PROGRESS_STEPS + 1) == 0:
            self.progressed.emit(done, count)

    def cancel(self) -> None:
        """Returns once the work has stopped, which is at its next report of progress."""
        self._cancelled = True
        self.wait()

    def _deliver(self) -> None:
        outcome, self._outcome = self._outcome, None
        if self._cancelled:
            return
        if not isinstance(outcome, Exception):
            self.succeeded.emit(outcome)
            return
        self.failed.emit(outcome)
        if not isinstance(outcome, InputError):
            raise outcome  # on the GUI thread, where it reaches the log and the error dialog
