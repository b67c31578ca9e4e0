"""The move that gives a new order to the jobs that wait together at a unit with changeovers."""

from engine.base.clock import FAR, MILLION
from engine.kernels.chance import draw
from engine.kernels.jit import helper, inline
from engine.search.anneal.dragging import rerank, some_places_on
from engine.search.anneal.lineup import PLACES, LineupTerms, descend, shake
from engine.search.anneal.state import MINOR, SearchState, Spell
from engine.search.goal.terms import CHANGEOVER, LATE_BEGIN, LATE_END, TIES, Term
from engine.shop.rules.calendars import worked
from engine.shop.rules.changeovers import changeover
from engine.shop.rules.links import ready_in_mode
from engine.shop.tables import PlacerState, ShopTables

_FEWEST_JOBS = 5  # The other moves order so few jobs well enough.
_STEPS_PER_EFFORT = 40  # So many steps in the lineup take as long as timing a job.
_MOST_PRICE = 1_000.0  # The lineup's price for a figure that may not grow.
_LEAST_GAIN = 1e-6  # The least gain that a swap must have, in typical terms.


@helper
def reorder_queue(shop: ShopTables, state: PlacerState, search: SearchState, spell: Spell, job: int, most: int) -> bool:
    """Gives a new order to up to `most` jobs that wait together near this job. Returns False if that fails.

    The lineup knows few rules, so the caller times and judges the new order like any other move.
    """
    slots = state.slots
    lineup = search.lineup
    if slots[job].unit < 0 or not shop.resources[shop.modes[slots[job].mode].resource].has_changeovers:
        return False
    places_back = draw(search.random, 2 * most)
    first = some_places_on(slots, job, places_back, False)
    jobs = _line_up(shop, state, search, first, most)
    if jobs < _FEWEST_JOBS:
        return False
    price = _weigh_waiters(shop, state, search, spell, jobs)
    mean_changeover = _look_up_changeovers(shop, state, search, jobs)
    terms = LineupTerms(jobs, mean_changeover, price, _LEAST_GAIN * spell.unit)
    shake(lineup, jobs, search.random)
    steps = descend(lineup, terms, draw(search.random, jobs))
    search.counts[0].effort += jobs + (steps + jobs * jobs) // _STEPS_PER_EFFORT
    for place in range(1, jobs + 1):
        number = lineup.places[place].waiter
        if number != place and not rerank(shop, state, search, lineup.waiters[number].job, lineup.waiters[place].rank):
            return False
    return search.retiming.progress[0].old_places > 0


@inline
def _line_up(shop: ShopTables, state: PlacerState, search: SearchState, first: int, most: int) -> int:
    """Lists as waiters up to `most` jobs from `first` on that are all ready when `first` begins. Returns how many."""
    slots = state.slots
    waiters = search.lineup.waiters
    waiters[0].job = slots[first].before
    job = first
    jobs = 0
    while job >= 0 and jobs < most and not shop.jobs[job].is_frozen and not shop.modes[slots[job].mode].is_in_oven:
        if ready_in_mode(shop, slots, job, slots[job].mode) > slots[first].begin:
            break
        jobs += 1
        waiters[jobs].job = job
        waiters[jobs].rank = slots[job].begin + 1  # Two jobs of a unit may not have one rank, even for a moment.
        job = slots[job].after
    waiters[jobs + 1].job = job
    return jobs


@inline
def _weigh_waiters(shop: ShopTables, state: PlacerState, search: SearchState, spell: Spell, jobs: int) -> float:
    """Gives each waiter its work, its date and its weight. Returns the price of a changeover.

    A job with no date of its own is due when its first successor begins. The job behind the lineup should not move.
    """
    slots = state.slots
    lineup = search.lineup
    first = lineup.waiters[1].job
    calendar = shop.modes[slots[first].mode].calendar
    opening = changeover(shop, slots, slots[first].before, first)
    lineup.places[0].end = worked(shop.calendars, calendar, slots[first].begin) - opening
    changeover_price = 0.0
    for number in range(1, jobs + 1):
        waiter = lineup.waiters[number]
        waiter.work = shop.modes[slots[waiter.job].mode].work
        due = FAR
        weight = 0.0
        for row in range(search.goal.of_job[waiter.job].first, search.goal.of_job[waiter.job].end):
            term = search.goal.terms[row]
            price = _price_of(search, spell, term)
            if term.kind == CHANGEOVER:
                changeover_price = price
            elif term.kind in (LATE_END, LATE_BEGIN) and price > 0:
                latest_end = term.limit + waiter.work if term.kind == LATE_BEGIN else term.limit
                due = min(due, latest_end)
                weight += price
        if weight == 0:
            weight = spell.weight
            for row in range(shop.jobs[waiter.job].first_successor, shop.jobs[waiter.job].end_successor):
                due = min(due, slots[shop.successors[row].job].begin - shop.successors[row].lag)
        waiter.due = worked(shop.calendars, calendar, min(due, shop.jobs[waiter.job].deadline))
        lineup.weights[number] = weight
    behind = lineup.waiters[jobs + 1]
    behind.work = 0
    behind.due = worked(shop.calendars, calendar, slots[behind.job].begin if behind.job >= 0 else FAR)
    lineup.weights[jobs + 1] = spell.weight
    return changeover_price


@inline
def _price_of(search: SearchState, spell: Spell, term: Term) -> float:
    """What one tick of the term costs in the lineup. A term that only breaks ties costs nothing."""
    if search.tiers[term.figure] == MINOR or (term.figure == TIES and spell.aimed_figure != TIES):
        return 0.0
    return min(search.prices[term.figure], _MOST_PRICE) * term.weight / MILLION


@inline
def _look_up_changeovers(shop: ShopTables, state: PlacerState, search: SearchState, jobs: int) -> int:
    """Fills in the changeovers between all waiters, and puts each waiter in its first place.

    Returns the mean changeover time.
    """
    lineup = search.lineup
    total = 0
    for later in range(1, jobs + 2):
        lineup.places[later].waiter = later
        for earlier in range(jobs + 1):
            work = changeover(shop, state.slots, lineup.waiters[earlier].job, lineup.waiters[later].job)
            lineup.changeovers[earlier * PLACES + later] = work
            total += work
    return total // (jobs + 1) ** 2
