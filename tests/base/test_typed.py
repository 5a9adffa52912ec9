from datetime import date
from decimal import Decimal

import pytest

from okisim.base.errors import InputError
from okisim.base.months import Month
from okisim.base.typed import parse_date, parse_month
from okisim.usage.bands import parse_kwh


@pytest.mark.parametrize(
    ("text", "kwh"),
    [
        ("４５０", "450"),
        ("1,200", "1200"),
        ("450kWh", "450"),
        (" ４５０．５ｋＷｈ", "450.5"),
        ("１、２００", "1200"),
        ("0", "0"),
    ],
)
def test_what_an_ime_types_is_read(text, kwh):
    assert parse_kwh(text, "kWh") == Decimal(kwh)


@pytest.mark.parametrize(
    "text", ["", "-1", "ー５", "abc", "nan", "inf", "1e3", "100001", "1,5", "0,450", "450Wh", "4 50", "1_0", "٣"]
)
def test_anything_doubtful_is_refused_by_name(text):
    with pytest.raises(InputError, match=r"^Monthly use"):
        parse_kwh(text, "Monthly use")


@pytest.mark.parametrize("text", ["2025-08", "2025/8", "２０２５０８", "2025年8月", "令和7年8月分", "R7.8"])
def test_months(text):
    assert parse_month(text, "month") == Month(2025, 8)


def test_a_date_must_exist():
    assert parse_date("2024/2/29", "day") == date(2024, 2, 29)
    with pytest.raises(InputError, match="not a real date"):
        parse_date("2026-02-29", "day")
