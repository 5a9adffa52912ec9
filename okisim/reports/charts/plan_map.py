"""The cheapest option over monthly kWh and night share, with the household as a dot."""

import numpy as np
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from okisim.advice.plan_map import NIGHT_PERCENTS, PlanMap
from okisim.base.language import _
from okisim.reports.charts.chart import Box, Chart, Key, Plot, Spot, ticks
from okisim.reports.palette import INK, MUTED, PAPER, plan_colours, tint

_REGION_STRENGTH = 0.42
_FEWEST_CELLS_FOR_A_LABEL = 400


class MapChart(Chart[PlanMap]):
    _plot: Plot | None = None

    def title(self) -> str:
        return _("The cheapest plan by monthly kWh and night share")

    def draw(self, data: PlanMap, box: Box) -> None:
        colours = plan_colours(data.plans)
        present = np.unique(data.winners).tolist()
        shades = {index: tint(colours[data.options[index].option.edition.plan], _REGION_STRENGTH) for index in present}
        keys = [Key(str(data.options[index].name), shades[index], MUTED) for index in present]
        height = self.legend([*keys, Key(_("This home"), INK, marker="o")], box.inset(left=12, top=4))
        step = int(data.kwh[0])
        right = int(data.kwh[-1]) + step / 2
        plot = self._plot = self.plot(box.inset(left=56, top=height + 30, right=24, bottom=40), (0, right), (0, 100))
        self.text(box.left + 12, plot.box.top - 16, _("Share used at night"), size=11, colour=MUTED)
        self.text(
            plot.box.right, plot.box.bottom + 29, _("kWh in an average month"), size=11, colour=MUTED, align="right"
        )
        for percent in range(0, 101, 25):
            self.text(plot.box.left - 6, plot.y(percent), f"{percent}%", size=11, colour=MUTED, align="right")
        for kwh in (kwh for kwh in ticks(0, right, 6) if kwh <= right):
            self.text(plot.x(kwh), plot.box.bottom + 11, f"{kwh:,.0f}", size=11, colour=MUTED, align="center")

        for index in present:
            wins = data.winners == index
            self.add(
                PathPatch(_region(wins, step), facecolor=shades[index], linewidth=0, gid=data.options[index].id), plot
            )
        self._borders(data, plot, step)
        x, y = plot.x(float(data.own_kwh)), plot.y(float(data.own_night_percent))
        for index in present:
            self._name_region(data, index, plot, (x, y))
        self.mark(x, y, "o", size=14, colour=INK, edge=PAPER)

    def _borders(self, data: PlanMap, plot: Plot, step: int) -> None:
        """Lines between regions, so that they stay apart in monochrome."""
        segments = []
        for row, column in np.argwhere(np.diff(data.winners, axis=0)).tolist():
            left = (column + 0.5) * step if column else 0
            segments.append((plot.x(left), plot.y(row + 0.5), plot.x((column + 1.5) * step), plot.y(row + 0.5)))
        for row, column in np.argwhere(np.diff(data.winners, axis=1)).tolist():
            x = plot.x((column + 1.5) * step)
            segments.append((x, plot.y(max(row - 0.5, 0)), x, plot.y(min(row + 0.5, 100))))
        self.rules(segments, MUTED, zorder=2)

    def _name_region(self, data: PlanMap, index: int, plot: Plot, dot: tuple[float, float]) -> None:
        rows, columns = np.nonzero(data.winners == index)
        if len(rows) < _FEWEST_CELLS_FOR_A_LABEL:
            return
        row = int(np.median(rows))
        if abs(plot.y(row) - dot[1]) < 20:
            row = int(np.percentile(rows, 75))
        across = data.kwh[columns[rows == row]]
        if across.size and (width := plot.x(across.max()) - plot.x(across.min())) > 110:
            self.text(
                plot.x(float(across.mean())),
                plot.y(row),
                str(data.options[index].name),
                size=13,
                align="center",
                width=width,
            )

    def spot_at(self, x: float, y: float) -> Spot | None:
        plot, data = self._plot, self.data
        if plot is None or data is None:
            return None
        across, up = (
            (x / self.zoom - plot.box.left) / plot.box.width,
            (plot.box.bottom - y / self.zoom) / plot.box.height,
        )
        if not (0 <= across <= 1 and 0 <= up <= 1):
            return None
        row, column = round(up * 100), int(abs(data.kwh - across * plot.x_range[1]).argmin())
        winner = data.options[data.winners[row, column]]
        return Spot(
            plot.box, _("{kwh:,} kWh, {night}% at night: {option}", kwh=data.kwh[column], night=row, option=winner.name)
        )


def _region(wins: "np.ndarray[tuple[int, ...], np.dtype[np.bool_]]", step: int) -> Path:
    """One path of upright strips, a strip for each unbroken run in a column."""
    edges = np.diff(wins.T.astype(np.int8), axis=1, prepend=0, append=0)
    columns, starts = np.nonzero(edges == 1)
    ends = np.nonzero(edges == -1)[1]
    left, right = np.where(columns, (columns + 0.5) * step, 0), (columns + 1.5) * step
    low, high = (np.clip(rows - 0.5, 0, NIGHT_PERCENTS[-1]) for rows in (starts, ends))
    return Path.make_compound_path_from_polys(
        np.array([[left, low], [right, low], [right, high], [left, high]]).transpose(2, 0, 1)
    )
