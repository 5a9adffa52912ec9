"""From paths to the bytes of each file, looking inside folders and zips."""

import io
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from okisim.base.errors import InputError
from okisim.base.files import read_bytes
from okisim.base.language import Message

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".zip")
LARGEST_UNPACKED_MB = 200
ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError, OSError)
_ZIP_MARK = b"PK\x03\x04"
_UTF8_NAME_FLAG = 0x800


class Source(NamedTuple):
    name: str
    read: Callable[[], bytes]  # late, so that only one file is in memory at a time
    named: bool  # the user gave this very file, rather than the folder or zip that holds it


def sources(paths: Sequence[Path]) -> list[Source]:
    found: list[Source] = []
    for path in paths:
        if path.is_dir():
            inside = [
                file for file in sorted(path.rglob("*")) if file.is_file() and is_wanted(file.relative_to(path).parts)
            ]
            members = [source for file in inside for source in _of_file(file, named=False)]
        else:
            members = list(_of_file(path, named=True))
        if not members:
            raise InputError(
                Message("{name} holds no CSV or Excel files. Choose the one with the usage data.", name=path.name)
            )
        found += members
    return found


def is_wanted(parts: Sequence[str]) -> bool:
    """Whether a path inside a folder or zip may be a usage file, and not hidden or Excel's lock file."""
    return parts[-1].lower().endswith(SUFFIXES) and not any(part.startswith((".", "~$", "__MACOSX")) for part in parts)


def _of_file(path: Path, *, named: bool) -> Iterator[Source]:
    if not named and path.suffix.lower() != ".zip":
        yield Source(path.name, partial(read_bytes, path), named)
        return
    content = read_bytes(path)
    archive = open_zip(content, path.name) if is_zip(content) else None
    if archive is None or is_workbook(archive):
        yield Source(path.name, lambda: content, named)
        return
    for member in sorted(archive.infolist(), key=lambda member: member.filename):
        name = PurePosixPath(_member_name(member).replace("\\", "/"))
        if not member.is_dir() and name.parts and is_wanted(name.parts):
            yield Source(name.name, partial(read_member, archive, member, path.name), named=False)


def is_zip(content: bytes) -> bool:
    return content.startswith(_ZIP_MARK)


def is_workbook(archive: zipfile.ZipFile) -> bool:
    return "[Content_Types].xml" in archive.namelist()


def open_zip(content: bytes, name: str) -> zipfile.ZipFile:
    """Refused at once if it declares too much. `zipfile` never unpacks more than is declared."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except ZIP_FAULTS:
        raise damaged(name) from None
    if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED_MB * 1_000_000:
        raise too_large(name)
    return archive


def read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo, name: str) -> bytes:
    try:
        return archive.read(member)
    except ZIP_FAULTS:
        raise damaged(name) from None


def _member_name(member: zipfile.ZipInfo) -> str:
    if member.flag_bits & _UTF8_NAME_FLAG:
        return member.filename
    # Japanese Windows writes names in cp932, which `zipfile` takes for cp437.
    return member.filename.encode("cp437", "replace").decode("cp932", "replace")


def damaged(name: str) -> InputError:
    return InputError(
        Message("{name} is damaged or locked with a password. Download it again, or save it without one.", name=name)
    )


def too_large(name: str) -> InputError:
    return InputError(
        Message(
            "{name} unpacks to over {limit} MB. Use a shorter period, or only the files with usage.",
            name=name,
            limit=LARGEST_UNPACKED_MB,
        )
    )
