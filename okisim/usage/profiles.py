"""Modelled typical households, from resources/profiles.toml. docs/sources.md gives the method."""

from decimal import Decimal
from functools import cache, lru_cache
from typing import Literal, TypeAlias

from pydantic import Field

from okisim.base import folders
from okisim.base.files import read_toml
from okisim.base.schema import Record, validated
from okisim.usage.bands import Split
from okisim.usage.periods import Period

WaterHeater: TypeAlias = Literal["gas", "heat-pump", "storage"]


class _Profiles(Record):
    status: str
    source: str
    daily_use_by_month: tuple[Decimal, ...] = Field(min_length=12, max_length=12)
    hot_water_by_month: tuple[Decimal, ...] = Field(min_length=12, max_length=12)
    splits: dict[WaterHeater, dict[Literal["home", "out"], tuple[tuple[int, int, int], ...]]]


@cache
def _profiles() -> _Profiles:
    path = folders.RESOURCES / "profiles.toml"
    return validated(_Profiles, read_toml(path), path.name)


@cache
def typical_split(people: int, water_heater: WaterHeater, home_on_weekdays: bool) -> Split:
    """Households larger than the largest modelled one take its split."""
    by_people = _profiles().splits[water_heater]["home" if home_on_weekdays else "out"]
    day, living, night = by_people[min(people, len(by_people)) - 1]
    return Split(day=Decimal(day), living=Decimal(living), night=Decimal(night))


@lru_cache(maxsize=512)
def seasonal_weight(period: Period) -> Decimal:
    """The period's use in a typical Okinawa home, counted in average days."""
    weights = _profiles().daily_use_by_month
    return sum((weights[day.month - 1] for day in period.dates()), Decimal(0))


@lru_cache(maxsize=512)
def hot_water_weight(period: Period) -> Decimal:
    """The energy that hot water takes in the period, counted in average days."""
    weights = _profiles().hot_water_by_month
    return sum((weights[day.month - 1] for day in period.dates()), Decimal(0))
