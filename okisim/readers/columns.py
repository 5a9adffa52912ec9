"""Which columns hold the usage, and their numbers."""

from typing import NamedTuple

import numpy as np

from okisim.base.errors import InputError
from okisim.base.language import Message
from okisim.readers import vocabulary
from okisim.readers.cells import MILLIONTHS, amount, stamp, tidy, uses_decimal_comma
from okisim.readers.choices import Choices, Question, Unit, nothing_but_other_figures
from okisim.readers.layout import Layout
from okisim.usage.calendar import Band
from okisim.usage.metered import Grid

BLANK = np.iinfo(np.int64).min  # the cell says that there is no value
UNREADABLE = BLANK + 1
_NO_VALUE = {"", "null", "nan", "na", "n/a", "#n/a", "none", "欠測", "欠損", "未計測", "データなし", "なし"}


class Numbers(NamedTuple):
    values: Grid  # in millionths, or BLANK or UNREADABLE
    unit: Unit | None  # as written after the numbers


def numbers(cells: list[str], name: str) -> Numbers:
    distinct = dict.fromkeys(cells)
    decimal_comma = uses_decimal_comma(distinct)
    value_of, units = {}, set()
    for text in distinct:
        if number := amount(text, decimal_comma):
            value_of[text] = number[0]
            units.add(number[1])
        else:
            value_of[text] = BLANK if _says_no_value(text) else UNREADABLE
    if len(units - {""}) > 1:
        raise InputError(Message("{name}: the values are in more than one unit. Convert them all to kWh.", name=name))
    return Numbers(
        np.fromiter(map(value_of.__getitem__, cells), np.int64, len(cells)), vocabulary.unit_in(" ".join(units))
    )


def _says_no_value(cell: str) -> bool:
    return tidy(cell).strip("-ー*") in _NO_VALUE


class UsageColumns(NamedTuple):
    total: int | None
    bands: dict[Band, list[int]]  # the day band may have a column for each season


def usage_columns(layout: Layout, choices: Choices, *, with_bands: bool) -> UsageColumns:
    if choices.column and (named := _named(layout, choices.column)) is not None:
        if vocabulary.SOLD.search(layout.headings[named]):
            raise InputError(
                Message(
                    "{name}: “{column}” is energy sold or generated, which is never usage. Choose another column.",
                    name=layout.name,
                    column=choices.column,
                )
            )
        return UsageColumns(named, {})
    # A home monitor has dozens of circuits, named anything, so its billed column is taken without a look at them.
    if vocabulary.AISEG_COLUMN in layout.headings:
        return UsageColumns(layout.headings.index(vocabulary.AISEG_COLUMN), {})
    candidates = _candidates(layout)
    if not candidates:
        raise nothing_but_other_figures(layout.name)
    if with_bands:
        bands: dict[Band, list[int]] = {}
        for index in candidates:
            if band := vocabulary.band_in(layout.headings[index]):
                bands.setdefault(band, []).append(index)
        others = [index for index in candidates if not vocabulary.band_in(layout.headings[index])]
        totals = [
            i
            for i in others
            if vocabulary.TOTAL.search(layout.headings[i]) or vocabulary.usage_rank(layout.headings[i]) > 1
        ]
        if "night" in bands and (len(totals) == 1 or ("day" in bands and not others)):
            return UsageColumns(totals[0] if totals else None, bands)
        if bands and len(others) == 1 == len(totals):
            return UsageColumns(totals[0], {})
        if bands:
            raise _which_column(layout, candidates)

    best = max(vocabulary.usage_rank(layout.headings[index]) for index in candidates)
    candidates = [index for index in candidates if vocabulary.usage_rank(layout.headings[index]) == best]
    if any(layout.column(index) != layout.column(candidates[0]) for index in candidates[1:]):
        raise _which_column(layout, candidates)
    return UsageColumns(candidates[0], {})


def column_name(layout: Layout, index: int) -> str:
    """The heading, or the column's number where there is none or another column shares it."""
    caption = layout.captions[index]
    return caption if caption and layout.captions.count(caption) == 1 else str(index + 1)


def _which_column(layout: Layout, candidates: list[int]) -> Question:
    prompt = Message("{name}: more than one column could be the usage.", name=layout.name)
    names = [column_name(layout, index) for index in candidates]
    return Question(prompt, "column", dict(zip(names, names, strict=True)))


def _named(layout: Layout, name: str) -> int | None:
    wanted = tidy(name)
    numeric = [index for index in range(len(layout.headings)) if _is_numeric(layout, index)]
    exact = [index for index in numeric if wanted in (tidy(column_name(layout, index)), str(index + 1))]
    # The heading without its unit will do.
    bare = [index for index in numeric if layout.headings[index].partition("(")[0].strip() == wanted]
    return exact[0] if exact else bare[0] if len(bare) == 1 else None


def possible_columns(layout: Layout) -> list[str]:
    """Every column of numbers that a user might choose as the usage."""
    return [] if layout.slots else [column_name(layout, index) for index in _candidates(layout)]


def _candidates(layout: Layout) -> list[int]:
    headings = enumerate(layout.headings)
    return [
        index for index, heading in headings if not vocabulary.is_never_usage(heading) and _is_numeric(layout, index)
    ]


def has_column(layout: Layout, name: str) -> bool:
    return _named(layout, name) is not None


def _is_numeric(layout: Layout, index: int) -> bool:
    if index in (layout.date_column, layout.time_column):
        return False
    cells = [cell for cell in layout.sample(index) if not _says_no_value(cell)]
    values = [number[0] for cell in cells if (number := amount(cell) or amount(cell, decimal_comma=True))]
    if vocabulary.usage_rank(layout.headings[index]):
        # An empty usage column must still win, or the next best would be read in its place.
        return bool(values) or not cells
    counts_rows = (
        len(values) > 3
        and values[:12] == [values[0] + MILLIONTHS * turn for turn in range(len(values[:12]))]
        and values[0] <= MILLIONTHS
    )
    is_code = (
        len(set(cells)) == 1 < len(cells)
        and len(cells[0]) > 2
        and cells[0].isdecimal()
        and (cells[0][0] == "0" or len(cells[0]) > 6)
    )
    is_date = len(cells) > 1 and all(stamp(cell) for cell in cells)
    return len(values) * 2 > len(cells) and not (counts_rows or is_code or is_date)
