"""Work laid out for the shop kernels, forward or mirrored, with one plan on it."""

import copy
from functools import cached_property
from typing import Self

import numpy as np

from engine.kernels.jit import NEVER, Ints, filled
from engine.kernels.shop import layout
from engine.kernels.shop.dispatch import dispatch
from engine.kernels.shop.layout import Plan, Shop
from engine.kernels.shop.placing import seat_frozen
from engine.kernels.shop.serial import justify, serial
from engine.refusal import Refusal
from engine.shop.arrays import Flags, Numbering, offsets, openings, table
from engine.shop.seating import Seats
from engine.shop.work import Placement, Work

_MOST_ROUNDS = 12


class Board:
    """Forward, each job goes as early as it can after `since`. Mirrored, it goes as late as these `dues` allow."""

    def __init__(self, work: Work, *, dues: Ints | None = None, since: int = -NEVER) -> None:
        self.work, self.mirrored = work, dues is not None
        if dues is None:
            self.links = work.movable_links
            release, deadline = np.maximum(work.start_limit, since), work.finish_limit
            frozen_begin = work.fixed_at
        else:
            self.links = work.movable_links.turned
            release, deadline = -np.minimum(work.due_by_job(dues), work.finish_limit), -work.start_limit
            frozen_begin = -work.frozen_finish
        release = np.where(work.is_frozen, frozen_begin, release)
        self.shop = self._shop(release, np.where(work.is_frozen, NEVER, deadline))
        self.jobs = self.links.order[~work.is_frozen[self.links.order]]
        self._new_plan()

    def twin(self) -> Self:
        """Another board of the same shop, for another thread."""
        twin = copy.copy(self)
        twin._new_plan()
        return twin

    def dispatch(self, rank: Ints, seats: Seats, thrifty: bool = False) -> Placement:
        """Whenever a unit comes free, it takes the waiting job of least rank; if thrifty, of least changeover."""
        self._clear(rank, seats)
        pools = len(self.shop.pool)
        events, waiting = _rows(self.work.size + pools, 2), _rows(len(self.shop.option), 2)
        dispatch.on(self.work.size)(self.shop, self.plan, self.jobs, events, waiting, _rows(pools, 2), thrifty)
        return self.placement()

    def serial(self, rank: Ints, seats: Seats) -> Placement:
        """Places the jobs in order of rank, each in the first gap that it fits."""
        self._clear(rank, seats)
        serial.on(self.work.size)(self.shop, self.plan, self.jobs, self.heap)
        return self.placement()

    def justify(self, among: Flags | None = None) -> Placement:
        """Moves jobs and runs forward on the board until none can move. None goes back, so no deadline is lost."""
        jobs = self.jobs if among is None else self.jobs[among[self.jobs]]
        is_large = self.work.is_large[jobs]
        self._justify(jobs[is_large], hasty=True)
        self._justify(jobs[~is_large], hasty=False)
        return self.placement()

    def take(self, plan: Placement) -> None:
        """Puts a plan of the same work on this board."""
        self._lay(np.arange(self.work.size), plan)
        self.plan.at[:, layout.IS_ADRIFT] = plan.is_adrift
        self._wish(self.plan.at[:, layout.BEGIN], Seats.of(self.work, plan))

    def placement(self, at: Ints | None = None) -> Placement:
        """The plan on the board, or in a copy of its rows."""
        at = self.plan.at if at is None else at
        option, begin, end = (at[:, column].copy() for column in (layout.OPTION, layout.BEGIN, layout.END))
        unit = np.where(at[:, layout.UNIT] < 0, -1, at[:, layout.UNIT] - self._first_unit[option])
        times = (-end, -begin) if self.mirrored else (begin, end)
        return Placement(option, unit, *times, at[:, layout.IS_ADRIFT].copy())

    def begins(self, plan: Placement) -> Ints:
        """When the jobs of a plan begin in this board's time."""
        return -plan.finish if self.mirrored else plan.start

    def work_ahead(self, beyond: Ints) -> Ints:
        """The longest path from each job's end onward, given the work that follows each job beyond this board."""
        links = self.work.links.turned if self.mirrored else self.work.links
        return links.most_ahead(beyond, self.work.least_duration[links.target] + links.lag)

    def with_no_waiting(self) -> Placement:
        """The plan if every element were unlimited."""
        unlimited, anywhere = self.twin(), filled(self.work.size, -1)
        unlimited.shop = self.shop._replace(option=self.shop.option.copy())
        unlimited.shop.option[:, layout.POOL] = -1
        unlimited.frozen = self._unseated()
        return unlimited.dispatch(anywhere, Seats(anywhere, anywhere))

    @property
    def broken(self) -> Flags:
        """The jobs that miss a deadline, or the frozen jobs of their continuous element."""
        at = self.plan.at
        return (at[:, layout.END] > self.shop.job[:, layout.DEADLINE]) | (at[:, layout.IS_ADRIFT] > 0)

    @cached_property
    def frozen(self) -> Placement:
        """Where the frozen jobs are. Other jobs' rows mean nothing."""
        work, unseated = self.work, self._unseated()
        jobs = np.flatnonzero(work.is_frozen & work.is_shared[unseated.option])
        if not len(jobs):
            return unseated
        self._lay(jobs, unseated)
        jobs = jobs[np.lexsort((jobs, self.begins(unseated)[jobs]))]
        job, other = seat_frozen.on(len(jobs))(self.shop, self.plan, jobs)
        if job >= 0:
            pool, begin = self.shop.option[unseated.option[jobs], layout.POOL], self.begins(unseated)
            is_running = (begin[jobs] <= begin[job]) & (self.plan.at[jobs, layout.END] > begin[job])
            clashing = np.union1d(jobs[is_running & (pool == pool[jobs == job])], [other])
            clashing = clashing[np.argsort(work.fixed_at[clashing], kind="stable")]
            raise Refusal("clash", work.key[clashing], work.element[unseated.option[job]])
        return unseated._replace(unit=self.placement().unit)

    def _unseated(self) -> Placement:
        work = self.work
        return Placement(
            work.option_from[:-1], filled(work.size, -1), work.fixed_at, work.frozen_finish, filled(work.size)
        )

    def _justify(self, jobs: Ints, hasty: bool) -> None:
        """A run of an element with a min_idle moves only as a whole, so every other pass takes those as blocks."""
        saved, moved = _rows(len(jobs), self.plan.at.shape[1]), filled(len(jobs))
        for _ in range(0 if not len(jobs) else 1 if hasty else _MOST_ROUNDS):
            count = 0
            for with_pauses in (True, False) if self.shop.has_pauses else (False,):
                if len(self.plan.block):
                    self._wish(self.plan.at[:, layout.BEGIN], Seats.of(self.work, self.placement(), with_pauses))
                count += justify.on(len(jobs))(self.shop, self.plan, jobs, self.heap, saved, moved, hasty)
            if not count:
                break

    def _clear(self, rank: Ints, seats: Seats) -> None:
        self._lay(np.flatnonzero(self.work.is_frozen), self.frozen)
        self._wish(rank, seats)

    def _wish(self, rank: Ints, seats: Seats) -> None:
        wish = self.plan.wish
        wish[:, layout.RANK], wish[:, layout.WISHED_OPTION] = rank, seats.option
        wish[:, layout.WISHED_UNIT] = np.where(seats.unit < 0, -1, seats.unit + self._first_unit[seats.option])

    def _lay(self, jobs: Ints, plan: Placement) -> None:
        """Leaves only these jobs on the board."""
        at, units = self.plan.at, self.plan.unit
        at[:], units[:] = (0, 0, 0, -1, -1, -1, 0), (-1, -1, -NEVER)
        begin, end = (-plan.finish, -plan.start) if self.mirrored else (plan.start, plan.finish)
        at[jobs, layout.BEGIN], at[jobs, layout.END], at[jobs, layout.OPTION] = (
            begin[jobs],
            end[jobs],
            plan.option[jobs],
        )
        jobs = jobs[plan.unit[jobs] >= 0]
        unit = plan.unit[jobs] + self._first_unit[plan.option[jobs]]
        order = np.lexsort((begin[jobs], unit))
        jobs, unit = jobs[order], unit[order]
        opens = openings(unit)
        closes = np.roll(opens, -1)
        at[jobs, layout.UNIT] = unit
        at[jobs, layout.BEFORE] = np.where(opens, -1, np.roll(jobs, 1))
        at[jobs, layout.AFTER] = np.where(closes, -1, np.roll(jobs, -1))
        units[unit[opens], layout.HEAD] = jobs[opens]

    def _shop(self, release: Ints, deadline: Ints) -> Shop:
        work, floor, links, priors = self.work, self.work.floor, self.links, self.links.turned
        elements = Numbering(work.element)
        pools = Numbering(floor.equipment[elements.keys])
        element, pool_of = elements(work.element), pools(floor.equipment[elements.keys])
        pool = np.where(work.is_shared, pool_of[element], -1)
        queue = np.bincount(pool[work.is_shared], minlength=len(pools))
        units, has_setups = filled(len(pools)), filled(len(pools))
        units[pool_of] = np.minimum(floor.units[elements.keys], queue[pool_of])
        has_setups[pool_of[floor.has_setups[elements.keys]]] = 1
        unit_from = offsets(units)
        self._first_unit = unit_from[pool_of][element]

        rules = floor.rules(elements.keys, self.mirrored)
        min_idle = rules[:, layout.MIN_IDLE] * (np.bincount(element, work.is_shared) > 0)
        block_from = offsets(np.where(min_idle > 0, units[pool_of], 0))
        rules[:, layout.FIRST_BLOCK] = block_from[:-1]
        rules[element[work.is_frozen[work.option_job] & work.is_shared], layout.HAS_FROZEN] = 1
        self._blocks, self._units = int(block_from[-1]), int(unit_from[-1])
        stretches = [
            edge for first in (work.option_from, links.first, priors.first) for edge in (first[:-1], first[1:])
        ]
        return Shop(
            job=table(release, deadline, work.family, work.is_frozen, *stretches),
            option=table(element, work.duration, pool),
            next=table(links.target, links.lag),
            prior=table(priors.target, priors.lag),
            element=rules,
            pool=table(unit_from[:-1], unit_from[1:], offsets(queue)[:-1], has_setups),
            span=floor.spans(self.mirrored),
            setup=floor.setup,
            families=floor.families,
            now=floor.now,
            mirrored=self.mirrored,
            has_setups=bool(has_setups.any()),
            has_pauses=bool(((min_idle > 0) & (min_idle < NEVER)).any()),
        )

    def _new_plan(self) -> None:
        size = self.work.size
        self.heap = _rows(size, 2)
        self.plan = Plan(
            at=_rows(size, layout.IS_ADRIFT + 1),
            unit=_rows(self._units, layout.FREE_AT + 1),
            wish=_rows(size, layout.WISHED_UNIT + 1),
            task=_rows(size, layout.SORT_KEY + 1),
            block=_rows(self._blocks, layout.LAST_MEMBER + 1),
            run=filled(size),
            sorter=_rows(size, 2),
        )


def _rows(count: int, columns: int) -> Ints:
    return np.zeros((count, columns), np.int64)
