"""A sheet with a row for each household."""

from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from okisim.base.errors import InputError
from okisim.base.files import read_bytes
from okisim.base.language import Listed, Message
from okisim.base.months import MONTHS_IN_YEAR, Month
from okisim.readers.cells import stamp, tidy
from okisim.readers.tables import first_sheet
from okisim.usage.bands import Split, parse_kwh, parse_split
from okisim.usage.calendar import BANDS
from okisim.usage.entered import TwelveMonths

_HEADINGS = {
    "id": ("id", "お客さま番号", "お客様番号"),
    "day": ("day", "昼間"),
    "living": ("living", "生活"),
    "night": ("night", "夜間"),
    "current": ("current", "current plan", "current_plan", "plan", "現在のプラン"),
}
_TITLE_ROWS = 20


class HouseholdRow(NamedTuple):
    id: str
    months: list[tuple[Month, str]]
    shares: list[str]
    current: str
    overflows: bool  # it has more cells than there are headings

    def usage(self) -> TwelveMonths:
        if self.overflows:
            raise InputError(
                Message("The row has more cells than there are headings. Remove any comma inside a number.")
            )
        return TwelveMonths(kwh=tuple(parse_kwh(text, str(month)) for month, text in self.months))

    def split(self) -> Split | None:
        given = any(share.strip() for share in self.shares)
        return parse_split(self.shares, Message("Time of use"), fractions=True) if given else None


class HouseholdSheet:
    def __init__(self, path: Path) -> None:
        self._name = path.name
        self._content = read_bytes(path)
        rows = islice(first_sheet(self._name, self._content), _TITLE_ROWS)
        tidied = enumerate([tidy(cell).removesuffix("(%)").strip() for cell in row] for row in rows)
        self._top, self._headings = next(
            ((top, row) for top, row in tidied if set(row) & set(_HEADINGS["id"])), (0, [])
        )
        if not self._headings:
            raise InputError(
                Message(
                    "{name} has no “id” heading. The sheet needs id and twelve bill months such as 2026-01.",
                    name=self._name,
                )
            )
        self._columns = {
            name: at
            for at, heading in enumerate(self._headings)
            for name, words in _HEADINGS.items()
            if heading in words
        }
        self._months = sorted(
            (Month(found[0].year, found[0].month), at)
            for at, heading in enumerate(self._headings)
            if (found := stamp(heading)) and found[0].year and found[0].month
        )
        months = tuple(month for month, _at in self._months)
        if len(months) != MONTHS_IN_YEAR or months != months[0].twelve():
            raise InputError(
                Message(
                    "{name} needs twelve bill months in a row as headings, such as 2026-01 to 2026-12. Found: {found}.",
                    name=self._name,
                    found=Listed(*months) if months else "0",
                )
            )
        self.start = months[0]

    def __len__(self) -> int:
        return sum(1 for _row in self._rows())

    def _rows(self) -> Iterator[list[str]]:
        rows = islice(first_sheet(self._name, self._content), self._top + 1, None)
        return (row for row in rows if any(cell.strip() for cell in row))

    def __iter__(self) -> Iterator[HouseholdRow]:
        width = len(self._headings)
        for row in self._rows():
            cells = row + [""] * (width - len(row))
            named = {name: cells[at] for name, at in self._columns.items()}
            yield HouseholdRow(
                named["id"],
                [(month, cells[at]) for month, at in self._months],
                [named.get(band, "") for band in BANDS],
                named.get("current", "").strip(),
                overflows=any(cell.strip() for cell in cells[width:]),
            )
