"""Take the README's picture and the guide's from the real window: python tools/screenshots.py (needs a display)"""

import os
import tempfile
from pathlib import Path

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from okisim.base.folders import RESOURCES
from okisim.base.language import set_language
from okisim.gui.application import themed_window
from okisim.gui.prices.editor import PriceEditor

GUIDE = RESOURCES / "guide"


def save(widget: QWidget, path: Path) -> None:
    QTest.qWait(400)
    widget.grab().save(str(path), "PNG", 0)


def main() -> None:
    set_language("ja")
    window = themed_window(QApplication([]))
    inputs, results = window.inputs, window.results
    window.resize(1366, 728)
    window.show()
    results.start_charts()
    save(window, RESOURCES.parent / "docs" / "window.png")

    window.resize(1180, 680)
    window.document.new()
    inputs.customer.customer.setText("見本")
    inputs.usage.start.setText("2026-01")
    inputs.usage.month.put(8)
    inputs.usage.one_kwh.setText("520")
    inputs.customer.water_heater.put("heat-pump")
    inputs.customer.cooking.put("electric")
    save(window, GUIDE / "start.png")
    results.tabs.setCurrentWidget(results.why)
    save(results, GUIDE / "why.png")
    results.tabs.setCurrentWidget(results.what_if)
    inputs.what_if.shift.setChecked(True)
    save(results.tabs, GUIDE / "what-if.png")

    editor = PriceEditor(
        window, inputs.prices.catalogue, inputs.prices.prices.rate_set, results.comparison.consultation
    )
    editor.resize(1180, 580)
    editor.show()
    editor.tabs.setCurrentIndex(2)
    save(editor, GUIDE / "prices.png")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["OKISIM_HOME"] = home
        main()
