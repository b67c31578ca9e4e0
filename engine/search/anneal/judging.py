"""What both ways of timing share: which job to move, what loss to accept, and keeping the best schedule."""

from engine.base.clock import NEVER
from engine.kernels.chance import draw
from engine.kernels.jit import helper, inline
from engine.search.anneal.state import MINOR, STRICT, WARM, Move, SearchState, Spell
from engine.search.goal.terms import CHANGEOVER, FAULTS, TIES, is_better
from engine.shop.tables import PlacerState, ShopTables

_LOTS = 1024
_MOST_GAIN = 20.0  # The most gain that one move is credited with, in typical terms.
_ANYWHERE = 5  # One move in so many takes any job, to make room. The other moves take a critical job.


@inline
def job_to_move(shop: ShopTables, search: SearchState) -> int:
    critical = search.counts[0].critical
    if critical == 0 or draw(search.random, _ANYWHERE) == 0:
        return draw(search.random, len(shop.jobs))
    return search.critical[draw(search.random, critical)]


@inline
def draw_move(search: SearchState) -> Move:
    return search.menu.moves[search.menu.lots[draw(search.random, len(search.menu.lots))]]


@inline
def allowed_loss(search: SearchState, spell: Spell) -> float:
    """Draws the loss that the next move may have in the warm tier: up to the heat, but mostly much less."""
    chance = draw(search.random, _LOTS) / _LOTS
    return spell.heat * chance * chance * chance


@inline
def deciding_tier(search: SearchState) -> int:
    """The most important tier that the move has changed, or MINOR if the move has changed none."""
    if search.change[STRICT] != 0:
        return STRICT
    if search.change[WARM] != 0:
        return WARM
    return MINOR


@inline
def gain_of(search: SearchState, spell: Spell) -> int:
    """The gain that a kept move adds to its `Move`. It is capped, so that one lucky move cannot outshine all others."""
    gain = max(-search.change[WARM], 0.0)
    in_typical_terms = gain / max(spell.unit, spell.heat)
    return int(_LOTS * min(in_typical_terms, _MOST_GAIN))


@inline
def keep_if_best(state: PlacerState, search: SearchState, spell: Spell) -> bool:
    """Saves the placer's schedule if it is the best so far. Returns whether the best schedule is good enough.

    The caller must have filled in the tally with `measure`.
    """
    best = search.best_figures
    if is_better(search.goal, search.tally.figures, best):
        for figure in range(len(best)):
            best[figure] = search.tally.figures[figure]
        for job in range(len(state.slots)):
            search.best_slots[job] = state.slots[job]
    return best[FAULTS] == 0 and best[spell.aimed_figure] <= spell.enough


@helper
def list_critical(shop: ShopTables, state: PlacerState, search: SearchState, spell: Spell) -> None:
    """Fills `search.critical` with the jobs that are most worth moving.

    These are the jobs whose place has a cost, the jobs whose time has a cost, and the chain of jobs that holds each of
    the latter back.
    """
    counts = search.counts[0]
    counts.listing += 1
    counts.critical = 0
    for row in range(len(search.goal.terms)):
        term = search.goal.terms[row]
        is_aside = term.figure != spell.aimed_figure and (term.kind >= CHANGEOVER or term.figure == TIES)
        if search.tally.amounts[row] == 0 or search.prices[term.figure] == 0 or is_aside:
            continue
        job = term.job
        while job >= 0 and search.listed_in[job] != counts.listing and not shop.jobs[job].is_frozen:
            search.listed_in[job] = counts.listing
            search.critical[counts.critical] = job
            counts.critical += 1
            job = _holder(shop, state, search, job) if term.kind < CHANGEOVER else -1


@inline
def _holder(shop: ShopTables, state: PlacerState, search: SearchState, job: int) -> int:
    """The job that holds this job back, or -1 if only its release does."""
    if search.retiming.standings[job].blocker >= 0:
        return search.retiming.standings[job].blocker
    slots = state.slots
    holder = slots[job].before
    until = slots[holder].end if holder >= 0 else -NEVER
    for number in range(shop.jobs[job].first_predecessor, shop.jobs[job].end_predecessor):
        link = shop.predecessors[number]
        if slots[link.job].end + link.lag > until:
            holder = link.job
            until = slots[link.job].end + link.lag
    return holder if until > shop.jobs[job].release else -1
