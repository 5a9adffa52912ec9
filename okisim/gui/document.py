"""The open consultation: its result, its file, and whether it has unsaved changes."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from okisim.advice.comparison import compare
from okisim.advice.consultation import Consultation, Usage
from okisim.advice.results import Comparison
from okisim.base.errors import InputError
from okisim.base.language import Message, _
from okisim.base.notices import Notice
from okisim.base.settings import load_settings, remember
from okisim.cases.case_file import SUFFIX, open_case, save_case
from okisim.gui import prompts
from okisim.gui.inputs.panel import Inputs, worked_example
from okisim.gui.recovery import Recovery
from okisim.gui.views.results import Results
from okisim.rates.sets import Prices

_RECENT_FILES = 8
_EXAMPLE_SPLIT = Notice(
    "split-from-example",
    Message("Split from the example"),
    Message(
        "The time-of-use split is still the worked example's, not this household's. Type its own, "
        "or tick “Typical home”."
    ),
)


class Document(QObject):
    state_changed = Signal()

    def __init__(self, window: QWidget, inputs: Inputs, results: Results) -> None:
        super().__init__(window)
        self._window, self._inputs, self._results = window, inputs, results
        self.path: Path | None = None
        self.unsaved = False
        self.recovery = Recovery(self)
        self.note_source(None, ())
        self._problem: InputError | None = None
        self._example: Consultation | None = None  # while its split is still in use
        inputs.changed.connect(self._edited)

    def _edited(self) -> None:
        self.unsaved = True
        self.refresh()
        if comparison := self._results.comparison:
            self.recovery.keep(comparison.consultation)

    def refresh(self) -> None:
        try:
            consultation = self._inputs.read()
            comparison, self._problem = compare(consultation), None
        except InputError as error:
            self._problem = error
            self._results.verdict.example.hide()
            self._results.show_problem(error)
        else:
            self._results.verdict.example.setHidden(self._example is None or self.unsaved)
            self._inputs.usage.show_start(comparison.usage.months[0].month)
            self._inputs.split.show_measured(comparison)
            self._results.show_comparison(comparison.with_notices(self._own_notices(comparison)))
        self.state_changed.emit()

    def _own_notices(self, comparison: Comparison) -> Iterator[Notice]:
        consultation = comparison.consultation
        if self._example and self.unsaved and any(month.split_assumed for month in comparison.usage.months):
            if consultation.split == self._example.split:
                yield _EXAMPLE_SPLIT
            else:
                self._example = None
        if consultation.usage == self._noticed_usage:
            yield from self._source_notices
        yield from self._inputs.prices.catalogue.problems

    def note_source(self, usage: Usage | None, notices: Iterable[Notice]) -> None:
        """Notices from reading a file. They show for as long as its usage is in use."""
        self._noticed_usage, self._source_notices = usage, tuple(notices)

    def finished_comparison(self) -> Comparison:
        """For saving or handing over, which must not quietly leave out a half-typed what-if."""
        problem, comparison = self._problem or self._inputs.what_if_problem, self._results.comparison
        if problem or comparison is None:
            raise InputError(Message("Complete the input first. {problem}", problem=problem))
        return comparison

    def _start(
        self, consultation: Consultation | None, path: Path | None = None, notices: Iterable[Notice] = ()
    ) -> None:
        if consultation:
            self._inputs.put(consultation)
        else:
            self._inputs.clear()
        self._results.clear()
        self.path, self.unsaved = path, False
        self.note_source(consultation.usage if consultation else None, notices)
        self.recovery.discard()
        self.refresh()
        self._inputs.usage.focus()

    def show_example(self, prices: Prices) -> None:
        self._example = worked_example(prices)
        self._start(self._example)

    def new(self) -> None:
        if self.may_close():
            self._example = None
            self._start(None)

    def open(self, path: Path) -> None:
        """Raises `InputError`, leaving the open consultation as it is."""
        opened = open_case(path)
        if self.may_close():
            self._example = None
            self._start(opened.consultation, path, opened.notices)
            self._note_recent(path)

    def save(self, *, ask_name: bool = False) -> bool:
        with prompts.reporting(self._window):
            consultation = self.finished_comparison().consultation
            path = None if ask_name else self.path
            name = consultation.customer or _("Consultation")
            path = path or prompts.path_to_save(
                self._window, _("Save the consultation"), name, {SUFFIX: _("Consultation")}
            )
            if path:
                save_case(consultation, path)
                self.path, self.unsaved = path, False
                self.recovery.discard()
                self._note_recent(path)
                self.state_changed.emit()
                return True
        return False

    def may_close(self) -> bool:
        if not self.unsaved:
            return True
        answer = prompts.ask(
            self._window,
            _("This consultation has unsaved changes. Save them?"),
            _("Save"),
            _("Don't save"),
            _("Cancel"),
        )
        return self.save() if answer == 0 else answer == 1

    def offer_recovery(self) -> None:
        for path in self.recovery.orphans():
            try:
                consultation = open_case(path).consultation
            except InputError:
                continue  # perhaps a later release's, which that release can still recover
            question = _(
                "okisim did not close properly. Recover the unsaved consultation? {name}", name=consultation.customer
            )
            answer = prompts.ask(self._window, question, _("Recover"), _("Discard"), _("Later"))
            if answer == 0:
                self._example = None
                self._start(consultation)
                self._edited()
                self.recovery.write()
            if answer < 2:
                with suppress(OSError):
                    path.unlink()
            if answer != 1:
                return

    def _note_recent(self, path: Path) -> None:
        names = dict.fromkeys([str(path.resolve()), *load_settings().recent_files])
        remember(recent_files=list(names)[:_RECENT_FILES])
