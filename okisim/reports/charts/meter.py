"""Half-hourly usage: a day-by-hour heat map, and the average working day and holiday."""

from datetime import timedelta
from itertools import groupby

import numpy as np
from matplotlib import colormaps
from matplotlib.image import AxesImage
from matplotlib.lines import Line2D

from okisim.base.figures import plain
from okisim.base.language import _
from okisim.base.months import month_name
from okisim.reports.charts.chart import Box, Chart, Data, Key, Plot, Spot, ticks
from okisim.reports.palette import BAND_COLOURS, INK, LOSS, MUTED, tint
from okisim.usage.calendar import SLOTS_IN_DAY, slot_bands
from okisim.usage.day_grid import average_day, day_kinds
from okisim.usage.metered import MISSING, MWH_IN_KWH, Metered, as_kwh

_GAP_RGB = (0xD5, 0x3E, 0x8C)  # no shade of the scale is near it
_HOUR_TICKS = (0, 7, 10, 17, 23)


class MeterPanels(Chart[Data]):
    _heat_map: tuple[Plot, Metered] | None = None

    def draw_heat_map(self, metered: Metered, box: Box) -> None:
        grid, first = metered.grid, metered.first_day
        if first is None:
            return
        gaps = grid == MISSING
        top = max(float(np.percentile(grid[~gaps], 99)), 1) if not gaps.all() else 1
        shades = colormaps["YlGnBu"]
        keys = [
            Key(_("Half-hourly use:")),
            Key("0", "#FFFFD9", MUTED),
            Key(_("{kwh:.2f} kWh or more", kwh=top / MWH_IN_KWH), "#081D58"),
            *[Key(_("no reading"), "#{:02X}{:02X}{:02X}".format(*_GAP_RGB))] * bool(gaps.any()),
        ]
        height = self.legend(keys, box.inset(left=12))
        plot = self.plot(box.inset(left=48, top=height + 6, right=12, bottom=22), (0, len(grid)), (24, 0))
        pixels = shades(np.clip(grid.T / top, 0, 1), bytes=True)
        pixels[gaps.T, :3] = _GAP_RGB
        image = AxesImage(plot.axes, interpolation="nearest", extent=(0, len(grid), 24, 0), origin="upper")
        image.set_data(pixels)
        self.add(image, plot)
        for hour in (0, 12, 24):
            self.text(plot.box.left - 6, plot.y(hour), f"{hour}:00", size=11, colour=MUTED, align="right")

        days = [first + timedelta(days=row) for row in range(len(grid))]
        marks = [row for row, day in enumerate(days) if day.day == 1] if len(days) > 90 else list(range(len(days)))
        for row in marks[:: int(len(marks) * 64 // plot.box.width) + 1]:
            day = days[row]
            label = (
                f"{day.month}/{day.day}"
                if len(days) <= 90
                else f"{day.year}/{day.month}"
                if len(days) > 366
                else month_name(day.month)
            )
            self.text(plot.x(row), plot.box.bottom + 11, label, size=11, colour=MUTED)
        self._heat_map = plot, metered

    def spot_at(self, x: float, y: float) -> Spot | None:
        """The heat map has too many cells for a list of spots."""
        if self._heat_map:
            plot, metered = self._heat_map
            row = int((x / self.zoom - plot.box.left) * len(metered.grid) // plot.box.width)
            slot = int((y / self.zoom - plot.box.top) * SLOTS_IN_DAY // plot.box.height)
            if metered.first_day and 0 <= row < len(metered.grid) and 0 <= slot < SLOTS_IN_DAY:
                value = metered.grid[row, slot]
                reading = _("no reading") if value == MISSING else f"{plain(as_kwh(value))} kWh"
                return Spot(plot.box, f"{metered.first_day + timedelta(days=row)} {_slot_time(slot)}  {reading}")
        return super().spot_at(x, y)

    def refresh(self) -> None:
        self._heat_map = None
        super().refresh()

    def draw_average_days(self, metered: Metered, box: Box) -> None:
        grid = metered.grid
        holiday = day_kinds(metered.first_day or metered.period.first, len(grid)).holiday
        kinds = ((_("Working day"), ~holiday, INK, "-"), (_("Holiday (no day band)"), holiday, LOSS, "--"))
        curves = [
            (name, mean / MWH_IN_KWH, colour, dashes)
            for name, days, colour, dashes in kinds
            if (mean := average_day(grid, days)) is not None
        ]
        keys = [
            Key(_("Average kWh a half hour:")),
            *(Key(name, colour) for name, _mean, colour, _dashes in curves),
        ]
        height = self.legend(keys, box.inset(left=12))
        levels = ticks(0, max((float(mean.max()) for _name, mean, *_style in curves), default=1), 3)
        plot = self.plot(box.inset(left=44, top=height + 12, right=12, bottom=22), (0, 24), (0, levels[-1]))
        spans, shades, start = [], [], 0.0
        for band, slots in groupby(slot_bands(holiday=False)):
            end = start + len(list(slots)) / 2
            spans.append((start, 0.0, end, levels[-1]))
            shades.append(tint(BAND_COLOURS[band], 0.22 if band == "night" else 0.4))
            start = end
        self.bars(plot, spans, shades, zorder=0)
        for level in levels:
            self.text(plot.box.left - 6, plot.y(level), f"{level:g}", size=11, colour=MUTED, align="right")
        for hour in _HOUR_TICKS if plot.box.width > 280 else _HOUR_TICKS[1::2]:
            self.text(plot.x(hour), plot.box.bottom + 11, f"{hour}:00", size=11, colour=MUTED, align="center")
        hours = np.arange(SLOTS_IN_DAY) / 2 + 0.25
        for name, kwh, colour, dashes in curves:
            self.add(
                Line2D(
                    hours,
                    kwh,
                    color=colour,
                    linestyle="-" if dashes == "-" else "--",
                    linewidth=self.points(2),
                    gid=name,
                ),
                plot,
            )
        for slot in range(SLOTS_IN_DAY):
            tip = "\n".join([_slot_time(slot), *(f"{name}: {mean[slot]:.3f} kWh" for name, mean, *_style in curves)])
            self.spots.append(Spot(Box(plot.x(slot / 2), plot.box.top, plot.x(slot / 2 + 0.5), plot.box.bottom), tip))


def _slot_time(slot: int) -> str:
    return f"{slot // 2}:{slot % 2 * 30:02}"


class PreviewChart(MeterPanels[Metered]):
    """What was read from files: the heat map, or with no half hours the daily or monthly totals."""

    def title(self) -> str:
        return _("Usage as read")

    def draw(self, data: Metered, box: Box) -> None:
        if data.half_hours:
            self.draw_heat_map(data, box.inset(top=4))
            return
        if data.months:
            bars = [(month.since(data.months[0][0]), str(month), figure.total) for month, figure in data.months]
        else:
            bars = [((day - data.days[0][0]).days, str(day), figure.total) for day, figure in data.days]
        self.legend([Key(_("kWh a month") if data.months else _("kWh a day"))], box.inset(left=12, top=4))
        levels = ticks(0, max(total for *_place, total in bars) / MWH_IN_KWH, 4)
        plot = self.plot(box.inset(left=56, top=34, right=36, bottom=24), (-0.5, bars[-1][0] + 0.5), (0, levels[-1]))
        self.value_axis(plot, levels)
        self.bars(
            plot, ((at - 0.4, 0, at + 0.4, total / MWH_IN_KWH) for at, _label, total in bars), BAND_COLOURS["night"]
        )
        for at, label, _total in bars[:: int(len(bars) * 90 // plot.box.width) + 1]:
            self.text(plot.x(at), plot.box.bottom + 12, label, size=11, colour=MUTED, align="center")
        for at, label, total in bars:
            column = Box(plot.x(at - 0.5), plot.box.top, plot.x(at + 0.5), plot.box.bottom)
            self.spots.append(Spot(column, f"{label}  {plain(as_kwh(total))} kWh"))
