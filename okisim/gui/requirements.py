"""What the window needs of the machine. Qt aborts the process when something is missing, so this looks first."""

import ctypes
import os
import re
import sys
from importlib import import_module
from pathlib import Path

from okisim.base.errors import InputError
from okisim.base.language import Message

_DEBIAN_PACKAGES = (
    "libegl1 libgl1 libglib2.0-0 libfontconfig1 libdbus-1-3 libxkbcommon-x11-0 libxcb-cursor0 libxcb-icccm4 "
    "libxcb-keysyms1 libxcb-shape0 libxcb-xkb1"
)


def _missing_library(error: Exception) -> InputError:
    library = re.search(r"lib[\w+.-]+\.so[\d.]*(?=: cannot open)", str(error))
    if sys.platform != "linux":
        return InputError(Message("Qt could not be loaded ({reason}). Install okisim again.", reason=error))
    return InputError(
        Message(
            "The window needs a system library that is missing ({name}). On Debian or Ubuntu, "
            "run: sudo apt-get install {packages}",
            name=library[0] if library else error,
            packages=_DEBIAN_PACKAGES,
        )
    )


def check_qt_libraries() -> None:
    try:
        import_module("PySide6.QtWidgets")
    except ImportError as error:
        raise _missing_library(error) from None


def check_display() -> None:
    if sys.platform != "linux":
        return
    from PySide6.QtCore import QLibraryInfo

    platform = os.environ.get("QT_QPA_PLATFORM", "").partition(":")[0]
    wayland = os.environ.get("WAYLAND_DISPLAY", "")
    if platform not in ("", "xcb") and not platform.startswith("wayland"):
        return
    if platform != "xcb" and wayland and Path(os.environ.get("XDG_RUNTIME_DIR", ""), wayland).exists():
        return
    no_display = InputError(
        Message(
            "There is no display for the window. "
            "Run okisim on a desktop, or use the command line: okisim compare --kwh 450. "
            "For a picture of the window, set QT_QPA_PLATFORM=offscreen."
        )
    )
    if platform.startswith("wayland") or not os.environ.get("DISPLAY"):
        raise no_display
    plugin = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath), "platforms", "libqxcb.so")
    try:
        if plugin.is_file():
            ctypes.CDLL(str(plugin))
        xcb = ctypes.CDLL("libxcb.so.1")
    except OSError as error:
        raise _missing_library(error) from None
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    # Left open: an X server resets when its last client goes, and would refuse Qt's connection meanwhile.
    if xcb.xcb_connection_has_error(connection):
        raise no_display
