"""Searches for the earliest due date that works, with few trials."""

from collections.abc import Callable
from typing import NamedTuple

_TRIALS = 24  # Once a date works, the search stops narrowing after this many trials in all.
# Before this many trials, a failed trial's own hint is tried next. After that, the distance from the first date at
# least doubles.
_GUESSES = 4
_MOST_HORIZONS = 8  # The search gives up at this many times the distance to the horizon.
_STEPS_TO_HORIZON = 16  # A step forward with no hint is at least the distance to the horizon, divided by this.


class Outcome(NamedTuple):
    """The result of trying one due date."""

    works: bool
    ready: int  # When the order was done.
    hints: list[int]  # Other later dates that might work.


def rounded_up(time: int, grain: int) -> int:
    return -(-time // grain) * grain


def earliest(attempt: Callable[[int], Outcome], first: int, horizon: int, grain: int) -> int | None:
    """Returns the earliest date from `first` on that was found to work, or None.

    `attempt` tries one date. Dates go in steps of `grain`, and `horizon` sets how far ahead the search looks. A plan
    comes from a heuristic, so a date can fail although an earlier date works. The search may miss such an earlier date.
    """
    bad: int | None = None  # The latest date that has failed.
    good: int | None = None  # The earliest date that has worked.
    hints = set[int]()
    trials = 0
    date = first
    is_guess = True
    overran_to: int | None = None  # When the order was ready in the last trial that failed.
    while True:
        outcome = attempt(date)
        trials += 1
        if outcome.works and date == overran_to:  # With a sooner due date, the order was done no sooner.
            return date
        ready = rounded_up(outcome.ready, grain)
        hints |= {ready, *(rounded_up(hint, grain) for hint in outcome.hints)}
        if outcome.works:
            good = date
        else:
            bad = date
            overran_to = ready
        if bad is None:
            return good
        ahead = sorted(hint for hint in hints if hint > bad and (good is None or hint < good))
        if good is None:
            to_horizon = max(horizon - first, min(hints, default=first) - first, grain)
            if bad - first > _MOST_HORIZONS * to_horizon:
                return None
            least_step = (horizon - first) // grain // _STEPS_TO_HORIZON * grain
            doubled = bad + max(bad - first, least_step, grain)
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
