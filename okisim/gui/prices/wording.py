"""Editing a text that data gives in both languages."""

from okisim.base.language import Bilingual


def edited(original: Bilingual, typed: str) -> Bilingual:
    """Untouched, it keeps both languages. What a user types serves for both."""
    return original if typed == str(original) else Bilingual(typed, typed)
