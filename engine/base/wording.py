"""Times, spans and counts as a planner reads them."""

from collections.abc import Callable
from datetime import datetime, timedelta
from decimal import ROUND_HALF_UP, Decimal

from loaders import Settings
from loaders.base.zones import corrected

SpanWords = Callable[[Decimal, Settings], str]
_PARTS = (("d", 86_400), ("h", 3_600), ("min", 60), ("s", 1))
# From so many seconds on, a rough span is rounded to this many.
_ROUGH_STEPS = ((10 * 86_400, 86_400), (10 * 3_600, 3_600), (60, 60), (0, 1))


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
    rest = round(abs(value) * settings.unit_seconds)
    words = []
    for name, seconds in _PARTS:
        whole, rest = divmod(rest, seconds)
        words += [f"{whole:,} {name}"] if whole else []
    return ("-" if value < 0 and words else "") + (" ".join(words) or "0 min")


def rough_moment(value: Decimal | datetime) -> str:
    """To the nearest minute, or as `rough_number` in a numeric plant."""
    if isinstance(value, datetime):
        return moment((corrected(value) + timedelta(seconds=30)).replace(second=0, microsecond=0))
    return rough_number(value)


def rough_span(value: Decimal, settings: Settings) -> str:
    """As a person would say it: `40 d`, `2 d 3 h`, `17 h`, `6 h 53 min`, `8 min` or `20 s`."""
    if not settings.dated:
        return rough_number(value)
    seconds = abs(value) * settings.unit_seconds
    step = next(step for least, step in _ROUGH_STEPS if seconds >= least)
    rounded = (seconds / step).to_integral_value(ROUND_HALF_UP) * step
    return span((rounded / settings.unit_seconds).copy_sign(value), settings)


def rough_number(value: Decimal) -> str:
    """With at most two decimals, unless that would leave nothing."""
    return number(round(value, 2) or value)


def shift(by: Decimal | None, settings: Settings, told: SpanWords = span) -> str:
    """Such as `2 h later`, or nothing."""
    return f"{told(abs(by), settings)} {'later' if by > 0 else 'earlier'}" if by else ""


def change(*values: str | None) -> str:
    """Such as `Saw -> Mill`, or the one value that there is."""
    return " -> ".join(dict.fromkeys(each for each in values if each is not None))


def lateness_change(old: Decimal | None, new: Decimal | None, settings: Settings, told: SpanWords = span) -> str:
    """Such as `on time -> 2 h`."""
    return change(*(told(each, settings) if each else "on time" for each in (old, new) if each is not None))


def some_of(names: list[str], named: int, noun: str = "order") -> str:
    """Such as `A, B and 3 other orders`."""
    rest = len(names) - named
    return ", ".join(names[:named]) + (f" and {count(rest, f'other {noun}')}" if rest > 0 else "")


def product_noun(form: str | None) -> str:
    """What a planner calls a product in this form of plant."""
    return "order" if form == "orders" else "product"


def count(amount: int, noun: str) -> str:
    return f"{amount:,} {noun}{'' if amount == 1 else 's'}"


def percent(chance: float | Decimal) -> str:
    """Rounded down, so that 100% means every run."""
    return f"{int(float(chance) * 100 + 1e-9)}%"
