"""The answer in large type, with its notices."""

from collections.abc import Sequence
from functools import partial
from typing import Literal

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QPushButton, QSizePolicy

from okisim.advice.results import Comparison
from okisim.advice.uncertainty import saving_range
from okisim.advice.verdict import verdict
from okisim.base.language import Message, _
from okisim.base.notices import Notice
from okisim.gui.widgets.layouts import STRETCH, FlowLayout, column, holding, row
from okisim.gui.widgets.words import button, label, restyle, say
from okisim.reports import labels

Size = Literal["small", "usual", "large"]
_REASON_WIDTH = 460


class VerdictCard(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("card")
        self.example = label(Message("Worked example"), "badge")
        self.context, self._usage = label(style="note"), label(style="note")
        self.context.setMinimumWidth(1)  # a long name is cut rather than widening the window
        self._usage.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.headline, self.figures, self.details = (
            label(style=style, wrap=True) for style in ("headline", "figures", "details")
        )
        self.spread = label(style="details", wrap=True)
        self.chips: list[QPushButton] = []
        self.popup: QFrame | None = None
        self._flow = FlowLayout()
        self._groups: list[Sequence[Notice]] = []
        self._notices: Sequence[Notice] = ()
        self._size: Size = "usual"
        layout = self._layout = column(
            row(self.example, self.context, (self._usage, 100), STRETCH),
            self.headline,
            self.figures,
            self.details,
            self.spread,
            self._flow,
            STRETCH,
            spacing=3,
        )
        layout.setContentsMargins(16, 9, 16, 10)
        self.setLayout(layout)

    def set_size(self, size: Size) -> None:
        if size != self._size:
            self._size = size
            self._usage.setHidden(size == "small")
            for words in (self.headline, self.figures, self.details, self.spread):
                restyle(words, "scale", size)
            self._show_notices(self._notices)
            self._fit_height()

    def show_comparison(self, comparison: Comparison) -> None:
        answer, spread = verdict(comparison), saving_range(comparison)
        self.context.setText(labels.subject(comparison))
        self._usage.setText(f"/  {labels.usage_label(comparison)}")
        self.headline.setText(answer.headline)
        say(self.figures, answer.figures)
        say(self.details, "\n".join(answer.details))
        say(self.spread, spread and spread.sentence())
        restyle(self.details, "leading", None if answer.figures else True)
        self._show_notices(comparison.notices)
        self._fit_height()

    def _fit_height(self) -> None:
        """At once: left to the layouts, it would settle over several paints, each redrawing the chart."""
        self._layout.invalidate()
        self.setFixedHeight(self._layout.totalHeightForWidth(self.width()))

    def show_waiting(self, headline: str, reason: str) -> None:
        self.context.setText("")
        self._usage.setText("")
        self.headline.setText(headline)
        say(self.figures, "")
        say(self.details, reason)
        restyle(self.details, "leading", True)
        say(self.spread, "")
        self._show_notices(())
        self._layout.invalidate()
        self.setFixedHeight(max(self.height(), self._layout.totalHeightForWidth(self.width())))

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._fit_height()

    def _show_notices(self, notices: Sequence[Notice]) -> None:
        """A chip each, or on a small screen one for all."""
        self._notices = notices
        together = self._size == "small" and len(notices) > 2
        self._groups = [notices] if together else [[notice] for notice in notices]
        while len(self.chips) < len(self._groups):
            self.chips.append(button("", partial(self._open, len(self.chips)), "chip"))
            self._flow.addWidget(self.chips[-1])
        for index, chip in enumerate(self.chips):
            chip.setHidden(index >= len(self._groups))
            if index < len(self._groups):
                first = self._groups[index][0].title
                chip.setText(
                    _("{first}, and {count} more notices", first=first, count=len(notices) - 1)
                    if together
                    else str(first)
                )

    def _open(self, index: int) -> None:
        pieces = [
            words
            for n in self._groups[index]
            for words in (label(str(n.title), "heading"), label(str(n.message), wrap=True))
        ]
        if self.popup:
            self.popup.deleteLater()
        popup = self.popup = holding(column(*pieces, margin=12, spacing=4), "popup")
        popup.setParent(self, Qt.WindowType.Popup)
        width = _REASON_WIDTH if len(self._groups[index]) == 1 else self.window().width() - 40
        popup.resize(width, popup.heightForWidth(width))
        corner, screen = (
            self.chips[index].mapToGlobal(QPoint(0, self.chips[index].height() + 2)),
            self.screen().availableGeometry(),
        )
        popup.move(
            min(corner.x(), screen.right() - width),
            max(min(corner.y(), screen.bottom() - popup.height()), screen.top()),
        )
        popup.show()
