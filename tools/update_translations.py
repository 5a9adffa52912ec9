"""Bring resources/translations/ja.po into line with the source: python tools/update_translations.py

New texts are added with an empty translation, and unused ones go. Run it again after translating, to compile ja.mo.
"""

from pathlib import Path

import polib
from babel.messages.extract import extract_from_dir

ROOT = Path(__file__).resolve().parent.parent
CATALOGUE = ROOT / "resources" / "translations" / "ja.po"


def source_texts() -> list[str]:
    found = extract_from_dir(
        ROOT / "okisim", keywords={"_": None, "Message": None}, directory_filter=lambda _path: True
    )
    return list(dict.fromkeys(text for _file, _line, text, *_rest in found if isinstance(text, str) and text))


if __name__ == "__main__":
    known = {entry.msgid: entry.msgstr for entry in polib.pofile(str(CATALOGUE), encoding="utf-8")}
    catalogue = polib.POFile(wrapwidth=0)
    catalogue.metadata = {"Language": "ja", "Content-Type": "text/plain; charset=UTF-8"}
    catalogue.extend(polib.POEntry(msgid=text, msgstr=known.get(text, "")) for text in source_texts())
    catalogue.save(str(CATALOGUE), newline="\n")
    catalogue.save_as_mofile(str(CATALOGUE.with_suffix(".mo")))
    print(f"Texts to translate: {len(catalogue.untranslated_entries())}")
