"""Finding the table in a sheet: where its dates, times and headings are."""

from collections.abc import Sequence
from datetime import date, timedelta
from itertools import pairwise, zip_longest
from typing import NamedTuple

from okisim.base.language import Message
from okisim.readers import vocabulary
from okisim.readers.cells import MILLIONTHS, MINUTES_IN_DAY, Clock, amount, clock, is_number, stamp, tidy
from okisim.readers.choices import NotUsage, no_usage_found
from okisim.readers.tables import Table

SAMPLE_ROWS = 120
_DATE_COLUMNS = 16
_HEADING_ROWS = 3
_EXCEL_DAY_ZERO = date(1899, 12, 30)
_EXCEL_SERIALS = range(33_000, 72_000)  # 1990 to 2097
_DATE_PART_HEADINGS = (("年", "year"), ("月", "month"), ("日", "day"))


class Layout(NamedTuple):
    """A table with its dates running down one column."""

    name: str
    title: list[str]  # tidied, as are the headings
    headings: list[str]
    captions: list[str]  # the headings as written
    rows: list[list[str]]  # from the first with a date
    first_line: int  # of `rows` in the file; 0 if the table was turned
    date_column: int
    time_column: int | None
    slots: dict[int, Clock]  # where each row is a day: the time of each value column

    def column(self, index: int) -> list[str]:
        try:
            return [row[index] for row in self.rows]
        except IndexError:
            return [row[index] if index < len(row) else "" for row in self.rows]

    def sample(self, index: int) -> list[str]:
        return _sample(self.rows, index)


def _sample(rows: list[list[str]], index: int) -> list[str]:
    """The filled cells of the first rows, and of some from all through the table."""
    some = rows[:SAMPLE_ROWS] + rows[SAMPLE_ROWS :: max(len(rows) // SAMPLE_ROWS, 1) | 1]
    return [row[index] for row in some if index < len(row) and row[index].strip()]


def find_layout(table: Table) -> Layout:
    rows = _with_whole_dates(table.rows)
    # The dates are nearly always among the first columns, so the rest are searched only if they are not.
    for width in (_DATE_COLUMNS, SAMPLE_ROWS):
        down, column = _best_line(list(zip_longest(*(row[:width] for row in rows[:SAMPLE_ROWS]), fillvalue="")))
        if down > 2 or len(rows) <= 3:
            break
    across, top = _best_line([row[:SAMPLE_ROWS] for row in rows[:_DATE_COLUMNS]])
    if not down:
        raise _no_dates(table)
    title = [tidy(table.sheet)]
    turned = across > max(down, 2) or (across >= down and down <= 2 and _has_times_down(rows))
    if turned:
        title += _lines(rows[:top])
        rows, column = [list(cells) for cells in zip_longest(*rows[top:], fillvalue="")], 0

    dated = [index for index, row in enumerate(rows[:SAMPLE_ROWS]) if column < len(row) and stamp(row[column])]
    first = _first_data_row(rows, dated, column)
    body, above = rows[first:], rows[:first]
    width = max(map(len, body[:SAMPLE_ROWS]))
    heading_rows = _heading_rows(above, column)
    captions = [
        " ".join(filter(None, (" ".join(cell.split()) for cell in cells)))
        for cells in zip_longest([""] * width, *heading_rows, fillvalue="")
    ]
    headings = [tidy(caption) for caption in captions]
    title += _lines([row for row in above if not any(row is heading for heading in heading_rows)])
    slots = next(filter(None, map(_slots, reversed(above))), None) or _unheaded_slots(body, column, headings)
    time_column = None if slots else _time_column(body, column, headings)
    return Layout(table.name, title, headings, captions, body, 0 if turned else first + 1, column, time_column, slots)


def _no_dates(table: Table) -> NotUsage:
    if not any("e+1" in cell.lower() for row in table.rows[:SAMPLE_ROWS] for cell in row[:1]):
        return no_usage_found(table.name)
    return NotUsage(
        Message(
            "{name}: Excel has turned the dates into numbers such as 2.026E+11 and lost their digits. "
            "Use the file as it was downloaded.",
            name=table.name,
        )
    )


def _lines(rows: list[list[str]]) -> list[str]:
    """A title's text. A label and its value in the next cell stay together; two labelled cells stay apart."""
    lines = []
    for row in rows:
        cells = [tidy(cell) for cell in row if cell.strip()]
        if sum(map(is_number, cells)) <= 3:  # more is a row of totals
            lines += cells if sum(":" in cell for cell in cells) > 1 else [" ".join(cells)]
    return lines


def _best_line(lines: Sequence[Sequence[str]]) -> tuple[int, int]:
    """How many dates the best line has, and its index. Of lines with about as many, a bill month or the first wins."""
    found = [[parsed for cell in line if cell and (parsed := stamp(cell))] for line in lines]
    most = max(map(len, found), default=0)
    if not most:
        return 0, 0
    near = [index for index, stamps in enumerate(found) if len(stamps) * 10 >= most * 8]
    varied = [index for index in near if len(set(found[index])) > 1] or near
    # A column of days beside a column of their months is the finer one.
    finest = max(len(set(found[index])) for index in varied)
    fine = [index for index in varied if len(set(found[index])) * 10 >= finest * 8]
    months = [index for index in fine if found[index][-1][0].day is None and not found[index][-1][0].unordered]
    return most, next(
        (index for index in months if not found[index][-1][0].year or _is_written_month(lines[index])), fine[0]
    )


def _is_written_month(line: Sequence[str]) -> bool:
    """202501 may be a number of watt-hours, where 2025年1月 is not."""
    return not any(stamp(cell) and amount(cell) for cell in line)


def _has_times_down(rows: list[list[str]]) -> bool:
    return sum(bool(row and clock(tidy(row[0]))) for row in rows[:SAMPLE_ROWS]) >= 24


def _first_data_row(rows: list[list[str]], dated: list[int], column: int) -> int:
    """The start of the first run of dated rows that has a value. A date above the headings belongs to the title."""

    def has_value(row: list[str]) -> bool:
        return any(is_number(cell) or set(tidy(cell)) == {"-"} for at, cell in enumerate(row) if at != column)

    first = next((index for index in dated if has_value(rows[index])), dated[0] if dated else 0)
    figures = {at for at, cell in enumerate(rows[first]) if at != column and is_number(cell)}

    def is_data(index: int) -> bool:
        """A row with its date or its values spoilt is still data, so that it is reported."""
        has_figures = bool(figures) and figures <= {at for at, cell in enumerate(rows[index]) if is_number(cell)}
        return (index in dated or has_figures) and not _slots(rows[index])

    while first and is_data(first - 1):
        first -= 1
    return first


def _heading_rows(above: list[list[str]], column: int) -> list[list[str]]:
    """The rows of words just above the data. A second one may hold the units."""
    found: list[list[str]] = []
    for row in reversed(above):
        cells = [tidy(cell) for cell in row if cell.strip()]
        if not cells or any(map(is_number, cells)):
            if found:
                break
            continue
        units_only = bool(found) and all(
            len(cell) <= 6 and (not cell or vocabulary.unit_in(cell) or "(" in cell or cell == "円")
            for cell in map(tidy, found[0])
        )
        beside_dates = any(cell.strip() for at, cell in enumerate(row) if at != column)
        if (
            not beside_dates
            or len(found) == _HEADING_ROWS
            or (found and not units_only and not _groups(row, found[0], column))
        ):
            break
        found.insert(0, row)
    return found


def _groups(row: list[str], below: list[str], column: int) -> bool:
    """Whether `row` is an upper tier of headings, such as 買電 and 売電 over two columns both headed 電力量."""
    labels = [cell.strip() for cell in below if cell.strip()]
    return len(set(labels)) < len(labels) or (
        column < min(len(row), len(below)) and bool(row[column].strip()) and not below[column].strip()
    )


def _slots(row: list[str]) -> dict[int, Clock]:
    """The times in a heading row, if they make up a day. Bare numbers count hours or half hours."""
    times = {index: when for index, cell in enumerate(row) if (when := clock(tidy(cell)))}
    if len(times) < 20:
        numbers = {
            index: int(text)
            for index, cell in enumerate(row)
            if (text := tidy(cell).removesuffix("コマ")).isdecimal() and len(text) < 3
        }
        first = min(numbers.values(), default=-1)
        if (
            len(numbers) not in (24, 48)
            or first not in (0, 1)
            or list(numbers.values()) != list(range(first, first + len(numbers)))
        ):
            return {}
        return _in_turn(list(numbers))
    if all(earlier.minutes < later.minutes for earlier, later in pairwise(list(times.values())[:-1])):
        last = max(times)
        if times[last].minutes == 0:  # Excel shows 24:00 as 0:00
            times[last] = times[last]._replace(minutes=MINUTES_IN_DAY)
    return times


def _in_turn(columns: list[int]) -> dict[int, Clock]:
    return {column: Clock(turn * MINUTES_IN_DAY // len(columns), is_start=True) for turn, column in enumerate(columns)}


def _unheaded_slots(body: list[list[str]], column: int, headings: list[str]) -> dict[int, Clock]:
    if any(headings):
        return {}
    values = [index for index in range(column + 1, len(headings)) if any(map(is_number, _sample(body, index)))]
    return _in_turn(values) if len(values) in (24, 48) else {}


def _time_column(body: list[list[str]], date_column: int, headings: list[str]) -> int | None:
    dates = _sample(body, date_column)[:SAMPLE_ROWS]
    if len({parsed[1] for cell in dates if (parsed := stamp(cell))}) > 1:
        return None
    repeats = len(set(dates)) * 4 <= min(len(body), SAMPLE_ROWS)
    for index, heading in enumerate(headings[:_DATE_COLUMNS]):
        cells = [tidy(cell) for cell in _sample(body, index)]
        if index == date_column or len(set(cells)) < 2:
            continue
        if sum(bool(clock(cell)) for cell in cells) * 2 > len(cells):
            return index
        if repeats and vocabulary.TIME.search(heading) and sum(bool(amount(cell)) for cell in cells) * 2 > len(cells):
            return index
    return None


def _with_whole_dates(rows: list[list[str]]) -> list[list[str]]:
    """Write out dates that the headings show to be spread over columns, or stored as Excel's serial numbers."""
    for top, row in enumerate(rows[:_DATE_COLUMNS]):
        headings = [tidy(cell) for cell in row[:_DATE_COLUMNS]]
        parts = [next((at for at, text in enumerate(headings) if text in names), None) for names in _DATE_PART_HEADINGS]
        columns = [at for at in parts if at is not None]
        if parts[1] is not None and all(
            tidy(cell).rstrip("年月日").isdecimal() for cell in _sample(rows[top + 1 :], parts[1])[:3]
        ):
            marks = [mark[0] for at, mark in zip(parts, _DATE_PART_HEADINGS, strict=True) if at is not None]
            return [
                *rows[:top],
                _merged(row, columns, "日付"),
                *(_joined_date(cells, columns, marks) for cells in rows[top + 1 :]),
            ]
        for at, heading in enumerate(headings):
            if (
                vocabulary.DATE.search(heading)
                and (cells := _sample(rows[top + 1 :], at)[:3])
                and all(map(_serial_date, cells))
            ):
                return [
                    [_serial_date(cell) or cell if index == at else cell for index, cell in enumerate(cells)]
                    for cells in rows
                ]
    return rows


def _merged(row: list[str], columns: list[int], text: str) -> list[str]:
    return [text if index == columns[0] else "" if index in columns else cell for index, cell in enumerate(row)]


def _joined_date(row: list[str], columns: list[int], marks: list[str]) -> list[str]:
    parts = [(tidy(row[at]).rstrip("年月日"), mark) for at, mark in zip(columns, marks, strict=True) if at < len(row)]
    return _merged(row, columns, "".join(number + mark * number[-1].isdecimal() for number, mark in parts if number))


def _serial_date(cell: str) -> str | None:
    if not (number := amount(cell)) or number[0] // MILLIONTHS not in _EXCEL_SERIALS:
        return None
    days, minutes = divmod(round(number[0] * MINUTES_IN_DAY / MILLIONTHS), MINUTES_IN_DAY)
    return f"{_EXCEL_DAY_ZERO + timedelta(days=days)} {minutes // 60}:{minutes % 60:02}"
