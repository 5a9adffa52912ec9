"""Write resources/profiles.toml from the modelled households. docs/sources.md explains each step.

python tools/build_profiles.py FOLDER    (the folder that holds modelled-households.csv and modelled-end-uses.csv)
"""

import sys
from datetime import date
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from okisim.base.folders import RESOURCES
from okisim.usage.calendar import BANDS, is_holiday, slot_bands
from okisim.usage.periods import Period

Hours = NDArray[np.float64]

SURVEYED_SUMMER = 1.31  # Naha households' summer spending over their yearly mean
HEAT_PUMP_EFFICIENCY = 3.0  # assumed: a storage heater takes this many times a heat pump's electricity
AWAY_HOURS = slice(9, 17)
PEOPLE = (1, 2, 3, 4)
CALENDAR = Period(date(2025, 1, 1), date(2027, 12, 31))


def smoothed(hours: Hours) -> Hours:
    """Spread the model's one fixed schedule over the hour before and after."""
    return (np.roll(hours, 1) + 2 * hours + np.roll(hours, -1)) / 4


def split(weekday: Hours, holiday: Hours, night_load: float) -> list[int]:
    holiday_share = np.mean([is_holiday(day) for day in CALENDAR.dates()])
    kwh = dict.fromkeys(BANDS, 0.0)
    for hours, is_off, share in ((weekday, False, 1 - holiday_share), (holiday, True, holiday_share)):
        for band, energy in zip(slot_bands(is_off)[::2], smoothed(hours), strict=True):
            kwh[band] += energy * share
    kwh["night"] += night_load
    day, night = (round(100 * kwh[band] / sum(kwh.values())) for band in ("day", "night"))
    return [day, 100 - day - night, night]


def by_month(hourly: Hours, months: Hours) -> Hours:
    return np.array([hourly[months == month].mean() for month in range(1, 13)]) / hourly.mean()


def main(folder: Path) -> None:
    homes = np.genfromtxt(folder / "modelled-households.csv", delimiter=",", names=True)
    lighting = np.genfromtxt(folder / "modelled-end-uses.csv", delimiter=",", names=True)["light"].reshape(-1, 24)
    # Lighting follows the schedule alone, so its commonest daily pattern marks the model's weekdays.
    _patterns, pattern_of_day, counts = np.unique(lighting.round(3), axis=0, return_inverse=True, return_counts=True)
    weekdays = pattern_of_day == counts.argmax()

    gas, heat_pump = (sum(homes[f"p{people}_{heater}"] for people in PEOPLE) for heater in ("gas", "hp"))
    modelled = by_month(gas + heat_pump, homes["month"])
    seasons = 1 + (modelled - 1) * (SURVEYED_SUMMER - 1) / (modelled[6:9].mean() - 1)
    lines = [
        "# Written by tools/build_profiles.py.",
        'status = "modelled"',
        'source = "Building Research Institute\'s house energy method (pyhees, MIT), climate region 8"',
        "",
        "# A day in each month, January first, over the year's average day.",
        f"daily_use_by_month = {seasons.round(3).tolist()}",
        f"hot_water_by_month = {by_month(heat_pump - gas, homes['month']).round(3).tolist()}",
        "",
        "# Day, living and night in percent, for one to four people.",
    ]
    for heater, factor in (("gas", 0.0), ("heat-pump", 1.0), ("storage", HEAT_PUMP_EFFICIENCY)):
        splits: dict[str, list[list[int]]] = {"home": [], "out": []}
        for people in PEOPLE:
            days = homes[f"p{people}_gas"].reshape(-1, 24)
            night_load = factor * (homes[f"p{people}_hp"].sum() - days.sum()) / len(days)
            weekday, holiday = days[weekdays].mean(axis=0), days[~weekdays].mean(axis=0)
            splits["home"].append(split(weekday, holiday, night_load))
            weekday[AWAY_HOURS] = weekday[AWAY_HOURS].min()
            splits["out"].append(split(weekday, holiday, night_load))
        lines += [f"[splits.{heater}]", *(f"{name} = {rows}" for name, rows in splits.items()), ""]
    (RESOURCES / "profiles.toml").write_text("\n".join(lines), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
