"""The answer in words."""

from typing import NamedTuple

from okisim.advice.results import Comparison, OptionCost
from okisim.base.figures import yen
from okisim.base.language import Listed, _


class Verdict(NamedTuple):
    headline: str
    figures: str  # the year's cost and the saving; empty when there is no one winner
    details: tuple[str, ...]


def verdict(comparison: Comparison) -> Verdict:
    cheapest, current = comparison.cheapest, comparison.current
    if comparison.depends_on_edition:
        return Verdict(_("The cheapest plan depends on the price edition"), "", _both_bases(comparison))

    details = []
    rival = comparison.rival
    if cheapest is current:
        headline = _("Stay on {option}", option=cheapest.name)
        figures = _("{amount} a year · already the cheapest", amount=_amount(comparison, cheapest.annual_yen))
        if rival:
            gap = yen(rival.annual_yen - cheapest.annual_yen)
            details.append(_("Next is {option}, at {amount} a year more.", option=rival.name, amount=gap))
    else:
        headline = str(cheapest.name)
        figures = _cost_and_saving(comparison, cheapest.annual_yen, comparison.saving_yen)
    if rival and (cheapest.cross_check or rival.cross_check):
        basis = _basis([cheapest, rival], crossed=True)
        if cheapest is current:
            gap = yen(rival.cross_checked_yen - cheapest.cross_checked_yen)
            details.append(_("{basis}: the gap is {amount}.", basis=basis, amount=gap))
        else:
            outcome = _cost_and_saving(comparison, cheapest.cross_checked_yen, comparison.cross_checked_saving_yen)
            details.append(_("{basis}: {outcome}", basis=basis, outcome=outcome))
    if assumed := cheapest.eligibility.main_assumptions:
        details.append(str(assumed))
    return Verdict(headline, figures, tuple(details))


def _amount(comparison: Comparison, amount_yen: int) -> str:
    return _("about {amount}", amount=yen(amount_yen)) if comparison.has_estimated_usage else yen(amount_yen)


def _cost_and_saving(comparison: Comparison, annual_yen: int, saving_yen: int) -> str:
    amount, gap = _amount(comparison, annual_yen), _amount(comparison, abs(saving_yen))
    if saving_yen > 0:
        return _("{amount} a year · {saving} less than now", amount=amount, saving=gap)
    if saving_yen < 0:
        return _("{amount} a year · {extra} more than now", amount=amount, extra=gap)
    return _("{amount} a year · the same as now", amount=amount)


def _basis(costs: list[OptionCost], *, crossed: bool) -> str:
    editions = {
        cost.cross_check.edition if crossed else cost.option.edition: None for cost in costs if cost.cross_check
    }
    return str(Listed(*(_("With {plan} at its {edition}", plan=e.name, edition=e.label) for e in editions)))


def _both_bases(comparison: Comparison) -> tuple[str, ...]:
    first, second = comparison.cheapest, comparison.cross_checked_cheapest
    outcomes = (
        (False, first, _cost_and_saving(comparison, first.annual_yen, comparison.saving_yen)),
        (True, second, _cost_and_saving(comparison, second.cross_checked_yen, comparison.cross_checked_saving_yen)),
    )
    return tuple(
        _(
            "{basis}: {option}, {outcome}",
            basis=_basis(list(comparison.costs), crossed=crossed),
            option=winner.name,
            outcome=outcome,
        )
        for crossed, winner, outcome in outcomes
    )
