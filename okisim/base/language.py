"""Japanese and English text.

Source strings are English, and the gettext catalogue in resources/translations holds the Japanese.
Use `_()` for text shown at once, and `Message` for text that is kept and must follow a change of language.
"""

import gettext
import locale
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from typing import Literal, TypeAlias

from okisim.base.folders import RESOURCES

Language: TypeAlias = Literal["ja", "en"]
LANGUAGES: tuple[Language, ...] = ("ja", "en")
_WINDOWS_JAPANESE = 0x11  # LANG_JAPANESE, the low ten bits of a language identifier

_current: Language = "en"


def current_language() -> Language:
    return _current


def set_language(language: Language) -> None:
    global _current
    _current = language


@contextmanager
def using_language(language: Language) -> Iterator[None]:
    previous = _current
    set_language(language)
    try:
        yield
    finally:
        set_language(previous)


def system_language() -> Language:
    """Japanese on a Japanese system, otherwise English."""
    name = next((value for key in ("LC_ALL", "LC_MESSAGES", "LANG") if (value := os.environ.get(key))), None)
    if name is None and sys.platform == "win32":
        import ctypes

        return "ja" if ctypes.windll.kernel32.GetUserDefaultUILanguage() & 0x3FF == _WINDOWS_JAPANESE else "en"
    return "ja" if (name or locale.getlocale()[0] or "").lower().startswith("ja") else "en"


@cache
def _japanese() -> gettext.GNUTranslations:
    with (RESOURCES / "translations" / "ja.mo").open("rb") as catalogue:
        return gettext.GNUTranslations(catalogue)


def _(template: str, /, **values: object) -> str:
    """Translate `template` and fill in its `{fields}`."""
    if _current == "ja":
        template = _japanese().gettext(template)
    return template.format(**values) if values else template


class Message:
    """A translatable text that is put into words only when it is shown, by `str()`."""

    __slots__ = ("template", "values")

    def __init__(self, template: str, /, **values: object) -> None:
        self.template = template
        self.values = values

    def __str__(self) -> str:
        return _(self.template, **self.values)

    def __repr__(self) -> str:
        return f"Message({str(self)!r})"


@dataclass(frozen=True)
class Bilingual:
    """A text that data gives in both languages, such as a plan's name."""

    ja: str
    en: str

    def __str__(self) -> str:
        return self.ja if _current == "ja" else self.en


class Listed:
    """Texts joined as a list is written in the language in use."""

    def __init__(self, *texts: object) -> None:
        self.texts = texts

    def __str__(self) -> str:
        return ("、" if _current == "ja" else ", ").join(map(str, self.texts))


class Sentences(Listed):
    """Whole sentences run together: English puts a space between them, Japanese does not."""

    def __str__(self) -> str:
        return ("" if _current == "ja" else " ").join(filter(None, map(str, self.texts)))


def sentences(*texts: object) -> str:
    return str(Sentences(*texts))


Text: TypeAlias = str | Message | Bilingual | Listed


def in_each_language(text: Text) -> Bilingual:
    with using_language("ja"):
        japanese = str(text)
    with using_language("en"):
        return Bilingual(japanese, str(text))
