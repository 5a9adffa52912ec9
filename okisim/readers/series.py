"""One table's usage in milliwatt-hours: its unit, what its rows mean, and which values cannot be usage."""

from decimal import Decimal
from typing import NamedTuple

import numpy as np

from okisim.base.figures import plain
from okisim.base.language import Message, Text
from okisim.readers import vocabulary
from okisim.readers.cells import MILLIONTHS, MINUTES_IN_DAY, tidy
from okisim.readers.choices import UNITS, Choices, Labels, NotUsage, Question, Unit, nothing_but_other_figures
from okisim.readers.columns import BLANK, UNREADABLE, column_name, numbers, usage_columns
from okisim.readers.cumulative import share_rising, steps_between
from okisim.readers.layout import Layout
from okisim.readers.timeline import Grain, Timeline, timeline
from okisim.usage.day_grid import Mask
from okisim.usage.metered import MISSING, MWH_IN_KWH, Grid, as_kwh

_MINUTES: dict[Grain, int] = {"interval": 1, "day": MINUTES_IN_DAY, "month": 31 * MINUTES_IN_DAY}
_MOST_KW = 50  # a low-voltage contract ends here
_PLAUSIBLE_KWH_A_DAY = 200  # for a column that names no unit
_PLAUSIBLE_KWH_A_DAY_IF_NAMED = 1000
_LEAST_PLAUSIBLE_KWH_A_DAY = Decimal("0.04")  # under 1 Wh a half hour: kWh that are labelled Wh
_OUTLIER_TIMES_MEDIAN = 20
_BAND_ROUNDING_KWH = 2
_WORD_COLUMNS = 16


class Series(NamedTuple):
    """Entries in the file's order. `day` and `night` are MISSING where the sheet has no such band."""

    name: str
    grain: Grain
    start: Grid  # as `Timeline.position`
    length: Grid
    energy: Grid
    day: Grid
    night: Grid
    step: int
    column: Text
    unit: Unit
    unit_assumed: bool
    cumulative: bool
    labels: Labels | None  # None where the file does not show it and the start was assumed
    discarded: int
    first_bad_line: int
    conflicts: int


class _Values(NamedTuple):
    total: Grid
    day: Grid
    night: Grid
    heading: str
    caption: Text
    unit: Unit | None
    conflicts: int = 0


def series(layout: Layout, choices: Choices, *, only_table: bool) -> Series:
    times = timeline(layout, choices)
    found = _values(layout, times, choices)
    _check_is_usage(layout, found.heading)
    aiseg = vocabulary.AISEG_COLUMN in found.heading
    named = found.unit or vocabulary.unit_in(found.heading) or vocabulary.unit_in(" ".join(layout.title))
    named = named if named in ("kWh", "Wh") or found.unit or vocabulary.unit_in(found.heading) else None

    values = found.total
    wanted = ~_sold_rows(layout).repeat(len(values) // len(layout.rows))
    usable = wanted & times.valid & (values >= 0)
    bad = wanted & np.where(times.valid, (values < 0) & (values != BLANK), values >= 0)
    bad = _without_total_rows(bad, layout)
    if not usable.any():
        raise NotUsage(Message("{name}: the usage column has no values. Download the data again.", name=layout.name))

    order = np.flatnonzero(usable)[np.argsort(times.position[usable], kind="stable")]
    minutes = times.step * _MINUTES[times.grain]
    unit = (choices.unit if only_table or not (named or aiseg) else None) or named or ("Wh" if aiseg else "kWh")
    cumulative = _is_cumulative(values[order], found.heading, times, unit, minutes)
    typical = _typical(np.diff(values[order]) if cumulative else values[order])
    limit = _PLAUSIBLE_KWH_A_DAY_IF_NAMED if named else _PLAUSIBLE_KWH_A_DAY
    daily = _kwh_a_day(typical, unit, minutes)
    if unit != choices.unit and (daily > limit or (unit in ("Wh", "W") and 0 < daily < _LEAST_PLAUSIBLE_KWH_A_DAY)):
        unit = choices.unit or _ask_unit(layout.name, typical, unit, minutes)

    most = max(
        _MOST_KW * MWH_IN_KWH * minutes // 60, _OUTLIER_TIMES_MEDIAN * int(_energy(np.array(typical), unit, minutes))
    )
    energy = _energy(values, unit, minutes)
    labels, conflicts, lost = choices.labels or times.labels, found.conflicts, 0
    if cumulative:
        positions, first = np.unique(times.position[order], return_index=True)
        readings = energy[order][first]
        conflicts += int(np.count_nonzero(energy[order] != readings[np.searchsorted(positions, times.position[order])]))
        start, length, energy, lost = steps_between(positions, readings, most // times.step)
        start = start + (times.grain == "month")  # a reading closes its bill month
        day = night = np.full(len(start), MISSING)
    else:
        bad |= usable & (energy > most)
        usable &= energy <= most
        start, energy = times.position[usable], energy[usable]
        day, night = (
            np.where(band[usable] >= 0, _energy(band[usable], unit, minutes), MISSING)
            for band in (found.day, found.night)
        )
        length = _lengths(start, times, ends=labels == "end")
        if times.grain == "interval" and labels == "end":
            start = start - length
        if unit in ("kW", "W"):
            energy = energy * (length // times.step)
    if not len(start):
        raise NotUsage(Message("{name}: the usage column has no values. Download the data again.", name=layout.name))

    bad_rows = np.flatnonzero(bad) // (len(values) // len(layout.rows))
    return Series(
        layout.name,
        times.grain,
        start,
        length,
        energy,
        day,
        night,
        times.step,
        found.caption,
        unit,
        unit_assumed=not (named or aiseg or choices.unit),
        cumulative=cumulative,
        labels=labels if times.grain == "interval" and not cumulative else "start",
        discarded=len(bad_rows) + lost,
        first_bad_line=layout.first_line + int(bad_rows[0]) if bad_rows.size and layout.first_line else 0,
        conflicts=conflicts,
    )


def _values(layout: Layout, times: Timeline, choices: Choices) -> _Values:
    if layout.slots:
        cells = [row[index] if index < len(row) else "" for row in layout.rows for index in layout.slots]
        values, unit = numbers(cells, layout.name)
        absent = np.full(len(values), BLANK)
        corner = " ".join(layout.headings[: min(layout.slots) + 1])
        return _Values(
            values, absent, absent, "", Message("one for each time of day"), unit or vocabulary.unit_in(corner)
        )

    total, bands = usage_columns(layout, choices, with_bands=times.grain != "interval")
    used = [
        index for index in (total, *(index for columns in bands.values() for index in columns)) if index is not None
    ]
    read = {index: numbers(layout.column(index), layout.name) for index in used}
    heading = " ".join(layout.headings[index] for index in used)
    caption = " + ".join(column_name(layout, index) for index in used if index != total or not bands)
    unit = next((column.unit for column in read.values() if column.unit), None)
    absent = np.full(len(layout.rows), BLANK)
    stated = absent if total is None else read[total].values
    if not bands:
        return _Values(stated, absent, absent, heading, caption, unit)

    sums = {band: _band_sum([read[index].values for index in columns]) for band, columns in bands.items()}
    parts = np.array(list(sums.values()))
    whole = (parts >= 0).all(axis=0)
    summed = np.where(whole, parts.clip(0).sum(axis=0), np.where((parts == BLANK).all(axis=0), BLANK, UNREADABLE))
    if "day" not in sums:  # night beside a total
        fits = (sums["night"] >= 0) & (sums["night"] <= stated)
        return _Values(stated, absent, np.where(fits, sums["night"], BLANK), heading, caption, unit)
    differs = whole & (stated >= 0) & (abs(summed - stated.clip(0)) > _BAND_ROUNDING_KWH * MILLIONTHS)
    banded = whole & ~differs
    day = np.where(banded, sums["day"], BLANK) if "living" in sums else absent
    values = np.where(banded | (stated < 0), summed, stated)
    conflicts = int(np.count_nonzero(differs & times.valid))
    return _Values(values, day, np.where(banded, sums["night"], BLANK), heading, caption, unit, conflicts)


def _band_sum(columns: list[Grid]) -> Grid:
    """A band with a column for each season leaves the other season's blank."""
    stacked = np.array(columns)
    broken = ((stacked < 0) & (stacked != BLANK)).any(axis=0)
    return np.where(broken, UNREADABLE, np.where((stacked == BLANK).all(axis=0), BLANK, stacked.clip(0).sum(axis=0)))


def _check_is_usage(layout: Layout, heading: str) -> None:
    if vocabulary.COST_FILE.search(layout.name.lower()):
        raise NotUsage(
            Message("{name} holds money, not energy. Use the file with “history” in its name.", name=layout.name)
        )
    title = " ".join(layout.title)
    if vocabulary.SOLD_IN_TITLE.search(title) and not vocabulary.SAYS_USAGE.search(f"{title} {heading}"):
        raise nothing_but_other_figures(layout.name)


def _sold_rows(layout: Layout) -> Mask:
    """Some files give energy bought and sold in alternate rows, told apart by a word in one column."""
    sold = np.zeros(len(layout.rows), dtype=bool)
    for index in range(min(len(layout.headings), _WORD_COLUMNS)):
        words = set(layout.sample(index)) if index not in layout.slots and index != layout.date_column else set()
        if len(words) < 10 and (marks := {word for word in words if vocabulary.SOLD_ROW.fullmatch(tidy(word))}):
            sold |= np.array([cell in marks for cell in layout.column(index)])
    return sold


def _without_total_rows(bad: Mask, layout: Layout) -> Mask:
    by_row = bad.reshape(len(layout.rows), -1)
    for row in np.flatnonzero(by_row.any(axis=1)).tolist():
        cells = [tidy(cell) for cell in layout.rows[row]]
        if (
            any(vocabulary.TOTAL.search(cell) for cell in cells)
            or layout.captions[layout.date_column] in layout.rows[row]
        ):
            by_row[row] = False
    return by_row.reshape(-1)


def _typical(values: Grid) -> int:
    positive = values[values > 0]
    return int(np.median(positive)) if positive.size else 0


def _energy(values: Grid, unit: Unit, minutes: int) -> Grid:
    """Milliwatt-hours. Sizes far beyond any usage are clipped first, so that the product fits 64 bits."""
    energy = values.clip(0)
    if unit in ("kW", "W"):
        energy = energy.clip(None, 10**13) * minutes // 60
    return (energy + 500) // 1000 if unit in ("Wh", "W") else energy


def _kwh_a_day(typical: int, unit: Unit, minutes: int) -> Decimal:
    return as_kwh(int(_energy(np.array(typical), unit, minutes)) * MINUTES_IN_DAY // minutes)


def _is_cumulative(values: Grid, heading: str, times: Timeline, unit: Unit, minutes: int) -> bool:
    """A heading alone does not decide it: 積算 also names the sum over each half hour."""
    if unit in ("kW", "W"):
        return False
    rising, falling = share_rising(values)
    too_large = _kwh_a_day(_typical(values), unit, minutes) > _PLAUSIBLE_KWH_A_DAY
    if vocabulary.CUMULATIVE.search(heading):
        return falling <= 0.2 and (rising >= 0.3 or too_large)
    if too_large:
        return falling <= 0.1 and rising >= 0.3 and len(values) >= 6
    return times.grain == "interval" and len(values) >= 96 and falling <= 0.005 and rising >= 0.3


def _ask_unit(name: str, typical: int, unit: Unit, minutes: int) -> Unit:
    prompt = Message(
        "{name}: read as {unit}, the values come to about {kwh} kWh a day, which is unlike a home. "
        "Which unit are they in?",
        name=name,
        unit=unit,
        kwh=plain(_kwh_a_day(typical, unit, minutes)),
    )
    raise Question(prompt, "unit", dict(zip(UNITS, UNITS, strict=True)))


def _lengths(positions: Grid, times: Timeline, *, ends: bool) -> Grid:
    """Each row lasts one step, except on the days of a half-hourly file that were still recorded by the hour."""
    lengths = np.full(len(positions), times.step)
    if times.grain == "interval" and times.step == 30 and positions.size:
        days = (positions - ends) // MINUTES_IN_DAY
        days -= days.min()
        hourly = (np.bincount(days, positions % 60) == 0) & (np.bincount(days) >= 20)
        lengths[hourly[days]] = 60
    return lengths
