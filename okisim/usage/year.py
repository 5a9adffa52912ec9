"""Twelve bill months of usage, whatever they were made from."""

from decimal import Decimal
from typing import NamedTuple

from okisim.base.months import Month
from okisim.base.notices import Notice
from okisim.usage.bands import BandKwh
from okisim.usage.periods import Period


class MonthUsage(NamedTuple):
    month: Month
    period: Period
    kwh: BandKwh
    estimated: bool = False  # the kWh came wholly or partly from the seasonal profile
    split_assumed: bool = False  # the three bands came from the consultation's split, not from a meter or a bill
    day_share_assumed: bool = False  # night is known, and only day against living came from that split


class UsageYear(NamedTuple):
    months: tuple[MonthUsage, ...]
    # What the source has to add, such as gaps-filled. The comparison raises months-estimated and split-estimated.
    notices: tuple[Notice, ...] = ()

    @property
    def bands(self) -> BandKwh:
        """The year's kWh."""
        day, living, night, _summer = zip(*(month.kwh for month in self.months), strict=True)
        return BandKwh(sum(day, Decimal(0)), sum(living, Decimal(0)), sum(night, Decimal(0)))
