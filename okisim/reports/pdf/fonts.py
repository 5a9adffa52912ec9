"""The bundled Japanese font, for Qt."""

import os
import re
import sys
import unicodedata

from PySide6.QtGui import QFont, QFontDatabase

from okisim.reports.palette import FONT_FAMILY, font_path

# Qt lays text out in whole pixels, so the PDF sets it this many times too large and scales the painter down.
OVERSIZE = 16
_GLYPH_NAMES = re.compile(rb"(?<=> )\[(?:<[0-9A-F]{4}>\s*)+\]")  # a list in the PDF's ToUnicode table
_RADICAL = re.compile(rb"<(?:2[EF][0-9A-F]{2}|301C)>")
_SHARED_GLYPHS: dict[str, str] = {"〜": "～"}


def qt_arguments(*, with_window: bool) -> list[str]:
    """The command line with which Qt must start for a PDF to embed the font."""
    if sys.platform == "win32" and not os.environ.get("QT_QPA_PLATFORM"):
        # Under DirectWrite, Qt's default, a font loaded by the program is drawn as outlines and cannot be selected.
        return ["okisim", "-platform", "windows:fontengine=freetype"]
    return ["okisim"] if with_window else ["okisim", "-platform", "offscreen"]


def load_bundled_font() -> None:
    if not QFontDatabase.hasFamily(FONT_FAMILY):
        # As data: Qt on Windows can fail on a font whose path is not ASCII.
        QFontDatabase.addApplicationFontFromData(font_path().read_bytes())


def oversized_font(pixels: float) -> QFont:
    font = QFont(FONT_FAMILY)
    font.setPixelSize(round(pixels * OVERSIZE))
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setKerning(False)  # the font's kerning and ligatures would break up words for search and copy
    return font


def with_true_characters(pdf: bytes) -> bytes:
    """Make copied and searched text match what was written.

    The font draws 月 and the radical ⽉ with one glyph, and Qt names each glyph by its lowest code. The
    replacements are of equal length, so the file's offsets stay right.
    """

    def ordinary(code: re.Match[bytes]) -> bytes:
        character = chr(int(code[0][1:-1], 16))
        character = _SHARED_GLYPHS.get(character) or unicodedata.normalize("NFKC", character)
        return b"<%04X>" % ord(character)

    return _GLYPH_NAMES.sub(lambda names: _RADICAL.sub(ordinary, names[0]), pdf)
