"""The tariffs' 四捨五入, which rounds a magnitude half up. Python's `round` goes to the even neighbour instead."""

from decimal import ROUND_HALF_UP, Decimal

ZERO = Decimal(0)
ONE = Decimal(1)
SEN = Decimal("0.01")


def whole(value: Decimal) -> int:
    return int(value.quantize(ONE, ROUND_HALF_UP))


def to_sen(yen: Decimal) -> Decimal:
    return yen.quantize(SEN, ROUND_HALF_UP) + 0  # adding 0 turns -0.00 into 0.00
