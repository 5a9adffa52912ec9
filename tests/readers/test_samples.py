"""Checks against the reference folder: pytest -m shared --shared=FOLDER"""

import csv
import shutil
from datetime import datetime
from decimal import Decimal

import pytest

from okisim.advice.comparison import compare
from okisim.readers.reading import read_usage
from okisim.usage.calendar import national_holidays
from okisim.usage.metered import MISSING
from tests.helpers import annual, codes, consultation

pytestmark = pytest.mark.shared


def rows(path, encoding="utf-8"):
    return list(csv.DictReader(path.read_text(encoding=encoding).splitlines()))


def test_every_expected_total(cli, shared):
    expected = rows(shared / "samples" / "expected.csv")
    assert expected
    for row in expected:
        read = cli.json("inspect", shared / "samples" / row["file"])
        bands = {band: Decimal(row[band]) for band in ("day", "living", "night")} if row["day"] else None
        assert (read["total_kwh"], read["bands"]) == (Decimal(row["total_kwh"]), bands), row["file"]


def test_every_household(cli, shared):
    folder = shared / "samples" / "households"
    year = annual(cli.json("compare", folder / "sgsc_10017936_2013.csv"))
    assert (year["good-value"], year["ee-flat+all-electric"]) == (216_629, 190_643)
    assert cli.json("inspect", folder / "sgsc_10006704_2013.csv")["missing_slots"] == 432
    for name in ("sgsc_10006704_2013.csv", "lcl_MAC000002_raw.csv", "lcl_MAC000003_2013.csv"):
        assert "gaps-filled" in codes(cli.json("compare", folder / name))
    ausgrid = folder / "ausgrid_12_2011-2012_kW.csv"
    assert "--column GC | GG" in cli.refusal("compare", ausgrid)
    assert "unit-assumed" in codes(cli.json("compare --column GC", ausgrid))
    assert cli.json("compare --column GC --unit kW", ausgrid)["usage"][7]["to"] == "2012-02-29"


def test_the_aiseg2_folder_and_its_zip(cli, shared, tmp_path):
    folder = shared / "samples" / "aiseg2"
    for path in (folder, shutil.make_archive(str(tmp_path / "aiseg2"), "zip", folder)):
        assert cli.json("inspect", path)["total_kwh"] == Decimal("6252.036") + Decimal("11.545")


def test_every_announced_bill(cli, shared):
    bills = rows(shared / "data" / "announced-bills.csv")
    ours = [
        cli.json("bill {plan} --edition {edition} --month {bill_month} --kwh {kwh}".format(**bill))["total_yen"]
        for bill in bills
    ]
    assert ours == [int(bill["total_yen"]) for bill in bills] != []


def test_holidays_agree_with_the_cabinet_office(shared):
    listed = {
        datetime.strptime(next(iter(row.values())), "%Y/%m/%d").date()
        for row in rows(shared / "data" / "syukujitsu.csv", "cp932")
    }
    for year in range(2019, 2028):
        assert national_holidays(year) == {day for day in listed if day.year == year}


@pytest.mark.parametrize("name", ["sgsc_10017936_2013.csv", "sgsc_10006704_2013.csv", "lcl_MAC000003_2013.csv"])
def test_a_three_day_hole_anywhere_in_a_real_year_moves_its_cost_by_under_one_percent(shared, name):
    metered = read_usage([shared / "samples" / "households" / name]).metered
    base = consultation(usage=metered, start="2013-01", split=None)
    whole = annual(compare(base))
    for first in range(363):
        grid = metered.grid.copy()
        grid[first : first + 3] = MISSING
        holed = annual(compare(base.but(usage=metered.but(half_hours=grid.tobytes()))))
        assert holed == pytest.approx(whole, rel=0.01), first
