"""Reading usage files, and showing what was understood before it is used."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QProgressBar, QWidget

from okisim.base.errors import InputError
from okisim.base.language import Listed, Message, Text, _
from okisim.gui.background import Job
from okisim.gui.dialogs.dialog import Dialog
from okisim.gui.widgets.chart_view import ChartView
from okisim.gui.widgets.fields import Choice
from okisim.gui.widgets.form import Form
from okisim.gui.widgets.layouts import STRETCH, card, column, row, scrolled
from okisim.gui.widgets.table import TextTable
from okisim.gui.widgets.words import label, say
from okisim.readers.choices import UNITS, Choices, Question
from okisim.readers.reading import Reading, read_usage
from okisim.usage.metered_year import check_enough

_AUTOMATIC = Message("As the file says")


class UsagePreview(Dialog):
    def __init__(self, parent: QWidget, paths: Sequence[Path]) -> None:
        super().__init__(parent, Message("Check the usage data"), (980, 680))
        self.reading: Reading | None = None
        self._paths, self._choices = paths, Choices()
        self._job: Job | None = None
        self._question: Question | None = None
        self.progress = QProgressBar(textVisible=False)
        self.message, self.notes = label(style="sentence", wrap=True), label(style="caution", wrap=True)
        self.answer = Choice[str | int | None](Message("Answer"))
        self.answer.setMinimumWidth(260)
        self.facts = TextTable((), total_row=False)
        self.chart = ChartView("meter.PreviewChart")
        self.chart.setMinimumHeight(190)
        self.options: dict[str, Choice[Any]] = {
            "unit": Choice[Any](Message("Unit"), {None: _AUTOMATIC, **dict(zip(UNITS, UNITS, strict=True))}),
            "column": Choice[Any](Message("Column"), {None: _AUTOMATIC}),
            "labels": Choice[Any](
                Message("A time marks"), {None: _AUTOMATIC, "start": Message("the start"), "end": Message("the end")}
            ),
        }
        corrections = Form(Message("If this is not right"))
        corrections.setFixedWidth(290)
        for name, choice in self.options.items():
            corrections.add_field(choice)
            choice.activated.connect(partial(self._choose, name, choice))
        self.answer.activated.connect(self._answered)
        self._picture = card(self.chart, margin=4)
        self._summary = card(self.facts, margin=6)
        self._summary.setFixedHeight(8 * 25 + 16)
        self.use = self.accept_button(Message("Use this data"))
        body = column(
            self.progress,
            self.message,
            row(self.answer, STRETCH),
            row((self._summary, 100), corrections, STRETCH),
            self.notes,
            (self._picture, 100),
            STRETCH,
        )
        self.lay_out((scrolled(body), 1), buttons=(self.use,))
        self._read()

    def _choose(self, name: str, choice: Choice[Any], *_index: int) -> None:
        self._choices = self._choices._replace(**{name: choice.value()})
        self._read()

    def _answered(self) -> None:
        if self._question and self.answer.value() is not None:
            self._choose(self._question.choice, self.answer)

    def _read(self) -> None:
        self._stop()
        self._reset(_("Reading…"))
        self.progress.setRange(0, 0)
        self.progress.show()
        job = self._job = Job(self, partial(read_usage, self._paths, self._choices))
        job.progressed.connect(self._show_progress)
        job.succeeded.connect(self._show_reading)
        job.failed.connect(self._show_failure)
        job.start()

    def _reset(self, message: object) -> None:
        self.reading = self._question = None
        say(self.message, message)
        for widget in (self.progress, self.answer, self.notes, self._picture, self._summary):
            widget.hide()
        self.facts.fill([], [])
        self.use.setEnabled(False)

    def _show_progress(self, done: int, count: int) -> None:
        self.progress.setRange(0, count if count > 1 else 0)
        self.progress.setValue(done)

    def _show_failure(self, error: Exception) -> None:
        if not isinstance(error, Question):
            self._reset(error if isinstance(error, InputError) else _("The files could not be read."))
            return
        self._reset(error.prompt)
        self._question = error
        answers: dict[str | int | None, Text] = {None: Message("Choose…")}
        self.answer.offer(answers | dict(error.answers.items()))
        self.answer.put(None)
        self.answer.show()
        self.answer.setFocus()

    def _show_reading(self, reading: Reading) -> None:
        try:
            check_enough(reading.metered)
        except InputError as error:
            self._reset(error)
        else:
            self._reset(_("This is what was read. Check the period and the total against a bill."))
            self.reading = reading
            self.use.setEnabled(True)
            self.use.setFocus()
        names, layouts, columns, units = (
            list(dict.fromkeys(map(str, values))) for values in zip(*reading.files, strict=True)
        )
        files = names[0] if len(names) == 1 else _("{name} and {count:,} more", name=names[0], count=len(names) - 1)
        about = [
            (_("File"), files),
            (_("Layout"), Listed(*layouts)),
            (_("Column"), Listed(*columns)),
            (_("Unit"), Listed(*units)),
        ]
        self.facts.fill(["", ""], [[str(name), str(value)] for name, value in (*reading.facts(), *about)])
        self.options["column"].offer(
            {None: _AUTOMATIC, **{name: name for name in (*reading.columns, self._choices.column) if name}}
        )
        for name, choice in self.options.items():
            choice.put(getattr(self._choices, name))
        say(self.notes, "\n".join(str(notice.message) for notice in reading.notices))
        self._picture.show()
        self._summary.show()
        self.chart.show_data(reading.metered, notices=reading.notices)

    def _stop(self) -> None:
        if self._job:
            self._job.cancel()

    def done(self, result: int) -> None:
        self._stop()
        super().done(result)
