"""The year after changing habits, equipment or fuel prices, beside the unchanged one. See docs/methods.md."""

from decimal import Decimal
from typing import NamedTuple

from okisim.advice.assumptions import assumptions
from okisim.advice.comparison import rank
from okisim.advice.consultation import Consultation, Electrify, Household, WhatIfs
from okisim.advice.pricing import price_year
from okisim.advice.results import Comparison
from okisim.base.errors import InputError
from okisim.base.language import Message
from okisim.base.months import MONTHS_IN_YEAR
from okisim.base.rounding import ZERO
from okisim.usage.bands import BandKwh
from okisim.usage.profiles import hot_water_weight
from okisim.usage.year import UsageYear

_MEGAJOULES_IN_KWH = Decimal("3.6")


class Outcome(NamedTuple):
    """The three savings add up to `before_yen` − `after_yen`."""

    unchanged: Comparison
    changed: Comparison
    gas_yen: int  # a year of the gas that going all-electric ends
    habits_saving_yen: int  # habits and equipment, from the cheapest plan before to the cheapest after
    electrify_saving_yen: int | None  # the part of that which going all-electric brings

    @property
    def before_yen(self) -> int:
        return self.unchanged.current.annual_yen + self.gas_yen

    @property
    def after_yen(self) -> int:
        return self.changed.cheapest.annual_yen

    @property
    def plan_saving_yen(self) -> int:
        return self.unchanged.saving_yen

    @property
    def fuel_saving_yen(self) -> int:
        return self.before_yen - self.after_yen - self.plan_saving_yen - self.habits_saving_yen

    @property
    def payback_years(self) -> Decimal | None:
        """None with no price for the works, or if they never pay back."""
        gas, saving = self.unchanged.consultation.what_ifs.electrify, self.electrify_saving_yen
        if gas is None or gas.works_yen is None or saving is None or saving <= 0:
            return None
        return round(Decimal(gas.works_yen) / saving, 1)


def what_if(comparison: Comparison) -> Outcome:
    consultation = comparison.consultation
    wishes, household = consultation.what_ifs, consultation.answers
    gas = wishes.electrify
    usage = _with_habits(comparison.usage, wishes)
    changed = before_works = rank(price_year(consultation, usage))
    gas_yen, electrify_saving = 0, None
    if gas:
        usage = _electrified(usage, gas, household)
        heater = "storage" if household.water_heater == "storage" else "heat-pump"
        consultation = consultation.but(household=household.but(water_heater=heater, cooking="electric"))
        changed = rank(price_year(consultation, usage))
        gas_yen = gas.bill_yen * MONTHS_IN_YEAR
        electrify_saving = before_works.cheapest.annual_yen + gas_yen - changed.cheapest.annual_yen
    habits_saving = comparison.cheapest.annual_yen + gas_yen - changed.cheapest.annual_yen
    if wishes.fuel_percent:
        changed = rank(price_year(_with_fuel_moved(consultation, wishes.fuel_percent), usage))
    return Outcome(comparison, changed, gas_yen, habits_saving, electrify_saving)


def _with_fuel_moved(consultation: Consultation, percent: Decimal) -> Consultation:
    return consultation.but(market=consultation.market.but(fuel_factor=1 + percent / 100))


def _with_habits(usage: UsageYear, wishes: WhatIfs) -> UsageYear:
    charging = wishes.car.km_a_month / wishes.car.km_per_kwh if wishes.car else ZERO

    def changed(kwh: BandKwh) -> BandKwh:
        kept = kwh.scaled(1 - wishes.shift_percent / 100)
        return kept._replace(night=kwh.total - kept.day - kept.living + charging)

    return UsageYear(tuple(month._replace(kwh=changed(month.kwh)) for month in usage.months))


def check_gas(gas: Electrify, household: Household) -> None:
    if household.water_heater in ("heat-pump", "storage") and household.cooking == "electric":
        raise InputError(
            Message("The home is all-electric already. Change the water heater or cooking, or untick this.")
        )
    if gas.bill_yen < gas.monthly_charge:
        raise InputError(Message("The gas bill is less than its monthly charge. Check both against the bill."))


def _electrified(usage: UsageYear, gas: Electrify, household: Household) -> UsageYear:
    """The same useful heat from electricity: hot water at night and by season, cooking evenly in waking hours."""
    check_gas(gas, household)
    gas_kwh = (gas.bill_yen - gas.monthly_charge) / gas.unit_price * gas.megajoules / _MEGAJOULES_IN_KWH
    water_share = gas.hot_water_percent / 100
    if household.water_heater in ("heat-pump", "storage"):
        water_share = ZERO
    elif household.cooking == "electric":
        water_share = Decimal(1)
    water_a_year = MONTHS_IN_YEAR * gas_kwh * water_share * gas.gas_heater_percent / gas.heat_pump_percent
    cooking = gas_kwh * (1 - water_share) * gas.gas_hob_percent / gas.induction_percent
    lunches = cooking * assumptions().cooking_in_day_band_percent / 100
    year_weight = sum(hot_water_weight(month.period) for month in usage.months)

    months = []
    for month in usage.months:
        day, living, night, summer = month.kwh
        water = water_a_year * hot_water_weight(month.period) / year_weight
        summer = summer * (day + lunches) / day if summer is not None and day else None
        months.append(month._replace(kwh=BandKwh(day + lunches, living + cooking - lunches, night + water, summer)))
    return UsageYear(tuple(months))
