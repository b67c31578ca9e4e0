"""The earliest due date that works, found with few trials."""

from collections.abc import Callable
from typing import NamedTuple

_TRIALS = 24
_GUESSES = 4  # Up to here a failed trial's own hint is tried next. After that the distance at least doubles.


class Outcome(NamedTuple):
    works: bool
    ready: int  # When the order was done.
    hints: list[int]  # Other later dates that might work.


def rounded_up(time: int, grain: int) -> int:
    return -(-time // grain) * grain


def earliest(attempt: Callable[[int], Outcome], first: int, horizon: int, grain: int) -> int | None:
    """The earliest date from `first` on that was found to work, if any.

    A plan is a heuristic's, so a date can fail although an earlier one works. Such an island may be missed.
    """
    bad = None
    good = None
    hints = set[int]()
    trials = 0
    date = first
    is_guess = True
    overran_to = None
    while True:
        outcome = attempt(date)
        trials += 1
        if outcome.works and date == overran_to:  # Due sooner, it was done no sooner.
            return date
        ready = rounded_up(outcome.ready, grain)
        hints |= {ready, *(rounded_up(hint, grain) for hint in outcome.hints)}
        overran_to = overran_to if outcome.works else ready
        bad, good = (bad, date) if outcome.works else (date, good)
        if bad is None:
            return good
        ahead = sorted(hint for hint in hints if hint > bad and (good is None or hint < good))
        if good is None:
            if bad - first > 8 * max(horizon - first, min(hints, default=first) - first, grain):
                return None
            doubled = bad + max(bad - first, (horizon - first) // grain // 16 * grain, grain)
            is_guess = bool(ahead) and (trials < _GUESSES or ahead[0] >= doubled)
            date = ahead[0] if is_guess else doubled
        elif good - bad <= grain or trials >= _TRIALS:
            return good
        elif outcome.works and is_guess:  # A good guess is often exact, which one more trial shows.
            date = good - grain
            is_guess = False
        elif ahead and not is_guess:
            date = ahead[len(ahead) // 2]
            is_guess = True
        else:
            date = bad + (good - bad) // grain // 2 * grain
            is_guess = False
