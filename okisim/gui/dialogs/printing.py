"""Printing the proposal, with a preview."""

from PySide6.QtGui import QPageSize
from PySide6.QtPrintSupport import QPrinter, QPrintPreviewDialog
from PySide6.QtWidgets import QWidget

from okisim.advice.results import Comparison
from okisim.base.errors import InputError
from okisim.base.language import Message, _
from okisim.base.settings import load_settings
from okisim.gui import prompts
from okisim.gui.widgets.layouts import fit_screen
from okisim.reports.pdf.proposal import paint_proposal


def preview_dialog(parent: QWidget, comparison: Comparison) -> QPrintPreviewDialog:
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    printer.setFullPage(True)
    printer.setDocName(_("Electricity plan comparison"))
    dialog = QPrintPreviewDialog(printer, parent)

    def paint() -> None:
        with prompts.reporting(dialog):
            try:
                paint_proposal(comparison, load_settings(), printer)
            except OSError:
                raise InputError(
                    Message("The printer could not be used. Check that it is connected, or save a PDF.")
                ) from None

    dialog.paintRequested.connect(paint)
    fit_screen(dialog, 900, 720)
    return dialog
