"""The illustrated guide for sales staff."""

from PySide6.QtCore import QUrl
from PySide6.QtGui import QImage, Qt, QTextBlockFormat, QTextCursor, QTextDocument
from PySide6.QtWidgets import QTextBrowser, QWidget

from okisim.base.folders import RESOURCES
from okisim.base.language import Message
from okisim.gui.dialogs.dialog import Dialog

_FOLDER = RESOURCES / "guide"


class GuideDialog(Dialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Message("Guide for sales staff (Japanese)"), (900, 680))
        self.browser = QTextBrowser(openLinks=False)
        document = self.browser.document()
        document.setDocumentMargin(18)
        self.browser.setMarkdown((_FOLDER / "guide.md").read_text(encoding="utf-8"))
        _space_out(document)
        ratio = self.devicePixelRatio()
        for path in _FOLDER.glob("*.png"):
            # Qt would scale a picture coarsely, or not at all.
            picture = QImage(str(path))
            width = min(picture.width(), self.width() - 90)
            picture = picture.scaledToWidth(round(width * ratio), Qt.TransformationMode.SmoothTransformation)
            picture.setDevicePixelRatio(ratio)
            document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(path.name), picture)
        document.markContentsDirty(0, document.characterCount())
        self.lay_out((self.browser, 1), closing=Message("Close"))


def _space_out(document: QTextDocument) -> None:
    """Qt sets Markdown with no room between lines or above headings."""
    block = document.begin()
    while block.isValid():
        spacing = block.blockFormat()
        spacing.setTopMargin(22 if spacing.headingLevel() > 1 else 4)
        spacing.setBottomMargin(4)
        spacing.setLineHeight(5, QTextBlockFormat.LineHeightTypes.LineDistanceHeight.value)
        QTextCursor(block).setBlockFormat(spacing)
        block = block.next()
