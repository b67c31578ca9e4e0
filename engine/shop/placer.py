"""The one placer, which turns a sequence into a schedule under every rule, and holds one schedule at a time."""

import copy
from functools import cached_property
from typing import Self

import numpy as np

from engine.base.clock import NEVER
from engine.base.refusal import Refusal
from engine.kernels.arrays import Flags, Ints, filled, openings
from engine.kernels.heap import HeapEntry
from engine.kernels.records import Records, records, reset
from engine.shop.model import Shop
from engine.shop.parameters import JUSTIFYING
from engine.shop.placing.justify import Stash, justify
from engine.shop.placing.justify_convoys import justify_tethered
from engine.shop.placing.serial import IN_TURN, place_all, place_all_tethered, place_with_no_waiting
from engine.shop.rules.blocks import blocks_of
from engine.shop.rules.frozen import assign_units
from engine.shop.rules.resources import book_all
from engine.shop.rules.tethers import book_all_stays
from engine.shop.schedule import Schedule, Sequence
from engine.shop.tables import (
    Block,
    Booking,
    Convoying,
    ConvoyTries,
    Ledger,
    PassStep,
    Pending,
    PlacerState,
    Slot,
    StayBooking,
    Turn,
    Unit,
    UseStep,
)
from engine.shop.tabulate import count_blocks, count_steps, tabulate

# Values of `reach`, which is how many jobs back on its unit a job looks for a gap. With a short reach, the cost grows
# only in proportion to the number of jobs.
NO_GAP = IN_TURN
NEAR_GAPS = 400
EVERY_GAP = NEVER


class Placer:
    """Places the jobs of one shop in one direction of time. Make a placer with `forward` or `backward`."""

    def __init__(self, shop: Shop, release: Ints, deadline: Ints, *, mirrored: bool) -> None:
        self.shop = shop
        self.mirrored = mirrored
        frozen_begin = -shop.frozen_finish if mirrored else shop.fixed_at
        release = np.where(shop.is_frozen, frozen_begin, release)
        deadline = np.where(shop.is_frozen, NEVER, deadline)
        self.tables = tabulate(shop, release, deadline, mirrored=mirrored)
        self.links = shop.movable_links.turned if mirrored else shop.movable_links
        self.movable = self.links.order[~shop.is_frozen[self.links.order]]  # Each job before its successors.
        self._first_unit = np.append(self.tables.resources["first_unit"], 0)[self.tables.modes["resource"]]
        self.state = self._new_state()
        self.crowded_stay = -1  # After `clear` or `load`: the row of a stay that has no room, if there is one.

    @classmethod
    def forward(cls, shop: Shop, since: Ints | int = -NEVER, until: Ints | int = NEVER) -> Self:
        """Returns a placer that puts each job as early as it can go from `since` on. Jobs should finish by `until`."""
        return cls(shop, np.maximum(shop.start_limit, since), np.minimum(shop.finish_limit, until), mirrored=False)

    @classmethod
    def backward(cls, shop: Shop, dues: Ints, until: Ints | int = NEVER) -> Self:
        """Returns a placer that puts each job as late as these due dates allow, and finishes it by `until`."""
        latest = np.minimum(np.minimum(shop.due_by_job(dues), shop.finish_limit), until)
        return cls(shop, -latest, -shop.start_limit, mirrored=True)

    def twin(self) -> Self:
        """Returns a placer that shares the tables of this one but has a new state, for use in another thread."""
        twin = copy.copy(self)
        twin.state = self._new_state()
        return twin

    def place(self, sequence: Sequence, reach: int = NEAR_GAPS) -> Schedule:
        """Places the jobs in order of rank. With NO_GAP, each unit gets its jobs in just that order."""
        self.clear(sequence)
        self.state.ledger["interleaves"] = sequence.interleaves or reach == NO_GAP
        kernel = place_all_tethered if self.tables.has_tethers else place_all
        kernel(self.tables, self.state, self.movable, reach)
        return self.schedule()

    def justify(self, schedule: Schedule, among: Flags | None = None, sweeps: int = JUSTIFYING.most_sweeps) -> Schedule:
        """Returns the schedule with its jobs and runs moved in this placer's direction. No job moves the other way.

        It stops when no job can move, or after `sweeps` sweeps. With `among`, only the marked jobs move, together with
        the other jobs of their blocks and convoys, which may not be torn apart.
        """
        self.load(schedule)
        jobs = self.movable
        if among is not None:
            slots = self.state.slots
            in_block = self.state.turns["in_block"] > 0
            units_of_moving_blocks = slots["unit"][among & in_block]
            among = among | (in_block & np.isin(slots["unit"], units_of_moving_blocks))
            if self.tables.has_tethers:
                among |= np.isin(self.shop.convoy, self.shop.convoy[among & self.shop.is_tethered])
            jobs = jobs[among[jobs]]
        is_large = self.shop.is_large[jobs]
        self._sweep(jobs[is_large], sweeps=1, is_quick=True)
        self._sweep(jobs[~is_large], sweeps=sweeps, is_quick=False)
        return self.schedule()

    @cached_property
    def no_waiting(self) -> Schedule:
        """Returns the schedule that the shop would have if every resource were unlimited."""
        slots = self.slots_of(self._fixed)
        place_with_no_waiting(self.tables, slots, self.movable)
        return self.schedule(slots)

    def clear(self, sequence: Sequence) -> None:
        """Leaves only the frozen jobs placed, and takes up this sequence."""
        self._lay(np.flatnonzero(self.shop.is_frozen), self.frozen, reserves_changeovers=True)
        self._take_up(sequence)

    def load(self, schedule: Schedule) -> None:
        """Makes the placer hold this schedule, which must be a schedule of the placer's shop."""
        self._lay(np.arange(self.shop.size), schedule)
        self._take_up(blocks_of(self.shop, schedule).ranked(self.begins(schedule)))

    def schedule(self, slots: Records[Slot] | None = None) -> Schedule:
        """Returns the schedule that the placer holds, or the schedule in `slots` if those are given."""
        slots = self.state.slots if slots is None else slots
        mode = slots["mode"].copy()
        begin = slots["begin"].copy()
        end = slots["end"].copy()
        unit = np.where(slots["unit"] < 0, -1, slots["unit"] - self._first_unit[mode])
        start, finish = (-end, -begin) if self.mirrored else (begin, end)
        return Schedule(mode, unit, start, finish, slots["is_stranded"] > 0)

    def slots_of(self, schedule: Schedule, *, with_neighbours: bool = False) -> Records[Slot]:
        """Returns new slots with the schedule's times and modes. Jobs get units only if `with_neighbours` is set."""
        begin = self.begins(schedule)
        end = self.ends(schedule)
        size = self.shop.size
        slots = records(Slot, size, begin=begin, end=end, mode=schedule.mode, is_stranded=schedule.is_stranded)
        if with_neighbours:
            self._line_up(slots, np.arange(size), schedule)
        return slots

    def begins(self, schedule: Schedule) -> Ints:
        """Returns when the jobs of a schedule begin in this placer's time."""
        return -schedule.finish if self.mirrored else schedule.start

    def ends(self, schedule: Schedule) -> Ints:
        return -schedule.start if self.mirrored else schedule.finish

    def work_ahead(self, beyond: Ints) -> Ints:
        """Returns the longest path from each job's end onward. `beyond` is the work that follows outside this shop."""
        return self.shop.heads(beyond) if self.mirrored else self.shop.tails(beyond)

    def faults(self, schedule: Schedule) -> Flags:
        """Marks the jobs that miss a deadline, or are stranded."""
        return (self.ends(schedule) > self.tables.jobs["deadline"]) | schedule.is_stranded

    @cached_property
    def frozen(self) -> Schedule:
        """Returns a schedule of the frozen jobs with their units. The rows of other jobs mean nothing.

        Raises Refusal if frozen jobs clash on a unit, or need more of a resource than there is.
        """
        shop = self.shop
        fixed = self._fixed
        modes = shop.modes
        is_holding = np.diff(self.tables.modes["end_demand"], prepend=0) > 0
        jobs = np.flatnonzero(shop.is_frozen & (modes.takes_unit | is_holding)[fixed.mode])
        if not len(jobs):
            return fixed
        if self.mirrored and self.tables.modes["opening_changeover"][fixed.mode[jobs]].any():
            return Placer.forward(shop).frozen  # Going backward, every job would seem to open its unit at first.
        self._lay(jobs[:0], fixed)
        begin = self.begins(fixed)
        leader = shop.frozen_loads
        self.state.slots["timing"] = fixed.mode[leader]
        jobs = jobs[np.lexsort((jobs != leader[jobs], leader[jobs], begin[jobs]))]
        job, other, overdrawn = assign_units(self.tables, self.state, jobs, leader)
        if job < 0:
            return fixed._replace(unit=self.schedule().unit)
        element = self.tables.profiles["element"][overdrawn] if overdrawn >= 0 else modes.element[fixed.mode[job]]
        element = shop.floor.stands_for[element]
        holds = modes.holds(shop.floor)
        holders = holds.job[shop.floor.resource[holds.element] == shop.floor.resource[element]]
        rivals = np.intersect1d(jobs, holders)
        is_running = (begin[rivals] <= begin[job]) & (self.ends(fixed)[rivals] > begin[job])
        also_named = job if other < 0 or overdrawn >= 0 else other
        rivals = np.union1d(rivals[is_running], [also_named])
        rivals = rivals[np.argsort(shop.fixed_at[rivals], kind="stable")]
        raise Refusal("overdrawn" if overdrawn >= 0 else "clash", shop.key[rivals], element)

    @property
    def _fixed(self) -> Schedule:
        """Returns a schedule of the frozen jobs before they have units, with every job in its first mode."""
        return self.shop.fixed._replace(mode=self.shop.modes.own)

    def _sweep(self, jobs: Ints, sweeps: int, is_quick: bool) -> None:
        """Justifies these jobs up to `sweeps` times, and stops sooner if no job moves.

        A run of an element with a min_idle moves only as a whole. So in a shop with such pauses, each sweep goes
        through the jobs twice: first with those runs as blocks, and then job by job.
        """
        if not len(jobs):
            return
        moving = Stash(filled(len(jobs)), records(Slot, len(jobs)))
        for _ in range(sweeps):
            moved = 0
            for with_pauses in (True, False) if self.tables.has_pauses else (False,):
                if len(self.state.blocks):
                    self._take_up(blocks_of(self.shop, self.schedule(), with_pauses))
                kernel = justify_tethered if self.tables.has_tethers else justify
                moved += kernel(self.tables, self.state, jobs, moving, is_quick)
            if not moved:
                break

    def _take_up(self, sequence: Sequence) -> None:
        """Copies the sequence into the turns of the state, and forgets the delays that tethers have asked for."""
        turns = self.state.turns
        turns["rank"] = sequence.rank
        turns["mode"] = sequence.mode
        turns["in_block"] = sequence.in_block
        turns["patience"] = NEVER if self.tables.has_tethers else sequence.patience
        self.state.convoying.not_before[:] = -NEVER
        turns["latest_choice"] = NEVER
        turns["unit"] = np.where(sequence.unit < 0, -1, sequence.unit + self._first_unit[sequence.mode])

    def _lay(self, jobs: Ints, schedule: Schedule, reserves_changeovers: bool = False) -> None:
        """Leaves only these jobs placed, where the schedule has them."""
        slots = self.state.slots
        units = self.state.units
        begin = self.begins(schedule)
        reset(slots, Slot)
        reset(units, Unit)
        slots["begin"] = begin
        slots["end"] = self.ends(schedule)
        slots["mode"] = schedule.mode
        slots["is_placed"][jobs] = 1
        slots["is_stranded"][jobs] = schedule.is_stranded[jobs]
        slots["timing"] = self.shop.timing_modes(schedule)
        openers = self._line_up(slots, jobs, schedule)
        units["first_job"][slots["unit"][openers]] = openers
        if self.tables.has_resources:
            reset(self.state.bookings, Booking)
            self.state.ledger["reserves_changeovers"] = reserves_changeovers
            book_all(self.tables, self.state, jobs[np.argsort(begin[jobs], kind="stable")])
        if len(self.tables.convoys.stays):
            self.crowded_stay = book_all_stays(self.tables, self.state)

    def _line_up(self, slots: Records[Slot], jobs: Ints, schedule: Schedule) -> Ints:
        """Gives these jobs their units and their neighbours there. Returns the first job of each unit."""
        jobs = jobs[schedule.unit[jobs] >= 0]
        unit = schedule.unit[jobs] + self._first_unit[schedule.mode[jobs]]
        order = np.lexsort((self.begins(schedule)[jobs], unit))
        jobs = jobs[order]
        unit = unit[order]
        opens = openings(unit)
        slots["unit"][jobs] = unit
        slots["before"][jobs] = np.where(opens, -1, np.roll(jobs, 1))
        slots["after"][jobs] = np.where(np.roll(opens, -1), -1, np.roll(jobs, -1))
        return jobs[opens]

    def _new_state(self) -> PlacerState:
        size = self.shop.size
        tables = self.tables
        jobs_if_tethered = size if tables.has_tethers else 0
        modes_if_tethered = len(tables.modes) if tables.has_tethers else 0
        return PlacerState(
            slots=records(Slot, size),
            units=records(Unit, int(tables.resources["end_unit"].max(initial=0))),
            turns=records(Turn, size),
            pending=records(Pending, size),
            blocks=records(Block, count_blocks(tables)),
            bookings=records(Booking, size if tables.has_resources else 0),
            profiles=tables.profiles.copy(),
            steps=records(UseStep, count_steps(tables)),
            ledger=records(Ledger, 1),
            run=filled(size),
            queue=records(HeapEntry, size + len(tables.resources)),
            sorter=records(HeapEntry, size),
            convoying=Convoying(
                not_before=filled(modes_if_tethered, -NEVER),
                steps=records(PassStep, jobs_if_tethered),
                step_of=filled(jobs_if_tethered),
                tries=records(ConvoyTries, len(tables.convoys.rows)),
                bookings=records(StayBooking, len(tables.convoys.stays)),
            ),
        )
