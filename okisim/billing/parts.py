"""A bill for part of a reading period, or for one that spans a new edition (rule 12)."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from okisim.base.errors import InputError
from okisim.base.language import Message
from okisim.base.months import Month
from okisim.base.rounding import ZERO, whole
from okisim.billing.floors import closed, sum_of
from okisim.billing.household import Charges, charges, discount_line, settle
from okisim.billing.lines import Bill, Line
from okisim.billing.unit_prices import unit_prices
from okisim.rates.market import MonthMarket
from okisim.rates.plans import Edition
from okisim.usage.bands import BandKwh, BilledKwh, billed_kwh
from okisim.usage.calendar import band_rules, summer_days
from okisim.usage.periods import ONE_DAY, Period


class Part(NamedTuple):
    period: Period
    edition: Edition


def parts_in_force(editions: Sequence[Edition], supplied: Period) -> list[Part]:
    """Cut the days supplied wherever a new edition starts. `editions` are one plan's, oldest first."""
    by_date = {edition.effective: edition for edition in editions}
    starts = sorted(by_date)
    if supplied.first < starts[0]:
        raise InputError(
            Message(
                "No edition of {plan} is known before {first}. Choose a later period, "
                "or name the edition to use (--edition {month}).",
                plan=editions[0].name,
                first=starts[0],
                month=Month.of(starts[0]),
            )
        )
    ends = [*(start - ONE_DAY for start in starts[1:]), supplied.last]
    periods = (
        Period(max(start, supplied.first), min(end, supplied.last)) for start, end in zip(starts, ends, strict=True)
    )
    return [Part(period, by_date[start]) for start, period in zip(starts, periods, strict=True) if period.days > 0]


def price_parts(
    parts: Sequence[Part],
    reading_period: Period,
    kwh: BandKwh,
    market: MonthMarket,
    *,
    discounted: bool = False,
    paper_bill: bool = False,
    levy_relief: Decimal = ZERO,
) -> Bill:
    """Price each part by itself, then take the floors once. `kwh` is for all the parts together."""
    month_days = _days_of_a_month(reading_period)
    whole_kwh = billed_kwh(kwh, Period(parts[0].period.first, parts[-1].period.last))
    own: list[Line] = []
    surcharges: list[Line] = []
    levy: list[Line] = []
    finest = max(
        (part.edition for part in parts), key=lambda edition: (bool(edition.three_bands), bool(edition.two_bands))
    )
    for part, part_kwh in zip(parts, _divide(whole_kwh, [part.period for part in parts], finest), strict=True):
        prices = unit_prices(part.edition, market)
        share = 1 if part.period.days == month_days else Decimal(part.period.days) / month_days
        due = charges(prices, part_kwh, no_use=whole_kwh.total == 0, share=share)
        # Ee Home II 3(2)ハ: the discount's base is the part's own. Appendix 5 scales its cap.
        discount = [discount_line(prices, due.own_sum, share)] if discounted and part.edition.discount else []
        for lines, added in ((own, due.own + discount), (surcharges, due.surcharges), (levy, due.levy)):
            lines += added if len(parts) == 1 else (_dated(each, part.period) for each in added)

    charged, levy = closed(own + surcharges), closed(levy)
    due = Charges(charged, sum_of(charged), [], ZERO, levy, sum_of(levy))
    return settle(prices, due, discounted=False, paper_bill=paper_bill, levy_relief=levy_relief)


def _days_of_a_month(reading_period: Period) -> int:
    """The denominator of Ee Home appendix 5: the reading period, or its starting month if the two differ much."""
    calendar_days = Month.of(reading_period.first).days
    irregular = abs(reading_period.days - calendar_days) > band_rules().irregular_period_days
    return calendar_days if irregular else reading_period.days


def _divide(kwh: BilledKwh, periods: list[Period], edition: Edition) -> list[BilledKwh]:
    """Whole kWh for each part, by its days, in the bands that the plan bills. The parts add up."""
    if len(periods) == 1:
        return [kwh]

    def spread(quantity: int, weights: list[int]) -> list[int]:
        marks = [whole(Decimal(quantity * sum(weights[:end])) / (sum(weights) or 1)) for end in range(len(weights) + 1)]
        return [marks[index + 1] - marks[index] for index in range(len(weights))]

    days, summer = [period.days for period in periods], [summer_days(period) for period in periods]
    other = [all_days - summer_part for all_days, summer_part in zip(days, summer, strict=True)]
    if edition.three_bands:
        by_band = zip(
            spread(kwh.day_summer, summer),
            spread(kwh.day_other, other),
            spread(kwh.living, days),
            spread(kwh.night, days),
            strict=True,
        )
        return [BilledKwh(sum(bands), *bands, sum(bands[:3])) for bands in by_band]
    daytime = kwh.daytime if edition.two_bands else kwh.total
    by_half = zip(spread(daytime, days), spread(kwh.total - daytime, days), strict=True)
    return [BilledKwh(waking + night, 0, 0, waking, night, waking) for waking, night in by_half]


def _dated(each: Line, period: Period) -> Line:
    dates = f"{period.first.month}/{period.first.day}–{period.last.month}/{period.last.day}"
    return each._replace(item=each.item._replace(label=Message("{field} ({part})", field=each.item.label, part=dates)))
