import random
import tomllib
from datetime import datetime, timedelta
from decimal import Decimal
from pathlib import Path

from okisim.advice.consultation import Consultation
from okisim.base.months import Month
from okisim.rates.catalogue import load_catalogue
from okisim.usage.bands import Split
from okisim.usage.entered import EveryMonth

AWKWARD_NAME = "=1+1 <b>髙良</b> $x$"
WORKED = "compare --split 15,45,40 --start 2026-01 --kwh"
OPTIONS = ("standard", "good-value", "ee-holiday", "ee-holiday+all-electric", "ee-flat", "ee-flat+all-electric")
# The worked years of docs/billing.md.
AT_450 = dict(zip(OPTIONS, (193_750, 181_860, 182_818, 159_432, 181_154, 157_934), strict=True))
AT_200 = dict(zip(OPTIONS, (81_694, 76_862, 92_590, 81_064, 91_954, 80_494), strict=True))


def consultation(kwh=450, split=(15, 45, 40), **changes):
    fields = {
        "usage": EveryMonth(kwh=kwh),
        "split": split and Split(day=split[0], living=split[1], night=split[2]),
        "start": Month(2026, 1),
        "prices": load_catalogue().prices(),
    }
    return Consultation(**fields | changes)


def annual(result):
    """From a comparison or its JSON."""
    if isinstance(result, dict):
        return {option["id"]: option["annual_yen"] for option in result["options"]}
    return {cost.id: cost.annual_yen for cost in result.costs}


def codes(result):
    if isinstance(result, dict):
        return {warning["code"] for warning in result["warnings"]}
    return {notice.code for notice in result.notices}


def cases(beside, name):
    return tomllib.loads((Path(beside).parent / name).read_text(encoding="utf-8"), parse_float=Decimal)["case"]


def half_hours(first="2025-01-01", days=365, seed=1):
    """A made-up home with an evening peak, as (start, kWh) pairs."""
    chance, start = random.Random(seed), datetime.fromisoformat(first)
    return [
        (start + timedelta(minutes=30 * slot), Decimal(chance.randint(50, 300) + 400 * (36 <= slot % 48 < 44)) / 1000)
        for slot in range(days * 48)
    ]


def long_csv(readings):
    return "datetime,kwh\n" + "".join(f"{when:%Y-%m-%d %H:%M},{kwh}\n" for when, kwh in readings)


def written(path, text, encoding="utf-8"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.encode(encoding))
    return path
