"""The saving, step by step from nothing to the whole."""

from itertools import accumulate

from okisim.advice.reasons import Reasons
from okisim.base.figures import signed, yen
from okisim.base.language import _
from okisim.reports.charts.chart import Box, Chart, Key, Spot
from okisim.reports.palette import ACCENT, GAIN, INK, LOSS, MUTED, tint

_LOSS_HATCH = "\\\\\\\\"


class WaterfallChart(Chart[Reasons]):
    def title(self) -> str:
        return _("Where the saving comes from (yen a year)")

    def draw(self, data: Reasons, box: Box) -> None:
        gain_colour = tint(GAIN, 0.75)
        keys = [
            Key(_("Saves"), gain_colour),
            Key(_("Costs more"), tint(LOSS, 0.1), LOSS, _LOSS_HATCH),
            Key(_("Yen a year, against {option}", option=data.rival.name)),
        ]
        height = self.legend(keys, box.inset(left=12, top=4))
        levels = [0, *accumulate(part.saving_yen for part in data.parts)]
        steps = [(str(part.name), levels[at], levels[at + 1]) for at, part in enumerate(data.parts)]
        steps.append((_("Saving in all"), 0, data.saving_yen))
        area = box.inset(left=12, top=height + 28, right=12, bottom=32)
        plot = self.plot(area, (-0.5, len(steps) - 0.5), (min(levels), max(*levels, min(levels) + 1)))
        spans = [(at - 0.3, start, at + 0.3, end) for at, (_name, start, end) in enumerate(steps)]
        self.bars(plot, (span for span in spans[:-1] if span[3] > span[1]), gain_colour, gid="gains")
        losses = (span for span in spans[:-1] if span[3] < span[1])
        self.bars(
            plot, losses, tint(LOSS, 0.1), edgecolors=LOSS, linewidths=self.points(1), hatch=_LOSS_HATCH, gid="losses"
        )
        self.bars(plot, spans[-1:], ACCENT, gid="total")
        self.rules([(area.left, plot.y(0), area.right, plot.y(0))])
        self.rules(
            ((plot.x(at + 0.3), plot.y(level), plot.x(at + 1.3), plot.y(level)) for at, level in enumerate(levels[1:])),
            MUTED,
        )
        column = area.width / len(steps)
        for at, (name, start, end) in enumerate(steps):
            last = at == len(steps) - 1
            colour = ACCENT if last else LOSS if end < start else INK
            figure = yen(end) if last else signed(end - start)
            self.text(
                plot.x(at),
                plot.y(max(start, end)) - 11,
                figure,
                size=16 if last else 14,
                bold=last,
                colour=colour,
                align="center",
                width=column,
            )
            self.text(plot.x(at), area.bottom + 17, name, size=13, align="center", width=column - 4)
            self.spots.append(
                Spot(Box(plot.x(at - 0.5), box.top, plot.x(at + 0.5), box.bottom), f"{name}: {signed(end - start)}")
            )
