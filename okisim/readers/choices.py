"""What a user can say about a file, and the question asked when the file itself does not settle it."""

from typing import Literal, NamedTuple, TypeAlias

from okisim.base.errors import InputError
from okisim.base.language import Message, Text

Unit: TypeAlias = Literal["kWh", "Wh", "kW", "W"]
DateOrder: TypeAlias = Literal["ymd", "dmy", "mdy"]
Labels: TypeAlias = Literal["start", "end"]
UNITS: tuple[Unit, ...] = ("kWh", "Wh", "kW", "W")
DATE_ORDERS: dict[DateOrder, Message] = {
    "ymd": Message("year, month, day"),
    "dmy": Message("day, month, year"),
    "mdy": Message("month, day, year"),
}


class Choices(NamedTuple):
    """Each field is also a command-line flag. None leaves it to the file."""

    unit: Unit | None = None
    column: str | None = None
    date_order: DateOrder | None = None
    labels: Labels | None = None
    year: int | None = None  # of the earliest row


class Question(InputError):
    """The window shows `prompt` with the `answers`. As an error, it names the flag that settles it."""

    def __init__(self, prompt: Text, choice: str, answers: dict[str | int, Text]) -> None:
        flags = " | ".join(f'"{answer}"' if " " in str(answer) else str(answer) for answer in answers)
        super().__init__(
            Message(
                "{prompt} Choose with {flag} {answers}.",
                prompt=prompt,
                flag="--" + choice.replace("_", "-"),
                answers=flags,
            )
        )
        self.prompt = prompt
        self.choice = choice  # a field of `Choices`
        self.answers = answers


class NotUsage(InputError):
    """A file or sheet that holds no usage. Among several, it is passed over with a notice."""


def no_usage_found(name: str) -> NotUsage:
    return NotUsage(
        Message("{name}: no usage was found. A file needs dates or bill months, with kWh beside them.", name=name)
    )


def nothing_but_other_figures(name: str) -> NotUsage:
    return NotUsage(
        Message(
            "{name}: no column holds electricity used. Energy sold or generated, and money, do not count. "
            "Choose the usage file.",
            name=name,
        )
    )


class Cancelled(Exception):
    """Raised by a progress callback to stop the work."""
