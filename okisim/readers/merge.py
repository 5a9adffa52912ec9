"""Several series into one household's usage, with each kWh counted once."""

from collections.abc import Sequence
from datetime import date

import numpy as np

from okisim.base.months import Month
from okisim.readers.series import Series
from okisim.usage.calendar import SLOTS_IN_DAY
from okisim.usage.day_grid import average_day, shared_out
from okisim.usage.metered import MISSING, MWH_IN_KWH, Grid, Metered, Total

_SLOT_MINUTES = 30
# Two exports of one meter round differently: by this much in an hour, and by this share in a day or a month.
_ROUNDING = MWH_IN_KWH // 100
_ROUNDING_SHARE = 100


def merged(found: Sequence[Series]) -> Metered:
    """Finer data comes before coarser, and of two equally fine the first stands."""
    intervals = sorted((each for each in found if each.grain == "interval"), key=lambda each: each.step)
    first_day, grid, conflicts, bridged = (
        _half_hours(intervals) if intervals else (0, np.empty((0, SLOTS_IN_DAY), np.int64), 0, 0)
    )
    days, day_conflicts, day_bridged = _totals([each for each in found if each.grain == "day"])
    months, month_conflicts, _shared = _totals([each for each in found if each.grain == "month"])

    by_day = {day: figure.total for day, figure in days.items()}
    whole_days = (
        {first_day + row: int(grid[row].sum()) for row in np.flatnonzero((grid != MISSING).all(axis=1)).tolist()}
        if days or months
        else {}
    )
    conflicts += sum(_differ(total, by_day[day]) for day, total in whole_days.items() if day in by_day)
    by_day |= whole_days
    for number, figure in months.items():
        month = _month(number)
        ordinals = range(month.day(1).toordinal(), month.day(month.days).toordinal() + 1)
        if all(day in by_day for day in ordinals):
            conflicts += _differ(sum(by_day[day] for day in ordinals), figure.total)
    return Metered(
        first_day=date.fromordinal(first_day) if intervals else None,
        half_hours=grid.tobytes(),
        bridged_slots=bridged + day_bridged * SLOTS_IN_DAY,
        conflicts=conflicts + day_conflicts + month_conflicts + sum(each.conflicts for each in found),
        discarded=sum(each.discarded for each in found),
        unit_assumed=any(each.unit_assumed for each in found),
        days=tuple((date.fromordinal(day), days[day]) for day in sorted(days)),
        months=tuple((_month(number), months[number]) for number in sorted(months)),
    )


def _month(number: int) -> Month:
    return Month(0, 1).plus(number)


def _differ(one: int, other: int) -> bool:
    return abs(one - other) > max(one // _ROUNDING_SHARE, MWH_IN_KWH // 2)


def _totals(found: Sequence[Series]) -> tuple[dict[int, Total], int, int]:
    """Daily or monthly figures by position, the conflicts among them, and how many were shared out."""
    totals: dict[int, Total] = {}
    conflicts = shared = 0
    for each in found:
        columns = (each.start, each.length, each.energy, each.day, each.night)
        for start, length, energy, day, night in zip(*(column.tolist() for column in columns), strict=True):
            shared += length if length > 1 else 0
            for offset, part in enumerate(shared_out(energy, np.ones(length, np.int64)).tolist()):
                figure = Total(
                    total=part, day=None if day == MISSING else day, night=None if night == MISSING else night
                )
                known = totals.setdefault(start + offset, figure)
                if abs(known.total - part) > _ROUNDING:
                    conflicts += 1
                elif known.day is None and figure.night is not None:
                    totals[start + offset] = figure
    return totals, conflicts, shared


def _half_hours(found: Sequence[Series]) -> tuple[int, Grid, int, int]:
    day_minutes = SLOTS_IN_DAY * _SLOT_MINUTES
    first_day = min(int(each.start.min()) for each in found) // day_minutes
    last_day = (max(int((each.start + each.length).max()) for each in found) - 1) // day_minutes
    slots = np.full((last_day - first_day + 1) * SLOTS_IN_DAY, MISSING, dtype=np.int64)
    conflicts = 0
    spans: list[tuple[int, int, int]] = []
    for each in found:
        start, length, energy = each.start - first_day * day_minutes, each.length, each.energy
        _starts, first, inverse = np.unique(start, return_index=True, return_inverse=True)
        conflicts += int(np.count_nonzero(energy != energy[first][inverse]))
        start, length, energy = start[first], length[first], energy[first]
        if each.step < _SLOT_MINUTES:
            start, length, energy = _gathered(start, length, energy)
        start, length = start // _SLOT_MINUTES, length // _SLOT_MINUTES

        single = length == 1
        known = slots[start[single]]
        conflicts += int(np.count_nonzero((known != MISSING) & (abs(known - energy[single]) > _ROUNDING)))
        slots[start[single]] = np.where(known == MISSING, energy[single], known)
        hourly = (length == 2) & ((each.step == 60) | (not each.cumulative))
        conflicts += _place_hours(slots, start[hourly], energy[hourly])
        longer = ~single & ~hourly
        spans += zip(start[longer].tolist(), length[longer].tolist(), energy[longer].tolist(), strict=True)

    grid = slots.reshape(-1, SLOTS_IN_DAY)
    usual = average_day(grid, np.ones(len(grid), dtype=bool)) if spans else None
    bridged = 0
    for begin, count, total in spans:
        span = slots[begin : begin + count]
        gaps = np.flatnonzero(span == MISSING)
        if gaps.size:
            weights = np.ones(gaps.size, np.int64) if usual is None else usual[(begin + gaps) % SLOTS_IN_DAY]
            span[gaps] = shared_out(max(total - int(span.clip(0).sum()), 0), weights)
            bridged += gaps.size
    return first_day, grid, conflicts, bridged


def _place_hours(slots: Grid, start: Grid, energy: Grid) -> int:
    """Halve each hour, or where one half is known give the other the rest. Returns the conflicts."""
    early, late = slots[start], slots[start + 1]
    both = (early != MISSING) & (late != MISSING)
    new_early = np.where(early != MISSING, early, np.where(late != MISSING, energy - late, energy // 2)).clip(0)
    slots[start], slots[start + 1] = new_early, np.where(late != MISSING, late, energy - new_early).clip(0)
    return int(np.count_nonzero(both & (abs(early + late - energy) > _ROUNDING)))


def _gathered(start: Grid, length: Grid, energy: Grid) -> tuple[Grid, Grid, Grid]:
    """Short intervals summed from one half-hour mark to the next. A run with a hole in it is left out."""
    end = start + length
    opens = (start % _SLOT_MINUTES == 0) | (start != np.roll(end, 1))
    opens[0] = True
    firsts = np.flatnonzero(opens)
    start, length, energy = start[firsts], np.add.reduceat(length, firsts), np.add.reduceat(energy, firsts)
    whole = (start % _SLOT_MINUTES == 0) & (length % _SLOT_MINUTES == 0)
    return start[whole], length[whole], energy[whole]
