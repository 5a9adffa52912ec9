"""When each row of a table is, and how long a row lasts."""

from datetime import date
from itertools import pairwise
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from okisim.base.errors import InputError
from okisim.base.language import Message
from okisim.readers import vocabulary
from okisim.readers.cells import MILLIONTHS, MINUTES_IN_DAY, Clock, DateParts, amount, clock, date_parts, stamp, tidy
from okisim.readers.choices import Choices, Labels
from okisim.readers.dates import real_dates
from okisim.readers.layout import Layout
from okisim.usage.day_grid import Mask
from okisim.usage.metered import Grid

Grain: TypeAlias = Literal["interval", "day", "month"]
_STEPS = (1, 2, 3, 5, 6, 10, 15, 30, 60)
_JITTER_MINUTES = 2  # a logger's clock may be this far off the half hour
_NONE = -1


class Timeline(NamedTuple):
    """An entry for each row; where a row is a day of values, for each value in turn."""

    grain: Grain
    position: Grid  # minutes, days or months since the calendar's start, in Japan time
    valid: Mask
    step: int = 1  # in the units of `position`
    labels: Labels | None = None  # which end of its interval a time marks, if the file shows it


def timeline(layout: Layout, choices: Choices) -> Timeline:
    parts, part_of_row, clocks, clock_of_row = _read_stamps(layout)
    if layout.time_column is not None:
        clocks, clock_of_row = _read_times(layout.column(layout.time_column))
        part_of_row = _carried_down(part_of_row, layout.column(layout.date_column))
    monthly = sum(part.day is None and not part.unordered for part in parts) * 2 > len(parts)
    if not monthly:  # a month among days heads a subtotal
        is_day = np.array([bool(part.day or part.unordered) for part in parts] + [False])
        part_of_row = np.where(is_day[part_of_row], part_of_row, _NONE)
    days = _days(parts, part_of_row, layout, choices)
    valid = days != _NONE

    if layout.slots:
        count = len(layout.slots)
        clocks, clock_of_row = list(layout.slots.values()), np.tile(np.arange(count), len(days))
        days, valid = days.repeat(count), valid.repeat(count)
    elif layout.time_column is not None:
        valid &= clock_of_row != _NONE
    elif monthly or len({when.minutes for when in clocks}) <= 1 or len(np.unique(days[valid])) * 10 > valid.sum() * 9:
        to_japan = [(when.minutes + when.to_japan) // MINUTES_IN_DAY * bool(when.to_japan) for when in clocks]
        return _days_or_months(days + np.array([*to_japan, 0])[clock_of_row], valid, monthly)
    return _intervals(layout, days, valid, clocks, clock_of_row)


def _read_stamps(layout: Layout) -> tuple[list[DateParts], Grid, list[Clock], Grid]:
    """The distinct dates and times, and each row's index into them. Each distinct text is read only once."""
    cells = layout.column(layout.date_column)
    separator = " " if " " in cells[0].strip() else "T"
    halves = [cell.partition(separator) for cell in cells]
    day_texts, time_texts = [half[0] for half in halves], [half[2] for half in halves]
    parts: dict[DateParts, int] = {}
    clocks: dict[Clock, int] = {}
    part_of = {text: _index(parts, date_parts(tidy(text))) for text in dict.fromkeys(day_texts)}
    clock_of = {text: _index(clocks, clock(tidy(text), alone=False)) for text in dict.fromkeys(time_texts)}
    part_of_row = np.fromiter(map(part_of.__getitem__, day_texts), np.int64, len(cells))
    clock_of_row = np.fromiter(map(clock_of.__getitem__, time_texts), np.int64, len(cells))

    # What did not split neatly into a date and a time is read as a whole.
    whole_cells: dict[str, tuple[int, int]] = {}
    for row in np.flatnonzero((part_of_row == _NONE) | (clock_of_row == _NONE)).tolist():
        if (cell := cells[row]) not in whole_cells:
            found = stamp(cell) or (None, None)
            whole_cells[cell] = _index(parts, found[0]), _index(clocks, found[1])
        part_of_row[row], clock_of_row[row] = whole_cells[cell]
    used = set(np.unique(part_of_row).tolist()) - {_NONE}
    renumbered = np.array([*np.cumsum([index in used for index in range(len(parts))]) - 1, _NONE], dtype=np.int64)
    return [part for part, index in parts.items() if index in used], renumbered[part_of_row], list(clocks), clock_of_row


def _index(known: dict[DateParts, int] | dict[Clock, int], value: DateParts | Clock | None) -> int:
    return _NONE if value is None else known.setdefault(value, len(known))  # type: ignore[arg-type]


def _read_times(cells: list[str]) -> tuple[list[Clock], Grid]:
    times = {text: clock(tidy(text)) for text in dict.fromkeys(cells)}
    numbers = {text: number[0] for text, when in times.items() if when is None and (number := amount(text))}
    if len(numbers) > len(times) // 2:
        times |= _numbered_times(numbers)
    clocks: dict[Clock, int] = {}
    index_of = {text: _index(clocks, when) for text, when in times.items()}
    return list(clocks), np.fromiter(map(index_of.__getitem__, cells), np.int64, len(cells))


def _numbered_times(numbers: dict[str, int]) -> dict[str, Clock | None]:
    """Excel's fractions of a day, hours up to 24, half hours numbered up to 48, or times written as 0030."""
    least, most = min(numbers.values()) // MILLIONTHS, max(numbers.values()) / MILLIONTHS

    def read(value: float) -> Clock | None:
        if most <= 1:
            return Clock(round(value * MINUTES_IN_DAY))
        if most <= 24:
            return Clock(round(value * 60))
        if most <= 48:
            return Clock(round(value - min(least, 1)) * 30, is_start=True)
        return clock("{}:{:02}".format(*divmod(int(value), 100)))

    return {text: read(value / MILLIONTHS) if value >= 0 else None for text, value in numbers.items()}


def _carried_down(part_of_row: Grid, cells: list[str]) -> Grid:
    """A date written once, in a merged cell, stands for the blank cells below it."""
    if (part_of_row != _NONE).all():
        return part_of_row
    written = np.array([bool(cell.strip()) for cell in cells])
    carried: Grid = part_of_row[np.maximum.accumulate(np.where(written, np.arange(len(cells)), 0))]
    return carried


def _days(parts: list[DateParts], part_of_row: Grid, layout: Layout, choices: Choices) -> Grid:
    """Each row's day number. A run of rows with one date counts once, since a missing year depends on the order."""
    rows = np.flatnonzero(part_of_row != _NONE)
    starts_run = np.diff(part_of_row[rows], prepend=_NONE) != 0
    written = [parts[index] for index in part_of_row[rows][starts_run].tolist()]
    numbers = [day.toordinal() if day else _NONE for day in real_dates(written, layout.title, choices, layout.name)]
    days = np.full(len(part_of_row), _NONE, dtype=np.int64)
    days[rows] = np.array(numbers, dtype=np.int64)[starts_run.cumsum() - 1]
    return days


def _days_or_months(days: Grid, valid: Mask, monthly: bool) -> Timeline:
    distinct = np.unique(days[valid]).tolist()
    gaps = sorted(later - earlier for earlier, later in pairwise(distinct))
    if not monthly and not (gaps and gaps[len(gaps) // 2] >= 26):  # reading dates, or Excel's first of each month
        return Timeline("day", days, valid)
    month_of = {day: (found := date.fromordinal(day)).year * 12 + found.month - 1 for day in distinct}
    return Timeline("month", np.array([month_of.get(day, 0) for day in days.tolist()], dtype=np.int64), valid)


def _intervals(layout: Layout, days: Grid, valid: Mask, clocks: list[Clock], clock_of_row: Grid) -> Timeline:
    # A date alone among times is midnight: spreadsheets drop the 0:00.
    minutes = np.array([when.minutes for when in clocks] + [0])[clock_of_row]
    shifts = np.array([when.to_japan for when in clocks] + [0])[clock_of_row]
    if not layout.slots and len(days) > 2:
        # Excel shows 24:00 as 0:00, on the same date as the 23:30 beside it.
        forwards = (np.diff(days * MINUTES_IN_DAY + minutes) > 0).mean() >= 0.5
        shift = 1 if forwards else -1
        same_day_late = (np.roll(days, shift) == days) & (np.roll(minutes, shift) >= 23 * 60)
        same_day_late[0 if forwards else -1] = False
        minutes = np.where((minutes == 0) & same_day_late, MINUTES_IN_DAY, minutes)
    position = days * MINUTES_IN_DAY + minutes + shifts
    step = _step(position[valid], layout.name)
    if step > 2 * _JITTER_MINUTES:
        grid = min(step, 30)
        snapped = (position + grid // 2) // grid * grid
        valid, position = valid & (abs(snapped - position) <= _JITTER_MINUTES), snapped
    return Timeline("interval", position, valid, step, _labels(layout, clocks, minutes[valid], position[valid], step))


def _step(positions: Grid, name: str) -> int:
    """The shortest usual gap between rows."""
    gaps = np.diff(np.sort(positions))
    gaps = gaps[gaps > 0]
    for step in _STEPS:
        count = np.count_nonzero(abs(gaps - step) <= (_JITTER_MINUTES if step >= 15 else 0))
        if count and (count * 4 >= len(gaps) or count >= 40 * 30 // min(step, 30)):
            return step
    raise InputError(
        Message(
            "{name}: the rows are not a steady half hour or hour apart. Use a half-hourly, hourly, "
            "daily or monthly file.",
            name=name,
        )
    )


def _labels(layout: Layout, clocks: list[Clock], minutes: Grid, positions: Grid, step: int) -> Labels | None:
    if not positions.size or all(when.is_start for when in clocks):
        return "start"
    heading = layout.headings[layout.date_column if layout.time_column is None else layout.time_column]
    if np.count_nonzero(minutes == MINUTES_IN_DAY) > np.count_nonzero(minutes == 0) or vocabulary.END.search(heading):
        return "end"
    first, last = positions.min() % MINUTES_IN_DAY, positions.max() % MINUTES_IN_DAY
    if first == step and last == 0:
        return "end"
    if first == 0 or last == MINUTES_IN_DAY - step or vocabulary.START.search(heading):
        return "start"
    return None
