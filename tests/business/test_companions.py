from decimal import ROUND_HALF_UP, Decimal

import pytest

from tests.helpers import cases

VOLTS = (6000, 20000, 60000, 100000)
BASIC, STANDBY = "2008.80 1900.80 1836.00 1771.20", "2209.68 2090.88 2019.60 1948.32"
DAY_SUMMER, DAY_OTHER = "14.22 12.89 12.76 12.65", "13.28 12.06 11.96 11.85"
# The Kyushu price list's tables: tariff, flags, yen a kW, then yen a kWh in summer and in the other seasons.
TABLES = [
    ("commercial-a", "--kwh", BASIC, "12.75 11.68 11.58", "11.84 10.87 10.77"),
    ("industrial-a", "--kwh", BASIC, "12.28 11.30 11.19 11.09", "11.41 10.51 10.42 10.32"),
    ("commercial-tou-a", "--peak", BASIC, "16.64 15.04 14.89", "16.64 15.04 14.89"),
    ("commercial-tou-a", "--day", BASIC, DAY_SUMMER[:17], DAY_OTHER[:17]),
    ("commercial-tou-a", "--night", BASIC, "8.90 8.43 8.36", "8.90 8.43 8.36"),
    ("industrial-tou-a", "--peak", BASIC, "16.64 15.04 14.89 14.76", "16.64 15.04 14.89 14.76"),
    ("industrial-tou-a", "--day", BASIC, DAY_SUMMER, DAY_OTHER),
    ("industrial-tou-a", "--night", BASIC, "8.90 8.43 8.36 8.29", "8.90 8.43 8.36 8.29"),
    ("commercial-temporary", "--basic-rate 7 --kwh", "7 7 7", "14.76 13.48 13.36", "13.66 12.51 12.39"),
    ("industrial-temporary", "--basic-rate 7 --kwh", "7 7 7 7", "14.19 13.03 12.89 12.77", "13.14 12.08 11.97 11.84"),
    ("commercial-standby", "--inspection --kwh", STANDBY, "13.76 12.60 12.48", "12.75 11.68 11.58"),
    ("commercial-standby", "--kwh", STANDBY, "16.54 15.08 14.93", "15.27 13.96 13.81"),
    ("industrial-standby", "--inspection --kwh", STANDBY, "13.24 12.17 12.04 11.93", "12.28 11.30 11.19 11.09"),
    ("industrial-standby", "--kwh", STANDBY, "15.88 14.55 14.40 14.24", "14.68 13.46 13.33 13.20"),
]
UNUSED = {"commercial-standby": "663.12 627.48 605.88", "industrial-standby": "441.72 417.96 403.92 389.88"}
# Hokuriku appendix 1: item, size, how many times the row counts, base unit price, reduction in August and September.
FIXED_RATES = [
    ("lamp", 10, 1, "0.641", "7.77", "9.32"),
    ("lamp", 20, 1, "1.282", "15.54", "18.64"),
    ("lamp", 21, 1, "2.563", "31.07", "37.29"),
    ("lamp", 60, 1, "3.846", "46.61", "55.93"),
    ("lamp", 100, 1, "6.409", "77.68", "93.22"),
    ("lamp", 250, 3, "6.409", "77.68", "93.22"),
    ("appliance", 50, 1, "1.914", "23.20", "27.84"),
    ("appliance", 100, 1, "3.828", "46.40", "55.68"),
    ("appliance", 101, 2, "3.828", "46.40", "55.68"),
    ("temporary-lighting", 50, 1, "0.052", "0.63", "0.75"),
    ("temporary-lighting", 100, 1, "0.103", "1.25", "1.50"),
    ("temporary-lighting", 500, 5, "0.103", "1.25", "1.50"),
    ("temporary-lighting", 501, 1, "1.033", "12.52", "15.02"),
    ("temporary-lighting", 2500, 3, "1.033", "12.52", "15.02"),
    ("temporary-power", "0.5", 1, "0.543", "6.58", "7.90"),
    ("temporary-power", 3, 3, "1.086", "13.16", "15.79"),
    ("farm-power", "0.5", 1, "0.977", "11.84", "14.21"),
    ("farm-power", 1, 1, "1.954", "23.68", "28.42"),
]


@pytest.mark.parametrize("case", cases(__file__, "companions.toml"), ids=lambda case: case["about"])
def test_case(cli, case):
    result = cli.json(case["command"])
    if "unit_yen" in case:
        assert result["unit_yen"] == case["unit_yen"]
    else:
        assert result["total_yen"] == case["total_yen"] == sum(line["amount"] for line in result["lines"])


@pytest.mark.parametrize(("tariff", "flags", "basic", "summer", "other"), TABLES)
def test_every_kyushu_table_at_every_voltage(cli, tariff, flags, basic, summer, other):
    for month, rates in (("2019-08", summer), ("2019-06", other)):
        for volts, kw_rate, kwh_rate in zip(VOLTS, basic.split(), rates.split(), strict=False):
            contract = f"--market none --voltage {volts} --contract-kw 100"
            bill = cli.json(f"business bill {tariff} --month {month} {contract} {flags} 10000")
            assert bill["total_yen"] == 100 * Decimal(kw_rate) + 10_000 * Decimal(kwh_rate)


@pytest.mark.parametrize("tariff", UNUSED)
def test_unused_standby_supply(cli, tariff):
    for volts, rate in zip(VOLTS, UNUSED[tariff].split(), strict=False):
        assert cli.json(f"business bill {tariff} --month 2019-08 --voltage {volts} --contract-kw 100 --kwh 0")[
            "total_yen"
        ] == 100 * Decimal(rate)


@pytest.mark.parametrize(("item", "size", "times", "base_unit", "august", "september"), FIXED_RATES)
def test_hokuriku_fixed_rates(cli, item, size, times, base_unit, august, september):
    # These import prices average 32,700 yen, which is 47,100 below the base.
    fuel_part = (Decimal("47.1") * Decimal(base_unit)).quantize(Decimal("0.01"), ROUND_HALF_UP)
    for month, reduction in (("08", august), ("09", september), ("10", august)):
        result = cli.json(
            f"adjustment hokuriku-island-low --month 2025-{month} --fuel 72200,88761,18456 --item {item} --size {size}"
        )
        assert result["unit_yen"] == -(fuel_part + Decimal(reduction)) * times


def test_a_year_of_standard_against_time_of_use(cli, tmp_path):
    words = "business compare commercial-a --start 2020-01 --market none --contract-kw 100"
    words += " --peak 0 --day 10000 --night 10000"
    year = cli.json(words, "--png", tmp_path / "year.png")
    basic = 12 * 200_880
    assert [option["annual_yen"] for option in year["options"]] == [
        basic + 3 * 255_000 + 9 * 236_800,
        basic + 3 * 142_200 + 9 * 132_800 + 12 * 89_000,
    ]
    assert year["cheapest"] == "commercial-tou-a"
    assert (tmp_path / "year.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("words", "names"),
    [
        (
            "business bill commercial-a --month 2019-09 --contract-kw 1 --kwh 1 --voltage 100000",
            "6,000 V, 20,000 V, 60,000 V",
        ),
        ("business bill ognp --month 2026-06 --contract-kw 1 --kwh 1 --voltage 200", "20,000 V and above"),
        ("business bill ognp --month 2020-03 --contract-kw 1 --kwh 1", "from 2020-04"),
        ("business bill ognp --month 2026-06 --contract-kw 1 --kwh 1 --energy-rate 18", "--basic-rate"),
        ("business bill commercial-temporary --month 2019-09 --contract-kw 1 --kwh 1", "--basic-rate"),
        ("business bill commercial-a --month 2019-09 --contract-kw 1 --kwh 1 --basic-rate 5", "does not apply"),
        ("business bill commercial-tou-a --month 2019-09 --contract-kw 1 --kwh 1", "--peak"),
        ("business bill commercial-a --month 2019-09 --contract-kw 1 --kwh 1 --supplied-days 31", "30 days"),
        ("business bill nothing --month 2019-09", "commercial-a"),
        ("adjustment hokuriku-island-low --month 2025-11", "does not apply"),
        ("adjustment hokuriku-island-low --month 2025-07", "does not apply"),
        ("adjustment hokuriku-island-high --month 2025-08", "--spot"),
        ("adjustment hokuriku-island-low --month 2025-08 --item temporary-lighting --size 3001", "3,000 VA"),
    ],
)
def test_what_a_tariff_lacks_is_named(cli, words, names):
    assert names in cli.refusal(words)
