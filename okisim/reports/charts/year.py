"""The year's cost of every option, cheapest first."""

from matplotlib.patches import Rectangle

from okisim.advice.results import Comparison, OptionCost
from okisim.base.figures import yen
from okisim.base.language import _
from okisim.reports import labels
from okisim.reports.charts.chart import Box, Chart, Key, Plot, Spot
from okisim.reports.palette import ACCENT, CAUTION, GAIN, HIGHLIGHT, INK, MUTED, PAPER, UNAVAILABLE, plan_colours, tint

DISCOUNT_HATCH = "////"


def colours_of(comparison: Comparison) -> dict[str, str]:
    """Each option's colour: its plan's, or grey if the household cannot take it."""
    colours = plan_colours(cost.option.edition.plan for cost in comparison.costs)
    return {cost.id: colours[cost.option.edition.plan] if cost.eligible else UNAVAILABLE for cost in comparison.costs}


class YearChart(Chart[Comparison]):
    def title(self) -> str:
        return _("Cost for the year")

    def draw(self, data: Comparison, box: Box) -> None:
        ranked = data.ranked
        keys = self._keys(data)
        footer = 26 if box.width > 800 or len(keys) < 3 else 42
        self.legend(keys, Box(box.left + 12, box.bottom - footer + 4, box.right, box.bottom))
        rows = box.inset(top=4, bottom=footer)
        rows = rows._replace(bottom=min(rows.bottom, rows.top + 72 * len(ranked)))
        names_width = min(284, box.width * 0.38)
        longest = max(max(cost.annual_yen + cost.discount_yen, cost.cross_checked_yen) for cost in ranked)
        lowest = min(0, *(min(cost.annual_yen, cost.cross_checked_yen) for cost in ranked))
        plot = self.plot(rows.inset(left=names_width, right=150), (lowest, max(longest, 1)), (len(ranked) - 0.5, -0.5))
        colours = colours_of(data)
        for row, cost in enumerate(ranked):
            band = Box(box.left + 2, plot.y(row - 0.5), box.right - 2, plot.y(row + 0.5))
            self._bar(plot, row, cost, colours[cost.id])
            self._words(band, plot, cost, data)
            details = [f"{cost.name}: {yen(cost.annual_yen)}", str(cost.option.edition.label)]
            if cost.discount_yen:
                details.append(_("After a discount of {amount}", amount=yen(cost.discount_yen)))
            details += [labels.cross_check_label(cost), labels.condition_label(cost)]
            self.spots.append(Spot(band, "\n".join(filter(None, details))))

    def _keys(self, data: Comparison) -> list[Key]:
        keys = [Key(_("All-electric discount"), PAPER, MUTED, DISCOUNT_HATCH)] * any(c.discount_yen for c in data.costs)
        keys += (Key(labels.cross_check_label(cost), marker="D") for cost in data.costs if cost.cross_check)
        if estimated := sum(month.estimated for month in data.usage.months):
            keys.append(Key(_("Months estimated: {count}", count=estimated)))
        return keys

    def _bar(self, plot: Plot, row: int, cost: OptionCost, colour: str) -> None:
        thickness = 0.54
        top = row - thickness / 2
        self.add(
            Rectangle(
                (0, top),
                cost.annual_yen,
                thickness,
                facecolor=colour,
                edgecolor=colour,
                linewidth=self.points(1),
                gid=cost.id,
            ),
            plot,
        )
        if cost.discount_yen:
            discount = Rectangle(
                (cost.annual_yen, top),
                cost.discount_yen,
                thickness,
                facecolor=tint(colour, 0.1),
                edgecolor=colour,
                linewidth=self.points(1),
                hatch=DISCOUNT_HATCH,
                gid=f"{cost.id} discount",
            )
            self.add(discount, plot)
        if cost.cross_check:
            x, y = plot.x(cost.cross_check.annual_yen), plot.y(row)
            self.rules([(plot.x(cost.annual_yen), y, x, y)], INK, zorder=3)
            self.mark(x, y, "D", size=9)

    def _words(self, band: Box, plot: Plot, cost: OptionCost, data: Comparison) -> None:
        middle = (band.top + band.bottom) / 2
        gap = min(band.height * 0.22, 10)
        size = min(15, band.height * 0.42)
        ink = INK if cost.eligible else MUTED
        if data.wins(cost):
            self.fill(band.inset(top=1, bottom=1), HIGHLIGHT)
            self.text(
                band.left + 14,
                middle,
                "☆" if data.depends_on_edition else "★",
                size=size,
                colour=ACCENT,
                align="center",
            )
        left, width = band.left + 28, plot.box.left - band.left - 34
        edition = cost.option.edition
        self.text(left, middle - gap * 0.8, str(cost.name), size=size, colour=ink, width=width)
        self.text(
            left,
            middle + gap * 1.1,
            str(edition.label),
            size=size * 0.75,
            colour=MUTED if edition.status == "official" else CAUTION,
            width=width,
        )
        if not cost.eligible:
            self.text(
                plot.x(0) + 8,
                middle,
                labels.condition_label(cost),
                size=size * 0.8,
                width=max(plot.x(cost.annual_yen) - plot.x(0) - 12, 60),
            )
        saves = cost.eligible and cost.annual_yen < data.current.annual_yen
        self.text(
            band.right - 10,
            middle - gap * 0.8,
            yen(cost.annual_yen),
            size=size * 1.25,
            colour=ink,
            bold=cost is data.cheapest and not data.depends_on_edition,
            align="right",
            width=130,
        )
        self.text(
            band.right - 10,
            middle + gap * 1.2,
            labels.against_now(cost, data),
            size=size * 0.78,
            colour=GAIN if saves else MUTED,
            align="right",
            width=130,
        )
