"""The one error that users are meant to see."""

from okisim.base.language import Text


class InputError(ValueError):
    """Bad input. The text names the cause and the remedy, in the language in use when it is shown."""

    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.text = text

    def __str__(self) -> str:
        return str(self.text)
