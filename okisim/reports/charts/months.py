"""Each month's cost under each plan."""

from okisim.advice.results import Comparison
from okisim.base.figures import yen
from okisim.base.language import _
from okisim.reports import labels
from okisim.reports.charts.chart import Box, Key
from okisim.reports.charts.monthly_bars import BarSeries, FigureRow, MonthlyBars
from okisim.reports.charts.year import DISCOUNT_HATCH, colours_of
from okisim.reports.palette import ACCENT, MUTED, PAPER


class MonthsChart(MonthlyBars[Comparison]):
    def title(self) -> str:
        return _("Cost by month (yen)")

    def draw(self, data: Comparison, box: Box) -> None:
        colours = colours_of(data)
        monthly = {cost.id: [bill.total_yen for bill in cost.bills] for cost in data.costs}
        series, keys = [], []
        for cost in (cost for cost in data.costs if not cost.option.discounted):
            twin = next(
                (c for c in data.costs if c.option.discounted and c.option.edition is cost.option.edition), None
            )
            if twin and twin.eligible:
                series.append(BarSeries(twin.id, colours[twin.id], monthly[twin.id], monthly[cost.id]))
            else:
                series.append(BarSeries(cost.id, colours[cost.id], monthly[cost.id]))
            name = str(cost.name) if cost.eligible else _("{option} (not available)", option=cost.name)
            keys.append(Key(name, colours[cost.id]))
        if any(each.before_discount for each in series):
            keys.append(Key(_("All-electric discount"), PAPER, MUTED, DISCOUNT_HATCH))
        keys += map(Key, labels.estimated_key(data))

        rows = [FigureRow(_("Now (yen)"), monthly[data.current.id])]
        if data.cheapest is not data.current:
            rows.append(
                FigureRow(_("☆ (yen)") if data.depends_on_edition else _("★ (yen)"), monthly[data.cheapest.id], ACCENT)
            )
            keys.append(Key(f"{'☆' if data.depends_on_edition else '★'} {data.cheapest.name}"))
        ranked = data.ranked
        tips = [
            "\n".join(
                [
                    f"{labels.month_label(usage)}  {kwh.total:,} kWh",
                    *(f"{c.name}: {yen(monthly[c.id][index])}" for c in ranked),
                ]
            )
            for index, (usage, kwh) in enumerate(zip(data.usage.months, data.billed, strict=True))
        ]
        self.draw_months(
            box, keys, [labels.month_tick(usage) for usage in data.usage.months], series, rows, tips, DISCOUNT_HATCH
        )
