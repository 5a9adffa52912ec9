"""A headline, a table of lines and their notices: the result side of the bill and business dialogs."""

import re
from collections.abc import Collection, Iterable, Sequence

from PySide6.QtWidgets import QFrame

from okisim.base.errors import InputError
from okisim.base.notices import Notice
from okisim.gui.widgets.layouts import column
from okisim.gui.widgets.table import TextTable
from okisim.gui.widgets.words import label, say

_FLAG_HINT = re.compile(r" ?[(（]--[^)）]*[)）]")  # of use only on the command line


def without_flags(error: InputError) -> str:
    return _FLAG_HINT.sub("", str(error))


class Outcome(QFrame):
    def __init__(self, figures: Collection[int]) -> None:
        super().__init__()
        self.setObjectName("card")
        self.headline, self.details = label(style="result", wrap=True), label(style="sentence", wrap=True)
        self.table, self.notes = TextTable(figures), label(style="caution", wrap=True)
        self.setLayout(column(self.headline, self.details, (self.table, 1), self.notes, margin=12))

    def show_lines(
        self,
        headline: object,
        details: Iterable[object],
        headings: Sequence[str],
        rows: Sequence[Sequence[str]],
        notices: Iterable[Notice],
    ) -> None:
        say(self.headline, headline)
        say(self.details, "\n".join(map(str, details)))
        self.table.fill(headings, rows)
        say(self.notes, "\n".join(str(notice.message) for notice in notices))

    def show_problem(self, error: InputError) -> None:
        self.show_lines("", [without_flags(error)], [], [], ())
