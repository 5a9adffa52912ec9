"""The totals of many whole-period bills at once, without their lines. A property test holds it equal to `household`."""

from decimal import Decimal
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from okisim.billing.unit_prices import UnitPrices

Whole: TypeAlias = NDArray[np.int64]
# Prices and the discount's share have at most four decimals each, so 1e-8 yen holds every amount exactly.
_UNITS_IN_YEN = 10**8
_SHARE_UNITS = 10**4


class KwhArrays(NamedTuple):
    """`BilledKwh` for many bills. The arrays broadcast against one another."""

    total: Whole
    day_summer: Whole
    day_other: Whole
    living: Whole
    night: Whole
    daytime: Whole


def _units(yen: Decimal) -> int:
    return int(yen * _UNITS_IN_YEN)


def totals_yen(prices: UnitPrices, kwh: KwhArrays, *, paper_bill: bool) -> list[Whole]:
    """The totals without the discount and then, if the plan has one, with it."""
    edition = prices.edition
    own = np.where(kwh.total == 0, _units(edition.fixed.price_at_no_use), _units(edition.fixed.price))
    for quantity, price in zip(_energy_kwh(prices, kwh), prices.energy, strict=True):
        own = own + quantity * _units(price)

    counted = np.maximum(kwh.total, prices.minimum_kwh)
    surcharges = np.zeros_like(counted)
    for _item, per_kwh, minimum_item, per_minimum in prices.surcharges:
        if minimum_item:
            surcharges += _units(per_minimum) + (counted - prices.minimum_kwh) * _units(per_kwh)
        else:
            surcharges += counted * _units(per_kwh)
    extra = counted * _units(prices.levy or Decimal(0)) // _UNITS_IN_YEN + edition.paper_fee * paper_bill

    charged = [own]
    if terms := edition.discount:
        share = int(terms.share * _SHARE_UNITS)
        coarse = own // _SHARE_UNITS  # in two steps, as the whole product could pass 64 bits
        discount = coarse * share + (own - coarse * _SHARE_UNITS) * share // _SHARE_UNITS
        charged.append(own - np.minimum(discount, _units(terms.monthly_cap)))
    return [(amount + surcharges) // _UNITS_IN_YEN + extra for amount in charged]


def _energy_kwh(prices: UnitPrices, kwh: KwhArrays) -> list[Whole]:
    if prices.edition.three_bands:
        return [kwh.day_summer, kwh.day_other, kwh.living, kwh.night]
    if prices.edition.two_bands:
        return [kwh.daytime, kwh.total - kwh.daytime]
    left = np.maximum(kwh.total - prices.edition.fixed.covers_kwh, 0)
    quantities = []
    for width in prices.tier_widths:
        quantities.append(np.minimum(left, width))
        left = left - quantities[-1]
    return [*quantities, left]
