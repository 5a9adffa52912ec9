"""The base of the program's dialogs."""

from PySide6.QtWidgets import QDialog, QPushButton, QWidget

from okisim.base.language import Message, Text
from okisim.gui.widgets.layouts import STRETCH, Piece, column, fit_screen, row
from okisim.gui.widgets.words import button, on_language


class Dialog(QDialog):
    def __init__(self, parent: QWidget, title: Text, size: tuple[int, int]) -> None:
        super().__init__(parent)
        on_language(self, lambda: self.setWindowTitle(str(title)))
        fit_screen(self, *size)

    def lay_out(self, *pieces: Piece, buttons: tuple[QWidget, ...] = (), closing: Text | None = None) -> None:
        """The pieces over a row of buttons, the last of which closes the dialog."""
        self.close_button = button(closing or Message("Cancel"), self.reject)
        self.setLayout(column(*pieces, row(STRETCH, *buttons, self.close_button), spacing=8, margin=10))

    def accept_button(self, text: Text) -> QPushButton:
        accept = button(text, self.accept, "primary")
        accept.setDefault(True)
        return accept
