from datetime import date
from decimal import Decimal

import pytest

from okisim.advice.comparison import compare
from okisim.advice.consultation import Household
from okisim.advice.verdict import verdict
from okisim.base.months import Month
from okisim.usage.entered import FlatBills, HolidayBills, OneMonth
from tests.helpers import AT_200, AT_450, OPTIONS, WORKED, annual, codes, consultation

EE = set(OPTIONS[2:])
DISCOUNTED = {OPTIONS[3], OPTIONS[5]}


@pytest.mark.parametrize(("kwh", "expected", "aligned"), [(450, AT_450, 190_678), (200, AT_200, 81_230)])
def test_worked_years(cli, kwh, expected, aligned):
    result = cli.json(f"{WORKED} {kwh}")
    assert annual(result) == expected
    assert result["options"][1]["cross_check"] == {"edition": "2023-06", "status": "estimated", "annual_yen": aligned}
    assert annual(cli.json(f"{WORKED} {kwh} --rates aligned")) == expected | {"good-value": aligned}


def test_bare_document_prices_carry_a_warning(cli):
    result = cli.json(f"{WORKED} 450 --market none")
    assert annual(result)["good-value"] == 148_428
    assert "market-excluded" in codes(result)


def test_warnings_of_the_two_bundled_sets(cli):
    usual = {"prices-outdated", "prices-estimated", "market-assumed", "conditions-assumed"}
    assert codes(cli.json(f"{WORKED} 450")) == usual | {"mixed-editions"}
    assert codes(cli.json(f"{WORKED} 450 --rates aligned")) == usual
    assert "market-assumed" not in codes(cli.json("compare --kwh 450 --start 2025-01"))
    assert "split-estimated" in codes(cli.json("compare --kwh 450"))


@pytest.mark.parametrize("rates", ["documented", "aligned"])
def test_no_winner_is_named_when_the_edition_decides(cli, rates):
    result = cli.json(f"{WORKED} 200 --rates {rates}")
    assert "verdict-depends-on-edition" in codes(result)
    assert result["verdict"].startswith("The cheapest plan depends on the price edition")
    assert all(figure in result["verdict"] for figure in ("76,862", "4,832", "80,494", "1,200"))


@pytest.mark.parametrize(
    ("changes", "savings"),
    [
        ({"household": Household(water_heater="gas")}, ("11,890", "3,072")),
        ({"current": "good-value"}, ("23,926", "32,744")),
    ],
)
def test_a_saving_with_good_value_on_one_side_is_given_on_both_bases(changes, savings):
    answer = verdict(compare(consultation(**changes)))
    assert savings[0] in answer.figures
    assert savings[1] in answer.details[0]


@pytest.mark.parametrize(
    ("answers", "current", "barred"),
    [
        ({}, "standard", set()),
        ({"water_heater": "gas"}, "standard", EE),
        ({"cooking": "gas"}, "standard", DISCOUNTED),
        ({"remote_island": True}, "standard", EE | {"good-value"}),
        ({"unsuitable_home": True}, "standard", EE),
        ({"left_good_value": True}, "standard", {"good-value"}),
        ({"left_ee": True}, "good-value", EE),
        ({"first_year_of_ee": True}, "ee-holiday", {"ee-flat", "ee-flat+all-electric"}),
        ({"first_year_of_ee": True}, "standard", set()),
    ],
)
def test_a_barred_option_is_priced_but_never_recommended(answers, current, barred):
    result = compare(consultation(household=Household(**answers), current=current))
    assert annual(result) == AT_450
    assert {cost.id for cost in result.costs if not cost.eligible} == barred
    assert result.cheapest.id == min(set(OPTIONS) - barred, key=AT_450.get)


def test_a_condition_is_named_until_it_is_answered():
    assert "all-electric home" in verdict(compare(consultation())).details[-1]
    assert verdict(compare(consultation(household=Household(water_heater="storage", cooking="electric")))).details == ()


@pytest.mark.parametrize("current", sorted(DISCOUNTED))
def test_a_tie_keeps_the_current_plan(current):
    assert compare(consultation(split=(0, 0, 100), current=current)).cheapest.id == current


def test_undated_usage_ends_last_month(cli):
    months = cli.json("compare --kwh 450")["options"][0]["months"]
    assert months[-1]["month"] == str(Month.of(date.today()).plus(-1))


def test_latest_uses_one_month_s_fuel_all_year_and_no_subsidy(cli):
    latest = cli.json(f"{WORKED} 450 --market latest")
    assert annual(latest) == annual(cli.json(f"{WORKED} 450 --fuel 116400,100472,23351 --levy 4.18 --no-subsidy"))


def test_one_month_is_kept_and_the_rest_follow_the_seasons():
    result = compare(consultation(usage=OneMonth(kwh=300, month=2)))
    kwh = [month.total for month in result.billed]
    assert kwh[1] == 300
    assert [month.estimated for month in result.usage.months] == [index != 1 for index in range(12)]
    assert 1.28 < (sum(kwh[6:9]) / 3) / (sum(kwh) / 12) < 1.34  # Naha's surveyed summer is 1.31
    assert "months-estimated" in codes(result)
    assert verdict(result).figures.startswith("about ")


def test_bills_by_band_are_taken_as_they_are():
    holiday = compare(consultation(usage=HolidayBills(kwh=[(Decimal("67.5"), Decimal("202.5"), 180)] * 12), split=None))
    assert annual(holiday) == AT_450
    assert "split-estimated" not in codes(holiday)
    flat = compare(consultation(usage=FlatBills(kwh=[(270, 180)] * 12), split=None))
    assert annual(flat)["ee-flat"] == AT_450["ee-flat"]
    assert {month.night for month in flat.billed} == {180}
    assert "split-estimated" in codes(flat)


def test_typical_homes_differ_as_their_equipment_does():
    night = [Household(water_heater=heater).typical_split.night for heater in ("gas", "heat-pump", "storage")]
    assert night == sorted(set(night))
    assert Household(home_on_weekdays=False).typical_split.day < Household().typical_split.day
