"""The bundled Japanese font, for Qt."""

from PySide6.QtGui import QFont, QFontDatabase

from okisim.reports.palette import FONT_FAMILY, font_path

# Qt lays text out in whole pixels, so the PDF sets it this many times too large and scales the painter down.
OVERSIZE = 16


def load_bundled_font() -> None:
    if not QFontDatabase.hasFamily(FONT_FAMILY):
        # As data: Qt on Windows can fail on a font whose path is not ASCII.
        QFontDatabase.addApplicationFontFromData(font_path().read_bytes())


def oversized_font(pixels: float, *, bold: bool = False) -> QFont:
    font = QFont(FONT_FAMILY)
    font.setPixelSize(round(pixels * OVERSIZE))
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setKerning(False)  # the font's kerning and ligatures would break up words for search and copy
    return font
