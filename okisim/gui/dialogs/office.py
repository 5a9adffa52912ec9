"""The names printed on a proposal."""

from PySide6.QtWidgets import QWidget

from okisim.base.language import Message
from okisim.base.settings import load_settings
from okisim.gui.dialogs.dialog import Dialog
from okisim.gui.widgets.fields import text_field
from okisim.gui.widgets.form import Form


class OfficeDialog(Dialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Message("Office and salesperson"), (460, 160))
        settings, form = load_settings(), Form(Message("Printed on each proposal"))
        self.office, self.salesperson = text_field(Message("Office")), text_field(Message("Salesperson"))
        for field, value in ((self.office, settings.office), (self.salesperson, settings.salesperson)):
            field.put(value)
            form.add_field(field)
        self.lay_out(form, buttons=(self.accept_button(Message("Save")),))
