"""Short descriptions of a comparison that several views share."""

from okisim.advice.results import Comparison, OptionCost
from okisim.base.figures import signed
from okisim.base.language import _
from okisim.base.months import Month, month_name
from okisim.rates.market import MonthMarket
from okisim.rates.status import STATUS_NAMES
from okisim.usage.year import MonthUsage


def period_label(comparison: Comparison) -> str:
    months = comparison.usage.months
    return _("Bills of {first:long} to {last:long}", first=months[0].month, last=months[-1].month)


def usage_label(comparison: Comparison) -> str:
    kwh = comparison.usage.bands
    total = sum(month.total for month in comparison.billed)
    if not kwh.total:
        return _("{kwh:,} kWh a year", kwh=total)
    day, night = (round(100 * band / kwh.total) for band in (kwh.day, kwh.night))
    return _(
        "{kwh:,} kWh a year (day {day}%, living {living}%, night {night}%)",
        kwh=total,
        day=day,
        living=100 - day - night,
        night=night,
    )


def month_tick(usage: MonthUsage) -> str:
    return month_name(usage.month.month) + "*" * usage.estimated


def month_label(usage: MonthUsage) -> str:
    return _("{month:long} (estimated)", month=usage.month) if usage.estimated else f"{usage.month:long}"


def estimated_key(comparison: Comparison) -> list[str]:
    """The footnote for `month_tick`, if any month needs it."""
    return [_("* estimated month")] if any(month.estimated for month in comparison.usage.months) else []


def stacked_name(cost: OptionCost) -> str:
    """For the head of a narrow column."""
    name = str(cost.option.edition.name)
    return name + "\n" + _("+ discount") if cost.option.discounted else name


def against_now(cost: OptionCost, comparison: Comparison) -> str:
    if cost is comparison.current:
        return _("current plan")
    return _("{difference} vs now", difference=signed(cost.annual_yen - comparison.current.annual_yen))


def cross_check_label(cost: OptionCost) -> str:
    if cost.cross_check is None:
        return ""
    edition, annual_yen = cost.cross_check
    return _("{plan} at its {edition}: {amount:,} yen", plan=edition.name, edition=edition.label, amount=annual_yen)


def condition_label(cost: OptionCost) -> str:
    """Why the option is barred, or the main conditions that were assumed."""
    if barrier := cost.eligibility.barrier:
        return _("Not available: {reason}", reason=barrier)
    return str(cost.eligibility.main_assumptions or "")


def market_label(market: MonthMarket) -> str:
    """Where a month's fuel prices came from."""
    if market.fuel is None:
        return _("Fuel prices left out")
    borrowed: Month | None = market.fuel_borrowed_from
    if borrowed:
        return _("Fuel prices borrowed from {month:long}", month=borrowed)
    return _("Fuel prices: {status}", status=STATUS_NAMES[market.fuel_status or "inferred"])


def subject(comparison: Comparison) -> str:
    """Whose year it is, and which."""
    customer = comparison.consultation.customer
    return "  ".join(filter(None, (customer and _("For {customer}", customer=customer), period_label(comparison))))
