"""Trying moves one after another."""

from typing import NamedTuple

from engine.base.clock import NEVER
from engine.kernels.chance import draw
from engine.kernels.jit import Kernel, inline
from engine.search.resequence.moves import enqueue_moved, move, restore_places
from engine.search.resequence.retiming import leading_figure, restore_times, retime_next
from engine.search.resequence.state import Resequencing
from engine.shop.tables import PlacerState, ShopTables

_LOTS = 1024
_ANYWHERE = 5  # One move in so many is of any job, to make room. The rest are of critical jobs.
_PATIENCE = 50  # A move that has not gained once so many jobs are timed is given up.
_HOPELESS = 3  # So is one that has lost this many mean durations more than it may.


class Climate(NamedTuple):
    effort: int  # Stop after timing about this many jobs.
    heat: float  # A loss of up to this much is accepted, at random...
    warm_figure: int  # ...in this figure. Any other must not grow.
    mean_duration: float
    price: float = 0.0  # What it counts in that figure to unsettle a steady job.
    most_unsettled: int = NEVER  # By how many these may grow.


@Kernel
def resequence(shop: ShopTables, state: PlacerState, search: Resequencing, climate: Climate) -> None:
    counts, random, unsettled = search.counts[0], search.random, 0
    last_effort, next_listing = counts.effort + climate.effort, counts.effort
    while counts.effort < last_effort:
        if counts.effort >= next_listing:
            _list_critical(shop, state, search)
            if counts.critical == 0:
                break
            next_listing = counts.effort + 4 * counts.critical + len(search.charges)
        counts.move += 1
        counts.effort += 1
        counts.logged = counts.moved = counts.unsettled = 0
        job = search.critical[draw(random, counts.critical)]
        if draw(random, _ANYWHERE) == 0:
            job = draw(random, len(shop.jobs))
        is_kept = not shop.jobs[job].is_frozen and move(shop, state, search, job)
        is_kept = is_kept and unsettled + counts.unsettled <= climate.most_unsettled
        if is_kept:
            chance = draw(random, _LOTS) / _LOTS
            allowed = climate.heat * chance * chance * chance - climate.price * counts.unsettled
            is_kept = _is_good_enough(shop, state, search, climate, allowed)
        if is_kept:
            unsettled += counts.unsettled
        else:
            restore_times(state.slots, search)
            restore_places(state.slots, state.units, search)
        for place in range(counts.touched):
            search.change[search.touched[place]] = 0
        counts.touched = 0


@inline
def _is_good_enough(
    shop: ShopTables, state: PlacerState, search: Resequencing, climate: Climate, allowed: float
) -> bool:
    """Times the jobs again, for as long as the move may still turn out well."""
    counts, excess, timed = search.counts[0], 0.0, 0
    enqueue_moved(state.slots, search)
    while counts.queued:
        if not retime_next(shop, state, search):
            return False
        timed += 1
        figure = leading_figure(search)
        excess = float(search.change[figure])
        if figure == climate.warm_figure or (figure > climate.warm_figure and allowed < 0):
            excess = search.change[climate.warm_figure] - allowed
        if excess > 0 and (counts.may_gain == 0 or excess > _HOPELESS * climate.mean_duration):
            return False
        if timed > _PATIENCE and search.change[figure] >= 0:
            return False
    return excess <= 0


@inline
def _list_critical(shop: ShopTables, state: PlacerState, search: Resequencing) -> None:
    """Goes back from each late job along whatever holds it up."""
    slots, counts = state.slots, search.counts[0]
    counts.listing += 1
    counts.critical = 0
    for row in range(len(search.charges)):
        job = search.charges[row].job
        if slots[job].end <= search.charges[row].limit:
            continue
        while job >= 0 and search.notes[job].listed_at != counts.listing and not shop.jobs[job].is_frozen:
            search.notes[job].listed_at, search.critical[counts.critical] = counts.listing, job
            counts.critical += 1
            holder = slots[job].before
            until = slots[holder].end if holder >= 0 else -NEVER
            for link in range(shop.jobs[job].first_predecessor, shop.jobs[job].end_predecessor):
                predecessor = shop.predecessors[link].job
                if slots[predecessor].end + shop.predecessors[link].lag > until:
                    holder, until = predecessor, slots[predecessor].end + shop.predecessors[link].lag
            job = holder if until > shop.jobs[job].release else -1
