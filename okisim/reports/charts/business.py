"""A standard business tariff against its time-of-use twin, month by month."""

from okisim.base.figures import yen
from okisim.base.language import _
from okisim.base.months import month_name
from okisim.business.year import BusinessYear
from okisim.reports.charts.chart import Box, Key
from okisim.reports.charts.monthly_bars import BarSeries, FigureRow, MonthlyBars
from okisim.reports.palette import ACCENT, MUTED, tint


class BusinessChart(MonthlyBars[BusinessYear]):
    def title(self) -> str:
        return _("Cost by month (yen)")

    def draw(self, data: BusinessYear, box: Box) -> None:
        colours = dict(zip((tariff.id for tariff in data.tariffs), (tint(MUTED, 0.6), ACCENT), strict=True))
        series = [BarSeries(t.id, colours[t.id], [bill.total_yen for bill in t.bills]) for t in data.tariffs]
        keys = [Key(f"{tariff.name}: {yen(tariff.annual_yen)}", colours[tariff.id]) for tariff in data.tariffs]
        rows = [FigureRow(label, each.yen) for label, each in zip((_("Standard"), _("By time")), series, strict=True)]
        tips = [
            "\n".join(
                [f"{month:long}", *(f"{tariff.name}: {yen(tariff.bills[index].total_yen)}" for tariff in data.tariffs)]
            )
            for index, month in enumerate(data.months)
        ]
        self.draw_months(box, keys, [month_name(month.month) for month in data.months], series, rows, tips)
