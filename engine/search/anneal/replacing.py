"""Trying moves one after another, and having the placer place all jobs again for each move.

That is slow, but the placer knows how to join jobs into runs, and can mend a schedule that misses a deadline.
"""

from typing import NamedTuple

from engine.base.clock import NEVER
from engine.kernels.arrays import Floats, Ints
from engine.kernels.chance import draw
from engine.kernels.jit import Kernel, inline
from engine.kernels.records import Records
from engine.search.anneal.dragging import some_places_on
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
from engine.search.anneal.state import WARM, Move, SearchState, Spell
from engine.search.goal.terms import UNSETTLED, measure
from engine.shop.placer import NEAR_GAPS
from engine.shop.placing.serial import IN_TURN, place_by_rank, place_tethered
from engine.shop.placing.timeline import restore, stash
from engine.shop.retiming.places import begin_change, undo_change
from engine.shop.rules.tethers import rebook_stays
from engine.shop.tables import PlacerState, ShopTables, Slot, Turn

EFFORT_OF_PLACING = 3  # Placing one job takes about as long as timing this many jobs.
_FREES_MODES = 4  # One move in so many lets the placer choose the modes of the jobs that the move leaves alone.
_MOVES_A_CONVOY = 2  # With tethers, one move in so many moves a whole convoy.
_MOVES_IN_TIME = 3  # With tethers and resources, one of the other moves in so many takes no notice of the machines.
_INTERLEAVES = 4  # With tethers, one move in so many keeps the order of all jobs. The others are placed in convoys.
_EXCHANGES_CONVOYS = 3  # One move of a convoy in so many also moves the passed convoy the opposite way.


class Replacing(NamedTuple):
    """The working space of `anneal_by_placing`."""

    jobs: Ints  # The unfrozen jobs, each before its successors.
    old_slots: Records[Slot]  # The slots before the move, in the order of `jobs`.
    in_block: Ints  # For each job, 1 if it is in a block in the present schedule.
    figures: Floats  # The figures of the present schedule.


@Kernel
def anneal_by_placing(shop: ShopTables, state: PlacerState, search: SearchState, spell: Spell, room: Replacing) -> None:
    """Tries moves on the placer's schedule for one spell, and keeps the best schedule in `search`."""
    counts = search.counts[0]
    last_effort = counts.effort + spell.effort
    measure(shop, state.slots, search.goal, search.tally)
    is_kept = True
    while True:
        if is_kept:
            _take_as_present(state, search, room)
            list_critical(shop, state, search, spell)
            if keep_if_best(state, search, spell):
                return
        if counts.effort >= last_effort:
            return
        drawn = draw_move(search)
        if shop.has_tethers and draw(search.random, _MOVES_A_CONVOY) == 0:
            is_kept = _move_convoy(shop, state, search, room, drawn.reach)
        elif shop.has_tethers and shop.has_resources and draw(search.random, _MOVES_IN_TIME) == 0:
            is_kept = _move_in_time(shop, state, search, room, drawn.reach)
        else:
            is_kept = _set_turns(shop, state, search, spell, room, drawn)
        effort = EFFORT_OF_PLACING * len(room.jobs) if is_kept else 1
        counts.effort += effort
        drawn.effort += effort
        drawn.tries += 1
        if is_kept:
            stash(shop, state, room.jobs, len(room.jobs), room.old_slots)
            if shop.has_tethers:
                counts.effort += _place_with_tethers(shop, state, search, room)
            else:
                place_by_rank(shop, state, room.jobs, len(room.jobs), NEVER)
            is_kept = _are_all_placed(state, room) and _is_good_enough(shop, state, search, spell, room)
            if is_kept:
                drawn.gain += gain_of(search, spell)
            else:
                restore(shop, state, room.jobs, len(room.jobs), room.old_slots)
                rebook_stays(shop, state)


@inline
def _place_with_tethers(shop: ShopTables, state: PlacerState, search: SearchState, room: Replacing) -> int:
    """Places all jobs by their turns. Returns the effort of the further tries, beyond placing each job once."""
    ledger = state.ledger[0]
    rebook_stays(shop, state)
    ledger.interleaves = 1 if draw(search.random, _INTERLEAVES) == 0 else 0
    ledger.placings = 0
    is_in_turn = ledger.interleaves and draw(search.random, 2) == 0
    # A job of a convoy may be placed many times, so looking at every gap would take too long.
    place_tethered(shop, state, room.jobs, len(room.jobs), IN_TURN if is_in_turn else NEAR_GAPS)
    return EFFORT_OF_PLACING * max(ledger.placings - len(room.jobs), 0)


@inline
def _move_convoy(shop: ShopTables, state: PlacerState, search: SearchState, room: Replacing, reach: int) -> bool:
    """Writes turns in which a convoy passes another convoy up to `reach` places away, or changes places with it.

    Returns False, and writes nothing, if the two jobs that are drawn belong to one convoy.
    """
    slots = state.slots
    job = job_to_move(shop, search)
    places = 1 + draw(search.random, reach)
    is_later = draw(search.random, 2) == 0
    other = some_places_on(slots, job, places, is_later)
    moved = shop.convoys.of_job[job]
    passed = shop.convoys.of_job[other]
    if moved == passed:
        return False
    distance = _first_begin(shop, slots, passed) - _first_begin(shop, slots, moved)
    exchanges = draw(search.random, _EXCHANGES_CONVOYS) == 0
    frees_modes = draw(search.random, 2) == 0
    for each in room.jobs:
        convoy = shop.convoys.of_job[each]
        turn = state.turns[each]
        _set_turn(turn, slots[each], room.in_block[each], frees_modes or convoy == moved)
        if convoy == moved:
            turn.rank += distance + (1 if distance > 0 else -1)
        elif convoy == passed and exchanges:
            turn.rank -= distance
    return True


@inline
def _move_in_time(shop: ShopTables, state: PlacerState, search: SearchState, room: Replacing, reach: int) -> bool:
    """Writes turns in which a job or its convoy goes sooner or later, and so passes others in a tank or at a person.

    Returns False if the distance that is drawn is 0.
    """
    job = job_to_move(shop, search)
    slot = state.slots[job]
    lengths = draw(search.random, 4 * reach + 1) - 2 * reach  # Up to twice the reach, in either direction.
    distance = (slot.end - slot.begin) * lengths
    takes_convoy = draw(search.random, 2) == 0
    for each in room.jobs:
        is_moved = each == job or (takes_convoy and shop.convoys.of_job[each] == shop.convoys.of_job[job])
        _set_turn(state.turns[each], state.slots[each], room.in_block[each], is_moved)
        if is_moved:
            state.turns[each].rank += distance
    return distance != 0


@inline
def _first_begin(shop: ShopTables, slots: Records[Slot], convoy: int) -> int:
    first = NEVER
    for row in range(shop.convoys.rows[convoy].first_member, shop.convoys.rows[convoy].end_member):
        first = min(first, slots[shop.convoys.members[row]].begin)
    return first


@inline
def _take_as_present(state: PlacerState, search: SearchState, room: Replacing) -> None:
    """Notes the blocks and the figures of the placer's schedule, from which the next move starts."""
    for job in room.jobs:
        room.in_block[job] = state.turns[job].in_block
    for figure in range(len(room.figures)):
        room.figures[figure] = search.tally.figures[figure]


@inline
def _set_turns(
    shop: ShopTables, state: PlacerState, search: SearchState, spell: Spell, room: Replacing, drawn: Move
) -> bool:
    """Makes the drawn move and up to two more, writes the order that they give into the turns, and undoes the moves.

    Returns whether all the moves were possible. If not, the turns must not be placed.
    """
    begin_change(search.retiming)
    is_moved = True
    further_moves = draw(search.random, 2) * draw(search.random, 3)  # 0 in two cases of three, and otherwise 1 or 2.
    for _ in range(1 + further_moves):
        job = job_to_move(shop, search)
        is_moved = is_moved and move(shop, state, search, spell, job, drawn, NEVER)
        drawn = draw_move(search)
    frees_modes = draw(search.random, _FREES_MODES) == 0
    for job in room.jobs:
        is_own = search.retiming.standings[job].logged_in == search.retiming.progress[0].change
        mode = shop.modes[state.slots[job].mode]
        in_block = room.in_block[job] if not is_own else draw(search.random, 2)
        in_block = 1 if mode.needs_block or (mode.may_join_block and in_block and not shop.has_tethers) else 0
        _set_turn(state.turns[job], state.slots[job], in_block, frees_modes and not is_own)
        if not is_moved:
            break
    undo_change(state, search.retiming)
    return is_moved


@inline
def _set_turn(turn: Turn, slot: Slot, in_block: int, frees_mode: bool) -> None:
    """Writes a turn that puts a job where its slot is. With `frees_mode`, a job outside a block may change its mode."""
    turn.rank = slot.begin
    turn.in_block = in_block
    turn.mode = -1 if frees_mode and not in_block else slot.mode
    turn.unit = slot.unit if in_block else -1


@inline
def _are_all_placed(state: PlacerState, room: Replacing) -> bool:
    """Returns whether the placer has left no job pending, and clears the marks of the pending jobs.

    The placer leaves a job pending if the job waits for a block that waits for itself.
    """
    are_placed = True
    for job in room.jobs:
        are_placed &= not state.pending[job].is_pending
        state.pending[job].is_pending = 0
    return are_placed


@inline
def _is_good_enough(shop: ShopTables, state: PlacerState, search: SearchState, spell: Spell, room: Replacing) -> bool:
    """Measures the newly placed schedule, and returns whether it should take the place of the present schedule."""
    figures = search.tally.figures
    measure(shop, state.slots, search.goal, search.tally)
    for tier in range(len(search.change)):
        search.change[tier] = 0.0
    for figure in range(len(figures)):
        search.change[search.tiers[figure]] += (figures[figure] - room.figures[figure]) * search.prices[figure]
    if figures[UNSETTLED] > max(spell.most_unsettled, room.figures[UNSETTLED]):
        return False
    tier = deciding_tier(search)
    return search.change[tier] <= (allowed_loss(search, spell) if tier == WARM else 0.0)
