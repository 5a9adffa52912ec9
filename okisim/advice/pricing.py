"""A year of usage priced under every option."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from okisim.advice.results import Comparison, OptionCost
from okisim.base.months import Month
from okisim.billing.household import charges, settle
from okisim.billing.lines import Bill
from okisim.billing.unit_prices import UnitPrices, unit_prices
from okisim.billing.vectorised import KwhArrays, Whole, totals_yen
from okisim.rates.market import MarketChoice, MonthMarket
from okisim.rates.options import Option, options_of
from okisim.rates.sets import Prices
from okisim.usage.bands import BilledKwh


class PlanYear(NamedTuple):
    options: tuple[Option, ...]  # without the discount, then with it if the plan has one
    months: tuple[UnitPrices, ...]


class YearPrices(NamedTuple):
    markets: tuple[MonthMarket, ...]
    plans: tuple[PlanYear, ...]
    cross_checks: tuple[PlanYear, ...]


@lru_cache(maxsize=32)
def year_prices(prices: Prices, choice: MarketChoice, start: Month) -> YearPrices:
    markets = tuple(prices.market.for_month(month, choice) for month in start.twelve())
    plans, cross_checks = (
        tuple(PlanYear(options_of([edition]), tuple(unit_prices(edition, m) for m in markets)) for edition in editions)
        for editions in (prices.rate_set.editions, prices.cross_checks)
    )
    return YearPrices(markets, plans, cross_checks)


def price_year(plans: Iterable[PlanYear], kwh: Sequence[BilledKwh], paper_bill: bool) -> dict[Option, tuple[Bill, ...]]:
    bills = {}
    for options, months in plans:
        due = [
            (prices, charges(prices, used, no_use=used.total == 0)) for prices, used in zip(months, kwh, strict=True)
        ]
        for option in options:
            bills[option] = tuple(
                [settle(prices, lines, discounted=option.discounted, paper_bill=paper_bill) for prices, lines in due]
            )
    return bills


def annual_totals(comparison: Comparison, options: Sequence[OptionCost], kwh: Iterable[KwhArrays]) -> Whole:
    """Each option's yen for many years at once, without their lines. `kwh` gives each month's arrays in turn."""
    consultation = comparison.consultation
    prices = year_prices(consultation.prices, consultation.market, comparison.usage.months[0].month)
    annual: dict[str, Whole | int] = {cost.id: 0 for cost in options}
    plans = [plan for plan in prices.plans if any(option.id in annual for option in plan.options)]
    for index, month in enumerate(kwh):
        for plan in plans:
            totals = totals_yen(plan.months[index], month, paper_bill=consultation.paper_bill)
            annual |= {
                option.id: annual[option.id] + yen
                for option, yen in zip(plan.options, totals, strict=True)
                if option.id in annual
            }
    return np.array([np.broadcast_to(yen, month.daytime.shape) for yen in annual.values()])
