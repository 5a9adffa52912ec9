"""The ways in which usage is typed in, and the year that each gives."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import Field

from okisim.base.language import Message
from okisim.base.months import Month, default_start
from okisim.base.notices import Notice
from okisim.base.rounding import whole
from okisim.base.schema import Record
from okisim.usage.bands import BandKwh, Kwh, Split
from okisim.usage.periods import Period, bill_period
from okisim.usage.profiles import seasonal_weight
from okisim.usage.year import MonthUsage, UsageYear


def _periods(start: Month | None, reading_day: int | None) -> Iterator[tuple[Month, Period]]:
    return ((month, bill_period(month, reading_day)) for month in (start or default_start()).twelve())


class OneMonth(Record):
    """One bill's kWh, spread over the year by Okinawa's seasons."""

    kind: Literal["one-month"] = "one-month"
    kwh: Kwh
    month: Annotated[int, Field(ge=1, le=12)]
    paid_yen: Annotated[int, Field(ge=0)] | None = None  # the amount that the kWh was worked back from, if it was

    def year(self, start: Month | None, reading_day: int | None, split: Split) -> UsageYear:
        periods = list(_periods(start, reading_day))
        known = next(seasonal_weight(period) for month, period in periods if month.month == self.month)

        def usage(month: Month, period: Period) -> MonthUsage:
            estimated = month.month != self.month
            kwh = Decimal(whole(self.kwh * seasonal_weight(period) / known)) if estimated else self.kwh
            return MonthUsage(month, period, split.of(kwh), estimated, split_assumed=True)

        notices = []
        if self.paid_yen is not None:
            message = Message(
                "The {kwh} kWh was worked back from a payment of {amount:,} yen. "
                "Check it against a bill when one is at hand.",
                kwh=self.kwh,
                amount=self.paid_yen,
            )
            notices.append(Notice("kwh-from-amount", Message("kWh from the amount paid"), message))
        return UsageYear(tuple(usage(*pair) for pair in periods), tuple(notices))


class EveryMonth(Record):
    """The same kWh in every month."""

    kind: Literal["every-month"] = "every-month"
    kwh: Kwh

    def year(self, start: Month | None, reading_day: int | None, split: Split) -> UsageYear:
        kwh = split.of(self.kwh)
        return UsageYear(tuple(MonthUsage(*pair, kwh, split_assumed=True) for pair in _periods(start, reading_day)))


class TwelveMonths(Record):
    """Each bill's kWh, from the first bill month on."""

    kind: Literal["twelve-months"] = "twelve-months"
    kwh: tuple[Kwh, ...] = Field(min_length=12, max_length=12)

    def year(self, start: Month | None, reading_day: int | None, split: Split) -> UsageYear:
        return UsageYear(
            tuple(
                MonthUsage(month, period, split.of(kwh), split_assumed=True)
                for (month, period), kwh in zip(_periods(start, reading_day), self.kwh, strict=True)
            )
        )


class HolidayBills(Record):
    """Each bill's day, living and night kWh, as Ee Home Holiday prints them."""

    kind: Literal["holiday-bills"] = "holiday-bills"
    kwh: tuple[tuple[Kwh, Kwh, Kwh], ...] = Field(min_length=12, max_length=12)

    def year(self, start: Month | None, reading_day: int | None, split: Split) -> UsageYear:
        return UsageYear(
            tuple(
                MonthUsage(month, period, BandKwh(*kwh))
                for (month, period), kwh in zip(_periods(start, reading_day), self.kwh, strict=True)
            )
        )


class FlatBills(Record):
    """Each bill's daytime and night kWh, as Ee Home Flat prints them."""

    kind: Literal["flat-bills"] = "flat-bills"
    kwh: tuple[tuple[Kwh, Kwh], ...] = Field(min_length=12, max_length=12)

    def year(self, start: Month | None, reading_day: int | None, split: Split) -> UsageYear:
        return UsageYear(
            tuple(
                MonthUsage(month, period, divide_daytime(*kwh, split), day_share_assumed=True)
                for (month, period), kwh in zip(_periods(start, reading_day), self.kwh, strict=True)
            )
        )


def divide_daytime(daytime: Decimal, night: Decimal, split: Split) -> BandKwh:
    """Three bands from a Flat bill's two, with day to living as in `split`."""
    waking = split.day + split.living
    # Whole kWh, so that rounding day and living apart cannot take a kWh from the night that the bill states.
    day = min(Decimal(whole(daytime * split.day / waking)), daytime) if waking else Decimal(0)
    return BandKwh(day, daytime - day, night)
