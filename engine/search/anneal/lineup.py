"""Ordering the jobs that wait together at one unit, in a small model that has only their work, dates and changeovers.

The only step is a swap of two blocks that follow each other. The model prices a swap in a few nanoseconds, so it can
look at every swap. Times are working times.
"""

from typing import NamedTuple, Self

import numpy as np

from engine.kernels.arrays import Floats, Ints, filled
from engine.kernels.chance import draw
from engine.kernels.jit import helper, inline
from engine.kernels.records import Record, Records, records

LONGEST_LINEUP = 64  # Jobs.
PLACES = LONGEST_LINEUP + 2  # The jobs just before and just after the lineup have a place too, and never move.
_SHAKES = 2
_LONGEST_SHAKEN = 15  # The most jobs in a block that `shake` moves.
_MOST_ADDED = 0.3  # A swap that adds more than this share of the mean changeover is not priced.


class Waiter(Record):
    """A job of the lineup. Its number is the place that it had at first."""

    job: int
    rank: int
    work: int
    due: int


class LineupPlace(Record):
    waiter: int
    changeover: int  # The changeover time before the job in this place.
    end: int
    slack: int  # The time from the job's end to its due date.


class Lineup(NamedTuple):
    waiters: Records[Waiter]
    weights: Floats  # The weight of each waiter's lateness.
    changeovers: Ints  # The changeover from waiter 2 to waiter 5 is in the row 2 * PLACES + 5.
    places: Records[LineupPlace]
    cost_before: Floats  # For each place, the weighted lateness of all places before it.
    late_weight_before: Floats  # For each place, the weight of the late jobs before it.
    spare: Ints

    @classmethod
    def empty(cls) -> Self:
        return cls(
            waiters=records(Waiter, PLACES),
            weights=np.zeros(PLACES),
            changeovers=filled(PLACES * PLACES),
            places=records(LineupPlace, PLACES),
            cost_before=np.zeros(PLACES + 1),
            late_weight_before=np.zeros(PLACES + 1),
            spare=filled(PLACES),
        )


class LineupTerms(NamedTuple):
    jobs: int  # The number of jobs. They have the places from 1 to this number.
    mean_changeover: int
    changeover_price: float
    least_gain: float  # A smaller gain may be an error of rounding.


@inline
def shake(lineup: Lineup, jobs: int, random: Ints) -> None:
    """Makes a few swaps by lot, so that `descend` may end at another order."""
    longest = min(_LONGEST_SHAKEN, jobs // 2)
    for _ in range(_SHAKES):
        early_jobs = 1 + draw(random, longest)
        late_jobs = 1 + draw(random, longest)
        first = 1 + draw(random, jobs - early_jobs - late_jobs + 1)
        _swap(lineup, first, first + early_jobs, first + early_jobs + late_jobs)


@inline
def descend(lineup: Lineup, terms: LineupTerms, first: int) -> int:
    """Makes the best swap at each place in turn, from the place after `first`, until no swap gains.

    Returns the number of steps that this took, as a measure of effort.
    """
    steps = 0
    places_with_no_gain = 0
    while places_with_no_gain < terms.jobs:
        if places_with_no_gain == 0:
            _time_places(lineup, terms.jobs)
        first = first + 1 if first < terms.jobs else 1
        middle, end, more_steps = _best_swap(lineup, terms, first)
        steps += more_steps
        if middle:
            _swap(lineup, first, middle, end)
            places_with_no_gain = 0
        else:
            places_with_no_gain += 1
    return steps


@inline
def _best_swap(lineup: Lineup, terms: LineupTerms, first: int) -> tuple[int, int, int]:
    """Finds the best swap whose early block begins at the place `first`.

    Returns the `middle` and the `end` for `_swap`, and the number of steps taken. If no swap gains, `middle` and `end`
    are 0.
    """
    places = lineup.places
    most_added = int(_MOST_ADDED * terms.mean_changeover)
    best_middle = 0
    best_end = 0
    steps = 0
    best_change = -terms.least_gain
    for middle in range(first + 1, terms.jobs + 1):
        at_first = _changeover(lineup, first - 1, middle) - places[first].changeover
        if at_first > 2 * most_added:
            continue
        steps += terms.jobs + 1 - middle
        for end in range(middle + 1, terms.jobs + 2):
            at_middle = _changeover(lineup, end - 1, first) - places[middle].changeover
            added = at_first + at_middle + _changeover(lineup, middle - 1, end) - places[end].changeover
            if added > most_added:
                continue
            late_length = places[end - 1].end - places[middle - 1].end
            delay = at_first + at_middle + late_length  # The early block goes behind, and ends this much later.
            advance = places[middle - 1].end - places[first - 1].end + places[middle].changeover
            advance -= at_first + places[first].changeover  # The late block goes ahead, and ends this much sooner.
            change = terms.changeover_price * added
            least_for_others = _least_change(lineup, middle, end, -advance)
            least_for_others += _least_change(lineup, end, terms.jobs + 2, added)
            steps += 3
            if change + _least_change(lineup, first, middle, delay) + least_for_others >= best_change:
                continue
            change += _change(lineup, first, middle, delay)
            steps += middle - first
            if change + least_for_others >= best_change:
                continue
            change += _change(lineup, middle, end, -advance) + _change(lineup, end, terms.jobs + 2, added)
            steps += terms.jobs + 2 - middle
            if change < best_change:
                best_middle = middle
                best_end = end
                best_change = change
    return best_middle, best_end, steps


@inline
def _changeover(lineup: Lineup, place: int, next_place: int) -> int:
    return lineup.changeovers[lineup.places[place].waiter * PLACES + lineup.places[next_place].waiter]


@inline
def _change(lineup: Lineup, first: int, end: int, delay: int) -> float:
    """What delaying the jobs in the places from `first` up to `end` adds to the weighted lateness."""
    change = lineup.cost_before[first] - lineup.cost_before[end]
    for place in range(first, end):
        change += lineup.weights[lineup.places[place].waiter] * max(delay - lineup.places[place].slack, 0)
    return change


@inline
def _least_change(lineup: Lineup, first: int, end: int, delay: int) -> float:
    """A quick lower bound on `_change`, which counts only the jobs that are late already."""
    late_weight = lineup.late_weight_before[end] - lineup.late_weight_before[first]
    return max(delay * late_weight, lineup.cost_before[first] - lineup.cost_before[end])


@helper
def _swap(lineup: Lineup, first: int, middle: int, end: int) -> None:
    """The block from `first` up to `middle` goes behind the block from `middle` up to `end`."""
    for place in range(first, end):
        lineup.spare[place] = lineup.places[place].waiter
    for place in range(first, end):
        new_place = place + end - middle if place < middle else place - middle + first
        lineup.places[new_place].waiter = lineup.spare[place]


@inline
def _time_places(lineup: Lineup, jobs: int) -> None:
    """Works out each place's changeover, end and slack, and the running sums of lateness, for the present order."""
    for number in range(1, jobs + 2):
        place = lineup.places[number]
        waiter = lineup.waiters[place.waiter]
        place.changeover = _changeover(lineup, number - 1, number)
        place.end = lineup.places[number - 1].end + place.changeover + waiter.work
        place.slack = waiter.due - place.end
        late_weight = lineup.weights[place.waiter] if place.slack < 0 else 0.0
        lineup.late_weight_before[number + 1] = lineup.late_weight_before[number] + late_weight
        lineup.cost_before[number + 1] = lineup.cost_before[number] - late_weight * place.slack
