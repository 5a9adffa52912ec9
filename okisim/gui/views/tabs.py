"""The tabs that are one chart, with or without a sentence above it."""

from PySide6.QtWidgets import QWidget

from okisim.advice.plan_map import plan_map
from okisim.advice.reasons import reasons
from okisim.advice.results import Comparison
from okisim.base.language import Text, _
from okisim.gui.widgets.chart_view import ChartView
from okisim.gui.widgets.layouts import column
from okisim.gui.widgets.words import label, say
from okisim.reports import labels


class View(QWidget):
    """A tab of results. Only the one in front is kept up to date."""

    chart: ChartView | None = None

    def __init__(self, title: Text) -> None:
        super().__init__()
        self.title = title

    def show_comparison(self, comparison: Comparison | None) -> None:
        """None leaves nothing on show."""
        raise NotImplementedError


class ChartTab(View):
    chart: ChartView

    def __init__(self, title: Text, chart_class: str) -> None:
        super().__init__(title)
        self.chart = ChartView(chart_class)
        self.sentence = label(style="sentence", wrap=True)
        self.sentence.setContentsMargins(12, 8, 12, 0)
        self.sentence.hide()
        self.setLayout(column(self.sentence, (self.chart, 1), spacing=2, margin=2))

    def content(self, comparison: Comparison) -> tuple[object, str]:
        """The chart's data, and the sentence."""
        return comparison, ""

    def show_comparison(self, comparison: Comparison | None) -> None:
        data, sentence = self.content(comparison) if comparison else (None, "")
        say(self.sentence, sentence)
        self.chart.show_data(
            data, labels.subject(comparison) if comparison else "", comparison.notices if comparison else ()
        )


class WhyTab(ChartTab):
    def content(self, comparison: Comparison) -> tuple[object, str]:
        why = reasons(comparison)
        return why, why.sentence() if why else _("The household can take only this one option.")


class MapTab(ChartTab):
    def content(self, comparison: Comparison) -> tuple[object, str]:
        regions = plan_map(comparison)
        return regions, regions.break_even()
