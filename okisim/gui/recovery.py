"""A copy of unsaved work, kept so that it survives a crash."""

import uuid
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from okisim.advice.consultation import Consultation
from okisim.base.errors import InputError
from okisim.base.folders import user_folder
from okisim.cases.case_file import SUFFIX, save_case

_DELAY_MS = 800


def _lock_for(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only when its process is gone, however old it is
    return lock


class Recovery(QObject):
    """Each window has its own file, locked while the window lives, so that a second window leaves it alone."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._folder = user_folder() / "recovery"
        self._path = self._folder / f"{uuid.uuid4().hex}{SUFFIX}"
        self._lock = _lock_for(self._path)
        self._pending: Consultation | None = None
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self.write)

    def keep(self, consultation: Consultation) -> None:
        self._pending = consultation
        self._timer.start()

    def write(self) -> None:
        pending, self._pending = self._pending, None
        # A read-only or full disk is reported when the user saves, not at every pause in typing.
        with suppress(InputError, OSError):
            if pending:
                self._folder.mkdir(parents=True, exist_ok=True)
                if self._lock.isLocked() or self._lock.tryLock(0):
                    save_case(pending, self._path)

    def discard(self) -> None:
        self._pending = None
        with suppress(OSError):
            self._path.unlink()
        self._lock.unlock()

    def orphans(self) -> list[Path]:
        """The files of windows that never closed properly, newest first."""
        found = []
        with suppress(OSError):
            for path in self._folder.glob(f"*{SUFFIX}"):
                if path != self._path and (lock := _lock_for(path)).tryLock(0):
                    lock.unlock()
                    found.append((path.stat().st_mtime, path))
        return [path for _time, path in sorted(found, reverse=True)]
