"""okisim and okisim gui"""

from argparse import Namespace

from okisim.gui.requirements import check_display, check_qt_libraries


def run(arguments: Namespace) -> int:
    check_qt_libraries()
    check_display()
    from okisim.gui.application import run_window

    return run_window(arguments.file, arguments.screenshot, arguments.rates)
