"""Times, spans and counts as a planner reads them."""

from datetime import datetime
from decimal import Decimal

from loaders import Settings
from loaders.base.zones import corrected

_PARTS = (("d", 86_400), ("h", 3_600), ("min", 60), ("s", 1))


def number(value: Decimal | int) -> str:
    return f"{Decimal(value).normalize():,f}"


def moment(value: Decimal | datetime) -> str:
    """Such as `Mon 2027-01-04 08:00`, with seconds only where there are some."""
    if isinstance(value, datetime):
        return corrected(value).strftime("%a %Y-%m-%d %H:%M:%S" if value.second else "%a %Y-%m-%d %H:%M")
    return number(value)


def span(value: Decimal, settings: Settings) -> str:
    """Such as `1 d 2 h 30 min` in a dated plant, and a bare number in a numeric one."""
    if not settings.dated:
        return number(value)
    rest, words = round(abs(value) * settings.unit_seconds), []
    for name, seconds in _PARTS:
        whole, rest = divmod(rest, seconds)
        words += [f"{whole:,} {name}"] if whole else []
    return ("-" if value < 0 and words else "") + (" ".join(words) or "0 min")


def shift(by: Decimal | None, settings: Settings) -> str:
    """Such as `2 h later`, or nothing."""
    return f"{span(abs(by), settings)} {'later' if by > 0 else 'earlier'}" if by else ""


def change(*values: str | None) -> str:
    """Such as `Saw -> Mill`, or the one value that there is."""
    return " -> ".join(dict.fromkeys(each for each in values if each is not None))


def lateness_change(old: Decimal | None, new: Decimal | None, settings: Settings) -> str:
    """Such as `on time -> 2 h`."""
    return change(*(span(each, settings) if each else "on time" for each in (old, new) if each is not None))


def some_orders(orders: list[str], named: int) -> str:
    """Such as `A, B and 3 other orders`."""
    rest = len(orders) - named
    return ", ".join(orders[:named]) + (f" and {count(rest, 'other order')}" if rest > 0 else "")


def count(amount: int, noun: str) -> str:
    return f"{amount:,} {noun}{'' if amount == 1 else 's'}"


def percent(chance: float | Decimal) -> str:
    """Rounded down, so that 100% means every run."""
    return f"{int(float(chance) * 100 + 1e-9)}%"
