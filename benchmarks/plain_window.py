"""The baseline: a bare PySide6 window with a plain six-bar chart. Run alone, it saves a screenshot and exits."""

import sys

from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
from matplotlib.figure import Figure
from PySide6.QtWidgets import QApplication


class PlainChart(FigureCanvasQTAgg):
    def __init__(self, width: int, height: int) -> None:
        super().__init__(Figure())
        self._bars = self.figure.add_subplot().barh(
            list("ABCDEF"), [157_934, 159_432, 181_154, 181_860, 182_818, 193_750]
        )
        self.resize(width, height)
        self.show()
        QApplication.processEvents()

    def redraw(self) -> None:
        """The cheapest update there is: the bars are changed in place, and the axes are kept."""
        for bar in self._bars:
            bar.set_width(bar.get_width() - 10)
        self.draw()
        QApplication.processEvents()


if __name__ == "__main__":
    application = QApplication([])
    PlainChart(1366, 768).grab().save(sys.argv[1], "PNG", 80)
