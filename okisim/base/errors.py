"""The one error that users are meant to see."""

from collections.abc import Iterable

from okisim.base.language import Listed, Message, Text


class InputError(ValueError):
    """Bad input. The text names the cause and the remedy, in the language in use when it is shown."""

    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.text = text

    def __str__(self) -> str:
        return str(self.text)


def not_allowed(field: Text, value: object, choices: Iterable[object]) -> InputError:
    problem = Message("“{value}” is not allowed. Use {choices}.", value=value, choices=Listed(*choices))
    return InputError(Message("{origin}: {problem}", origin=field, problem=problem))
