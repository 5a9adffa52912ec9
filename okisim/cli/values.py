"""From the flags that several commands share to values."""

from argparse import Namespace
from collections.abc import Callable
from decimal import Decimal
from typing import TypeVar

from okisim.base.errors import InputError, not_allowed
from okisim.base.language import Message, Text
from okisim.base.months import FIRST_YEAR, LAST_YEAR, MONTHS_IN_YEAR
from okisim.base.typed import half_width, parse_number, parse_whole, split_list
from okisim.rates.market import HIGHEST_IMPORT_PRICE, HIGHEST_UNIT_PRICE, FuelPrices, MarketChoice
from okisim.readers.choices import UNITS, Choices
from okisim.usage.bands import Split, parse_split
from okisim.usage.periods import LAST_READING_DAY

_T = TypeVar("_T")


def optional(parse: Callable[[str, Text], _T], text: str | None, flag: str) -> _T | None:
    return None if text is None else parse(text, flag)


def reading_day(arguments: Namespace) -> int | None:
    text = arguments.reading_day
    return None if text is None else parse_whole(text, "--reading-day", least=1, most=LAST_READING_DAY, unit="day")


def split(arguments: Namespace) -> Split | None:
    return None if arguments.split is None else parse_split(split_list(arguments.split), "--split")


def one_or_twelve(text: str, flag: str, parse: Callable[[str, Text], Decimal]) -> list[Decimal]:
    """1,200 is one number, since neither two nor three months can be meant."""
    items = split_list(text)
    if len(items) == MONTHS_IN_YEAR:
        return [parse(item, Message("{flag}, month {number}", flag=flag, number=n)) for n, item in enumerate(items, 1)]
    # 100,200 is more likely two months than a hundred thousand kWh; the limit refuses it either way for a home.
    grouped = all(len(item.split(".")[0].lower().removesuffix("kwh").strip()) == 3 for item in items[1:])
    if len(items) == 1 or (len(items) == 2 and grouped and (len(items[0]) < 3 or items[1].startswith("0"))):
        return [parse(text, flag)]
    raise InputError(
        Message(
            "{flag} has {count} values. Give one for every month, or twelve, with no comma inside a number.",
            flag=flag,
            count=len(items),
        )
    )


def market_choice(arguments: Namespace, base: MarketChoice | None = None) -> MarketChoice:
    changes: dict[str, object] = {}
    if arguments.market:
        changes["mode"] = arguments.market
    if arguments.fuel is not None:
        items = split_list(arguments.fuel)
        if len(items) != len(FuelPrices.model_fields):
            raise InputError(
                Message("--fuel needs three prices: crude, LNG and coal. Write it like 72200,88761,18456.")
            )
        crude, lng, coal = (parse_number(item, "--fuel", most=HIGHEST_IMPORT_PRICE, unit="yen") for item in items)
        changes["fuel"] = FuelPrices(crude=crude, lng=lng, coal=coal)
    if arguments.levy is not None:
        changes["levy"] = parse_number(arguments.levy, "--levy", most=HIGHEST_UNIT_PRICE, unit="yen/kWh", places=4)
    if arguments.no_subsidy:
        changes["subsidy"] = False
    return (base or MarketChoice()).but(**changes)


def file_choices(arguments: Namespace) -> Choices:
    unit = next((unit for unit in UNITS if unit.lower() == half_width(arguments.unit or "").lower()), None)
    if arguments.unit is not None and unit is None:
        raise not_allowed("--unit", arguments.unit, UNITS)
    year = (
        None
        if arguments.year is None
        else parse_whole(arguments.year, "--year", least=FIRST_YEAR + 1, most=LAST_YEAR - 1)
    )
    return Choices(unit, arguments.column, arguments.date_order, arguments.labels, year)
