"""A read-only table of text."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableWidget, QTableWidgetItem

from okisim.gui.widgets.words import tip


class TextTable(QTableWidget):
    def __init__(self, figures: Collection[int], *, total_row: bool = True) -> None:
        """`figures` are the columns set to the right. With `total_row`, the last row is bold."""
        super().__init__()
        self._figures = figures
        self._total_row = total_row
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(25)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.horizontalHeader().setStretchLastSection(True)

    def stretch_first_column(self) -> None:
        self.setColumnCount(1)
        self.setTextElideMode(Qt.TextElideMode.ElideLeft)  # names differ at their ends
        self.horizontalHeader().setStretchLastSection(False)
        self.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)

    def fill(self, headings: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
        self.setColumnCount(len(headings) or self.columnCount())
        self.horizontalHeader().setVisible(any(headings))
        self.setRowCount(len(rows))
        for column, heading in enumerate(headings):
            self.setHorizontalHeaderItem(column, self._item(heading, column))
        for number, cells in enumerate(rows):
            for column, text in enumerate(cells):
                item = self._item(text, column)
                if self._total_row and number == len(rows) - 1:
                    font = self.font()
                    font.setBold(True)
                    item.setFont(font)
                self.setItem(number, column, item)

    def _item(self, text: str, column: int) -> QTableWidgetItem:
        item = QTableWidgetItem(text)
        side = Qt.AlignmentFlag.AlignRight if column in self._figures else Qt.AlignmentFlag.AlignLeft
        item.setTextAlignment(side | Qt.AlignmentFlag.AlignVCenter)
        item.setToolTip(tip(text) if len(text) > 20 else "")
        return item
