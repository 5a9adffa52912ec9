"""kWh by month and band, with the half-hourly pictures where there is meter data."""

from okisim.advice.results import Comparison
from okisim.base.language import _
from okisim.reports import labels
from okisim.reports.charts.chart import Box, Key, Spot, ticks
from okisim.reports.charts.meter import MeterPanels
from okisim.reports.palette import BAND_COLOURS, INK, MUTED, tint
from okisim.usage.bands import BAND_NAMES
from okisim.usage.calendar import BANDS
from okisim.usage.metered import Metered

_NARROWEST_LABELLED = 32


class UsageChart(MeterPanels[Comparison]):
    def title(self) -> str:
        return _("Usage by month and band (kWh)")

    def draw(self, data: Comparison, box: Box) -> None:
        usage = data.consultation.usage
        box = box.inset(top=4)
        if not (isinstance(usage, Metered) and usage.half_hours):
            self._months(data, box)
            return
        middle, level = box.left + box.width * 0.56, box.top + box.height * 0.56
        self._months(data, Box(box.left, box.top, middle, level))
        self.draw_average_days(usage, Box(middle, box.top, box.right, level))
        self.draw_heat_map(usage, Box(box.left, level + 4, box.right, box.bottom))

    def _months(self, data: Comparison, box: Box) -> None:
        months = data.usage.months
        by_band = [kwh.by_band for kwh in data.billed]
        keys = [
            Key(f"{BAND_NAMES[band]} {sum(kwh[band] for kwh in by_band):,} kWh", BAND_COLOURS[band]) for band in BANDS
        ]
        height = self.legend([*keys, *map(Key, labels.estimated_key(data))], box.inset(left=12))
        levels = ticks(0, max(kwh.total for kwh in data.billed) * 1.06, 5 if box.height > 300 else 3)
        plot = self.plot(
            box.inset(left=52, top=height + 14, right=10, bottom=24), (-0.5, len(months) - 0.5), (0, levels[-1])
        )
        self.value_axis(plot, levels)
        floors = [0] * len(months)
        for band in reversed(BANDS):
            tops = [floor + kwh[band] for floor, kwh in zip(floors, by_band, strict=True)]
            spans = (
                (at - 0.34, floor, at + 0.34, top) for at, (floor, top) in enumerate(zip(floors, tops, strict=True))
            )
            self.bars(
                plot, spans, [tint(BAND_COLOURS[band], 0.5 if month.estimated else 1) for month in months], gid=band
            )
            floors = tops
        column = plot.box.width / len(months)
        for at, (month, kwh, total) in enumerate(zip(months, by_band, floors, strict=True)):
            if column >= _NARROWEST_LABELLED:
                self.text(
                    plot.x(at),
                    plot.y(total) - 9,
                    f"{total:,}",
                    colour=MUTED if month.estimated else INK,
                    align="center",
                    width=column,
                )
            if column >= _NARROWEST_LABELLED or at % 2 == 0:
                self.text(plot.x(at), plot.box.bottom + 13, labels.month_tick(month), size=11.5, align="center")
            tip = "\n".join(
                [f"{labels.month_label(month)}  {total:,} kWh", *(f"{BAND_NAMES[b]}: {kwh[b]:,} kWh" for b in BANDS)]
            )
            self.spots.append(Spot(Box(plot.x(at - 0.5), plot.box.top, plot.x(at + 0.5), box.bottom), tip, at))
