"""Reading and writing whole files, with failures put into words."""

import codecs
import os
import time
import tomllib
import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from decimal import Decimal
from pathlib import Path
from typing import Any, BinaryIO

from okisim.base.errors import InputError
from okisim.base.language import Message

# Antivirus software holds a new file for a moment on Windows, and replacing it fails meanwhile.
_REPLACE_PAUSES_SECONDS = (0.05, 0.1, 0.2, 0.4)
_LARGEST_MB = 50


def read_bytes(path: Path) -> bytes:
    try:
        if path.stat().st_size > _LARGEST_MB * 1_000_000:
            raise InputError(
                Message(
                    "{name} is over {limit} MB. Check that it is the right file.", name=path.name, limit=_LARGEST_MB
                )
            )
        return path.read_bytes()
    except FileNotFoundError:
        raise InputError(Message("{path} was not found. Check the name and the folder.", path=path)) from None
    except OSError as error:
        raise InputError(
            Message(
                "{path} cannot be read ({reason}). Choose a file that you may open, and close it in other programs.",
                path=path,
                reason=error.strerror,
            )
        ) from None


def decode(content: bytes, name: str) -> str:
    """Text as Notepad and Excel save it: UTF-8 or UTF-16, with or without a byte-order mark, or cp932."""
    head = content[:2000]
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif head.count(0) * 8 > len(head):  # in UTF-16, every digit has a zero byte
        encodings = ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
    else:
        encodings = ["utf-8-sig", "cp932"]
    for encoding in encodings:
        with suppress(UnicodeDecodeError):
            return content.decode(encoding)
    raise InputError(Message("{name} is not text in UTF-8, UTF-16 or Shift_JIS. Save it again as UTF-8.", name=name))


def read_text(path: Path) -> str:
    return decode(read_bytes(path), path.name)


def read_toml(path: Path) -> dict[str, Any]:
    """A TOML file, with each decimal number kept exactly as written."""
    try:
        return tomllib.loads(read_text(path), parse_float=Decimal)
    except tomllib.TOMLDecodeError as error:
        raise InputError(
            Message("{name} is not valid TOML: {reason}. Correct that line.", name=path.name, reason=error)
        ) from None


def check_format_version(data: Mapping[str, Any], newest: int, name: str) -> int:
    """The `format_version` of a stored file, refused if it is absent or from a later release."""
    version = data.get("format_version")
    if not isinstance(version, int) or version < 1:
        raise InputError(
            Message(
                "{name} has no valid “format_version”, so it is damaged or not an okisim file. Use another copy.",
                name=name,
            )
        )
    if version > newest:
        raise InputError(
            Message(
                "{name} comes from a newer okisim (format_version {version}). Update okisim to open it.",
                name=name,
                version=version,
            )
        )
    return version


def write_atomically(path: Path, content: bytes, *, make_folder: bool = False) -> None:
    with replacing(path, make_folder=make_folder) as file:
        file.write(content)


@contextmanager
def replacing(path: Path, *, make_folder: bool = False) -> Iterator[BinaryIO]:
    """A file that replaces `path` in one step once it is whole, so a kill or a full disk leaves the old one."""
    scratch = path.parent / f".okisim-{uuid.uuid4().hex[:12]}.tmp"
    try:
        if make_folder:
            path.parent.mkdir(parents=True, exist_ok=True)
        with scratch.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        _replace(scratch, path)
    except OSError as error:
        raise InputError(
            Message(
                "{path} could not be saved ({reason}). Check the folder and the free space, "
                "close the file in other programs, and try again.",
                path=path,
                reason=error.strerror,
            )
        ) from None
    finally:
        with suppress(OSError):
            scratch.unlink()


def _replace(scratch: Path, path: Path) -> None:
    for pause in _REPLACE_PAUSES_SECONDS:
        try:
            scratch.replace(path)
            return
        except PermissionError:
            time.sleep(pause)
    scratch.replace(path)
