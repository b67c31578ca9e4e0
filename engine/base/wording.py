"""Times, spans and counts as a planner reads them."""

from collections.abc import Callable
from datetime import datetime, timedelta
from decimal import ROUND_HALF_UP, Decimal

from loaders import Settings
from loaders.base.zones import corrected

SpanWords = Callable[[Decimal, Settings], str]
_PARTS = (("d", 86_400), ("h", 3_600), ("min", 60), ("s", 1))
# Each pair has a least length and a step, in seconds. A rough span of at least that length is rounded to that step.
_ROUGH_STEPS = ((10 * 86_400, 86_400), (10 * 3_600, 3_600), (60, 60), (0, 1))


def number(value: Decimal | int) -> str:
    return f"{Decimal(value).normalize():,f}"


def moment(value: Decimal | datetime) -> str:
    """Returns a time as text, such as `Mon 2027-01-04 08:00`. Seconds are shown only if they are not zero."""
    if isinstance(value, datetime):
        return corrected(value).strftime("%a %Y-%m-%d %H:%M:%S" if value.second else "%a %Y-%m-%d %H:%M")
    return number(value)


def span(value: Decimal, settings: Settings) -> str:
    """Returns a span as text, such as `1 d 2 h 30 min` in a dated plant, or a bare number in a numeric plant."""
    if not settings.dated:
        return number(value)
    rest = round(abs(value) * settings.unit_seconds)
    words = []
    for name, seconds in _PARTS:
        whole, rest = divmod(rest, seconds)
        if whole:
            words.append(f"{whole:,} {name}")
    if not words:
        return "0 min"
    sign = "-" if value < 0 else ""
    return sign + " ".join(words)


def rough_moment(value: Decimal | datetime) -> str:
    """Returns a time as text, to the nearest minute. In a numeric plant, it returns the `rough_number`."""
    if isinstance(value, datetime):
        return moment((corrected(value) + timedelta(seconds=30)).replace(second=0, microsecond=0))
    return rough_number(value)


def rough_span(value: Decimal, settings: Settings) -> str:
    """Returns a span as a person would say it: `40 d`, `2 d 3 h`, `17 h`, `6 h 53 min`, `8 min` or `20 s`."""
    if not settings.dated:
        return rough_number(value)
    seconds = abs(value) * settings.unit_seconds
    step = next(step for least, step in _ROUGH_STEPS if seconds >= least)
    rounded = (seconds / step).to_integral_value(ROUND_HALF_UP) * step
    return span((rounded / settings.unit_seconds).copy_sign(value), settings)


def rough_number(value: Decimal) -> str:
    """Returns a number as text with at most two decimals. A number that would round to 0 keeps all its decimals."""
    return number(round(value, 2) or value)


def shift(by: Decimal | None, settings: Settings, told: SpanWords = span) -> str:
    """Returns a text such as `2 h later`, or an empty text if `by` is 0 or None. `told` puts the span into words."""
    if not by:
        return ""
    direction = "later" if by > 0 else "earlier"
    return f"{told(abs(by), settings)} {direction}"


def change(*values: str | None) -> str:
    """Returns a text such as `Saw -> Mill`. A value that is None or that repeats an earlier value is left out."""
    return " -> ".join(dict.fromkeys(each for each in values if each is not None))


def lateness_change(old: Decimal | None, new: Decimal | None, settings: Settings, told: SpanWords = span) -> str:
    """Returns a text such as `on time -> 2 h` for an old and a new lateness."""
    return change(*(told(each, settings) if each else "on time" for each in (old, new) if each is not None))


def some_of(names: list[str], named: int, noun: str = "order") -> str:
    """Returns a text such as `A, B and 3 other orders`, which gives the first `named` names and counts the rest."""
    rest = len(names) - named
    listed = ", ".join(names[:named])
    if rest <= 0:
        return listed
    return f"{listed} and {count(rest, f'other {noun}')}"


def product_noun(form: str | None) -> str:
    """Returns what a planner calls a product in this form of plant."""
    return "order" if form == "orders" else "product"


def count(amount: int, noun: str) -> str:
    """Returns a text such as `1 job` or `2,400 jobs`."""
    return f"{amount:,} {noun}{'' if amount == 1 else 's'}"


def percent(chance: float | Decimal) -> str:
    """Returns a chance as a percentage. It is rounded down, so that 100% means every run."""
    return f"{int(float(chance) * 100 + 1e-9)}%"
