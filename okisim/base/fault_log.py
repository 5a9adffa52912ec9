"""The log of unexpected errors, in the user's folder."""

import logging
import platform
import traceback
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path

from okisim import __version__
from okisim.base.folders import user_folder

_LARGEST_BYTES = 200_000
_OLDER_LOGS = 3


def log_fault(error: BaseException) -> Path:
    """Record the error's type and where it arose. Its message and full paths may hold customer data, and stay out."""
    lines = [f"okisim {__version__}, Python {platform.python_version()}, {platform.system()} {platform.release()}"]
    cause: BaseException | None = error
    while cause is not None and len(lines) < 200:
        lines.append(type(cause).__qualname__ + (f" (errno {cause.errno})" if isinstance(cause, OSError) else ""))
        for frame in traceback.extract_tb(cause.__traceback__):
            lines.append(f"  {'/'.join(Path(frame.filename).parts[-2:])}:{frame.lineno} in {frame.name}")
        cause = cause.__cause__ or cause.__context__
    path = user_folder() / "logs" / "okisim.log"
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(path, maxBytes=_LARGEST_BYTES, backupCount=_OLDER_LOGS, encoding="utf-8")
        handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
        handler.emit(logging.makeLogRecord({"msg": "\n".join(lines)}))
        handler.close()
    return path
