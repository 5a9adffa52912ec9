"""Warnings that travel with a result."""

from typing import NamedTuple

from okisim.base.language import Text


class Notice(NamedTuple):
    code: str  # stable: part of the JSON contract
    title: Text  # a few calm words
    message: Text  # the whole reason, readable without the title
