"""Holidays, seasons and the hours of each band (rules 2 and 4), from tariffs/bands.toml."""

from datetime import date
from functools import cache, lru_cache
from typing import Annotated, Literal, TypeAlias

from pydantic import Field

from okisim.base import folders
from okisim.base.files import read_toml
from okisim.base.schema import Record, Wording, validated
from okisim.usage.periods import Period

Band: TypeAlias = Literal["day", "living", "night"]
BANDS: tuple[Band, ...] = ("day", "living", "night")
SLOTS_IN_DAY = 48

_Hour = Annotated[int, Field(ge=0, le=24)]
_MonthAndDay = tuple[Annotated[int, Field(ge=1, le=12)], Annotated[int, Field(ge=1, le=31)]]


class BandRules(Record):
    status: str
    source: Wording
    day_hours: tuple[_Hour, _Hour]
    waking_hours: tuple[_Hour, _Hour]
    summer: tuple[_MonthAndDay, _MonthAndDay]
    weekly_holidays: frozenset[Annotated[int, Field(ge=1, le=7)]]
    extra_holidays: frozenset[_MonthAndDay]
    irregular_period_days: Annotated[int, Field(ge=0)]


@cache
def band_rules() -> BandRules:
    path = folders.TARIFFS / "bands.toml"
    return validated(BandRules, read_toml(path), path.name)


@cache
def national_holidays(year: int) -> frozenset[date]:
    import holidays  # slow to import, and typed usage never needs it

    # Only the dates are used: asking for Japanese names crashes the frozen program.
    return frozenset(holidays.country_holidays("JP", years=year))


def is_holiday(day: date) -> bool:
    """Whether the day has no day band (Ee Home appendix 3)."""
    rules = band_rules()
    return (
        day.isoweekday() in rules.weekly_holidays
        or (day.month, day.day) in rules.extra_holidays
        or day in national_holidays(day.year)
    )


def is_summer(day: date) -> bool:
    first, last = band_rules().summer
    return first <= (day.month, day.day) <= last


@lru_cache(maxsize=512)
def summer_days(period: Period) -> int:
    return sum(map(is_summer, period.dates()))


@cache
def slot_bands(holiday: bool) -> tuple[Band, ...]:
    """The band of each half hour of a day, by the time at which it starts."""
    rules = band_rules()

    def band(hour: int) -> Band:
        if not holiday and hour in range(*rules.day_hours):
            return "day"
        return "living" if hour in range(*rules.waking_hours) else "night"

    return tuple(band(slot // 2) for slot in range(SLOTS_IN_DAY))
