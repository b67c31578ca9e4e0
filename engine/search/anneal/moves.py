"""The changes that annealing tries. Between moves, each job's turn has its begin as its rank, and its present mode."""

from typing import NamedTuple

from engine.base.clock import NEVER
from engine.kernels.arrays import Ints
from engine.kernels.chance import draw
from engine.kernels.jit import helper, inline
from engine.kernels.records import Records
from engine.shop.tables import PlacerState, ShopTables, Slot

_WHOLE = 100  # With this many jobs, half of the moves place all later jobs again; with more, fewer do.
_KINDS = 8  # A move is one of these, by lot. The first few choose a mode, the next a turn, and the rest shift a route.
_MODE_KINDS, _TURN_KINDS, _TURN_KINDS_WITH_BLOCKS = 2, 7, 4
_UNMARKED, _FOLLOWS, _CHANGED = range(3)


class Mover(NamedTuple):
    random: Ints
    jobs: Ints  # The unfrozen ones, each before its successors.
    marks: Ints
    lifted: Ints  # The jobs to place again.


@helper
def mutate(shop: ShopTables, state: PlacerState, mover: Mover, blamed: int) -> int:
    """Changes some turns, lists the jobs to place again, and returns their count."""
    slots, turns, random, jobs = state.slots, state.turns, mover.random, mover.jobs
    has_blocks = len(state.blocks) > 0  # A block or a pause rule ties each job to far-off ones.
    is_local = not has_blocks and draw(random, len(jobs) + _WHOLE) < len(jobs)
    since = NEVER
    for _ in range(1 + draw(random, 2) * draw(random, 3)):
        job = jobs[draw(random, len(jobs))]
        if blamed >= 0 and not shop.jobs[blamed].is_frozen and draw(random, 3) == 0:
            job = _on_critical_path(shop, slots, random, blamed)
        other = _neighbour(slots, random, job)
        kind = draw(random, _KINDS)
        if other < 0 or (kind < _MODE_KINDS and _has_choice(shop, job)):
            _rechoose(shop, state, random, job)
        elif kind < (_TURN_KINDS_WITH_BLOCKS if has_blocks else _TURN_KINDS):
            turns[job].rank = turns[other].rank + (1 if turns[other].rank > turns[job].rank else -1)
        else:
            since = min(since, _shift_route(shop, state, mover.marks, job, other))
        since = min(since, turns[job].rank, slots[job].begin)
        mover.marks[job] = _CHANGED
        while is_local and other >= 0 and other != job:  # The jobs in between make way.
            mover.marks[other] = _UNMARKED if shop.jobs[other].is_frozen else _CHANGED
            if slots[other].begin == slots[job].begin:  # They share a load, so time cannot tell on which side it is.
                break
            other = slots[other].after if slots[other].begin < slots[job].begin else slots[other].before
    if not is_local:
        since = min(since, _hasten_predecessors(shop, state, jobs))
    return _list_lifted(shop, state, mover, -NEVER if has_blocks else NEVER if is_local else since)


@inline
def _list_lifted(shop: ShopTables, state: PlacerState, mover: Mover, since: int) -> int:
    """The marked jobs, those that begin from this time on, and all that follow from them."""
    count, frees_modes = 0, draw(mover.random, 4) == 0
    for job in mover.jobs:
        if mover.marks[job] != _UNMARKED or state.slots[job].begin >= since:
            if frees_modes and mover.marks[job] != _CHANGED and not state.turns[job].in_block:
                state.turns[job].mode = -1
            mover.lifted[count], mover.marks[job] = job, _UNMARKED
            count += 1
            for row in range(shop.jobs[job].first_successor, shop.jobs[job].end_successor):
                successor = shop.successors[row].job
                mover.marks[successor] = max(mover.marks[successor], _FOLLOWS)
    return count


@inline
def _has_choice(shop: ShopTables, job: int) -> bool:
    row = shop.jobs[job]
    return row.end_mode - row.first_mode > 1 or shop.modes[row.first_mode].may_join_block != 0


@inline
def _on_critical_path(shop: ShopTables, slots: Records[Slot], random: Ints, job: int) -> int:
    """A random one of the jobs that hold this job back, one through the other."""
    chosen, seen = job, 1
    while True:
        holder = slots[job].before
        until = slots[holder].end if holder >= 0 else -NEVER
        for row in range(shop.jobs[job].first_predecessor, shop.jobs[job].end_predecessor):
            link = shop.predecessors[row]
            if slots[link.job].end + link.lag >= until:
                holder, until = link.job, slots[link.job].end + link.lag
        if holder < 0 or until <= shop.jobs[job].release or shop.jobs[holder].is_frozen:
            return chosen
        job, seen = holder, seen + 1
        chosen = job if draw(random, seen) == 0 else chosen


@inline
def _neighbour(slots: Records[Slot], random: Ints, job: int) -> int:
    """A job a few places away on the same unit, mostly an earlier one. With none there, -1."""
    goes_back, other = draw(random, 3) != 0, job
    if (slots[job].before if goes_back else slots[job].after) < 0:
        goes_back = not goes_back
    for _ in range(1 + draw(random, 1 << draw(random, 6))):
        further = slots[other].before if goes_back else slots[other].after
        other = further if further >= 0 else other
    return other if other != job else -1


@inline
def _rechoose(shop: ShopTables, state: PlacerState, random: Ints, job: int) -> None:
    """Another mode or unit, in or out of a block where the mode allows both, and a somewhat different turn."""
    row, turn, slot = shop.jobs[job], state.turns[job], state.slots[job]
    turn.mode, turn.unit = row.first_mode + draw(random, row.end_mode - row.first_mode), -1
    mode = shop.modes[turn.mode]
    turn.in_block = 1 if mode.needs_block or (mode.may_join_block and draw(random, 2) == 0) else 0
    if turn.in_block:
        resource = shop.resources[mode.resource]
        turn.unit = resource.first_unit + draw(random, resource.end_unit - resource.first_unit)
    if draw(random, 2) == 0:
        turn.rank += (draw(random, 9) - 5) * (slot.end - slot.begin) // 2


@inline
def _shift_route(shop: ShopTables, state: PlacerState, marks: Ints, job: int, other: int) -> int:
    """Moves a job's whole route past another's: step for step where they share elements, else by the same time."""
    slots = state.slots
    shift = slots[other].begin - slots[job].begin
    nudge, least = 1 if shift > 0 else -1, NEVER
    for goes_on in (False, True):
        mine, theirs = job, other
        while mine >= 0:
            is_paired = theirs >= 0 and shop.modes[slots[theirs].mode].element == shop.modes[slots[mine].mode].element
            state.turns[mine].rank = (slots[theirs].begin if is_paired else slots[mine].begin + shift) + nudge
            least, marks[mine] = min(least, state.turns[mine].rank, slots[mine].begin), _CHANGED
            mine, theirs = _along_route(shop, mine, goes_on), _along_route(shop, theirs, goes_on) if theirs >= 0 else -1
    return least


@inline
def _along_route(shop: ShopTables, job: int, goes_on: bool) -> int:
    """The job's first successor, or else its first predecessor."""
    row = shop.jobs[job]
    if goes_on:
        return shop.successors[row.first_successor].job if row.first_successor < row.end_successor else -1
    return shop.predecessors[row.first_predecessor].job if row.first_predecessor < row.end_predecessor else -1


@inline
def _hasten_predecessors(shop: ShopTables, state: PlacerState, jobs: Ints) -> int:
    """Lets a job that was moved forward take its predecessors along. Returns the least rank that this gives."""
    turns, least = state.turns, NEVER
    for place in range(len(jobs) - 1, -1, -1):
        job = jobs[place]
        if turns[job].rank < state.slots[job].begin:
            least = min(least, turns[job].rank)
            for row in range(shop.jobs[job].first_predecessor, shop.jobs[job].end_predecessor):
                turn = turns[shop.predecessors[row].job]
                turn.rank = min(turn.rank, turns[job].rank)
    return least
