"""From a consultation to its comparison."""

from collections.abc import Callable, Sequence
from datetime import date

from okisim.advice.caveats import caveats
from okisim.advice.consultation import Consultation
from okisim.advice.eligibility import eligibility
from okisim.advice.pricing import PricedYear, price_year
from okisim.advice.results import Comparison, CrossCheck, OptionCost
from okisim.base.errors import InputError
from okisim.base.language import Message


def compare(consultation: Consultation, *, today: date | None = None) -> Comparison:
    """Price the year under every option and pick the cheapest. `today` decides whether a confirmation has lapsed."""
    return conclude(price_year(consultation, consultation.usage_year()), today)


def conclude(priced: PricedYear, today: date | None = None) -> Comparison:
    comparison = rank(priced)
    return comparison.with_notices(caveats(comparison, today or date.today()))


def rank(priced: PricedYear) -> Comparison:
    """The comparison without its notices."""
    consultation = priced.consultation
    annual = {option.id: yen for option, yen in priced.annual_yen.items()}
    cross_checks = {option.id: CrossCheck(option.edition, yen) for option, yen in priced.cross_checked_yen.items()}
    answers = consultation.answers
    held = next(option for option in priced.annual_yen if option.id == consultation.current)
    costs = tuple(
        OptionCost(
            option,
            priced.bills.get(option, ()),
            annual[option.id],
            annual[option.edition.plan] - annual[option.id],
            eligibility(option, answers, held),
            cross_checks.get(option.id),
        )
        for option in priced.annual_yen
    )
    current = next(cost for cost in costs if cost.option is held)
    cheapest = _cheapest(costs, [current], lambda cost: cost.annual_yen)
    cross_checked = _cheapest(costs, [current, cheapest], lambda cost: cost.cross_checked_yen)
    return Comparison(
        consultation, priced.usage, priced.billed, priced.markets, costs, current, cheapest, cross_checked
    )


def _cheapest(costs: Sequence[OptionCost], preferred: list[OptionCost], yen: Callable[[OptionCost], int]) -> OptionCost:
    """The first of the lowest, with `preferred` ahead of the rest."""
    eligible = [cost for cost in (*preferred, *costs) if cost.eligible]
    if not eligible:
        raise InputError(Message("The household can take none of the plans in this rate set. Check its answers."))
    return min(eligible, key=yen)
