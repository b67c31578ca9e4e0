"""Planning one part again from its previous schedule, with as little change as the news requires.

Jobs first stay where they were, and new ones go into the gaps. If that makes a product later than it was, each unit
keeps only its order, and a search changes a few places in it. At the end each job goes back as near to its previous
time as its dates allow.
"""

from typing import NamedTuple

import numpy as np

from engine.backends.base import Columns
from engine.clock import FAR, NEVER
from engine.kernels.arrays import Flags, Ints, filled, least_by, openings, ranks_by
from engine.search.algorithm import Aim, search_with
from engine.search.dispatch.lateness import FORWARD_RULES, in_same_order
from engine.search.repair import far_enough_back, lateness_aim, quick_budget
from engine.search.resequence.cooling import RESEQUENCING, cool
from engine.search.resequence.resequencer import Steadiness
from engine.shop.model import Shop
from engine.shop.placer import EVERY_GAP, NO_GAP, Placer
from engine.shop.reading import Part, PreviousPlaces
from engine.shop.rows import rows_of
from engine.shop.rules.blocks import blocks_of
from engine.shop.schedule import ANY, Schedule, Sequence

_MOST_UNSETTLED = 0.045  # The share of the jobs that the search may leave following another job than before...
_LEAST_UNSETTLED = 12  # ...or this many, in a small shop.
_PRICE = 0.15  # The lateness that each of them must save, in mean durations.
_FREEZE_ROUNDS = 12
_FOR_STEADY_SEARCH, _FOR_FRESH_PLAN = 0.6, 0.15  # Of the iterations of a fresh solve.


class Replanned(NamedTuple):
    placed: Columns
    schedule: Schedule


def replan(part: Part, when_late: str, freeze_until: int) -> Replanned | None:
    """Returns nothing if no schedule was found that keeps to the previous one and obeys every rule."""
    assert part.previous is not None
    shop, present, previous = part.shop, part.present, part.previous
    is_kept = _kept(shop, previous, freeze_until)
    held = _held(shop, present, previous, is_kept, freeze_until)
    if len(staying := np.flatnonzero(previous.stay_in_freeze(shop, held, freeze_until))):
        shop, renumber = shop.with_frozen(staying, held)
        held, present = held._replace(mode=renumber(held.mode)), present._replace(mode=renumber(present.mode))
        previous, is_kept = (
            previous._replace(mode=np.where(previous.mode < 0, -1, renumber(previous.mode))),
            is_kept & ~shop.is_frozen,
        )
    aim, early = lateness_aim(shop, held, when_late), held
    promised = np.maximum(aim.dues, np.where(is_kept, previous.finish, -NEVER)[shop.dues.job])
    if aim.cost(held).faults or (held.finish[shop.dues.job] > promised).any():
        early = aim.best(held, _resequenced(aim, held, previous, is_kept))
    return None if aim.cost(early).faults else _near_previous(shop, early, previous, is_kept)


def fresh_schedule(aim: Aim, present: Schedule) -> Schedule:
    """Roughly what a solve with no previous schedule would find, in a fraction of its time."""
    budget = quick_budget(aim.shop, _FOR_FRESH_PLAN)
    return search_with([FORWARD_RULES, RESEQUENCING], aim, aim.shop.rules, in_same_order(aim, present), budget)


def _kept(shop: Shop, previous: PreviousPlaces, freeze_until: int) -> Flags:
    """The jobs whose previous place still counts: a new or changed due date frees those that it wants elsewhere."""
    own_due = shop.due_by_job(shop.dues.aim)
    is_changed = (own_due != previous.due) & (own_due < NEVER)
    latest_finish = -shop.tails(-np.where(is_changed & (own_due < previous.due), own_due, FAR))
    is_put_off = np.append((is_changed & (own_due > previous.due))[shop.dues.job], False)
    is_freed = (previous.finish > latest_finish) | is_put_off[shop.first_due_served(shop.dues.aim)]
    return (previous.mode >= 0) & (~is_freed | (previous.start < freeze_until)) & ~shop.is_frozen


def _held(shop: Shop, present: Schedule, previous: PreviousPlaces, is_kept: Flags, freeze_until: int) -> Schedule:
    """No kept job starts before it did, and new jobs take the gaps. A job that must slip yields to the freeze."""
    earliest = far_enough_back(shop, present)
    placer = Placer.forward(shop, np.where(is_kept, previous.start, earliest))
    sequence, in_freeze = _sequence(shop, present, previous, is_kept), is_kept & (previous.start < freeze_until)
    time = np.where(is_kept, previous.start, -shop.tails(-np.minimum(shop.due_by_job(shop.dues.aim), FAR)))
    tier = np.where(in_freeze, 0, np.where(is_kept, 1, 2))
    for _ in range(_FREEZE_ROUNDS):
        held = placer.place(sequence.ranked(ranks_by(tier, time)), EVERY_GAP)
        if not len(slipped := np.flatnonzero((tier == 0) & (held.start != previous.start))):
            break
        unit = (shop.floor.resource[shop.modes.element[held.mode]] * shop.size + held.unit)[slipped]
        _, which = np.unique(unit, return_inverse=True)
        is_first = previous.start[slipped] == least_by(len(slipped), which, previous.start[slipped], NEVER)[which]
        tier[slipped[is_first | (placer.no_waiting.start != previous.start)[slipped]]] = 1
    return held


def _sequence(shop: Shop, present: Schedule, previous: PreviousPlaces, is_kept: Flags) -> Sequence:
    """Kept jobs have their previous modes and units. A new job of a block has those of the fresh schedule."""
    mode, unit = np.where(is_kept, previous.mode, present.mode), np.where(is_kept, previous.unit, present.unit)
    in_block = blocks_of(shop, present._replace(mode=mode, unit=unit)).in_block
    is_chosen = is_kept | in_block
    return Sequence(filled(shop.size), np.where(is_chosen, mode, ANY), np.where(is_chosen, unit, ANY), in_block)


def _resequenced(aim: Aim, held: Schedule, previous: PreviousPlaces, is_kept: Flags) -> Schedule:
    """All as early as its order allows, with each new job in its turn by due date, and then a few changes of order."""
    shop = aim.shop
    just_in_time = -shop.tails(-np.minimum(shop.due_by_job(aim.dues), FAR)) - shop.least_duration
    rank = np.where(is_kept, previous.start, np.minimum(np.maximum(just_in_time, aim.earliest.start), held.start))
    pushed = aim.placer.place(_sequence(shop, held, previous, is_kept).ranked(rank), NO_GAP)
    if shop.rules not in RESEQUENCING.handles or aim.is_met(pushed):
        return pushed
    steadiness = Steadiness(
        is_steady=is_kept,
        follows=_followed(shop, previous),
        price=_PRICE * float(shop.least_duration.mean()),
        most_unsettled=max(int(_MOST_UNSETTLED * is_kept.sum()), _LEAST_UNSETTLED),
    )
    return cool(aim, pushed, quick_budget(shop, _FOR_STEADY_SEARCH), steadiness)


def _followed(shop: Shop, previous: PreviousPlaces) -> Ints:
    """The job that each had before it on its unit, of those that are still there, or -1."""
    jobs, follows = np.flatnonzero((previous.mode >= 0) & (previous.unit >= 0)), filled(shop.size, -1)
    resource, unit = shop.floor.resource[shop.modes.element[previous.mode[jobs]]], previous.unit[jobs]
    order = np.lexsort((previous.start[jobs], unit, resource))
    follows[jobs[order]] = np.where(openings(resource[order], unit[order]), -1, np.roll(jobs[order], 1))
    return follows


def _near_previous(shop: Shop, early: Schedule, previous: PreviousPlaces, is_kept: Flags) -> Replanned:
    """A kept job goes no later than it was, unless it must. A new one goes as late as it can."""
    dues = shop.attained(early)
    backward = Placer.backward(shop, dues, np.where(is_kept, np.maximum(early.finish, previous.finish), NEVER))
    late = early
    if (early.finish < previous.finish)[is_kept].any():
        sequence = blocks_of(shop, early)._replace(mode=early.mode, unit=early.unit)
        late = backward.place(sequence.ranked(-early.finish), NO_GAP)
        if backward.faults(late).any() or (late.start < early.start).any():
            late = backward.justify(early)
    late = backward.justify(late, among=~is_kept)
    return Replanned(rows_of(backward, dues), late)
