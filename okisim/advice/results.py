"""The one result that the window, the JSON, the PDF and the spreadsheet all show."""

from collections.abc import Iterable
from typing import NamedTuple

from okisim.advice.consultation import Consultation
from okisim.advice.eligibility import Eligibility
from okisim.base.language import Text
from okisim.base.notices import Notice
from okisim.billing.lines import Bill
from okisim.rates.market import MonthMarket
from okisim.rates.options import Option
from okisim.rates.plans import Edition
from okisim.usage.bands import BilledKwh
from okisim.usage.year import UsageYear


class CrossCheck(NamedTuple):
    """An option's year under another edition of its plan."""

    edition: Edition
    annual_yen: int


class OptionCost(NamedTuple):
    option: Option
    bills: tuple[Bill, ...]  # none in a batch, which needs only the totals
    annual_yen: int
    discount_yen: int  # what the all-electric discount takes off the year
    eligibility: Eligibility
    cross_check: CrossCheck | None

    @property
    def id(self) -> str:
        return self.option.id

    @property
    def name(self) -> Text:
        return self.option.name

    @property
    def eligible(self) -> bool:
        return self.eligibility.barrier is None

    @property
    def cross_checked_yen(self) -> int:
        return self.cross_check.annual_yen if self.cross_check else self.annual_yen


class Comparison(NamedTuple):
    consultation: Consultation
    usage: UsageYear
    billed: tuple[BilledKwh, ...]
    markets: tuple[MonthMarket, ...]
    costs: tuple[OptionCost, ...]  # in the rate set's order
    current: OptionCost
    cheapest: OptionCost  # of the eligible ones; a tie keeps the current plan
    cross_checked_cheapest: OptionCost
    notices: tuple[Notice, ...] = ()

    def with_notices(self, notices: Iterable[Notice]) -> "Comparison":
        """With what was noticed on the way in, such as a file passed over."""
        return self._replace(notices=(*self.notices, *notices))

    @property
    def ranked(self) -> list[OptionCost]:
        return sorted(self.costs, key=lambda cost: (cost.annual_yen, cost is not self.cheapest))

    @property
    def candidates(self) -> tuple[OptionCost, ...]:
        """The eligible options, the current one first, so that the first of the lowest is the cheapest."""
        return tuple(sorted((cost for cost in self.costs if cost.eligible), key=lambda cost: cost is not self.current))

    @property
    def saving_yen(self) -> int:
        return self.current.annual_yen - self.cheapest.annual_yen

    @property
    def cross_checked_saving_yen(self) -> int:
        return self.current.cross_checked_yen - self.cross_checked_cheapest.cross_checked_yen

    @property
    def depends_on_edition(self) -> bool:
        return self.cross_checked_cheapest is not self.cheapest

    def wins(self, cost: OptionCost) -> bool:
        """On either price edition."""
        return cost is self.cheapest or cost is self.cross_checked_cheapest

    @property
    def split_modelled(self) -> bool:
        return self.consultation.split is None and any(month.split_assumed for month in self.usage.months)

    @property
    def rival(self) -> OptionCost | None:
        """What the cheapest option is measured against: the current one, or the runner-up if they are the same."""
        if self.cheapest is not self.current:
            return self.current
        others = [cost for cost in self.ranked if cost.eligible and cost is not self.cheapest]
        # A plan beats itself without the discount every time, which explains nothing.
        other_plans = [cost for cost in others if cost.option.edition is not self.cheapest.option.edition]
        return next(iter(other_plans or others), None)

    @property
    def has_estimated_usage(self) -> bool:
        return any(notice.code in ("split-estimated", "months-estimated") for notice in self.notices)
