"""Trying moves one after another, and timing only the jobs that each move affects."""

from engine.base.clock import FAR
from engine.kernels.arrays import Ints
from engine.kernels.jit import Kernel, helper, inline
from engine.search.anneal.judging import (
    allowed_loss,
    deciding_tier,
    draw_move,
    gain_of,
    job_to_move,
    keep_if_best,
    list_critical,
)
from engine.search.anneal.moves import move
from engine.search.anneal.state import WARM, SearchState, Spell
from engine.search.goal.terms import UNSETTLED, amount_of, book, measure
from engine.shop.retiming.places import begin_change, enqueue_moved, keep_change, undo_change
from engine.shop.retiming.state import MAY_LOSE, enqueue
from engine.shop.retiming.timing import next_load, retime, take_up
from engine.shop.tables import PlacerState, ShopTables

_MOST_TIMINGS = 4  # For each job. A move that needs more timings has made jobs wait for each other in a circle.
_JUDGING_INTERVAL = 2  # The least effort, for each job, between two comparisons with the best schedule.
_LISTING_INTERVAL = 4  # The least effort, for each critical job, between two listings of the critical jobs.


@Kernel
def anneal_in_place(
    shop: ShopTables, state: PlacerState, search: SearchState, spell: Spell, in_time_order: Ints
) -> None:
    """Tries moves on the placer's schedule for one spell, and keeps the best schedule in `search`.

    `in_time_order` lists all jobs if the placer has taken up a new schedule since the last spell. Otherwise it is
    empty.
    """
    counts = search.counts[0]
    last_effort = counts.effort + spell.effort
    next_listing = counts.effort
    next_judging = counts.effort
    if len(in_time_order):
        _close_gaps(shop, state, search, in_time_order)
    is_unjudged = True
    while True:
        is_over = counts.effort >= last_effort
        if is_unjudged and (is_over or counts.effort >= next_judging):
            measure(shop, state.slots, search.goal, search.tally)
            is_over |= keep_if_best(state, search, spell)
            is_unjudged = False
            next_judging = counts.effort + _JUDGING_INTERVAL * len(state.slots)
        if is_over:
            return
        if counts.effort >= next_listing:
            list_critical(shop, state, search, spell)
            next_listing = counts.effort + _LISTING_INTERVAL * counts.critical + len(search.goal.terms)
        is_unjudged |= _try_a_move(shop, state, search, spell)


@inline
def _try_a_move(shop: ShopTables, state: PlacerState, search: SearchState, spell: Spell) -> bool:
    """Draws a move, makes it, and then keeps or undoes it. Returns whether the move is kept and has gained."""
    counts = search.counts[0]
    progress = search.retiming.progress[0]
    effort_before = counts.effort
    drawn = draw_move(search)
    job = job_to_move(shop, search)
    allowed = allowed_loss(search, spell)
    _begin(search)
    most_changeover = int(allowed) if spell.counts_changeovers else FAR
    is_kept = move(shop, state, search, spell, job, drawn, most_changeover)
    if is_kept:
        enqueue_moved(shop, state, search.retiming)
        is_kept = _is_good_enough(shop, state, search, spell, allowed)
    if is_kept:
        keep_change(state, search.retiming)
        drawn.gain += gain_of(search, spell)
    else:
        _undo(state, search)
    counts.effort += 1 + progress.old_places // 2 + progress.claims
    drawn.effort += counts.effort - effort_before
    drawn.tries += 1
    return is_kept and search.change[deciding_tier(search)] < 0


@inline
def _close_gaps(shop: ShopTables, state: PlacerState, search: SearchState, in_time_order: Ints) -> None:
    """Times every job as early as its place allows, unless that breaks a rule."""
    retiming = search.retiming
    if shop.has_resources:
        _begin(search)
        take_up(shop, state, retiming, in_time_order)
    _begin(search)
    for job in in_time_order:
        enqueue(retiming, job, MAY_LOSE)
    for _ in range(_MOST_TIMINGS * len(state.slots)):
        if not _time_next(shop, state, search):
            break
        if retiming.progress[0].queued == 0:
            keep_change(state, retiming)
            return
    undo_change(state, retiming)


@inline
def _begin(search: SearchState) -> None:
    begin_change(search.retiming)
    search.counts[0].old_amounts = 0
    for tier in range(len(search.change)):
        search.change[tier] = 0.0


@inline
def _undo(state: PlacerState, search: SearchState) -> None:
    undo_change(state, search.retiming)
    for place in range(search.counts[0].old_amounts):
        book(search.goal, search.tally, search.old_amounts[place].term, search.old_amounts[place].amount)


@inline
def _is_good_enough(shop: ShopTables, state: PlacerState, search: SearchState, spell: Spell, allowed: float) -> bool:
    """Times the queued jobs, and returns whether the move should be kept. The warm tier may lose `allowed`.

    The timing stops early, with False, once the move is unlikely to turn out well.
    """
    progress = search.retiming.progress[0]
    queue = search.retiming.queue
    unsettled = search.tally.figures[UNSETTLED]
    for place in range(progress.queued):
        rows = search.goal.of_job[queue[place].item]
        _charge(shop, state, search, rows.first_on_place, rows.end)
    if search.tally.figures[UNSETTLED] > max(spell.most_unsettled, unsettled):
        return False
    for timed in range(_MOST_TIMINGS * len(state.slots) + 1):
        tier = deciding_tier(search)
        excess = search.change[tier] - allowed if tier == WARM else search.change[tier]
        if progress.queued == 0:
            return excess <= 0
        if excess > 0 and (progress.may_gain == 0 or (tier == WARM and excess > spell.hopeless)):
            return False
        if timed > spell.patience and search.change[tier] >= 0:
            return False
        if not _time_next(shop, state, search):
            return False
    return False


@helper
def _time_next(shop: ShopTables, state: PlacerState, search: SearchState) -> bool:
    """Times and charges the first job of the queue with its load. Returns False if that breaks a rule."""
    search.counts[0].effort += 1
    load = next_load(shop, state, search.retiming)
    if not retime(shop, state, search.retiming, load):
        return False
    member = load.first
    while member != state.slots[load.last].after:
        rows = search.goal.of_job[member]
        _charge(shop, state, search, rows.first, rows.first_on_place)
        member = state.slots[member].after
    return True


@inline
def _charge(shop: ShopTables, state: PlacerState, search: SearchState, first: int, end: int) -> None:
    """Updates the amounts of the terms from row `first` up to `end`, and adds their cost to `search.change`."""
    counts = search.counts[0]
    for row in range(first, end):
        term = search.goal.terms[row]
        amount = amount_of(shop, state.slots, term)
        if amount == search.tally.amounts[row]:
            continue
        if search.logged_in[row] != search.retiming.progress[0].change:
            search.logged_in[row] = search.retiming.progress[0].change
            search.old_amounts[counts.old_amounts].term = row
            search.old_amounts[counts.old_amounts].amount = search.tally.amounts[row]
            counts.old_amounts += 1
        added = book(search.goal, search.tally, row, amount)
        search.change[search.tiers[term.figure]] += added * search.prices[term.figure]
