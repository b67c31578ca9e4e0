"""The previous schedule, with only those jobs moved that cannot stay."""

from functools import partial
from itertools import count
from typing import NamedTuple

import numpy as np

from engine.base.clock import FAR, NEVER
from engine.kernels.arrays import Flags, Ints, filled, least_by, openings, ranks_by
from engine.search.algorithm import Aim
from engine.search.anneal.pricing import Steadiness
from engine.search.repair import far_enough_back, lateness_aim
from engine.shop.model import Shop
from engine.shop.placer import EVERY_GAP, NO_GAP, Placer
from engine.shop.reading import Part, PreviousPlaces
from engine.shop.rules.blocks import blocks_of
from engine.shop.schedule import ANY, Schedule, Sequence

_MOST_ROUNDS = 8
_FIRM, _HURRIED, _KEPT, _NEW = range(4)  # The order in which jobs get their places.


class Kept(NamedTuple):
    """The jobs whose previous place still counts."""

    shop: Shop
    previous: PreviousPlaces
    jobs: Flags
    hurried_to: Ints  # The latest start of a job that would come too late for a later frozen job. Otherwise NEVER.

    def sequence(self, other: Schedule, rank: Ints) -> Sequence:
        """A sequence with these ranks, in which the kept jobs have their previous modes and units.

        A new job of a block has its mode and its unit from the `other` schedule. A new job with later choices has its
        mode from there too, because the placer would take any choice that ends sooner. The placer chooses for all other
        new jobs.
        """
        mode = np.where(self.jobs, self.previous.mode, other.mode)
        unit = np.where(self.jobs, self.previous.unit, other.unit)
        in_block = blocks_of(self.shop, other._replace(mode=mode, unit=unit)).in_block
        has_later_choices = np.logical_or.reduceat(~self.shop.is_first_choice, self.shop.modes.own)
        is_chosen = self.jobs | in_block
        mode = np.where(is_chosen | has_later_choices, mode, ANY)
        return Sequence(rank, mode, np.where(is_chosen, unit, ANY), in_block, interleaves=True)

    def held(self, other: Schedule, freeze_until: int) -> Schedule:
        """A schedule in which no kept job starts before it did, and the new jobs go into the gaps.

        The jobs within the freeze keep their order, and slide if one of them must. `other` is any schedule of the shop,
        from which the new jobs may take their modes.
        """
        since, time = self._times(other)
        is_firm = self.jobs & (self.previous.start < freeze_until)
        rank = ranks_by(self._tiers(is_firm), time)
        placer = Placer.forward(self.shop, since)
        for round_number in count():
            if not is_firm.any():
                break
            queued = placer.place(self.sequence(other, rank), NO_GAP)
            leaves = is_firm & ~self.previous.in_freeze(self.shop, queued, freeze_until)
            if not leaves.any():
                break
            if round_number < _MOST_ROUNDS:  # A job may be held back only because it queues behind the first to leave.
                is_first = self.previous.start == self.previous.start[leaves].min()
                leaves &= is_first | (placer.no_waiting.start >= freeze_until)
            is_firm &= ~leaves
            rank = ranks_by(self._tiers(is_firm), time)
        if is_firm.any():
            since = np.where(is_firm, queued.start, since)
        return Placer.forward(self.shop, since).place(self.sequence(other, rank), EVERY_GAP)

    def apart(self, other: Schedule) -> Schedule:
        """A schedule in which no kept job starts before it did.

        A job that must slip goes round all jobs that need not.
        """
        since, time = self._times(other)
        was = self.previous.start
        placer = Placer.forward(self.shop, since)
        is_firm = self.jobs.copy()
        for _ in range(_MOST_ROUNDS):
            held = placer.place(self.sequence(other, ranks_by(self._tiers(is_firm), time)), EVERY_GAP)
            slipped = np.flatnonzero(is_firm & (held.start != was))
            if not len(slipped):
                break
            _, line = np.unique(self.shop.lines(held.mode, held.unit)[slipped], return_inverse=True)
            is_first = was[slipped] == least_by(len(slipped), line, was[slipped], NEVER)[line]
            must_slip = (placer.no_waiting.start != was)[slipped]
            is_firm[slipped[is_first | must_slip]] = False
        return held

    def _times(self, other: Schedule) -> tuple[Ints, Ints]:
        """Returns the time from which each job may start, and the time by which each job is ranked."""
        shop = self.shop
        since = np.where(self.jobs, self.previous.start, far_enough_back(shop, other))
        time = np.where(self.jobs, self.previous.start, shop.latest_finishes(shop.dues.aim))
        return since, np.where(self.hurried_to < NEVER, self.hurried_to, time)

    def _tiers(self, is_firm: Flags) -> Ints:
        """For each job, _FIRM, _HURRIED, _KEPT or _NEW. The jobs of a lower tier get their places first."""
        return np.select([is_firm, self.hurried_to < NEVER, self.jobs], [_FIRM, _HURRIED, _KEPT], _NEW)

    def backward(self, early: Schedule, dues: Ints | None = None) -> Placer:
        """A backward placer in which a kept job goes no later than it was, unless it is later in the schedule `early`.

        A new job goes as late as it can. `dues` are dates that `early` meets. By default they are the earliest such
        dates.
        """
        until = np.where(self.jobs, np.maximum(early.finish, self.previous.finish), NEVER)
        return Placer.backward(self.shop, self.shop.attained(early) if dues is None else dues, until)

    def in_previous_places(self, early: Schedule, dues: Ints | None = None) -> Schedule:
        """Moves the kept jobs of `early` back toward their previous times, as far as `dues` allow.

        Each unit keeps its order, where the rules allow that.
        """
        if not (early.finish < self.previous.finish)[self.jobs].any():
            return early
        backward = self.backward(early, dues)
        sequence = blocks_of(self.shop, early)._replace(rank=-early.finish, mode=early.mode, unit=early.unit)
        late = backward.place(sequence, NO_GAP)
        if backward.faults(late).any() or (late.start < early.start).any():
            return backward.justify(early)
        return late

    def with_new_jobs_late(self, early: Schedule) -> Schedule:
        """The jobs that are not kept go as late as their dates allow. A schedule with faults stays as it is."""
        if (self.jobs | self.shop.is_frozen).all() or Placer.forward(self.shop).faults(early).any():
            return early
        return self.backward(early).justify(early, among=~self.jobs)

    def steadiness(self, price: float, most_unsettled: int) -> Steadiness:
        """What a search charges for change.

        `price` is the lateness that unsettling a job must save, in mean durations.
        """
        return Steadiness(self.jobs, self.followed(), price * self.shop.mean_duration, most_unsettled)

    def count_unsettled(self, schedule: Schedule) -> int:
        """How many kept jobs follow another job on their unit in this schedule than they did in the previous plan."""
        follows = _followed(self.shop, schedule.mode, schedule.unit, schedule.start)
        return int(np.count_nonzero(self.jobs & (follows != self.followed())))

    def followed(self) -> Ints:
        """For each job, the job before it on its unit in the previous plan, or -1. Jobs that are gone do not count."""
        return _followed(self.shop, self.previous.mode, self.previous.unit, self.previous.start)


class Held(NamedTuple):
    """The previous schedule, with only those jobs moved that cannot stay."""

    aim: Aim
    kept: Kept
    schedule: Schedule


def hold(part: Part, when_late: str, freeze_until: int, *, from_now: bool = False) -> Held:
    """Makes the held schedule of a part, with its aim and its kept jobs.

    The jobs within the freeze are frozen where they have slid to, in a variant of the shop.

    The part's present schedule, from the backward pass, shows how early the jobs may have to start. If that pass was
    not made, give `from_now`.
    """
    assert part.previous is not None
    kept = kept_jobs(part.shop, part.previous, freeze_until)
    schedule = kept.held(part.present, freeze_until)
    staying = np.flatnonzero(part.previous.in_freeze(part.shop, schedule, freeze_until))
    if len(staying):
        schedule = kept.with_new_jobs_late(schedule)  # Or else new jobs in the gaps of the freeze would be frozen too.
        shop, renumber = part.shop.with_frozen(staying, schedule)
        previous = part.previous._replace(mode=np.where(part.previous.mode < 0, -1, renumber(part.previous.mode)))
        kept = Kept(shop, previous, kept.jobs & ~shop.is_frozen, kept.hurried_to)
        schedule = schedule._replace(mode=renumber(schedule.mode))
    earlier = min(schedule, part.present, key=partial(far_enough_back, kept.shop))
    if from_now:
        earlier = reaching_to_now(kept.shop, earlier)
    return Held(lateness_aim(kept.shop, earlier, when_late), kept, schedule)


def reaching_to_now(shop: Shop, schedule: Schedule) -> Schedule:
    """The schedule with no start later than now, if the plant has a now. It is only of use to `far_enough_back`."""
    return schedule._replace(start=np.minimum(schedule.start, shop.floor.now)) if shop.floor.now > -NEVER else schedule


def kept_jobs(shop: Shop, previous: PreviousPlaces, freeze_until: int) -> Kept:
    """Finds the jobs whose previous place still counts.

    A new or changed due date frees the jobs that it wants elsewhere, unless they are within the freeze. A job that is
    newly frozen, as by a pin, frees the jobs that would come too late for it.
    """
    is_sooner = (shop.due_by_job(shop.dues.aim) < previous.due)[shop.dues.job]
    is_later = previous.is_due_later(shop)
    is_too_late = previous.finish > shop.latest_finishes(np.where(is_sooner, shop.dues.aim, FAR))
    is_freed = is_too_late | np.append(is_later, False)[shop.first_due_served(shop.dues.aim)]
    hurried_to = _hurried_to(shop, previous)
    is_kept = (previous.mode >= 0) & (~is_freed | (previous.start < freeze_until))
    return Kept(shop, previous, is_kept & ~shop.is_frozen & (hurried_to == NEVER), hurried_to)


def _hurried_to(shop: Shop, previous: PreviousPlaces) -> Ints:
    """The latest start of each job that leads to a frozen job, and is new or would come too late. Otherwise NEVER."""
    feeds_frozen = (shop.links.most_ahead(shop.is_frozen.astype(np.int64)) > 0) & ~shop.is_frozen
    if not feeds_frozen.any():
        return filled(shop.size, NEVER)
    latest = Placer.backward(shop, filled(len(shop.dues.job), FAR)).no_waiting
    is_too_late = (previous.mode < 0) | (previous.finish > latest.finish)
    return np.where(feeds_frozen & is_too_late, latest.start, NEVER)


def behind_the_freeze(part: Part, freeze_until: int) -> tuple[Shop, Schedule]:
    """Returns a variant of the shop in which the jobs within the freeze are frozen, and the present schedule there."""
    if not part.previous:
        return part.shop, part.present
    staying = np.flatnonzero(part.previous.in_freeze(part.shop, part.present, freeze_until))
    shop, renumber = part.shop.with_frozen(staying, part.present)
    return shop, part.present._replace(mode=renumber(part.present.mode))


def _followed(shop: Shop, mode: Ints, unit: Ints, start: Ints) -> Ints:
    """For each job, the job just before it on its unit, or -1."""
    jobs = np.flatnonzero(unit >= 0)
    line = shop.lines(mode, unit)
    follows = filled(shop.size, -1)
    jobs = jobs[np.lexsort((start[jobs], line[jobs]))]
    follows[jobs] = np.where(openings(line[jobs]), -1, np.roll(jobs, 1))
    return follows
