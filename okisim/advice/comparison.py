"""From a consultation to its comparison."""

from collections.abc import Callable, Sequence
from datetime import date

from okisim.advice.caveats import caveats
from okisim.advice.consultation import Consultation
from okisim.advice.eligibility import eligibility
from okisim.advice.pricing import price_year, year_prices
from okisim.advice.results import Comparison, CrossCheck, OptionCost
from okisim.base.errors import InputError
from okisim.base.language import Message
from okisim.usage.bands import billed_kwh
from okisim.usage.year import UsageYear


def compare(consultation: Consultation, *, today: date | None = None) -> Comparison:
    """Price the year under every option and pick the cheapest. `today` decides whether a confirmation has lapsed."""
    comparison = rank(consultation, consultation.usage_year())
    return comparison._replace(notices=tuple(caveats(comparison, today or date.today())))


def rank(consultation: Consultation, usage: UsageYear) -> Comparison:
    """The comparison for `usage` in place of the consultation's own, without notices."""
    prices = year_prices(consultation.prices, consultation.market, usage.months[0].month)
    billed = tuple([billed_kwh(month.kwh, month.period) for month in usage.months])
    bills = price_year(prices.plans, billed, consultation.paper_bill)
    annual = {option.id: sum([bill.total_yen for bill in year]) for option, year in bills.items()}
    cross_checks = {
        option.id: CrossCheck(option.edition, sum([bill.total_yen for bill in year]))
        for option, year in price_year(prices.cross_checks, billed, consultation.paper_bill).items()
    }
    answers = consultation.answers
    held = next(option for option in bills if option.id == consultation.current)
    costs = tuple(
        OptionCost(
            option,
            year,
            annual[option.id],
            annual[option.edition.plan] - annual[option.id],
            eligibility(option, answers, held),
            cross_checks.get(option.id),
        )
        for option, year in bills.items()
    )
    current = next(cost for cost in costs if cost.option is held)
    cheapest = _cheapest(costs, [current], lambda cost: cost.annual_yen)
    cross_checked = _cheapest(costs, [current, cheapest], lambda cost: cost.cross_checked_yen)
    return Comparison(consultation, usage, billed, prices.markets, costs, current, cheapest, cross_checked)


def _cheapest(costs: Sequence[OptionCost], preferred: list[OptionCost], yen: Callable[[OptionCost], int]) -> OptionCost:
    """The first of the lowest, with `preferred` ahead of the rest."""
    eligible = [cost for cost in (*preferred, *costs) if cost.eligible]
    if not eligible:
        raise InputError(Message("The household can take none of the plans in this rate set. Check its answers."))
    return min(eligible, key=yen)
