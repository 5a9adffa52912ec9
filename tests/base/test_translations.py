from string import Formatter

import polib

from tools.update_translations import CATALOGUE, source_texts


def fields(template):
    return {name for _text, name, _style, _conversion in Formatter().parse(template) if name}


def test_every_text_has_japanese_with_the_same_fields():
    japanese = {
        entry.msgid: entry.msgstr for entry in polib.pofile(str(CATALOGUE), encoding="utf-8").translated_entries()
    }
    assert set(source_texts()) == set(japanese), "run tools/update_translations.py and translate what it adds"
    assert {entry.msgid: entry.msgstr for entry in polib.mofile(str(CATALOGUE.with_suffix(".mo")))} == japanese
    assert [text for text, translation in japanese.items() if fields(text) != fields(translation)] == []
