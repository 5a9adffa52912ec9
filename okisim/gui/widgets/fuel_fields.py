"""The three import prices, which are typed together or not at all."""

from collections.abc import Mapping
from decimal import Decimal

from okisim.gui.widgets.fields import Field, number_field
from okisim.rates.market import FUEL_NAMES, HIGHEST_IMPORT_PRICE, FuelPrices


def fuel_fields(width: int) -> dict[str, Field[Decimal]]:
    return {key: number_field(name, HIGHEST_IMPORT_PRICE, unit="yen", width=width) for key, name in FUEL_NAMES.items()}


def typed_fuel(fields: Mapping[str, Field[Decimal]]) -> FuelPrices | None:
    if not any(field.text().strip() for field in fields.values()):
        return None
    return FuelPrices(**{key: field.value() for key, field in fields.items()})
