"""From a file's bytes to rows of text, whatever its format, encoding and delimiter."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import datetime, time, timedelta
from itertools import islice
from typing import NamedTuple

from okisim.base.errors import InputError
from okisim.base.files import decode
from okisim.base.language import Message
from okisim.readers.choices import NotUsage
from okisim.readers.sources import damaged, is_workbook, is_zip, open_zip, read_member, too_large

_XLS_MARK = b"\xd0\xcf\x11\xe0"
_DELIMITERS = ",\t;"
_ROWS_BETWEEN_CHECKS = 50_000
_MOST_LINES_IN_A_ROW = 4
_MOST_CELLS = 6_000_000  # at 32 bytes each, the 200 MB that a workbook may unpack to
_CELL_COLUMN = re.compile(rb'<(?:\w+:)?c [^>]*?r="([A-Z]+)')
_CELL_ROW = re.compile(rb'r="[A-Z]+([0-9]+)"')


class Table(NamedTuple):
    name: str  # of the file, for messages
    rows: list[list[str]]
    sheet: str = ""


def tables(name: str, content: bytes, tick: Callable[[], None] = lambda: None) -> list[Table]:
    """One table for a text file, and one for each sheet of a workbook. `tick` is called often, and may cancel."""
    if _is_spreadsheet(content):
        return _sheets(name, content)
    rows: list[list[str]] = []
    reader = _text_rows(name, content)
    while chunk := list(islice(reader, _ROWS_BETWEEN_CHECKS)):
        rows += chunk
        tick()
    return [Table(name, rows)]


def first_sheet(name: str, content: bytes) -> Iterator[list[str]]:
    """Rows one at a time, so that a long text file is never all in memory as cells."""
    if _is_spreadsheet(content):
        return (row for table in _sheets(name, content)[:1] for row in table.rows)
    return _text_rows(name, content)


def _is_spreadsheet(content: bytes) -> bool:
    return is_zip(content) or content.startswith(_XLS_MARK)


def _text_rows(name: str, content: bytes) -> Iterator[list[str]]:
    text = decode(content, name)
    if text.startswith("sep=") and text[4:5] in tuple(_DELIMITERS):
        delimiter = text[4]
    else:
        lines = text[:20_000].splitlines()[:200]
        # On a tie the comma loses, since it may be a decimal or thousands mark within the cells.
        delimiter = max(reversed(_DELIMITERS), key=lambda mark: sum(mark in line for line in lines))
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    line = 0
    with suppress(csv.Error):
        for row in reader:
            # A heading may be broken over a few lines, but an unclosed quote swallows the rows after it.
            if reader.line_num - line > _MOST_LINES_IN_A_ROW and any(
                cell.count("\n") > 3 or cell.count("\r") > 3 for cell in row
            ):
                break
            line = reader.line_num
            yield row
        else:
            return
    raise InputError(
        Message(
            "{name}, line {line}: a quotation mark is left open. Correct it, or download the file again.",
            name=name,
            line=line + 1,
        )
    )


def _sheets(name: str, content: bytes) -> list[Table]:
    from python_calamine import CalamineWorkbook

    if is_zip(content):
        _check_workbook(name, content)
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = {
            sheet: workbook.get_sheet_by_name(sheet).to_python(skip_empty_area=False) for sheet in workbook.sheet_names
        }
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic in the library's Rust code is no `Exception`
        raise damaged(name) from None
    return [
        Table(name, [[_cell_text(cell) for cell in row] for row in rows], sheet)
        for sheet, rows in sheets.items()
        if rows
    ]


def _check_workbook(name: str, content: bytes) -> None:
    """The library lays a sheet out as a full rectangle, so one far-off cell would take gigabytes."""
    archive = open_zip(content, name)
    if not is_workbook(archive):
        raise NotUsage(Message("{name} is a zip inside a zip. Unpack it first.", name=name))
    for member in archive.infolist():
        xml = read_member(archive, member, name)
        if "worksheets/" in member.filename and (letters := set(_CELL_COLUMN.findall(xml))):
            widest = max(letters, key=lambda column: (len(column), column))
            columns = sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(widest)))
            if columns * max(map(int, _CELL_ROW.findall(xml)), default=0) > _MOST_CELLS:
                raise too_large(name)


def _cell_text(cell: object) -> str:
    """A spreadsheet's cell as a CSV would have it. Midnight arrives as a date, and 24:00 as a duration."""
    if isinstance(cell, float):
        return f"{cell:.9f}".rstrip("0").removesuffix(".")
    if isinstance(cell, time):
        cell = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second)
    if isinstance(cell, timedelta):
        return "{}:{:02}".format(*divmod(round(cell.total_seconds() / 60), 60))
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "seconds")
    return str(cell)
