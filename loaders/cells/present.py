"""The words `now` and `today`, which a daily batch file gives in place of a date."""

from datetime import UTC, datetime, timedelta
from typing import Any

from loaders.base.problems import InputError
from loaders.base.zones import in_zone
from loaders.model.settings import Settings


def is_present(given: object) -> bool:
    """Returns whether the value is the word `now` or `today`."""
    return isinstance(given, str) and given.strip().lower() in ("now", "today")


def resolved(given: Any, settings: Settings) -> Any:
    """Returns the time that the word `now` or `today` stands for, as text. Any other value is returned unchanged.

    The time is on the plant's clock, or on this computer's clock if the plant has no zone. `now` is rounded up to a
    whole minute. Raises InputError for either word if the plant's times are numbers.
    """
    if not is_present(given):
        return given
    word = str(given).strip().lower()
    if not settings.dated:
        raise InputError(f'"{word}" needs dates, but this plant\'s due dates are numbers. Give a number.')
    instant = _instant()
    moment = in_zone(instant, settings.timezone) if settings.timezone else instant.astimezone().replace(tzinfo=None)
    if word == "today":
        return f"{moment:%Y-%m-%d} 00:00"
    # With its offset fixed, the next whole minute is right even while the clocks change.
    minute = datetime.fromisoformat(moment.isoformat(timespec="minutes"))
    if moment.second or moment.microsecond:
        minute += timedelta(minutes=1)
    return str(minute)


def _instant() -> datetime:
    return datetime.now(UTC)
