"""The three bands as one bar, whose two joints can be dragged."""

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from okisim.reports.palette import BAND_COLOURS, INK, MUTED, PAPER
from okisim.usage.bands import BAND_NAMES

_INSET = 5


class SplitBar(QWidget):
    dragged = Signal(int, int, int)  # day, living and night, in percent

    def __init__(self) -> None:
        super().__init__()
        self.setFixedHeight(28)
        self._joints = [0, 0]  # percent from the left
        self._held: int | None = None
        self.setCursor(Qt.CursorShape.SizeHorCursor)

    def put(self, day: int, night: int) -> None:
        if self._joints != (joints := [day, max(100 - night, day)]):
            self._joints = joints
            self.update()

    def x_of(self, percent: float) -> float:
        return _INSET + (self.width() - 2 * _INSET) * percent / 100

    def paintEvent(self, _event: QPaintEvent) -> None:
        painter = QPainter(self)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        edges = [0, *self._joints, 100]
        for (band, name), start, end in zip(BAND_NAMES.items(), edges, edges[1:], strict=False):
            area = QRectF(self.x_of(start), 3, self.x_of(end) - self.x_of(start), self.height() - 6)
            painter.fillRect(area, QColor(BAND_COLOURS[band]))
            painter.setPen(QColor(PAPER if band == "night" else INK))
            fitting = (
                text
                for text in (f"{name} {end - start}%", str(name))
                if painter.fontMetrics().horizontalAdvance(text) < area.width() - 10
            )
            painter.drawText(area, Qt.AlignmentFlag.AlignCenter, next(fitting, ""))
        painter.setPen(QPen(QColor(MUTED), 1))
        painter.setBrush(QColor(PAPER))
        for joint in self._joints if self.isEnabled() else ():
            painter.drawRoundedRect(QRectF(self.x_of(joint) - 4, 0.5, 8, self.height() - 1), 3, 3)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._held = int(event.position().x() > self.x_of(sum(self._joints) / 2))
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._held is None:
            return
        percent = min(max(round((event.position().x() - _INSET) * 100 / (self.width() - 2 * _INSET)), 0), 100)
        # A joint pushes the other along.
        left, right = (
            (min(self._joints[0], percent), percent) if self._held else (percent, max(self._joints[1], percent))
        )
        self.dragged.emit(left, right - left, 100 - right)

    def mouseReleaseEvent(self, _event: QMouseEvent) -> None:
        self._held = None
