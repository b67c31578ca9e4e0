"""Lift some jobs, change a turn, place them again, and keep the result if it is good enough."""

from typing import NamedTuple

from engine.base.clock import NEVER
from engine.kernels.arrays import Floats
from engine.kernels.chance import draw
from engine.kernels.jit import Kernel, inline
from engine.kernels.records import Records
from engine.search.anneal.moves import Mover, mutate
from engine.search.goals import FAULTS, Goal, first_difference, measure
from engine.shop.placing.serial import place_by_rank
from engine.shop.placing.timeline import is_sound, restore, stash
from engine.shop.tables import PlacerState, ShopTables, Slot, Turn

_LOTS = 1024


class AnnealState(NamedTuple):
    mover: Mover
    saved: Records[Slot]  # Where the lifted jobs were.
    kept_turns: Records[Turn]  # Those of the present schedule.
    best_slots: Records[Slot]
    present: Floats  # The figures of the present schedule, of the one that is tried, and of the best.
    tried: Floats
    best: Floats


class Spell(NamedTuple):
    steps: int
    heat: float  # A loss of up to this much is accepted, at random.
    enough: float  # It stops once the best schedule's figures, ties aside, add up to this.


@Kernel
def anneal(shop: ShopTables, state: PlacerState, goal: Goal, search: AnnealState, spell: Spell) -> None:
    slots, lifted, present, tried = state.slots, search.mover.lifted, search.present, search.tried
    blamed = measure(shop, slots, goal, present)
    for _ in range(spell.steps):
        count = mutate(shop, state, search.mover, blamed)
        stash(shop, state, lifted, count, search.saved)
        place_by_rank(shop, state, lifted, count, NEVER)
        is_kept = False
        if _is_whole(shop, state, search, count):
            culprit = measure(shop, slots, goal, tried)
            figure = first_difference(tried, present)
            scale = 1.0 if figure < goal.figures - 1 else 1.0 + len(slots)
            chance = draw(search.mover.random, _LOTS) / _LOTS
            allowed = spell.heat * scale * chance * chance * chance
            is_kept = figure == goal.figures or tried[figure] - present[figure] <= allowed
            is_kept &= tried[FAULTS] == 0 or present[FAULTS] > 0
            blamed = culprit if is_kept else blamed
        if not is_kept:
            restore(shop, state, lifted, count, search.saved)
        for place in range(count):
            job = lifted[place]
            if is_kept:
                state.turns[job].rank, state.turns[job].mode = slots[job].begin, slots[job].mode
                search.kept_turns[job] = state.turns[job]
            else:
                state.turns[job] = search.kept_turns[job]
        if is_kept and _keep(state, search) <= spell.enough and search.best[FAULTS] == 0:
            return


@inline
def _is_whole(shop: ShopTables, state: PlacerState, search: AnnealState, count: int) -> bool:
    """Whether all lifted jobs found a place, and those that they left behind can do without them."""
    is_whole = True
    for place in range(count):
        pending = state.pending[search.mover.lifted[place]]
        is_whole &= not pending.is_pending
        pending.is_pending = 0
    for place in range(count if is_whole else 0):
        for neighbour in (search.saved[place].before, search.saved[place].after):
            is_whole &= not shop.neighbours_matter or is_sound(shop, state, neighbour)
    return is_whole


@inline
def _keep(state: PlacerState, search: AnnealState) -> float:
    """Makes the tried schedule the present one. Returns the sum of the best one's figures, ties aside."""
    tried, best = search.tried, search.best
    figure, total = first_difference(tried, best), 0.0
    is_best = figure < len(best) and tried[figure] < best[figure]
    for figure in range(len(best)):
        search.present[figure] = tried[figure]
        best[figure] = tried[figure] if is_best else best[figure]
        total += best[figure] if figure < len(best) - 1 else 0.0
    for job in range(len(state.slots) if is_best else 0):
        search.best_slots[job] = state.slots[job]
    return total
