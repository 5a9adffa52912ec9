"""One edition of a household plan."""

from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from okisim.base.errors import InputError
from okisim.base.language import Message
from okisim.base.months import Month
from okisim.base.schema import Day, Price, Record, Share, UnitPrice, Wording
from okisim.rates.formulas import Formula, Identifier
from okisim.rates.status import STATUS_NAMES, Status

Condition = Literal[
    "main-grid", "water-heater", "suitable-home", "no-return-good-value", "no-return-ee", "ee-first-year"
]


class FixedCharge(Record):
    """The monthly charge that does not depend on use.

    `basic` covers no energy. `minimum` covers the first kWh, which carry their adjustments, subsidy and levy
    in full even when unused (rule 8). `block` covers the first kWh too, but those follow the kWh really used.
    """

    kind: Literal["basic", "minimum", "block"]
    price: Price
    covers_kwh: Annotated[int, Field(ge=0, le=100_000)] = 0
    no_use_share: Share | None = None  # of the price, in a month of 0 kWh
    no_use_price: Price | None = None  # or an amount of its own

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.kind == "basic") != (self.covers_kwh == 0):
            raise InputError(
                Message("A basic charge covers no kWh, and a minimum or block charge covers some. Correct covers_kwh.")
            )
        if self.no_use_share is not None and self.no_use_price is not None:
            raise InputError(Message("Give either no_use_share or no_use_price, not both."))
        return self

    @property
    def price_at_no_use(self) -> Decimal:
        if self.no_use_share is not None:
            return self.price * self.no_use_share
        return self.price if self.no_use_price is None else self.no_use_price


class Tier(Record):
    up_to_kwh: Annotated[int, Field(gt=0, le=100_000)] | None = None  # the last tier has no limit
    price: UnitPrice


class ThreeBands(Record):
    """Prices by the bands of Ee Home Holiday."""

    day_summer: UnitPrice
    day_other: UnitPrice
    living: UnitPrice
    night: UnitPrice


class TwoBands(Record):
    """Prices by the bands of Ee Home Flat, whose daytime is day plus living."""

    daytime: UnitPrice
    night: UnitPrice


class Discount(Record):
    """The all-electric discount."""

    share: Share
    monthly_cap: Price


class Clauses(Record):
    """Where each kind of bill line comes from. A line with no clause of its own cites `charges`."""

    charges: Wording
    discount: Wording | None = None
    levy: Wording | None = None
    paper_fee: Wording | None = None


class Edition(Record):
    """A plan's prices from one date. It has exactly one of `tiers`, `three_bands` and `two_bands`."""

    plan: Identifier
    name: Wording
    effective: Day
    status: Status
    source: Wording
    formula: Formula | None = None
    paper_fee: Annotated[int, Field(ge=0, le=100_000)] = 0
    conditions: tuple[Condition, ...] = ()
    fixed: FixedCharge
    tiers: tuple[Tier, ...] = ()
    three_bands: ThreeBands | None = None
    two_bands: TwoBands | None = None
    discount: Discount | None = None
    clauses: Clauses | None = None  # without them, every line cites `source`

    @model_validator(mode="after")
    def _one_way_of_pricing(self) -> Self:
        if sum(map(bool, (self.tiers, self.three_bands, self.two_bands))) != 1:
            raise InputError(Message("A plan needs exactly one of tiers, three_bands and two_bands. Keep one."))
        if not self.tiers:
            if self.fixed.kind != "basic":
                raise InputError(Message("A plan priced by time band needs a basic charge. Set fixed.kind to “basic”."))
            return self
        limits = [self.fixed.covers_kwh, *(tier.up_to_kwh or 0 for tier in self.tiers[:-1])]
        if self.tiers[-1].up_to_kwh is not None or limits != sorted(set(limits)):
            raise InputError(
                Message("In tiers, each up_to_kwh must be above the one before, and only the last tier has none.")
            )
        return self

    def __hash__(self) -> int:
        # Editions key the engine's caches, and hashing every price would cost more than the caches save.
        return hash((self.plan, self.effective))

    @property
    def month(self) -> Month:
        """The edition's name, as in `--edition 2022-04`."""
        return Month.of(self.effective)

    @property
    def label(self) -> Message:
        return Message("{month:long} edition, {status}", month=self.month, status=STATUS_NAMES[self.status])

    def has_prices_of(self, other: "Edition") -> bool:
        """Whether both are one plan at the same prices from the same date, however they are described."""
        return _prices(self) == _prices(other)


def _prices(edition: Edition) -> dict[str, object]:
    wording = {"name": True, "status": True, "source": True}
    return edition.model_dump(
        exclude={**wording, "clauses": True, "formula": {**wording, "parts": {"__all__": {"clause"}}}}
    )
