"""Numbers as they are shown."""

from decimal import ROUND_HALF_UP, Decimal

from okisim.base.language import _

_FINEST = Decimal("0.001")  # 1 rin, the finest step in a tariff; also 1 Wh


def plain(value: Decimal | int, least_places: int = 0) -> str:
    """1,234.5: grouped, with up to three decimals and at least `least_places`."""
    integer, _point, decimals = f"{Decimal(value).quantize(_FINEST, ROUND_HALF_UP) + 0:,f}".partition(".")
    decimals = decimals.rstrip("0").ljust(least_places, "0")
    return f"{integer}.{decimals}" if decimals else integer


def price(value: Decimal | int) -> str:
    """1,717.10, as on a price sheet."""
    return plain(value, 2)


def yen(amount: int) -> str:
    return _("{amount:,} yen", amount=amount)


def signed(amount: int) -> str:
    """+1,200 or −1,200."""
    return f"{amount:+,}".replace("-", "−") if amount else "0"
