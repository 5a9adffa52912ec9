"""A year of usage priced under every option."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np

from okisim.advice.consultation import Consultation
from okisim.advice.results import Comparison, OptionCost
from okisim.base.months import Month
from okisim.billing.household import charges, settle
from okisim.billing.lines import Bill
from okisim.billing.unit_prices import UnitPrices, unit_prices
from okisim.billing.vectorised import KwhArrays, Whole, totals_yen
from okisim.rates.market import MarketChoice, MonthMarket
from okisim.rates.options import Option, options_of
from okisim.rates.sets import Prices
from okisim.usage.bands import BilledKwh, billed_kwh
from okisim.usage.year import UsageYear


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


class PricedYear(NamedTuple):
    """One household's year under every option, before any is chosen."""

    consultation: Consultation
    usage: UsageYear
    billed: tuple[BilledKwh, ...]
    markets: tuple[MonthMarket, ...]
    annual_yen: dict[Option, int]
    cross_checked_yen: dict[Option, int]
    bills: dict[Option, tuple[Bill, ...]]  # empty from `price_totals`


def _prices_for(consultation: Consultation, usage: UsageYear) -> YearPrices:
    return year_prices(consultation.prices, consultation.market, usage.months[0].month)


def _billed(usage: UsageYear) -> tuple[BilledKwh, ...]:
    return tuple([billed_kwh(month.kwh, month.period) for month in usage.months])


def price_year(consultation: Consultation, usage: UsageYear) -> PricedYear:
    prices, billed = _prices_for(consultation, usage), _billed(usage)
    bills, cross_checked = (
        _bills(plans, billed, consultation.paper_bill) for plans in (prices.plans, prices.cross_checks)
    )
    annual, cross_checked_annual = (
        {option: sum([bill.total_yen for bill in year]) for option, year in each.items()}
        for each in (bills, cross_checked)
    )
    return PricedYear(consultation, usage, billed, prices.markets, annual, cross_checked_annual, bills)


def _bills(plans: Iterable[PlanYear], kwh: Sequence[BilledKwh], paper_bill: bool) -> dict[Option, tuple[Bill, ...]]:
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


def price_totals(households: Sequence[tuple[Consultation, UsageYear]]) -> list[PricedYear]:
    """Many households' years at once, without their bills. Neighbours with the same prices are priced together."""
    priced = []
    for _same, run in groupby(
        households, lambda each: (each[0].prices, each[0].market, each[0].paper_bill, each[1].months[0].month)
    ):
        group = list(run)
        prices, paper_bill = _prices_for(*group[0]), group[0][0].paper_bill
        billed = [_billed(usage) for _consultation, usage in group]
        months = [KwhArrays(*month) for month in np.array(billed, dtype=np.int64).transpose(1, 2, 0)]
        totals = [_totals(plans, months, paper_bill) for plans in (prices.plans, prices.cross_checks)]
        for index, household in enumerate(group):
            annual, cross_checked = ({option: int(yen[index]) for option, yen in each.items()} for each in totals)
            priced.append(PricedYear(*household, billed[index], prices.markets, annual, cross_checked, {}))
    return priced


def annual_totals(comparison: Comparison, options: Sequence[OptionCost], kwh: Iterable[KwhArrays]) -> Whole:
    """Those options' yen for many variations of the comparison's year. `kwh` gives each month's arrays in turn."""
    wanted = {cost.option.edition.plan for cost in options}
    plans = [
        plan for plan in _prices_for(comparison.consultation, comparison.usage).plans if plan.options[0].id in wanted
    ]
    totals = {option.id: yen for option, yen in _totals(plans, kwh, comparison.consultation.paper_bill).items()}
    return np.array([totals[cost.id] for cost in options])


def _totals(plans: Sequence[PlanYear], kwh: Iterable[KwhArrays], paper_bill: bool) -> dict[Option, Whole]:
    annual: dict[Option, Whole] = {}
    for index, month in enumerate(kwh):
        if not index:
            annual = {option: np.zeros_like(month.daytime) for plan in plans for option in plan.options}
        for plan in plans:
            for option, yen in zip(
                plan.options, totals_yen(plan.months[index], month, paper_bill=paper_bill), strict=True
            ):
                annual[option] += yen
    return annual
